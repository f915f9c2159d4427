//! Which quantifiers to open at which terms, from the likeliest choice to the widest.

use std::collections::BTreeSet;

use super::definitions::{Definitions, is_pattern_variable};
use super::opening::{Opening, Reach, open, own_terms};
use super::propositional::contradicting;
use crate::book::{Instance, Obligation, Theory};
use crate::elaborate::formula::Formula;
use crate::elaborate::justify::claim::{Claim, Effort, Reason};
use crate::elaborate::justify::readings::{matching_lemmas, readings_of, without_repeats};
use crate::elaborate::scope::Scope;
use crate::oracle::{Guard, Theorem, Trouble};
use crate::quantifier::{is_about_bound_variable, is_quantifier};
use crate::sexp::{Sexp, lisp};
use crate::term::{self, Implication, Style};

/// For each direction of a claim. ACL2 splits into cases on each.
const MOST_FOR_THE_PROVER: usize = 12;
/// From which propositional logic picks.
const MOST_TO_PICK_FROM: usize = 160;
/// Each gets an attempt of its own.
const MOST_OWN_TERMS: usize = 12;

/// A claim, as formulas that are to contradict each other.
pub struct Problem {
    pub definitions: Definitions,
    /// An equivalence has two.
    directions: Vec<Vec<Sexp>>,
    /// The quantifiers that both sides of a step have.
    unchanged: BTreeSet<Sexp>,
    depth: usize,
}

impl Problem {
    /// `None` if there is no quantifier.
    pub fn of(scope: &Scope, claim: &Claim, reasons: &[Reason]) -> Result<Option<Self>, Trouble> {
        let hypotheses: Vec<_> = claim.hypotheses(reasons).into_iter().map(|it| it.normal.clone()).collect();
        let lemmas = reasons.iter().filter_map(|reason| match reason {
            Reason::Lemma { theorem, .. } => Some(&theorem.formula),
            _ => None,
        });
        Self::new(scope, &hypotheses, &claim.formula.normal, &Vec::from_iter(lemmas))
    }

    fn new(
        scope: &Scope,
        hypotheses: &[Sexp],
        claim: &Sexp,
        lemmas: &[&Sexp],
    ) -> Result<Option<Self>, Trouble> {
        let formulas = || hypotheses.iter().chain([claim]).chain(lemmas.iter().copied());
        let definitions = Definitions::look_up(scope, formulas())?;
        if definitions.is_empty() {
            return Ok(None);
        }
        let Implication { hypotheses: antecedents, conclusion } = Implication::of(claim).exported();
        let denied = |formula: &Sexp| lisp!("(not ,formula)", formula);
        let ends = match conclusion.arguments_of("equal").or(conclusion.arguments_of("iff")) {
            Some([left, right]) if definitions.depth(&conclusion) > 0 => {
                vec![vec![left.clone(), denied(right)], vec![right.clone(), denied(left)]]
            }
            _ => vec![vec![denied(&conclusion)]],
        };
        let directions = ends.into_iter().map(|end| [&end, &antecedents, hypotheses].concat()).collect();
        let calls = |side| {
            term::subterms(side).filter(|it| definitions.of(it).is_some()).cloned().collect::<BTreeSet<_>>()
        };
        let unchanged = match claim.items() {
            [_, left, right] => &calls(left) & &calls(right),
            _ => BTreeSet::new(),
        };
        let depth = formulas().map(|it| definitions.depth(it)).max().unwrap_or(1);
        Ok(Some(Self { definitions, directions, unchanged, depth }))
    }

    fn reach(&self, more_generations: usize, matches: usize, most_openings: usize) -> Reach {
        Reach { generations: self.depth + more_generations, matches, most_openings, ..Reach::default() }
    }

    /// For the prover.
    pub fn rounds(&self) -> [Reach; 4] {
        let reach = |more_generations, matches| self.reach(more_generations, matches, MOST_FOR_THE_PROVER);
        [Reach { closed: self.unchanged.clone(), ..reach(0, 0) }, reach(0, 1), reach(0, 3), reach(1, 4)]
    }

    pub fn own_terms(&self) -> Vec<Sexp> {
        own_terms(&self.definitions, &self.directions[0]).into_iter().take(MOST_OWN_TERMS).collect()
    }

