//! Why a step was not proved: it is false, its hints fall short, or the prover gave up.

use super::Elaborator;
use super::findings::limit_reached;
use super::guards::Guards;
use super::hints::Reason;
use super::step::Claim;
use crate::book::Obligation;
use crate::oracle::{Attempt, Example, Trouble};
use crate::report::codes::check::{HINT_MISSING, STEP_FALSE, STEP_NOT_JUSTIFIED};
use crate::report::{Diagnostic, Fix};
use crate::sexp::{Sexp, lisp};
use crate::source::Span;
use crate::syntax::{Hint, Hints};
use crate::term;

impl Elaborator<'_> {
    pub(super) fn explain_failure(
        &self,
        claim: &Claim,
        reasons: &[Reason],
        hints: &Hints,
        obligation: &Obligation,
        attempt: &Attempt,
    ) -> Result<Diagnostic, Trouble> {
        let diagnostic = match self.refutation(claim, &obligation.hypotheses) {
            Some(refuted) => refuted,
            None if attempt.is_exhausted() => limit_reached(claim.span, subject(claim)),
            None => self.unjustified(claim, reasons, hints)?,
        };
        if !self.scope.options.log {
            return Ok(diagnostic);
        }
        let logged = self.attempt_within(obligation, self.scope.options.step_limit, true)?;
        Ok(diagnostic.note(format!(
            "ACL2s on\n{}\n{}",
            obligation.statement().pretty(0),
            logged.log().trim_end()
        )))
    }

    /// For `{ ? }`, at `hole`.
    pub(super) fn explain_hole(
        &self,
        claim: &Claim,
        reasons: &[Reason],
        guards: &Guards,
        hints: &Hints,
        hole: Span,
    ) -> Result<Diagnostic, Trouble> {
        let missing =
            Diagnostic::error(HINT_MISSING, hole, format!("{} has a placeholder for a hint", subject(claim)));
        let found =
            if self.is_plainly_false(claim, guards) { None } else { self.missing_reasons(claim, reasons)? };
        Ok(match found {
            Some(extra) => {
                let fix = self.adding(&extra, claim, hints);
                missing.help(format!("It goes through with {}.", fix.replacement)).fix(fix)
            }
            None => self.refutation(claim, &self.conditions(&guards.assumed)).unwrap_or_else(|| {
                missing.help("No small set of hints is enough. Take smaller steps, or prove a lemma first.")
            }),
        })
    }

    /// A search that crashes or loops on random input has found nothing, and that is all.
    pub(super) fn examples(&self, terms: &[Sexp], shown: &[Sexp]) -> Vec<Example> {
        self.scope.oracle.satisfy(&self.scope.world, terms, shown, true).ok().flatten().unwrap_or_default()
    }

    /// Whether small values show at once that no hint can justify the claim.
    pub(super) fn is_plainly_false(&self, claim: &Claim, guards: &Guards) -> bool {
        let denial = denial(claim, &self.conditions(&guards.assumed));
        let found = self.scope.oracle.satisfy(&self.scope.world, &denial, &[], false);
        found.ok().flatten().is_some_and(|examples| !examples.is_empty())
    }

    fn refutation(&self, claim: &Claim, also_assumed: &[Sexp]) -> Option<Diagnostic> {
        let sides = match claim.sides {
            Some(sides) => sides.iter().map(|side| side.written.clone()).collect(),
            None => compared_terms(&claim.formula.written),
        };
        let examples = self.examples(&denial(claim, also_assumed), &sides);
        let first = examples.first()?;
        let mut diagnostic =
            Diagnostic::error(STEP_FALSE, claim.span, format!("{} is false", subject(claim)))
                .help("No hint can justify it. Work out both sides to see which term is wrong.");
        for (side, value) in sides.iter().zip(&first.values) {
            if let Some(value) = value.as_ref().map(term::constant).filter(|value| value != side) {
                diagnostic = diagnostic.note(format!("{} is {value}", side.pretty(0)));
            }
        }
        Some(with_examples(diagnostic, &examples))
    }

    fn unjustified(&self, claim: &Claim, reasons: &[Reason], hints: &Hints) -> Result<Diagnostic, Trouble> {
        let message = format!("{} does not follow from its hints", subject(claim));
        let unjustified = Diagnostic::error(STEP_NOT_JUSTIFIED, claim.span, message);
        if let Some(stray) =
            term::variables(&claim.formula.normal).iter().find(|it| !self.variables.contains(it))
        {
            return Ok(unjustified.help(format!("The statement has no variable `{stray}`. Is it misspelt?")));
        }
        let Some(extra) = self.missing_reasons(claim, reasons)?.filter(|extra| !extra.is_empty()) else {
            return Ok(unjustified
                .note("No counterexample was found, and no small set of further hints is enough.")
                .help("Check the terms. If they are right, take smaller steps or prove a lemma first."));
        };
        let texts: Vec<_> =
            extra.iter().map(|reason| format!("`{}`", self.hint_text(reason, claim.items))).collect();
        let message = format!("{} is true, but its hints are not enough", subject(claim));
        Ok(Diagnostic::error(STEP_NOT_JUSTIFIED, claim.span, message)
            .help(format!("It goes through if you add {}.", texts.join(", ")))
            .fix(self.adding(&extra, claim, hints)))
    }

    /// The hints as written, without holes, and then `extra`.
    fn adding(&self, extra: &[Reason], claim: &Claim, hints: &Hints) -> Fix {
        let written = hints.value.iter().filter(|hint| !matches!(hint.value, Hint::Hole));
        let mut all: Vec<_> =
            written.map(|hint| self.scope.source.text[hint.span.range()].to_owned()).collect();
        let mut added: Vec<_> = extra.iter().map(|reason| self.hint_text(reason, claim.items)).collect();
        if all.is_empty() && added.is_empty() {
            added.push("PL".into());
        }
        let title = if added.is_empty() {
            "Remove the placeholder".into()
        } else {
            format!("Add {}", added.join(", "))
        };
        all.extend(added);
        let gap = if hints.span.range().is_empty() { " " } else { "" };
        Fix { title, span: hints.span, replacement: format!("{gap}{{ {} }}", all.join(", ")) }
    }
}

/// Terms that say that the whole context holds and the claim does not.
fn denial(claim: &Claim, also_assumed: &[Sexp]) -> Vec<Sexp> {
    let context = claim.context();
    let more = also_assumed.iter().filter(|it| !context.contains(it));
    context
        .iter()
        .chain(more)
        .cloned()
        .chain([lisp!("(not ,claim)", claim = claim.formula.written)])
        .collect()
}

fn subject(claim: &Claim) -> &'static str {
    if claim.sides.is_some() { "this step" } else { "this derived item" }
}

/// The two sides of a derived item that compares them.
fn compared_terms(claim: &Sexp) -> Vec<Sexp> {
    let relations = ["==", "=", "equal", "!=", "<", "<=", ">", ">=", "iff"];
    relations.iter().find_map(|relation| claim.arguments_of(relation)).unwrap_or_default().to_vec()
}

pub(super) fn with_examples(diagnostic: Diagnostic, examples: &[Example]) -> Diagnostic {
    let show = |(variable, value): &(Sexp, Sexp)| (variable.to_string(), term::constant(value).to_string());
    let with_variables = examples.iter().filter(|example| !example.bindings.is_empty());
    let counterexamples = with_variables.map(|example| example.bindings.iter().map(show).collect()).collect();
    Diagnostic { counterexamples, ..diagnostic }
}
