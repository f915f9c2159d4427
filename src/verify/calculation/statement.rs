//! Holds the statement of an event against the line that it stands for.

use super::event::Event;
use super::question::{Question, mismatch};
use crate::argument::{Argument, Claim, Origin};
use crate::sexp::{Sexp, lisp};
use crate::source::Span;
use crate::syntax::Hint;
use crate::verify::Failure;

pub const DIFFERENT: &str = "the book says something else here";

/// The hypotheses and the conclusion of `(implies (and hypothesis...) conclusion)`. A formula that
/// `is_whole` is not taken apart.
fn split(statement: &Sexp, is_whole: impl Fn(&Sexp) -> bool) -> (&[Sexp], &Sexp) {
    match statement.items() {
        [head, hypotheses, conclusion] if *head == lisp!("implies") && !is_whole(statement) => {
            (conjuncts(hypotheses, is_whole), conclusion)
        }
        _ => (&[], statement),
    }
}

fn conjuncts(formula: &Sexp, is_whole: impl Fn(&Sexp) -> bool) -> &[Sexp] {
    match formula.items() {
        [head, parts @ ..] if [lisp!("and"), lisp!("^")].contains(head) && !is_whole(formula) => parts,
        _ => formula.as_ref(),
    }
}

/// The event must say that the context and the goal are the last form of the statement.
pub fn hold_context(argument: &Argument, last: &Sexp, event: Option<&Event>) -> Result<(), Failure> {
    let (context, goal) = (argument.context(), argument.proof.goal.as_ref());
    let Some(first) = context.first().map(|item| item.term.span).or(goal.map(|goal| goal.span)) else {
        return Ok(());
    };
    let found = match event.map(|event| event.statement.items()) {
        Some([head, stated, found]) if *head == lisp!("iff") && stated == last => found,
        _ => return Err(mismatch(first, DIFFERENT, event.map(|event| event.statement))),
    };
    let is_whole =
        |formula: &Sexp| if std::ptr::eq(formula, found) { context.is_empty() } else { context.len() == 1 };
    let (hypotheses, conclusion) = split(found, is_whole);
    if let Some((index, item)) =
        context.iter().enumerate().find(|(index, item)| hypotheses.get(*index) != Some(&item.term.value))
    {
        return Err(mismatch(item.term.span, DIFFERENT, hypotheses.get(index)));
    }
    if let Some(extra) = hypotheses.get(context.len()) {
        return Err(mismatch(first, "the book's context has an item that this one lacks", Some(extra)));
    }
    goal.filter(|goal| goal.value != *conclusion)
        .map_or(Ok(()), |goal| Err(mismatch(goal.span, DIFFERENT, Some(conclusion))))
}

/// The hypotheses of a part, and its first `visible` items.
pub fn in_scope(argument: &Argument, visible: usize) -> Vec<Sexp> {
    argument.in_scope(visible).into_iter().chain(argument.assumption().map(|term| term.value)).collect()
}

/// What the hints cite, and what every step of a short proof has.
fn at_hand(argument: &Argument, claim: &Claim) -> Vec<Sexp> {
    let items = claim.citations.iter().flat_map(|it| &it.items).map(|&index| argument.items[index].term);
    let always = argument.hypotheses.iter().filter(|it| it.origin != Origin::Assumption).map(|it| &it.term);
    let assumption = argument
        .assumption()
        .filter(|_| claim.hints.value.iter().any(|it| matches!(it.value, Hint::Assumption)));
    items.chain(always).chain(&assumption).map(|term| term.value.clone()).collect()
}

