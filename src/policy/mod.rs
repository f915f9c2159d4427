//! The allow-list: which Lisp may reach the prover. It is applied before any prover starts.
//!
//! ACL2 runs code in many places with no trust tag: `make-event`, computed hints, proof-builder
//! commands, the values of options. So events, hints and instructions are admitted by name, in
//! shapes that run nothing but terms. A user's macro is never an event, and cannot make up
//! symbols, so whatever it expands to was there for this module to see. What a term reaches can be
//! known only in the prover, where `reach.lisp` judges it.

mod forms;
mod hints;
mod macros;
pub mod prelude;
mod refusal;
mod symbols;
#[cfg(test)]
mod tests;

use crate::sexp::Sexp;
use forms::Shape;
pub use prelude::{HEADER, PROOF_HINTS, with_testing, without_testing};
pub use refusal::{Reason, Refusal};

/// Raw Lisp that says what terms and names mean.
pub const TERMS: &str = include_str!("../../acl2-books/terms.lisp");

/// Raw Lisp that every session running a user's forms must load. It defines `assumptions-since`
/// and `unlisted-trust-since`, holds `check` and `check=` to terms, and judges what terms reach.
pub const AUDIT: &str =
    concat!(include_str!("../../acl2-books/audit.lisp"), include_str!("../../acl2-books/reach.lisp"));

/// What is done with a top-level form of a source file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FormKind {
    /// Goes into the book verbatim.
    Event,
    /// A test such as `check=` or `thm`. It is run through `ld`, and left out of the book.
    Check,
    /// Anything unlisted. It must be evaluated as a term without `state`, and never through `ld`.
    Term,
    /// Stays in force while checking, and is left out of the book.
    Setting,
    /// Not run: `in-package`, queries, and time limits, which the header lifts.
    Ignored,
    /// An `include-book` of the user's own, named as written.
    UserBook(String),
}

pub fn classify(form: &Sexp) -> Result<FormKind, Refusal> {
    let kind = kind_of(form)?;
    symbols::check(form)?;
    if kind == FormKind::Term {
        symbols::check_stateless(form)?;
    }
    hints::check_within(form)?;
    Ok(kind)
}

/// For a term in a proof.
pub fn check_term(term: &Sexp) -> Result<(), Refusal> {
    symbols::check(term)?;
    hints::check_within(term)
}

fn kind_of(form: &Sexp) -> Result<FormKind, Refusal> {
    let Some((head, arguments)) = form.as_call() else {
        return match form {
            Sexp::Symbol(symbol) if symbol.is_keyword() => Err(Reason::KeywordCommand.at(form)),
            _ => Ok(FormKind::Term),
        };
    };
    if *form == *PROOF_HINTS {
        return Ok(FormKind::Event);
    }
    let Some(shape) = forms::shape(head) else { return Ok(FormKind::Term) };
    let first = arguments.first();
    Ok(match shape {
        Shape::Definition => forms::check_options(arguments).map(|()| FormKind::Event)?,
        Shape::Macro => macros::check_definition(form).map(|()| FormKind::Event)?,
        Shape::Property => {
            forms::check_options(arguments)?;
            let is_named = first.and_then(Sexp::as_symbol).is_some_and(|name| !name.is_keyword());
            if is_named { FormKind::Event } else { FormKind::Check }
        }
        Shape::Test => forms::check_test_options(arguments).map(|()| FormKind::Check)?,
        Shape::Wrapper | Shape::TestWrapper => match (arguments, shape) {
            ([inner], Shape::Wrapper) => nested(inner)?,
            ([inner], _) => nested(inner).map(|_| FormKind::Check)?,
            _ => return Err(Reason::Malformed("exactly one form").at(form)),
        },
        Shape::Sequence { events_from } => {
            if let Some(stobj) =
                arguments.iter().take(events_from).flat_map(Sexp::walk).find(|x| x.is("state"))
            {
                return Err(Reason::State.at(stobj));
            }
            arguments.iter().skip(events_from).try_for_each(|inner| nested(inner).map(drop))?;
            FormKind::Event
        }
        Shape::Switch(kind) => forms::check_literals(arguments).map(|()| kind)?,
        Shape::ListSwitch(kind) => forms::check_quoted_lists(arguments).map(|()| kind)?,
        Shape::Defaults => {
            forms::check_literals(arguments)?;
            let admits = arguments
                .iter()
                .any(|x| x.is("defdata-aliasing-enabled") || x.is(":defdata-aliasing-enabled"));
            match first {
                Some(operation) if operation.is(":get") => FormKind::Ignored,
                _ if admits => FormKind::Event,
                _ => FormKind::Setting,
            }
        }
        Shape::Query => FormKind::Ignored,
        Shape::InPackage if arguments == [Sexp::string("ACL2S")] => FormKind::Ignored,
        Shape::InPackage => return Err(Reason::OtherPackage.at(form)),
        Shape::IncludeBook => include_book(form, arguments)?,
        Shape::Refused(why) => return Err(Reason::Form(why).at(form)),
    })
}

/// A form inside another is run by ACL2 as it stands, so it must be on the list.
fn nested(form: &Sexp) -> Result<FormKind, Refusal> {
    let shape = form.as_call().and_then(|(head, _)| forms::shape(head));
    match kind_of(form)? {
        FormKind::UserBook(_) => Err(Reason::NestedBook.at(form)),
        FormKind::Term => Err(Reason::NotAnEvent.at(form)),
        _ if matches!(shape, Some(Shape::Query | Shape::InPackage) | None) => {
            Err(Reason::NotAnEvent.at(form))
        }
        kind => Ok(kind),
    }
}

fn include_book(form: &Sexp, arguments: &[Sexp]) -> Result<FormKind, Refusal> {
    let Some((name @ Sexp::String(path), options)) = arguments.split_first() else {
        return Err(Reason::Malformed("the book's name, as a string").at(form));
    };
    let is_system = options.chunks(2).any(|option| option[0].is(":dir"));
    for option in options.chunks(2) {
        match option {
            [key, value] if key.is(":dir") && value.is(":system") => {}
            [key, _] if key.is(":ttags") => {}
            [key, value] if key.is(":load-compiled-file") && !value.is(":comp") => {}
            [key, value] if key.is(":uncertified-okp") && (value.is_nil() || !is_system) => {}
            _ => return Err(Reason::BookOption.at(&option[0])),
        }
    }
    let is_plain = |part: &str| !matches!(part, "" | "..") && !part.contains(['~', '\\', '*', '?', '[']);
    match is_system {
        true if path.split('/').all(is_plain) => Ok(FormKind::Event),
        true => Err(Reason::BookOutsideSystem.at(name)),
        false => Ok(FormKind::UserBook(path.to_string())),
    }
}

/// Whether `text`, a list of words, has the name of `symbol` among them.
fn listed(text: &str, symbol: &crate::sexp::Symbol) -> bool {
    text.split_ascii_whitespace().any(|word| word.eq_ignore_ascii_case(&symbol.name))
        && !symbol.name.bytes().any(|byte| byte.is_ascii_lowercase())
}
