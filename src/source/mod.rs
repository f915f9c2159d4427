//! A file's text, and places in it.

mod decode;
mod encode;
mod lines;
mod span;

pub use lines::{LineIndex, LineStarts, Position};
pub use span::{Span, Spanned};

/// A decoded file. Every [`Span`] counts bytes of `text`.
#[derive(Debug, Clone)]
pub struct Source {
    /// What reports call the file.
    pub name: String,
    /// The text without a byte-order mark, and with `\n` for every line ending.
    pub text: String,
}

impl Source {
    /// Drops a byte-order mark, and turns CRLF and a lone CR into `\n`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Self { name: name.into(), text }
    }

    /// Takes one pass over the text, so keep it for all the look-ups.
    pub fn lines(&self) -> LineIndex<'_> {
        LineIndex::new(&self.text)
    }
}
