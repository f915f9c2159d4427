//! Algorithm 2 of the paper: a proof without induction, from its statement to its goal.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::Elaborator;
use super::context::{Agreement, Goal, taken_as_given};
use super::findings::Findings;
use super::labels::{Item, Unwritten};
use super::mentions::{chain_terms, step_claims};
use super::part::Part;
use super::statement::Statement;
use super::step::{Claim, Justification};
use super::unproved::Unproved;
use crate::book::{Compiled, Derivation, Event, FactId};
use crate::oracle::Trouble;
use crate::report::codes::check::GOAL_MISSING;
use crate::report::{Diagnostic, Fix};
use crate::sexp::Sexp;
use crate::source::Span;
use crate::syntax::{Chain, Hints};
use crate::term;

/// A simple proof's events so far, and how they fit together.
#[derive(Clone)]
pub(super) struct Progress<'a> {
    pub part: &'a Part<'a>,
    events: Vec<Event>,
    derivation: Derivation,
}

/// A derived item or a step, waiting to be checked.
struct Task<'a> {
    role: String,
    written: Sexp,
    /// `None` if a term in it is ill formed.
    claim: Option<Claim<'a>>,
    hints: &'a Hints,
}

impl Progress<'_> {
    pub fn add(&mut self, role: &str, justification: Justification) -> FactId {
        let guards =
            justification.guards.iter().map(|guards| self.part.event(&format!("{role} guards"), guards));
        let events: Vec<_> = guards.chain([self.part.event(role, &justification.step)]).collect();
        let lemmas = events.iter().map(|event| event.name.clone()).collect();
        self.events.extend(events);
        self.derivation.derive(justification.step.claim, justification.premises, lemmas)
    }
}

