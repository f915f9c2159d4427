//! Which of its guards a step may rest on.
//!
//! Guards are proved with every rule, and a step only with its hints. But a call can be made up so
//! that its guard says anything. So a step rests on a guard that its own hints do not give only if:
//!
//! - the call and its arguments belong to the subject of the proof;
//! - the guard does not hold through a test that only the full theory decides; and
//! - the guard does not say by itself what the step or the proof is to show.

use super::claim::{Claim, Reason};
use super::guards::as_terms;
use super::readings::rules;
use crate::book::{Obligation, Rules, Theory};
use crate::elaborate::scope::Scope;
use crate::elaborate::vocabulary::Vocabulary;
use crate::oracle::{Attempt, Function, Guard, Trouble};
use crate::sexp::{Sexp, lisp};
use crate::term;
use crate::term::atoms::{
    atom, atoms, atoms_about, conclusion, inner_tests, is_among, is_call_of, is_simple, operands,
};

/// What ACL2s's own functions ask of their arguments.
const COMMON_TYPES: &str = "acl2-numberp rationalp integerp natp posp consp true-listp tlp booleanp";

/// How `step`, which is proved with all of `guards`, fares with those that it may rest on.
pub fn attempt_with_fair_guards(
    scope: &Scope,
    vocabulary: &Vocabulary,
    claim: &Claim,
    reasons: &[Reason],
    step: &Obligation,
    guards: &[Guard],
    steps: usize,
) -> Result<Attempt, Trouble> {
    let (mut fair, mut doubtful) = (Vec::new(), Vec::new());
    for guard in guards {
        if is_routine(scope, vocabulary, guard, claim)? { &mut fair } else { &mut doubtful }
            .push(guard.clone());
    }
    let stated: Vec<_> = claim.hypotheses(reasons).into_iter().map(|it| it.written.clone()).collect();
    let attempt = |goal: &Sexp, guards: &[Guard]| {
        let hypotheses = [stated.clone(), as_terms(&vocabulary.style, guards)].concat();
        // A step that is plain logic has the contracts all the same.
        let theory = if step.theory == Theory::Min { scope.bare_theory() } else { step.theory.clone() };
        let obligation = Obligation { hypotheses, claim: goal.clone(), theory, ..step.clone() };
        scope.attempt_within(&obligation, steps, false)
    };
    if doubtful.is_empty() || attempt(&step.claim, &fair)?.is_proved() {
        return Ok(Attempt::Proved);
    }
    let mut borrowed = Vec::new();
    for (guard, condition) in doubtful.iter().zip(as_terms(&vocabulary.style, &doubtful)) {
        if attempt(&condition, &fair)?.is_proved() {
            fair.push(guard.clone());
        } else if belongs_to_subject(scope, vocabulary, guard)?
            && !hides_a_fact(scope, vocabulary, guard, claim)?
        {
            borrowed.push(guard.clone());
            if say_what_is_to_show(scope, vocabulary, &borrowed, &fair, claim, reasons)? {
                borrowed.pop();
            }
        }
    }
    fair.extend(borrowed);
    if fair.len() == guards.len() { Ok(Attempt::Proved) } else { attempt(&step.claim, &fair) }
}

/// Whether it is plain to see that a step may rest on it. Nearly all guards are such.
fn is_routine(scope: &Scope, vocabulary: &Vocabulary, guard: &Guard, claim: &Claim) -> Result<bool, Trouble> {
    let (tests, demands) = split(guard);
    let is_routine_test = |test: &Sexp| {
        operands(test).all(is_simple)
            && !vocabulary
                .subject
                .conclusions
                .iter()
                .any(|goal| term::subterms(goal).any(|it| it == atom(test)))
    };
    let is_routine_demand = |demand: &Sexp| {
        let [operand] = operands(demand).collect::<Vec<_>>()[..] else {
            return operands(demand).next().is_none();
        };
        // That something is a number says nothing of its value.
        let is_number = ["rationalp", "acl2-numberp"].iter().any(|it| demand.arguments_of(it).is_some());
        let bears_on =
            |shown: &Sexp| atoms_about(shown, operand).any(|atom| !is_number || !is_call_of(atom, "< equal"));
        !vocabulary.subject.conclusions.iter().any(bears_on)
            && (is_simple(operand)
                || (is_number || !term::is_arithmetical(operand))
                    && inner_tests(operand).iter().flatten().all(is_routine_test)
                    && !bears_on(&conclusion(&claim.formula.normal)))
    };
    Ok(tests.iter().all(is_routine_test)
        && demands.iter().all(is_routine_demand)
        && belongs_to_subject(scope, vocabulary, guard)?)
}

