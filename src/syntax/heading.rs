//! The format's keywords. None is reserved: where a term is due, `goal` or `c1` is a variable.

use super::scan::Scan;
use super::{Label, Section, TokenKind};

/// Each heading's first word, its second if it has one, and what it is. Longer ones come first.
const HEADINGS: [(&str, Option<&str>, TokenKind); 21] = [
    ("Proof", Some("by"), TokenKind::Section(Section::Method)),
    ("Contract", Some("Completion"), TokenKind::Section(Section::Completion)),
    ("Derived", Some("Context"), TokenKind::Section(Section::DerivedContext)),
    ("Exportation", None, TokenKind::Section(Section::Exportation)),
    ("Context", None, TokenKind::Section(Section::Context)),
    ("Goal", None, TokenKind::Section(Section::Goal)),
    ("Proof", None, TokenKind::Section(Section::Proof)),
    ("Base", Some("Case"), TokenKind::Kind("Base Case")),
    ("Induction", Some("Case"), TokenKind::Kind("Induction Case")),
    ("Inductive", Some("Case"), TokenKind::Kind("Induction Case")),
    ("Contract", Some("Case"), TokenKind::Kind("Contract Case")),
    ("Conjecture", None, TokenKind::Kind("Conjecture")),
    ("Lemma", None, TokenKind::Kind("Lemma")),
    ("Theorem", None, TokenKind::Kind("Theorem")),
    ("Corollary", None, TokenKind::Kind("Corollary")),
    ("Thm", None, TokenKind::Kind("Thm")),
    ("Claim", None, TokenKind::Kind("Claim")),
    ("Problem", None, TokenKind::Kind("Problem")),
    ("Property", None, TokenKind::Kind("Property")),
    ("Prop", None, TokenKind::Kind("Prop")),
    ("Proof", None, TokenKind::Kind("Proof")),
];

/// The words that make up each kind of proof.
pub fn kinds() -> impl Iterator<Item = (&'static str, Option<&'static str>)> {
    HEADINGS
        .into_iter()
        .filter(|(.., kind)| matches!(kind, TokenKind::Kind(_)))
        .map(|(first, second, _)| (first, second))
}

/// `C1` or `d23`.
pub fn label(word: &str) -> Option<Label> {
    let (letter, digits) = word.split_at_checked(1)?;
    let number = digits.parse().ok().filter(|_| !digits.starts_with('+'));
    match letter {
        "C" | "c" => number.map(Label::Context),
        "D" | "d" => number.map(Label::Derived),
        _ => None,
    }
}

/// The heading, label or `QED` at `start`, and the place after it. Where a word `may_be_a_term`,
/// only punctuation or a second word makes it a heading.
pub fn heading(start: Scan<'_>, may_be_a_term: bool) -> Option<(TokenKind, Scan<'_>)> {
    let (word, after) = start.word()?;
    if ["QED", "QED.", "Q.E.D.", "Q.E.D", "∎"].iter().any(|qed| qed.eq_ignore_ascii_case(word)) {
        return Some((TokenKind::Qed, after));
    }
    let undotted = word.split_once('.').map_or(word, |(before, _)| before);
    if let Some(label) = label(undotted) {
        let end = start.blanks().advance(undotted.len());
        let dotted = end.sign('.').filter(|end| !end.rest().starts_with('.'));
        return Some((TokenKind::Label(label), dotted.or(end.colon()).or((!may_be_a_term).then_some(end))?));
    }
    HEADINGS.iter().filter(|(first, ..)| first.eq_ignore_ascii_case(word)).find_map(|&(_, second, kind)| {
        let end = second.map_or(Some(after), |second| after.keyword(second))?;
        let is_certain = second.is_some();
        let end = match kind {
            TokenKind::Section(Section::Proof) if end.colon().is_none() && has_name(end) => return None,
            TokenKind::Section(_) => end.colon().or((is_certain || !may_be_a_term).then_some(end))?,
            _ => (is_certain || !may_be_a_term || has_name(end)).then_some(end)?,
        };
        Some((kind, end))
    })
}

/// Whether a name, perhaps variables, and a colon follow, which are not themselves the heading of a section or item.
fn has_name(scan: Scan) -> bool {
    scan.word().is_some_and(|(name, after)| {
        let is_section = |&(first, second, kind): &(&str, Option<&str>, TokenKind)| {
            matches!(kind, TokenKind::Section(_)) && second.is_none() && first.eq_ignore_ascii_case(name)
        };
        after.colon().or_else(|| after.variables()).is_some()
            && label(name).is_none()
            && !HEADINGS.iter().any(is_section)
    })
}

/// The heading that the words at `start` misspell, its right spelling, and the place after them.
pub fn misspelt(start: Scan<'_>) -> Option<(TokenKind, String, Scan<'_>)> {
    let (word, after) = start.word()?;
    let mut ahead = std::iter::successors(Some(after), |scan| Some(scan.word()?.1)).take(3);
    ahead.find(|scan| scan.rest().starts_with(':'))?;
    let candidates = HEADINGS.iter().filter_map(|&(first, second, kind)| {
        let (written, right, end) = match (second, after.word()) {
            (Some(second), Some((next, end))) if is_near(word, first) && is_near(next, second) => {
                (format!("{word} {next}"), format!("{first} {second}"), end)
            }
            (Some(second), _) => (word.to_owned(), format!("{first} {second}"), after),
            (None, _) => (word.to_owned(), first.to_owned(), after),
        };
        let end = if matches!(kind, TokenKind::Section(_)) {
            end.colon()?
        } else {
            has_name(end).then_some(end)?
        };
        is_near(&written, &right).then(|| (distance(&written, &right), (kind, right, end)))
    });
    candidates.min_by_key(|(distance, _)| *distance).map(|(_, found)| found)
}

pub fn distance(written: &str, right: &str) -> usize {
    strsim::osa_distance(&written.to_lowercase(), &right.to_lowercase())
}

/// Whether `written` is within a slip or two of `right`.
pub fn is_near(written: &str, right: &str) -> bool {
    let slips = right.len().div_ceil(5);
    written.len() <= right.len() + slips && distance(written, right) <= slips
}

pub fn is_case(kind: &str) -> bool {
    kind.ends_with(" Case")
}
