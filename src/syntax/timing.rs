//! Takes a top-level form out of the wrappers that only time it, which no book may hold.

use super::Term;
use crate::sexp;

/// `text` is the whole file.
pub fn untimed(form: Term, text: &str) -> Term {
    let inner = match form.value.items() {
        [head, inner, ..] if head.is("time$") => inner,
        [head, _seconds, inner] if head.is("with-prover-time-limit") => inner,
        _ => return form,
    };
    let span = sexp::locate(text, form.span, inner).unwrap_or(form.span);
    untimed(Term { value: inner.clone(), span }, text)
}
