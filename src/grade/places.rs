//! Where things are in a file: its proofs, and the diagnostics that belong to each.

use crate::report::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::{self, Item, Proof};

pub fn proofs_of(source: &Source) -> impl Iterator<Item = Proof> + use<> {
    syntax::parse(source).0.items.into_iter().filter_map(|item| match item {
        Item::Proof(proof) => Some(*proof),
        Item::Form(_) => None,
    })
}

pub fn is_within(diagnostic: &Diagnostic, span: Span) -> bool {
    diagnostic
        .span
        .is_some_and(|own| span.start <= own.start && own.end <= span.end && own != Span::default())
}
