//! The wording of mistakes in terms and clauses.

use super::clause::{Clause, Tokens};
use super::heading::is_near;
use super::scan::RELATION_SIGNS;
use super::token::{Token, span_of};
use super::{Label, Section, TokenKind};
use crate::report::Diagnostic;
use crate::report::codes::syntax as code;
use crate::sexp::{ReadError, ReadErrorKind as Kind};
use crate::source::Span;

/// The start of `text` in backquotes, short enough for a message.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take_while(|&c| c != '\n').take(50).collect();
    format!("`{shown}{}`", if shown.len() < text.len() { " ..." } else { "" })
}

pub fn is_usual_relation(word: &str) -> bool {
    ["==", "=", "<", "<=", ">", ">=", "=>", "<-"].contains(&word)
        || RELATION_SIGNS.iter().any(|(sign, _)| word.starts_with(*sign))
}

/// How ACL2s spells a mathematical or typographic sign.
fn ascii_spelling(c: char) -> Option<&'static str> {
    Some(match c {
        '≠' => "!=",
        '∧' => "and",
        '∨' => "or",
        '¬' => "not",
        '→' => "=>",
        '←' => "<-",
        '↔' | '⇔' => "iff",
        '∈' => "in",
        '·' | '×' | '∙' | '⋅' | '∗' => "*",
        '÷' => "/",
        '−' | '–' | '—' | '‐' | '‑' => "-",
        '‘' | '’' | '′' => "'",
        '“' | '”' => "\"",
        _ => return RELATION_SIGNS.iter().find(|(sign, _)| *sign == c).map(|(_, symbol)| *symbol),
    })
}

pub fn unreadable(error: &ReadError) -> Diagnostic {
    let (code, help) = match error.kind {
        Kind::UnclosedParenthesis => {
            (code::UNCLOSED_PARENTHESIS, "add the `)` that is missing somewhere in this expression")
        }
        Kind::UnopenedParenthesis => {
            (code::UNOPENED_PARENTHESIS, "remove it, or add the `(` that is missing before it")
        }
        Kind::UnclosedString => (code::UNCLOSED_STRING, "end the string with `\"`"),
        Kind::UnclosedComment => {
            (code::UNCLOSED_COMMENT, "end it with `|#`; comments nest, so each `#|` inside needs its own")
        }
        Kind::UnclosedEscape => (
            code::MALFORMED_TERM,
            "bars come in pairs, as in `|odd name|`, and a backslash needs a character",
        ),
        Kind::TooLarge => (code::FILE_TOO_LARGE, "split the file; the rest of it is not read"),
        Kind::TooDeep(_) => (code::TOO_DEEP, "name a part of it with a function or a constant"),
        Kind::TooManyDigits => (code::TOO_LONG, "compute the number instead, as in `(expt 10 5000)`"),
        Kind::ForeignCharacter(_) => {
            (code::NON_ASCII, "terms and names are written in ASCII; only comments can hold any character")
        }
        Kind::UnsupportedSharp(_) => (
            code::UNSUPPORTED_SYNTAX,
            "write the expression itself; after `#`, only `\\`, `|`, `b`, `o`, `x` and `c` are read",
        ),
        Kind::Float => (code::MALFORMED_NUMBER, "write a ratio, such as `3/2` for 1.5"),
        Kind::ZeroDenominator => {
            (code::MALFORMED_NUMBER, "for ACL2's division by zero, write a call: `(/ 1 0)`")
        }
        Kind::MalformedNumber => {
            (code::MALFORMED_NUMBER, "numbers look like `-7`, `2/3`, `#xff`, `#o17`, `#b101` or `#c(1 2)`")
        }
        Kind::UnknownCharacter => (
            code::MALFORMED_TERM,
            "after `#\\` write one ASCII character, or Space, Tab, Newline, Page, Return or Rubout",
        ),
        Kind::MisplacedColon => {
            (code::MALFORMED_TERM, "a keyword is written `:name`, and a symbol of a package `package::name`")
        }
        Kind::MisplacedDot => (code::MALFORMED_TERM, "remove it, or write a pair as `(a . b)`"),
        Kind::MisplacedComma => (code::MALFORMED_TERM, "separate arguments with spaces: `(f x y)`"),
        Kind::MissingExpression => (code::MALFORMED_TERM, "a quote or a dot is followed by one expression"),
        Kind::TrailingText => {
            (code::MALFORMED_TERM, "a variable's name cannot hold a prime; write `x1` for `x'`")
        }
    };
    let spelling = if let Kind::ForeignCharacter(c) = error.kind { ascii_spelling(c) } else { None };
    Diagnostic::error(code, error.span, error.to_string())
        .help(spelling.map_or(help.to_owned(), |spelling| format!("write `{spelling}` instead")))
}

pub fn unopened_comment(span: Span) -> Diagnostic {
    Diagnostic::error(code::UNOPENED_COMMENT, span, "this `|#` closes no comment")
        .help("remove it, or add the `#|` that is missing before it")
}

pub fn too_many_errors(offset: usize) -> Diagnostic {
    Diagnostic::error(
        code::TOO_MANY_ERRORS,
        Span::new(offset, offset),
        "too many syntax errors; the rest of the file is not read",
    )
    .help("mend the first errors, and check again")
}

