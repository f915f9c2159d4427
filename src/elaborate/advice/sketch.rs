//! Writes the routine parts of a proof: exportation, contract completion, context and goal, and
//! then one step whose hints are left to be found. A short proof gets only its cases and those steps.

use std::collections::BTreeSet;

use super::case_tests::case_tests;
use super::refutation::find_examples;
use super::suggest::missing_reasons;
use crate::argument::Argument;
use crate::book::Obligation;
use crate::elaborate::findings::{Findings, no_answer};
use crate::elaborate::formula::Formula;
use crate::elaborate::justify::claim::{Claim, Unwritten};
use crate::elaborate::justify::guards::{as_terms, distinct, guards_hold, over_rationals};
use crate::elaborate::scope::Scope;
use crate::elaborate::structure::statement::{is_nested, statement_violations};
use crate::elaborate::vocabulary::{Vocabulary, style_of};
use crate::oracle::Trouble;
use crate::report::codes::syntax::NOT_ATTEMPTED;
use crate::report::{Diagnostic, Fix};
use crate::sexp::{Sexp, lisp};
use crate::source::Span;
use crate::syntax::{Form, Proof};
use crate::term::{self, Implication, Style};

/// The relations that a goal can be split at, to make a step of it.
const RELATIONS: [&str; 8] = ["==", "equal", "=", "<", "<=", ">", ">=", "iff"];

/// Offers the routine parts wherever a proof is only stated, and gives the places of those proofs.
pub fn sketch_parts(
    scope: &Scope,
    vocabulary: &Vocabulary,
    argument: &Argument,
    findings: &mut Findings,
) -> Vec<Span> {
    let stated = argument.parts().into_iter().filter(|part| part.proof.is_only_stated());
    let sketches =
        stated.filter_map(|part| Some((part.proof, sketch_of(scope, vocabulary, part).transpose()?)));
    let record = |(proof, sketch): (&Proof, Result<Diagnostic, Trouble>)| {
        findings.add(sketch.unwrap_or_else(|trouble| no_answer(proof.name.span, &trouble)));
        proof.span
    };
    sketches.map(record).collect()
}

/// For a proof that stops after its statement. `None` if there is nothing routine to add.
fn sketch_of(scope: &Scope, vocabulary: &Vocabulary, part: &Argument) -> Result<Option<Diagnostic>, Trouble> {
    let proof = part.proof;
    let Some(written) = proof.completion.as_ref().or(proof.exportation.as_ref()).or(proof.statement.as_ref())
    else {
        return Ok(None);
    };
    let Some(formula) = vocabulary.formula(written) else { return Ok(None) };
    let style = style_of(scope, &vocabulary.style, formula.written.as_ref())?;
    if proof.is_short() {
        let body = short_body(scope, vocabulary, part, formula, &style)?;
        return Ok(body.map(|body| offer(part, scope.before_qed(proof, &body))));
    }
    let mut exported = Implication::of(&formula.translated).exported();
    let mut text = String::new();
    if written.span == proof.statement.as_ref().map_or(written.span, |it| it.span)
        && is_nested(&formula.translated)
    {
        text += &section("Exportation", &style.present_implication(&exported));
    }
    let mut needed = if proof.completion.is_none() {
        missing_hypotheses(scope, &vocabulary.style, formula)?
    } else {
        Vec::new()
    };
    if !needed.is_empty() {
        // Types go first, and anything else last, so that each hypothesis has its guards before it.
        let types = needed.extract_if(.., |it| is_about_a_variable(it)).collect();
        exported.hypotheses = [types, exported.hypotheses, needed].concat();
        text += &section("Contract Completion", &style.present_implication(&exported));
    }
    let after_statement = Span::new(written.span.end, written.span.end);
    let fix = match (&proof.induction, text.is_empty()) {
        (_, false) => (after_statement, format!("\n{}", text.trim_end())),
        (None, true) => scope.before_qed(proof, &outline_of(scope, vocabulary, part, &exported, &style)?),
        (Some(_), true) => return Ok(None),
    };
    Ok(Some(offer(part, fix)))
}

