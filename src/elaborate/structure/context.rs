//! The context and the goal: together they must be the statement.

use super::equivalence::{Equivalence, Restatement, agree, compare, follows};
use super::part::Part;
use super::statement::Statement;
use crate::argument;
use crate::book;
use crate::elaborate::findings::{Findings, limit_reached};
use crate::elaborate::formula::Formula;
use crate::elaborate::justify::claim::{Claim, Item, Unwritten};
use crate::elaborate::scope::Scope;
use crate::elaborate::vocabulary::{Vocabulary, style_of};
use crate::oracle::Trouble;
use crate::report::codes::check::{
    CONTEXT_INCOMPLETE, CONTEXT_NOT_IN_STATEMENT, GOAL_DIFFERS, UNSATISFIED_HYPOTHESES,
};
use crate::report::{Diagnostic, Fix};
use crate::sexp::Sexp;
use crate::source::{Source, Span};
use crate::syntax::{self, Label, Section, Term, TokenKind};
use crate::term::{self, Implication};

/// The goal, or the statement's conclusion where none is written.
pub struct Goal {
    pub written: Sexp,
    pub normal: Sexp,
}

/// How the context and the goal compare with the statement.
#[derive(Default)]
pub struct Agreement {
    /// That they are the statement.
    pub restatement: Option<Restatement>,
    /// The hypotheses that the context lacks.
    pub left_out: Vec<Unwritten>,
}

/// `None` if it is ill formed.
pub fn goal_of(vocabulary: &Vocabulary, part: &Part, statement: &Statement) -> Option<Goal> {
    let Some(written) = &part.proof.goal else {
        let normal = Implication::of(&statement.last.normal).exported().conclusion;
        let is_whole = normal == statement.last.normal;
        let written =
            if is_whole { statement.last.written.clone() } else { vocabulary.style.present(&normal) };
        return Some(Goal { written, normal });
    };
    vocabulary
        .formula(written)
        .map(|goal| Goal { written: goal.written.clone(), normal: goal.normal.clone() })
}

pub fn check_context(
    scope: &Scope,
    vocabulary: &Vocabulary,
    part: &Part,
    statement: &Statement,
    context: &[Item],
    goal: &Goal,
    findings: &mut Findings,
) -> Result<Agreement, Trouble> {
    let written = Implication { hypotheses: hypotheses(context), conclusion: goal.normal.clone() };
    let mut agreement = Agreement::default();
    match compare(scope, statement.last, &book::implication(&terms(context), &goal.written))? {
        Equivalence::Proved(same) => {
            agreement.restatement = Some(Restatement::new(part, "context", &same, statement.last, &written));
        }
        Equivalence::Unproved => {
            agreement.left_out =
                explain_context(scope, vocabulary, part, statement, context, &written.exported(), findings)?;
        }
        Equivalence::Exhausted => findings.add(limit_reached(statement.last_span, "the context")),
    }
    Ok(agreement)
}

/// Reports at least one error, and gives the hypotheses that the context lacks.
fn explain_context(
    scope: &Scope,
    vocabulary: &Vocabulary,
    part: &Part,
    statement: &Statement,
    context: &[Item],
    written: &Implication,
    findings: &mut Findings,
) -> Result<Vec<Unwritten>, Trouble> {
    let expected = Implication::of(&statement.last.normal).exported();
    let style = style_of(scope, &vocabulary.style, statement.last.written.as_ref())?;
    let mut errors = Vec::new();
    for (item, formula) in context.iter().filter_map(|item| Some((item, item.formula?))) {
        if !follows(scope, &vocabulary.style, &expected.hypotheses, &formula.normal)? {
            let message = format!("{} is not a hypothesis of {}", item.label.value, part.title());
            let help = "The context only names the hypotheses. What follows from them belongs in the derived context.";
            errors.push(Diagnostic::error(CONTEXT_NOT_IN_STATEMENT, item.span(), message).help(help));
        }
    }
    let lacking = lacking_hypotheses(scope, vocabulary, statement, context)?;
    if !lacking.is_empty() {
        let error = context_incomplete(scope, part, statement, context, &lacking);
        // Beside a wrong item, the edit may be to mend that one.
        errors.push(Diagnostic { fix: error.fix.filter(|_| errors.is_empty()), ..error });
    }
    if errors.is_empty()
        || !agree(scope, &vocabulary.style, &expected.hypotheses, &expected.conclusion, &written.conclusion)?
    {
        let span = part.proof.goal.as_ref().map_or(statement.last_span, |goal| goal.span);
        let help = format!("The conclusion is\n{}", style.present(&expected.conclusion).pretty(0));
        errors.push(
            Diagnostic::error(GOAL_DIFFERS, span, "the goal is not the conclusion of the statement")
                .help(help),
        );
    }
    errors.into_iter().for_each(|error| findings.add(error));
    Ok(taken_as_given(lacking, statement))
}

