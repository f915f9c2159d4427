//! Which file a span of the joined text is in, and which line of the main file brought that in.

use crate::report::{Diagnostic, Report};
use crate::source::{LineStarts, Source, Span};

#[derive(Default)]
pub struct Places {
    /// In the order of the text. The main file is not among them.
    regions: Vec<Region>,
}

pub struct Region {
    /// The file's path from the main file's folder.
    pub name: String,
    pub span: Span,
    /// The main file's `Import` or `include-book` through which it was first reached.
    pub outer: Span,
    lines: LineStarts,
}

impl Places {
    pub(super) fn add(&mut self, name: &str, span: Span, text: &str, reference: Span) {
        let outer = self.outer(reference);
        self.regions.push(Region { name: name.to_owned(), span, outer, lines: LineStarts::new(text) });
    }

    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// `None` for the main file.
    pub fn region(&self, span: Span) -> Option<&Region> {
        self.regions[..self.regions.partition_point(|region| region.span.start <= span.start)].last()
    }

    /// The span itself if it is in the main file, and otherwise the line there that leads to it.
    pub fn outer(&self, span: Span) -> Span {
        self.region(span).map_or(span, |region| region.outer)
    }

    /// Such as `` `lists.proof`, line 3``. `None` for the main file.
    pub fn describe(&self, span: Span) -> Option<String> {
        let region = self.region(span)?;
        Some(format!(
            "`{}`, line {}",
            region.name,
            region.lines.line_at(span.start - region.span.start).0 + 1
        ))
    }

    /// The diagnostic with all of its places in the main file. Its words give those in other files.
    pub fn in_main_file(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        for related in &mut diagnostic.related {
            if let Some(place) = self.describe(related.span) {
                related.value = format!("{} ({place})", related.value);
                related.span = self.outer(related.span);
            }
        }
        if let Some((span, place)) = diagnostic.span.and_then(|span| Some((span, self.describe(span)?))) {
            let outer = self.outer(span);
            diagnostic.message = format!("{place}: {}", diagnostic.message);
            (diagnostic.span, diagnostic.proof, diagnostic.fix) = (Some(outer), None, None);
            let beside = diagnostic.related.extract_if(.., |related| related.span == outer);
            diagnostic.notes.extend(beside.map(|related| related.value));
        }
        diagnostic
    }

    pub fn main_text<'a>(&self, joined: &'a Source) -> &'a str {
        self.regions.first().map_or(&joined.text, |first| &joined.text[..first.span.start - 1])
    }

    /// Makes a report on the joined text one on the main file.
    pub fn confine(&self, report: &mut Report) {
        report.source.text.truncate(self.main_text(&report.source).len());
        report.diagnostics = report.diagnostics.drain(..).map(|it| self.in_main_file(it)).collect();
        let of_assumptions = report.assumptions.iter_mut().filter_map(|it| it.span.as_mut());
        for span in report.proofs.iter_mut().map(|it| &mut it.span).chain(of_assumptions) {
            *span = self.outer(*span);
        }
    }
}
