//! A `forall` or an `exists` as it is written.

use super::{Variable, typed_variables};
use crate::sexp::Sexp;

pub struct Quantification<'a> {
    pub is_universal: bool,
    pub variables: Vec<Variable>,
    pub range: Option<&'a Sexp>,
    pub body: &'a Sexp,
}

impl<'a> Quantification<'a> {
    pub fn of(term: &'a Sexp) -> Option<Self> {
        let (is_universal, arguments) = match term.arguments_of("forall") {
            Some(arguments) => (true, arguments),
            None => (false, term.arguments_of("exists")?),
        };
        let (list, range, body) = match arguments {
            [list, body] => (list, None, body),
            [list, range, body] => (list, Some(range), body),
            _ => return None,
        };
        let variables = typed_variables(list).ok().filter(|all| !all.is_empty())?;
        Some(Self { is_universal, variables, range, body })
    }
}
