//! The forms of a book that its author wrote, and how each may be shown in place of its expansion.
//!
//! They are printed from what was read, so no comment or layout can disguise one. Only the replay
//! knows which of them took effect: see `acl2-books/written.lisp`.

use std::collections::BTreeSet;

use super::outline::Outline;
use crate::sexp::{Sexp, lisp};

const PLAIN_THEOREMS: &str =
    "defthm defthmd defthm-no-test defthmd-no-test defthmskipall defthm-test-no-proof defaxiom";
const PROPERTIES: &str = "property propertyd";
/// These work out what they state.
const DERIVED_THEOREMS: &str = "defequiv defcong defrefinement sig defdata-subtype defdata-subtype-strict
    defdata-disjoint defdata-disjoint-strict defdata-equal defdata-equal-strict";
const TYPES: &str = "defdata defdata-alias";

pub struct Written<'a> {
    /// With its `local` or `skip-proofs`.
    form: &'a Sexp,
    bare: &'a Sexp,
    pub shown: Option<Sexp>,
}

impl Written<'_> {
    pub fn to_lisp(&self) -> Sexp {
        let is = |heads| is_call_of(self.bare, heads);
        let kind = match () {
            () if [PLAIN_THEOREMS, PROPERTIES, DERIVED_THEOREMS].into_iter().any(is) => lisp!(":theorem"),
            () if is(TYPES) => lisp!(":type"),
            () => lisp!(":definition"),
        };
        Sexp::list([self.form.clone(), kind, self.shown.clone().unwrap_or_else(Sexp::nil)])
    }
}

/// Each event at any depth, but for those of the calculational proofs.
pub fn forms_of(outline: &Outline) -> Vec<Written<'_>> {
    let calculated = outline.stated.iter().filter(|theorem| theorem.calculated.is_some());
    let mut proofs: BTreeSet<_> = calculated.map(|theorem| &theorem.book_name).collect();
    let mut is_proof = |form: &Sexp| {
        let last = form.arguments_of("encapsulate").and_then(|events| events.last()?.arguments_of("defthm"));
        last.and_then(<[_]>::first).is_some_and(|name| proofs.remove(name))
    };
    let mut pending: Vec<_> =
        outline.forms.iter().rev().filter(|form| !is_proof(form)).map(|form| (form, false)).collect();
    let mut found = Vec::new();
    while let Some((form, mut is_local)) = pending.pop() {
        let mut bare = form;
        while let (true, [_, inner]) =
            (is_call_of(bare, "local skip-proofs test-then-skip-proofs"), bare.items())
        {
            is_local |= is_call_of(bare, "local");
            bare = inner;
        }
        match bare.arguments_of("encapsulate").and_then(|it| it.get(1..)).or(bare.arguments_of("progn")) {
            Some(events) => pending.extend(events.iter().rev().map(|event| (event, is_local))),
            None => found.push(Written { form, bare, shown: shown(bare).filter(|_| !is_local) }),
        }
    }
    found
}

fn shown(form: &Sexp) -> Option<Sexp> {
    if is_call_of(form, PLAIN_THEOREMS) {
        form.items().get(2).cloned()
    } else if is_call_of(form, PROPERTIES) {
        plain_property(form)
    } else {
        (!is_call_of(form, DERIVED_THEOREMS)).then(|| form.clone())
    }
}

/// The property without its hints and settings. ACL2s silently drops a second body or a second
/// list of hypotheses, so one that has either is not shown.
fn plain_property(form: &Sexp) -> Option<Sexp> {
    let (opening, mut rest) = form.items().split_at_checked(2)?;
    let (mut kept, mut parts, mut hypotheses) = (opening.to_vec(), 0, 0);
    while let [first, others @ ..] = rest {
        let length = if first.is_keyword() { 2 } else { 1 };
        let is_hypothesis = first.is(":h") || first.is(":hyps");
        let is_part = length == 1 || [":vars", ":b", ":body"].iter().any(|key| first.is(key));
        if is_part || is_hypothesis {
            kept.extend_from_slice(rest.get(..length)?);
        }
        (parts, hypotheses) = (parts + usize::from(is_part), hypotheses + usize::from(is_hypothesis));
        rest = others.get(length - 1..)?;
    }
    (parts == 2 && hypotheses <= 1).then(|| Sexp::list(kept))
}

fn is_call_of(form: &Sexp, heads: &str) -> bool {
    form.as_call().is_some_and(|(head, _)| heads.split_ascii_whitespace().any(|known| head.is(known)))
}
