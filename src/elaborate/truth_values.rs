//! Explains a proof that fails because it has `true` or `false`, which ACL2 takes for variables.

use super::Elaborator;
use super::findings::Findings;
use super::mentions::{chain_terms, written_terms};
use super::simple::regathered;
use crate::report::Diagnostic;
use crate::report::codes::check::{
    GOAL_DIFFERS, GOAL_NOT_REACHED, GUARD_VIOLATION, ILL_FORMED_TERM, STEP_FALSE, STEP_NOT_JUSTIFIED,
};
use crate::sexp::Sexp;
use crate::source::Span;
use crate::syntax::{Proof, Term};
use crate::term::{self, Implication};

/// The truth values of other languages, and ACL2's.
pub const TRUTH_VALUES: [(&str, &str); 2] = [("true", "t"), ("false", "nil")];

impl Elaborator<'_> {
    /// Puts one error at the word in the place of those that it causes. A proof that holds may
    /// call its variables what it likes.
    pub(super) fn blame_truth_values(&self, proof: &Proof, found: Findings, findings: &mut Findings) {
        let (mut found, unproved) = found.into_sorted();
        let mut causes = Vec::new();
        for (word, right) in TRUTH_VALUES {
            let variable = Sexp::symbol(word);
            let has_it = |term: &Term| {
                self.formula(term).is_some_and(|it| term::variables(&it.translated).contains(&variable))
            };
            if found.is_empty() || self.has_a_type(proof, &variable) {
                continue;
            }
            let mut places: Vec<_> =
                written_terms(proof).into_iter().filter(|it| has_it(it)).map(|it| it.span).collect();
            let Some(&first) = places.iter().min() else { continue };
            if let Some(chain) = &proof.chain {
                let steps = chain_terms(chain).zip(&chain.steps).filter(|(left, _)| has_it(left));
                places.extend(steps.map(|(_, step)| step.term.span));
            }
            let touches = |span: Span| places.iter().any(|it| it.start < span.end && span.start < it.end);
            let before = found.len();
            found.retain(|it| match it.code {
                STEP_FALSE | STEP_NOT_JUSTIFIED | GUARD_VIOLATION | GOAL_DIFFERS => {
                    !it.span.is_some_and(touches)
                }
                code => code != GOAL_NOT_REACHED,
            });
            if found.len() < before {
                let message = format!("`{word}` is a variable, not a truth value");
                let error = Diagnostic::error(ILL_FORMED_TERM, self.place_of(&variable, first), message);
                causes.push(error.help(format!("Write `{right}`.")));
            }
        }
        found.append(&mut causes);
        findings.absorb(regathered(found, unproved));
    }

    /// Whether a hypothesis such as `(boolp true)` shows that a variable is meant.
    fn has_a_type(&self, proof: &Proof, variable: &Sexp) -> bool {
        let statement = proof.theorem().and_then(|term| self.formula(term));
        let mut hypotheses =
            statement.into_iter().flat_map(|it| Implication::of(&it.normal).exported().hypotheses);
        hypotheses.any(|it| term::call(&it).is_some_and(|(_, arguments)| arguments == variable.as_ref()))
    }
}
