//! The first half of Algorithm 2: the statement, its exportation and its guards.

use std::collections::BTreeSet;

use super::Elaborator;
use super::findings::{Findings, limit_reached};
use super::guards::{Violation, distinct};
use super::part::Part;
use super::sketch::is_nested;
use super::terms::Formula;
use crate::book::{Event, Obligation, Theory};
use crate::oracle::{Attempt, Trouble};
use crate::report::codes::check::{EXPORTATION_DIFFERS, NESTED_IMPLICATION, NOT_EXPORTED};
use crate::report::{Diagnostic, Fix};
use crate::sexp::{Sexp, lisp};
use crate::source::Span;
use crate::term::{self, Implication, Style};

/// A proof's statement, in its last form.
pub(super) struct Statement<'a> {
    /// What is certified: the contract completion, or else the statement as first written.
    pub theorem: &'a Formula,
    /// What the context and the goal must match: the last of the three forms that is written.
    pub last: &'a Formula,
    pub last_span: Span,
    /// That the exportation is the statement, unless that is plain to see.
    pub exportation: Option<Event>,
}

/// Whether two formulas say the same by propositional logic and types.
pub(super) enum Equivalence {
    /// They differ only in the order and grouping of hypotheses. The prover sees to that when it
    /// proves the theorem.
    Evident,
    Proved(Box<Obligation>),
    Unproved,
    Exhausted,
}

