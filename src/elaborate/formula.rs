//! A term as it is written, with what ACL2s says that it means.

use std::ops::Deref;

use crate::oracle::Meaning;
use crate::sexp::Sexp;

/// A well-formed term.
#[derive(Debug, Clone)]
pub struct Formula {
    pub written: Sexp,
    pub meaning: Meaning,
}

impl Formula {
    /// The same, as a hypothesis that every step has without citing it.
    pub fn always_assumed(mut self) -> Self {
        self.meaning.is_type = true;
        self
    }

    /// The same, as a hypothesis that offers a step no guards.
    pub fn without_guards(mut self) -> Self {
        self.meaning.guards.clear();
        self
    }
}

impl Deref for Formula {
    type Target = Meaning;

    fn deref(&self) -> &Meaning {
        &self.meaning
    }
}
