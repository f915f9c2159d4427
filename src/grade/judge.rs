//! Holds the replayed claims of a submission's proved part against each problem.

use super::assignment::Problem;
use super::clock::Clock;
use super::places::proofs_of;
use super::salvage::Salvage;
use super::{Grader, Mark, Status};
use crate::report::Diagnostic;
use crate::syntax::{self, Item, Proof};
use crate::verify::{self, Claims, Limits, Outcome};

const MOST_REMARKS: usize = 20;

pub struct Examined<'a> {
    grader: &'a Grader,
    salvage: Salvage,
    /// `None` if there was no book. The error is why its replay gave nothing.
    claims: Option<Result<Claims, String>>,
}

impl<'a> Examined<'a> {
    pub fn replay(grader: &'a Grader, salvage: Salvage, clock: &Clock) -> Self {
        let limits = Limits { timeout: clock.for_replay(), ..grader.limits };
        let claims = salvage.book.as_ref().map(|book| {
            let source = &salvage.source;
            let sealed = verify::seal(&grader.prover, book, source, source.text.as_bytes(), &[], limits);
            sealed.map(|sealed| sealed.claims).map_err(|report| {
                let cause = report.diagnostics.into_iter().find(Diagnostic::is_error);
                cause.map(|cause| cause.message).unwrap_or_default()
            })
        });
        Self { grader, salvage, claims }
    }

    pub fn mark(&self, problem: &Problem) -> Mark {
        match self.outcome(problem) {
            Some(Outcome::Proved { by, not_given }) if by.stated.calculated.is_some() => match not_given
                .first()
            {
                None => {
                    let line = self.salvage.source.lines().position(by.stated.span.start).line;
                    Mark::new(Status::Earned, format!("by the proof at line {line}"))
                }
                Some(assumed) => Mark::new(
                    Status::NotAllowed,
                    format!("it comes after assuming `{}`, which the assignment does not give", assumed.name),
                ),
            },
            Some(Outcome::OtherDefinition { expected, found }) => {
                let name = expected.or(found).map(|formula| formula.name.to_string()).unwrap_or_default();
                Mark::new(Status::OtherStatement, format!("it is about another definition of `{name}`"))
            }
            Some(Outcome::Proved { .. } | Outcome::NotProved) | None => self.excuse(problem),
        }
    }

    pub fn follows_a_later_lemma(&self, problem: &Problem) -> bool {
        let Some(Outcome::Proved { by, .. }) = self.outcome(problem) else { return false };
        syntax::parse(&self.salvage.source).0.items.iter().any(|item| {
            matches!(item, Item::Form(form)
                if form.span.start < by.stated.span.start && problem.later_lemmas.contains(&form.value))
        })
    }

    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = self.salvage.remarks.clone();
        remarks.sort();
        let more =
            (remarks.len() > MOST_REMARKS).then(|| format!("and {} more", remarks.len() - MOST_REMARKS));
        let shown = remarks.iter().take(MOST_REMARKS).map(|(line, remark)| format!("line {line}: {remark}"));
        shown.chain(more).collect()
    }

    fn outcome(&self, problem: &Problem) -> Option<Outcome<'_>> {
        let mut outcomes = self.grader.assignment.expectation.outcomes(self.claims.as_ref()?.as_ref().ok()?);
        outcomes.find(|(expected, _)| expected.stated.span == problem.span).map(|(_, outcome)| outcome)
    }

    /// Why there are no points. Which proof was meant is a guess, by its statement or else its name.
    fn excuse(&self, problem: &Problem) -> Mark {
        let states_it = |proof: &Proof| proof.theorem().is_some_and(|it| it.value == *problem.theorem());
        let is_meant = |proof: &Proof| {
            proof.name.value == problem.name.value
                || proof.statement.as_ref().is_some_and(|it| it.value == problem.statement)
        };
        let kept = proofs_of(&self.salvage.source).find(|proof| states_it(proof) || is_meant(proof));
        let losses = self.salvage.losses.iter();
        let attempts = losses.clone().filter(|(proof, _)| states_it(proof) || is_meant(proof));
        let attempt = attempts.min_by_key(|(proof, mark)| {
            (mark.status != Status::Undecided, mark.status == Status::NotAttempted, !states_it(proof))
        });
        let is_any_problem = |proof: &Proof| {
            self.grader.assignment.problems.iter().any(|it| it.name.value == proof.name.value)
        };
        // Under another name and with other variables, it may still be this statement.
        let unknown =
            losses.clone().find(|(proof, mark)| mark.status == Status::Undecided && !is_any_problem(proof));
        match (&self.claims, attempt, kept, unknown) {
            (Some(Err(cause)), attempt, kept, _) if attempt.is_none() || kept.is_some() => {
                Mark::new(Status::Undecided, format!("the proved part could not be replayed: {cause}"))
            }
            (_, Some((_, mark)), ..) | (_, None, None, Some((_, mark))) => mark.clone(),
            (_, None, Some(proof), _) => {
                let line = self.salvage.source.lines().position(proof.span.start).line;
                let what = match proof.completion {
                    Some(_) => "with its contract completion, it is not the statement that was asked for",
                    None => "it holds, but it is not the statement that was asked for",
                };
                Mark::new(Status::OtherStatement, format!("line {line}: {what}"))
            }
            _ if self.salvage.set_aside.contains_key(&problem.name.value) => {
                Mark::new(Status::NotAllowed, "it is left to ACL2s, and has no calculational proof")
            }
            _ => (self.salvage.unread.clone())
                .unwrap_or_else(|| Mark::new(Status::NotAttempted, "no proof has its statement or its name")),
        }
    }
}
