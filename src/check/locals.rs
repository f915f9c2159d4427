//! A book drops its local events, so what it keeps must make sense without them.
//!
//! ACL2 tests that as it certifies a book. This is the same test, for a file that has such events.

use super::names::is_local_definition;
use super::plan::{Entry, Plan};
use super::progress::header;
use super::results::ProofResult;
use crate::book::Event;
use crate::elaborate::no_answer;
use crate::oracle::{Admitted, Oracle};
use crate::report::Diagnostic;
use crate::report::codes::check::FORM_REFUSED;
use crate::sexp::Sexp;
use crate::source::Span;
use crate::syntax::Term;

/// An event of the book, and what it was written as.
struct Written<'a> {
    event: Sexp,
    source: &'a Term,
    /// The names that it introduces, if some of what it does is local.
    local_names: Option<&'a [Sexp]>,
}

/// `admissions` has a place for each entry of the plan.
pub fn reliance_on_local(
    oracle: &Oracle,
    plan: &Plan,
    admissions: &[Option<&Admitted>],
    proofs: &[ProofResult],
) -> Option<Diagnostic> {
    admissions.iter().flatten().find(|admitted| admitted.leaves_local_events)?;
    let book = events_of_book(plan, admissions, proofs);
    let events: Vec<_> = book.iter().map(|written| written.event.clone()).collect();
    let index = match oracle.first_unexportable(&header(oracle), &events) {
        Ok(index) => index?,
        Err(trouble) => return Some(no_answer(None, &trouble)),
    };
    let user = book.get(index)?.source;
    let mut locals = book[..=index].iter().filter_map(|it| Some((it.source, it.local_names?)));
    let named = locals.clone().find(|(_, names)| user.value.walk().any(|part| names.contains(part)));
    let local = named.or(locals.next_back()).map_or(user, |(form, _)| form);
    // The plan has refused that form already.
    (!is_local_definition(&local.value)).then(|| needed_later(local.span, user.span))
}

fn events_of_book<'s>(
    plan: &'s Plan,
    admissions: &[Option<&'s Admitted>],
    proofs: &[ProofResult],
) -> Vec<Written<'s>> {
    let written = |(entry, admitted): (&'s Entry, &Option<&'s Admitted>)| match (entry, *admitted) {
        (Entry::Event(source), Some(admitted)) => Some(Written {
            event: admitted.expansion.clone(),
            source,
            local_names: admitted.leaves_local_events.then_some(&admitted.names),
        }),
        (Entry::Proof(index), _) => {
            let Event { name, statement, .. } = &proofs[*index].compiled.as_ref()?.theorem;
            let source = plan.proofs[*index].proof.theorem()?;
            Some(Written { event: Event::unproved(name, statement), source, local_names: None })
        }
        _ => None,
    };
    plan.entries.iter().zip(admissions).filter_map(written).collect()
}

fn needed_later(local: Span, user: Span) -> Diagnostic {
    let error = Diagnostic::error(FORM_REFUSED, local, "this is local, but what is not local depends on it")
        .help("Remove `local`: a certificate shows the definitions that it is about.");
    if user == local { error } else { error.related(user, "which needs it") }
}
