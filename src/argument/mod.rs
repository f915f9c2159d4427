//! What a written proof claims: a tree of claims, each with its place, its formula, the items in its
//! scope, and its hints with their labels resolved.
//!
//! It is worked out once, with no prover. The checker proves the tree, the verifier holds a book
//! against it, and the typesetter and the language server show it.

mod claim;
mod items;
mod mentions;

pub use claim::{Citation, Claim, Item, chain_terms, relate, step_claims};
pub use mentions::{cited_lemmas, hinted_functions, hinted_names, used_functions, written_terms};

use crate::report::Diagnostic;
use crate::syntax::Proof;

/// A proof, or one of its cases.
pub struct Argument<'a> {
    pub proof: &'a Proof,
    /// The context and then the derived context, each with what it inherits first.
    pub items: Vec<Item<'a>>,
    pub steps: Vec<Claim<'a>>,
    pub cases: Vec<Argument<'a>>,
    /// About labels that are repeated or out of order.
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Argument<'a> {
    pub fn of(proof: &'a Proof) -> Self {
        Self::within(&[], proof)
    }

    fn within(enclosing: &[&'a Proof], proof: &'a Proof) -> Self {
        let lineage = [enclosing, &[proof]].concat();
        let (items, warnings) = items::in_scope(&lineage);
        let steps = proof.chain.iter().flat_map(|chain| Claim::steps(chain, &items)).collect();
        let cases = proof.cases.iter().map(|case| Self::within(&lineage, case)).collect();
        Self { proof, items, steps, cases, warnings }
    }

    /// Such as `Base Case 1`.
    pub fn title(&self) -> String {
        format!("{} {}", self.proof.kind, self.proof.name.text)
    }

    pub fn context(&self) -> &[Item<'a>] {
        &self.items[..self.items.iter().take_while(|item| item.claim.is_none()).count()]
    }

    /// The derived items, and then the steps.
    pub fn claims(&self) -> impl Iterator<Item = &Claim<'a>> {
        self.items.iter().flat_map(|item| &item.claim).chain(&self.steps)
    }

    /// Itself and its cases at any depth, in the order of the text, but for those that the parser gave up on.
    pub fn parts(&self) -> Vec<&Self> {
        if self.proof.broken {
            return Vec::new();
        }
        std::iter::once(self).chain(self.cases.iter().flat_map(Self::parts)).collect()
    }
}
