//! Finds the parts of a template that hold nothing but a placeholder, such as `Goal: XXX`.

use crate::report::Fix;
use crate::source::{Source, Span, Spanned};
use crate::syntax::{self, Section, TokenKind};

/// Edits that remove each section whose terms are all placeholders. Its comments stay.
pub fn blank_sections(source: &Source) -> Vec<Fix> {
    let mut tokens = syntax::tokens(source);
    tokens.retain(|token| token.value != TokenKind::Comment);
    let starts_section = |kind| {
        matches!(
            kind,
            TokenKind::Section(_)
                | TokenKind::Kind(_)
                | TokenKind::Case
                | TokenKind::Qed
                | TokenKind::Event
                | TokenKind::Import
        )
    };
    let sections = tokens.chunk_by(|_, next| !starts_section(next.value));
    let removal = |token: &Spanned<TokenKind>| {
        let rest = &source.text[token.span.end..];
        let blanks = rest.len() - rest.trim_start().len();
        Fix {
            title: String::new(),
            span: Span::new(token.span.start, token.span.end + blanks),
            replacement: String::new(),
        }
    };
    sections.filter(|section| is_blank(section, &source.text)).flatten().map(removal).collect()
}

fn is_blank(section: &[Spanned<TokenKind>], text: &str) -> bool {
    let is_open = |token: &Spanned<TokenKind>| match token.value {
        TokenKind::Placeholder => !text[token.span.range()].contains('('),
        TokenKind::Label(_) | TokenKind::Relation | TokenKind::OpenBrace | TokenKind::CloseBrace => true,
        _ => false,
    };
    matches!(section[0].value, TokenKind::Section(kind) if kind != Section::Method)
        && section[1..].iter().all(is_open)
        && section.iter().any(|token| token.value == TokenKind::Placeholder)
}
