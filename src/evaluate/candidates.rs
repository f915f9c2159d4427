//! The values that a formula is tried on: small ones, and those that its constants suggest.

use std::collections::HashSet;
use std::sync::LazyLock;

use fastrand::Rng;

use super::number::Number;
use super::program::{Formula, Program, Term};
use super::value::Value;
use crate::sexp::{self, Sexp};

const MOST_CONSTANTS: usize = 24;
/// Each two of this many numbers are multiplied and divided.
const MOST_FACTORS: usize = 5;

/// The easiest to read come first.
static SIMPLEST: LazyLock<Sexp> =
    LazyLock::new(|| read("(0 nil 1 (1) 2 (1 2) -1 (2 1) 3 (1 1) t 1/2 (1 2 3) -2)"));
static SMALL: LazyLock<Sexp> = LazyLock::new(|| {
    read(
        r#"(a "a" #\a 4 5 -3 -1/2 (0) (nil) (a) (1 . 2) (3 1 2) (1 2 1) ((1)) ((1 . 2)) 6 7 8 -4 3/2 1/3 -3/2 1/4
            b :a "" "Ab" #\B (#\a) (t nil) (a b) ((1 2) 3) (2 -1 0 2) 9 10 12 16 -7 100 #c(0 1))"#,
    )
});

fn read(text: &str) -> Sexp {
    sexp::read(text).expect("the small values are well formed")
}

pub fn for_formula(program: &Program, formula: &Formula) -> Vec<Value> {
    let constants = program.parts_behind(formula).into_iter().filter_map(|part| match part {
        Term::Constant(value) => Some(value),
        _ => None,
    });
    let with_elements = constants.flat_map(|value| [value].into_iter().chain(value.elements().take(8)));
    let constants: Vec<_> = distinct(with_elements.cloned()).take(MOST_CONSTANTS).collect();
    let numbers: Vec<_> =
        constants.iter().filter_map(Value::as_number).filter(|it| it.cost() < 500).collect();
    let suggested = suggested_by(&numbers).into_iter().map(Value::from);
    let listed = |list: &'static Sexp| list.items().iter().filter_map(Value::decode);
    distinct(listed(&SIMPLEST).chain(constants.iter().cloned()).chain(listed(&SMALL)).chain(suggested))
        .collect()
}

/// Their neighbours, and what solves a linear equation in them.
fn suggested_by(numbers: &[&Number]) -> Vec<Number> {
    let one = Number::integer(1);
    let mut found = Vec::new();
    for number in numbers {
        found.extend([number.plus(&one), number.plus(&one.negated()), number.negated(), number.reciprocal()]);
    }
    let factors = || numbers.iter().filter(|it| ![&Number::ZERO, &one].contains(it)).take(MOST_FACTORS);
    for (a, b) in factors().flat_map(|a| factors().map(move |b| (a, b))) {
        found.extend([a.times(b), a.times(&b.reciprocal()), a.times(b).reciprocal(), a.plus(&b.negated())]);
    }
    found
}

/// A list or a pair, of values that fit a type and of any others. It may fit if the type is recursive.
pub fn compound(fitting: &[Value], others: &[Value], rng: &mut Rng) -> Value {
    let (length, is_list) = (rng.usize(1..=3), rng.bool());
    let mut pick = |only_fitting: bool| {
        let from = if !fitting.is_empty() && (only_fitting || rng.bool()) { fitting } else { others };
        // Early values are simple, or are the formula's own.
        let reach = rng.usize(1..=from.len());
        from[rng.usize(..reach)].clone()
    };
    if is_list {
        Value::list((0..length).map(|_| pick(false)).collect())
    } else {
        Value::cons(pick(false), pick(true))
    }
}

fn distinct(values: impl Iterator<Item = Value>) -> impl Iterator<Item = Value> {
    let mut seen = HashSet::new();
    values.filter(move |value| seen.insert(value.clone()))
}
