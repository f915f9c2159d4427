//! What can go wrong with an `Import`. Whatever it is, it becomes one error there.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::names::{Namespace, exported_by};
use crate::elaborate::is_undecided;
use crate::load::{Loaded, Places};
use crate::report::codes::check::BAD_IMPORT;
use crate::report::{Diagnostic, Report};
use crate::sexp::Sexp;
use crate::source::Span;
use crate::syntax::{Item, Term};

/// Where a name is introduced.
#[derive(Clone, Copy)]
struct Introduction<'a> {
    /// The item of a proof file, and the place of the name: they differ for an included book.
    item: Span,
    span: Span,
    /// `None` for a proof.
    event: Option<&'a Sexp>,
}

/// The first `Import` that cannot be followed, or that brings in a name that another file uses.
/// The error's span is that of the main file's line.
pub fn first_fault(loaded: &Loaded) -> Option<Diagnostic> {
    if loaded.document.imports.is_empty() {
        return None;
    }
    let faults = loaded.faults.iter().cloned().chain(clashes(loaded));
    let first = faults.map(|fault| loaded.places.in_main_file(fault)).min_by_key(|fault| fault.span)?;
    Some(Diagnostic { code: BAD_IMPORT, ..first }.note("Nothing after this line was checked."))
}

fn clashes(loaded: &Loaded) -> Vec<Diagnostic> {
    let (mut known, mut clashes) = (BTreeMap::new(), Vec::new());
    let file = |it: Introduction| loaded.places.region(it.item).map(|region| region.span);
    for (name, later) in loaded.document.items.iter().flat_map(|item| introductions(loaded, item)) {
        match known.entry(name) {
            Entry::Vacant(entry) => drop(entry.insert(later)),
            Entry::Occupied(entry) => {
                let ((_, name), earlier) = (entry.key(), *entry.get());
                // ACL2 skips an event that it has seen before.
                let is_repeated = later.event.is_some() && later.event == earlier.event;
                if file(earlier) != file(later) && !is_repeated {
                    clashes.push(clash(loaded, name, earlier, later));
                }
            }
        }
    }
    clashes
}

fn introductions<'a>(loaded: &'a Loaded, item: &'a Item) -> Vec<((Namespace, Sexp), Introduction<'a>)> {
    let of_form = |form: &'a Term| {
        let introduction =
            move |event| Introduction { item: item.span(), span: form.span, event: Some(event) };
        exported_by(&form.value).into_iter().map(move |(name, event)| (name, introduction(event)))
    };
    match item {
        Item::Proof(proof) => {
            let introduction = Introduction { item: proof.span, span: proof.name.span, event: None };
            vec![((Namespace::Theorem, proof.name.value.clone()), introduction)]
        }
        Item::Form(form) => match loaded.books.get(&form.span) {
            Some(book) => book.forms.iter().flat_map(|it| of_form(&it.form)).collect(),
            None => of_form(form).collect(),
        },
    }
}

fn clash(loaded: &Loaded, name: &Sexp, earlier: Introduction, later: Introduction) -> Diagnostic {
    let places = &loaded.places;
    let (imported, other) =
        if places.region(later.item).is_some() { (later, earlier) } else { (earlier, later) };
    let place = places.describe(imported.span).unwrap_or_default();
    let message = match places.describe(other.span) {
        Some(other) => format!("`{name}` is introduced both in {other}, and in {place}"),
        None => format!("`{name}` is introduced both in this file and in {place}"),
    };
    let error =
        Diagnostic::error(BAD_IMPORT, places.outer(imported.item), message).help("Rename one of them.");
    if places.region(other.span).is_none() { error.related(other.span, "this one") } else { error }
}

/// Makes the report one on the main file. An imported file's proofs and warnings are left to its own
/// check, and of its errors the first stays.
pub fn fold(places: &Places, report: &mut Report) {
    let is_imported = |span: Span| places.region(span).is_some();
    report.proofs.retain(|proof| !is_imported(proof.span));
    let mut errors = BTreeMap::<_, Vec<_>>::new();
    for found in report.diagnostics.extract_if(.., |it| it.span.is_some_and(is_imported)) {
        if found.is_error() {
            errors.entry(found.span.map(|span| places.outer(span))).or_default().push(found);
        }
    }
    report.diagnostics.extend(errors.into_values().filter_map(|errors| one_error(places, errors)));
    places.confine(report);
}

fn one_error(places: &Places, errors: Vec<Diagnostic>) -> Option<Diagnostic> {
    let others = errors.len() - 1;
    let mut first = errors.into_iter().min_by_key(|error| (is_undecided(error), error.span))?;
    let file = &places.region(first.span?)?.name;
    if !is_undecided(&first) {
        first.code = BAD_IMPORT;
        first.help = Some(format!("Mend `{file}` first. Checking it by itself says more."));
    }
    Some(if others == 0 {
        first
    } else {
        first.note(format!("further errors in what this imports: {others}"))
    })
}