fn offer(part: &Argument, (span, replacement): (Span, String)) -> Diagnostic {
    Diagnostic::error(NOT_ATTEMPTED, part.proof.name.span, format!("{} is only stated", part.title()))
        .fix(Fix { title: "Write the routine parts".into(), span, replacement })
}

/// One step, in each case if it is an induction.
fn short_body(
    scope: &Scope,
    vocabulary: &Vocabulary,
    part: &Argument,
    statement: &Formula,
    style: &Style,
) -> Result<Option<String>, Trouble> {
    let Some(goal) = &part.goal else { return Ok(None) };
    let step = short_step(scope, &goal.value)?;
    let Some(on) = &part.proof.induction else { return Ok(Some(format!("Proof:\n{step}"))) };
    let Some(on) = vocabulary.formula(on) else { return Ok(None) };
    let tests = case_tests(scope, style, statement, on)?;
    let tests = tests.iter().map(|test| test.pretty("Case ".len())).chain(["else".into()]);
    Ok(Some(Vec::from_iter(tests.map(|test| format!("Case {test}:\n{step}"))).join("\n\n")))
}

/// The insertion that gives a calculation to a part that has none.
pub fn first_step(scope: &Scope, proof: &Proof, goal: &Sexp) -> Result<(Span, String), Trouble> {
    Ok(match proof.form {
        Form::Paper => {
            let heading = proof.goal.is_none().then(|| format!("Goal: {}\n\n", goal.pretty(6)));
            scope.before_qed(proof, &(heading.unwrap_or_default() + &one_step(scope, goal)?))
        }
        Form::Short(_) | Form::Item => {
            scope.before_qed(proof, &format!("Proof:\n{}", short_step(scope, goal)?))
        }
        Form::Case(_) => {
            let heading = if proof.derived.is_empty() { "" } else { "Proof:\n" };
            // A comment stays with the line that it is on.
            let rest = scope.source.text[proof.qed.start..].lines().next().unwrap_or_default();
            let end = proof.qed.start + if rest.trim_start().starts_with(';') { rest.len() } else { 0 };
            (Span::new(end, end), format!("\n{heading}{}", short_step(scope, goal)?))
        }
    })
}

/// The chain of [`one_step`] as a short proof lays it out, with no heading.
fn short_step(scope: &Scope, goal: &Sexp) -> Result<String, Trouble> {
    let (left, relation, right) = as_step(scope, goal)?;
    Ok(format!("   {}\n{relation} {{ ? }}\n   {}", left.pretty(3), right.pretty(3)))
}

/// What a case of `part` says after its statement.
pub fn case_outline(
    scope: &Scope,
    vocabulary: &Vocabulary,
    part: &Argument,
    statement: &Implication,
    style: &Style,
) -> Result<String, Trouble> {
    let exported = statement.clone().exported();
    let is_nested = statement.conclusion != exported.conclusion;
    let exportation = is_nested.then(|| section("Exportation", &style.present_implication(&exported)));
    Ok(exportation.unwrap_or_default() + &outline_of(scope, vocabulary, part, &exported, style)?)
}

/// The context that `part` does not have already, and then a contradiction or a calculation.
fn outline_of(
    scope: &Scope,
    vocabulary: &Vocabulary,
    part: &Argument,
    exported: &Implication,
    style: &Style,
) -> Result<String, Trouble> {
    let inherited = part.context();
    let known: Vec<_> =
        inherited.iter().filter_map(|item| vocabulary.formula(item.term)).map(|it| &it.normal).collect();
    let own = exported.hypotheses.iter().filter(|it| !known.contains(&&term::normalize(it)));
    let mut text = String::new();
    for (number, hypothesis) in (inherited.len() + 1..).zip(own) {
        let label = format!("C{number}. ");
        let heading = if text.is_empty() { "\nContext:\n" } else { "" };
        text += &format!("{heading}{label}{}\n", style.present(hypothesis).pretty(label.len()));
    }
    if is_contradictory(scope, vocabulary, &style.present_all(&exported.hypotheses))? {
        let number = part.items.len() - inherited.len() + 1;
        return Ok(format!("{text}\nDerived Context:\nD{number}. nil {{ ? }}"));
    }
    let goal = style.present(&exported.conclusion);
    Ok(format!("{text}\nGoal: {}\n\n{}", goal.pretty(6), one_step(scope, &goal)?))
}

