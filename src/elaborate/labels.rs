//! The context and derived items of a simple proof, with those that it inherits.

use std::collections::BTreeMap;

use super::Elaborator;
use super::findings::Findings;
use super::part::Part;
use super::terms::Formula;
use crate::report::Diagnostic;
use crate::report::codes::check::{DUPLICATE_LABEL, LABEL_ORDER};
use crate::source::{Span, Spanned};
use crate::syntax::{Hints, Label, Term};

/// Its position among the proof's items is also its fact in the derivation.
#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    pub label: &'a Spanned<Label>,
    pub term: &'a Term,
    /// `None` if the term is ill formed.
    pub formula: Option<&'a Formula>,
    /// `None` for a context item.
    pub hints: Option<&'a Hints>,
}

/// A hypothesis that has no item in the text.
pub(super) struct Unwritten {
    label: Spanned<Label>,
    term: Term,
    formula: Formula,
}

impl Unwritten {
    /// `span` is the term that it comes from.
    pub fn new(formula: Formula, span: Span) -> Self {
        let label = Spanned { value: Label::Context(0), span };
        Self { label, term: Spanned { value: formula.written.clone(), span }, formula }
    }

    pub fn item(&self) -> Item<'_> {
        Item { label: &self.label, term: &self.term, formula: Some(&self.formula), hints: None }
    }
}

impl Item<'_> {
    pub fn is_type(&self) -> bool {
        self.formula.is_some_and(|formula| formula.is_type)
    }

    pub fn span(&self) -> Span {
        self.label.span.to(self.hints.map_or(self.term.span, |hints| hints.span))
    }
}

impl Elaborator<'_> {
    /// The context, and then the derived context.
    pub(super) fn items<'a>(&'a self, part: &Part<'a>, findings: &mut Findings) -> Vec<Item<'a>> {
        let item = |label, term, hints| Item { label, term, formula: self.formula(term), hints };
        let context =
            part.lineage().flat_map(|proof| &proof.context).map(|it| item(&it.label, &it.term, None));
        let derived = part.lineage().flat_map(|proof| &proof.derived);
        let mut items: Vec<_> =
            context.chain(derived.map(|it| item(&it.label, &it.term, Some(&it.hints)))).collect();

        let mut first_uses: BTreeMap<Label, (Span, &Term)> = BTreeMap::new();
        let mut previous = None;
        items.retain(|item| match first_uses.get(&item.label.value) {
            // A case may repeat what it inherits, word for word.
            Some((place, first)) if first.value == item.term.value && place.start < part.proof.span.start => {
                false
            }
            Some((place, _)) => {
                findings.add(duplicate(item.label, *place));
                true
            }
            None => {
                first_uses.insert(item.label.value, (item.label.span, item.term));
                if let Some(warning) = out_of_order(previous.replace(item.label.value), item.label) {
                    findings.add(warning);
                }
                true
            }
        });
        items
    }
}

fn duplicate(label: &Spanned<Label>, first: Span) -> Diagnostic {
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