impl Elaborator<'_> {
    pub(super) fn simple_proof(
        &self,
        part: &Part,
        findings: &mut Findings,
    ) -> Result<Option<Compiled>, Trouble> {
        let mut found = Findings::default();
        let outcome = self.calculation(part, &mut found);
        self.blame_truth_values(part.proof, found, findings);
        outcome
    }

    fn calculation(&self, part: &Part, findings: &mut Findings) -> Result<Option<Compiled>, Trouble> {
        let mut items = self.items(part, findings);
        let context = items.iter().filter(|item| item.hints.is_none()).count();
        let statement = self.statement(part, findings)?;
        let goal = statement.as_ref().and_then(|statement| self.goal(part, statement));
        let setting =
            statement.zip(goal).filter(|_| items[..context].iter().all(|item| item.formula.is_some()));
        let agreement = match &setting {
            Some((statement, goal)) => {
                self.check_context(part, statement, &items[..context], goal, findings)?
            }
            None => Agreement::default(),
        };
        items.splice(context..context, agreement.left_out.iter().map(Unwritten::item));
        let context = &items[..context + agreement.left_out.len()];

        let tasks = self.tasks(part, &items);
        let mut found = Findings::default();
        let (progress, justified) = self.perform(part, context, &tasks, &mut found);
        if let Some((statement, _)) =
            setting.as_ref().filter(|_| agreement.event.is_some() && found.has_error())
        {
            found = self.blame_context(part, statement, &items, context.len(), found)?;
        }
        findings.absorb(found);
        let Some((statement, goal)) = setting.filter(|_| tasks.iter().all(|task| task.claim.is_some()))
        else {
            return Ok(None);
        };
        if !items.iter().any(|item| item.term.value.is_nil()) {
            self.check_satisfiable(part, context, findings);
            if let (None, Some(chain)) = (&part.proof.goal, &part.proof.chain) {
                findings.add(goal_missing(chain, &goal));
            }
        }
        let Some((mut progress, last)) = self.close(progress, &items, &goal, findings)? else {
            return Ok(None);
        };
        if !justified || findings.has_error() {
            return Ok(None);
        }
        self.check_chain_is_used(part.proof, &items, findings)?;

        let pieces = progress.derivation.cut(last, |number| part.label(&format!("piece {number}")));
        progress.events.extend(pieces.iter().cloned());
        pieces.par_iter().try_for_each(|piece| self.confirm(piece, &progress.events))?;

        let restatements: Vec<_> = statement.exportation.into_iter().chain(agreement.event.clone()).collect();
        let names: Vec<_> = restatements.iter().map(|event| event.name.clone()).collect();
        let instructions = match term::is_true(&goal.normal) {
            true => Derivation::immediate(&names),
            false => progress.derivation.instructions(last, &goal.written, &names),
        };
        let obligations = [restatements, progress.events].concat();
        let theorem = part.theorem(statement.theorem, instructions);
        self.confirm(&theorem, &obligations)?;
        Ok(Some(Compiled { obligations, theorem }))
    }

    /// A context may leave out a hypothesis that the goal can do without. But if the steps fare
    /// better with it, then that is the mistake, and not what was `found` in them.
    fn blame_context(
        &self,
        part: &Part,
        statement: &Statement,
        items: &[Item],
        context: usize,
        found: Findings,
    ) -> Result<Findings, Trouble> {
        let (context, derived) = items.split_at(context);
        let lacking = self.lacking(statement, context)?;
        if lacking.is_empty() {
            return Ok(found);
        }
        let incomplete = self.context_incomplete(part, statement, context, &lacking);
        let given = taken_as_given(lacking, statement);
        let context: Vec<_> = context.iter().copied().chain(given.iter().map(Unwritten::item)).collect();
        let items = [&context, derived].concat();
        let mut again = Findings::default();
        self.perform(part, &context, &self.tasks(part, &items), &mut again);

        let ((before, unproved_before), (mut after, unproved_after)) =
            (found.into_sorted(), again.into_sorted());
        let errors = |all: &[Diagnostic]| all.iter().filter(|it| it.is_error()).count();
        let is_to_blame = errors(&after) < errors(&before);
        after.push(incomplete);
        Ok(if is_to_blame { regathered(after, unproved_after) } else { regathered(before, unproved_before) })
    }

    fn tasks<'a>(&'a self, part: &Part<'a>, items: &'a [Item<'a>]) -> Vec<Task<'a>> {
        let claim = |formula, sides, visible, span, extent| Claim {
            formula,
            sides,
            items,
            visible,
            given: Vec::new(),
            span,
            extent,
        };
        let (mut tasks, mut labels) = (Vec::new(), BTreeSet::new());
        for (index, item) in items.iter().enumerate() {
            if let Some(hints) = item.hints {
                let claim =
                    item.formula.map(|formula| claim(formula, None, index, item.span(), item.term.span));
                let label = item.label.value;
                let role = if labels.insert(label) {
                    label.to_string()
                } else {
                    format!("{label} at {}", index + 1)
                };
                tasks.push(Task { role, written: item.term.value.clone(), claim, hints });
            }
        }
        let Some(chain) = &part.proof.chain else { return tasks };
        for (number, ((left, step), written)) in
            (1..).zip(chain_terms(chain).zip(&chain.steps).zip(step_claims(chain)))
        {
            let (span, extent) = (step.relation.span.to(step.term.span), left.span.to(step.term.span));
            let sides = self.formula(left).zip(self.formula(&step.term)).map(<[_; 2]>::from);
            let claim =
                self.formula(&written).map(|formula| claim(formula, sides, items.len(), span, extent));
            tasks.push(Task {
                role: format!("step {number}"),
                written: written.value,
                claim,
                hints: &step.hints,
            });
        }
        tasks
    }

    /// Gives a fact for each item and step, and whether all of them were justified.
    fn perform<'a>(
        &self,
        part: &'a Part,
        context: &[Item],
        tasks: &[Task],
        findings: &mut Findings,
    ) -> (Progress<'a>, bool) {
        let check = |task: &Task| {
            let mut found = Findings::default();
            let justification = task.claim.as_ref().and_then(|claim| {
                let outcome = self.check_claim(claim, task.hints, &mut found);
                if let Ok(Some(_)) = outcome {
                    // It only warns, so a question that gets no answer must not cost the verdict.
                    self.check_laws_match(claim, task.hints, &mut found).ok();
                }
                found.settle(claim.span, outcome)
            });
            (justification, found)
        };
        let checked: Vec<_> = tasks.par_iter().with_max_len(1).map(check).collect();
        let justified = checked.iter().all(|(justification, _)| justification.is_some());

        let mut progress = Progress { part, events: Vec::new(), derivation: Derivation::default() };
        for item in context {
            progress.derivation.assume(item.term.value.clone());
        }
        for (task, (justification, found)) in tasks.iter().zip(checked) {
            findings.absorb(found);
            match justification {
                Some(justification) => progress.add(&task.role, justification),
                None => progress.derivation.assume(task.written.clone()),
            };
        }
        (progress, justified)
    }
}

/// Findings again, of some of what [`Findings::into_sorted`] gave.
pub(super) fn regathered(diagnostics: Vec<Diagnostic>, mut unproved: Vec<Unproved>) -> Findings {
    let mut findings = Findings::default();
    for diagnostic in diagnostics {
        match unproved.iter().position(|it| it.verdict == diagnostic) {
            Some(index) => findings.add_unproved(unproved.swap_remove(index)),
            None => findings.add(diagnostic),
        }
    }
    findings
}

fn goal_missing(chain: &Chain, goal: &Goal) -> Diagnostic {
    let section = format!("Goal: {}", goal.written.pretty(6));
    let span = Span::new(chain.heading.start, chain.heading.start);
    Diagnostic::error(GOAL_MISSING, chain.first.span, "this calculation has no goal")
        .help(format!("Before `Proof:`, write\n{section}"))
        .fix(Fix { title: "Write the goal".into(), span, replacement: section + "\n" })
}
