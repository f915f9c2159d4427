//! The parsers of one token, which the grammars of clauses and of hints share.

use chumsky::prelude::*;

use super::token::{Token, TokenKind, Tokens};
use crate::report::Diagnostic;

/// The state collects the mistakes in hints.
pub type Extra = extra::State<extra::SimpleState<Vec<Diagnostic>>>;

pub fn token<'t>(kind: TokenKind) -> impl Parser<'t, Tokens<'t>, &'t Token<'t>, Extra> + Clone {
    any_ref().filter(move |token: &&Token| token.kind == kind)
}

pub fn word<'t>(
    spellings: &'static [&'static str],
) -> impl Parser<'t, Tokens<'t>, &'t Token<'t>, Extra> + Clone {
    any_ref().filter(move |token: &&Token| token.is_word(spellings))
}
