//! What a replay tells a referee besides the theorems: what they are about, and what was trusted.

use serde::{Deserialize, Serialize};

use super::account::Account;
use super::diagnostic::{Counterexample, spelt_out};

#[derive(Debug, Clone, Serialize)]
pub struct Audit {
    #[serde(rename = "certificate_format")]
    pub format: u32,
    /// Each line of each proof has been held against the book.
    pub steps_certified: bool,
    /// Each function of the book's own that a theorem or an assumption reaches.
    pub definitions: Vec<Definition>,
    pub trust_tags: Vec<String>,
    pub acl2_version: String,
    pub host_lisp: String,
    pub sandboxed: bool,
    /// The system's books that the book includes. They are loaded, not proved again.
    pub system_books: Vec<String>,
    /// The further files that the certificate holds, and that were held against the book too.
    pub sources: Vec<String>,
    /// The author's books that the source includes. In format 1, their text is in the book alone.
    pub inlined_books: Vec<String>,
    /// The recursive functions, local ones too, whose termination rests on ACL2s's analysis alone.
    pub unconfirmed_termination: Vec<String>,
    /// For each theorem that has hypotheses.
    pub examples: Vec<Example>,
    #[serde(flatten)]
    pub account: Account,
}

#[derive(Debug, Clone, Serialize)]
pub struct Example {
    pub theorem: String,
    /// Values that meet its hypotheses, if any were found.
    #[serde(serialize_with = "super::values::optional_values")]
    pub values: Option<Counterexample>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Definition {
    pub name: String,
    pub kind: DefinitionKind,
    /// All that is known of the function: its equation, or its constraints.
    pub statement: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DefinitionKind {
    Defined,
    Constrained,
}

impl DefinitionKind {
    pub fn label(self) -> &'static str {
        match self {
            Self::Defined => "defined",
            Self::Constrained => "abstract",
        }
    }
}

impl Example {
    pub(super) fn remark(&self) -> String {
        match &self.values {
            Some(values) if values.is_empty() => "its hypotheses hold".to_owned(),
            Some(values) => format!("its hypotheses hold for {}", spelt_out(values)),
            None => "found no values that meet its hypotheses".to_owned(),
        }
    }
}

impl Audit {
    pub(super) fn remarks(&self) -> Vec<String> {
        let sandbox = if self.sandboxed { "in a sandbox" } else { "with no sandbox" };
        let steps = match self.steps_certified {
            true => "each step was certified, from its hints alone",
            false => "its steps were not certified, only its theorems",
        };
        let mut remarks = vec![
            format!("a certificate of format {}: {steps}", self.format),
            format!("replayed by ACL2 {} on {}, {sandbox}", self.acl2_version, self.host_lisp),
            format!("trusted, not replayed: ACL2s and its books {}", self.system_books.join(", ")),
            format!("trust tags, all ACL2s's own: {}", self.trust_tags.join(" ")),
        ];
        if !self.sources.is_empty() {
            remarks.push(format!("also held against the book: {}", self.sources.join(", ")));
        }
        remarks.extend(self.inlined_books.iter().filter(|_| !self.steps_certified).map(|name| {
            format!(
                "the source includes {name:?}, whose text is only in book.lisp: rely on the definitions above"
            )
        }));
        remarks
    }
}
