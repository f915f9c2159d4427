//! Cuts the tokens into clauses, and puts the clauses together into proofs and cases.

use super::clause::{Clause, clause};
use super::draft::Draft;
use super::heading::is_case;
use super::lexer::Lexer;
use super::prose::is_followed_by_words;
use super::recover::opening;
use super::scan::Scan;
use super::timing::untimed;
use super::token::{Token, Tokens, span_of};
use super::{Document, Form, Item, Label, Name, Term, TokenKind, explain};
use crate::report::Diagnostic;
use crate::report::codes::syntax as code;
use crate::sexp::Sexp;
use crate::source::{Source, Span, Spanned};

/// Cases nest no deeper, so that recursion over a proof cannot overflow the stack.
const MAX_CASE_DEPTH: usize = 32;
/// Each part of a short proof holds all that it inherits.
const MAX_SHORT_PARTS: usize = 500;
/// These two keep memory bounded on a file that is no proof file at all.
const MAX_CLAUSE_TOKENS: usize = 10_000;
const MAX_ERRORS: usize = 10_000;

/// All that can be read of `source`, and its syntax errors in the order of the text.
pub fn parse(source: &Source) -> (Document, Vec<Diagnostic>) {
    parse_from(&source.text, 0)
}

/// The same for a file that is the end of `text`, from the line at `start`.
pub fn parse_from(text: &str, start: usize) -> (Document, Vec<Diagnostic>) {
    let mut assembler = Assembler::default();
    let mut lexer =
        Lexer::starting_at(text, start).filter(|token| token.kind != TokenKind::Comment).peekable();
    let mut tokens = Vec::new();
    while let Some(head) = lexer.next() {
        if assembler.error_count() >= MAX_ERRORS {
            assembler.report(explain::too_many_errors(head.span.start));
            break;
        }
        match head.kind {
            TokenKind::Qed => assembler.qed(&head),
            TokenKind::Import => assembler.import(head),
            _ if head.kind != TokenKind::Event && head.kind.opens_clause() => {
                tokens.clear();
                tokens.push(head);
                let mut body = std::iter::from_fn(|| lexer.next_if(|token| !token.kind.opens_clause()));
                tokens.extend(body.by_ref().take(MAX_CLAUSE_TOKENS));
                assembler.clause(&tokens, body.last().is_some(), text);
            }
            _ => assembler.between_proofs(&head, text),
        }
    }
    assembler.finish()
}

#[derive(Default)]
struct Assembler {
    items: Vec<Item>,
    imports: Vec<Spanned<String>>,
    unreadable: Vec<Term>,
    diagnostics: Vec<Diagnostic>,
    /// The proof that is being read, then the case of it that is being read, and so on.
    open: Vec<Draft>,
    /// How many faults the ended cases of the open proofs hold.
    faults_in_cases: usize,
    /// How many cases and proofs of items the open short proof has had.
    short_parts: usize,
    /// A form that stands inside the open proof, unless that proof only lacks its `QED`.
    interruption: Option<Span>,
    /// Where the last stray text ended. A run of it is one mistake.
    stray_end: Option<usize>,
}

impl Assembler {
    fn error_count(&self) -> usize {
        self.diagnostics.len()
            + self.faults_in_cases
            + self.open.iter().map(|draft| draft.faults.len()).sum::<usize>()
    }

    fn report(&mut self, fault: Diagnostic) {
        self.open.last_mut().map_or(&mut self.diagnostics, |draft| &mut draft.faults).push(fault);
    }

