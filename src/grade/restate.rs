//! Lets a contract completion count that says what the problem says in other words.
//!
//! A proof's theorem is its completion as written, and students often repeat the exportation there,
//! or order the hypotheses their own way. So the assignment's words are put in its place. Whether
//! the proof still holds is for the checker to say; if not, it stays as it was.

use super::assignment::Problem;
use super::places::proofs_of;
use super::salvage::{Salvage, Salvager};
use crate::source::{Source, Span};
use crate::syntax::{self, Proof, Term, TokenKind};

pub fn restated(salvager: &Salvager, mut salvage: Salvage) -> Salvage {
    for problem in &salvager.screen.assignment.problems {
        let is_for_it =
            |proof: &Proof| proof.statement.as_ref().is_some_and(|it| it.value == problem.statement);
        let proof = proofs_of(&salvage.source).find(is_for_it).filter(|_| salvage.book.is_some());
        if let Some(source) = proof.and_then(|proof| reworded(&salvage.source, &proof, problem))
            && let Salvage { source, book: book @ Some(_), losses, .. } = salvager.salvage(&source)
            && losses.is_empty()
        {
            (salvage.source, salvage.book) = (source, book);
        }
    }
    salvage
}

fn reworded(source: &Source, proof: &Proof, problem: &Problem) -> Option<Source> {
    let completion = proof.completion.as_ref().filter(|it| it.value != *problem.theorem())?;
    let tokens = syntax::tokens(source);
    let heading = |term: &Term| {
        let before = tokens.iter().take_while(|token| token.span.start < term.span.start);
        Some(before.filter(|token| matches!(token.value, TokenKind::Section(_))).last()?.span)
    };
    let mut edits = Vec::new();
    match &problem.completion {
        Some(theirs) => edits.push((completion.span, format!(" {theirs} "))),
        // A completion that adds nothing is an exportation.
        None => {
            edits.push((heading(completion)?, "Exportation:".into()));
            if let Some(exportation) = &proof.exportation {
                edits.push((heading(exportation)?.to(exportation.span), " ".into()));
            }
        }
    }
    edits.sort();
    let mut source = source.clone();
    for (span, text) in edits.into_iter().rev() {
        replace_keeping_lines(&mut source.text, span, text);
    }
    Some(source)
}

fn replace_keeping_lines(text: &mut String, span: Span, replacement: String) {
    let breaks = "\n".repeat(text[span.range()].matches('\n').count());
    text.replace_range(span.range(), &(replacement + &breaks));
}
