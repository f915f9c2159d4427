//! The first half of Algorithm 2: the statement, its exportation and its guards.

use std::collections::BTreeSet;

use super::completion::check_completion;
use super::equivalence::{Equivalence, Restatement, compare, differences};
use super::part::Part;
use crate::elaborate::findings::{Findings, limit_reached};
use crate::elaborate::formula::Formula;
use crate::elaborate::justify::guards::{Violation, distinct, guard_violation, guards_hold, violated_guards};
use crate::elaborate::scope::Scope;
use crate::elaborate::vocabulary::{Vocabulary, style_of};
use crate::oracle::Trouble;
use crate::report::codes::check::{EXPORTATION_DIFFERS, NESTED_IMPLICATION, NOT_EXPORTED};
use crate::report::{Diagnostic, Fix};
use crate::sexp::Sexp;
use crate::source::Span;
use crate::term::{self, Implication, Style};

/// A proof's statement, in its last form.
pub struct Statement<'a> {
    /// What is certified: the contract completion, or else the statement as first written.
    pub theorem: &'a Formula,
    /// What the context and the goal must match: the last of the three forms that is written.
    pub last: &'a Formula,
    pub last_span: Span,
    /// That the exportation, if one is written, is the statement.
    pub exportation: Option<Restatement>,
}

/// `None` if one of the forms is ill formed.
pub fn check_statement<'a>(
    scope: &Scope,
    vocabulary: &'a Vocabulary,
    part: &Part,
    findings: &mut Findings,
) -> Result<Option<Statement<'a>>, Trouble> {
    let proof = part.proof;
    let forms = [&proof.statement, &proof.exportation, &proof.completion].into_iter().flatten();
    let Some(forms) =
        forms.map(|term| Some((term.span, vocabulary.formula(term)?))).collect::<Option<Vec<_>>>()
    else {
        return Ok(None);
    };
    let (Some(&(_, first)), Some(&(last_span, last))) = (forms.first(), forms.last()) else {
        return Ok(None);
    };
    let (exported_span, exported) = forms[usize::from(proof.exportation.is_some())];

    let mut exportation = None;
    if proof.exportation.is_some() {
        match compare(scope, first, &exported.written)? {
            Equivalence::Proved(same) => {
                let shape = Implication::of(&exported.normal);
                exportation = Some(Restatement::new(part, "exportation", &same, first, &shape));
            }
            Equivalence::Unproved => {
                findings.add(exportation_differs(scope, vocabulary, first, exported, exported_span)?)
            }
            Equivalence::Exhausted => findings.add(limit_reached(exported_span, "the exportation")),
        }
    }
    if (proof.induction.is_none() || proof.exportation.is_some())
        && let Some(diagnostic) = check_exported(scope, vocabulary, last, last_span, forms.len() > 1)?
    {
        findings.add(diagnostic);
    }
    if proof.completion.is_some() {
        check_completion(scope, vocabulary, first, exported, last, last_span, findings)?;
    }
    for (violation, context) in statement_violations(scope, &vocabulary.style, last)? {
        findings.add(guard_violation(scope, vocabulary, &violation, &context, last_span)?);
    }
    let theorem = if proof.completion.is_some() { last } else { first };
    Ok(Some(Statement { theorem, last, last_span, exportation }))
}

fn exported_text(
    scope: &Scope,
    vocabulary: &Vocabulary,
    statement: &Formula,
    part: &Sexp,
) -> Result<String, Trouble> {
    let style = style_of(scope, &vocabulary.style, statement.written.as_ref())?;
    Ok(style.present_implication(&Implication::of(part).exported()).pretty(0))
}

