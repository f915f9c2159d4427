//! Algorithm 1 of the paper: one step or derived item, proved from its hints and nothing more.

use std::collections::VecDeque;

use super::Elaborator;
use super::findings::Findings;
use super::guards::Guards;
use super::hints::Reason;
use super::instances::Targets;
use super::labels::Item;
use super::terms::Formula;
use crate::book::{FactId, Obligation, Theory};
use crate::oracle::{Attempt, Trouble};
use crate::report::Diagnostic;
use crate::report::codes::check::UNUSED_HINT;
use crate::sexp::Sexp;
use crate::source::{Span, Spanned};
use crate::syntax::{Hint, Hints};
use crate::term;

const STEPS_BEFORE_A_LOOP: usize = 50_000;

/// Something to prove from earlier items.
pub(super) struct Claim<'a> {
    pub formula: &'a Formula,
    /// Of a step; a derived item has none.
    pub sides: Option<[&'a Formula; 2]>,
    pub items: &'a [Item<'a>],
    /// How many of the items come before it.
    pub visible: usize,
    /// Further hypotheses, which are no items.
    pub given: Vec<&'a Formula>,
    /// Where it is reported.
    pub span: Span,
    /// Covers all its terms: for a step, the term before it too.
    pub extent: Span,
}

/// The obligations that ACL2s proved for a claim.
pub(super) struct Justification {
    pub step: Obligation,
    /// That the context gives the guards that the step assumes.
    pub guards: Option<Obligation>,
    /// The items that those two have as hypotheses.
    pub premises: Vec<FactId>,
}

/// How hard to try.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub steps: usize,
    pub infer: bool,
    /// Whether the hints are only a guess. A guess is not worth the costliest readings, and its
    /// claim has been tested already.
    pub guessing: bool,
}

pub(super) enum Outcome {
    Justified(Box<Justification>),
    /// The likeliest reading of the hints, and how it fared.
    Unjustified(Box<Obligation>, Attempt),
}

impl<'a> Claim<'a> {
    pub fn subject(&self) -> &'static str {
        if self.sides.is_some() { "this step" } else { "this derived item" }
    }

    pub fn earlier(&self) -> impl Iterator<Item = (FactId, &'a Formula)> {
        self.items[..self.visible].iter().enumerate().filter_map(|(id, item)| Some((id, item.formula?)))
    }

    pub fn context(&self) -> Vec<Sexp> {
        self.earlier().map(|(_, item)| item.written.clone()).collect()
    }

    /// The cited items, and those that give a type.
    pub fn premises(&self, reasons: &[Reason]) -> Vec<(FactId, &'a Formula)> {
        let cited = |id| reasons.iter().any(|reason| matches!(reason, Reason::Item(it) if *it == id));
        self.earlier().filter(|(id, formula)| formula.is_type || cited(*id)).collect()
    }

    pub fn hypotheses(&self, reasons: &[Reason]) -> Vec<&'a Formula> {
        self.premises(reasons).into_iter().map(|(_, item)| item).chain(self.given.iter().copied()).collect()
    }

    pub fn targets(&self, reasons: &[Reason]) -> Targets {
        let hypotheses: Vec<_> = self.hypotheses(reasons).into_iter().map(|it| &it.normal).collect();
        let claim = &self.formula.normal;
        match self.sides {
            Some([left, right]) => Targets::new(claim, &[&left.normal], &right.normal, &hypotheses),
            None => Targets::new(claim, &hypotheses, claim, &hypotheses),
        }
    }
}

