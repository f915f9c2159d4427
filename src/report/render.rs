//! A report as text for a person: the diagnostics, each proof's verdict, and a summary.

use std::collections::BTreeMap;

use ariadne::{Color, Fmt};

use super::account::Expected;
use super::diagnostic::spelt_out;
use super::excerpt::{Excerpts, Mark};
use super::printable::{printable, printable_lines};
use super::{Audit, Diagnostic, ProofVerdict, Report, Severity, Verdict};
use crate::source::Source;

impl Diagnostic {
    /// As it is in the text of a report on `source`.
    pub fn render(&self, source: &Source, colour: bool) -> String {
        let mut page = Page { text: String::new(), excerpts: Excerpts::new(source, colour), colour };
        page.diagnostic(self);
        page.text
    }
}

impl Report {
    /// Whole lines. With `colour`, they hold a terminal's escape codes, but never a user's.
    pub fn render(&self, colour: bool) -> String {
        self.render_after(&[], colour)
    }

    /// What is left once `shown`, some of its diagnostics in their order, have been printed.
    pub fn render_after(&self, shown: &[Diagnostic], colour: bool) -> String {
        let mut page = Page { text: String::new(), excerpts: Excerpts::new(&self.source, colour), colour };
        let mut shown = shown.iter().peekable();
        let left = self.diagnostics.iter().filter(|diagnostic| shown.next_if_eq(diagnostic).is_none());
        left.for_each(|diagnostic| page.diagnostic(diagnostic));
        match &self.audit {
            Some(audit) => page.theorems(audit),
            None => page.proofs(self),
        }
        page.assumptions(self);
        self.audit.iter().for_each(|audit| page.audit(audit));
        if let Some(id) = &self.id {
            page.line(&format!("id: {}", printable(id)));
        }
        page.summary(self);
        page.text
    }
}

struct Page<'a> {
    text: String,
    excerpts: Excerpts<'a>,
    colour: bool,
}