/// The hypotheses of the statement that do not follow from the context.
pub fn lacking_hypotheses(
    scope: &Scope,
    vocabulary: &Vocabulary,
    statement: &Statement,
    context: &[Item],
) -> Result<Vec<Formula>, Trouble> {
    let written = hypotheses(context);
    let style = style_of(scope, &vocabulary.style, statement.last.written.as_ref())?;
    let mut lacking = Vec::new();
    for hypothesis in &Implication::of(&statement.last.normal).exported().hypotheses {
        if !follows(scope, &vocabulary.style, &written, hypothesis)? {
            lacking.extend(scope.translate(&style.present(hypothesis))?);
        }
    }
    Ok(lacking)
}

pub fn context_incomplete(
    scope: &Scope,
    part: &Part,
    statement: &Statement,
    context: &[Item],
    lacking: &[Formula],
) -> Diagnostic {
    let listed: Vec<_> = lacking.iter().map(|it| format!("`{}`", it.written)).collect();
    let span = match lacking {
        [only] => scope.place_of(&only.written, statement.last_span),
        _ => statement.last_span,
    };
    let number = |item: &Item| match item.label.value {
        Label::Context(number) | Label::Derived(number) => u64::from(number),
        Label::Assumption | Label::Induction => 0,
    };
    let next = context.iter().map(number).max().unwrap_or(0) + 1;
    let item = |(number, it): (u64, &Formula)| format!("\nC{number}. {}", it.written.pretty(4));
    let items: String = (next..).zip(lacking).map(item).collect();
    let (at, heading) = end_of_context(scope, part, statement);
    let fix = Fix {
        title: "Complete the context".into(),
        span: Span::new(at, at),
        replacement: format!("{heading}{items}"),
    };
    Diagnostic::error(CONTEXT_INCOMPLETE, span, format!("the context lacks {}", listed.join(", ")))
        .help(format!("Under `Context:`, add{items}"))
        .fix(fix)
}

/// Where a further item goes, and the heading that it needs there.
fn end_of_context(scope: &Scope, part: &Part, statement: &Statement) -> (usize, &'static str) {
    if let Some(last) = part.proof.context.last() {
        return (last.term.span.end, "");
    }
    let after = statement.last_span.end;
    let rest = Source::new("", &scope.source.text[after..part.proof.span.end]);
    match syntax::tokens(&rest).iter().find(|it| it.value == TokenKind::Section(Section::Context)) {
        Some(heading) => (after + heading.span.end, ""),
        None => (after, "\nContext:"),
    }
}

pub fn check_satisfiable(scope: &Scope, part: &Part, context: &[Item], findings: &mut Findings) {
    if let Some(last) = context.last()
        && let Ok(Some(examples)) = scope.oracle.satisfy(&scope.world, &terms(context), &[], true)
        && examples.is_empty()
    {
        let message = format!("testing found no values that satisfy the context of {}", part.title());
        let help = "If the hypotheses contradict each other, derive `nil`. If not, check them for a slip.";
        findings.add(Diagnostic::warning(UNSATISFIED_HYPOTHESES, last.span(), message).help(help));
    }
}

/// So that no step is blamed for what the context should have had.
pub fn taken_as_given(lacking: Vec<Formula>, statement: &Statement) -> Vec<Unwritten> {
    lacking.into_iter().map(|it| Unwritten::new(it.always_assumed(), statement.last_span)).collect()
}

fn hypotheses(context: &[Item]) -> Vec<Sexp> {
    context.iter().filter_map(|item| item.formula).flat_map(|it| term::conjuncts(&it.normal)).collect()
}

fn terms(items: &[Item]) -> Vec<Sexp> {
    items.iter().map(|item| item.term.value.clone()).collect()
}

pub fn with_formulas<'a>(vocabulary: &'a Vocabulary, written: &'a [argument::Item]) -> Vec<Item<'a>> {
    let item = |(position, item): (usize, &'a argument::Item)| Item {
        label: item.label,
        term: item.term,
        formula: vocabulary.formula(item.term),
        position: Some(position),
    };
    written.iter().enumerate().map(item).collect()
}

/// `None` if a term in it is ill formed. `unwritten` of the items before it are not in the text.
pub fn claim_of<'a>(
    vocabulary: &'a Vocabulary,
    written: &argument::Claim,
    items: &'a [Item<'a>],
    unwritten: usize,
) -> Option<Claim<'a>> {
    let meanings = |[left, right]: [&Term; 2]| Some([vocabulary.formula(left)?, vocabulary.formula(right)?]);
    Some(Claim {
        formula: vocabulary.formula(&written.formula)?,
        sides: written.sides.and_then(meanings),
        items,
        visible: written.visible + unwritten,
        given: Vec::new(),
        span: written.span,
        extent: written.extent,
    })
}
