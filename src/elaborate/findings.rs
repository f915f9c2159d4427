//! The diagnostics of one proof, and the two that mean "no verdict".

use std::collections::BTreeSet;

use super::unproved::Unproved;
use crate::oracle::Trouble;
use crate::report::Diagnostic;
use crate::report::codes::check::{GUARD_VIOLATION, LIMIT_REACHED, PROVER_FAILED};
use crate::source::Span;

#[derive(Default)]
pub(super) struct Findings {
    diagnostics: Vec<Diagnostic>,
    unproved: Vec<Unproved>,
}

impl Findings {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn add_unproved(&mut self, unproved: Unproved) {
        self.add(unproved.verdict.clone());
        self.unproved.push(unproved);
    }

    pub fn absorb(&mut self, other: Self) {
        self.diagnostics.extend(other.diagnostics);
        self.unproved.extend(other.unproved);
    }

    pub fn has_error(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Reports at `span` a check that got no answer, so that the others can go on.
    pub fn settle<T>(&mut self, span: Span, outcome: Result<Option<T>, Trouble>) -> Option<T> {
        outcome.unwrap_or_else(|trouble| {
            self.add(no_answer(span, &trouble));
            None
        })
    }

    /// In the order of the text. What several cases inherit is reported once, and so is a guard
    /// that fails for the same reason in step after step.
    pub fn into_sorted(mut self) -> (Vec<Diagnostic>, Vec<Unproved>) {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span.map(|span| span.start));
        let mut seen = BTreeSet::new();
        self.diagnostics.retain(|it| {
            seen.insert((it.code, it.message.clone(), it.span.filter(|_| it.code != GUARD_VIOLATION)))
        });
        self.unproved.sort_by_key(|it| it.verdict.span);
        self.unproved.dedup_by_key(|it| it.verdict.span);
        (self.diagnostics, self.unproved)
    }
}

pub fn no_answer(span: impl Into<Option<Span>>, trouble: &Trouble) -> Diagnostic {
    let reason = trouble.to_string();
    let (summary, detail) = reason.split_once('\n').unwrap_or((&reason, ""));
    let diagnostic = Diagnostic::error(PROVER_FAILED, span, format!("not decided: {summary}")).help(match trouble {
        Trouble::CannotStart(_) => "Run `calcert setup`, or name a working ACL2s with --acl2s or ACL2S_EXE.",
        _ => "This says nothing against the proof. Make this part smaller, or allow more time with --timeout.",
    });
    if detail.trim().is_empty() { diagnostic } else { diagnostic.note(detail.trim()) }
}

pub fn limit_reached(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(LIMIT_REACHED, span, format!("not decided: ACL2s looped or ran out of steps on {what}"))
        .help("Take smaller steps with fewer hints in each, or raise --step-limit.")
}

pub fn is_undecided(diagnostic: &Diagnostic) -> bool {
    [LIMIT_REACHED, PROVER_FAILED].contains(&diagnostic.code)
}
