//! What decides how a term is set: the declared signs, how tightly each binds, and what is Boolean.

use std::collections::BTreeMap;

use super::boolean::Booleans;
use super::math::Sign;
use crate::sexp::Sexp;

/// All that decides how a term is set.
#[derive(Clone, Default)]
pub struct Notation {
    pub signs: BTreeMap<Sexp, (Binding, Sign)>,
    pub booleans: Booleans,
}

/// From loosest to tightest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Conditional,
    Equivalence,
    Implication,
    Junction,
    Negation,
    Relation,
    /// A declared operator, which has no rank among sums and products: neither goes bare in the other.
    Declared,
    Sum,
    Product,
    Fraction,
    Power,
    Atom,
}
