//! A referee's or a teacher's own definitions and statements, and whether a replay proved them.
//!
//! The file is taken in, without proofs, by an ACL2s that sees nothing of any certificate. A
//! theorem meets a statement if the two have the same meaning, and so has every function that
//! they reach. The names of theorems and of variables do not matter.

use super::claims::{Claims, Formula, Theorem};
use super::outline::{self, Stated};
use super::replay::{Replay, with_errors};
use super::{Failure, Limits};
use crate::policy::{self, FormKind};
use crate::prover::Prover;
use crate::quantifier;
use crate::report::account::Expected;
use crate::report::codes::{syntax::NOT_ATTEMPTED, trust as code};
use crate::report::{Diagnostic, Report};
use crate::sexp::{Sexp, lisp};
use crate::source::{Source, Span};
use crate::syntax::{self, Item, Term};

/// A difference between two formulas that should mean the same.
type Difference<'a> = (Option<&'a Formula>, Option<&'a Formula>);

pub struct Expectation {
    claims: Claims,
}

pub enum Outcome<'a> {
    Proved {
        /// One with a calculational proof, if there is such a one.
        by: &'a Theorem,
        /// The assumptions made before it that the expectation does not give. ACL2 does not record
        /// all that a proof uses, so it counts as resting on each of them.
        not_given: Vec<&'a Formula>,
    },
    /// The words are the same, but one of the functions is another. `None` is ACL2s's own.
    OtherDefinition {
        expected: Option<&'a Formula>,
        found: Option<&'a Formula>,
    },
    NotProved,
}

impl Expectation {
    /// The report is about the expectation's own file.
    pub fn load(prover: &Prover, source: &Source, limits: Limits) -> Result<Self, Box<Report>> {
        let claims = take_in(prover, source, limits);
        claims
            .map(|claims| Self { claims })
            .map_err(|why| super::failed(super::blank_report(source.clone()), *why).into())
    }

    /// Each expected statement, in order, with what `replayed` makes of it.
    pub fn outcomes<'a>(&'a self, replayed: &'a Claims) -> impl Iterator<Item = (&'a Theorem, Outcome<'a>)> {
        statements(&self.claims).map(|expected| (expected, self.outcome(&expected.formula, replayed)))
    }

    fn outcome<'a>(&'a self, expected: &'a Formula, replayed: &'a Claims) -> Outcome<'a> {
        let alike = statements(replayed).filter(|theorem| theorem.formula.meaning == expected.meaning);
        let Some(by) = alike.min_by_key(|theorem| theorem.stated.calculated.is_none()) else {
            return Outcome::NotProved;
        };
        if let Some((expected, found)) = self.difference(expected, &by.formula, replayed) {
            return Outcome::OtherDefinition { expected, found };
        }
        let is_given = |made: &Formula| {
            let is_same = |given: &Formula| {
                given.meaning == made.meaning && self.difference(given, made, replayed).is_none()
            };
            self.claims.assumed().any(is_same)
        };
        let earlier = replayed.assumed().filter(|made| made.position <= by.formula.position);
        Outcome::Proved { by, not_given: earlier.filter(|made| !is_given(made)).collect() }
    }

    /// The first function, reached from either formula, that means one thing here and another there.
    fn difference<'a>(
        &'a self,
        ours: &'a Formula,
        theirs: &'a Formula,
        replayed: &'a Claims,
    ) -> Option<Difference<'a>> {
        let reached = self.claims.reached([ours]).into_iter().chain(replayed.reached([theirs]));
        let look_up = |claims: &'a Claims, name| claims.functions.get(name).map(|function| &function.formula);
        reached
            .map(|function| {
                (look_up(&self.claims, &function.formula.name), look_up(replayed, &function.formula.name))
            })
            .filter(|(ours, theirs)| ours.map(|it| &it.meaning) != theirs.map(|it| &it.meaning))
            // One that both sides have says most.
            .min_by_key(|(ours, theirs)| ours.is_none() || theirs.is_none())
    }

    pub(super) fn summary(&self, replayed: &Claims) -> Vec<Expected> {
        let summary = self.outcomes(replayed).map(|(expected, outcome)| Expected {
            name: expected.stated.name.clone(),
            met_by: if let Outcome::Proved { by, .. } = outcome {
                Some(by.stated.name.clone())
            } else {
                None
            },
        });
        summary.collect()
    }

    pub(super) fn diagnostics(&self, replayed: &Claims) -> Vec<Diagnostic> {
        let shown = |formula: Option<&Formula>| {
            formula.map_or("no such definition".into(), |it| it.readable.pretty(13))
        };
        let findings = self.outcomes(replayed).filter_map(|(expected, outcome)| {
            let name = &expected.stated.name;
            let unmet = |message: String| Diagnostic::error(code::EXPECTATION_UNMET, None, message);
            match outcome {
                Outcome::Proved { not_given, .. } if not_given.is_empty() => None,
                Outcome::Proved { by, not_given } => {
                    let names: Vec<_> = not_given.iter().map(|made| format!("`{}`", made.name)).collect();
                    let message = format!(
                        "`{name}` is proved after assuming {}, which you did not give",
                        names.join(", ")
                    );
                    Some(Diagnostic::warning(code::ASSUMPTION_NOT_GIVEN, by.stated.span, message))
                }
                Outcome::OtherDefinition { expected, found } => Some(
                    unmet(format!("`{name}` is proved, but about another definition"))
                        .note(format!("expected:    {}", shown(expected)))
                        .note(format!("certificate: {}", shown(found))),
                ),
                Outcome::NotProved => {
                    let mut missing = unmet(format!("`{name}` is not among the theorems proved"))
                        .note(format!("expected:    {}", shown(Some(&expected.formula))));
                    let namesake =
                        statements(replayed).find(|theorem| theorem.stated.name.eq_ignore_ascii_case(name));
                    missing
                        .notes
                        .extend(namesake.map(|it| format!("certificate: {}", shown(Some(&it.formula)))));
                    Some(missing)
                }
            }
        });
        findings.collect()
    }
}

