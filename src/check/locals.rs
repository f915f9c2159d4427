//! A book drops its local events, so what it keeps must make sense without them.
//!
//! ACL2 tests that as it certifies a book. This is the same test, for a file that has such events.

use super::names::is_local_definition;
use super::pass::{Pass, header};
use super::plan::Entry;
use super::proofs::ProofResult;
use crate::book::Event;
use crate::elaborate::no_answer;
use crate::oracle::Admitted;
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

impl Pass<'_> {
    /// `admissions` has a place for each entry of the plan.
    pub(super) fn reliance_on_local(
        &self,
        admissions: &[Option<&Admitted>],
        proofs: &[ProofResult],
    ) -> Option<Diagnostic> {
        admissions.iter().flatten().find(|admitted| admitted.leaves_local_events)?;
        let book = self.events_of_book(admissions, proofs);
        let events: Vec<_> = book.iter().map(|written| written.event.clone()).collect();
        let index = match self.oracle.first_unexportable(&header(self.oracle), &events) {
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
        &'s self,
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
                let source = self.plan.proofs[*index].proof.theorem()?;
                Some(Written { event: Event::unproved(name, statement), source, local_names: None })
            }
            _ => None,
        };
        self.plan.entries.iter().zip(admissions).filter_map(written).collect()
    }
}

fn needed_later(local: Span, user: Span) -> Diagnostic {
    let error = Diagnostic::error(FORM_REFUSED, local, "this is local, but what is not local depends on it")
        .help("Remove `local`: a certificate shows the definitions that it is about.");
    if user == local { error } else { error.related(user, "which needs it") }
}
