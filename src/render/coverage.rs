//! On a verified page: what the replay found of each theorem, and marks on what it does not cover.

use super::article::{Block, Inline};
use super::compose::Composer;
use super::standing;

pub const STEPS: &str = "Steps not certified";
pub const OTHER: &str = "Not covered by the replay";

impl Composer<'_> {
    pub(super) fn certifies_steps(&self) -> bool {
        self.standing.audit().is_some_and(|audit| audit.steps_certified)
    }

    pub(super) fn uncovered_if(&self, applies: bool, label: &'static str, body: Vec<Block>) -> Vec<Block> {
        let is_marked = applies && self.standing.audit().is_some() && !body.is_empty();
        if is_marked { vec![Block::Uncovered { label, body }] } else { body }
    }

    /// For a part of a proof that is not held against the book, where the others are.
    pub(super) fn unheld_if(&self, applies: bool, body: Vec<Block>) -> Vec<Block> {
        self.uncovered_if(applies && self.certifies_steps(), OTHER, body)
    }

    /// What follows the statement of a theorem.
    pub(super) fn findings(&mut self, name: &str, calculated: bool) -> Vec<Block> {
        let theorem = self.theorems.get(name).filter(|theorem| theorem.calculated == calculated);
        let Some((theorem, audit)) = theorem.zip(self.standing.audit()) else { return Vec::new() };
        let mut blocks = Vec::new();
        if audit.account.is_expanded || theorem.statement.written.is_none() {
            blocks.push(Block::Caption(vec![Inline::Emphasis("Expanded".into())]));
            blocks.push(standing::formula(&theorem.statement.expanded, &|term| self.math(term)));
        }
        blocks.push(standing::basis(theorem));
        self.placed.insert(name.to_owned());
        blocks
    }
}
