//! Guard obligations: a step may assume those that its context gives, and must have its own.

use std::collections::BTreeSet;

use super::claim::{Claim, Reason};
use super::quantified::with_context_opened;
use crate::book::{FactId, Obligation, Theory};
use crate::elaborate::findings::{Finding, Question};
use crate::elaborate::formula::Formula;
use crate::elaborate::scope::Scope;
use crate::elaborate::vocabulary::Vocabulary;
use crate::oracle::{Guard, Trouble};
use crate::quantifier::is_about_bound_variable;
use crate::report::Diagnostic;
use crate::report::codes::check::GUARD_VIOLATION;
use crate::sexp::{Sexp, lisp};
use crate::source::{Span, Spanned};
use crate::term::{self, Style};

/// An induction that proves a guard is a short one. A wrong guard could use up any limit.
const INDUCTION_STEPS: usize = 50_000;

#[derive(Default)]
pub struct Guards {
    /// For the step's hypotheses.
    pub assumed: Vec<Guard>,
    /// That the premises give them, unless there are violations.
    pub proof: Option<Obligation>,
    pub premises: Vec<FactId>,
    pub violations: Vec<Violation>,
}

pub struct Violation {
    pub guard: Guard,
    exhausted: bool,
}

pub fn guards_of(scope: &Scope, style: &Style, claim: &Claim, reasons: &[Reason]) -> Result<Guards, Trouble> {
    let (near, whole) = (claim.premises(reasons), Vec::from_iter(claim.earlier()));
    let known: BTreeSet<_> = near.iter().flat_map(|(_, item)| term::conjuncts(&item.normal)).collect();
    let terms = claim.hypotheses(reasons).into_iter().chain([claim.formula]);
    let offered = distinct(terms.flat_map(|formula| &formula.guards).map(over_rationals), &known);
    for premises in [&near, &whole] {
        if let Some(guards) = prove_guards(scope, style, &offered, premises)? {
            return Ok(guards);
        }
    }

    // Some guard fails, but it may be one that the claim does not need. One that takes an
    // induction is checked but never assumed.
    let context = claim.context();
    let required = distinct(claim.formula.lazy_guards.clone(), &known);
    let violations = violated_guards(scope, style, &required, &context)?;
    let mut granted = Vec::new();
    for guard in offered.into_iter().chain(required) {
        if guards_hold(scope, style, &context, std::slice::from_ref(&guard))? {
            granted.push(guard);
        }
    }
    let granted = distinct(granted.into_iter().chain(violations.iter().map(|it| it.guard.clone())), &known);
    if !violations.is_empty() {
        return Ok(Guards { assumed: granted, violations, ..Guards::default() });
    }
    prove_guards(scope, style, &granted, &whole)?
        .ok_or_else(|| Trouble::NoAnswer("ACL2s proves these guards one by one, but not together".into()))
}

fn prove_guards(
    scope: &Scope,
    style: &Style,
    guards: &[Guard],
    premises: &[(FactId, &Formula)],
) -> Result<Option<Guards>, Trouble> {
    if guards.is_empty() {
        return Ok(Some(Guards::default()));
    }
    let (premises, context): (Vec<_>, Vec<_>) =
        premises.iter().map(|(id, it)| (*id, it.written.clone())).unzip();
    // A guard under a quantifier is about a value that the step does not have.
    let assumed =
        guards.iter().filter(|it| !it.clause.iter().any(is_about_bound_variable)).cloned().collect();
    let proof = proof_of_guards(scope, style, &context, guards)?;
    Ok(proof.map(|proof| Guards { assumed, proof: Some(proof), premises, violations: Vec::new() }))
}

fn proof_of_guards(
    scope: &Scope,
    style: &Style,
    context: &[Sexp],
    guards: &[Guard],
) -> Result<Option<Obligation>, Trouble> {
    let plain = guard_obligation(style, context, guards, Theory::Full);
    if scope.holds(&plain)? {
        return Ok(Some(plain));
    }
    for opened in with_context_opened(scope, style, &plain, guards)? {
        if scope.holds(&opened)? {
            return Ok(Some(opened));
        }
    }
    Ok(None)
}

pub fn guards_hold(
    scope: &Scope,
    style: &Style,
    context: &[Sexp],
    guards: &[Guard],
) -> Result<bool, Trouble> {
    Ok(guards.is_empty() || proof_of_guards(scope, style, context, guards)?.is_some())
}

