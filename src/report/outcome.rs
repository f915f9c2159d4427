//! The verdict on one input, and on each proof in it.

use super::{Audit, Diagnostic};
use crate::source::{Source, Span};

/// Ordered from best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Proved,
    Conditional,
    Undecided,
    Rejected,
}

impl Verdict {
    pub fn exit_code(self, allow_assumptions: bool) -> u8 {
        match self {
            Self::Proved => 0,
            Self::Conditional if allow_assumptions => 0,
            Self::Rejected => 1,
            Self::Conditional => 3,
            Self::Undecided => 4,
        }
    }
}

/// Ordered from best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ProofVerdict {
    Proved,
    /// Right in itself, but it relies on something that failed.
    Blocked,
    Undecided,
    Failed,
}

#[derive(Debug, Clone)]
pub struct ProofReport {
    /// As written.
    pub name: String,
    pub span: Span,
    pub verdict: ProofVerdict,
    /// What is certified: the contract completion, if there is one.
    pub statement: String,
}

#[derive(Debug, Clone)]
pub struct Assumption {
    pub name: String,
    pub span: Option<Span>,
    pub statement: String,
}

#[derive(Debug, Clone)]
pub struct Report {
    /// The input as the user named it.
    pub file: String,
    /// The text that spans refer to.
    pub source: Source,
    pub verdict: Verdict,
    pub proofs: Vec<ProofReport>,
    pub assumptions: Vec<Assumption>,
    pub diagnostics: Vec<Diagnostic>,
    /// The certificate's id, once there is one.
    pub id: Option<String>,
    /// What a replay found, if there was one.
    pub audit: Option<Audit>,
}

impl Report {
    /// A report on `source` that lists nothing yet.
    pub fn new(source: Source, verdict: Verdict) -> Self {
        Self {
            file: source.name.clone(),
            source,
            verdict,
            proofs: Vec::new(),
            assumptions: Vec::new(),
            diagnostics: Vec::new(),
            id: None,
            audit: None,
        }
    }

    /// Whether its text, and a page made of it, show what a replay found with macros expanded.
    pub fn expanded(mut self, is_expanded: bool) -> Self {
        self.audit.iter_mut().for_each(|audit| audit.account.is_expanded = is_expanded);
        self
    }
}
