//! How far a pass has come through the forms of a file, and where each proof stands among them.

use std::collections::{BTreeMap, BTreeSet};

use crate::oracle::{Oracle, World};
use crate::policy::{self, prelude};
use crate::sexp::Sexp;
use crate::syntax::Term;

/// A form that is not in the world.
pub struct Failure<'a> {
    pub form: &'a Term,
    pub names: Vec<Sexp>,
    /// Whether it may go to the prover at all.
    pub allowed: bool,
    pub undecided: bool,
}

/// What the forms so far have led to.
pub struct Progress<'a> {
    pub world: World,
    pub events: usize,
    pub defined: Vec<Sexp>,
    pub failures: Vec<Failure<'a>>,
    /// For each proof, where it stands.
    pub settings: Vec<Setting>,
    /// The proofs whose theorems are in the world, because a form mentions them.
    pub assumed_proofs: BTreeSet<usize>,
    pub test_settings: Vec<Sexp>,
    pub proof_names: BTreeMap<&'a Sexp, usize>,
}

/// Where a proof stands: after so many events, definitions and failures.
pub struct Setting {
    pub world: World,
    pub events: usize,
    pub defined: usize,
    pub failures: usize,
}

impl Setting {
    pub fn of(progress: &Progress) -> Self {
        let Progress { world, events, defined, failures, .. } = progress;
        Self { world: world.clone(), events: *events, defined: defined.len(), failures: failures.len() }
    }

    /// What the book adds to a world before the obligations of a proof.
    pub fn with_theories(&self, world: &World) -> World {
        world.assuming([
            prelude::contract_theory(&prelude::contract_name(self.events)),
            policy::PROOF_HINTS.clone(),
        ])
    }
}

/// The world in which every file starts.
pub fn header(oracle: &Oracle) -> World {
    oracle.empty_world().assuming(prelude::forms(policy::HEADER)).assuming(prelude::forms(prelude::THEORIES))
}
