//! What can be told of a form by looking at it: the names that it defines, and its kind.

use crate::sexp::{Sexp, lisp};

const THEOREMS: [&str; 5] = ["defthm", "defthmd", "defaxiom", "property", "propertyd"];

/// The events inside a form that only groups or wraps them.
fn inner_events(form: &Sexp) -> Option<&[Sexp]> {
    let wrappers = ["local", "skip-proofs", "test-then-skip-proofs", "progn", "mutual-recursion"];
    let encapsulated = || form.arguments_of("encapsulate")?.get(1..);
    wrappers.iter().find_map(|wrapper| form.arguments_of(wrapper)).or_else(encapsulated)
}

/// The functions, macros, constants, types and theorems that a form names.
pub fn defined_by(form: &Sexp) -> Vec<Sexp> {
    if let Some(events) = inner_events(form) {
        return events.iter().flat_map(defined_by).collect();
    }
    let Some((head, arguments)) = form.as_call() else { return Vec::new() };
    let is_name = |it: &&Sexp| it.as_symbol().is_some_and(|symbol| !symbol.is_keyword());
    match arguments.first().filter(is_name) {
        Some(name) if head.is("defdata") => with_recognizer(name),
        None if head.is("defdata") => {
            arguments.iter().filter_map(|it| it.items().first()).flat_map(with_recognizer).collect()
        }
        Some(name) if head.name.starts_with("DEF") || head.name.starts_with("PROPERTY") => vec![name.clone()],
        _ => Vec::new(),
    }
}

/// Proofs and theorems are cited by name, so they share one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Namespace {
    Theorem,
    Function,
}

/// The names that are sure to be taken after a form, each with the event that takes it.
pub fn exported_by(form: &Sexp) -> Vec<((Namespace, Sexp), &Sexp)> {
    // Each stands for its variants too, such as `defun-sk` and `definec-no-test`.
    const DEFINITIONS: [&str; 8] =
        ["DEFUN", "DEFINE", "DEFN", "DEFCHOOSE", "DEFSTUB", "DEFMACRO", "DEFABBREV", "DEFCONST"];
    let starts_with = |start: &str| form.as_call().is_some_and(|(head, _)| head.name.starts_with(start));
    let is_among = |heads: &[&str]| heads.iter().any(|head| form.arguments_of(head).is_some());
    let here = |namespace| move |name| ((namespace, name), form);
    if let Some(events) = inner_events(form).filter(|_| !is_among(&["local"])) {
        let signatures =
            form.arguments_of("encapsulate").and_then(<[Sexp]>::first).map_or(&[][..], Sexp::items);
        let constrained =
            signatures.iter().filter_map(|it| it.walk().find(|part| part.as_symbol().is_some()));
        let constrained = constrained.cloned().map(here(Namespace::Function));
        return constrained.chain(events.iter().flat_map(exported_by)).collect();
    }
    let names = defined_by(form).into_iter();
    if is_among(&THEOREMS) || starts_with("DEFTHM") {
        names.map(here(Namespace::Theorem)).collect()
    } else if DEFINITIONS.into_iter().any(starts_with) {
        names.map(here(Namespace::Function)).collect()
    } else if is_among(&["defdata"]) {
        // Of each type, its recognizer. A function may have the name of the type itself.
        names.skip(1).step_by(3).map(here(Namespace::Function)).collect()
    } else {
        Vec::new()
    }
}

fn with_recognizer(name: &Sexp) -> Vec<Sexp> {
    let Some(symbol) = name.as_symbol() else { return Vec::new() };
    vec![name.clone(), Sexp::symbol(&format!("{}p", symbol.name)), Sexp::keyword(&symbol.name)]
}

/// Whether the world after the form is likely the same when its proofs are skipped. That is not so
/// for a definition: the termination proof decides which arguments control its unfolding.
pub fn states_only_theorems(form: &Sexp) -> bool {
    match inner_events(form) {
        Some(events) if form.arguments_of("encapsulate").is_some() => {
            events.iter().all(|event| event.arguments_of("local").is_some() || states_only_theorems(event))
        }
        Some(events) => events.iter().all(states_only_theorems),
        None => THEOREMS.iter().any(|theorem| form.arguments_of(theorem).is_some()),
    }
}

/// ACL2s goes on in silence when it cannot prove a claim about two types. This is the form with
/// each such claim in the variant that fails instead.
pub fn with_strict_claims(form: &Sexp) -> Sexp {
    with_claims_made_strict(form, &mut || true)
}

/// For each claim about two types in the form, the form in which only that one is strict.
pub fn with_one_strict_claim(form: &Sexp) -> impl Iterator<Item = Sexp> {
    (1..).map_while(move |chosen: usize| {
        let mut seen = 0;
        let variant = with_claims_made_strict(form, &mut || {
            seen += 1;
            seen == chosen
        });
        (chosen <= seen).then_some(variant)
    })
}

fn with_claims_made_strict(form: &Sexp, is_chosen: &mut dyn FnMut() -> bool) -> Sexp {
    const CLAIMS: [&str; 3] = ["defdata-subtype", "defdata-disjoint", "defdata-equal"];
    match (form.items(), inner_events(form)) {
        (items, Some(events)) => {
            let opening = items[..items.len() - events.len()].iter().cloned();
            Sexp::list(opening.chain(events.iter().map(|event| with_claims_made_strict(event, is_chosen))))
        }
        ([head, first, second, options @ ..], None)
            if CLAIMS.iter().any(|claim| head.is(claim)) && is_chosen() =>
        {
            let is_other = |option: &&[Sexp]| !option[0].is(":strictp");
            let options: Vec<_> = options.chunks(2).filter(is_other).flatten().cloned().collect();
            lisp!("(,head ,first ,second :strictp t ,@options)", head, first, second, options)
        }
        _ => form.clone(),
    }
}

pub fn is_local_definition(form: &Sexp) -> bool {
    form.arguments_of("local").is_some() && !states_only_theorems(form) && !defined_by(form).is_empty()
}

/// Whether the form asks for random testing instead of a proof.
pub fn is_random_test(form: &Sexp) -> bool {
    let unproved =
        |list: &Sexp| list.items().windows(2).any(|pair| pair[0].is(":proofs?") && pair[1].is_nil());
    form.walk().any(|part| part.is("test?") || part.is("test-then-skip-proofs") || unproved(part))
        || form.arguments_of("must-fail").is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_found_inside_groups() {
        let form = lisp!(
            "(encapsulate (((f *) => *)) (local (defun f (x) x)) (property p (x :nat) (f x)) (property (x) x))"
        );
        assert_eq!(defined_by(&form), [lisp!("f"), lisp!("p")]);
        assert_eq!(defined_by(&lisp!("(defdata tree nil)")), [lisp!("tree"), lisp!("treep"), lisp!(":tree")]);
        assert!(states_only_theorems(&form));
        assert!(!states_only_theorems(&lisp!("(encapsulate () (defun g (x) x))")));
        assert!(!states_only_theorems(&lisp!("(local (defun g (x) x))")));
    }
}
