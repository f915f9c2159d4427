//! Whether formulas say the same by propositional logic and types, and how they differ.

use super::part::Part;
use crate::book::{Event, Obligation, Theory};
use crate::elaborate::formula::Formula;
use crate::elaborate::scope::Scope;
use crate::oracle::{Attempt, Trouble};
use crate::sexp::{Sexp, lisp};
use crate::term::{self, Implication, Style};

/// Whether two formulas say the same by propositional logic and types.
pub enum Equivalence {
    Proved(Box<Obligation>),
    Unproved,
    Exhausted,
}

/// That two formulas are the same, as an event of the book.
pub struct Restatement {
    pub event: Event,
    /// They differ only in the order and grouping of hypotheses, so the theorem needs no lemma for it.
    pub is_evident: bool,
}

impl Restatement {
    /// `obligation` is what [`compare`] proved of `one` and a formula that has this `shape`.
    pub fn new(part: &Part, role: &str, obligation: &Obligation, one: &Formula, shape: &Implication) -> Self {
        Self { event: part.event(role, obligation), is_evident: is_evident(one, shape) }
    }
}

pub fn is_evident(one: &Formula, other: &Implication) -> bool {
    Implication::of(&one.normal).is_rearrangement_of(other)
}

pub fn compare(scope: &Scope, one: &Formula, other: &Sexp) -> Result<Equivalence, Trouble> {
    let same = lisp!("(iff ,one ,other)", one = one.written, other);
    let mut outcome = Equivalence::Unproved;
    for theory in scope.logical_theories() {
        let obligation = Obligation::new(Vec::new(), same.clone(), theory);
        match scope.attempt(&obligation)? {
            Attempt::Proved => return Ok(Equivalence::Proved(Box::new(obligation))),
            Attempt::Exhausted { .. } if obligation.theory == Theory::Min => outcome = Equivalence::Exhausted,
            Attempt::Exhausted { .. } | Attempt::Failed { .. } => {}
        }
    }
    Ok(outcome)
}

/// Whether translated terms give another by propositional logic and types.
pub fn follows(scope: &Scope, style: &Style, hypotheses: &[Sexp], claim: &Sexp) -> Result<bool, Trouble> {
    if term::conjuncts(claim).iter().all(|conjunct| hypotheses.contains(conjunct)) {
        return Ok(true);
    }
    scope.holds(&Obligation::new(style.present_all(hypotheses), style.present(claim), scope.bare_theory()))
}

/// Whether two translated conclusions say the same, under these hypotheses.
pub fn agree(
    scope: &Scope,
    style: &Style,
    hypotheses: &[Sexp],
    one: &Sexp,
    other: &Sexp,
) -> Result<bool, Trouble> {
    Ok(one == other || follows(scope, style, hypotheses, &lisp!("(iff ,one ,other)", one, other))?)
}

/// Notes on how `written` differs from `expected`, which are both exported.
pub fn differences(expected: &Implication, written: &Implication, style: &Style) -> Vec<String> {
    let only_in = |one: &Implication, other: &Implication, what: &str| -> Vec<_> {
        let only = one.hypotheses.iter().filter(|hypothesis| !other.hypotheses.contains(hypothesis));
        only.map(|hypothesis| format!("{what} {}", style.present(hypothesis).pretty(what.len() + 1)))
            .collect()
    };
    let mut notes = [only_in(expected, written, "It lacks"), only_in(written, expected, "It adds")].concat();
    if expected.conclusion != written.conclusion {
        notes.push(format!("Its conclusion should be\n{}", style.present(&expected.conclusion).pretty(0)));
    }
    notes
}
