//! What a proof is about, which decides the guards that its steps may rest on.

use std::collections::{BTreeMap, BTreeSet};

use super::formula::Formula;
use super::scope::Lemma;
use crate::argument::Argument;
use crate::oracle::Function;
use crate::sexp::Sexp;
use crate::syntax::Term;
use crate::term;
use crate::term::atoms::{conclusion, is_among};

/// What any calculation with numbers or lists may bring in, as translated and as written.
const COMMON_FUNCTIONS: &str = "binary-+ binary-* unary-- unary-/ + * - / < <= > >= = expt floor mod \
    numerator denominator zp cons car cdr head tail endp if not equal";

/// What a proof is about.
pub struct Subject {
    /// Those of its statement and its lemmas, and all that its hints unfold these to.
    functions: BTreeSet<Sexp>,
    /// Of its statement and of its cases.
    pub conclusions: BTreeSet<Sexp>,
}

impl Subject {
    pub fn of(
        argument: &Argument,
        formulas: &BTreeMap<Sexp, Formula>,
        hinted: &BTreeMap<Sexp, Function>,
        lemmas: &BTreeMap<Sexp, Lemma>,
    ) -> Self {
        let formula = |term: &Term| formulas.get(&term.value);
        let statement = argument.proof.statement.iter().filter_map(formula).map(|it| &it.translated);
        let lemmas = lemmas.values().filter_map(|lemma| match lemma {
            Lemma::Known(theorem) => Some(&theorem.formula),
            Lemma::Unreadable => None,
        });
        let mut pending: Vec<_> = statement.chain(lemmas).flat_map(term::functions).collect();
        let mut functions = BTreeSet::new();
        while let Some(function) = pending.pop() {
            let unfolded = hinted.values().find_map(|hinted| match hinted {
                Function::Defined { name, callees, .. } if *name == function => Some(callees),
                _ => None,
            });
            if functions.insert(function) {
                pending.extend(unfolded.into_iter().flatten().cloned());
            }
        }
        let stated = argument
            .parts()
            .into_iter()
            .map(|part| part.proof)
            .flat_map(|part| [&part.statement, &part.goal])
            .flatten();
        let conclusions = stated.filter_map(|term| Some(conclusion(&formula(term)?.normal))).collect();
        Self { functions, conclusions }
    }

    pub fn has(&self, function: &Sexp) -> bool {
        self.functions.contains(function) || is_among(function, COMMON_FUNCTIONS)
    }
}
