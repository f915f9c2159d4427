//! The carriers of a file: its predicates that postulates close under some operation.

use std::collections::BTreeSet;

use super::scope::{Lemma, Scope};
use crate::oracle::{Function, Theorem, Trouble};
use crate::sexp::Sexp;
use crate::term::{self, Implication};

#[derive(Default)]
pub struct Carriers {
    predicates: BTreeSet<Sexp>,
    pub closures: Vec<Closure>,
}

/// That an operation takes members to a member, as in `(=> (^ (p x) (p y)) (p (op x y)))`.
pub struct Closure {
    pub postulate: Theorem,
    /// Each is a predicate of a variable.
    pub hypotheses: Vec<Sexp>,
    /// A predicate of a call whose arguments are variables.
    pub member: Sexp,
}

impl Carriers {
    pub fn look_up(scope: &Scope) -> Result<Self, Trouble> {
        let names: Vec<_> =
            scope.postulates.iter().filter(|it| scope.defined.contains(it)).cloned().collect();
        if names.is_empty() {
            return Ok(Self::default());
        }
        let mut closures = Vec::new();
        for lemma in scope.find_lemmas(&names)? {
            if let Some(Lemma::Known(postulate)) = lemma {
                closures.extend(closures_in(&postulate));
            }
        }
        let functions =
            |it: &Closure| Vec::from_iter(it.hypotheses.iter().chain([&it.member]).flat_map(term::functions));
        let names = Vec::from_iter(closures.iter().flat_map(functions));
        let found = names.iter().zip(scope.oracle.functions(&scope.world, &names)?);
        let constrained: Vec<_> =
            found.filter(|(_, it)| matches!(it, Function::Constrained)).map(|(name, _)| name).collect();
        closures.retain(|it| functions(it).iter().any(|function| constrained.contains(&function)));
        let predicate = |call: &Sexp| call.items()[0].clone();
        let closed = closures
            .iter()
            .filter(|it| it.hypotheses.iter().any(|other| predicate(other) == predicate(&it.member)));
        let predicates: BTreeSet<_> =
            closed.map(|it| predicate(&it.member)).filter(|it| scope.defined.contains(it)).collect();
        closures.retain(|it| predicates.contains(&predicate(&it.member)));
        Ok(Self { predicates, closures })
    }

    /// Whether a translated term is a call of one.
    pub fn has(&self, term: &Sexp) -> bool {
        term.items().first().is_some_and(|predicate| self.predicates.contains(predicate))
    }
}

fn closures_in(postulate: &Theorem) -> Vec<Closure> {
    let is_variable = |term: &Sexp| term.as_symbol().is_some();
    let is_operation =
        |term: &Sexp| term::call(term).is_some_and(|(_, arguments)| arguments.iter().all(is_variable));
    let is_about = |call: &Sexp, fits: &dyn Fn(&Sexp) -> bool| matches!(term::call(call), Some((_, [only])) if fits(only));
    let mut closures = Vec::new();
    for conjunct in term::conjuncts(&postulate.formula) {
        let Implication { hypotheses, conclusion } = Implication::of(&conjunct).exported();
        if hypotheses.iter().all(|it| is_about(it, &is_variable)) {
            let members = term::conjuncts(&conclusion).into_iter().filter(|it| is_about(it, &is_operation));
            closures.extend(members.map(|member| Closure {
                postulate: postulate.clone(),
                hypotheses: hypotheses.clone(),
                member,
            }));
        }
    }
    closures
}