impl Elaborator<'_> {
    pub(super) fn effort(&self) -> Effort {
        Effort { steps: self.scope.options.step_limit, infer: !self.scope.options.strict, guessing: false }
    }

    /// Checks a claim against its written hints.
    pub(super) fn check_claim(
        &self,
        claim: &Claim,
        hints: &Hints,
        findings: &mut Findings,
    ) -> Result<Option<Justification>, Trouble> {
        let Some(written) = self.reasons(hints, claim, findings)? else { return Ok(None) };
        let reasons: Vec<_> = written.iter().map(|reason| reason.value.clone()).collect();
        let guards = self.guards_of(claim, &reasons)?;
        for violation in &guards.violations {
            findings.add(self.guard_violation(violation, &claim.context(), claim.extent)?);
        }
        if let Some(hole) = hints.value.iter().find(|hint| matches!(hint.value, Hint::Hole)) {
            self.judge_hole(claim, &reasons, &guards, (hints, hole.span), findings);
            return Ok(None);
        }
        match self.justify(claim, &reasons, &guards, self.effort())? {
            Outcome::Justified(justification) => {
                if self.scope.options.lint {
                    self.report_unused_hints(claim, &written, findings)?;
                }
                Ok(guards.violations.is_empty().then_some(*justification))
            }
            Outcome::Unjustified(obligation, attempt) => {
                self.judge_failure(claim, &reasons, hints, (&obligation, &attempt), findings)?;
                Ok(None)
            }
        }
    }

    /// Tries each way of reading the reasons. A guard that is violated is assumed all the same.
    pub(super) fn justify(
        &self,
        claim: &Claim,
        reasons: &[Reason],
        guards: &Guards,
        effort: Effort,
    ) -> Result<Outcome, Trouble> {
        let mut likeliest = None;
        let mut readings = self.readings(claim, reasons, &self.conditions(&guards.assumed), effort);
        if effort.guessing {
            // Any reading will do for a guess, and those with the library of arithmetic cost the most.
            readings.sort_by_key(|it| matches!(&it.theory, Theory::Contract(_, rules) if rules.arithmetic));
        }
        // A recursive definition can loop as a rule. So no reading gets all the steps before each has had a few.
        let may_loop = reasons.iter().any(|it| matches!(it, Reason::Definition { recursive: true, .. }));
        let at_first = if may_loop { effort.steps.min(STEPS_BEFORE_A_LOOP) } else { effort.steps };
        let mut queue = VecDeque::from_iter(readings.into_iter().map(|reading| (reading, at_first)));
        while let Some((obligation, steps)) = queue.pop_front() {
            if likeliest.is_some() && !effort.guessing && self.is_plainly_false(claim, guards) {
                break;
            }
            let mut attempt = self.attempt_within(&obligation, steps, false)?;
            if attempt.is_exhausted() && steps < effort.steps {
                queue.push_back((obligation, effort.steps));
                continue;
            }
            if attempt.is_proved() && guards.violations.is_empty() {
                attempt = self.attempt_with_fair_guards(
                    claim,
                    reasons,
                    &obligation,
                    &guards.assumed,
                    effort.steps,
                )?;
            }
            if attempt.is_proved() {
                let premises =
                    claim.premises(reasons).into_iter().map(|(id, _)| id).chain(guards.premises.clone());
                let (guards, premises) = (guards.proof.clone(), premises.collect());
                return Ok(Outcome::Justified(Box::new(Justification {
                    step: obligation,
                    guards,
                    premises,
                })));
            }
            if obligation.theory != Theory::Min {
                likeliest.get_or_insert(Outcome::Unjustified(Box::new(obligation), attempt));
            }
        }
        Ok(likeliest.expect("there is always a reading in the contract theory"))
    }

    pub(super) fn suffices(
        &self,
        claim: &Claim,
        reasons: &[Reason],
        effort: Effort,
    ) -> Result<bool, Trouble> {
        let guards = self.guards_of(claim, reasons)?;
        Ok(matches!(self.justify(claim, reasons, &guards, effort)?, Outcome::Justified(_)))
    }

    /// Drops the hints one after another, so that what is left is enough.
    fn report_unused_hints(
        &self,
        claim: &Claim,
        written: &[Spanned<Reason>],
        findings: &mut Findings,
    ) -> Result<(), Trouble> {
        let mut kept: Vec<_> = written.iter().map(|reason| reason.value.clone()).collect();
        for (index, reason) in written.iter().enumerate().rev() {
            // Types and simple arithmetic are always at hand, but the hint tells the reader why.
            let informs = match reason.value {
                Reason::Item(id) => claim.items[id].is_type(),
                Reason::Arithmetic => term::is_arithmetical(&claim.formula.normal),
                _ => false,
            };
            if informs {
                continue;
            }
            let dropped = kept.remove(index);
            if self.suffices(claim, &kept, self.effort())? {
                let message =
                    format!("this step does not need `{}`", &self.scope.source.text[reason.span.range()]);
                findings.add(Diagnostic::warning(UNUSED_HINT, reason.span, message).help("Remove the hint."));
            } else {
                kept.insert(index, dropped);
            }
        }
        Ok(())
    }
}
