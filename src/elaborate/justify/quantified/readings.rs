//! The obligations for each round: its instances of the quantifiers, and then those of the cited lemmas.

use std::collections::BTreeSet;

use super::definitions::{Definitions, is_pattern_variable};
use super::opening::{Opening, Reach};
use super::rounds::{MOST_FOR_THE_PROVER, Problem};
use crate::book::{Instance, Obligation, Theory};
use crate::elaborate::carriers::{Carriers, Closure};
use crate::elaborate::formula::Formula;
use crate::elaborate::justify::claim::{Claim, Effort, Reason};
use crate::elaborate::justify::readings::{instance_of, matching_lemmas, readings_of, without_repeats};
use crate::elaborate::scope::Scope;
use crate::elaborate::vocabulary::Vocabulary;
use crate::oracle::{Theorem, Trouble};
use crate::sexp::Sexp;
use crate::term::atoms::conclusion;
use crate::term::{self, Style, Substitution};

/// As [`readings_of`], which is all there is for a claim without quantifiers.
pub fn quantified_readings(
    scope: &Scope,
    Vocabulary { style, carriers, .. }: &Vocabulary,
    claim: &Claim,
    reasons: &[Reason],
    guards: &[Sexp],
    effort: Effort,
) -> Result<Vec<Obligation>, Trouble> {
    let plain = readings_of(scope, style, claim, reasons, guards, effort);
    let Some(problem) = Problem::of(scope, claim, reasons)? else { return Ok(plain) };
    let reasons: Vec<_> = reasons.iter().map(|reason| with_bodies(&problem.definitions, reason)).collect();
    let reader =
        Reader { scope, style, carriers, claim, reasons: &reasons, guards, effort, problem: &problem };

    let rounds = problem.rounds();
    let (instances, lemmas) = reader.lemmas(&rounds[1], &[]);
    let mut settled = problem.settled(&lemmas);
    let mut readings = Vec::new();
    if settled.iter().all(Option::is_some) {
        let openings = problem.openings(&[], &Reach::default(), &std::mem::take(&mut settled));
        let instances = [problem.instances(&openings, style), instances].concat();
        readings.extend(
            plain.iter().find(|it| it.theory != Theory::Min).map(|it| Obligation { instances, ..it.clone() }),
        );
    }
    // The likeliest reading of each round comes before the others of any.
    let mut each_round: Vec<_> = rounds.iter().map(|reach| reader.readings(reach, &settled)).collect();
    each_round.insert(1, plain.into_iter().filter(|it| it.theory != Theory::Min).collect());
    if effort.guessing {
        each_round.truncate(3);
    }
    readings.extend(each_round.iter().filter_map(|round| round.first().cloned()));
    if !effort.guessing {
        readings.extend(each_round.into_iter().take(4).flatten());
        for term in problem.own_terms() {
            let reach = Reach { terms: vec![term], ..problem.reach(0, 0, MOST_FOR_THE_PROVER) };
            readings.extend(reader.readings(&reach, &settled).into_iter().next());
        }
    }
    Ok(without_repeats(readings))
}

/// So that what stands under a lemma's own quantifiers helps to find its instance.
fn with_bodies(definitions: &Definitions, reason: &Reason) -> Reason {
    let mut reason = reason.clone();
    if let Reason::Lemma { theorem: Theorem { formula, .. }, .. } = &mut reason {
        *formula = definitions.with_bodies(formula, &mut 0);
    }
    reason
}

/// Undoes [`Definitions::with_bodies`].
fn without_bodies(definitions: &Definitions, formula: &Sexp) -> Sexp {
    match (formula.arguments_of("if"), term::call(formula)) {
        (Some([call, ..]), _) if definitions.of(call).is_some() => call.clone(),
        (_, Some((_, arguments))) => {
            let arguments = arguments.iter().map(|it| without_bodies(definitions, it));
            Sexp::list(std::iter::once(formula.items()[0].clone()).chain(arguments))
        }
        _ => formula.clone(),
    }
}

struct Reader<'a> {
    scope: &'a Scope<'a>,
    style: &'a Style,
    carriers: &'a Carriers,
    claim: &'a Claim<'a>,
    reasons: &'a [Reason],
    guards: &'a [Sexp],
    effort: Effort,
    problem: &'a Problem,
}

