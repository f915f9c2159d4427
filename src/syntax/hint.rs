//! The grammar of what stands between braces.

use chumsky::prelude::*;

use super::heading::{distance, is_near, kinds, label};
use super::parsers::{Extra, token, word};
use super::token::{Token, Tokens, span_of};
use super::{Binding, Hint, Hints, Term, TokenKind, explain};
use crate::report::Diagnostic;
use crate::report::codes::syntax as code;
use crate::sexp::{Reader, Sexp};
use crate::source::{Span, Spanned};

/// The hints that name nothing. A hyphen may stand for a space, and `axiom` for `axioms`.
const PHRASES: [(&str, Hint); 18] = [
    ("cons axioms", Hint::ConsAxioms),
    ("car-cdr axioms", Hint::ConsAxioms),
    ("arithmetic", Hint::Arithmetic),
    ("arith", Hint::Arithmetic),
    ("algebra", Hint::Arithmetic),
    ("evaluation", Hint::Evaluation),
    ("eval", Hint::Evaluation),
    ("constant propagation", Hint::Evaluation),
    ("if axioms", Hint::Remark),
    ("equal axioms", Hint::Remark),
    ("equality axioms", Hint::Remark),
    ("consp axioms", Hint::Remark),
    ("PL", Hint::Remark),
    ("propositional logic", Hint::Remark),
    ("MP", Hint::Remark),
    ("modus ponens", Hint::Remark),
    ("obvious", Hint::Remark),
    ("arithmetic axioms", Hint::Arithmetic),
];

const DEFINITION: &[&str] = &["Def", "Def.", "Definition"];
const CONTRACT: &[&str] = &["Contract"];
const POSTULATE: &[&str] = &["Axiom", "Postulate"];
const KINDS_OF_HINT: &str = "a hint is a label such as `C1`, `Def f`, `Lemma name`, `Contract f`, `cons axioms`, \
                             `if axioms`, `arithmetic`, `evaluation`, `PL`, `MP`, `obvious`, or words in double quotes";

/// `{ hint, ... }`. A hint that is not understood is reported and left out.
pub fn hints<'t>() -> impl Parser<'t, Tokens<'t>, Hints, Extra> + Clone {
    let is_separator = |kind| {
        matches!(kind, TokenKind::Comma | TokenKind::OpenBrace | TokenKind::CloseBrace | TokenKind::Words)
    };
    let part = any_ref().filter(move |token: &&Token| !is_separator(token.kind));
    let entry = part.repeated().at_least(1).to_slice().or(token(TokenKind::Words).to_slice());
    let list = token(TokenKind::Comma).to(None).or(entry.map(Some)).repeated().collect::<Vec<_>>();
    group((token(TokenKind::OpenBrace), list, token(TokenKind::CloseBrace))).map_with(
        |(open, entries, close), extra| {
            let faults: &mut extra::SimpleState<Vec<Diagnostic>> = extra.state();
            let understood = entries.into_iter().flatten().filter_map(|entry: Tokens| {
                let parsed = hint(true).parse_with_state(entry, faults).into_output();
                if parsed.is_none() && entry.iter().all(|token| token.fault.is_none()) {
                    faults.push(unknown(entry));
                }
                Some(Spanned { value: parsed?, span: span_of(entry) })
            });
            let mut value: Vec<_> = understood.collect();
            value.shrink_to_fit();
            Spanned { value, span: open.span.to(close.span) }
        },
    )
}

/// All the tokens between two commas. With `bare_names`, a lemma needs no word before its name.
fn hint<'t>(bare_names: bool) -> impl Parser<'t, Tokens<'t>, Hint, Extra> {
    let name = token(TokenKind::Word);
    let function = word(&["of"]).ignore_then(name.clone()).or(name.clone()).then_ignore(end());
    let item =
        name.clone().try_map(|word, _| label(word.text.trim_end_matches('.')).ok_or(EmptyErr::default()));
    let phrase = name
        .clone()
        .repeated()
        .at_least(1)
        .to_slice()
        .try_map(|words, _| phrase(words).ok_or(EmptyErr::default()));
    let hole =
        name.clone().repeated().then(token(TokenKind::Placeholder)).then(token(TokenKind::Term).or_not());
    let substitution = token(TokenKind::Term).or(word(&["nil"])).or_not();
    let bare = name.clone().filter(move |word| bare_names && may_name_a_lemma(word));
    let ending = substitution.then_ignore(end());
    let lemma = kind().ignore_then(name).then(ending.clone()).or(bare.then(ending)).map_with(
        |(name, substitution), extra| {
            let faults: &mut extra::SimpleState<Vec<Diagnostic>> = extra.state();
            let bindings = substitution.map_or(Some(Vec::new()), |token| {
                bindings(token).or_else(|| {
                    faults.push(malformed_substitution(token));
                    None
                })
            });
            Hint::Lemma { name: name.name(), substitution: bindings.unwrap_or_default() }
        },
    );
    choice((
        item.then_ignore(end()).map(Hint::Item),
        word(DEFINITION).ignore_then(function.clone()).map(|name| Hint::Definition(name.name())),
        lemma,
        word(CONTRACT).ignore_then(function).map(|name| Hint::Contract(name.name())),
        phrase,
        hole.to(Hint::Hole),
        token(TokenKind::Words).map(|token| Hint::Words(unquoted(token.text))),
    ))
}

