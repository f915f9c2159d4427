//! Proof-builder instructions that put a proof's obligations together into its theorem.
//!
//! Each fact is claimed in turn, and proved from its own lemmas with only its own premises in
//! sight. So the prover never sees more at once than it did for one step, and the work grows with
//! the length of the proof, not with the number of ways to split it into cases.

use super::obligation::{Theory, prove, prove_from};
use crate::sexp::{Sexp, lisp};

/// A fact's position in its [`Derivation`].
pub type FactId = usize;

#[derive(Debug, Clone, Default)]
pub struct Derivation {
    pub(super) facts: Vec<Fact>,
}

#[derive(Debug, Clone)]
pub(super) struct Fact {
    pub claim: Sexp,
    pub premises: Vec<FactId>,
    /// The theorems that take the premises to the claim. A context item has none.
    pub lemmas: Vec<Sexp>,
}

impl Derivation {
    /// All of the context comes before anything derived.
    pub fn assume(&mut self, claim: Sexp) -> FactId {
        self.derive(claim, Vec::new(), Vec::new())
    }

    pub fn derive(&mut self, claim: Sexp, mut premises: Vec<FactId>, lemmas: Vec<Sexp>) -> FactId {
        premises.sort_unstable();
        premises.dedup();
        self.facts.push(Fact { claim, premises, lemmas });
        self.facts.len() - 1
    }

    /// Like [`Self::instructions`], in one go. Without preprocessing, ACL2 takes the lemmas one by one, each
    /// with what the earlier ones gave. But a fact that splits into cases multiplies the work on the rest.
    pub fn summary(&self, last: FactId, has_hypotheses: bool, restatements: &[Sexp]) -> Vec<Sexp> {
        let needed = self.facts.iter().zip(self.last_uses(last)).filter(|(_, used)| used.is_some());
        let lemmas: Vec<_> = needed.flat_map(|(fact, _)| &fact.lemmas).chain(restatements).cloned().collect();
        let prove = match &lemmas[..] {
            [] => prove(&[]),
            _ => prove(lisp!("(:use (,@lemmas) :do-not '(preprocess))", lemmas).items()),
        };
        Theory::Min
            .instruction()
            .into_iter()
            .chain(has_hypotheses.then(|| lisp!("(:pro)")))
            .chain([prove])
            .collect()
    }

    /// Proves a statement, given that fact `last` gives `goal` by propositional logic, and that
    /// the theorems `restatements` lead from the context and the goal to the statement.
    pub fn instructions(&self, last: FactId, goal: &Sexp, restatements: &[Sexp]) -> Vec<Sexp> {
        let last_use = self.last_uses(last);
        let needed = |id: &FactId| last_use[*id].is_some();
        let (context, derived): (Vec<_>, Vec<_>) =
            (0..=last).filter(needed).partition(|&id| self.facts[id].lemmas.is_empty());
        let conjecture = context.iter().rev().fold(goal.clone(), |conclusion, &id| {
            lisp!("(implies ,item ,conclusion)", item = self.facts[id].claim, conclusion)
        });
        let mut instructions = Vec::from_iter(Theory::Min.instruction());
        // The first of the two goals is the statement. The second is then turned into the conjecture.
        instructions.push(lisp!("(:casesplit ,conjecture nil t)", conjecture));
        instructions.extend([prove_from(restatements), lisp!("(:drop-conc)")]);
        instructions.extend(context.iter().map(|_| lisp!("(:promote t)")));

        let mut in_sight = context;
        for id in derived.into_iter().filter(|&id| id != last) {
            instructions.push(lisp!("(:claim ,claim 0 :do-not-flatten t)", claim = self.facts[id].claim));
            instructions.push(lisp!("(:change-goal)"));
            instructions.extend(self.discharge(id, &in_sight));
            in_sight.push(id);
            instructions.extend(keep_only(&in_sight, |fact| last_use[fact] > Some(id)));
            in_sight.retain(|&fact| last_use[fact] > Some(id));
        }
        instructions.extend(self.discharge(last, &in_sight));
        instructions
    }

    /// Proves a statement from the theorems `restatements` alone.
    pub fn immediate(restatements: &[Sexp]) -> Vec<Sexp> {
        Theory::Min.instruction().into_iter().chain([prove_from(restatements)]).collect()
    }

    /// Proves the cases that ACL2 generates for the scheme `call`, each from the theorems `cases`.
    pub fn induction(call: &Sexp, cases: &[Sexp], theory: &Theory) -> Vec<Sexp> {
        let induct = lisp!(
            "(:in-theory (union-theories (theory 'calcert-min) '((:induction ,function))))",
            function = call.items()[0]
        );
        let each = match theory.instruction().filter(|_| *theory != Theory::Min) {
            Some(wider) => lisp!("(:do-strict ,wider ,prove)", wider, prove = prove_from(cases)),
            None => prove_from(cases),
        };
        vec![induct, lisp!("(:then (:induct ,call) ,each)", call, each)]
    }

    fn discharge(&self, id: FactId, in_sight: &[FactId]) -> impl Iterator<Item = Sexp> {
        let fact = &self.facts[id];
        let drop = keep_only(in_sight, |other| other == id || fact.premises.contains(&other));
        drop.into_iter().chain([prove_from(&fact.lemmas)])
    }

    /// For each fact that `last` rests on, the latest fact that has it as a premise. The proof
    /// builder cannot claim `t`, and nothing needs it.
    fn last_uses(&self, last: FactId) -> Vec<Option<FactId>> {
        let mut last_use = vec![None; last + 1];
        last_use[last] = Some(last);
        for id in (0..=last).rev() {
            if last_use[id].is_some() {
                for &premise in self.facts[id].premises.iter().filter(|&&it| !self.facts[it].claim.is("t")) {
                    last_use[premise].get_or_insert(id);
                }
            }
        }
        last_use
    }
}

/// The instruction that drops the other hypotheses, if there are any.
fn keep_only(in_sight: &[FactId], keep: impl Fn(FactId) -> bool) -> Option<Sexp> {
    let numbers: Vec<_> =
        (1..).zip(in_sight).filter(|(_, id)| !keep(**id)).map(|(n, _)| Sexp::natural(n)).collect();
    (!numbers.is_empty()).then(|| lisp!("(:drop ,@numbers)", numbers))
}
