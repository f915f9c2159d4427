//! The contract completion: it keeps the statement, and adds only what its guards need.

use std::collections::BTreeSet;

use super::equivalence::{agree, differences, follows};
use crate::book::{Obligation, Theory};
use crate::elaborate::findings::Findings;
use crate::elaborate::formula::Formula;
use crate::elaborate::justify::guards::{as_terms, distinct, over_rationals};
use crate::elaborate::scope::Scope;
use crate::elaborate::vocabulary::{Vocabulary, style_of};
use crate::oracle::Trouble;
use crate::report::Diagnostic;
use crate::report::codes::check::{COMPLETION_DIFFERS, COMPLETION_TOO_STRONG, STATEMENT_COMPLETED};
use crate::source::Span;
use crate::term::Implication;

/// `before` is the exportation, if there is one. Its calls ask for nothing: it can have any.
pub fn check_completion(
    scope: &Scope,
    vocabulary: &Vocabulary,
    statement: &Formula,
    before: &Formula,
    after: &Formula,
    span: Span,
    findings: &mut Findings,
) -> Result<(), Trouble> {
    let [old, mut new] = [before, after].map(|it| Implication::of(&it.normal).exported());
    let style = style_of(scope, &vocabulary.style, &[before.written.clone(), after.written.clone()])?;
    let mut kept = agree(scope, &vocabulary.style, &[], &old.conclusion, &new.conclusion)?;
    for hypothesis in &old.hypotheses {
        kept = kept && follows(scope, &vocabulary.style, &new.hypotheses, hypothesis)?;
    }
    let added: Vec<_> = new.hypotheses.extract_if(.., |it| !old.hypotheses.contains(it)).collect();
    if !kept {
        let diagnostic =
            Diagnostic::error(COMPLETION_DIFFERS, span, "the contract completion changes the statement")
                .help("Keep its hypotheses and its conclusion, and only add hypotheses.");
        findings.add(Diagnostic { notes: differences(&old, &new, &style), ..diagnostic });
        return Ok(());
    }

    let guards = distinct(statement.guards.iter().map(over_rationals), &BTreeSet::new());
    let needed = [style.present_all(&old.hypotheses), as_terms(&vocabulary.style, &guards)].concat();
    let added = style.present_all(&added);
    let mut minimal = true;
    for hypothesis in added.iter().filter(|hypothesis| !needed.contains(hypothesis)) {
        if !scope.holds(&Obligation::new(needed.clone(), hypothesis.clone(), Theory::Full))? {
            let message = format!("no guard asks for `{hypothesis}`");
            findings
                .add(Diagnostic::error(COMPLETION_TOO_STRONG, scope.place_of(hypothesis, span), message).help(
                "A contract completion adds only what the calls need. Put anything else in the statement.",
            ));
            minimal = false;
        }
    }
    if minimal && !added.is_empty() {
        let added: Vec<_> = added.iter().map(|it| format!("`{it}`")).collect();
        let message = "what is proved is this completed statement, not the one first written";
        findings.add(
            Diagnostic::warning(STATEMENT_COMPLETED, span, message)
                .note(format!("It also assumes {}.", added.join(", ")))
                .help("Write these hypotheses in the statement itself."),
        );
    }
    Ok(())
}
