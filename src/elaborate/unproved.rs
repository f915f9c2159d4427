//! The verdict on a claim that was not proved, with all that advice needs to take it up later.

use super::Elaborator;
use super::findings::{Findings, limit_reached};
use super::guards::Guards;
use super::hints::Reason;
use super::labels::Item;
use super::step::Claim;
use super::terms::Formula;
use crate::book::Obligation;
use crate::oracle::{Attempt, GENERATOR_SECONDS, Trouble};
use crate::report::Diagnostic;
use crate::report::codes::check::{HINT_MISSING, STEP_NOT_JUSTIFIED};
use crate::sexp::Sexp;
use crate::source::{Span, Spanned};
use crate::syntax::{Hints, Label, Term};

/// A claim whose hints fall short or have a hole, and which no quick test shows to be false.
#[derive(Clone)]
pub struct Unproved {
    /// What is reported until there is advice.
    pub(super) verdict: Diagnostic,
    pub(super) hints: Hints,
    pub(super) reasons: Vec<Reason>,
    /// What its obligation assumes beside the context.
    pub(super) assumed: Vec<Sexp>,
    formula: Formula,
    sides: Option<[Formula; 2]>,
    /// Those that come before it.
    items: Vec<(Spanned<Label>, Term, Option<Formula>)>,
    given: Vec<Formula>,
    span: Span,
    extent: Span,
}

impl Unproved {
    fn new(verdict: Diagnostic, claim: &Claim, hints: &Hints, reasons: &[Reason], assumed: &[Sexp]) -> Self {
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

    pub(super) fn with_claim<T>(&self, work: impl FnOnce(&Claim) -> T) -> T {
        let items: Vec<_> = (self.items.iter())
            .map(|(label, term, formula)| Item { label, term, formula: formula.as_ref(), hints: None })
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

impl Elaborator<'_> {
    pub(super) fn judge_failure(
        &self,
        claim: &Claim,
        reasons: &[Reason],
        hints: &Hints,
        (obligation, attempt): (&Obligation, &Attempt),
        findings: &mut Findings,
    ) -> Result<(), Trouble> {
        let mut log = None;
        if self.scope.options.log {
            let logged = self.attempt_within(obligation, self.scope.options.step_limit, true)?;
            log =
                Some(format!("ACL2s on\n{}\n{}", obligation.statement().pretty(0), logged.log().trim_end()));
        }
        let with_log = |verdict: Diagnostic| log.into_iter().fold(verdict, Diagnostic::note);
        // Where the prover gave up, only a counterexample gives a verdict, so it is worth a longer search.
        let seconds = if attempt.is_exhausted() { GENERATOR_SECONDS } else { 0 };
        match self.refutation(claim, &obligation.hypotheses, seconds) {
            Some(refuted) => findings.add(with_log(refuted)),
            None if attempt.is_exhausted() => {
                findings.add(with_log(limit_reached(claim.span, claim.subject())))
            }
            None => {
                let message = format!("{} does not follow from its hints", claim.subject());
                let verdict = with_log(Diagnostic::error(STEP_NOT_JUSTIFIED, claim.span, message));
                findings.add_unproved(Unproved::new(verdict, claim, hints, reasons, &obligation.hypotheses));
            }
        }
        Ok(())
    }

    /// For `{ ? }`, at `hole`.
    pub(super) fn judge_hole(
        &self,
        claim: &Claim,
        reasons: &[Reason],
        guards: &Guards,
        (hints, hole): (&Hints, Span),
        findings: &mut Findings,
    ) {
        let assumed = self.conditions(&guards.assumed);
        if let Some(refuted) = self.refutation(claim, &assumed, 0) {
            return findings.add(refuted);
        }
        let message = format!("{} has a placeholder for a hint", claim.subject());
        let verdict = Diagnostic::error(HINT_MISSING, hole, message);
        findings.add_unproved(Unproved::new(verdict, claim, hints, reasons, &assumed));
    }
}