/// Whether it is no other hint, no start of one, and no slip in a long one such as `arithmetic`.
fn may_name_a_lemma(word: &Token) -> bool {
    let is_slip = |(phrase, _): &(&str, Hint)| phrase.len() > 5 && is_near(word.text, phrase);
    let is_opener = [DEFINITION, CONTRACT, POSTULATE].iter().any(|words| word.is_word(words))
        || kinds().any(|(first, second)| second.is_none() && word.is_word(&[first]));
    !is_opener
        && label(word.text.trim_end_matches('.')).is_none()
        && phrase(std::slice::from_ref(word)).is_none()
        && (word.text.ends_with(|c: char| c.is_ascii_digit()) || !PHRASES.iter().any(is_slip))
}

fn unquoted(string: &str) -> String {
    let mut inside = string[1..string.len() - 1].chars();
    std::iter::from_fn(|| inside.next().and_then(|c| if c == '\\' { inside.next() } else { Some(c) }))
        .collect()
}

/// `Lemma`, `Base Case` or any other kind of proof, or a word for a constraint.
fn kind<'t>() -> impl Parser<'t, Tokens<'t>, (), Extra> {
    let one = any_ref()
        .filter(|token: &&Token| kinds().any(|(first, second)| second.is_none() && token.is_word(&[first])));
    let two = any_ref().then(any_ref()).filter(|(a, b): &(&Token, &Token)| {
        kinds()
            .any(|(first, second)| second.is_some_and(|second| a.is_word(&[first]) && b.is_word(&[second])))
    });
    choice((one.ignored(), two.ignored(), word(POSTULATE).ignored()))
}

fn joined(tokens: Tokens) -> String {
    tokens.iter().map(|token| token.text).collect::<Vec<_>>().join(" ")
}

fn phrase(words: Tokens) -> Option<Hint> {
    let mut written = joined(words);
    if written.to_ascii_lowercase().ends_with("axiom") {
        written.push('s');
    }
    let plain = |byte: u8| if byte == b'-' { b' ' } else { byte.to_ascii_lowercase() };
    PHRASES
        .iter()
        .find(|(phrase, _)| phrase.bytes().map(plain).eq(written.bytes().map(plain)))
        .map(|(_, hint)| hint.clone())
}

/// Reads `((x term) ...)` again, for the span of each part.
fn bindings(substitution: &Token) -> Option<Vec<Binding>> {
    let Some(pairs) = &substitution.value else { return Some(Vec::new()) };
    let mut reader = Reader::new(substitution.text);
    let mut part = |expected: &Sexp| {
        // Passes the parentheses around the pairs, but not one that opens a term.
        while reader.skip_blanks().ok()? == Some(')')
            || expected.as_symbol().is_some() && reader.rest().starts_with('(')
        {
            reader.seek(reader.position() + 1);
        }
        let Spanned { value, span } = reader.read().ok().filter(|found| found.value == *expected)?;
        Some(Term {
            value,
            span: Span::new(substitution.span.start + span.start, substitution.span.start + span.end),
        })
    };
    let binding = |pair: &Sexp| match pair.items() {
        [variable @ Sexp::Symbol(symbol), term] if !symbol.is_keyword() => {
            Some(Binding { variable: part(variable)?, term: part(term)? })
        }
        _ => None,
    };
    pairs.as_list()?.iter().map(binding).collect()
}

fn malformed_substitution(token: &Token) -> Diagnostic {
    Diagnostic::error(code::MALFORMED_SUBSTITUTION, token.span, "this is not a list of variables with their terms")
        .help("write each variable and its term in parentheses, and all the pairs in one more: `((x (cdr x)) (y nil))`")
}

fn unknown(entry: Tokens) -> Diagnostic {
    let written = joined(entry);
    let message = format!("{} is not a hint", explain::quoted(&written));
    Diagnostic::error(code::UNKNOWN_HINT, span_of(entry), message).help(advice(entry, &written))
}

fn advice(entry: Tokens, written: &str) -> String {
    let is_hint = |tokens| hint(false).parse_with_state(tokens, &mut Vec::new().into()).has_output();
    let openers = || DEFINITION.iter().chain(CONTRACT).copied().chain(kinds().map(|(first, _)| first));
    let nearest = |written, known: &mut dyn Iterator<Item = &'static str>| {
        known.filter(|right| is_near(written, right)).min_by_key(|right| distance(written, right))
    };
    let split = (1..entry.len().min(5)).rev().find(|&at| is_hint(&entry[..at]));
    let opener = nearest(entry[0].text, &mut openers());
    if let Some(phrase) = nearest(written, &mut PHRASES.iter().map(|(phrase, _)| *phrase)) {
        format!("did you mean `{phrase}`?")
    } else if let Some(at) = split {
        format!(
            "hints are separated by commas; is one missing after {}?",
            explain::quoted(&joined(&entry[..at]))
        )
    } else if let Some(opener) = opener.filter(|opener| entry.len() > 1 && !entry[0].is_word(&[opener])) {
        format!("did you mean {}?", explain::quoted(&format!("{opener} {}", joined(&entry[1..]))))
    } else if let Some(opener) = opener.filter(|opener| entry[0].is_word(&[opener])) {
        format!("`{opener}` is followed by one name")
    } else {
        KINDS_OF_HINT.to_owned()
    }
}
