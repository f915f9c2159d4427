//! The requests of `acl2-books/testing.lisp` and `metered.lisp`: tests, examples and guesses.

use super::questions::{boolean, pairs};
use super::{Attempt, Oracle, Trouble, World};
use crate::evaluate::{self, Formula, Program};
use crate::sexp::{Sexp, lisp};

/// Of our own evaluator, for one search. They take a few milliseconds.
const EVALUATION_STEPS: u64 = 200_000;

/// No step limit stops ACL2s's generator, so a thorough search gets this long.
pub const GENERATOR_SECONDS: usize = 4;

/// Values under which some terms hold.
#[derive(Debug, Clone)]
pub struct Example {
    pub bindings: Vec<(Sexp, Sexp)>,
    /// Of the terms that were asked for, where they can be computed.
    pub values: Vec<Option<Sexp>>,
}

impl Oracle<'_> {
    /// Runs an event for its success alone, with random testing if `testing`.
    pub fn test(
        &self,
        world: &World,
        settings: &[Sexp],
        form: &Sexp,
        steps: usize,
        testing: bool,
    ) -> Result<Attempt, Trouble> {
        let (steps, testing) = (Sexp::natural(steps), boolean(testing));
        let request = lisp!("(:test (,@settings) ,form ,steps ,testing)", settings, form, steps, testing);
        self.ask(world, &request).map(Attempt::of)
    }

    /// As [`Self::prove`], but arithmetic counts against `steps` too. Also gives the steps taken.
    pub fn prove_metered(
        &self,
        world: &World,
        assumed: &[Sexp],
        event: &Sexp,
        steps: usize,
    ) -> Result<(Attempt, usize), Trouble> {
        let request =
            lisp!("(:prove-metered (,@assumed) ,event ,steps)", assumed, event, steps = Sexp::natural(steps));
        let answer = self.ask(world, &request)?;
        let counted = answer.value.items().get(1).and_then(|count| count.to_string().parse().ok());
        let attempt = Attempt::of(answer);
        let taken = counted.filter(|_| !attempt.is_exhausted()).unwrap_or(steps);
        Ok((attempt, taken))
    }

    /// Looks for values under which all `terms` hold: among a few small ones, with our evaluator and
    /// then, if `thorough`, with ACL2s's generator. `None` if the terms cannot be evaluated.
    pub fn satisfy(
        &self,
        world: &World,
        terms: &[Sexp],
        shown: &[Sexp],
        thorough: bool,
    ) -> Result<Option<Vec<Example>>, Trouble> {
        self.satisfy_within(world, terms, shown, if thorough { GENERATOR_SECONDS } else { 0 })
    }

    /// The same, with so many `seconds` for the generator.
    pub fn satisfy_within(
        &self,
        world: &World,
        terms: &[Sexp],
        shown: &[Sexp],
        seconds: usize,
    ) -> Result<Option<Vec<Example>>, Trouble> {
        let among = |candidates: Sexp| self.examples_among(world, terms, shown, &candidates);
        let is_empty = |found: &Option<Vec<Example>>| found.as_ref().is_some_and(Vec::is_empty);
        let mut found = among(lisp!(":small"))?;
        if is_empty(&found)
            && let Some(bindings) = self.evaluated_example(world, terms)
        {
            found = among(lisp!("(,bindings)", bindings))?;
        }
        if is_empty(&found) && seconds > 0 {
            found = among(Sexp::natural(seconds))?;
        }
        Ok(found)
    }

    /// The candidates for which ACL2s confirms the terms.
    fn examples_among(
        &self,
        world: &World,
        terms: &[Sexp],
        shown: &[Sexp],
        candidates: &Sexp,
    ) -> Result<Option<Vec<Example>>, Trouble> {
        let request = lisp!("(:satisfy (,@terms) (,@shown) ,candidates)", terms, shown, candidates);
        let answer = self.ask(world, &request)?;
        let example = |entry: &Sexp| {
            let (bindings, values) = entry.items().split_first()?;
            let values = values.iter().map(|value| value.items().first().cloned()).collect();
            Some(Example { bindings: pairs(bindings), values })
        };
        Ok(answer.value.arguments_of(":ok").map(|found| found.iter().filter_map(example).collect()))
    }

    /// A list of `(variable value)`.
    fn evaluated_example(&self, world: &World, terms: &[Sexp]) -> Option<Sexp> {
        let answer = self.ask(world, &lisp!("(:export (,@terms))", terms)).ok()?;
        let [formula, program] = answer.value.arguments_of(":ok")? else { return None };
        let found = evaluate::test(&Program::decode(program)?, &Formula::decode(formula)?, EVALUATION_STEPS);
        let binding = |(variable, value)| Sexp::list([variable, value]);
        Some(Sexp::list(found.example?.into_iter().map(binding)))
    }
}
