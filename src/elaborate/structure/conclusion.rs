//! The theorem of a proof without induction, from the events of its lines.

use rayon::prelude::*;

use super::context::Goal;
use super::equivalence::Restatement;
use super::progress::Progress;
use super::statement::Statement;
use crate::book::{Compiled, Derivation, FactId};
use crate::elaborate::scope::Scope;
use crate::oracle::Trouble;
use crate::term::{self, Implication};

/// For each event. A summary that takes more is splitting into cases, and the long way is cheaper.
const SUMMARY_STEPS: usize = 400;

/// Fact `last` gives the goal by propositional logic.
pub fn conclude(
    scope: &Scope,
    mut progress: Progress,
    last: FactId,
    statement: &Statement,
    goal: &Goal,
    restatements: &[&Restatement],
) -> Result<Compiled, Trouble> {
    let part = progress.part;
    let pieces = progress.derivation.cut(last, |number| part.label(&format!("piece {number}")));
    progress.events.extend(pieces.iter().cloned());
    pieces.par_iter().try_for_each(|piece| scope.confirm(piece, &progress.events))?;

    let needed: Vec<_> =
        restatements.iter().filter(|it| !it.is_evident).map(|it| it.event.name.clone()).collect();
    let obligations: Vec<_> = restatements.iter().map(|it| it.event.clone()).chain(progress.events).collect();
    let instructions = if term::is_true(&goal.normal) {
        Derivation::immediate(&needed)
    } else {
        let has_hypotheses = !Implication::of(&statement.theorem.translated).hypotheses.is_empty();
        let theorem =
            part.theorem(statement.theorem, progress.derivation.summary(last, has_hypotheses, &needed));
        if scope.put_together(&theorem, &obligations, SUMMARY_STEPS)?.is_proved() {
            return Ok(Compiled { obligations, theorem });
        }
        progress.derivation.instructions(last, &goal.written, &needed)
    };
    let theorem = part.theorem(statement.theorem, instructions);
    scope.confirm(&theorem, &obligations)?;
    Ok(Compiled { obligations, theorem })
}
