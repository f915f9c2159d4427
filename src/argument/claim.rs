//! An item, and the claim of a derived item or a step: one formula, with the hints that are to give it.

use super::Argument;
use crate::sexp::{Sexp, lisp};
use crate::source::{Span, Spanned};
use crate::syntax::{Chain, Hint, Hints, Label, Term};

pub struct Item<'a> {
    pub label: &'a Spanned<Label>,
    pub term: &'a Term,
    /// `None` for an item that is assumed, or that has a proof of its own.
    pub claim: Option<Claim<'a>>,
    pub proof: Option<Box<Argument<'a>>>,
}

pub struct Claim<'a> {
    /// Such as `D1` or `step 2`. No other claim of its proof or case has it.
    pub role: String,
    /// That of a step has the place of its relation.
    pub formula: Term,
    /// Of a step; a derived item has none.
    pub sides: Option<[&'a Term; 2]>,
    /// Where it is reported.
    pub span: Span,
    /// Covers all its terms: for a step, the term before it too.
    pub extent: Span,
    /// How many of the items are in its scope.
    pub visible: usize,
    pub hints: &'a Hints,
    /// One for each hint.
    pub citations: Vec<Citation<'a>>,
}

pub struct Citation<'a> {
    pub hint: &'a Spanned<Hint>,
    /// The positions of the items in scope that have the hint's label. Two may share one.
    pub items: Vec<usize>,
}

impl<'a> Claim<'a> {
    pub fn cites_induction(&self) -> bool {
        self.hints.value.iter().any(|hint| matches!(hint.value, Hint::Induction { .. }))
    }

    /// The terms of the substitutions in its hints.
    pub fn bound_terms(&self) -> impl Iterator<Item = &'a Term> + use<'a> {
        let bindings = self.hints.value.iter().flat_map(|hint| match &hint.value {
            Hint::Lemma { substitution, .. } | Hint::Induction { substitution } => &substitution[..],
            _ => &[],
        });
        bindings.map(|binding| &binding.term)
    }

    pub(super) fn item(
        role: String,
        label: Span,
        term: &'a Term,
        hints: &'a Hints,
        earlier: &[Item],
    ) -> Self {
        Self {
            role,
            formula: term.clone(),
            sides: None,
            span: label.to(hints.span),
            extent: term.span,
            visible: earlier.len(),
            hints,
            citations: citations(hints, earlier),
        }
    }

    pub(super) fn steps(chain: &'a Chain, items: &[Item]) -> Vec<Self> {
        let steps = chain_terms(chain).zip(&chain.steps).zip(step_claims(chain));
        let claims = (1..).zip(steps).map(|(number, ((left, step), formula))| Self {
            role: format!("step {number}"),
            formula,
            sides: Some([left, &step.term]),
            span: step.relation.span.to(step.term.span),
            extent: left.span.to(step.term.span),
            visible: items.len(),
            hints: &step.hints,
            citations: citations(&step.hints, items),
        });
        claims.collect()
    }
}

fn citations<'a>(hints: &'a Hints, visible: &[Item]) -> Vec<Citation<'a>> {
    let cite = |hint: &'a Spanned<Hint>| {
        let items = match hint.value {
            Hint::Item(label) => (0..visible.len()).filter(|&it| visible[it].label.value == label).collect(),
            _ => Vec::new(),
        };
        Citation { hint, items }
    };
    hints.value.iter().map(cite).collect()
}

pub fn chain_terms(chain: &Chain) -> impl Iterator<Item = &Term> {
    std::iter::once(&chain.first).chain(chain.steps.iter().map(|step| &step.term))
}

/// What a step says. Between terms, `=` is `equal`: it is not only for numbers.
pub fn relate(relation: &Sexp, left: &Sexp, right: &Sexp) -> Sexp {
    let relation = if relation.is("=") { &lisp!("equal") } else { relation };
    lisp!("(,relation ,left ,right)", relation, left, right)
}

/// The claim of each step, at its relation.
pub fn step_claims(chain: &Chain) -> impl Iterator<Item = Term> {
    chain_terms(chain).zip(&chain.steps).map(|(left, step)| Spanned {
        value: relate(&step.relation.value, &left.value, &step.term.value),
        span: step.relation.span,
    })
}