impl Page<'_> {
    fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }

    fn paint(&self, text: &str, colour: Color) -> String {
        if self.colour { text.fg(colour).to_string() } else { text.to_owned() }
    }

    fn diagnostic(&mut self, diagnostic: &Diagnostic) {
        let (severity, colour) = match diagnostic.severity {
            Severity::Error => ("error", Color::Red),
            Severity::Warning => ("warning", Color::Yellow),
        };
        let title = self.paint(&format!("{severity}[{}]:", diagnostic.code.0), colour);
        self.line(&format!("{title} {}", printable_lines(&diagnostic.message, "  ")));

        let message = diagnostic.proof.as_ref().map_or("here".to_owned(), |proof| format!("in {proof}"));
        let main = diagnostic.span.map(|span| Mark { span, message, colour });
        let related = diagnostic.related.iter().map(|it| Mark {
            span: it.span,
            message: it.value.clone(),
            colour: Color::Blue,
        });
        self.text += &self.excerpts.draw(main.into_iter().chain(related).collect());

        for values in &diagnostic.counterexamples {
            if !values.is_empty() {
                self.remark("counterexample", &spelt_out(values));
            }
        }
        diagnostic.notes.iter().for_each(|note| self.remark("note", note));
        diagnostic.help.iter().for_each(|help| self.remark("help", help));
        self.line("");
    }

    fn remark(&mut self, title: &str, text: &str) {
        let text = printable_lines(text, &" ".repeat(title.len() + 4));
        self.line(&format!("  {} {text}", self.paint(&format!("{title}:"), Color::Cyan)));
    }

    fn proofs(&mut self, report: &Report) {
        for proof in &report.proofs {
            let (verdict, colour) = match proof.verdict {
                ProofVerdict::Proved => ("proved", Color::Green),
                ProofVerdict::Blocked => ("blocked", Color::Yellow),
                ProofVerdict::Undecided => ("undecided", Color::Yellow),
                ProofVerdict::Failed => ("failed", Color::Red),
            };
            self.entry(verdict, colour, &proof.name, Some(self.excerpts.line_of(proof.span.start)));
        }
    }

    fn assumptions(&mut self, report: &Report) {
        for (index, assumption) in report.assumptions.iter().enumerate() {
            let line = assumption.span.map(|span| self.excerpts.line_of(span.start));
            self.entry("assumed", Color::Yellow, &assumption.name, line);
            let account = report.audit.as_ref().map(|audit| &audit.account);
            let text = account.and_then(|account| Some(account.text_of(account.assumptions.get(index)?)));
            self.formula(text.unwrap_or(&assumption.statement));
        }
    }

    fn theorems(&mut self, Audit { account, examples, .. }: &Audit) {
        let examples: BTreeMap<_, _> = examples.iter().rev().map(|it| (&it.theorem, it)).collect();
        for theorem in &account.theorems {
            let status = if theorem.calculated { "proved" } else { "by ACL2s" };
            self.entry(status, Color::Green, &theorem.statement.name, theorem.line);
            self.formula(account.text_of(&theorem.statement));
            let example = examples.get(&theorem.statement.name).map(|example| example.remark());
            let basis = theorem.rests_on.phrases().into_iter().map(|phrase| format!("rests on {phrase}"));
            example
                .into_iter()
                .chain(basis)
                .for_each(|remark| self.formula(&format!("; {}", printable(&remark))));
        }
    }

    fn audit(&mut self, audit: &Audit) {
        let account = &audit.account;
        for (meaning, text) in account.meanings() {
            self.entry(meaning.kind.label(), Color::Cyan, &meaning.names.join(", "), None);
            text.into_iter().for_each(|text| self.formula(text));
            for postulate in &meaning.postulates {
                self.entry("postulate", Color::Cyan, &postulate.name, None);
                self.formula(account.text_of(postulate));
            }
        }
        for Expected { name, met_by } in &account.expectations {
            match met_by {
                Some(theorem) => {
                    self.entry("expected", Color::Green, &format!("{name}: met by {theorem}"), None)
                }
                None => self.entry("expected", Color::Red, &format!("{name}: not met"), None),
            }
        }
        audit.remarks().iter().for_each(|remark| self.line(&printable(remark)));
    }

    fn formula(&mut self, text: &str) {
        let indent = " ".repeat(14);
        self.line(&format!("{indent}{}", printable_lines(text, &indent)));
    }

    fn entry(&mut self, status: &str, colour: Color, name: &str, line: Option<usize>) {
        let place = line.map(|line| format!(" (line {line})")).unwrap_or_default();
        self.line(&format!("  {} {}{place}", self.paint(&format!("{status:<9}"), colour), printable(name)));
    }

    fn summary(&mut self, report: &Report) {
        let (verdict, colour) = match report.verdict {
            Verdict::Proved => ("proved", Color::Green),
            Verdict::Conditional => ("conditional", Color::Yellow),
            Verdict::Undecided => ("undecided", Color::Yellow),
            Verdict::Rejected => ("rejected", Color::Red),
        };
        let proved = report.proofs.iter().filter(|proof| proof.verdict == ProofVerdict::Proved).count();
        let errors = report.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        let counts = [
            count(report.proofs.len(), "proof").map(|all| format!("{proved} of {all}")),
            count(report.assumptions.len(), "assumption"),
            count(errors, "error"),
            count(report.diagnostics.len() - errors, "warning"),
        ];
        let counts = counts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let counts = if counts.is_empty() { counts } else { format!(" ({counts})") };
        self.line(&format!("{}: {}{counts}", printable(&report.file), self.paint(verdict, colour)));
    }
}

fn count(number: usize, noun: &str) -> Option<String> {
    (number > 0).then(|| format!("{number} {noun}{}", if number == 1 { "" } else { "s" }))
}
