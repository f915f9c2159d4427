//! The tree of a short proof. Each case, and each proof of an item, assumes what is in scope where it stands.

use super::Argument;
use super::claim::{Claim, Item};
use super::hypotheses::{self, Hypothesis};
use super::items::{Written, duplicate};
use crate::syntax::{Proof, Term};

/// What a part inherits.
#[derive(Default)]
pub(super) struct Surroundings<'a> {
    hypotheses: Vec<Hypothesis>,
    goal: Option<Term>,
    items: Vec<Item<'a>>,
}

impl<'a> Argument<'a> {
    pub(super) fn short(proof: &'a Proof, mut scope: Surroundings<'a>) -> Self {
        if let Some((hypotheses, goal)) = hypotheses::of_statement(proof) {
            scope.hypotheses.extend(hypotheses);
            scope.goal = Some(goal);
        }
        let mut warnings = Vec::new();
        let context = proof.context.iter().map(|it| (&it.label, &it.term, None));
        for (label, term, derived) in
            context.chain(proof.derived.iter().map(|it| (&it.label, &it.term, Some(it))))
        {
            let namesake = scope.items.iter().find(|item| item.label.value == label.value);
            warnings.extend(namesake.map(|first| duplicate(label, first.label.span)));
            let role = match namesake {
                None => label.value.to_string(),
                Some(_) => format!("{} at {}", label.value, scope.items.len() + 1),
            };
            let own = derived
                .and_then(|it| it.proof.as_deref())
                .map(|own| Self::short(own, scope.inherited()).into());
            let hints = derived.filter(|_| own.is_none()).map(|it| &it.hints);
            let claim = hints.map(|hints| Claim::item(role, label.span, term, hints, &scope.items));
            scope.items.push(Item { label, term, claim, proof: own });
        }
        let case = |(index, case): (usize, &'a Proof)| {
            let mut scope = scope.inherited();
            scope.hypotheses.extend(hypotheses::of_case(&proof.cases[..index], case));
            Self::short(case, scope)
        };
        let cases = proof.cases.iter().enumerate().map(case).collect();
        let Surroundings { hypotheses, goal, items } = scope;
        let steps = proof.chain.iter().flat_map(|chain| Claim::steps(chain, &items)).collect();
        let written = items.iter().map(|item| Written { label: item.label, term: item.term }).collect();
        Self { proof, hypotheses, goal, items, written, steps, cases, warnings }
    }
}

impl Surroundings<'_> {
    fn inherited(&self) -> Self {
        let items = self.items.iter().map(|item| Item {
            label: item.label,
            term: item.term,
            claim: None,
            proof: None,
        });
        Self { hypotheses: self.hypotheses.clone(), goal: self.goal.clone(), items: items.collect() }
    }
}
