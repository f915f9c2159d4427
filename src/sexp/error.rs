//! Why a text is not an S-expression, and the reader's limits.

use crate::source::Span;

/// In a file, lists and quotes nest no deeper, so that recursion over a tree cannot overflow the stack.
pub const MAX_DEPTH: usize = 500;

/// A book wraps a few more levels around the terms of its source.
pub const MAX_BOOK_DEPTH: usize = MAX_DEPTH + 100;

/// For the prover's replies. Recursion over one needs [`super::descend`], or a large stack.
pub const MAX_REPLY_DEPTH: usize = 20_000;

/// The memory for all that is read from one text. It is enough for the largest file of atoms or of
/// ordinary proofs, but one quote mark stands for a list and two atoms.
pub const MAX_TREE_BYTES: usize = 1536 << 20;

/// A number has no more characters, because reducing a ratio takes quadratic time.
pub const MAX_DIGITS: usize = 2000;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{kind}")]
pub struct ReadError {
    pub kind: ReadErrorKind,
    /// For something unclosed, where it opened.
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum ReadErrorKind {
    #[error("an expression is missing here")]
    MissingExpression,
    #[error("more text follows the expression")]
    TrailingText,
    #[error("this parenthesis is never closed")]
    UnclosedParenthesis,
    #[error("this parenthesis closes nothing")]
    UnopenedParenthesis,
    #[error("this string is never closed")]
    UnclosedString,
    #[error("this comment is never closed")]
    UnclosedComment,
    #[error("this escape in a symbol is never closed")]
    UnclosedEscape,
    #[error("this expression is nested more than {0} deep")]
    TooDeep(usize),
    #[error("the text up to here has so many parts that it takes over {} MiB of memory", MAX_TREE_BYTES >> 20)]
    TooLarge,
    #[error("this number has more than {MAX_DIGITS} digits")]
    TooManyDigits,
    #[error("the character `{}` (U+{:04X}) cannot be used in a term", .0.escape_debug(), u32::from(*.0))]
    ForeignCharacter(char),
    #[error("the reader syntax `#{}` is not supported", .0.escape_debug())]
    UnsupportedSharp(char),
    #[error("ACL2 has no floating-point numbers")]
    Float,
    #[error("this ratio divides by zero")]
    ZeroDenominator,
    #[error("this is not a well-formed number")]
    MalformedNumber,
    #[error("ACL2 has no character of this name")]
    UnknownCharacter,
    #[error("this symbol has a misplaced colon")]
    MisplacedColon,
    #[error("a dot can only stand before the last element of a list")]
    MisplacedDot,
    #[error("a comma can only stand inside a backquote")]
    MisplacedComma,
}

impl ReadErrorKind {
    pub(super) fn at(self, start: usize, end: usize) -> ReadError {
        ReadError { kind: self, span: Span::new(start, end) }
    }
}