/// The event must conclude the claim from what is at hand or `supplied`, from types, and from guards.
pub fn hold_claim(
    argument: &Argument,
    claim: &Claim,
    supplied: &[Sexp],
    event: &Event,
    guards: Option<&Event>,
) -> Result<Vec<Question>, Failure> {
    let (in_scope, cited) = (in_scope(argument, claim.visible), at_hand(argument, claim));
    let is_line = |formula: &Sexp| {
        *formula == claim.formula.value || in_scope.contains(formula) || supplied.contains(formula)
    };
    let granted = guards.map_or(&[][..], |guards| granted_by(guards, &in_scope));
    let (hypotheses, conclusion) = match event.statement == &claim.formula.value {
        true => (&[][..], event.statement),
        false => split(event.statement, |it| {
            !std::ptr::eq(it, event.statement) && (is_line(it) || granted.contains(it))
        }),
    };
    if *conclusion != claim.formula.value {
        return Err(mismatch(place_of_difference(claim, conclusion), DIFFERENT, Some(conclusion)));
    }
    let mut questions = Vec::new();
    for hypothesis in
        hypotheses.iter().filter(|it| !cited.contains(it) && !granted.contains(it) && !supplied.contains(it))
    {
        let complaint = "the book proves this from something that its hints do not cite";
        if !in_scope.contains(hypothesis) {
            return Err(mismatch(claim.hints.span, complaint, Some(hypothesis)));
        }
        let kind = Sexp::keyword(if argument.proof.is_short() { "member" } else { "type" });
        questions.push(Question {
            request: lisp!("(,kind ,hypothesis)", kind, hypothesis),
            span: claim.hints.span,
            complaint,
        });
    }
    let items =
        hypotheses.iter().filter(|it| in_scope.contains(it) && (cited.contains(it) || !granted.contains(it)));
    questions.extend(guards.map(|_| guards_question(items.chain([conclusion]), granted, claim.hints.span)));
    Ok(questions)
}

/// The event joins two parts of a chain, and may assume the guards of those.
pub fn hold_link(argument: &Argument, event: &Event, guards: Option<&Event>, span: Span) -> Option<Question> {
    let in_scope = in_scope(argument, argument.items.len());
    let ((hypotheses, conclusion), granted) =
        (split(event.statement, |_| false), granted_by(guards?, &in_scope));
    let own = hypotheses.iter().filter(|it| !granted.contains(it));
    Some(guards_question(own.chain([conclusion]), granted, span))
}

/// Whether the event takes the step, and concludes that something stands in a relation to its last term.
pub fn joins(event: &Event, step: &Claim) -> bool {
    let (hypotheses, conclusion) = split(event.statement, |_| false);
    hypotheses.contains(&step.formula.value)
        && conclusion.items().get(2) == step.sides.map(|[_, last]| &last.value)
}

/// The conclusion of an event that assumes nothing but what is in scope.
pub fn concluded_from<'a>(event: &Event<'a>, in_scope: &[Sexp]) -> Option<&'a Sexp> {
    let (hypotheses, conclusion) =
        split(event.statement, |it| !std::ptr::eq(it, event.statement) && in_scope.contains(it));
    hypotheses.iter().all(|it| in_scope.contains(it)).then_some(conclusion)
}

/// What the event shows from nothing but the items in scope.
fn granted_by<'a>(guards: &Event<'a>, in_scope: &[Sexp]) -> &'a [Sexp] {
    conjuncts(concluded_from(guards, in_scope).unwrap_or(guards.statement), |_| false)
}

/// Guards are proved with every rule. So they must be no more than the guards of these terms.
fn guards_question<'a>(terms: impl Iterator<Item = &'a Sexp>, granted: &[Sexp], span: Span) -> Question {
    let request = lisp!("(:guards (,@terms) (,@granted))", terms = Vec::from_iter(terms.cloned()), granted);
    Question { request, span, complaint: "the book assumes something here that is no guard of this line" }
}

fn place_of_difference(claim: &Claim, found: &Sexp) -> Span {
    match (claim.sides, found.items()) {
        (Some([left, _]), [_, before, _]) if *before != left.value => left.span,
        (Some([_, right]), [_, _, after]) if *after != right.value => right.span,
        _ => claim.formula.span,
    }
}
