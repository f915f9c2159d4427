//! Between the editor's text and ours. Its columns count UTF-16 units, and its text may have a
//! byte-order mark and CRLF, which a [`Source`] has lost.

use lsp_types::{Position, Range};

use crate::sexp::is_blank;
use crate::source::{LineStarts, Source, Span};

pub struct Text {
    pub source: Source,
    line_starts: LineStarts,
    /// For each character beyond ASCII: its end, and how many more bytes than units lie before that.
    surplus: Vec<(usize, usize)>,
    has_mark: bool,
    has_crlf: bool,
}

impl Text {
    pub fn new(name: &str, written: &str) -> Self {
        let source = Source::new(name, written);
        let wide = source.text.char_indices().filter(|(_, c)| !c.is_ascii());
        let surplus = wide.scan(0, |total, (at, c)| {
            *total += c.len_utf8() - c.len_utf16();
            Some((at + c.len_utf8(), *total))
        });
        Self {
            line_starts: LineStarts::new(&source.text),
            surplus: surplus.collect(),
            has_mark: written.starts_with('\u{feff}'),
            has_crlf: written.contains("\r\n"),
            source,
        }
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.source.text[span.range()]
    }

    pub fn position(&self, offset: usize) -> Position {
        let (line, start) = self.line_starts.line_at(offset);
        let units = self.units_before(offset) - self.units_before(start);
        Position::new(line as u32, units as u32 + self.hidden_units(line))
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// A position beyond its line, or beyond the text, counts as the end of that.
    pub fn offset(&self, position: Position) -> usize {
        let (text, line) = (&self.source.text, position.line as usize);
        let Some(start) = self.line_starts.get(line) else { return text.len() };
        let mut units_left = position.character.saturating_sub(self.hidden_units(line)) as usize;
        for (at, c) in text[start..].char_indices() {
            if c == '\n' || units_left < c.len_utf16() {
                return start + at;
            }
            units_left -= c.len_utf16();
        }
        text.len()
    }

    /// The name or keyword that touches `offset`. It may be empty.
    pub fn word_at(&self, offset: usize) -> Span {
        let in_word = |c: char| !is_blank(c) && !"(){},'`\";".contains(c);
        let (before, after) = self.source.text.split_at(offset);
        let rest = after.trim_start_matches(in_word);
        Span::new(before.trim_end_matches(in_word).len(), self.source.text.len() - rest.len())
    }

    /// `text` with the line endings that the editor's text has.
    pub fn with_own_endings(&self, text: &str) -> String {
        if self.has_crlf { text.replace('\n', "\r\n") } else { text.to_owned() }
    }

    fn units_before(&self, offset: usize) -> usize {
        let wide = &self.surplus[..self.surplus.partition_point(|&(end, _)| end <= offset)];
        offset - wide.last().map_or(0, |&(_, surplus)| surplus)
    }

    fn hidden_units(&self, line: usize) -> u32 {
        u32::from(self.has_mark && line == 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_are_the_editors_own() {
        let text = Text::new("a", "\u{feff}a≤b\r\n𝔸é x\rlast");
        for (letter, line, character) in [('a', 0, 1), ('b', 0, 3), ('é', 1, 2), ('x', 1, 4), ('l', 2, 0)] {
            let (offset, position) = (text.source.text.find(letter).unwrap(), Position::new(line, character));
            assert_eq!((text.position(offset), text.offset(position)), (position, offset), "{letter}");
        }
    }

    #[test]
    fn a_position_that_does_not_exist_is_moved_to_one_that_does() {
        let text = Text::new("a", "𝔸b\nc");
        let offsets =
            [(0, 1), (0, 99), (1, 99), (99, 0)].map(|(line, at)| text.offset(Position::new(line, at)));
        assert_eq!(offsets, [0, 5, 7, 7]);
    }
}
