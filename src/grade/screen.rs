//! Which of a submission's forms may stay.
//!
//! ACL2s proves things by itself for a `property`, but also for a definition: its contract and its
//! termination can be made to say anything. So a form stays only if the assignment has it.

use super::Assignment;
use super::definitions::is_definition;
use crate::check::defined_by;
use crate::policy::{self, FormKind};
use crate::sexp::Sexp;

/// What a teacher may allow beyond the assignment.
#[derive(Debug, Clone, Copy)]
pub struct Allowances {
    pub own_definitions: bool,
    pub library_lemmas: bool,
    /// Short proofs, quantifiers, instances of a theory and imports.
    pub extensions: bool,
}

pub struct Screen<'a> {
    pub assignment: &'a Assignment,
    pub allowances: Allowances,
    /// Forms of the assignment that do not count as given this time.
    pub withheld: &'a [Sexp],
}

/// Each reads on from the form's name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Objection {
    /// Nothing can depend on it, so it is not worth a word.
    #[error("is only a test")]
    Idle,
    #[error("differs from the assignment's")]
    Altered,
    #[error("the assignment gives only after this problem")]
    Withheld,
    #[error("the assignment does not give")]
    NotGiven,
}

impl Screen<'_> {
    pub fn objection(&self, form: &Sexp) -> Option<Objection> {
        let (given, names) = (&self.assignment.forms, defined_by(form));
        match policy::classify(form) {
            Ok(FormKind::Check | FormKind::Term | FormKind::Setting | FormKind::Ignored) => {
                Some(Objection::Idle)
            }
            _ if self.withheld.contains(form) => Some(Objection::Withheld),
            _ if given.iter().any(|it| it.value == *form) => None,
            _ if given.iter().flat_map(|it| defined_by(&it.value)).any(|name| names.contains(&name)) => {
                Some(Objection::Altered)
            }
            Ok(FormKind::Event) if is_definition(form) && self.allowances.own_definitions => None,
            _ => Some(Objection::NotGiven),
        }
    }
}
