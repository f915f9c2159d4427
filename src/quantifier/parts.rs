//! Which parts of a written term are terms, and which variables are bound around each.
//!
//! Any form that is not listed here is taken for a call. Where that is wrong, ACL2 refuses the
//! event that confirms a quantifier's shape.

use crate::sexp::{Prefix, Sexp, descend};
use crate::syntax::is_variable;

/// Is given a part, and the variables that its form binds around it.
type Change<'a> = dyn FnMut(&Sexp, &[Sexp]) -> Sexp + 'a;

/// The term with `change` applied to each of its immediate parts.
pub fn map_parts(term: &Sexp, change: &mut Change) -> Sexp {
    descend(|| match (term, term.items()) {
        (Sexp::Prefixed(Prefix::Backquote, _), _) => map_unquoted(term, change),
        (_, [head, arguments @ ..]) => {
            let (head, arguments) = match (head.as_symbol(), head.arguments_of("lambda")) {
                (Some(symbol), _) => (head.clone(), map_arguments(&symbol.name, arguments, change)),
                (_, Some([formals, ..])) => {
                    (map_last(head, formals.items(), change), map_from(0, arguments, &[], change))
                }
                _ => return term.clone(),
            };
            Sexp::list(std::iter::once(head).chain(arguments))
        }
        _ => term.clone(),
    })
}

pub fn has_free(term: &Sexp, variables: &[Sexp]) -> bool {
    let mut found = variables.contains(term);
    map_parts(term, &mut |part, bound| {
        let unshadowed: Vec<_> = variables.iter().filter(|it| !bound.contains(it)).cloned().collect();
        found = found || has_free(part, &unshadowed);
        part.clone()
    });
    found
}

fn map_arguments(operator: &str, arguments: &[Sexp], change: &mut Change) -> Vec<Sexp> {
    let map_clauses = |clauses: &[Sexp], each: &mut dyn FnMut(&[Sexp]) -> Vec<Sexp>| -> Vec<Sexp> {
        clauses
            .iter()
            .map(|it| if it.items().is_empty() { it.clone() } else { Sexp::list(each(it.items())) })
            .collect()
    };
    match (operator, arguments) {
        ("QUOTE" | "DECLARE", _) => arguments.to_vec(),
        ("THE", _) => map_from(1, arguments, &[], change),
        ("COND", _) => map_clauses(arguments, &mut |clause| {
            map_from(usize::from(clause[0].is("t")), clause, &[], change)
        }),
        ("CASE" | "MATCH" | "CASE-MATCH", [subject, clauses @ ..]) => {
            let subject = change(subject, &[]);
            let clauses = map_clauses(clauses, &mut |clause| {
                let bound = if operator == "CASE" { Vec::new() } else { pattern_variables(&clause[0]) };
                map_from(1, clause, &bound, change)
            });
            [vec![subject], clauses].concat()
        }
        ("LET" | "LET*" | "B*", [Sexp::List(bindings), body @ ..]) => {
            let mut bound = Vec::new();
            let bindings = map_clauses(bindings, &mut |binding| {
                let changed = map_from(1, binding, if operator == "LET" { &[] } else { &bound }, change);
                bound.extend(pattern_variables(&binding[0]));
                changed
            });
            [vec![Sexp::list(bindings)], map_from(0, body, &bound, change)].concat()
        }
        ("MV-LET", [variables, values, body @ ..]) => {
            [vec![variables.clone(), change(values, &[])], map_from(0, body, variables.items(), change)]
                .concat()
        }
        _ => map_from(0, arguments, &[], change),
    }
}

fn map_from(first: usize, items: &[Sexp], bound: &[Sexp], change: &mut Change) -> Vec<Sexp> {
    let is_term = |index, item: &Sexp| index >= first && item.arguments_of("declare").is_none();
    items
        .iter()
        .enumerate()
        .map(|(index, it)| if is_term(index, it) { change(it, bound) } else { it.clone() })
        .collect()
}

fn map_last(form: &Sexp, bound: &[Sexp], change: &mut Change) -> Sexp {
    Sexp::list(map_from((form.items().len() - 1).max(2), form.items(), bound, change))
}

fn map_unquoted(template: &Sexp, change: &mut Change) -> Sexp {
    let mut inner = |part: &Sexp| descend(|| map_unquoted(part, change));
    match template {
        Sexp::Prefixed(Prefix::Backquote, part) => Sexp::Prefixed(Prefix::Backquote, inner(part).into()),
        Sexp::Prefixed(comma, term) => Sexp::Prefixed(*comma, change(term, &[]).into()),
        Sexp::List(items) => Sexp::list(items.iter().map(inner)),
        Sexp::Dotted(items, tail) => Sexp::dotted(items.iter().map(&mut inner).collect(), inner(tail)),
        atom => atom.clone(),
    }
}

fn pattern_variables(pattern: &Sexp) -> Vec<Sexp> {
    let each =
        |items: &[Sexp]| items.iter().flat_map(|it| descend(|| pattern_variables(it))).collect::<Vec<_>>();
    match pattern {
        _ if is_variable(pattern) => vec![pattern.clone()],
        Sexp::List(items) if pattern.arguments_of("quote").is_none() => each(items),
        Sexp::Dotted(items, tail) => [each(items), pattern_variables(tail)].concat(),
        _ => Vec::new(),
    }
}
