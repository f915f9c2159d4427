//! What may stand where in a short proof, and how its parts go together.

use super::clause::Clause;
use super::draft::Draft;
use super::token::Token;
use super::variables::{is_variable, typed_variables};
use super::{Form, Hint, Hints, Label, Section, Signature, Term, explain};
use crate::report::Diagnostic;
use crate::report::codes::syntax as code;
use crate::sexp::{self, Sexp, lisp};
use crate::source::Span;

impl Draft {
    /// Makes it a short proof with these variables, whose types become hypotheses of its statement.
    pub fn declare(&mut self, list: &Term, text: &str) {
        let place = |part: &Sexp| sexp::locate(text, list.span, part).unwrap_or(list.span);
        let variables = typed_variables(&list.value).unwrap_or_else(|(part, complaint)| {
            let message = format!("{} {complaint}", explain::quoted(&part.to_string()));
            let help = "each type follows its variables: `(x y :rational n :nat)`";
            self.faults.push(Diagnostic::error(code::MALFORMED_VARIABLES, place(part), message).help(help));
            Vec::new()
        });
        let mut places = std::collections::BTreeMap::new();
        let types: Vec<_> = (variables.iter().flat_map(|variable| variable.hypotheses()))
            .map(|(keyword, value)| Term {
                value,
                span: *places.entry(keyword).or_insert_with(|| place(keyword)),
            })
            .collect();
        let written = self.proof.statement.clone();
        if let Some(Term { value: term, .. }) = &mut self.proof.statement {
            *term = match &Vec::from_iter(types.iter().map(|it| it.value.clone()))[..] {
                [] => term.clone(),
                [only] => lisp!("(implies ,only ,term)", only, term),
                all => lisp!("(implies (and ,@all) ,term)", all, term),
            };
        }
        let signature = Signature { span: list.span, variables, types, written, has_measure: false };
        self.proof.form = Form::Short(signature.into());
    }

    /// The clause as a short proof reads it, unless it cannot stand here.
    pub(super) fn admit(&mut self, head: &Token, mut clause: Clause) -> Option<Clause> {
        if let Some((message, help)) = self.objection(&clause) {
            self.misplaced(head.span, &format!("{} {message}", explain::quoted(head.text)), help);
            return None;
        }
        match (&mut clause, &mut self.proof.form) {
            (Clause::Method { term: Some(on), is_measure, .. }, Form::Short(signature)) => {
                signature.has_measure = *is_measure;
                if !*is_measure && !is_variable(&on.value) {
                    let help =
                        "write `Induction on x`, or `Induction on measure (+ m n)`; `Case` gives the cases";
                    let message = "a short proof has its induction on a variable or a measure";
                    self.faults.push(Diagnostic::error(code::UNKNOWN_METHOD, on.span, message).help(help));
                }
            }
            (Clause::Item { hints: Some(hints), .. } | Clause::Step { hints: Some(hints), .. }, _) => {
                read_keywords(hints)
            }
            _ => {}
        }
        Some(clause)
    }

    fn objection(&self, clause: &Clause) -> Option<(&'static str, &'static str)> {
        let proof = &self.proof;
        let has_begun = !proof.derived.is_empty() || proof.chain.is_some();
        match clause {
            Clause::Section(Section::Exportation | Section::Completion | Section::Goal, _) => Some((
                "has no place in a short proof",
                "remove it: with a list of variables after the name, the statement says all",
            )),
            Clause::Method { .. }
            | Clause::Section(Section::Context, _)
            | Clause::Item { label: Label::Context(_), .. }
                if has_begun || !matches!(proof.form, Form::Short(_)) =>
            {
                Some((
                    "belongs before the proof's first item, case or step",
                    "move it up, after the statement",
                ))
            }
            Clause::Item { .. } if proof.chain.is_some() => Some((
                "comes after the calculation",
                "move it before the steps, or add the `QED` that is missing",
            )),
            _ => None,
        }
    }

    /// Reports a `Case` at `head` that cannot follow what the proof has so far.
    pub fn expect_case(&mut self, head: Span) {
        if self.proof.chain.is_some() {
            self.misplaced(
                head,
                "this case comes after a chain of steps",
                "a proof has steps or cases, not both",
            );
        } else if self.proof.cases.last().is_some_and(|last| matches!(last.form, Form::Case(None))) {
            self.misplaced(
                head,
                "this case comes after `else`",
                "`Case else:` takes all that is left, so it is the last",
            );
        }
    }

    /// Takes in a case, or the proof of its last item. A mistake in either counts as its own.
    pub fn adopt(&mut self, Draft { proof: part, mut faults, mut cases, .. }: Draft) {
        self.cases.append(&mut cases);
        self.faults.append(&mut faults);
        self.proof.span.end = self.proof.span.end.max(part.span.end);
        match (&part.form, self.proof.derived.last_mut()) {
            (Form::Item, Some(item)) => item.proof = Some(part.into()),
            (Form::Item, None) => {}
            _ => self.proof.cases.push(part),
        }
    }
}

/// In the paper's form, `IH` and `assumption` are names of lemmas like any other.
fn read_keywords(hints: &mut Hints) {
    for hint in &mut hints.value {
        let Hint::Lemma { name, substitution } = &mut hint.value else { continue };
        let is = |word: &str| name.span.start == hint.span.start && name.text.eq_ignore_ascii_case(word);
        if is("IH") {
            hint.value = Hint::Induction { substitution: std::mem::take(substitution) };
        } else if (is("assumption") || is("assumptions")) && substitution.is_empty() {
            hint.value = Hint::Assumption;
        }
    }
}
