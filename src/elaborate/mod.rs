//! From a written proof to obligations that ACL2s has proved, or to the reasons why it has not.
//!
//! Every check goes on after another has failed, taking the failed one's claim as given. So one
//! run reports each independent mistake, and none twice.

mod borrowed;
mod budget;
mod cases;
mod closing;
mod completion;
mod context;
mod ends;
mod explain;
mod findings;
mod fractions;
mod guards;
mod hints;
mod idle;
mod induction;
mod instances;
mod labels;
mod library;
mod mentions;
mod part;
mod readings;
mod refutation;
mod simple;
mod sketch;
mod spelling;
mod statement;
mod step;
mod suggest;
mod terms;
mod truth_values;
mod unmatched;
mod unproved;

use std::collections::{BTreeMap, BTreeSet};

pub use explain::{Search, advise};
pub use findings::{is_undecided, limit_reached, no_answer};
pub use mentions::{cited_lemmas, hinted_names, used_functions, written_terms};
pub use truth_values::TRUTH_VALUES;
pub use unproved::Unproved;

use crate::book::{Compiled, Event, Obligation};
use crate::oracle::{Attempt, Function, Oracle, Theorem, Trouble, World};
use crate::report::Diagnostic;
use crate::sexp::{Sexp, lisp};
use crate::source::Source;
use crate::syntax::{Proof, Term};
use crate::term::Style;
use borrowed::Subject;
use budget::Budget;
use findings::Findings;
use part::Part;
use terms::Formula;

/// ACL2 takes no larger step limit.
pub const MOST_STEPS: usize = (1 << 29) - 1;

#[derive(Debug, Clone, Copy)]
pub struct Options {
    /// Lemma hints get the substitution that is written, and no other.
    pub strict: bool,
    /// Report hints that a step does not need.
    pub lint: bool,
    /// Attach the prover's own output to each failure.
    pub log: bool,
    /// Prover steps for one obligation.
    pub step_limit: usize,
}

/// What a proof can see.
pub struct Scope<'a> {
    pub oracle: &'a Oracle<'a>,
    pub source: &'a Source,
    pub options: Options,
    /// Offer the routine parts of a proof that has only its statement, instead of checking it.
    pub sketching: bool,
    /// The definitions and theorems before the proof, and the theories.
    pub world: World,
    /// The name of the contract theory in that world.
    pub contract: Sexp,
    /// The earlier proofs, oldest first.
    pub proofs: &'a [Citable],
    /// The names that the file's own forms have defined.
    pub defined: &'a [Sexp],
    /// The theorems that constrain the file's abstract functions.
    pub postulates: &'a [Sexp],
    /// Limits each attempt, during advice. A verdict has none.
    pub budget: Option<&'a Budget>,
}

/// An earlier proof, as a lemma.
#[derive(Debug, Clone)]
pub struct Citable {
    pub written_name: Sexp,
    /// Its name in the book.
    pub name: Sexp,
    /// `None` if the parser could not find it.
    pub statement: Option<Sexp>,
    /// Whether it is known not to hold, so that it must not be suggested.
    pub failed: bool,
}

pub struct Elaborated {
    pub diagnostics: Vec<Diagnostic>,
    /// The claims on which [`advise`] may have more to say.
    pub unproved: Vec<Unproved>,
    /// If present, ACL2s has proved each of these events, given the proofs that they cite.
    pub compiled: Option<Compiled>,
}

/// Checks `proof`, whose theorem is to be called `name`.
pub fn elaborate(scope: &Scope, proof: &Proof, name: &Sexp) -> Elaborated {
    let mut findings = Findings::default();
    let compiled = match Elaborator::new(scope, proof, &mut findings) {
        Ok(elaborator) => elaborator.theorem(&Part::whole(proof, name), &mut findings),
        Err(trouble) => findings.settle(proof.name.span, Err(trouble)),
    };
    let compiled = compiled.filter(|_| !findings.has_error());
    let (diagnostics, unproved) = findings.into_sorted();
    Elaborated { diagnostics, unproved, compiled }
}