fn exportation_differs(
    scope: &Scope,
    vocabulary: &Vocabulary,
    statement: &Formula,
    exportation: &Formula,
    span: Span,
) -> Result<Diagnostic, Trouble> {
    let [expected, written] = [statement, exportation].map(|it| Implication::of(&it.normal).exported());
    let style =
        style_of(scope, &vocabulary.style, &[statement.written.clone(), exportation.written.clone()])?;
    let replacement = exported_text(scope, vocabulary, statement, &statement.translated)?;
    let diagnostic =
        Diagnostic::error(EXPORTATION_DIFFERS, span, "the exportation does not say what the statement says")
            .help(format!("The statement, exported, is\n{replacement}"))
            .fix(Fix { title: "Export the statement".into(), span, replacement });
    Ok(Diagnostic { notes: differences(&expected, &written, &style), ..diagnostic })
}

/// `restated` if the formula is not the statement as first written.
fn check_exported(
    scope: &Scope,
    vocabulary: &Vocabulary,
    formula: &Formula,
    span: Span,
    restated: bool,
) -> Result<Option<Diagnostic>, Trouble> {
    if !is_nested(&formula.translated) {
        let hypotheses = Implication::of(&formula.translated).hypotheses;
        let Some(nested) = hypotheses.iter().find(|it| is_nested(it)) else { return Ok(None) };
        let warning = Diagnostic::warning(NESTED_IMPLICATION, span, "a hypothesis could be exported too");
        return Ok(Some(
            warning.help(format!("Write it as\n{}", exported_text(scope, vocabulary, formula, nested)?)),
        ));
    }
    let text = exported_text(scope, vocabulary, formula, &formula.translated)?;
    let (message, help, place, replacement) = match restated {
        true => ("this is not fully exported", format!("Write it as\n{text}"), span, text),
        false => (
            "the statement needs an exportation",
            format!("After it, write\nExportation:\n{text}"),
            Span::new(span.end, span.end),
            format!("\n\nExportation:\n{text}"),
        ),
    };
    let error =
        Diagnostic::error(NOT_EXPORTED, span, message).note("Its conclusion is itself an implication.");
    Ok(Some(error.help(help).fix(Fix { title: "Export the statement".into(), span: place, replacement })))
}

/// Each guard that fails, with what it was given. The order of the hypotheses does not matter:
/// each may rely on all the others.
pub fn statement_violations(
    scope: &Scope,
    style: &Style,
    statement: &Formula,
) -> Result<Vec<(Violation, Vec<Sexp>)>, Trouble> {
    // Not from the normal form, in which `=` and `endp` have lost their guards.
    let Implication { hypotheses, conclusion } = Implication::of(&statement.translated).exported();
    let parts = Style::default().present_all(&[&hypotheses[..], conclusion.as_ref()].concat());
    let meanings = scope.oracle.meanings(&scope.world, &parts)?;
    let others = |index: usize| (0..hypotheses.len()).filter(move |other| *other != index);
    let guards: Vec<_> = (meanings.iter().enumerate())
        .map(|(index, meaning)| {
            let known = others(index).map(|other| term::normalize(&hypotheses[other])).collect();
            distinct(meaning.iter().flat_map(|it| it.lazy_guards.clone()), &known)
        })
        .collect();

    // Most often the types alone give every guard.
    let is_plain_type =
        |index: &usize| guards[*index].is_empty() && meanings[*index].as_ref().is_ok_and(|it| it.is_type);
    let types: Vec<_> =
        (0..hypotheses.len()).filter(is_plain_type).map(|index| parts[index].clone()).collect();
    let mut violations = Vec::new();
    if guards_hold(scope, style, &types, &distinct(guards.concat(), &BTreeSet::new()))? {
        return Ok(violations);
    }
    for (index, guards) in guards.iter().enumerate() {
        let context: Vec<_> = others(index).map(|other| parts[other].clone()).collect();
        if !guards_hold(scope, style, &context, guards)? {
            violations.extend(
                violated_guards(scope, style, guards, &context)?.into_iter().map(|it| (it, context.clone())),
            );
        }
    }
    Ok(violations)
}

/// Whether the conclusion of an implication is another.
pub fn is_nested(term: &Sexp) -> bool {
    term.arguments_of("implies").is_some_and(|parts| parts[1].arguments_of("implies").is_some())
}