/// A calculation that takes the goal in a single step.
fn one_step(scope: &Scope, goal: &Sexp) -> Result<String, Trouble> {
    let (left, relation, right) = as_step(scope, goal)?;
    Ok(format!("Proof:\n{}\n{relation} {{ ? }}\n{}", left.pretty(0), right.pretty(0)))
}

fn as_step<'a>(scope: &Scope, goal: &'a Sexp) -> Result<(&'a Sexp, Sexp, Sexp), Trouble> {
    Ok(match goal.items() {
        [relation, left, right] if RELATIONS.iter().any(|known| relation.is(known)) => {
            (left, if relation.is("equal") { lisp!("==") } else { relation.clone() }, right.clone())
        }
        _ => {
            let boolean = Obligation::new(Vec::new(), lisp!("(booleanp ,goal)", goal), scope.bare_theory());
            (goal, if scope.holds(&boolean)? { lisp!("==") } else { lisp!("iff") }, lisp!("t"))
        }
    })
}

/// Whether some hints derive `nil` from these hypotheses.
fn is_contradictory(scope: &Scope, vocabulary: &Vocabulary, hypotheses: &[Sexp]) -> Result<bool, Trouble> {
    if hypotheses.is_empty() || !find_examples(scope, hypotheses, &[]).is_empty() {
        return Ok(false);
    }
    let span = Span::default();
    let formulas = hypotheses
        .iter()
        .map(|written| Ok(scope.translate(written)?.ok().map(|it| Unwritten::new(it, span))));
    let (Some(context), Ok(formula)) =
        (formulas.collect::<Result<Option<Vec<_>>, _>>()?, scope.translate(&Sexp::nil())?)
    else {
        return Ok(false);
    };
    let items: Vec<_> = context.iter().map(Unwritten::item).collect();
    let claim = Claim {
        formula: &formula,
        sides: None,
        items: &items,
        visible: items.len(),
        given: Vec::new(),
        span,
        extent: span,
    };
    Ok(missing_reasons(scope, vocabulary, &claim, &[])?.is_some())
}

/// Translated terms that, as hypotheses, give all the guards of the statement.
fn missing_hypotheses(scope: &Scope, style: &Style, statement: &Formula) -> Result<Vec<Sexp>, Trouble> {
    let violated =
        statement_violations(scope, style, statement)?.into_iter().map(|(it, _)| over_rationals(&it.guard));
    let mut guards = distinct(violated, &BTreeSet::new());
    guards.sort_by_key(|guard| !matches!(&guard.clause[..], [only] if is_about_a_variable(only)));
    let given = style.present_all(&Implication::of(&statement.normal).exported().hypotheses);
    // Of those that follow from the others, the later ones go: they are about compound terms.
    for index in (0..guards.len()).rev() {
        let guard = guards.remove(index);
        if !guards_hold(
            scope,
            style,
            &[given.clone(), as_terms(style, &guards)].concat(),
            std::slice::from_ref(&guard),
        )? {
            guards.insert(index, guard);
        }
    }
    let disjunction = |clause: Vec<Sexp>| {
        clause.into_iter().rev().reduce(|rest, first| lisp!("(if ,first ,first ,rest)", first, rest))
    };
    Ok(guards.into_iter().filter_map(|guard| disjunction(guard.clause)).collect())
}

fn section(heading: &str, term: &Sexp) -> String {
    format!("\n{heading}:\n{}\n", term.pretty(0))
}

fn is_about_a_variable(hypothesis: &Sexp) -> bool {
    matches!(term::call(hypothesis), Some((_, [Sexp::Symbol(_)])))
}