    /// For each direction, the openings that settle it by propositional logic, if there are such.
    fn settled(&self, lemmas: &[Sexp]) -> Vec<Option<Vec<Opening>>> {
        let reach = |more_generations, matches| self.reach(more_generations, matches, MOST_TO_PICK_FROM);
        let reaches =
            [reach(0, 2), reach(1, 8), reach(3, 24), Reach { terms: self.own_terms(), ..reach(1, 4) }];
        let settle = |direction: &Vec<Sexp>| {
            let facts = [direction, lemmas].concat();
            reaches.iter().find_map(|reach| {
                let openings = open(&self.definitions, &facts, reach);
                let needed = contradicting(&facts, &Vec::from_iter(openings.iter().map(Opening::fact)))?;
                Some(needed.into_iter().map(|position| openings[position].clone()).collect())
            })
        };
        self.directions.iter().map(settle).collect()
    }

    /// Those of every direction. One that is `settled` needs no others.
    pub fn openings(&self, lemmas: &[Sexp], reach: &Reach, settled: &[Option<Vec<Opening>>]) -> Vec<Opening> {
        let mut all: Vec<Opening> = Vec::new();
        for (index, direction) in self.directions.iter().enumerate() {
            let known = settled.get(index).cloned().flatten();
            for opening in
                known.unwrap_or_else(|| open(&self.definitions, &[direction, lemmas].concat(), reach))
            {
                if !all.iter().any(|it| it.is_same(&opening)) {
                    all.push(opening);
                }
            }
        }
        all
    }

    fn instances(&self, openings: &[Opening], style: &Style) -> Vec<Instance> {
        openings.iter().filter_map(|it| it.instance(&self.definitions, style)).collect()
    }
}

/// The obligation that `guards` hold, with more and more instances of the quantifiers that it has.
pub fn with_context_opened(
    scope: &Scope,
    style: &Style,
    obligation: &Obligation,
    guards: &[Guard],
) -> Result<Vec<Obligation>, Trouble> {
    let statement = obligation.statement();
    if !statement.walk().any(is_quantifier) {
        return Ok(Vec::new());
    }
    let Ok(statement) = scope.translate(&statement)? else { return Ok(Vec::new()) };
    let Some(problem) = Problem::new(scope, &[], &statement.normal, &[])? else { return Ok(Vec::new()) };
    let variables = guards.iter().flat_map(|guard| &guard.clause).flat_map(term::variables);
    let terms = without_repeats(variables.filter(is_about_bound_variable).collect());
    let reaches = [
        Reach { terms, ..problem.reach(0, 0, MOST_FOR_THE_PROVER) },
        problem.reach(0, 3, MOST_FOR_THE_PROVER),
    ];
    let opened = |reach| Obligation {
        instances: problem.instances(&problem.openings(&[], &reach, &[]), style),
        ..obligation.clone()
    };
    Ok(without_repeats(reaches.map(opened).into_iter().filter(|it| !it.instances.is_empty()).collect()))
}

/// As [`readings_of`], which is all there is for a claim without quantifiers.
pub fn quantified_readings(
    scope: &Scope,
    style: &Style,
    claim: &Claim,
    reasons: &[Reason],
    guards: &[Sexp],
    effort: Effort,
) -> Result<Vec<Obligation>, Trouble> {
    let plain = readings_of(scope, style, claim, reasons, guards, effort);
    let Some(problem) = Problem::of(scope, claim, reasons)? else { return Ok(plain) };
    let reasons: Vec<_> = reasons.iter().map(|reason| with_bodies(&problem.definitions, reason)).collect();
    let reader = Reader { scope, style, claim, reasons: &reasons, guards, effort, problem: &problem };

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
        let added: Vec<_> = self.problem.instances(&openings, self.style).into_iter().chain(opened).collect();
        let readings = self.with_opened_claim(&openings, |claim| {
            readings_of(self.scope, self.style, claim, self.reasons, self.guards, self.effort)
        });
        let extended = |reading: Obligation| {
            let own = reading.instances.iter().cloned().map(without_pattern_variables);
            Obligation { instances: without_repeats(added.iter().cloned().chain(own).collect()), ..reading }
        };
        readings.into_iter().filter(|it| it.theory != Theory::Min).map(extended).collect()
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
