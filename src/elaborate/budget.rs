//! How many prover steps advice may take. Steps, unlike seconds, are the same on every machine.

use std::sync::atomic::{AtomicUsize, Ordering};

/// For the advice on a first claim.
const STEPS_FOR_A_CLAIM: usize = 60_000;
const STEPS_FOR_AN_ATTEMPT: usize = 5_000;
/// Stands for translating an event and setting its theory, which ACL2 does not count.
const STEPS_TO_START: usize = 250;

/// What is left for one claim. Its attempts come one after another.
pub struct Budget(AtomicUsize);

impl Budget {
    pub fn full() -> Self {
        Self(STEPS_FOR_A_CLAIM.into())
    }

    /// One mistake can fail many claims, so each gets less than the `earlier` ones.
    pub fn renew(&self, earlier: usize) {
        self.0.store(STEPS_FOR_A_CLAIM / (1 + 3 * earlier), Ordering::Relaxed);
    }

    pub fn is_spent(&self) -> bool {
        self.0.load(Ordering::Relaxed) <= STEPS_TO_START
    }

    /// For the next attempt, which would like `wanted`.
    pub fn allowance(&self, wanted: usize) -> usize {
        wanted.min(STEPS_FOR_AN_ATTEMPT).min(self.0.load(Ordering::Relaxed))
    }

    pub fn charge(&self, steps: usize) {
        let left = self.0.load(Ordering::Relaxed).saturating_sub(steps.saturating_add(STEPS_TO_START));
        self.0.store(left, Ordering::Relaxed);
    }
}
