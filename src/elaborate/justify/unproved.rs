//! The verdict on a claim that was not proved, with all that advice needs to take it up later.

use super::claim::{Claim, Item, Reason};
use crate::elaborate::formula::Formula;
use crate::report::Diagnostic;
use crate::sexp::Sexp;
use crate::source::{Span, Spanned};
use crate::syntax::{Hints, Label, Term};

/// A claim whose hints fall short or have a hole, or on which the prover gave up.
#[derive(Clone)]
pub struct Unproved {
    /// What is reported until there is advice.
    pub verdict: Diagnostic,
    pub hints: Hints,
    pub reasons: Vec<Reason>,
    /// What its obligation assumes beside the context.
    pub assumed: Vec<Sexp>,
    formula: Formula,
    sides: Option<[Formula; 2]>,
    /// Those that come before it.
    items: Vec<(Spanned<Label>, Term, Option<Formula>)>,
    given: Vec<Formula>,
    span: Span,
    extent: Span,
}

impl Unproved {
    pub fn new(
        verdict: Diagnostic,
        claim: &Claim,
        hints: &Hints,
        reasons: &[Reason],
        assumed: &[Sexp],
    ) -> Self {
        let owned = |item: &Item| (item.label.clone(), item.term.clone(), item.formula.cloned());
        Self {
            verdict,
            hints: hints.clone(),
            reasons: reasons.to_vec(),
            assumed: assumed.to_vec(),
            formula: claim.formula.clone(),
            sides: claim.sides.map(|sides| sides.map(Formula::clone)),
            items: claim.items[..claim.visible].iter().map(owned).collect(),
            given: claim.given.iter().copied().cloned().collect(),
            span: claim.span,
            extent: claim.extent,
        }
    }

    pub fn with_claim<T>(&self, work: impl FnOnce(&Claim) -> T) -> T {
        let items: Vec<_> = (self.items.iter())
            .map(|(label, term, formula)| Item { label, term, formula: formula.as_ref(), position: None })
            .collect();
        work(&Claim {
            formula: &self.formula,
            sides: self.sides.as_ref().map(<[_; 2]>::each_ref),
            items: &items,
            visible: items.len(),
            given: self.given.iter().collect(),
            span: self.span,
            extent: self.extent,
        })
    }
}
