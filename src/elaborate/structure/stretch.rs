//! Consecutive steps of a chain, taken as one fact.

use crate::argument::{chain_terms, relate};
use crate::book::FactId;
use crate::sexp::Sexp;
use crate::syntax::{Chain, Term};

/// Some consecutive steps, as one fact.
#[derive(Clone)]
pub struct Stretch<'a> {
    pub fact: FactId,
    pub first: &'a Term,
    /// Where the first of the steps has its relation.
    pub start: &'a Term,
    pub relation: Sexp,
    pub last: &'a Term,
}

impl Stretch<'_> {
    /// Still with the fact of the first.
    pub fn joined_with(&self, next: &Self) -> Option<Self> {
        Some(Self { relation: compose(&self.relation, &next.relation)?, last: next.last, ..self.clone() })
    }
    pub fn claim(&self) -> Sexp {
        relate(&self.relation, &self.first.value, &self.last.value)
    }
}

/// The facts of the steps come after those of the items.
pub fn stretches(chain: &Chain, items: usize) -> Vec<Stretch<'_>> {
    (chain_terms(chain).zip(&chain.steps).zip(items..))
        .map(|((first, step), fact)| Stretch {
            fact,
            first,
            start: &step.relation,
            relation: step.relation.value.clone(),
            last: &step.term,
        })
        .collect()
}

/// The relation to try between the ends of two steps. The prover has the last word.
fn compose(first: &Sexp, second: &Sexp) -> Option<Sexp> {
    let yields_to = |weak: &Sexp, strong: &Sexp| {
        let pairs =
            [("<=", "<"), (">=", ">"), ("iff", "=>"), ("iff", "implies"), ("iff", "<-"), ("implies", "=>")];
        weak == strong
            || ["==", "=", "equal", "eq", "eql"].iter().any(|equality| weak.is(equality))
            || pairs.iter().any(|(one, other)| weak.is(one) && strong.is(other))
    };
    let mut ways = [(first, second), (second, first)].into_iter();
    ways.find(|(weak, strong)| yields_to(weak, strong)).map(|(_, strong)| strong.clone())
}
