//! What a written proof claims: a tree of claims, each with its place, its formula, the items in its
//! scope, and its hints with their labels resolved.
//!
//! It is worked out once, with no prover. The checker proves the tree, the verifier holds a book
//! against it, and the typesetter and the language server show it.

mod claim;
mod items;
mod mentions;
mod names;

pub use claim::{Citation, Claim, Item, chain_terms, relate, step_claims};
pub use items::Written;
pub use mentions::{cited_lemmas, hinted_functions, hinted_names, used_functions, written_terms};
pub use names::Names;

use crate::report::Diagnostic;
use crate::source::Spanned;
use crate::syntax::{Hint, Proof};

/// A proof, or one of its cases.
pub struct Argument<'a> {
    pub proof: &'a Proof,
    /// The context and then the derived context, each with what it inherits first.
    pub items: Vec<Item<'a>>,
    /// The same items as the text has them: an enclosing proof's before a case's, with those that a case repeats.
    pub written: Vec<Written<'a>>,
    pub steps: Vec<Claim<'a>>,
    pub cases: Vec<Argument<'a>>,
    /// About labels that are repeated or out of order.
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Argument<'a> {
    pub fn of(proof: &'a Proof) -> Self {
        Self::within(&[], proof)
    }

    /// `proof` as a case of the last of `enclosing`, which is a case of the one before, and so on.
    pub fn within(enclosing: &[&'a Proof], proof: &'a Proof) -> Self {
        let lineage = [enclosing, &[proof]].concat();
        let (items, warnings) = items::in_scope(&lineage);
        let steps = proof.chain.iter().flat_map(|chain| Claim::steps(chain, &items)).collect();
        let cases = proof.cases.iter().map(|case| Self::within(&lineage, case)).collect();
        Self { proof, items, written: items::written(&lineage), steps, cases, warnings }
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

    /// Those that stand in its own derived context and chain.
    pub fn hints(&self) -> impl Iterator<Item = &'a Spanned<Hint>> + use<'a> {
        let of_items = self.proof.derived.iter().map(|item| &item.hints);
        let of_steps = self.proof.chain.iter().flat_map(|chain| &chain.steps).map(|step| &step.hints);
        of_items.chain(of_steps).flat_map(|list| &list.value)
    }

    /// Itself and its cases at any depth, in the order of the text, but for those that the parser gave up on.
    pub fn parts(&self) -> Vec<&Self> {
        if self.proof.broken {
            return Vec::new();
        }
        std::iter::once(self).chain(self.cases.iter().flat_map(Self::parts)).collect()
    }
}
