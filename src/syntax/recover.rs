//! After an expression that cannot be read: what went wrong, and where to go on.
//!
//! With a parenthesis missing, the reader runs on into the next clause and complains there. This
//! looks at the layout instead, which only matters once there is an error.

use super::heading::heading;
use super::scan::Scan;
use crate::sexp::{self, ReadError, ReadErrorKind, Sexp, is_blank};
use crate::source::Span;

/// Operators that no term has, so that a call of one belongs between proofs.
const EVENTS: [&str; 22] = [
    "check",
    "check=",
    "defabbrev",
    "defaxiom",
    "defconst",
    "defdata",
    "definec",
    "definecd",
    "defmacro",
    "defstub",
    "defthm",
    "defthmd",
    "defun",
    "defunc",
    "encapsulate",
    "in-package",
    "in-theory",
    "include-book",
    "property",
    "skip-proofs",
    "test?",
    "thm",
];

pub fn opens_event(scan: Scan) -> bool {
    let operator = scan.sign('(').and_then(Scan::word);
    operator.is_some_and(|(operator, _)| EVENTS.iter().any(|event| event.eq_ignore_ascii_case(operator)))
}

/// `(definec f)`, for a text that starts like that and cannot be read.
pub fn opening(text: &str) -> Option<Sexp> {
    let (operator, after) = Scan { text, at: 0 }.sign('(')?.word()?;
    Some(Sexp::list([sexp::read(operator).ok()?, sexp::read(after.word()?.0).ok()?]))
}

/// The error to report for the expression at `start`, and the offset where it seems to end.
pub fn recover(start: Scan, error: ReadError) -> (ReadError, usize) {
    let (end, unclosed) = extent(start);
    let ran_on = error.span.start >= end || error.kind == ReadErrorKind::UnclosedParenthesis;
    match unclosed {
        Some(unclosed) if ran_on || unclosed.kind == ReadErrorKind::UnclosedString => (unclosed, end),
        _ => (error, end),
    }
}

/// Where the expression ends, and what is still open there.
fn extent(start: Scan) -> (usize, Option<ReadError>) {
    let unclosed = |kind, at: usize| Some(ReadError { kind, span: Span::new(at, at + 1) });
    let (mut scan, mut depth, mut string) = (start, 0_usize, None);
    while let Some(c) = scan.rest().chars().next() {
        let next = scan.advance(c.len_utf8());
        scan = match (c, string) {
            ('\n', _) if starts_afresh(next) => break,
            ('\\', _) => next.advance(next.rest().chars().next().map_or(0, char::len_utf8)),
            ('"', Some(_)) if depth == 0 => return (next.at, None),
            ('"', _) => {
                string = string.xor(Some(scan.at));
                next
            }
            (_, Some(_)) => next,
            (';', _) => scan.advance(scan.rest().find('\n').unwrap_or(scan.rest().len())),
            ('#', _) if next.rest().starts_with('|') => match scan.blanks() {
                stuck if stuck.at == scan.at => return (scan.text.len(), None),
                after => after,
            },
            ('(', _) => {
                depth += 1;
                next
            }
            (')', _) if depth <= 1 => return (next.at, None),
            (')', _) => {
                depth -= 1;
                next
            }
            ('{' | '}', _) => break,
            _ if depth == 0 && is_blank(c) => break,
            _ => next,
        };
    }
    let open = match string {
        Some(quote) => unclosed(ReadErrorKind::UnclosedString, quote),
        None if depth == 0 => None,
        None => unclosed(ReadErrorKind::UnclosedParenthesis, start.at + start.rest().find('(').unwrap_or(0)),
    };
    (scan.at, open)
}

/// Whether the line at `line` opens a clause, or an event in its first column.
fn starts_afresh(line: Scan) -> bool {
    let rest = line.rest();
    let line = Scan { text: &rest[..rest.find('\n').unwrap_or(rest.len())], at: 0 };
    line.text.starts_with('(') && opens_event(line)
        || heading(line, true).is_some()
        || line.keyword("Case").is_some_and(|after| after.rest().trim_end().ends_with(':'))
        || line.is_before_step()
}
