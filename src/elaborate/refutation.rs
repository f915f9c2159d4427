//! Values that show a claim to be false.

use super::Elaborator;
use super::guards::Guards;
use super::step::Claim;
use crate::oracle::Example;
use crate::report::Diagnostic;
use crate::report::codes::check::STEP_FALSE;
use crate::sexp::{Sexp, lisp};
use crate::term;

impl Elaborator<'_> {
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

    /// `seconds` are for ACL2s's generator, if the quick searches find nothing.
    pub(super) fn refutation(
        &self,
        claim: &Claim,
        also_assumed: &[Sexp],
        seconds: usize,
    ) -> Option<Diagnostic> {
        let sides = match claim.sides {
            Some(sides) => sides.iter().map(|side| side.written.clone()).collect(),
            None => compared_terms(&claim.formula.written),
        };
        let examples = self
            .scope
            .oracle
            .satisfy_within(&self.scope.world, &denial(claim, also_assumed), &sides, seconds)
            .ok()??;
        let first = examples.first()?;
        let mut diagnostic =
            Diagnostic::error(STEP_FALSE, claim.span, format!("{} is false", claim.subject()))
                .help("No hint can justify it. Work out both sides to see which term is wrong.");
        for (side, value) in sides.iter().zip(&first.values) {
            if let Some(value) = value.as_ref().map(term::constant).filter(|value| value != side) {
                diagnostic = diagnostic.note(format!("{} is {value}", side.pretty(0)));
            }
        }
        Some(with_examples(diagnostic, &examples))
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
