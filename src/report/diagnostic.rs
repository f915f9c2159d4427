//! One finding: what is wrong, where, and what to do next.

use super::codes::Code;
use crate::source::{Span, Spanned};

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// Variables and their values, both as Lisp text.
pub type Counterexample = Vec<(String, String)>;

/// Such as `x = 1, y = nil`.
pub(super) fn spelt_out(values: &Counterexample) -> String {
    values.iter().map(|(variable, value)| format!("{variable} = {value}")).collect::<Vec<_>>().join(", ")
}

/// An edit that the prover has confirmed or generated.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub span: Span,
    pub replacement: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    /// One line.
    pub message: String,
    /// The reader's next step. May run over several lines.
    pub help: Option<String>,
    /// `None` when the finding is about no place in the source.
    pub span: Option<Span>,
    /// Evidence, such as the values of both sides. Each may run over several lines.
    pub notes: Vec<String>,
    /// Other places that matter.
    pub related: Vec<Spanned<String>>,
    /// The top-level proof that this is about, named as written.
    pub proof: Option<String>,
    pub counterexamples: Vec<Counterexample>,
    pub fix: Option<Fix>,
}

impl Diagnostic {
    pub fn error(code: Code, span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            help: None,
            span: span.into(),
            notes: Vec::new(),
            related: Vec::new(),
            proof: None,
            counterexamples: Vec::new(),
            fix: None,
        }
    }

    pub fn warning(code: Code, span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, span, message) }
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Spanned { value: message.into(), span });
        self
    }

    pub fn fix(mut self, fix: Fix) -> Self {
        self.fix = Some(fix);
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
