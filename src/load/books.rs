//! Inlines a book of the author's own, so that the certificate's book needs no other file.

use std::collections::BTreeSet;

use super::MOST_LEVELS;
use super::files::{Opened, Opener, Unavailable, folder_of};
use crate::policy::{self, FormKind};
use crate::report::Diagnostic;
use crate::report::codes::check::BAD_INCLUDE;
use crate::sexp::{Sexp, lisp};
use crate::source::Span;
use crate::syntax::{Item, Term};

const MEND: &str = "Mend the book. It must hold only forms that a proof file may hold.";

/// What stands for one `include-book`.
pub struct Inlined {
    /// The system's books that it includes. ACL2 takes none inside an `encapsulate`.
    pub system_books: Vec<Sexp>,
    /// The whole book.
    pub event: Sexp,
    /// Its events one by one, with those of the books that it includes. After a fault, they only
    /// tell which names it would have defined.
    pub forms: Vec<BookForm>,
    pub fault: Option<Diagnostic>,
}

pub struct BookForm {
    pub form: Term,
    /// Its file and line.
    pub place: String,
}

/// What is wrong, and what to do about it.
type Fault = (String, &'static str);

struct Includer<'i, 'a, 'f> {
    opener: &'i mut Opener<'a, 'f>,
    included: &'i mut BTreeSet<String>,
    /// Of the `include-book` in the proof file.
    span: Span,
    system_books: Vec<Sexp>,
    forms: Vec<BookForm>,
}

fn book_named_by(form: &Term) -> Option<String> {
    form.value.arguments_of("include-book")?;
    let Ok(FormKind::UserBook(name)) = policy::classify(&form.value) else { return None };
    Some(name)
}

pub(super) fn is_included_by(item: &Item) -> bool {
    matches!(item, Item::Form(form) if book_named_by(form).is_some())
}

/// `None` if `form` includes no book of the author's. One that is `included` already adds nothing.
pub(super) fn inline(
    opener: &mut Opener,
    included: &mut BTreeSet<String>,
    form: &Term,
    folder: &str,
) -> Option<Inlined> {
    let (name, span) = (book_named_by(form)?, form.span);
    let mut includer = Includer { opener, included, span, system_books: Vec::new(), forms: Vec::new() };
    let (event, fault) = match includer.book(folder, &name, 0) {
        Ok(event) => (event, None),
        Err((message, help)) => (Sexp::nil(), Some(Diagnostic::error(BAD_INCLUDE, span, message).help(help))),
    };
    Some(Inlined { system_books: includer.system_books, event, forms: includer.forms, fault })
}

impl Includer<'_, '_, '_> {
    fn book(&mut self, folder: &str, written: &str, level: usize) -> Result<Sexp, Fault> {
        let file = format!("{written}.lisp");
        let Opened { name, text } = self.opener.open(folder, &file).map_err(|why| match why {
            Unavailable::NoFolder => {
                ("a book of your own cannot be included here".into(), "Paste its definitions into the file.")
            }
            Unavailable::Missing => (
                format!("there is no book `{file}` beside this file"),
                "Put the book beside this file, or in a folder below it. For one of ACL2's, add `:dir :system`.",
            ),
            Unavailable::Unreadable(why) => (format!("`{file}` cannot be read: {why}"), MEND),
        })?;
        if level > MOST_LEVELS {
            let message = format!("`{file}` is included through more than {MOST_LEVELS} books");
            return Err((message, "Include it directly."));
        }
        let is_new = self.included.insert(name.clone());
        let events = if is_new { self.events(&name, &text, level)? } else { Vec::new() };
        Ok(lisp!("(encapsulate () (logic) ,@events)", events))
    }

    fn events(&mut self, name: &str, text: &str, level: usize) -> Result<Vec<Sexp>, Fault> {
        let (_, document, diagnostics) = self.opener.append(name, text, self.span);
        let error = diagnostics.iter().find(|diagnostic| diagnostic.is_error());
        let mut fault = error.map(|error| self.fault(error.span.unwrap_or_default(), &error.message));
        fault =
            fault.or(document.imports.first().map(|it| self.fault(it.span, "a book cannot import a file")));
        document.unreadable.iter().for_each(|form| self.keep(form));
        let mut events = Vec::new();
        for item in document.items {
            let Item::Form(form) = item else {
                fault.get_or_insert(self.fault(item.span(), "a book cannot hold a calculational proof"));
                continue;
            };
            match policy::classify(&form.value) {
                Ok(FormKind::Event) if form.value.arguments_of("include-book").is_some() => {
                    self.system_books.push(form.value)
                }
                Ok(FormKind::Event) => {
                    self.keep(&form);
                    events.push(form.value);
                }
                Ok(FormKind::UserBook(inner)) => match self.book(&folder_of(name), &inner, level + 1) {
                    Ok(book) => events.push(book),
                    Err(inner) => fault = fault.or(Some(inner)),
                },
                Ok(FormKind::Check | FormKind::Term | FormKind::Setting | FormKind::Ignored) => {}
                Err(refusal) => {
                    self.keep(&form);
                    fault.get_or_insert(self.fault(form.span, &refusal.to_string()));
                }
            }
        }
        fault.map_or(Ok(events), Err)
    }

    fn place(&self, span: Span) -> String {
        self.opener.places.describe(span).unwrap_or_else(|| "the book".into())
    }

    fn fault(&self, span: Span, what: &str) -> Fault {
        (format!("{}: {what}", self.place(span)), MEND)
    }

    fn keep(&mut self, form: &Term) {
        self.forms.push(BookForm { form: form.clone(), place: self.place(form.span) });
    }
}
