//! What a hint or a function's name stands for, and where that is written.

use lsp_types::{Hover, HoverContents, LanguageString, Location, MarkedString};

use super::document::Document;
use super::names::{self, Named, Sort};
use crate::argument::Origin;
use crate::sexp::{self, Sexp};
use crate::source::{Span, Spanned};
use crate::syntax::{Hint, TokenKind};

enum Subject {
    Written(Named),
    Described(&'static str),
    /// Terms that stand in the statement at this place.
    Assumed(Vec<Sexp>, Span),
}

pub fn hover(document: &Document, offset: usize) -> Option<Hover> {
    let Spanned { value, span } = subject(document, offset)?;
    let content = match value {
        Subject::Written(named) => MarkedString::LanguageString(LanguageString {
            language: "lisp".into(),
            value: unindented(named.document(document), named.meaning),
        }),
        Subject::Assumed(terms, _) => MarkedString::LanguageString(LanguageString {
            language: "lisp".into(),
            value: terms.iter().map(|term| term.pretty(0)).collect::<Vec<_>>().join("\n"),
        }),
        Subject::Described(text) => MarkedString::String(text.into()),
    };
    Some(Hover { contents: HoverContents::Scalar(content), range: Some(document.text.range(span)) })
}

pub fn definition(document: &Document, offset: usize) -> Option<Location> {
    match subject(document, offset)?.value {
        Subject::Written(named) => {
            let (home, place) = match &named.home {
                Some(file) if file.is_in_certificate => (document, file.import),
                _ => (named.document(document), named.place),
            };
            Some(Location::new(home.uri.clone(), home.text.range(place)))
        }
        Subject::Assumed(_, place) => Some(Location::new(document.uri.clone(), document.text.range(place))),
        Subject::Described(_) => None,
    }
}

fn subject(document: &Document, offset: usize) -> Option<Spanned<Subject>> {
    let find = |sort, name: &Sexp| {
        let mut visible = names::visible(document, offset).into_iter();
        visible.rfind(|named| named.sort == sort && named.name == *name).map(Subject::Written)
    };
    let token = document.tokens_before(offset + 1).last()?;
    if matches!(token.value, TokenKind::Term | TokenKind::FirstTerm | TokenKind::Event | TokenKind::Relation)
    {
        let span = document.text.word_at(offset);
        let name = sexp::read(document.text.slice(span)).ok()?;
        return Some(Spanned { value: find(Sort::Function, &name).or_else(|| quantifier(&name))?, span });
    }
    let hint = hint_at(document, offset)?;
    let value = match &hint.value {
        Hint::Item(label) => find(Sort::Item, &Sexp::symbol(&label.to_string()))?,
        Hint::Definition(name) | Hint::Contract(name) => find(Sort::Function, &name.value).unwrap_or(
            Subject::Described("Not defined above, so it must come from ACL2s or an included book."),
        ),
        Hint::Lemma { name, .. } => find(Sort::Lemma, &name.value).unwrap_or(Subject::Described(
            "Not stated above, so it must come from ACL2s or an included book.",
        )),
        Hint::ConsAxioms => Subject::Described("Lets the step use the axioms of `car`, `cdr` and `cons`."),
        Hint::Arithmetic => {
            Subject::Described("Lets the step use the field axioms and the rules of arithmetic-5.")
        }
        Hint::Evaluation => {
            Subject::Described("Lets the step compute any call whose arguments are constants.")
        }
        Hint::Remark => Subject::Described("For the reader. Every step may use this."),
        Hint::Words(_) => Subject::Described("For the reader. It gives the step nothing."),
        Hint::Assumption => assumptions(document, offset).unwrap_or(Subject::Described(
            "The statement has no hypotheses but its types, which need no hint.",
        )),
        Hint::Induction { .. } => Subject::Written(names::own_theorem(document, offset)?),
        Hint::Hole => Subject::Described("A placeholder for hints that are still to be written."),
    };
    Some(Spanned { value, span: hint.span })
}

fn assumptions(document: &Document, offset: usize) -> Option<Subject> {
    let mut hypotheses = document.argument_at(offset)?.hypotheses;
    hypotheses.retain(|it| it.origin == Origin::Assumption);
    let place = hypotheses.last()?.term.span;
    Some(Subject::Assumed(hypotheses.into_iter().map(|it| it.term.value).collect(), place))
}

fn quantifier(name: &Sexp) -> Option<Subject> {
    let meanings = [
        (
            "forall",
            "`(forall (x :type) range body)`: the body holds for each `x` in the range. Type and range are optional.",
        ),
        (
            "exists",
            "`(exists (x :type) range body)`: the body holds for some `x` in the range. Type and range are optional.",
        ),
    ];
    meanings.into_iter().find(|(word, _)| name.is(word)).map(|(_, meaning)| Subject::Described(meaning))
}

fn hint_at(document: &Document, offset: usize) -> Option<&Spanned<Hint>> {
    document.argument_at(offset)?.hints().find(|hint| (hint.span.start..=hint.span.end).contains(&offset))
}

/// The text as it would look if it started its line.
fn unindented(document: &Document, span: Span) -> String {
    let indent = " ".repeat(document.text.position(span.start).character as usize);
    document.text.slice(span).replace(&format!("\n{indent}"), "\n")
}