    fn between_proofs(&mut self, token: &Token, text: &str) {
        if token.fault.as_ref().is_some_and(|fault| fault.code == code::UNOPENED_COMMENT) {
            return self.unopened_comment(token);
        }
        // A sentence may start with a remark in parentheses, or with a label such as `(a)`.
        let is_label = token.value.as_ref().is_some_and(|value| value.items().len() == 1);
        let is_remark = token.kind == TokenKind::Term
            && (is_label || self.stray_end.is_some())
            && is_followed_by_words(Scan { text, at: token.span.end });
        let continues_prose =
            is_remark || self.stray_end.is_some_and(|end| !text[end..token.span.start].contains('\n'));
        let is_constant = token.text.len() > 2 && token.text.starts_with('*') && token.text.ends_with('*');
        let is_form =
            token.text.starts_with(['(', '\'', '`']) || is_constant || token.kind == TokenKind::Event;
        if let Some(form) = token.term().filter(|_| is_form && !continues_prose) {
            self.interruption = self.interruption.or(self.open.last().map(|_| form.span));
            self.items.push(Item::Form(untimed(form, text)));
            self.stray_end = None;
            return;
        }
        self.unreadable.extend(opening(token.text).map(|value| Term { value, span: token.span }));
        let is_fatal = token.span.end == text.len() && token.text.starts_with("#|")
            || token.fault.as_ref().is_some_and(|fault| fault.code == code::FILE_TOO_LARGE);
        if self.stray_end.is_none() || is_form && !continues_prose || is_fatal {
            self.report(explain::stray(token));
        }
        self.stray_end = (!is_form || continues_prose).then_some(token.span.end);
    }

    fn import(&mut self, Token { value, span, fault, .. }: Token) {
        self.interruption = self.interruption.or(self.open.last().map(|_| span));
        self.imports
            .extend(value.as_ref().and_then(Sexp::as_str).map(|path| Spanned { value: path.into(), span }));
        fault.into_iter().for_each(|fault| self.report(*fault));
        self.stray_end = None;
    }

    /// Prose just before it is what the comment was to hold, and no second mistake.
    fn unopened_comment(&mut self, token: &Token) {
        let follows_prose = self.stray_end.take().is_some() && self.open.is_empty();
        let prose = self.diagnostics.pop_if(|last| follows_prose && last.code == code::UNEXPECTED_TEXT);
        let error = explain::unopened_comment(token.span);
        self.report(match prose.and_then(|it| it.span) {
            Some(start) => error.related(start, "the comment may start here"),
            None => error,
        });
    }

    fn clause(&mut self, tokens: Tokens, is_cut_short: bool, text: &str) {
        let (head, span) = (&tokens[0], span_of(tokens));
        let mut faults = Vec::new();
        let parsed = clause(tokens, &mut faults);
        if is_cut_short {
            let message = format!("more than {MAX_CLAUSE_TOKENS} words and terms follow this");
            faults = vec![
                Diagnostic::error(code::TOO_LONG, head.span, message).help("split it into several steps"),
            ];
        }
        let addition = match parsed {
            Some(Clause::Header { kind, name, variables, statement }) => {
                while variables.is_some() && !self.open.is_empty() {
                    self.abandon();
                }
                self.header(kind, name, statement, head.span);
                if let (Some(variables), Some(draft)) = (variables, self.open.last_mut()) {
                    draft.declare(&variables, text);
                    self.short_parts = 0;
                }
                None
            }
            Some(Clause::Case { test, .. }) => {
                self.case(test, head.span);
                None
            }
            addition => addition,
        };
        self.resume();
        let Some(draft) = self.open.last_mut() else { return self.outside_proofs(head, span.end) };
        draft.proof.span.end = span.end;
        draft.faults.append(&mut faults);
        let to_prove = match &addition {
            Some(Clause::Item { label: label @ Label::Derived(_), term, hints: None })
                if draft.proof.is_short() && tokens.iter().all(|it| it.kind != TokenKind::OpenBrace) =>
            {
                Some((label.to_string(), term.clone()))
            }
            _ => None,
        };
        addition.into_iter().for_each(|clause| draft.add(head, clause));
        if let Some((text, term)) = to_prove {
            let name = Name { value: Sexp::symbol(&text), text, span: head.span };
            self.open_part(Draft::new("Item", name, term, span), Form::Item);
        }
        self.stray_end = None;
    }

    fn case(&mut self, test: Option<Term>, head: Span) {
        self.resume();
        self.end_case();
        let Some(parent) = self.open.last_mut() else { return };
        parent.expect_case(head);
        let number = parent.proof.cases.len() + 1;
        let name = Name { text: number.to_string(), value: Sexp::natural(number), span: head };
        self.open_part(Draft::new("Case", name, None, head), Form::Case(test));
    }

