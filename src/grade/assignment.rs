//! The teacher's file: what it gives, and which statements are worth how much.

use std::collections::BTreeSet;

use super::Points;
use super::definitions::only_defines;
use super::places::{is_within, proofs_of};
use crate::argument::cited_lemmas;
use crate::check::Checker;
use crate::elaborate::is_undecided;
use crate::prover::Prover;
use crate::report::codes::syntax::NOT_ATTEMPTED;
use crate::report::codes::trust::BAD_EXPECTATION;
use crate::report::{Diagnostic, Report, Verdict};
use crate::sexp::Sexp;
use crate::source::{Source, Span, Spanned};
use crate::syntax::{self, Item, Name, Proof, Term, TokenKind};
use crate::verify::{Expectation, Limits};

pub struct Assignment {
    pub(super) problems: Vec<Problem>,
    pub(super) forms: Vec<Term>,
    /// What its own proofs cite, other than each other.
    pub(super) cited: BTreeSet<Sexp>,
    pub(super) expectation: Expectation,
}

pub struct Problem {
    /// Such as `Lemma 2a`.
    pub title: String,
    pub name: Name,
    pub points: Points,
    pub span: Span,
    pub statement: Sexp,
    pub completion: Option<Sexp>,
    /// The forms that come only after this problem, and do more than define something.
    pub later_lemmas: Vec<Sexp>,
}

/// An assignment that has been read, and not yet put to the prover.
pub struct Draft<'a> {
    source: &'a Source,
    problems: Vec<Problem>,
    forms: Vec<Term>,
}

impl Assignment {
    /// Needs no prover.
    pub fn read(source: &Source) -> Result<Draft<'_>, Box<Report>> {
        let (document, findings) = syntax::parse(source);
        let (unproved, mut errors): (Vec<_>, Vec<_>) =
            findings.into_iter().filter(Diagnostic::is_error).partition(|error| error.code == NOT_ATTEMPTED);
        refuse_if_any(source, errors.clone())?;

        let (mut forms, mut problems) = (Vec::<Term>::new(), Vec::<Problem>::new());
        let mut prices = prices(source, &mut errors).into_iter().peekable();
        for item in document.items {
            let span = item.span();
            let mut before: Vec<_> =
                std::iter::from_fn(|| prices.next_if(|it| it.span.start < span.end)).collect();
            let is_for_this =
                |price: &mut Spanned<Points>| matches!(item, Item::Proof(_)) && price.span.start < span.start;
            let price = before.pop_if(is_for_this);
            errors.extend(before.iter().map(stray));
            match (item, price) {
                (Item::Form(form), _) => {
                    if !only_defines(&form.value) && forms.iter().all(|earlier| earlier.value != form.value) {
                        problems.iter_mut().for_each(|problem| problem.later_lemmas.push(form.value.clone()));
                    }
                    forms.push(form);
                }
                (Item::Proof(proof), Some(price)) => match Problem::new(*proof, price.value, &problems) {
                    Ok(problem) => problems.push(problem),
                    Err(error) => errors.push(*error),
                },
                (Item::Proof(proof), None) if unproved.iter().any(|it| is_within(it, span)) => errors.push(
                    mistake(proof.name.span, "this statement has neither points nor a proof")
                        .help("Write a line such as `; points: 10` before it. To give it as a lemma, make it a `property`."),
                ),
                (Item::Proof(_), None) => {}
            }
        }
        errors.extend(prices.map(|price| stray(&price)));
        if problems.is_empty() && errors.is_empty() {
            let help = "A problem is a line such as `; points: 10`, and then `Lemma name: statement QED`.";
            errors.push(mistake(Span::default(), "this assignment has no problem").help(help));
        }
        refuse_if_any(source, errors)?;
        Ok(Draft { source, problems, forms })
    }

    pub(super) fn total(&self) -> Points {
        self.problems.iter().map(|problem| problem.points).sum()
    }
}

