//! What a hint or a function's name stands for, and where that is written.

use lsp_types::{Hover, HoverContents, LanguageString, Location, MarkedString};

use super::document::Document;
use super::names::{self, Named, Sort};
use crate::sexp::{self, Sexp};
use crate::source::{Span, Spanned};
use crate::syntax::{Hint, TokenKind};

enum Subject {
    Written(Named),
    Described(&'static str),
}

pub fn hover(document: &Document, offset: usize) -> Option<Hover> {
    let Spanned { value, span } = subject(document, offset)?;
    let content = match value {
        Subject::Written(named) => MarkedString::LanguageString(LanguageString {
            language: "lisp".into(),
            value: unindented(named.document(document), named.meaning),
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
        Subject::Described(_) => None,
    }
}

fn subject(document: &Document, offset: usize) -> Option<Spanned<Subject>> {
    let find = |sort, name: &Sexp| {
        let mut visible = names::visible(document, offset).into_iter();
        visible.rfind(|named| named.sort == sort && named.name == *name).map(Subject::Written)
    };
    let token = document.tokens_before(offset + 1).last()?;
    if matches!(token.value, TokenKind::Term | TokenKind::Event | TokenKind::Relation) {
        let span = document.text.word_at(offset);
        return Some(Spanned {
            value: find(Sort::Function, &sexp::read(document.text.slice(span)).ok()?)?,
            span,
        });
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
        Hint::Assumption => Subject::Described("Lets the step use the hypotheses of the statement."),
        Hint::Induction { .. } => Subject::Described("Lets the step use the theorem at a smaller instance."),
        Hint::Hole => Subject::Described("A placeholder for hints that are still to be written."),
    };
    Some(Spanned { value, span: hint.span })
}

fn hint_at(document: &Document, offset: usize) -> Option<&Spanned<Hint>> {
    document.argument_at(offset)?.hints().find(|hint| (hint.span.start..=hint.span.end).contains(&offset))
}

/// The text as it would look if it started its line.
fn unindented(document: &Document, span: Span) -> String {
    let indent = " ".repeat(document.text.position(span.start).character as usize);
    document.text.slice(span).replace(&format!("\n{indent}"), "\n")
}
