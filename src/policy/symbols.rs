//! What may stand nowhere in a form, not even quoted, since a macro could unquote it.

use std::sync::LazyLock;

use super::{Reason, Refusal};
use crate::sexp::{Prefix, Sexp, Symbol};

/// The others hold ACL2s's own machinery, which works under trust tags.
const PACKAGES: &[&str] = &["ACL2", "ACL2S", "KEYWORD", "COMMON-LISP", "ACL2-PC", "SET", "STD", "STR"];

/// What hands raw Lisp a form, makes an event, or acts on the live state. Every other way out of the
/// logic is found by `reach.lisp`, in the translated term.
const ESCAPES: &str = "
    return-last with-timeout with-timeout1 make-event progn! defttag set-raw-mode with-local-state
    with-live-state trans-eval delete-file$";

/// Every symbol of a file comes this way, and most are shorter than any escape.
fn is_escape(symbol: &Symbol) -> bool {
    static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
        let mut names: Vec<_> = ESCAPES.split_ascii_whitespace().map(str::to_ascii_uppercase).collect();
        names.sort_by_key(String::len);
        names
    });
    NAMES.iter().take_while(|name| name.len() <= symbol.name.len()).any(|name| **name == *symbol.name)
}

pub fn check(form: &Sexp) -> Result<(), Refusal> {
    form.walk().try_for_each(|part| match part {
        Sexp::Symbol(symbol) if symbol.package.as_ref().is_some_and(|name| !PACKAGES.contains(&&**name)) => {
            Err(Reason::Package.at(part))
        }
        Sexp::Symbol(symbol) if !symbol.is_keyword() && is_escape(symbol) => Err(Reason::Escape.at(part)),
        // ACL2 reads these as the bare `x`, and as more elements of the list.
        Sexp::Prefixed(Prefix::Backquote, template) => match (&**template, template.items()) {
            (Sexp::Prefixed(..), _) | (_, [Sexp::Prefixed(Prefix::CommaAt, _)]) => {
                Err(Reason::Backquote.at(part))
            }
            _ => Ok(()),
        },
        Sexp::Dotted(_, tail) if matches!(**tail, Sexp::Prefixed(Prefix::Backquote, _)) => {
            Err(Reason::Backquote.at(tail))
        }
        _ => Ok(()),
    })
}

pub fn check_stateless(term: &Sexp) -> Result<(), Refusal> {
    match term {
        _ if term.is("state") => Err(Reason::State.at(term)),
        _ if term.arguments_of("quote").is_some() => Ok(()),
        _ => term.items().iter().try_for_each(check_stateless),
    }
}
