//! The names that stand for a quantifier and its parts. `acl2-books/terms.lisp` knows them too.

use sha2::{Digest, Sha256};

use crate::sexp::Sexp;

pub(super) const PREFIXES: [&str; 2] = ["CALCERT-FORALL-", "CALCERT-EXISTS-"];
const DIGITS: usize = 12;

/// Two shapes of one name would be two definitions of one function, which ACL2 refuses.
pub(super) fn function_for(is_universal: bool, shape: &Sexp) -> Sexp {
    let digest = hex::encode(Sha256::digest(shape.to_string()));
    Sexp::symbol(&format!("{}{}", PREFIXES[usize::from(!is_universal)], &digest[..DIGITS]))
}

/// The quantifier's function that a name starts with, and the rest of that name.
pub(super) fn split(name: &Sexp) -> Option<(Sexp, &str)> {
    let name = &name.as_symbol()?.name;
    let prefix = PREFIXES.iter().find(|prefix| name.starts_with(**prefix))?;
    let (function, rest) = name.split_at_checked(prefix.len() + DIGITS)?;
    Some((Sexp::symbol(function), rest))
}

pub(super) fn suffixed(function: &Sexp, suffix: &str) -> Sexp {
    Sexp::symbol(&format!("{function}-{suffix}"))
}

pub fn is_quantifier(function: &Sexp) -> bool {
    split(function).is_some_and(|(known, _)| known == *function)
}

/// Whether it names a quantifier's function, its witness or its rule.
pub fn is_part_of_quantifier(name: &Sexp) -> bool {
    split(name).is_some()
}

pub fn is_universal(function: &Sexp) -> bool {
    function.as_symbol().is_some_and(|symbol| symbol.name.starts_with(PREFIXES[0]))
}

/// The theorem that relates the quantifier to its body, at any values of the bound variables.
pub fn rule_of(function: &Sexp) -> Sexp {
    suffixed(function, "rule")
}

/// The function that chooses a counterexample to a `forall`, or an example for an `exists`.
pub fn witness_of(function: &Sexp) -> Sexp {
    suffixed(function, "witness")
}

/// Whether a lemma of a `:use` hint is one of the two that say what a quantifier means.
pub fn is_rule(lemma: &Sexp) -> bool {
    match lemma.arguments_of(":definition") {
        Some([function]) => is_quantifier(function),
        _ => split(lemma).is_some_and(|(function, _)| rule_of(&function) == *lemma),
    }
}

/// Counted from 0.
pub fn bound_variable(index: usize) -> Sexp {
    Sexp::symbol(&format!("calcert-x{}", index + 1))
}

pub(super) fn parameter(index: usize) -> Sexp {
    Sexp::symbol(&format!("calcert-p{}", index + 1))
}

/// In a guard, a bound variable is called `function-x1-depth`. This is its position, from 0.
pub(super) fn position_in_guard(suffix: &str) -> Option<usize> {
    suffix.strip_prefix("-X")?.split('-').next()?.parse::<usize>().ok()?.checked_sub(1)
}

/// Whether part of a guard speaks of an arbitrary value of a bound variable.
pub fn is_about_bound_variable(term: &Sexp) -> bool {
    term.walk().filter_map(split).any(|(_, suffix)| position_in_guard(suffix).is_some())
}
