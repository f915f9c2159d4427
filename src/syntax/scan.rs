//! Looking ahead at the words that stand outside parentheses.

use crate::sexp::{Reader, is_blank};

/// The signs that may stand for a relation, and the symbols that they are.
pub const RELATION_SIGNS: [(char, &str); 7] =
    [('≡', "=="), ('≤', "<="), ('≥', ">="), ('⇒', "=>"), ('⟹', "=>"), ('⇐', "<-"), ('⟸', "<-")];

/// A place in the text. Each method skips blanks and comments first, and gives the place after
/// what it found.
#[derive(Clone, Copy)]
pub struct Scan<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Scan<'a> {
    pub fn rest(self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn advance(self, bytes: usize) -> Self {
        Self { at: self.at + bytes, ..self }
    }

    /// Stops at a comment that is never closed.
    pub fn blanks(self) -> Self {
        let rest = self.rest().trim_ascii_start();
        let scan = Self { at: self.text.len() - rest.len(), ..self };
        if rest.starts_with(|c: char| c.is_ascii_graphic() && c != ';' && c != '#') {
            return scan;
        }
        let mut reader = Reader::new(rest);
        scan.advance(reader.skip_blanks().map_or_else(|unclosed| unclosed.span.start, |_| reader.position()))
    }

    pub fn sign(self, sign: char) -> Option<Self> {
        let scan = self.blanks();
        scan.rest().starts_with(sign).then(|| scan.advance(sign.len_utf8()))
    }

    pub fn colon(self) -> Option<Self> {
        self.sign(':')
    }

    /// Like a Lisp token, but a brace, a single colon, a comment or a relation's sign ends it, and
    /// a prime does not.
    pub fn word(self) -> Option<(&'a str, Self)> {
        let scan = self.blanks();
        let rest = scan.rest();
        let mut length = 0;
        while let Some(c) = rest[length..].chars().next() {
            let after = &rest[length + c.len_utf8()..];
            length += match c {
                _ if c.is_ascii_alphanumeric() => 1,
                '"' | '(' | ')' | ',' | ';' | '`' | '{' | '}' => break,
                '\'' if length == 0 => break,
                '#' if after.starts_with('|') => break,
                ':' if length > 0 && after.starts_with(':') => 2,
                ':' if length > 0
                    || !after.starts_with(|c: char| c.is_ascii_graphic() && !"({'".contains(c)) =>
                {
                    break;
                }
                '|' => after
                    .find(['|', '\n'])
                    .filter(|&end| after[end..].starts_with('|'))
                    .map_or(1, |end| end + 2),
                '\\' => 1 + after.chars().next().map_or(0, char::len_utf8),
                _ if is_blank(c) => break,
                _ if RELATION_SIGNS.iter().any(|(sign, _)| *sign == c) => {
                    length = if length == 0 { c.len_utf8() } else { length };
                    break;
                }
                _ => c.len_utf8(),
            };
        }
        (length > 0).then(|| (&rest[..length], scan.advance(length)))
    }

    /// A string that is closed, whatever characters it holds.
    pub fn string(self) -> Option<Self> {
        let inside = self.sign('"')?;
        let mut is_escaped = false;
        let length = inside.rest().bytes().position(|byte| {
            let closes = byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            closes
        })?;
        Some(inside.advance(length + 1))
    }

    /// A short list that holds no other, and the colon after it.
    pub fn variables(self) -> Option<Self> {
        let inside = self.sign('(')?;
        let length = inside.rest().bytes().take(4096).position(|byte| byte == b'(' || byte == b')')?;
        inside.advance(length).sign(')')?.colon()
    }

    /// Whether a relation and its hints come next.
    pub fn is_before_step(self) -> bool {
        self.word().is_some_and(|(_, after)| after.sign('{').is_some())
    }

    /// A word that is `expected`, ignoring case.
    pub fn keyword(self, expected: &str) -> Option<Self> {
        self.word().filter(|(word, _)| word.eq_ignore_ascii_case(expected)).map(|(_, after)| after)
    }
}