/// Any call may ask for a common type. `mbe`, `assert$` and `the` may ask for nothing else, since
/// translation takes them out of the statement.
fn belongs_to_subject(scope: &Scope, vocabulary: &Vocabulary, guard: &Guard) -> Result<bool, Trouble> {
    let (tests, demands) = split(guard);
    let mut mentioned = guard.clause.iter().flat_map(operands).flat_map(term::functions);
    let is_known = |function: &Sexp| vocabulary.subject.has(function) || is_among(function, COMMON_TYPES);
    if !mentioned.all(|it| is_known(&it)) || !tests.iter().flat_map(term::functions).all(|it| is_known(&it)) {
        return Ok(false);
    }
    let Some(callee) = guard.call.items().first() else { return Ok(false) };
    Ok(demands.first().is_some_and(|demand| is_call_of(demand, COMMON_TYPES))
        || vocabulary.subject.has(callee)
        || matches!(scope.function(callee)?, Function::Defined { name, .. } if vocabulary.subject.has(&name)))
}

/// Whether it holds because of how some test comes out, which the context does not plainly say.
fn hides_a_fact(
    scope: &Scope,
    vocabulary: &Vocabulary,
    guard: &Guard,
    claim: &Claim,
) -> Result<bool, Trouble> {
    let (tests, demands) = split(guard);
    let shown: Vec<_> =
        vocabulary.subject.conclusions.iter().cloned().chain([conclusion(&claim.formula.normal)]).collect();
    let is_shown = |operand: &Sexp| shown.iter().flat_map(atoms).any(|it| it == operand);
    if demands.iter().flat_map(operands).any(is_shown) {
        return Ok(true);
    }
    let holds = |clause: &[Sexp], theory| {
        let clause = vocabulary.style.join("or", &vocabulary.style.present_all(clause));
        scope.holds(&Obligation::new(claim.context(), clause, theory))
    };
    if !tests.is_empty() && holds(tests, Theory::Full)? {
        return Ok(true);
    }
    for clause in guard.clause.iter().flat_map(operands).flat_map(inner_tests) {
        let clause = [tests, &clause].concat();
        if holds(&clause, Theory::Full)? && !holds(&clause, scope.bare_theory())? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether the guards give the claim or a conclusion, with no call unfolded or rewritten that
/// could have asked for them. Contracts count only where both are about the same term.
fn say_what_is_to_show(
    scope: &Scope,
    vocabulary: &Vocabulary,
    guards: &[Guard],
    fair: &[Guard],
    claim: &Claim,
    reasons: &[Reason],
) -> Result<bool, Trouble> {
    let hinted = rules(reasons);
    let on_lists =
        Rules { cons_axioms: hinted.cons_axioms, evaluation: hinted.evaluation, ..Rules::default() };
    let mut trials = vec![(guards.to_vec(), on_lists)];
    if hinted.arithmetic {
        let others = guards.iter().filter(|guard| !is_for_arithmetic(guard)).cloned().collect();
        trials.push((others, Rules { definitions: Vec::new(), ..hinted }));
    }
    let types = claim.hypotheses(&[]).into_iter().map(|it| it.written.clone());
    let types: Vec<_> = types.chain(as_terms(&vocabulary.style, fair)).collect();
    for (guards, rules) in trials.iter().filter(|(guards, _)| !guards.is_empty()) {
        let with_guards = [types.clone(), as_terms(&vocabulary.style, guards)].concat();
        for shown in vocabulary.subject.conclusions.iter().chain([&claim.formula.normal]) {
            let mut demanded = guards.iter().flat_map(|guard| split(guard).1).flat_map(operands);
            let theory = match demanded.any(|operand| atoms_about(shown, operand).next().is_some()) {
                true => Theory::Contract(scope.contract.clone(), rules.clone()),
                false => without_contracts(rules.clone()),
            };
            let follows = |hypotheses: &[Sexp]| {
                scope.holds(&Obligation::new(
                    hypotheses.to_vec(),
                    vocabulary.style.present(shown),
                    theory.clone(),
                ))
            };
            if follows(&with_guards)? && !follows(&types)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Logic, inequalities and `rules`. Unlike [`Theory::Min`] it lacks tau, which knows the contracts.
pub fn without_contracts(mut rules: Rules) -> Theory {
    let definitions =
        lisp!("((:definition not) (:definition natp) (:definition posp) (:definition booleanp))");
    rules.definitions.extend_from_slice(definitions.items());
    Theory::Contract(lisp!("minimal-theory"), rules)
}

/// Whether it asks for a number, or for one that is not zero, as the rules of arithmetic do.
fn is_for_arithmetic(guard: &Guard) -> bool {
    guard.clause.last().is_some_and(|demand| {
        is_call_of(demand, "rationalp acl2-numberp integerp")
            || is_call_of(demand, "not") && is_call_of(atom(demand), "equal") && operands(demand).count() == 1
    })
}

/// The ways in which the call is not reached, and then what it asks for.
fn split(guard: &Guard) -> (&[Sexp], &[Sexp]) {
    let demands = match &guard.clause[..] {
        [.., first, last] if first.arguments_of("consp").is_some() && operands(first).eq(operands(last)) => 2,
        clause => clause.len().min(1),
    };
    guard.clause.split_at(guard.clause.len() - demands)
}
