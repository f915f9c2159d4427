//! What cases owe beside their proofs: that one of them holds, and the guards of their tests.

use crate::argument::Argument;
use crate::book::{Event, Obligation, Theory};
use crate::elaborate::findings::{Findings, Question, limit_reached};
use crate::elaborate::justify::guards::{distinct, guard_violation, guards_hold, violated_guards};
use crate::elaborate::scope::Scope;
use crate::elaborate::structure::part::Part;
use crate::elaborate::vocabulary::Vocabulary;
use crate::oracle::Trouble;
use crate::report::codes::check::{CASE_MISSING, STEP_NOT_JUSTIFIED};
use crate::report::{Diagnostic, Fix};
use crate::sexp::lisp;
use crate::syntax::Term;
use crate::term;

/// `term` is the test or the statement of `inner`. Its guards may rest on all that is in scope before it.
pub fn check_guards(
    scope: &Scope,
    vocabulary: &Vocabulary,
    outer: &Argument,
    inner: &Argument,
    term: &Term,
    findings: &mut Findings,
) -> Result<(), Trouble> {
    let before =
        if inner.proof.test().is_some() { inner.hypotheses.len() - 1 } else { outer.hypotheses.len() };
    let known =
        inner.hypotheses[..before].iter().map(|it| &it.term).chain(inner.context().iter().map(|it| it.term));
    let known: Vec<_> = known.filter_map(|term| vocabulary.formula(term)).collect();
    let Some(formula) = vocabulary.formula(term) else { return Ok(()) };
    let guards = distinct(
        formula.lazy_guards.clone(),
        &known.iter().flat_map(|it| term::conjuncts(&it.normal)).collect(),
    );
    let context: Vec<_> = known.iter().map(|it| it.written.clone()).collect();
    if !guards_hold(scope, &vocabulary.style, &context, &guards)? {
        for violation in violated_guards(scope, &vocabulary.style, &guards, &context)? {
            findings.add(guard_violation(scope, vocabulary, &violation, &context, term.span)?);
        }
    }
    Ok(())
}

/// Like a guard, it is proved with every rule.
pub fn check_coverage(scope: &Scope, part: &Part, findings: &mut Findings) -> Result<Option<Event>, Trouble> {
    let (Some(coverage), Some(goal), Some(last)) = (part.coverage(), &part.goal, part.proof.cases.last())
    else {
        return Ok(None);
    };
    let span = last.heading();
    let in_theory = |theory| Obligation::new(Vec::new(), coverage.clone(), theory);
    if scope.holds(&in_theory(scope.bare_theory()))? {
        return Ok(Some(part.event("coverage", &in_theory(scope.bare_theory()))));
    }
    let (known, tests) = (part.in_scope(part.items.len()), &coverage.items()[2]);
    let attempt = scope.attempt(&in_theory(Theory::Full))?;
    if !attempt.is_proved() {
        let (place, replacement) = scope.before_qed(part.proof, "Case else:");
        let error = match attempt.is_exhausted() {
            true => limit_reached(span, "whether the cases cover the hypotheses"),
            false => Diagnostic::error(CASE_MISSING, span, "ACL2s cannot prove that one of the cases holds"),
        };
        let error = error.help("Add the case that is missing, or make the last one `Case else:`.").fix(Fix {
            title: "Add `Case else:`".into(),
            span: place,
            replacement,
        });
        let denial = known.into_iter().chain([lisp!("(not ,tests)", tests)]).collect();
        let refuted = Diagnostic {
            code: CASE_MISSING,
            message: "the cases do not cover the hypotheses".into(),
            ..error.clone()
        };
        findings.add(Question::Values { denial, refuted: refuted.into() }.about(error));
        return Ok(None);
    }
    // Otherwise `Case P:` alone would have every rule prove P.
    let gives_goal =
        |more: &[_]| scope.holds(&Obligation::new([&known, more].concat(), goal.value.clone(), Theory::Min));
    if gives_goal(tests.as_ref())? && !gives_goal(&[])? {
        let message = "that one of these cases holds is itself the goal, and no step shows it";
        findings.add(
            Diagnostic::error(STEP_NOT_JUSTIFIED, span, message)
                .help("Add `Case else:`, and calculate there."),
        );
    }
    Ok(Some(part.event("coverage", &in_theory(Theory::Full))))
}
