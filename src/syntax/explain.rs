//! The wording of mistakes in terms and clauses.

use super::scan::RELATION_SIGNS;
use super::token::{Token, TokenKind};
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

/// Text between proofs that is no form.
pub fn stray(token: &Token) -> Diagnostic {
    // A word that Lisp cannot read is most likely prose.
    let is_word = token.text.starts_with(char::is_alphanumeric);
    match (&token.fault, token.kind) {
        (Some(fault), _) if !is_word => (**fault).clone(),
        (_, TokenKind::Placeholder) => placeholder(token),
        _ if token.text.trim_end_matches(':').eq_ignore_ascii_case("import") => {
            Diagnostic::error(code::UNEXPECTED_TEXT, token.span, "this `Import` names no file")
                .help("write the path after it, in double quotes: `Import \"other.proof\"`")
        }
        _ => Diagnostic::error(
            code::UNEXPECTED_TEXT,
            token.span,
            format!("{} starts neither a proof nor a form", quoted(token.text)),
        )
        .help("a proof starts like `Lemma name:`, a form with `(`, and a comment with `;`"),
    }
}
