//! A proof file as it was written.

use crate::sexp::Sexp;
use crate::source::{Span, Spanned};

/// An ACL2s term or form, before macro expansion.
pub type Term = Spanned<Sexp>;

#[derive(Debug, Clone, Default)]
pub struct Document {
    pub items: Vec<Item>,
    /// Each form that has a syntax error, cut down to its operator and the name after that.
    pub unreadable: Vec<Term>,
}

#[derive(Debug, Clone)]
pub enum Item {
    /// A definition, property, setting, test or plain call. Bare strings are dropped.
    Form(Term),
    Proof(Box<Proof>),
}

impl Item {
    pub fn span(&self) -> Span {
        match self {
            Self::Form(form) => form.span,
            Self::Proof(proof) => proof.span,
        }
    }
}

/// A proof, or one case of an inductive proof.
#[derive(Debug, Clone)]
pub struct Proof {
    /// `Lemma`, `Base Case` and so on, in canonical spelling. Only a label.
    pub kind: &'static str,
    pub name: Name,
    /// From the kind through `QED`.
    pub span: Span,
    /// `None` only when the proof is `broken`.
    pub statement: Option<Term>,
    pub exportation: Option<Term>,
    pub completion: Option<Term>,
    /// Its own items, without those that a case inherits.
    pub context: Vec<ContextItem>,
    pub derived: Vec<DerivedItem>,
    /// The term of `Proof by: Induction on`.
    pub induction: Option<Term>,
    pub goal: Option<Term>,
    pub chain: Option<Chain>,
    pub cases: Vec<Proof>,
    pub qed: Span,
    /// The parser reported an error in this proof's own text (not in one of its cases), so only
    /// the name and the statement can be relied on.
    pub broken: bool,
}

impl Proof {
    /// What it proves: the contract completion, if there is one.
    pub fn theorem(&self) -> Option<&Term> {
        self.completion.as_ref().or(self.statement.as_ref())
    }

    /// Whether it stops after the forms of its statement, and perhaps the set-up of an induction.
    pub fn is_only_stated(&self) -> bool {
        let is_set_up = self.induction.is_none() && (self.goal.is_some() || !self.context.is_empty());
        !is_set_up && self.derived.is_empty() && self.chain.is_none() && self.cases.is_empty()
    }

    pub fn is_broken_anywhere(&self) -> bool {
        self.broken || self.cases.iter().any(Self::is_broken_anywhere)
    }
}

/// The name of a proof, lemma or function.
#[derive(Debug, Clone)]
pub struct Name {
    /// As written.
    pub text: String,
    /// As ACL2 reads it: a symbol or a number. A name such as `1.2`, which ACL2 would not read,
    /// is the symbol of that spelling.
    pub value: Sexp,
    pub span: Span,
}

impl Name {
    /// Each diagnostic of a proof holds a copy of its name, so one of megabytes is cut short.
    pub fn in_diagnostics(&self) -> String {
        self.text.chars().take(1000).collect()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    Context(u32),
    Derived(u32),
}

impl std::fmt::Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Context(number) => write!(f, "C{number}"),
            Self::Derived(number) => write!(f, "D{number}"),
        }
    }
}

#[derive(Debug, Clone)]
pub struct ContextItem {
    pub label: Spanned<Label>,
    pub term: Term,
}

#[derive(Debug, Clone)]
pub struct DerivedItem {
    pub label: Spanned<Label>,
    pub term: Term,
    pub hints: Hints,
}

#[derive(Debug, Clone)]
pub struct Chain {
    /// Its `Proof:`.
    pub heading: Span,
    pub first: Term,
    pub steps: Vec<Step>,
}

/// `relation { hints } term`. The left side is the term before it.
#[derive(Debug, Clone)]
pub struct Step {
    /// A symbol. `≡ ≤ ≥ ⇒ ⇐` arrive as `== <= >= => <-`.
    pub relation: Term,
    pub hints: Hints,
    pub term: Term,
}

/// The span includes the braces.
pub type Hints = Spanned<Vec<Spanned<Hint>>>;

#[derive(Debug, Clone)]
pub enum Hint {
    Item(Label),
    Definition(Name),
    /// `cons axioms`, `car-cdr axioms`.
    ConsAxioms,
    Arithmetic,
    Evaluation,
    /// `Contract f`: always available, but `f` must exist.
    Contract(Name),
    /// `PL`, `MP`, `obvious`, `if axioms` and the like: for the reader alone.
    Remark,
    Lemma {
        name: Name,
        substitution: Vec<Binding>,
    },
    /// `?`, `XXX` or `...`: to be filled in.
    Hole,
}

/// `(variable term)` in a lemma's substitution.
#[derive(Debug, Clone)]
pub struct Binding {
    pub variable: Term,
    pub term: Term,
}