/// The guards that do not follow from the context.
pub fn violated_guards(
    scope: &Scope,
    style: &Style,
    guards: &[Guard],
    context: &[Sexp],
) -> Result<Vec<Violation>, Trouble> {
    let mut violations = Vec::new();
    for guard in guards.chunks(1) {
        let obligation = |theory| guard_obligation(style, context, guard, theory);
        let plain = scope.attempt(&obligation(Theory::Full))?;
        let by_induction =
            || scope.attempt_within(&obligation(Theory::FullWithInduction), INDUCTION_STEPS, false);
        if !plain.is_proved() && !guards_hold(scope, style, context, guard)? && !by_induction()?.is_proved() {
            violations.push(Violation { guard: guard[0].clone(), exhausted: plain.is_exhausted() });
        }
    }
    Ok(violations)
}

fn guard_obligation(style: &Style, context: &[Sexp], guards: &[Guard], theory: Theory) -> Obligation {
    Obligation::new(context.to_vec(), style.join("and", &as_terms(style, guards)), theory)
}

/// The guards as terms.
pub fn as_terms(style: &Style, guards: &[Guard]) -> Vec<Sexp> {
    guards.iter().map(|guard| style.join("or", &style.present_all(&guard.clause))).collect()
}

/// `within` covers the terms that hold the call.
pub fn guard_violation(
    scope: &Scope,
    vocabulary: &Vocabulary,
    violation: &Violation,
    context: &[Sexp],
    within: Span,
) -> Result<Finding, Trouble> {
    let condition = as_terms(&vocabulary.style, std::slice::from_ref(&violation.guard)).remove(0);
    let written = call_as_written(scope, vocabulary, &violation.guard.call, within)?;
    let Spanned { value: call, span } =
        written.unwrap_or(Spanned { value: violation.guard.call.clone(), span: within });
    let message = format!("`{call}` needs `{condition}`, which ACL2s cannot prove here");
    let error = Diagnostic::error(GUARD_VIOLATION, span, message)
        .help("Derive it in the context first, or add it to the hypotheses.");
    Ok(Question::Guard { context: context.to_vec(), call, condition, exhausted: violation.exhausted }
        .about(error))
}

/// The smallest written term whose translation holds the call: `(/ a b)` for `(/ b)`.
fn call_as_written(
    scope: &Scope,
    vocabulary: &Vocabulary,
    call: &Sexp,
    within: Span,
) -> Result<Option<Spanned<Sexp>>, Trouble> {
    let Ok(call) = scope.translate(call)? else { return Ok(None) };
    let terms = vocabulary
        .places
        .iter()
        .filter(|term| within.start <= term.span.start && term.span.end <= within.end);
    let mut parts: Vec<_> = terms.flat_map(|term| term.value.walk().map(|part| (part, term.span))).collect();
    parts.retain(|(part, _)| part.as_call().is_some());
    parts.sort_by_cached_key(|(part, _)| part.walk().count());
    let texts: Vec<_> = parts.iter().map(|(part, _)| (*part).clone()).collect();
    let meanings = scope.oracle.meanings(&scope.world, &texts)?;
    let holds_call = |normal| term::subterms(normal).any(|subterm| *subterm == call.normal);
    let index = meanings.iter().position(|meaning| meaning.as_ref().is_ok_and(|it| holds_call(&it.normal)));
    Ok(index.map(|index| Spanned {
        value: texts[index].clone(),
        span: scope.place_of(&texts[index], parts[index].1),
    }))
}

/// Without what is `known`, and without a guard that another implies by having fewer ways to hold.
pub fn distinct(guards: impl IntoIterator<Item = Guard>, known: &BTreeSet<Sexp>) -> Vec<Guard> {
    let implies =
        |one: &Guard, other: &Guard| one.clause.iter().all(|literal| other.clause.contains(literal));
    let mut kept: Vec<Guard> = Vec::new();
    for guard in guards {
        let is_known = guard.clause.iter().any(|literal| known.contains(literal) || term::is_true(literal));
        if !is_known && !kept.iter().any(|earlier| implies(earlier, &guard)) {
            kept.retain(|earlier| !implies(&guard, earlier));
            kept.push(guard);
        }
    }
    kept
}

/// Proofs are about rationals, and a step does better for knowing that than `acl2-numberp`.
pub fn over_rationals(guard: &Guard) -> Guard {
    let narrow = |literal: &Sexp| match literal.arguments_of("acl2-numberp") {
        Some([number]) => lisp!("(rationalp ,number)", number),
        _ => literal.clone(),
    };
    Guard { clause: guard.clause.iter().map(narrow).collect(), call: guard.call.clone() }
}