/// A scope, and what ACL2s has said about the terms and names of one proof.
struct Elaborator<'a> {
    scope: &'a Scope<'a>,
    /// Each term, where it is written.
    places: Vec<&'a Term>,
    /// Each well-formed term, by its text.
    formulas: BTreeMap<Sexp, Formula>,
    /// Each function that a hint names.
    functions: BTreeMap<Sexp, Function>,
    /// Each lemma that exists, by the name that cites it.
    lemmas: BTreeMap<Sexp, Lemma>,
    /// Those of its statement and of its cases' statements.
    variables: BTreeSet<Sexp>,
    subject: Subject,
    style: Style,
}

#[derive(Debug, Clone)]
enum Lemma {
    Known(Theorem),
    /// An earlier proof whose statement is itself in error.
    Unreadable,
}

impl Elaborator<'_> {
    fn theorem(&self, part: &Part, findings: &mut Findings) -> Option<Compiled> {
        if part.proof.broken {
            return None;
        }
        let sketch = (self.scope.sketching && part.proof.is_only_stated()).then(|| self.sketch(part));
        let outcome = match (sketch.and_then(Result::transpose), &part.proof.induction) {
            (Some(sketch), _) => sketch.map(|sketch| findings.add(sketch)).map(|()| None),
            (None, Some(on)) => self.inductive_proof(part, on, findings),
            (None, None) => self.simple_proof(part, findings),
        };
        findings.settle(part.proof.name.span, outcome)
    }

    fn attempt(&self, obligation: &Obligation) -> Result<Attempt, Trouble> {
        self.attempt_within(obligation, self.scope.options.step_limit, false)
    }

    fn holds(&self, obligation: &Obligation) -> Result<bool, Trouble> {
        Ok(self.attempt(obligation)?.is_proved())
    }

    /// Submits the obligation's event under a fixed name, so that its answer outlives a renumbering.
    fn attempt_within(
        &self,
        obligation: &Obligation,
        steps: usize,
        verbose: bool,
    ) -> Result<Attempt, Trouble> {
        let event = Event::of(obligation, lisp!("calcert-obligation"), String::new());
        let cited: BTreeSet<_> =
            obligation.instances.iter().filter_map(|it| self.cited_proof(&it.lemma)).collect();
        let (Scope { oracle, world, budget, .. }, cited) = (self.scope, Vec::from_iter(cited));
        let Some(budget) = budget else {
            return oracle.prove(world, &cited, &event.to_lisp(), steps, verbose);
        };
        if budget.is_spent() {
            return Ok(Attempt::Exhausted { log: "".into() });
        }
        let steps = budget.allowance(steps);
        let outcome = oracle.prove_metered(world, &cited, &event.to_lisp(), steps);
        budget.charge(outcome.as_ref().map_or(usize::MAX, |(_, taken)| *taken));
        Ok(outcome?.0)
    }

    fn is_out_of_budget(&self) -> bool {
        self.scope.budget.is_some_and(Budget::is_spent)
    }

    /// The event that stands for the earlier proof whose theorem is called `name`.
    fn cited_proof(&self, name: &Sexp) -> Option<Sexp> {
        let proof = self.scope.proofs.iter().rfind(|proof| proof.name == *name)?;
        Some(Event::unproved(name, proof.statement.as_ref()?))
    }

    /// Has ACL2s confirm that the theorem follows from those of the events that it uses.
    fn confirm(&self, theorem: &Event, proved: &[Event]) -> Result<(), Trouble> {
        let symbols = theorem.instructions.iter().flat_map(Sexp::walk).filter(|it| it.as_symbol().is_some());
        let used: BTreeSet<_> = symbols.collect();
        let assumed: Vec<_> = (proved.iter().filter(|event| used.contains(&event.name)))
            .map(|event| Event::unproved(&event.name, &event.statement))
            .collect();
        let Scope { oracle, world, options, .. } = self.scope;
        let steps = options.step_limit.saturating_mul(1 + assumed.len()).min(MOST_STEPS);
        match oracle.prove(world, &assumed, &theorem.to_lisp(), steps, options.log)? {
            Attempt::Proved => Ok(()),
            failure => Err(Trouble::NoAnswer(format!(
                "ACL2s proved each part of this proof, but could not put them together\n{}",
                if options.log { failure.log() } else { "" }
            ))),
        }
    }
}