impl Elaborator<'_> {
    /// `None` if one of the forms is ill formed.
    pub(super) fn statement(
        &self,
        part: &Part,
        findings: &mut Findings,
    ) -> Result<Option<Statement<'_>>, Trouble> {
        let proof = part.proof;
        let forms = [&proof.statement, &proof.exportation, &proof.completion].into_iter().flatten();
        let Some(forms) =
            forms.map(|term| Some((term.span, self.formula(term)?))).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let (Some(&(_, first)), Some(&(last_span, last))) = (forms.first(), forms.last()) else {
            return Ok(None);
        };
        let (exported_span, exported) = forms[usize::from(proof.exportation.is_some())];

        let mut exportation = None;
        match self.equivalence(first, &exported.written, &Implication::of(&exported.normal))? {
            Equivalence::Evident => {}
            Equivalence::Proved(obligation) => exportation = Some(part.event("exportation", &obligation)),
            Equivalence::Unproved => {
                findings.add(self.exportation_differs(first, exported, exported_span)?)
            }
            Equivalence::Exhausted => findings.add(limit_reached(exported_span, "the exportation")),
        }
        if (proof.induction.is_none() || proof.exportation.is_some())
            && let Some(diagnostic) = self.check_exported(last, last_span, forms.len() > 1)?
        {
            findings.add(diagnostic);
        }
        if proof.completion.is_some() {
            self.check_completion(first, exported, last, last_span, findings)?;
        }
        for (violation, context) in self.statement_violations(last)? {
            findings.add(self.guard_violation(&violation, &context, last_span)?);
        }
        let theorem = if proof.completion.is_some() { last } else { first };
        Ok(Some(Statement { theorem, last, last_span, exportation }))
    }

    /// `shape` is the translation of `other`.
    pub(super) fn equivalence(
        &self,
        one: &Formula,
        other: &Sexp,
        shape: &Implication,
    ) -> Result<Equivalence, Trouble> {
        if Implication::of(&one.normal).is_rearrangement_of(shape) {
            return Ok(Equivalence::Evident);
        }
        let same = lisp!("(iff ,one ,other)", one = one.written, other);
        let mut outcome = Equivalence::Unproved;
        for theory in self.logical_theories() {
            let obligation = Obligation::new(Vec::new(), same.clone(), theory);
            match self.attempt(&obligation)? {
                Attempt::Proved => return Ok(Equivalence::Proved(Box::new(obligation))),
                Attempt::Exhausted { .. } if obligation.theory == Theory::Min => {
                    outcome = Equivalence::Exhausted
                }
                Attempt::Exhausted { .. } | Attempt::Failed { .. } => {}
            }
        }
        Ok(outcome)
    }

    /// Propositional logic; and then the contracts too, which every step has for nothing.
    pub(super) fn logical_theories(&self) -> [Theory; 2] {
        [Theory::Min, self.bare_theory()]
    }

    /// Whether translated terms give another by propositional logic and types.
    pub(super) fn follows(&self, hypotheses: &[Sexp], claim: &Sexp) -> Result<bool, Trouble> {
        if term::conjuncts(claim).iter().all(|conjunct| hypotheses.contains(conjunct)) {
            return Ok(true);
        }
        self.holds(&Obligation::new(
            self.style.present_all(hypotheses),
            self.style.present(claim),
            self.bare_theory(),
        ))
    }

    /// Whether two translated conclusions say the same, under these hypotheses.
    pub(super) fn agree(&self, hypotheses: &[Sexp], one: &Sexp, other: &Sexp) -> Result<bool, Trouble> {
        Ok(one == other || self.follows(hypotheses, &lisp!("(iff ,one ,other)", one, other))?)
    }

    fn exported_text(&self, statement: &Formula, part: &Sexp) -> Result<String, Trouble> {
        let style = self.style_of(statement.written.as_ref())?;
        Ok(style.present_implication(&Implication::of(part).exported()).pretty(0))
    }

    fn exportation_differs(
        &self,
        statement: &Formula,
        exportation: &Formula,
        span: Span,
    ) -> Result<Diagnostic, Trouble> {
        let [expected, written] = [statement, exportation].map(|it| Implication::of(&it.normal).exported());
        let style = self.style_of(&[statement.written.clone(), exportation.written.clone()])?;
        let replacement = self.exported_text(statement, &statement.translated)?;
        let diagnostic = Diagnostic::error(
            EXPORTATION_DIFFERS,
            span,
            "the exportation does not say what the statement says",
        )
        .help(format!("The statement, exported, is\n{replacement}"))
        .fix(Fix { title: "Export the statement".into(), span, replacement });
        Ok(Diagnostic { notes: differences(&expected, &written, &style), ..diagnostic })
    }

    /// `restated` if the formula is not the statement as first written.
    fn check_exported(
        &self,
        formula: &Formula,
        span: Span,
        restated: bool,
    ) -> Result<Option<Diagnostic>, Trouble> {
        if !is_nested(&formula.translated) {
            let hypotheses = Implication::of(&formula.translated).hypotheses;
            let Some(nested) = hypotheses.iter().find(|it| is_nested(it)) else { return Ok(None) };
            let warning = Diagnostic::warning(NESTED_IMPLICATION, span, "a hypothesis could be exported too");
            return Ok(Some(warning.help(format!("Write it as\n{}", self.exported_text(formula, nested)?))));
        }
        let text = self.exported_text(formula, &formula.translated)?;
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
    pub(super) fn statement_violations(
        &self,
        statement: &Formula,
    ) -> Result<Vec<(Violation, Vec<Sexp>)>, Trouble> {
        // Not from the normal form, in which `=` and `endp` have lost their guards.
        let Implication { hypotheses, conclusion } = Implication::of(&statement.translated).exported();
        let parts = Style::default().present_all(&[&hypotheses[..], conclusion.as_ref()].concat());
        let meanings = self.scope.oracle.meanings(&self.scope.world, &parts)?;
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
        if self.guards_hold(&types, &distinct(guards.concat(), &BTreeSet::new()))? {
            return Ok(violations);
        }
        for (index, guards) in guards.iter().enumerate() {
            let context: Vec<_> = others(index).map(|other| parts[other].clone()).collect();
            if !self.guards_hold(&context, guards)? {
                violations
                    .extend(self.violations(guards, &context)?.into_iter().map(|it| (it, context.clone())));
            }
        }
        Ok(violations)
    }
}

/// Notes on how `written` differs from `expected`, which are both exported.
pub(super) fn differences(expected: &Implication, written: &Implication, style: &Style) -> Vec<String> {
    let only_in = |one: &Implication, other: &Implication, what: &str| -> Vec<_> {
        let only = one.hypotheses.iter().filter(|hypothesis| !other.hypotheses.contains(hypothesis));
        only.map(|hypothesis| format!("{what} {}", style.present(hypothesis).pretty(what.len() + 1)))
            .collect()
    };
    let mut notes = [only_in(expected, written, "It lacks"), only_in(written, expected, "It adds")].concat();
    if expected.conclusion != written.conclusion {
        notes.push(format!("Its conclusion should be\n{}", style.present(&expected.conclusion).pretty(0)));
    }
    notes
}