impl Draft<'_> {
    /// Takes in the statements, and checks all that is given: a false lemma would fail every student.
    pub fn admit(
        self,
        prover: &Prover,
        checker: &Checker,
        limits: Limits,
    ) -> Result<Assignment, Box<Report>> {
        let Self { source, problems, forms } = self;
        let expectation = Expectation::load(prover, source, limits)?;
        let mut errors = checker.check(source, None).report.diagnostics;
        errors.retain(|it| it.is_error() && problems.iter().all(|problem| !is_within(it, problem.span)));
        refuse_if_any(source, errors)?;
        let own: BTreeSet<_> = proofs_of(source).map(|proof| proof.name.value).collect();
        let cited =
            proofs_of(source).flat_map(|proof| cited_lemmas(&proof)).filter(|name| !own.contains(name));
        Ok(Assignment { problems, forms, cited: cited.collect(), expectation })
    }
}

impl Problem {
    fn new(proof: Proof, points: Points, earlier: &[Self]) -> Result<Self, Box<Diagnostic>> {
        let Proof { kind, name, span, statement, completion, .. } = proof;
        if let Some(namesake) = earlier.iter().find(|problem| problem.name.value == name.value) {
            let repeated = mistake(name.span, &format!("an earlier problem is also called `{}`", name.text));
            return Err(repeated.related(namesake.name.span, "this one").help("Rename one of them.").into());
        }
        let missing = || {
            mistake(name.span, "this problem has no statement")
                .help("Write the term to prove after the colon.")
        };
        let (statement, completion) =
            (statement.ok_or_else(missing)?.value, completion.map(|term| term.value));
        let title = format!("{kind} {}", name.text);
        Ok(Self { title, name, points, span, statement, completion, later_lemmas: Vec::new() })
    }

    pub fn theorem(&self) -> &Sexp {
        self.completion.as_ref().unwrap_or(&self.statement)
    }
}

/// Each `; points:` comment that is a line of its own, outside any `#| |#`.
fn prices(source: &Source, errors: &mut Vec<Diagnostic>) -> Vec<Spanned<Points>> {
    let mut prices = Vec::new();
    for comments in syntax::tokens(source).into_iter().filter(|token| token.value == TokenKind::Comment) {
        let (mut start, mut depth) = (comments.span.start, 0);
        for line in source.text[comments.span.range()].split('\n') {
            let span = Span::new(start, start + line.len());
            start = span.end + 1;
            if depth > 0 || !line.trim_start().starts_with(';') {
                depth = (depth + line.matches("#|").count()).saturating_sub(line.matches("|#").count());
            } else if let Some(amount) = Points::written_in(line) {
                let points = Points::parse(amount).unwrap_or_else(|| {
                    let help = "Write a number such as `10` or `2.5`, with at most two decimals, and nothing after it.";
                    errors.push(mistake(span, "these points are not a number").help(help));
                    Points::default()
                });
                // After other text, it could be meant for what precedes it as well as for what follows.
                if !source.text[..span.start].rsplit('\n').next().unwrap_or_default().trim().is_empty() {
                    errors.push(
                        mistake(span, "these points share a line")
                            .help("Put them on a line before the statement."),
                    );
                }
                prices.push(Spanned { value: points, span });
            }
        }
    }
    prices
}

fn stray(price: &Spanned<Points>) -> Diagnostic {
    mistake(price.span, "these points belong to no statement")
        .help("Write one such line directly before each `Lemma name: statement QED`.")
}

fn mistake(span: Span, message: &str) -> Diagnostic {
    Diagnostic::error(BAD_EXPECTATION, span, message)
}

fn refuse_if_any(source: &Source, mut diagnostics: Vec<Diagnostic>) -> Result<(), Box<Report>> {
    if diagnostics.is_empty() {
        return Ok(());
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    let verdict = if diagnostics.iter().all(is_undecided) { Verdict::Undecided } else { Verdict::Rejected };
    Err(Report { diagnostics, ..Report::new(source.clone(), verdict) }.into())
}
