//! Says how a proof misses its goal: at which end of the chain, or at which relation.

use super::Elaborator;
use super::closing::Stretch;
use super::context::Goal;
use super::labels::Item;
use crate::oracle::Trouble;
use crate::report::codes::check::GOAL_NOT_REACHED;
use crate::report::{Diagnostic, Fix};
use crate::sexp::{Sexp, lisp};
use crate::source::Span;
use crate::syntax::{Chain, Proof, Term};
use crate::term;

impl Elaborator<'_> {
    /// `joined` is the chain, joined wherever its relations compose.
    pub(super) fn goal_not_reached(
        &self,
        proof: &Proof,
        joined: &[Stretch],
        items: &[Item],
        goal: &Goal,
    ) -> Result<Diagnostic, Trouble> {
        Ok(match (&proof.chain, joined) {
            (None, _) => {
                let heading = proof.goal.is_none().then(|| format!("Goal: {}\n\n", goal.written.pretty(6)));
                let (span, replacement) =
                    self.before_qed(proof, &(heading.unwrap_or_default() + &self.one_step(&goal.written)?));
                error(proof.qed, "the proof ends before its goal is reached")
                    .note(format!("The goal is {}", goal.written.pretty(12)))
                    .help("Add a calculation under `Proof:`, or derive the goal or `nil` in the derived context.")
                    .fix(Fix { title: "Start the calculation".into(), span, replacement })
            }
            (_, [before, after, ..]) => {
                let message = format!("`{}` cannot be chained after `{}`", after.relation, before.relation);
                error(after.start.span, &message).help(match before.relation == after.relation {
                    true => format!(
                        "Prove first, as a lemma or a property, that `{}` is transitive.",
                        after.relation
                    ),
                    false => "All the steps of a chain must point the same way.".into(),
                })
            }
            (Some(chain), _) => self.wrong_end(chain, joined.first(), items, goal)?,
        })
    }

    fn wrong_end(
        &self,
        chain: &Chain,
        shown: Option<&Stretch>,
        items: &[Item],
        goal: &Goal,
    ) -> Result<Diagnostic, Trouble> {
        let (first, last) = (&chain.first, chain.steps.last().map_or(&chain.first, |step| &step.term));
        let truth = lisp!("'t");
        let pairs = sides(&goal.normal).into_iter().chain([[&goal.normal, &truth]]);
        let mut ways: Vec<_> = pairs.flat_map(|[one, other]| [[one, other], [other, one]]).collect();
        // A chain of implications may also lead from something known to the goal.
        ways.extend(items.iter().filter_map(|item| Some([&item.formula?.normal, &goal.normal])));
        let is = |term: &Term, wanted: &Sexp| self.formula(term).is_some_and(|it| it.normal == *wanted);
        let style = self.style_of(goal.written.as_ref())?;
        let show = |term: &Sexp| style.present(term).pretty(0);
        Ok(
            if let Some(shown) =
                shown.filter(|_| ways.iter().any(|[from, to]| is(first, from) && is(last, to)))
            {
                error(first.span.to(last.span), "the relations of this chain do not give the goal")
                    .note(format!("The chain shows {}", shown.claim().pretty(16)))
                    .note(format!("The goal is {}", goal.written.pretty(12)))
                    .help("Check the direction of each step, and whether one of them must be strict.")
            } else if let Some([_, to]) = ways.iter().find(|[from, _]| is(first, from)) {
                error(last.span, "the chain starts right, but its last term does not reach the goal")
                    .help(format!("Go on until you arrive at\n{}", show(to)))
            } else if let Some([from, _]) = ways.iter().find(|[_, to]| is(last, to)) {
                error(first.span, "the chain ends right, but its first term is not the goal's")
                    .help(format!("Start from\n{}", show(from)))
            } else {
                error(first.span, "neither end of this chain is a side of the goal")
                    .related(last.span, "it ends here")
                    .help(format!("Calculate from\n{}\nto\n{}", show(ways[0][0]), show(ways[0][1])))
            },
        )
    }
}

/// The two terms that a goal relates. `(<= a b)` translates to `(not (< b a))`.
pub(super) fn sides(goal: &Sexp) -> Option<[&Sexp; 2]> {
    match (goal.arguments_of("not").and_then(|negated| negated[0].arguments_of("<")), term::call(goal)) {
        (Some([right, left]), _) | (_, Some((_, [left, right]))) => Some([left, right]),
        _ => None,
    }
}

fn error(span: Span, message: &str) -> Diagnostic {
    Diagnostic::error(GOAL_NOT_REACHED, span, message)
}
