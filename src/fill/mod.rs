//! Completes a proof file by applying the edits that the checker offers, until it offers no more.
//!
//! It only adds text and replaces placeholders. What the author wrote stays, right or wrong.

mod template;

use std::path::Path;

use crate::check::Checker;
use crate::report::codes::Code;
use crate::report::codes::check::{
    BAD_INDUCTION, CASE_MISSING, CONTEXT_INCOMPLETE, GOAL_MISSING, GOAL_NOT_REACHED, HINT_MISSING,
    ILL_FORMED_TERM, NOT_EXPORTED, UNKNOWN_FUNCTION,
};
use crate::report::codes::syntax::NOT_ATTEMPTED;
use crate::report::{Diagnostic, Fix, Report};
use crate::source::{Source, Span};

/// A statement gets its completion, its cases, their contexts and their hints, a round for each.
const MOST_ROUNDS: usize = 8;

const OBSTACLES: [Code; 3] = [BAD_INDUCTION, ILL_FORMED_TERM, UNKNOWN_FUNCTION];

/// `folder` is where the file's own books are.
pub fn fill(checker: &Checker, source: &Source, folder: Option<&Path>) -> Source {
    let mut source = apply(source, template::blank_sections(source));
    for _ in 0..MOST_ROUNDS {
        let mut found = checker.sketch(&source, folder);
        // Hints wait for the context, since they may have to cite it.
        if found.iter().any(|it| it.code == CONTEXT_INCOMPLETE && it.fix.is_some()) {
            found.retain(|it| it.code != HINT_MISSING);
        }
        let fixes: Vec<_> = found.into_iter().filter_map(routine_fix).collect();
        if fixes.is_empty() {
            break;
        }
        source = apply(&source, fixes);
    }
    source
}

/// The report of `check`. Where that would advise `fill` for a proof that is only stated, this
/// says what kept `fill` from writing it.
pub fn report(checker: &Checker, filled: &Source, folder: Option<&Path>) -> Report {
    let mut report = checker.check(filled, folder).report;
    if report.diagnostics.iter().all(|it| it.code != NOT_ATTEMPTED) {
        return report;
    }
    for obstacle in checker.sketch(filled, folder).into_iter().filter(|it| OBSTACLES.contains(&it.code)) {
        let is_known = report.diagnostics.iter().any(|it| it.span == obstacle.span);
        let is_around = |span: Span| obstacle.span.is_some_and(|it| span.range().contains(&it.start));
        let Some(proof) = report.proofs.iter().find(|proof| !is_known && is_around(proof.span)) else {
            continue;
        };
        let comes_before = |it: &&mut Diagnostic| {
            it.span < obstacle.span && it.span.is_some_and(|it| it.start >= proof.span.start)
        };
        if let Some(stated) =
            report.diagnostics.iter_mut().rfind(comes_before).filter(|it| it.code == NOT_ATTEMPTED)
        {
            *stated = Diagnostic { proof: stated.proof.take(), ..obstacle };
        }
    }
    report
}

fn routine_fix(diagnostic: Diagnostic) -> Option<Fix> {
    let adds =
        [NOT_ATTEMPTED, CASE_MISSING, CONTEXT_INCOMPLETE, GOAL_MISSING, GOAL_NOT_REACHED, NOT_EXPORTED]
            .contains(&diagnostic.code);
    diagnostic.fix.filter(|fix| diagnostic.code == HINT_MISSING || adds && fix.span.range().is_empty())
}

/// An edit that overlaps an earlier one is left for the next round.
fn apply(source: &Source, mut fixes: Vec<Fix>) -> Source {
    fixes.sort_by_key(|fix| fix.span);
    let (mut text, mut copied) = (String::new(), 0);
    for fix in fixes {
        if fix.span.start >= copied {
            text += &source.text[copied..fix.span.start];
            let after_blank_line = text.ends_with("\n\n") && fix.span.range().is_empty();
            text +=
                if after_blank_line { fix.replacement.trim_start_matches('\n') } else { &fix.replacement };
            copied = fix.span.end;
        }
    }
    Source::new(&source.name, text + &source.text[copied..])
}
