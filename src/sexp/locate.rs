//! Finding where a part of an expression was written. Trees hold no spans, so the text is read again.

use super::{Reader, Sexp};
use crate::source::Span;

/// Each level of a longer expression would be read again, and held in memory beside the original.
const LONGEST_SEARCHED: usize = 1 << 20;

/// The span of the first subexpression equal to `target` in the expression written at `within`.
pub fn locate(text: &str, within: Span, target: &Sexp) -> Option<Span> {
    let mut reader =
        Reader::in_backquote(text.get(within.range()).filter(|text| text.len() <= LONGEST_SEARCHED)?);
    loop {
        // A closing parenthesis or a dot is all that can fail to read here.
        let next = reader.skip_blanks().ok()??;
        let start = reader.position();
        match reader.read() {
            Ok(found) if found.value == *target => {
                return Some(Span::new(within.start + start, within.start + found.span.end));
            }
            Ok(other) if !other.value.walk().any(|part| part == target) => {}
            _ => {
                reader.seek(start);
                reader.seek(start + if reader.rest().starts_with(",@") { 2 } else { next.len_utf8() });
            }
        }
    }
}
