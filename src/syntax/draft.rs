//! A proof that is being read, and the mistakes in its own text.

use super::clause::Clause;
use super::heading::is_case;
use super::token::Token;
use super::{
    Chain, ContextItem, DerivedItem, Form, Label, Name, Proof, Section, Step, Term, TokenKind, explain,
};
use crate::report::Diagnostic;
use crate::report::codes::syntax as code;
use crate::source::{Span, Spanned};

pub struct Draft {
    pub proof: Proof,
    pub faults: Vec<Diagnostic>,
    pub cases: Vec<Draft>,
    /// Whether `Proof by: Induction` was written, even with a term that cannot be read.
    pub is_induction: bool,
    sections: Vec<(Section, Span)>,
}

impl Draft {
    pub fn new(kind: &'static str, name: Name, statement: Option<Term>, span: Span) -> Self {
        let proof = Proof {
            kind,
            name,
            form: Form::Paper,
            span,
            statement,
            exportation: None,
            completion: None,
            context: Vec::new(),
            derived: Vec::new(),
            induction: None,
            goal: None,
            chain: None,
            cases: Vec::new(),
            qed: Span::default(),
            broken: false,
        };
        Self { proof, faults: Vec::new(), cases: Vec::new(), is_induction: false, sections: Vec::new() }
    }

    /// Adds a section, item or step, whose first token is `head`.
    pub fn add(&mut self, head: &Token, clause: Clause) {
        if !self.cases.is_empty() {
            let message = format!("{} comes after a case has ended", explain::quoted(head.text));
            return self.misplaced(head.span, &message, "move it into its case, or before the first case");
        }
        let clause = if self.proof.is_short() { self.admit(head, clause) } else { Some(clause) };
        let Some(clause) = clause else { return };
        match clause {
            Clause::Method { is_induction, term, .. } => {
                self.open_section(Section::Method, head);
                self.is_induction |= is_induction;
                self.proof.induction = term;
            }
            Clause::Section(Section::Context | Section::DerivedContext, _) => {}
            Clause::Section(section, term) => {
                self.open_section(section, head);
                match section {
                    Section::Exportation => self.proof.exportation = term,
                    Section::Completion => self.proof.completion = term,
                    Section::Goal => self.proof.goal = term,
                    _ => {
                        let end =
                            if head.kind == TokenKind::FirstTerm { head.span.start } else { head.span.end };
                        let heading = Span::new(head.span.start, end);
                        self.proof.chain = term.map(|first| Chain { heading, first, steps: Vec::new() })
                    }
                }
            }
            Clause::Item { label: value, term: Some(term), hints } => {
                let label = Spanned { value, span: head.span };
                if let Label::Context(_) = value {
                    return self.proof.context.push(ContextItem { label, term });
                }
                let none = Spanned { value: Vec::new(), span: Span::new(term.span.end, term.span.end) };
                self.proof.derived.push(DerivedItem {
                    label,
                    term,
                    hints: hints.unwrap_or(none),
                    proof: None,
                });
            }
            Clause::Step { hints: Some(hints), term: Some(term) } => {
                match (&mut self.proof.chain, head.term()) {
                    (Some(chain), Some(relation)) => chain.steps.push(Step { relation, hints, term }),
                    _ => self.misplaced(
                        head.span,
                        "this step has no term before it",
                        "steps follow `Proof:` and a first term",
                    ),
                }
            }
            // What is incomplete has been reported, and a header or a case opens a draft of its own.
            Clause::Item { .. } | Clause::Step { .. } | Clause::Header { .. } | Clause::Case { .. } => {}
        }
    }

    /// Reports something out of place, unless an earlier mistake may be the reason.
    pub fn misplaced(&mut self, span: Span, message: &str, help: &str) {
        if self.faults.is_empty() {
            self.faults.push(Diagnostic::error(code::MISPLACED, span, message).help(help));
        }
    }

