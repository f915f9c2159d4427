//! The tree of a short proof. Each case, and each proof of an item, assumes what is in scope where it stands.

use super::Argument;
use super::claim::{Claim, Item};
use super::hypotheses::{self, Hypothesis, Origin};
use super::items::{Written, duplicate};
use crate::sexp::{Sexp, lisp};
use crate::syntax::{ContextItem, Proof, Term};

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

/// The formulas that put the parts of a short proof together.
impl Argument<'_> {
    /// Whether a hint of it, or of an inner proof, is `IH`.
    pub fn cites_induction(&self) -> bool {
        self.claims().any(Claim::cites_induction) || self.inner().any(Self::cites_induction)
    }

    /// What the hint `assumption` cites, at the place of the innermost statement that has a part in it.
    pub fn assumption(&self) -> Option<Term> {
        let assumed: Vec<_> = self.hypotheses.iter().filter(|it| it.origin == Origin::Assumption).collect();
        let value = match &Vec::from_iter(assumed.iter().map(|it| it.term.value.clone()))[..] {
            [only] => only.clone(),
            all => lisp!("(and ,@all)", all),
        };
        Some(Term { value, span: assumed.last()?.term.span })
    }

    /// Its hypotheses, and its first `visible` items.
    pub fn in_scope(&self, visible: usize) -> Vec<Sexp> {
        let items = self.items[..visible].iter().map(|item| item.term);
        self.hypotheses.iter().map(|it| &it.term).chain(items).map(|term| term.value.clone()).collect()
    }

    /// That its goal follows from all that it inherits. `smaller` is the hypothesis of the induction.
    pub fn sequent(&self, smaller: Option<Sexp>) -> Option<Sexp> {
        let inherited = self.in_scope(self.context().len() - self.proof.context.len());
        let (smaller, goal) = (Vec::from_iter(smaller), &self.goal.as_ref()?.value);
        Some(lisp!("(implies (and ,@smaller ,@inherited) ,goal)", smaller, inherited, goal))
    }

    /// That the hypotheses give these items of the context. `None` if each is a hypothesis, word for word.
    pub fn naming(&self, context: &[ContextItem]) -> Option<Sexp> {
        let hypotheses = self.in_scope(0);
        let named = context.iter().map(|item| item.term.value.clone());
        let named: Vec<_> = named.filter(|term| !hypotheses.contains(term)).collect();
        (!named.is_empty()).then(|| lisp!("(implies (and ,@hypotheses) (and ,@named))", hypotheses, named))
    }

    /// That one of its cases holds. `None` if it has an `else`, or no cases.
    pub fn coverage(&self) -> Option<Sexp> {
        let tests = self.proof.cases.iter().map(|case| Some(case.test()?.value.clone()));
        let tests = tests.collect::<Option<Vec<_>>>().filter(|tests| !tests.is_empty())?;
        let known = self.in_scope(self.items.len());
        Some(lisp!("(implies (and ,@known) (or ,@tests))", known, tests))
    }
}
