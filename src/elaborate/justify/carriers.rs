//! Shows that the terms of a claim are in their carriers, so that no hint need say so.

use std::collections::BTreeSet;

use super::claim::{Claim, Reason};
use super::readings::instance_of;
use crate::book::Obligation;
use crate::elaborate::formula::Formula;
use crate::elaborate::scope::Scope;
use crate::elaborate::vocabulary::Vocabulary;
use crate::oracle::Trouble;
use crate::sexp::lisp;
use crate::syntax::Term;
use crate::term::{self, Substitution};

pub struct Memberships {
    /// A conjunction of calls of carriers.
    pub formula: Formula,
    /// From the facts that every step has, and instances of the postulates.
    pub proof: Obligation,
}

/// For the claim, the items that it cites, and the terms that its hints have `bound` to variables.
pub fn memberships<'a>(
    scope: &Scope,
    vocabulary: &Vocabulary,
    claim: &Claim,
    cited: &[Reason],
    bound: impl Iterator<Item = &'a Term>,
) -> Result<Option<Memberships>, Trouble> {
    let (carriers, style) = (&vocabulary.carriers, &vocabulary.style);
    if carriers.closures.is_empty() {
        return Ok(None);
    }
    let at_hand: Vec<_> = claim.premises(&[]).into_iter().map(|(_, formula)| formula).collect();
    let hypotheses: Vec<_> = at_hand.iter().map(|it| it.written.clone()).collect();
    let mut known: BTreeSet<_> = at_hand.iter().flat_map(|it| term::conjuncts(&it.normal)).collect();
    let formulas = claim.hypotheses(cited).into_iter().chain([claim.formula]);
    let formulas = formulas.chain(bound.filter_map(|term| vocabulary.formula(term)));
    let constants =
        carriers.closures.iter().map(|it| &it.member.items()[1]).filter(|it| it.items().len() == 1);
    let mut terms = Vec::from_iter(
        formulas.flat_map(|it| term::subterms(&it.normal)).chain(constants).collect::<BTreeSet<_>>(),
    );
    terms.sort_by_cached_key(|term| term::subterms(term).count());

    let (mut members, mut instances) = (Vec::new(), Vec::new());
    for (term, closure) in
        terms.into_iter().flat_map(|term| carriers.closures.iter().map(move |it| (term, it)))
    {
        let Some(substitution) = term::matches(&closure.member.items()[1], term, &Substitution::new()) else {
            continue;
        };
        let member = term::substitute(&closure.member, &substitution);
        let needed = closure.hypotheses.iter().map(|it| term::substitute(it, &substitution));
        let needed: Vec<_> = needed.filter(|it| !known.contains(it)).collect();
        if known.contains(&member) || needed.iter().any(|it| carriers.has(it)) {
            continue;
        }
        // What is left are types, as for the exponent of a power.
        let types = Obligation::new(
            hypotheses.clone(),
            style.join("and", &style.present_all(&needed)),
            scope.bare_theory(),
        );
        if needed.is_empty() || scope.holds(&types)? {
            instances.push(instance_of(style, &closure.postulate, &substitution, &Substitution::new()));
            members.push(style.present(&member));
            known.insert(member);
        }
    }
    if members.is_empty() {
        return Ok(None);
    }
    let members = lisp!("(and ,@members)", members);
    let statement = lisp!("(implies (and ,@hypotheses) ,members)", hypotheses, members);
    let proof = Obligation { instances, ..Obligation::new(Vec::new(), statement, scope.bare_theory()) };
    let formula = scope.translate(&members)?.ok().map(Formula::without_guards);
    Ok(if scope.holds(&proof)? { formula.map(|formula| Memberships { formula, proof }) } else { None })
}
