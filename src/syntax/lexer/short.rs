//! The tokens that only a short proof has, and where such a proof starts and ends.

use super::{Due, Lexer, is_placeholder};
use crate::syntax::heading::{heading, is_case};
use crate::syntax::scan::Scan;
use crate::syntax::token::Token;
use crate::syntax::{Label, Section, TokenKind, explain};

/// How far a short proof has come.
#[derive(Clone, Copy)]
pub struct Short {
    /// How many `QED`s are due.
    depth: usize,
    /// Whether the clause that is being read belongs to a chain.
    pub in_chain: bool,
}

impl<'a> Lexer<'a> {
    /// The token that was just read as `kind` may be one that only a short proof has.
    pub(super) fn kind_in_short_proof(&self, kind: TokenKind) -> TokenKind {
        let is_named =
            self.due == Due::AfterName && matches!(self.opener, TokenKind::Kind(it) if !is_case(it));
        let is_list = self.scan.text[..self.scan.at].ends_with(')');
        let may_start_chain = self.due == Due::Anything && self.short.is_some_and(|it| !it.in_chain);
        let is_whole_case = || {
            self.opener == TokenKind::Case
                && self
                    .scan
                    .word()
                    .is_some_and(|(word, _)| ["QED", "Case"].iter().any(|it| it.eq_ignore_ascii_case(word)))
        };
        match kind {
            TokenKind::Term if is_named && is_list && self.scan.colon().is_some() => TokenKind::Variables,
            TokenKind::Term | TokenKind::Invalid | TokenKind::Placeholder
                if may_start_chain && (self.is_before_relation() || is_whole_case()) =>
            {
                TokenKind::FirstTerm
            }
            _ => kind,
        }
    }

    /// With or without the hints that are to follow it.
    fn is_before_relation(&self) -> bool {
        self.scan.is_before_step()
            || self.scan.word().is_some_and(|(word, _)| explain::is_usual_relation(word))
    }

    pub(super) fn short_after(&self, kind: TokenKind) -> Option<Short> {
        if kind == TokenKind::Variables {
            return Some(Short { depth: 1, in_chain: false });
        }
        let Short { depth, in_chain } = self.short?;
        let is_item = self.due == Due::Term && matches!(self.opener, TokenKind::Label(Label::Derived(_)));
        match kind {
            TokenKind::Kind(_) | TokenKind::Event => None,
            TokenKind::Qed => (depth > 1).then_some(Short { depth: depth - 1, in_chain: false }),
            TokenKind::Term | TokenKind::Invalid | TokenKind::Placeholder
                if is_item && self.scan.sign('{').is_none() =>
            {
                Some(Short { depth: depth + 1, in_chain })
            }
            TokenKind::FirstTerm | TokenKind::Relation | TokenKind::Section(Section::Proof) => {
                Some(Short { depth, in_chain: true })
            }
            _ => Some(Short { depth, in_chain: in_chain && !kind.opens_clause() }),
        }
    }

    pub(super) fn word_of_short_proof(&self, word: &str, after: Scan) -> Option<Token<'a>> {
        let is_before_case = after.keyword("Case").is_some();
        let ends_line = after.text[after.at..after.blanks().at].contains('\n');
        if word.eq_ignore_ascii_case("Case") {
            Some(self.token(TokenKind::Case, after.at))
        } else if self.due == Due::Method && word.eq_ignore_ascii_case("measure") && !ends_line {
            Some(self.token(TokenKind::Word, after.at))
        } else {
            // A variable such as `base` makes no heading with the `Case` after it.
            let is_due = matches!(self.due, Due::Term | Due::Method) && !is_placeholder(word);
            (is_due
                && is_before_case
                && heading(self.scan, true).is_none_or(|(kind, _)| kind != TokenKind::Qed))
            .then(|| self.atom(word, after))
        }
    }
}