fn statements(claims: &Claims) -> impl Iterator<Item = &Theorem> {
    claims.theorems.iter().filter(|theorem| !theorem.assumed)
}

fn take_in(prover: &Prover, source: &Source, limits: Limits) -> Result<Claims, Failure> {
    let (events, stated) = events_of(source)?;
    let mut replay = Replay::start(prover, limits)?;
    let header = policy::prelude::opening().into_iter().map(|value| Term { value, span: Span::default() });
    for event in header.chain(events) {
        let reply = replay.ask(&lisp!("(:state ,form)", form = event.value))?;
        if !reply.value.is("t") {
            return Err(
                with_errors(unusable(Some(event.span), "ACL2s does not accept this"), &reply.log).into()
            );
        }
    }
    let claims = Claims::read(&mut replay, &stated)?;
    if statements(&claims).next().is_none() {
        let help = "state each as a named `property`, as a `defthm`, or as `Lemma name: term QED`";
        return Err(unusable(None, "this file expects no theorem").help(help).into());
    }
    Ok(claims)
}

fn events_of(source: &Source) -> Result<(Vec<Term>, Vec<Stated>), Failure> {
    let (mut document, mut findings) = syntax::parse(source);
    quantifier::lift(&mut document, &source.text, &[], &mut findings);
    if let Some(error) = findings.into_iter().find(|found| found.is_error() && found.code != NOT_ATTEMPTED) {
        return Err(error.into());
    }
    if let Some(import) = document.imports.first() {
        return Err(unusable(Some(import.span), "an expectation must hold its definitions itself").into());
    }
    let (mut events, mut stated) = (Vec::new(), Vec::new());
    for (index, item) in document.items.into_iter().enumerate() {
        match item {
            Item::Form(form) => match policy::classify(&form.value)
                .map_err(|no| no.diagnostic(&source.text, form.span))?
            {
                FormKind::Event => {
                    stated.extend(outline::theorems_in(&form.value, form.span));
                    events.push(form);
                }
                FormKind::UserBook(_) => {
                    return Err(
                        unusable(Some(form.span), "an expectation must hold its definitions itself").into()
                    );
                }
                FormKind::Check | FormKind::Term | FormKind::Setting | FormKind::Ignored => {}
            },
            Item::Proof(proof) => {
                let term = proof.completion.or(proof.statement);
                let Term { value, span } =
                    term.ok_or_else(|| unusable(Some(proof.span), "this has no statement"))?;
                policy::check_term(&value).map_err(|no| no.diagnostic(&source.text, span))?;
                let book_name = Sexp::symbol(&format!("calcert-expected-{index}"));
                events.push(Term {
                    value: lisp!("(defthm ,book_name ,value :rule-classes nil)", book_name, value),
                    span,
                });
                stated.push(Stated {
                    name: proof.name.text,
                    book_name,
                    span: proof.span,
                    calculated: Some(value),
                });
            }
        }
    }
    Ok((events, stated))
}

fn unusable(span: Option<Span>, message: &str) -> Diagnostic {
    Diagnostic::error(code::BAD_EXPECTATION, span, message)
}