    fn open_section(&mut self, section: Section, head: &Token) {
        let Some(&(_, first)) = self.sections.iter().find(|(earlier, _)| *earlier == section) else {
            return self.sections.push((section, head.span));
        };
        let message = format!("this proof has {} twice", explain::quoted(head.text));
        self.faults.push(
            Diagnostic::error(code::REPEATED_SECTION, head.span, message)
                .related(first, "the first is here")
                .help("remove one, or end the proof with `QED` and start another"),
        );
    }

    /// Whether a proof of this kind that starts now is one of its cases.
    pub fn takes_case(&self, kind: &str) -> bool {
        match self.proof.is_short() {
            true => is_case(kind),
            false => self.is_induction || is_case(kind) && !is_case(self.proof.kind),
        }
    }

    pub fn end(&mut self, qed: Span) {
        self.proof.qed = qed;
        self.proof.span.end = qed.end;
        if self.faults.is_empty() && self.cases.is_empty() && self.proof.is_only_stated() {
            let message = format!(
                "not attempted: {} has no {}",
                self.title(),
                if self.is_induction { "cases" } else { "proof" }
            );
            let help = "write the proof before `QED`; `calcert fill` writes its cases and its routine parts";
            self.faults.push(Diagnostic::error(code::NOT_ATTEMPTED, self.header(), message).help(help));
        }
    }

    /// Ends a proof that has no `QED`. Gives back the proofs that were taken for its cases only
    /// because of that.
    pub fn abandon(&mut self) -> Vec<Draft> {
        let last_case = self.cases.iter().rposition(|case| is_case(case.proof.kind));
        let strangers = self.cases.split_off(last_case.map_or(0, |last| last + 1));
        let end = self.cases.last().map_or(0, |case| case.proof.span.end).max(self.proof.span.end);
        let hides_the_end =
            [code::UNCLOSED_COMMENT, code::FILE_TOO_LARGE, code::TOO_MANY_ERRORS, code::NOT_ATTEMPTED];
        if !self.faults.iter().any(|fault| hides_the_end.contains(&fault.code)) {
            let help = if self.proof.is_short() {
                "end it with `QED`; an item without hints has a proof of its own, which needs one too"
            } else if self.is_induction {
                "each case ends with `QED`, and one more ends the induction"
            } else {
                "end it with `QED`"
            };
            let message = format!("{} has no `QED`", self.title());
            self.faults.push(Diagnostic::error(code::MISSING_QED, self.header(), message).help(help));
        }
        self.end(Span::new(end, end));
        strangers
    }

    fn title(&self) -> String {
        explain::quoted(&format!("{} {}", self.proof.kind, self.proof.name.text))
    }

    fn header(&self) -> Span {
        self.proof.span.to(self.proof.name.span)
    }

    /// The proof. Its faults, and those of its cases, go to `diagnostics` under the name `owner`.
    pub fn finish(mut self, owner: &str, diagnostics: &mut Vec<Diagnostic>) -> Proof {
        if let Some(case) = self.cases.first().map(Self::header) {
            if self.proof.is_short() {
                self.misplaced(
                    case,
                    "a short proof has no such case",
                    "write its test alone, as in `Case (endp x):`",
                );
            } else if !self.is_induction {
                self.misplaced(
                    case,
                    "this case belongs to no induction",
                    "write `Proof by: Induction on (f x)` before it",
                );
            } else if self.proof.chain.is_some() {
                self.misplaced(
                    case,
                    "this case comes after a chain of steps",
                    "a proof has steps or cases, not both",
                );
            }
        }
        let mut proof = self.proof;
        proof.broken = !self.faults.is_empty();
        let mut is_attempted = true;
        let once =
            |fault: &Diagnostic| fault.code != code::NOT_ATTEMPTED || std::mem::take(&mut is_attempted);
        let faults = self.faults.into_iter().filter(once);
        diagnostics.extend(faults.map(|fault| Diagnostic { proof: Some(owner.to_owned()), ..fault }));
        proof.cases.extend(self.cases.into_iter().map(|case| case.finish(owner, diagnostics)));
        proof.context.shrink_to_fit();
        proof.derived.shrink_to_fit();
        proof.chain.iter_mut().for_each(|chain| chain.steps.shrink_to_fit());
        proof
    }
}