impl Reader<'_> {
    fn readings(&self, reach: &Reach, settled: &[Option<Vec<Opening>>]) -> Vec<Obligation> {
        let (instances, lemmas) = self.lemmas(reach, settled);
        let openings = self.problem.openings(&lemmas, reach, settled);
        let is_opened = |(_, lemma): &(Instance, &Sexp)| {
            self.problem.definitions.depth(lemma) > 0 || settled.iter().any(Option::is_some)
        };
        let opened = instances.into_iter().zip(&lemmas).filter(is_opened).map(|(instance, _)| instance);
        let added: Vec<_> = self
            .problem
            .instances(&openings, self.style)
            .into_iter()
            .chain(self.closures(&openings))
            .chain(opened)
            .collect();
        let readings = self.with_opened_claim(&openings, |claim| {
            readings_of(self.scope, self.style, claim, self.reasons, self.guards, self.effort)
        });
        let extended = |reading: Obligation| {
            let own = reading.instances.iter().cloned().map(without_pattern_variables);
            Obligation { instances: without_repeats(added.iter().cloned().chain(own).collect()), ..reading }
        };
        readings.into_iter().filter(|it| it.theory != Theory::Min).map(extended).collect()
    }

    /// That the terms of the bodies are in their carriers. Those of the claim itself are known to be.
    fn closures(&self, openings: &[Opening]) -> Vec<Instance> {
        let own: BTreeSet<_> = term::subterms(&self.claim.formula.normal).collect();
        let terms = openings
            .iter()
            .flat_map(|it| term::subterms(&it.body))
            .filter(|it| it.items().len() > 1 && !own.contains(it));
        let mut terms = Vec::from_iter(terms.collect::<BTreeSet<_>>());
        terms.sort_by_cached_key(|term| term::subterms(term).count());
        let is_member =
            |part: &Sexp| term::conjuncts(&conclusion(part)).iter().all(|it| self.carriers.has(it));
        let says_no_more =
            |closure: &&Closure| term::conjuncts(&closure.postulate.formula).iter().all(is_member);
        let each = terms.into_iter().flat_map(|term| {
            self.carriers.closures.iter().filter(says_no_more).map(move |closure| (term, closure))
        });
        let instances = each.filter_map(|(term, closure)| {
            let substitution = term::matches(&closure.member.items()[1], term, &Substitution::new())?;
            Some(instance_of(self.style, &closure.postulate, &substitution, &Substitution::new()))
        });
        instances.take(MOST_FOR_THE_PROVER).collect()
    }

    /// The likeliest instances of the lemmas once the claim is opened, and what they say.
    fn lemmas(&self, reach: &Reach, settled: &[Option<Vec<Opening>>]) -> (Vec<Instance>, Vec<Sexp>) {
        let openings = self.problem.openings(&[], reach, settled);
        let [found, ..] =
            self.with_opened_claim(&openings, |claim| matching_lemmas(claim, self.reasons, self.effort));
        let each = found.iter().map(|applied| {
            let formula = term::substitute(
                &without_bodies(&self.problem.definitions, &applied.theorem.formula),
                &applied.substitution,
            );
            (without_pattern_variables(applied.instance(self.style)), formula)
        });
        without_repeats(each.collect()).into_iter().unzip()
    }

    /// The claim as it is written, but with the opened bodies among the terms that matching looks at.
    fn with_opened_claim<T>(&self, openings: &[Opening], work: impl FnOnce(&Claim) -> T) -> T {
        let extended = |formula: &Formula, is_whole: bool| {
            let own = openings
                .iter()
                .filter(|it| is_whole || term::subterms(&formula.normal).any(|part| *part == it.origin));
            let mut extended = formula.clone();
            extended.meaning.normal =
                Sexp::call("list", own.map(|it| it.body.clone()).chain([formula.normal.clone()]));
            extended
        };
        let formula = extended(self.claim.formula, true);
        let sides = self.claim.sides.map(|sides| sides.map(|side| extended(side, false)));
        work(&Claim {
            formula: &formula,
            sides: sides.as_ref().map(<[_; 2]>::each_ref),
            given: self.claim.given.clone(),
            ..*self.claim
        })
    }
}

fn without_pattern_variables(mut instance: Instance) -> Instance {
    instance.bindings.retain(|(variable, _)| !is_pattern_variable(variable));
    instance
}