pub fn placeholder(token: &Token) -> Diagnostic {
    Diagnostic::error(code::NOT_ATTEMPTED, token.span, "not attempted: a placeholder is still here")
        .help("replace the placeholder with what it stands for")
}

pub fn unknown_heading(token: &Token, nearest: Option<&str>) -> Diagnostic {
    let help = match nearest {
        Some(heading) => format!("did you mean `{heading}`?"),
        None => {
            "the sections are Exportation, Contract Completion, Context, Derived Context, Proof by, Goal and \
                 Proof; a comment starts with `;`"
                .to_owned()
        }
    };
    let message = format!("{} is not a heading of a proof", quoted(token.text.trim_end_matches(':')));
    Diagnostic::error(code::UNKNOWN_HEADING, token.span, message).help(help)
}

pub fn malformed_relation(token: &Token) -> Diagnostic {
    let help = match token.text.chars().next().and_then(ascii_spelling) {
        Some(spelling) => format!("write `{spelling}` instead"),
        None => "a relation is one symbol, such as `==`, `<`, `<=`, `=>` or the name of your own function"
            .to_owned(),
    };
    Diagnostic::error(
        code::MALFORMED_RELATION,
        token.span,
        format!("{} is not a relation", quoted(token.text)),
    )
    .help(help)
}

pub fn unknown_method(span: Span) -> Diagnostic {
    Diagnostic::error(code::UNKNOWN_METHOD, span, "this names no method of proof")
        .help("write `Proof by: Induction on (f x)` or `Proof by: Equational Reasoning`")
}

/// Why `rest`, the last of `tokens`, is no part of `clause`.
pub fn left_over(clause: &Clause, tokens: Tokens, rest: Tokens) -> Diagnostic {
    let first = &rest[0];
    let in_chain = matches!(clause, Clause::Step { .. } | Clause::Section(Section::Proof, _));
    let is_closed = rest.iter().any(|token| token.kind == TokenKind::CloseBrace);
    let unexpected = |help: &str| {
        Diagnostic::error(
            code::UNEXPECTED_TEXT,
            first.span,
            format!("{} is not expected here", quoted(first.text)),
        )
        .help(help)
    };
    match (first.kind, clause) {
        (TokenKind::OpenBrace, _) if !is_closed || matches!(clause, Clause::Step { hints: None, .. }) => {
            Diagnostic::error(code::UNCLOSED_HINTS, first.span, "these hints are never closed")
                .help("end them with `}`")
        }
        (TokenKind::OpenBrace, _) if in_chain => Diagnostic::error(
            code::MALFORMED_RELATION,
            first.span,
            "these hints have no relation before them",
        )
        .help("a step is a relation, its hints and a term: `== { C1 } (f x)`"),
        (TokenKind::OpenBrace, Clause::Item { label: Label::Context(_), .. }) => {
            unexpected("a context item is a hypothesis and needs no hints; a derived item is labelled `D1.`")
        }
        (_, Clause::Method { is_induction: false, .. }) if tokens.len() == rest.len() + 1 => {
            let nearest = ["Induction", "Equational"].into_iter().find(|method| is_near(first.text, method));
            let unknown = unknown_method(span_of(rest));
            match nearest.filter(|method| !first.is_word(&[method])) {
                Some(method) => unknown.help(format!("did you mean `{method}`?")),
                None => unknown,
            }
        }
        (TokenKind::Term, _) if rest.len() == 1 && is_near(first.text, "QED") => {
            unexpected("did you mean `QED`?")
        }
        (TokenKind::Term, _)
            if in_chain && rest.get(1).is_some_and(|next| next.kind == TokenKind::OpenBrace) =>
        {
            malformed_relation(first)
        }
        (TokenKind::Term, _) if in_chain && is_usual_relation(first.text) => {
            Diagnostic::error(code::MISSING_HINTS, first.span, "this step has no hints")
                .help(format!("say why it holds, in braces: `{} {{ C1, Def f }}`", first.text))
        }
        (_, Clause::Header { .. }) if rest.iter().any(|token| token.kind == TokenKind::Colon) => {
            unexpected("a proof's name is one word, and a colon follows it")
        }
        (_, Clause::Section(Section::Context | Section::DerivedContext, _)) => {
            unexpected("each item starts with a label, such as `C1.` or `D1.`")
        }
        (_, Clause::Section(Section::Goal, _)) => {
            unexpected("the goal is one term, and `Proof:` comes before the steps")
        }
        _ if in_chain => {
            unexpected("a relation and its hints stand between two terms; check the parentheses before this")
        }
        _ => unexpected(
            "one term belongs here; check the parentheses before this, or start a comment with `;`",
        ),
    }
}

/// Text between proofs that is no form.
pub fn stray(token: &Token) -> Diagnostic {
    // A word that Lisp cannot read is most likely prose.
    let is_word = token.text.starts_with(char::is_alphanumeric);
    match (&token.fault, token.kind) {
        (Some(fault), _) if !is_word => (**fault).clone(),
        (_, TokenKind::Placeholder) => placeholder(token),
        _ => Diagnostic::error(
            code::UNEXPECTED_TEXT,
            token.span,
            format!("{} starts neither a proof nor a form", quoted(token.text)),
        )
        .help("a proof starts like `Lemma name:`, a form with `(`, and a comment with `;`"),
    }
}