    fn open_part(&mut self, mut part: Draft, form: Form) {
        self.short_parts += 1;
        let too_much = if self.open.len() > MAX_CASE_DEPTH {
            Some((code::TOO_DEEP, format!("proofs are nested more than {MAX_CASE_DEPTH} deep")))
        } else {
            (self.short_parts > MAX_SHORT_PARTS)
                .then(|| (code::TOO_LONG, format!("this proof has more than {MAX_SHORT_PARTS} parts")))
        };
        if let Some((code, message)) = too_much {
            if self.open.iter().flat_map(|draft| &draft.faults).next().is_none() {
                self.report(
                    Diagnostic::error(code, part.proof.span, message).help("prove some of it as a lemma"),
                );
            }
            return;
        }
        part.proof.form = form;
        self.open.push(part);
    }

    /// A case of a short proof ends where the next begins, or with the proof that has it.
    fn end_case(&mut self) {
        if let Some(mut case) = self.open.pop_if(|draft| matches!(draft.proof.form, Form::Case(_))) {
            let end = case.proof.span.end;
            case.end(Span::new(end, end));
            self.place(case);
        }
    }

    fn header(&mut self, kind: &'static str, name: Option<Name>, statement: Option<Term>, span: Span) {
        let starts_afresh = self.interruption.is_some() && !is_case(kind);
        while self.open.last().is_some_and(|draft| starts_afresh || !draft.takes_case(kind)) {
            self.abandon();
        }
        self.resume();
        if self.open.len() > MAX_CASE_DEPTH {
            let message = format!("cases are nested more than {MAX_CASE_DEPTH} deep");
            self.report(
                Diagnostic::error(code::TOO_DEEP, span, message).help("prove the inner induction as a lemma"),
            );
            self.abandon();
        }
        let name = name.unwrap_or_else(|| {
            let position = self.open.last().map_or(0, |parent| parent.cases.len()) + 1;
            let text = if self.open.is_empty() { "unnamed".to_owned() } else { position.to_string() };
            let value = if self.open.is_empty() { Sexp::symbol(&text) } else { Sexp::natural(position) };
            Name { text, value, span }
        });
        self.open.push(Draft::new(kind, name, statement, span));
    }

    /// The open proof goes on, so a form before this was inside it.
    fn resume(&mut self) {
        if let (Some(form), Some(draft)) = (self.interruption.take(), self.open.last_mut()) {
            draft.misplaced(form, "this form stands inside a proof", "move it before the proof");
        }
    }

    fn outside_proofs(&mut self, head: &Token, end: usize) {
        if self.stray_end.replace(end).is_none() {
            let message = format!("{} stands outside any proof", explain::quoted(head.text));
            self.report(
                Diagnostic::error(code::MISPLACED, head.span, message).help(
                    "a proof starts like `Lemma name:`; is that missing, or is there one `QED` too many?",
                ),
            );
        }
    }

    fn qed(&mut self, qed: &Token) {
        self.resume();
        self.end_case();
        match self.open.pop() {
            Some(mut draft) => {
                draft.end(qed.span);
                self.place(draft);
            }
            None => self.outside_proofs(qed, qed.span.end),
        }
        self.stray_end = None;
    }

    fn abandon(&mut self) {
        self.end_case();
        if let Some(mut draft) = self.open.pop() {
            let strangers = draft.abandon();
            std::iter::once(draft).chain(strangers).for_each(|draft| self.place(draft));
        }
    }

    /// Makes an ended proof a case of the open one, or else an item of the document.
    fn place(&mut self, draft: Draft) {
        if let Some(parent) = self.open.last_mut() {
            if draft.proof.is_short() {
                return parent.adopt(draft);
            }
            self.faults_in_cases += draft.faults.len();
            parent.cases.push(draft);
        } else {
            self.faults_in_cases = 0;
            let owner = draft.proof.name.in_diagnostics();
            self.items.push(Item::Proof(draft.finish(&owner, &mut self.diagnostics).into()));
        }
    }

    fn finish(mut self) -> (Document, Vec<Diagnostic>) {
        while !self.open.is_empty() {
            self.abandon();
        }
        self.items.sort_by_key(|item| item.span().start);
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        (Document { items: self.items, imports: self.imports, unreadable: self.unreadable }, self.diagnostics)
    }
}
