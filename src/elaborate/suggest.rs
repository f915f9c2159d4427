//! Searches for a few more hints that make a step go through. The prover confirms what it finds.
//!
//! Ever larger sets of hints are tried until one is enough, and that one is then pared down until
//! each hint is needed, or the budget is spent. The number of attempts and the steps of each are bounded.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::hints::Reason;
use super::step::{Claim, Effort};
use super::{Elaborator, Lemma};
use crate::oracle::{Function, Trouble};
use crate::policy;
use crate::sexp::Sexp;
use crate::term::{self, Substitution};

const SEARCH_STEPS: usize = 60_000;
const MOST_DEFINITIONS: usize = 10;
const MOST_LEMMAS: usize = 6;

/// Functions that are never worth a `Def`: they are opened anyway, or say nothing.
const TRANSPARENT: [&str; 10] =
    ["not", "implies", "iff", "booleanp", "endp", "atom", "eq", "eql", "=", "illegal"];

impl Elaborator<'_> {
    /// What to add to `written`; nothing if they are enough. `None` if the search finds no way.
    pub(super) fn missing_reasons(
        &self,
        claim: &Claim,
        written: &[Reason],
    ) -> Result<Option<Vec<Reason>>, Trouble> {
        self.first_that_works(claim, written, self.guesses(claim, written)?)
    }

    /// The same, where `written` is known not to be enough.
    pub(super) fn further_reasons(
        &self,
        claim: &Claim,
        written: &[Reason],
    ) -> Result<Option<Vec<Reason>>, Trouble> {
        let mut guesses = self.guesses(claim, written)?;
        // Under `--strict`, the instances may be all that is missing.
        guesses.retain(|extra| self.scope.options.strict || !extra.is_empty());
        Ok(self.first_that_works(claim, written, guesses)?.filter(|extra| !extra.is_empty()))
    }

    fn first_that_works(
        &self,
        claim: &Claim,
        written: &[Reason],
        guesses: Vec<Vec<Reason>>,
    ) -> Result<Option<Vec<Reason>>, Trouble> {
        let steps = SEARCH_STEPS.min(self.scope.options.step_limit);
        let effort = Effort { steps, infer: true, guessing: true };
        let works = |extra: &[Reason]| match self.suffices(claim, &[written, extra].concat(), effort) {
            Err(Trouble::NoAnswer(_)) => Ok(false),
            outcome => outcome,
        };
        let mut tried = BTreeSet::new();
        for extra in guesses.into_iter().take_while(|_| !self.is_out_of_budget()) {
            let texts = Vec::from_iter(extra.iter().map(|reason| self.hint_text(reason, claim.items)));
            if tried.insert(texts) && works(&extra)? {
                return self.spelt_out(claim, written, pare_down(extra, works)?);
            }
        }
        Ok(None)
    }

    /// Sets of hints to try, from the modest to the sweeping.
    fn guesses(&self, claim: &Claim, written: &[Reason]) -> Result<Vec<Vec<Reason>>, Trouble> {
        let items: Vec<_> =
            claim.earlier().filter(|(_, it)| !it.is_type).map(|(id, _)| Reason::Item(id)).collect();
        let claimed = Vec::from_iter(term::functions(&claim.formula.normal));
        let near = self.definitions_of(claimed.clone())?;
        let of_context = claim.earlier().flat_map(|(_, item)| term::functions(&item.normal));
        let callees =
            self.scope.oracle.functions(&self.scope.world, &claimed)?.into_iter().flat_map(|function| {
                match function {
                    Function::Defined { callees, .. } => callees,
                    _ => Vec::new(),
                }
            });
        let reached: Vec<_> = claimed.iter().cloned().chain(of_context).chain(callees).collect();
        let postulates = self.postulates_about(&reached)?;
        let far = self.definitions_of(reached)?;
        let lemmas = self.lemmas_about(claim, &[written, &items].concat())?;
        let library = self.library_lemmas(claim)?;
        let (cons, arithmetic, evaluation) =
            ([Reason::ConsAxioms], [Reason::Arithmetic], [Reason::Evaluation]);

        // First the items about the claim's own functions, but no implication: each doubles the cases.
        let is_near = |item: &Sexp| {
            item.arguments_of("implies").is_none()
                && term::functions(item).any(|it| claimed.contains(&it) && self.scope.defined.contains(&it))
        };
        let facts = claim.earlier().filter(|(_, it)| !it.is_type && is_near(&it.normal));
        let mut guesses = vec![Vec::new(), facts.map(|(id, _)| Reason::Item(id)).collect(), items.clone()];
        let mut guess = |parts: &[&[Reason]]| guesses.push([&items[..], &parts.concat()].concat());
        guess(&[&cons]);
        lemmas.chunks(1).for_each(|lemma| guess(&[lemma]));
        guess(&[&near, &cons]);
        postulates.chunks(1).for_each(|postulate| guess(&[&near, postulate]));
        guess(&[&arithmetic]);
        library.chunks(1).for_each(|lemma| guess(&[lemma]));
        guess(&[&far, &cons]);
        far.chunks(1).for_each(|definition| guess(&[definition, &cons]));
        guess(&[&lemmas]);
        guess(&[&library, &near, &cons]);
        guess(&[&near, &cons, &arithmetic, &evaluation]);
        lemmas.chunks(1).for_each(|lemma| guess(&[lemma, &near, &cons, &arithmetic]));
        guess(&[&far, &cons, &lemmas, &arithmetic, &evaluation]);
        guess(&[&far, &cons, &postulates]);
        // Items can also mislead the prover, or swamp it.
        guesses.extend([arithmetic.to_vec(), [&near[..], &cons].concat(), lemmas]);
        Ok(guesses)
    }

    /// A postulate may fit only once a definition is unfolded, so sharing a function is enough.
    fn postulates_about(&self, functions: &[Sexp]) -> Result<Vec<Reason>, Trouble> {
        let names: Vec<_> =
            self.scope.postulates.iter().filter(|it| self.scope.defined.contains(it)).cloned().collect();
        let mut fitting = Vec::new();
        for (written, lemma) in names.iter().zip(self.find_lemmas(&names)?) {
            let Some(Lemma::Known(theorem)) = lemma else { continue };
            let own = term::functions(&theorem.formula).filter(|it| self.scope.defined.contains(it));
            let (shared, foreign): (BTreeSet<_>, BTreeSet<_>) = own.partition(|it| functions.contains(it));
            if !shared.is_empty() {
                let reason =
                    Reason::Lemma { written: written.clone(), theorem, substitution: Substitution::new() };
                fitting.push(((foreign.len(), Reverse(shared.len())), reason));
            }
        }
        fitting.sort_by_key(|(distance, _)| *distance);
        Ok(fitting.into_iter().map(|(_, reason)| reason).take(MOST_LEMMAS).collect())
    }

    /// The file's own functions come first.
    fn definitions_of(&self, mut names: Vec<Sexp>) -> Result<Vec<Reason>, Trouble> {
        let mut seen = BTreeSet::new();
        let is_citable =
            |name: &Sexp| !TRANSPARENT.iter().any(|it| name.is(it)) && policy::check_term(name).is_ok();
        names.retain(|name| is_citable(name) && seen.insert(name.clone()));
        names.sort_by_key(|name| !self.scope.defined.contains(name));
        let functions = self.scope.oracle.functions(&self.scope.world, &names)?;
        let reasons = names
            .iter()
            .zip(&functions)
            .filter_map(|(name, it)| Reason::definition(&term::usual_name(name), it));
        Ok(reasons.take(MOST_DEFINITIONS).collect())
    }

    /// The lemmas of the file, and those that this proof cites, that have to do with the claim.
    pub(super) fn lemmas_concerning(
        &self,
        claim: &Claim,
        reasons: &[Reason],
    ) -> Result<Vec<Reason>, Trouble> {
        let proofs = self.scope.proofs.iter().map(|proof| &proof.written_name);
        let names: BTreeSet<_> =
            self.scope.defined.iter().chain(proofs).chain(self.lemmas.keys()).cloned().collect();
        let names = Vec::from_iter(names);
        let targets = claim.targets(reasons);
        let mut fitting = Vec::new();
        for (written, lemma) in names.iter().zip(self.find_lemmas(&names)?) {
            if let Some(Lemma::Known(theorem)) = lemma
                && targets.concern(&theorem.formula)
            {
                let substitution = Substitution::new();
                let score =
                    targets.candidates(&theorem.formula, &substitution).first().map(|best| best.score);
                fitting.push((score, Reason::Lemma { written: written.clone(), theorem, substitution }));
            }
        }
        fitting.sort_by_key(|(score, _)| Reverse(*score));
        Ok(fitting.into_iter().map(|(_, reason)| reason).collect())
    }

    fn lemmas_about(&self, claim: &Claim, reasons: &[Reason]) -> Result<Vec<Reason>, Trouble> {
        let has_failed = |reason: &Reason| matches!(reason, Reason::Lemma { theorem, .. } if self.scope.proofs.iter().any(|it| it.failed && it.name == theorem.name));
        Ok(self
            .lemmas_concerning(claim, reasons)?
            .into_iter()
            .filter(|it| !has_failed(it))
            .take(MOST_LEMMAS)
            .collect())
    }

    /// Under `--strict` a suggestion must write out each instance that it relies on.
    fn spelt_out(
        &self,
        claim: &Claim,
        written: &[Reason],
        extra: Vec<Reason>,
    ) -> Result<Option<Vec<Reason>>, Trouble> {
        if !self.scope.options.strict {
            return Ok(Some(extra));
        }
        let works = |extra: &[Reason]| self.suffices(claim, &[written, extra].concat(), self.effort());
        let all = [written, &extra].concat();
        let targets = claim.targets(&all);
        let mut explicit: Vec<_> =
            extra.iter().filter(|it| !matches!(it, Reason::Lemma { .. })).cloned().collect();
        for reason in &all {
            if let Reason::Lemma { written, theorem, substitution } = reason {
                let best = targets.candidates(&theorem.formula, substitution).into_iter().take(MOST_LEMMAS);
                explicit.extend(best.map(|candidate| Reason::Lemma {
                    written: written.clone(),
                    theorem: theorem.clone(),
                    substitution: candidate.substitution,
                }));
            }
        }
        works(&explicit)?.then(|| pare_down(explicit, works)).transpose()
    }
}

/// Drops reasons while the rest still work. The last are the least welcome, and go first.
fn pare_down(
    mut reasons: Vec<Reason>,
    works: impl Fn(&[Reason]) -> Result<bool, Trouble>,
) -> Result<Vec<Reason>, Trouble> {
    for index in (0..reasons.len()).rev() {
        let dropped = reasons.remove(index);
        if !works(&reasons)? {
            reasons.insert(index, dropped);
        }
    }
    Ok(reasons)
}
