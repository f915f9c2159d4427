//! Looks for values that meet a formula's hypotheses, and among them for a counterexample.
//!
//! Variables get values one by one, and each hypothesis is tried as soon as its variables have them.

use fastrand::Rng;

use super::candidates;
use super::machine::Machine;
use super::program::{Formula, Program, Term};
use super::value::Value;
use crate::sexp::Sexp;

const SEED: u64 = 1297;
/// No one evaluation of a formula with variables gets more than this part of the steps.
const SHARES: u64 = 25;
const ASSIGNMENTS_PER_VARIABLE: usize = 150;
const TRIES_PER_VALUE: usize = 12;
const COMPOUND_VALUES: usize = 40;
/// In steps and in size, for a value that an equation gives.
const LARGEST_SOLUTION: u64 = 1000;

/// Each variable with its value.
pub type Assignment = Vec<(Sexp, Sexp)>;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Findings {
    /// The first values that met the hypotheses.
    pub example: Option<Assignment>,
    pub counterexample: Option<Assignment>,
    /// The conclusion held at least once.
    pub held: bool,
}

/// One variable, and how to choose its value.
struct Stage<'a> {
    variable: usize,
    /// The candidates that meet the hypotheses about this variable alone.
    fitting: Vec<Value>,
    /// A hypothesis equates the variable with this term in earlier ones.
    solution: Option<&'a Term>,
    /// The hypotheses that have no later variable.
    hypotheses: Vec<&'a Term>,
}

struct Search<'a> {
    formula: &'a Formula,
    machine: Machine<'a>,
    rng: Rng,
    values: Vec<Value>,
    steps: u64,
}

/// Takes about `steps` steps at most.
pub fn test(program: &Program, formula: &Formula, steps: u64) -> Findings {
    let values = vec![Value::Nil; formula.variables.len()];
    Search { formula, machine: Machine::new(program), rng: Rng::with_seed(SEED), values, steps }.run()
}

impl<'a> Search<'a> {
    fn run(mut self) -> Findings {
        let (formula, mut findings) = (self.formula, Findings::default());
        let ground: Vec<_> = formula.hypotheses.iter().filter(|it| it.variables().is_empty()).collect();
        if !self.all_hold(&ground) {
            return findings;
        }
        let stages = self.stages();
        let rounds = match &stages[..] {
            [] => 1,
            [only] => only.fitting.len().max(1),
            _ => stages.len() * ASSIGNMENTS_PER_VARIABLE,
        };
        for round in 0..rounds {
            if self.machine.steps_taken() > self.steps {
                break;
            }
            if !(0..stages.len()).all(|index| self.choose(&stages[..=index], round)) {
                continue;
            }
            findings.example.get_or_insert_with(|| self.assignment());
            match self.truth_of(&formula.conclusion) {
                Some(true) => findings.held = true,
                Some(false) => return Findings { counterexample: Some(self.assignment()), ..findings },
                None => {}
            }
        }
        findings
    }

    fn stages(&mut self) -> Vec<Stage<'a>> {
        let formula = self.formula;
        let mut order: Vec<_> = (0..formula.variables.len()).collect();
        order.sort_by_cached_key(|&variable| self.equated_with(variable).next().is_some());
        let mut waiting: Vec<_> = formula.hypotheses.iter().map(|term| (term, term.variables())).collect();
        let candidates = if order.is_empty() {
            Vec::new()
        } else {
            candidates::for_formula(self.machine.program, formula)
        };
        let mut stages = Vec::new();
        for (index, &variable) in order.iter().enumerate() {
            let ready =
                waiting.extract_if(.., |(_, used)| used.iter().all(|it| order[..=index].contains(it)));
            let ready: Vec<_> = ready.filter(|(_, used)| !used.is_empty()).collect();
            let own: Vec<_> =
                ready.iter().filter(|(_, used)| used.len() == 1).map(|(term, _)| *term).collect();
            let is_known = |term: &&Term| term.variables().iter().all(|it| order[..index].contains(it));
            stages.push(Stage {
                variable,
                solution: self.equated_with(variable).find(is_known),
                fitting: self.fitting(variable, &own, &candidates),
                hypotheses: ready.into_iter().map(|(term, _)| term).collect(),
            });
        }
        stages
    }

    fn equated_with(&self, variable: usize) -> impl Iterator<Item = &'a Term> + use<'a> {
        let equal = self.machine.program.equal;
        self.formula.hypotheses.iter().filter_map(move |hypothesis| match hypothesis {
            Term::Call(function, sides) if Some(*function) == equal => match &sides[..] {
                [Term::Variable(place), other] if *place == variable => Some(other),
                [other, Term::Variable(place)] if *place == variable => Some(other),
                _ => None,
            },
            _ => None,
        })
    }

    fn fitting(&mut self, variable: usize, hypotheses: &[&Term], candidates: &[Value]) -> Vec<Value> {
        let mut fitting = Vec::new();
        let enough = self.machine.steps_taken() + self.steps / (2 * self.values.len() as u64);
        for index in 0..candidates.len() + COMPOUND_VALUES {
            let value = candidates.get(index).cloned();
            self.values[variable] =
                value.unwrap_or_else(|| candidates::compound(&fitting, candidates, &mut self.rng));
            if self.all_hold(hypotheses) {
                fitting.push(self.values[variable].clone());
            }
            if self.machine.steps_taken() > enough {
                break;
            }
        }
        fitting
    }

    /// Gives the variable of the last stage a value that meets its hypotheses.
    fn choose(&mut self, stages: &[Stage], round: usize) -> bool {
        let Some((stage, earlier)) = stages.split_last() else { return true };
        let tries = if stage.solution.is_some() { 1 } else { TRIES_PER_VALUE };
        (0..tries).any(|attempt| {
            self.propose(stage, earlier, round + attempt).is_some_and(|value| {
                self.values[stage.variable] = value;
                self.all_hold(&stage.hypotheses)
            })
        })
    }

    /// The first variable takes its values in turn, and the others take simple ones at first.
    fn propose(&mut self, stage: &Stage, earlier: &[Stage], turn: usize) -> Option<Value> {
        if let Some(solution) = stage.solution {
            return self.machine.run(solution, &self.values, LARGEST_SOLUTION).ok().filter(is_printable);
        }
        if earlier.is_empty() {
            return stage.fitting.get(turn.checked_rem(stage.fitting.len())?).cloned();
        }
        if self.rng.usize(..8) == 0 {
            return Some(self.values[self.rng.choice(earlier)?.variable].clone());
        }
        self.rng.choice(&stage.fitting[..stage.fitting.len().min(turn + 1)]).cloned()
    }

    fn all_hold(&mut self, terms: &[&Term]) -> bool {
        terms.iter().all(|term| self.truth_of(term) == Some(true))
    }

    fn truth_of(&mut self, term: &Term) -> Option<bool> {
        let left = self.steps.checked_sub(self.machine.steps_taken())?;
        let share = if self.values.is_empty() { left } else { left.min(self.steps / SHARES) };
        self.machine.run(term, &self.values, share).ok().map(|value| !value.is_nil())
    }

    fn assignment(&self) -> Assignment {
        self.formula.variables.iter().cloned().zip(self.values.iter().map(Value::to_sexp)).collect()
    }
}

/// A few steps can build a value that shares its parts, and is huge when written out.
fn is_printable(value: &Value) -> bool {
    let mut pending = vec![value];
    (0..LARGEST_SOLUTION).any(|_| {
        if let Some(pair) = pending.pop().and_then(Value::as_pair) {
            pending.extend([&pair.car, &pair.cdr]);
        }
        pending.is_empty()
    })
}
