//! From byte offsets to lines and columns, in time that does not grow with the length of a line.

use super::Span;

/// Characters are counted ahead in blocks of this many bytes.
const BLOCK: usize = 256;

/// Both count from 1. A column counts characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// The offset at which each line starts. Here lines count from 0.
pub struct LineStarts(Vec<usize>);

impl LineStarts {
    pub fn new(text: &str) -> Self {
        Self(std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect())
    }

    pub fn get(&self, line: usize) -> Option<usize> {
        self.0.get(line).copied()
    }

    /// The line that holds `offset`, and its start.
    pub fn line_at(&self, offset: usize) -> (usize, usize) {
        let line = self.0.partition_point(|&start| start <= offset) - 1;
        (line, self.0[line])
    }
}

pub struct LineIndex<'a> {
    text: &'a str,
    line_starts: LineStarts,
    characters_before_block: Vec<usize>,
}

impl<'a> LineIndex<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let line_starts = LineStarts::new(text);
        let totals = text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
            *total += characters(block);
            Some(*total)
        });
        Self { text, line_starts, characters_before_block: std::iter::once(0).chain(totals).collect() }
    }

    /// An offset beyond the text counts as its end.
    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        let (line, start) = self.line_starts.line_at(offset);
        let column = self.characters_before(offset) - self.characters_before(start) + 1;
        Position { line: line + 1, column }
    }

    /// The line with this number, without its ending.
    pub fn line(&self, number: usize) -> Option<Span> {
        let start = self.line_starts.get(number.checked_sub(1)?)?;
        Some(Span::new(start, self.line_starts.get(number).map_or(self.text.len(), |next| next - 1)))
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.characters_before_block[block] + characters(&self.text.as_bytes()[block * BLOCK..offset])
    }
}

/// Each character has exactly one byte that is not of the form `10xxxxxx`.
fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_offset_has_the_position_found_by_counting() {
        let text = format!("a\n\n{}\n≤é x", "λ≤x".repeat(200));
        let index = LineIndex::new(&text);
        let mut expected = Position { line: 1, column: 1 };
        for (offset, c) in text.char_indices() {
            assert_eq!(index.position(offset), expected);
            expected.column += 1;
            if c == '\n' {
                expected = Position { line: expected.line + 1, column: 1 };
            }
        }
        assert_eq!(index.position(usize::MAX), expected);
        assert_eq!(index.line(4).map(|line| &text[line.range()]), Some("≤é x"));
        assert_eq!((index.line(0), index.line(5)), (None, None));
    }
}
