//! Tests what a replay proved with our own evaluator, in case the prover has a bug that nobody knows.

use std::collections::HashSet;

use super::Failure;
use super::outline::Outline;
use super::replay::{Replay, undecided};
use crate::evaluate::{self, Assignment, Findings, Formula, Program};
use crate::report::codes::trust as code;
use crate::report::{Counterexample, Diagnostic, Example};
use crate::sexp::{Sexp, lisp};

/// For a theorem or an assumption of the source.
const STEPS_FOR_A_STATEMENT: u64 = 400_000;
/// For each step of a proof, and each theorem that a `definec` or a `defdata` makes. There are many.
const STEPS_FOR_A_LEMMA: u64 = 30_000;

pub struct Opinion {
    pub examples: Vec<Example>,
    pub warnings: Vec<Diagnostic>,
}

struct Entry<'a> {
    name: &'a Sexp,
    is_after_an_assumption: bool,
    formula: Formula,
}

/// What the book's assumptions leave of a counterexample to a theorem that comes after one.
#[derive(Default)]
struct Assumptions {
    /// One is false or could not be tested, so anything may follow.
    are_in_doubt: bool,
    /// One says more of an abstract function than its witness had to meet.
    constrain_witnesses: bool,
}

struct Tester<'a> {
    program: Program,
    outline: &'a Outline,
    assumptions: Assumptions,
}

/// Fails with the first theorem that has a counterexample. The prover does `other_work` meanwhile.
pub fn beside<T>(
    replay: &mut Replay,
    outline: &Outline,
    other_work: impl FnOnce(&mut Replay) -> Result<T, Failure>,
) -> Result<(T, Opinion), Failure> {
    let names: Vec<_> = outline.stated.iter().map(|theorem| theorem.book_name.clone()).collect();
    let formulas = replay.ask(&lisp!("(:formulas (,@names))", names))?.value;
    let (opinion, other) = evaluate::on_a_large_stack(|| test_all(&formulas, outline), || other_work(replay))
        .map_err(|error| undecided(format!("cannot start the evaluator: {error}")))?;
    Ok((other?, opinion?))
}

fn test_all(formulas: &Sexp, outline: &Outline) -> Result<Opinion, Failure> {
    let [assumed, stated, proved, program] = formulas.items() else { return Err(unreadable()) };
    let program = Program::decode(program).ok_or_else(unreadable)?;
    let mut tester = Tester { program, outline, assumptions: Assumptions::default() };
    let mut opinion = Opinion { examples: Vec::new(), warnings: Vec::new() };
    for entry in assumed.items() {
        opinion.warnings.extend(tester.test_assumption(&Entry::decode(entry)?));
    }
    let mut seen = HashSet::<_>::from_iter(assumed.items().iter().chain(stated.items()));
    for entry in proved.items().iter().filter(|entry| seen.insert(entry)) {
        tester.test_theorem(&Entry::decode(entry)?, STEPS_FOR_A_LEMMA)?;
    }
    for (entry, theorem) in stated.items().iter().zip(&outline.stated) {
        let entry = Entry::decode(entry)?;
        let findings = tester.test_theorem(&entry, STEPS_FOR_A_STATEMENT)?;
        if entry.formula.has_hypotheses() {
            let values = findings.example.as_ref().map(as_text);
            opinion.examples.push(Example { theorem: theorem.name.clone(), values });
        }
    }
    Ok(opinion)
}

impl Tester<'_> {
    fn test_assumption(&mut self, entry: &Entry) -> Option<Diagnostic> {
        let findings = evaluate::test(&self.program, &entry.formula, STEPS_FOR_A_STATEMENT);
        let is_abstract = self.program.is_abstract(&entry.formula);
        self.assumptions.constrain_witnesses |= is_abstract;
        self.assumptions.are_in_doubt |= !findings.held || findings.counterexample.is_some();
        let values = findings.counterexample.filter(|_| !is_abstract)?;
        let message = format!("the assumption `{}` is false", entry.name);
        let warning =
            Diagnostic::warning(code::FALSE_ASSUMPTION, self.outline.origin_of(entry.name), message);
        Some(refuted_by(
            &values,
            warning.help("Anything follows from it. Correct it, or prove what is true."),
        ))
    }

    fn test_theorem(&self, entry: &Entry, steps: u64) -> Result<Findings, Failure> {
        let findings = evaluate::test(&self.program, &entry.formula, steps);
        let Some(values) = &findings.counterexample else { return Ok(findings) };
        let is_abstract = self.program.is_abstract(&entry.formula);
        let Assumptions { are_in_doubt, constrain_witnesses } = self.assumptions;
        if entry.is_after_an_assumption && (are_in_doubt || constrain_witnesses && is_abstract) {
            return Ok(findings);
        }
        let message = format!("ACL2s proved `{}`, but it is false", entry.name);
        let mut error = Diagnostic::error(code::REFUTED, self.outline.origin_of(entry.name), message);
        error.notes.extend(is_abstract.then(|| "abstract functions take their witnesses".to_owned()));
        let help = "This is a bug of ACL2s, unless an assumption is false. Please report it, with this file.";
        Err(refuted_by(values, error.help(help)).into())
    }
}

impl<'a> Entry<'a> {
    fn decode(entry: &'a Sexp) -> Result<Self, Failure> {
        let [name, after, formula] = entry.items() else { return Err(unreadable()) };
        let formula = Formula::decode(formula).ok_or_else(unreadable)?;
        Ok(Self { name, is_after_an_assumption: !after.is_nil(), formula })
    }
}

fn refuted_by(values: &Assignment, diagnostic: Diagnostic) -> Diagnostic {
    match &values[..] {
        [] => diagnostic.note("it has no variables, and evaluates to nil"),
        _ => Diagnostic { counterexamples: vec![as_text(values)], ..diagnostic },
    }
}

fn as_text(values: &Assignment) -> Counterexample {
    values.iter().map(|(variable, value)| (variable.to_string(), value.to_string())).collect()
}

fn unreadable() -> Failure {
    undecided("ACL2s described its theorems in a form that cannot be read".into()).into()
}
