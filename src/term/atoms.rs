//! The atomic formulas in a translated term, and what they are about.

use super::{Implication, call, quoted};
use crate::sexp::{Sexp, lisp};

/// `names` are separated by white space.
pub fn is_among(function: &Sexp, names: &str) -> bool {
    names.split_ascii_whitespace().any(|name| function.is(name))
}

pub fn is_call_of(term: &Sexp, names: &str) -> bool {
    term.items().first().is_some_and(|function| is_among(function, names))
}

pub fn conclusion(formula: &Sexp) -> Sexp {
    Implication::of(formula).exported().conclusion
}

pub fn atom(literal: &Sexp) -> &Sexp {
    literal.arguments_of("not").map_or(literal, |negated| atom(&negated[0]))
}

/// The terms that a literal is about, other than constants.
pub fn operands(literal: &Sexp) -> impl Iterator<Item = &Sexp> {
    let atom = atom(literal);
    let arguments = call(atom).map_or(atom.as_ref(), |(_, arguments)| arguments);
    arguments.iter().filter(|argument| quoted(argument).is_none())
}

/// A variable, a part of one, or such a term plus a constant.
pub fn is_simple(term: &Sexp) -> bool {
    let Some((_, arguments)) = call(term) else { return true };
    is_call_of(term, "car cdr head tail binary-+")
        && operands(term).count() <= 1
        && arguments.iter().all(is_simple)
}

/// The parts of a formula whose truth decides its own.
pub fn atoms(formula: &Sexp) -> Vec<&Sexp> {
    match call(formula) {
        Some((_, arguments)) if is_call_of(formula, "if not implies iff") => {
            arguments.iter().flat_map(atoms).collect()
        }
        Some((function, _)) if function.is("equal") && operands(formula).count() == 1 => {
            operands(formula).flat_map(atoms).chain([formula]).collect()
        }
        _ => vec![formula],
    }
}

/// Those that say of `term` alone that it is true, or of some type or sign.
pub fn atoms_about<'a>(formula: &'a Sexp, term: &'a Sexp) -> impl Iterator<Item = &'a Sexp> {
    atoms(formula).into_iter().filter(move |atom| *atom == term || operands(atom).eq([term]))
}

/// For each way in which a test inside the term can come out, the clause that it never does.
pub fn inner_tests(term: &Sexp) -> Vec<Vec<Sexp>> {
    let Some((_, arguments)) = call(term) else { return Vec::new() };
    let outcomes = |test: &Sexp| [lisp!("(not ,test)", test), test.clone()];
    if let Some([test, branches @ ..]) = term.arguments_of("if") {
        let on_branch = |(skipped, branch): (Sexp, &Sexp)| {
            let clauses = std::iter::once(Vec::new()).chain(inner_tests(branch));
            clauses.map(move |clause| [vec![skipped.clone()], clause].concat())
        };
        let on_branches = outcomes(test).into_iter().zip(branches).flat_map(on_branch);
        return on_branches.chain(operands(test).flat_map(inner_tests)).collect();
    }
    let is_test = is_call_of(term, "not implies iff equal <");
    let own = outcomes(term).into_iter().filter(|_| is_test).map(|literal| vec![literal]);
    own.chain(arguments.iter().flat_map(inner_tests)).collect()
}
