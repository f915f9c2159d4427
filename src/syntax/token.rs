//! The tokens of a proof file. A whole Lisp expression is one token.

use super::{Label, Name, Term};
use crate::report::Diagnostic;
use crate::sexp::Sexp;
use crate::source::Span;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Exportation,
    Completion,
    Context,
    DerivedContext,
    Method,
    Goal,
    Proof,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    /// `Lemma`, `Base Case` and so on, in canonical spelling.
    Kind(&'static str),
    /// A proof's name, in its header.
    Name,
    /// The list after the name, which marks a short proof.
    Variables,
    /// `Case`, in a short proof.
    Case,
    /// A term that starts a chain of a short proof, with no `Proof:` before it.
    FirstTerm,
    /// A string in a hint.
    Words,
    /// A section's heading, with its colon.
    Section(Section),
    /// `C1.` or `D1.` before an item.
    Label(Label),
    /// The symbol before a step's hints.
    Relation,
    Qed,
    /// A definition or another form that belongs between proofs.
    Event,
    /// `Import` and the path after it.
    Import,
    /// Any other Lisp expression.
    Term,
    /// A word of a hint or of a proof's method.
    Word,
    OpenBrace,
    CloseBrace,
    Comma,
    Colon,
    /// `XXX`, `...` or `?`, or a term that holds one.
    Placeholder,
    /// Comments, a bare string, or the preamble of the ACL2s IDE.
    Comment,
    /// Text that cannot be read.
    Invalid,
}

impl TokenKind {
    pub(super) fn opens_clause(self) -> bool {
        matches!(self, Self::Case | Self::FirstTerm | Self::Import)
            || matches!(
                self,
                Self::Kind(_) | Self::Section(_) | Self::Label(_) | Self::Relation | Self::Qed | Self::Event
            )
    }
}

#[derive(Debug, Clone)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub span: Span,
    pub text: &'a str,
    /// What a term, relation or name reads as.
    pub value: Option<Sexp>,
    /// What is wrong with it. A misspelt heading has a fault, and the kind that was likely meant.
    pub fault: Option<Box<Diagnostic>>,
}

pub type Tokens<'t> = &'t [Token<'t>];

impl Token<'_> {
    pub fn term(&self) -> Option<Term> {
        Some(Term { value: self.value.clone()?, span: self.span })
    }

    pub fn name(&self) -> Name {
        // A name that ACL2 would not read, such as `1.2`, is the symbol of that spelling.
        let value = self.value.clone().or_else(|| crate::sexp::read(self.text).ok());
        let value = value.unwrap_or_else(|| Sexp::symbol(self.text));
        Name { text: self.text.to_owned(), value, span: self.span }
    }

    /// Whether this is one of `words`, ignoring case.
    pub fn is_word(&self, words: &[&str]) -> bool {
        self.kind == TokenKind::Word && words.iter().any(|word| word.eq_ignore_ascii_case(self.text))
    }
}

/// From the first of `tokens` through the last.
pub fn span_of(tokens: &[Token]) -> Span {
    tokens.first().zip(tokens.last()).map(|(first, last)| first.span.to(last.span)).unwrap_or_default()
}
