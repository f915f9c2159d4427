//! Tells sentences from proofs. The format's keywords are everyday words.

use super::heading::{heading, is_case};
use super::recover::opens_event;
use super::scan::Scan;
use super::{Section, TokenKind};

/// How far to look for the rest of a proof, which keeps the time linear.
const LOOKAHEAD_BYTES: usize = 4096;

fn ahead(scan: Scan<'_>) -> &str {
    let rest = scan.rest();
    let end = (0..=rest.len().min(LOOKAHEAD_BYTES)).rfind(|&end| rest.is_char_boundary(end));
    &rest[..end.unwrap_or(0)]
}

pub fn start_of(text: &str) -> Scan<'_> {
    Scan { text, at: 0 }
}

/// The place after `Lemma name:` or the like, if that stands at `start`.
pub fn named_header(start: Scan<'_>) -> Option<Scan<'_>> {
    let (TokenKind::Kind(_), end) = heading(start, true)? else { return None };
    let (_, after) = end.word()?;
    after.colon().or_else(|| after.variables())
}

/// Whether a header with its statement stands at `start`, which no sentence is likely to hold.
pub fn is_whole_header(start: Scan) -> bool {
    start.rest().starts_with(char::is_uppercase) && named_header(start).and_then(|it| it.sign('(')).is_some()
}

/// Whether the keyword at `start` only opens a sentence: more words follow than a clause can have,
/// and no part of a proof comes after them.
pub fn opens_sentence(start: Scan) -> bool {
    let is_plain = |(word, _): (&str, Scan)| word.starts_with(char::is_alphanumeric);
    let Some((_, end)) = heading(start, false).filter(|(_, end)| end.word().is_some_and(is_plain)) else {
        return false;
    };
    let mut lines = ahead(end).lines();
    let next_word = |scan: &Scan<'_>| scan.word().map(|(_, after)| after.colon().unwrap_or(after).at);
    let line = lines.next().unwrap_or_default();
    let places =
        std::iter::successors(Some(start_of(line)), |it| Some(start_of(line).advance(next_word(it)?)));
    let words = places.take(3).filter(|&it| it.word().is_some() && heading(it, true).is_none()).count();
    let goes_on = |line: &str| match heading(start_of(line), true) {
        Some((TokenKind::Kind(kind), _)) => Some(is_case(kind)),
        Some((TokenKind::Section(Section::Method), end)) => Some(line[..end.at].ends_with(':')),
        Some(_) => Some(true),
        None => opens_event(start_of(line)).then_some(false),
    };
    words == 3 && !line.contains(['{', '(']) && !line.contains("QED") && lines.find_map(goes_on) != Some(true)
}

/// Whether a word or a sentence's punctuation follows on the same line.
pub fn is_followed_by_words(end: Scan) -> bool {
    let rest = end.rest().trim_start_matches([' ', '\t']);
    rest.starts_with(|c: char| c.is_alphabetic() || ".,".contains(c))
        && heading(start_of(rest), false).is_none()
}
