//! What a page may say about having been checked.

use super::article::{Block, Inline, Line};
use super::math::Math;
use crate::certificate::Certificate;
use crate::report::Report;
use crate::sexp::{self, Sexp};

#[derive(Clone, Copy)]
pub enum Standing<'a> {
    Unchecked,
    /// The source of a certificate that was not replayed.
    Claimed(&'a Certificate),
    /// The report of a replay that has just succeeded. A replay holds the source's statements and
    /// definitions against the book, but only `check` reads the source's steps.
    Verified {
        replay: &'a Report,
        steps_checked: bool,
    },
}

impl Standing<'_> {
    /// The name and the statement of each.
    pub(super) fn assumptions(&self) -> Vec<(&str, &str)> {
        match self {
            Self::Unchecked => Vec::new(),
            Self::Claimed(certificate) => {
                certificate.manifest().assumptions.iter().map(|it| (&*it.name, &*it.statement)).collect()
            }
            Self::Verified { replay, .. } => {
                replay.assumptions.iter().map(|it| (&*it.name, &*it.statement)).collect()
            }
        }
    }

    /// `math` sets a term.
    pub(super) fn blocks(self, math: &dyn Fn(&Sexp) -> Math) -> Vec<Block> {
        let assumptions = self.assumptions();
        let (verdict, detail, id) = match self {
            Standing::Unchecked => ("Not checked.", "This page only typesets its source.".to_owned(), None),
            Standing::Claimed(certificate) => {
                let detail = "This is the author's word: the certificate was not replayed.";
                ("Not checked.", detail.to_owned(), Some(certificate.id()))
            }
            Standing::Verified { replay, steps_checked } => {
                let verdict =
                    if assumptions.is_empty() { "Verified." } else { "Verified under assumptions." };
                let covered = if steps_checked {
                    "checked every step and replayed the certificate."
                } else {
                    "replayed the certificate. That vouches for the statements and definitions; \
                     the steps shown are the author's account."
                };
                (verdict, format!("When this page was made, ACL2s {covered}"), replay.id.clone())
            }
        };
        let mut blocks =
            vec![Block::Paragraph(vec![Inline::Strong(verdict.into()), Inline::Text(format!(" {detail}"))])];
        blocks.extend(id.map(|id| Block::Paragraph(vec![Inline::text("Certificate "), Inline::Code(id)])));
        blocks.extend(
            assumptions.into_iter().flat_map(|(name, statement)| entry("Assumed", name, statement, math)),
        );
        // The source does not show what its own books define.
        if let Standing::Verified { replay: Report { audit: Some(audit), .. }, .. } = self
            && !audit.inlined_books.is_empty()
        {
            blocks.extend(
                audit.definitions.iter().flat_map(|it| entry("Function", &it.name, &it.statement, math)),
            );
        }
        blocks
    }
}

fn entry(label: &str, name: &str, statement: &str, math: &dyn Fn(&Sexp) -> Math) -> [Block; 2] {
    let formula = sexp::read(statement).map_or_else(|_| Math::Code(statement.into()), |it| math(&it));
    let heading = vec![Inline::Emphasis(format!("{label} ")), Inline::Text(format!("{name}:"))];
    [Block::Caption(heading), Block::Line(Line::of(formula))]
}
