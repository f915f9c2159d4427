//! Finds a proof that a comment hides.

use super::TokenKind;
use super::lexer::tokens;
use super::prose::{named_header, start_of};
use crate::source::{Source, Span};

/// The header of the first proof that stands, with its `QED`, in comments or in a bare string.
pub fn commented_proof(source: &Source) -> Option<Span> {
    let comments = tokens(source).into_iter().filter(|token| token.value == TokenKind::Comment);
    comments.into_iter().find_map(|comment| {
        let text = &source.text[comment.span.range()];
        let last_qed = text.to_ascii_uppercase().rfind("QED")?;
        let mut line_end = comment.span.start;
        text[..last_qed].split_inclusive('\n').find_map(|line| {
            line_end += line.len();
            let bare = line.trim_start_matches(|c: char| c.is_whitespace() || ";#|\"".contains(c));
            let start = line_end - bare.len();
            named_header(start_of(bare)).map(|end| Span::new(start, start + end.at))
        })
    })
}
