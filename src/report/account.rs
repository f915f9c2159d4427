//! What a replay proved, in the author's words: each theorem, what it rests on, and what its words mean.

use serde::Serialize;

#[derive(Debug, Clone, Serialize)]
pub struct Account {
    /// All that the source states and keeps, but for postulates and assumptions.
    pub theorems: Vec<Theorem>,
    /// In the order of [`super::Report::assumptions`].
    #[serde(skip)]
    pub assumptions: Vec<Statement>,
    /// What the theorems, postulates and assumptions mention, and so on, oldest first.
    pub glossary: Vec<Meaning>,
    pub expectations: Vec<Expected>,
    /// Text and pages show formulas with their macros expanded.
    #[serde(skip)]
    pub is_expanded: bool,
}

#[derive(Debug, Clone, Serialize)]
pub struct Statement {
    pub name: String,
    #[serde(rename = "statement")]
    pub expanded: String,
    /// `None` if no written form is sure to say the same.
    pub written: Option<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Theorem {
    #[serde(flatten)]
    pub statement: Statement,
    pub line: Option<usize>,
    /// It has a calculational proof, and was not left to ACL2s.
    pub calculated: bool,
    pub rests_on: Basis,
}

/// By name. It may list more than the proof needs, but never less than it used.
#[derive(Debug, Clone, Serialize)]
pub struct Basis {
    pub assumptions: Vec<String>,
    pub postulates: Vec<String>,
    /// Those that were left to ACL2s.
    pub lemmas: Vec<String>,
}

/// Of one name, or of those that are introduced together.
#[derive(Debug, Clone, Serialize)]
pub struct Meaning {
    pub kind: MeaningKind,
    pub names: Vec<String>,
    /// For abstract functions, the constraints that no postulate states.
    #[serde(rename = "statement")]
    pub expanded: Option<String>,
    pub written: Option<String>,
    pub postulates: Vec<Statement>,
    /// ACL2s made it for a definition, and no written form mentions it.
    pub generated: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum MeaningKind {
    Macro,
    Constant,
    Type,
    Defined,
    Abstract,
}

/// A statement of the referee's.
#[derive(Debug, Clone, Serialize)]
pub struct Expected {
    pub name: String,
    /// The theorem that meets it.
    pub met_by: Option<String>,
}

impl Account {
    pub fn text_of<'a>(&self, statement: &'a Statement) -> &'a str {
        statement.written.as_ref().filter(|_| !self.is_expanded).unwrap_or(&statement.expanded)
    }

    /// Each meaning that a reader needs, with its text. A form that introduces several names comes once.
    pub fn meanings(&self) -> impl Iterator<Item = (&Meaning, Option<&str>)> {
        let mut seen = std::collections::BTreeSet::new();
        let needed = self.glossary.iter().filter(|meaning| self.is_expanded || !meaning.generated);
        let texts = needed.map(|meaning| {
            let (written, expanded) = (meaning.written.as_deref(), meaning.expanded.as_deref());
            (meaning, if self.is_expanded { expanded.or(written) } else { written.or(expanded) })
        });
        texts.filter(move |(meaning, text)| {
            meaning.written.is_none() || *text != meaning.written.as_deref() || seen.insert(*text)
        })
    }
}

impl Basis {
    /// Such as `the postulates a, b`: one for each kind that it has.
    pub fn phrases(&self) -> Vec<String> {
        let kinds = [
            ("assumption", &self.assumptions, ""),
            ("postulate", &self.postulates, ""),
            ("lemma", &self.lemmas, ", left to ACL2s"),
        ];
        let present = kinds.into_iter().filter(|(_, names, _)| !names.is_empty());
        let phrases = present.map(|(noun, names, remark)| {
            format!("the {noun}{} {}{remark}", if names.len() == 1 { "" } else { "s" }, names.join(", "))
        });
        let phrases: Vec<_> = phrases.collect();
        if phrases.is_empty() {
            vec!["no assumption, postulate or lemma left to ACL2s".into()]
        } else {
            phrases
        }
    }
}

impl MeaningKind {
    pub fn label(self) -> &'static str {
        match self {
            Self::Macro => "macro",
            Self::Constant => "constant",
            Self::Type => "type",
            Self::Defined => "defined",
            Self::Abstract => "abstract",
        }
    }
}
