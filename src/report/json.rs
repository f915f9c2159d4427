//! A report as one line of JSON. The fields are a contract: add to them, but never change one.

use serde::Serialize;

use super::codes::Code;
use super::values::Values;
use super::{Audit, Diagnostic, ProofVerdict, Report, Severity, Verdict};
use crate::source::{LineIndex, Span};

const FORMAT: u32 = 1;

#[derive(Serialize)]
struct ReportJson<'a> {
    format: u32,
    file: &'a str,
    verdict: Verdict,
    proofs: Vec<ProofJson<'a>>,
    assumptions: Vec<AssumptionJson<'a>>,
    diagnostics: Vec<DiagnosticJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a str>,
    #[serde(flatten)]
    audit: Option<&'a Audit>,
}

#[derive(Serialize)]
struct ProofJson<'a> {
    name: &'a str,
    line: usize,
    end_line: usize,
    verdict: ProofVerdict,
    statement: &'a str,
}

#[derive(Serialize)]
struct AssumptionJson<'a> {
    name: &'a str,
    line: Option<usize>,
    statement: &'a str,
}

#[derive(Serialize)]
struct DiagnosticJson<'a> {
    severity: Severity,
    code: Code,
    message: &'a str,
    help: Option<&'a str>,
    #[serde(flatten)]
    place: Place,
    proof: Option<&'a str>,
    counterexamples: Vec<Values<'a>>,
    notes: &'a [String],
    related: Vec<RelatedJson<'a>>,
}

#[derive(Serialize)]
struct RelatedJson<'a> {
    message: &'a str,
    #[serde(flatten)]
    place: Place,
}

/// The end is the position just after the last character.
#[derive(Serialize)]
struct Place {
    line: Option<usize>,
    column: Option<usize>,
    end_line: Option<usize>,
    end_column: Option<usize>,
}

impl Place {
    fn new(span: Option<Span>, lines: &LineIndex) -> Self {
        let locate = |offset| {
            let position = lines.position(offset);
            (position.line, position.column)
        };
        let (line, column) = span.map(|span| locate(span.start)).unzip();
        let (end_line, end_column) = span.map(|span| locate(span.end)).unzip();
        Self { line, column, end_line, end_column }
    }
}

impl<'a> DiagnosticJson<'a> {
    fn new(diagnostic: &'a Diagnostic, lines: &LineIndex) -> Self {
        let related = diagnostic.related.iter();
        Self {
            severity: diagnostic.severity,
            code: diagnostic.code,
            message: &diagnostic.message,
            help: diagnostic.help.as_deref(),
            place: Place::new(diagnostic.span, lines),
            proof: diagnostic.proof.as_deref(),
            counterexamples: diagnostic.counterexamples.iter().map(Values).collect(),
            notes: &diagnostic.notes,
            related: related
                .map(|it| RelatedJson { message: &it.value, place: Place::new(Some(it.span), lines) })
                .collect(),
        }
    }
}

impl Report {
    /// One line, without its ending.
    pub fn to_json(&self) -> String {
        let lines = self.source.lines();
        let line = |span: Span| lines.position(span.start).line;
        let proofs = self.proofs.iter().map(|proof| ProofJson {
            name: &proof.name,
            line: line(proof.span),
            end_line: lines.position(proof.span.end).line,
            verdict: proof.verdict,
            statement: &proof.statement,
        });
        let assumptions = self.assumptions.iter().map(|assumption| AssumptionJson {
            name: &assumption.name,
            line: assumption.span.map(line),
            statement: &assumption.statement,
        });
        let report = ReportJson {
            format: FORMAT,
            file: &self.file,
            verdict: self.verdict,
            proofs: proofs.collect(),
            assumptions: assumptions.collect(),
            diagnostics: self
                .diagnostics
                .iter()
                .map(|diagnostic| DiagnosticJson::new(diagnostic, &lines))
                .collect(),
            id: self.id.as_deref(),
            audit: self.audit.as_ref(),
        };
        escape_controls(&serde_json::to_string(&report).expect("every key is a string"))
    }
}

/// JSON lets controls above U+001F stand as they are, but terminals and line splitters obey them.
fn escape_controls(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for c in json.chars() {
        if super::printable::is_control(c) {
            escaped += &format!("\\u{:04x}", u32::from(c));
        } else {
            escaped.push(c);
        }
    }
    escaped
}
