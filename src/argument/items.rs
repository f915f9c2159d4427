//! The items that a proof has in scope: its own, and those of the proofs that it is a case of.

use std::collections::{BTreeMap, BTreeSet};

use super::claim::{Claim, Item};
use crate::report::Diagnostic;
use crate::report::codes::check::{DUPLICATE_LABEL, LABEL_ORDER};
use crate::source::{Span, Spanned};
use crate::syntax::{Hints, Label, Proof, Term};

/// An item where a reader finds it.
pub struct Written<'a> {
    pub label: &'a Spanned<Label>,
    pub term: &'a Term,
}

pub(super) fn written<'a>(lineage: &[&'a Proof]) -> Vec<Written<'a>> {
    let own = |proof: &&'a Proof| {
        let context = proof.context.iter().map(|it| Written { label: &it.label, term: &it.term });
        context.chain(proof.derived.iter().map(|it| Written { label: &it.label, term: &it.term }))
    };
    lineage.iter().flat_map(own).collect()
}

/// For the last proof of `lineage`, with warnings about their labels.
pub(super) fn in_scope<'a>(lineage: &[&'a Proof]) -> (Vec<Item<'a>>, Vec<Diagnostic>) {
    let context = lineage.iter().flat_map(|proof| &proof.context).map(|it| (&it.label, &it.term, None));
    let derived = lineage.iter().flat_map(|proof| &proof.derived);
    let written = context.chain(derived.map(|it| (&it.label, &it.term, Some(&it.hints))));
    let start = lineage.last().map_or(0, |proof| proof.span.start);

    let (mut items, mut warnings) = (Vec::new(), Vec::new());
    let mut first_uses: BTreeMap<Label, (Span, &Term)> = BTreeMap::new();
    let (mut previous, mut claimed) = (None, BTreeSet::new());
    for (label, term, hints) in written {
        match first_uses.get(&label.value) {
            // A case may repeat what it inherits, word for word.
            Some((place, first)) if first.value == term.value && place.start < start => continue,
            Some((place, _)) => warnings.push(duplicate(label, *place)),
            None => {
                first_uses.insert(label.value, (label.span, term));
                warnings.extend(out_of_order(previous.replace(label.value), label));
            }
        }
        let claim = hints.map(|hints: &Hints| {
            let role = match claimed.insert(label.value) {
                true => label.value.to_string(),
                false => format!("{} at {}", label.value, items.len() + 1),
            };
            Claim::item(role, label.span, term, hints, &items)
        });
        items.push(Item { label, term, claim, proof: None });
    }
    (items, warnings)
}

pub(super) fn duplicate(label: &Spanned<Label>, first: Span) -> Diagnostic {
    Diagnostic::warning(DUPLICATE_LABEL, label.span, format!("there is already an item {}", label.value))
        .related(first, "first used here")
        .help("A hint with this label cites both. Give each its own: a case's labels go on from those that it inherits.")
}

fn out_of_order(previous: Option<Label>, label: &Spanned<Label>) -> Option<Diagnostic> {
    let expected = match (previous, label.value) {
        (Some(Label::Context(number)), Label::Context(_)) => Label::Context(number.saturating_add(1)),
        (Some(Label::Derived(number)), Label::Derived(_)) => Label::Derived(number.saturating_add(1)),
        (_, Label::Context(number)) => Label::Context(number.min(1)),
        (_, Label::Derived(number)) => Label::Derived(number.min(1)),
        (_, Label::Assumption | Label::Induction) => return None,
    };
    (expected != label.value).then(|| {
        Diagnostic::warning(
            LABEL_ORDER,
            label.span,
            format!("{} stands where {expected} was expected", label.value),
        )
        .help("Number the items in order, or check whether one was left out.")
    })
}
