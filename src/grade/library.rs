//! Tells ACL2s's own theorems from those that the assignment's forms bring, such as a contract.

use std::sync::atomic::AtomicBool;

use super::Assignment;
use crate::check::Settings;
use crate::oracle::{Cache, Oracle, Pool, Trouble};
use crate::policy::{self, prelude};
use crate::prover::Prover;
use crate::sexp::Sexp;

/// ACL2s with the assignment's system books, and none of its other forms.
pub struct Library {
    pool: Pool,
    cache: Option<Cache>,
    books: Vec<Sexp>,
}

impl Library {
    /// Starts no prover.
    pub fn new(prover: &Prover, settings: &Settings, assignment: &Assignment) -> Self {
        let parts = assignment.forms.iter().flat_map(|form| form.value.walk());
        Self {
            pool: Pool::new(prover.clone(), settings.timeout),
            cache: settings.cache.clone(),
            books: parts.filter(|part| part.arguments_of("include-book").is_some()).cloned().collect(),
        }
    }

    pub fn has_theorem(&self, name: &Sexp) -> Result<bool, Trouble> {
        let never_cancelled = AtomicBool::new(false);
        let oracle = Oracle::new(&self.pool, self.cache.as_ref(), &never_cancelled);
        let world =
            oracle.empty_world().assuming(prelude::forms(policy::HEADER)).assuming(self.books.clone());
        Ok(oracle.theorems(&world, name.as_ref())?.remove(0).is_some())
    }
}
