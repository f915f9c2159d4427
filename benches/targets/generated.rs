//! Measurements on generated files: how time and memory grow.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::measure::{Bench, median, row, time, time_with_memory};

pub const DEFINITIONS: &str = "\
(definec size (x :tl) :nat (if (endp x) 0 (+ 1 (size (cdr x)))))
(definec join (x y :tl) :tl (if (endp x) y (cons (car x) (join (cdr x) y))))
(property size-join (x y :tl) (== (size (join x y)) (+ (size x) (size y))))
";

/// No two have an obligation in common, so that none is answered from memory.
pub fn proof(number: usize, hint: &str) -> String {
    let (x, goal) = (
        format!("x{number}"),
        format!("(== (size (join (cons a x{number}) y)) (+ 1 (size x{number}) (size y)))"),
    );
    format!(
        "\nLemma grows-{number}:\n(=> (^ (tlp {x}) (tlp y)) {goal})\nContext:\nC1. (tlp {x})\nC2. (tlp y)\nGoal: {goal}\n\
         Proof:\n(size (join (cons a {x}) y))\n== {{ Property size-join }}\n(+ (size (cons a {x})) (size y))\n\
         == {{ {hint}, cons axioms }}\n(+ (+ 1 (size {x})) (size y))\n== {{ arithmetic }}\n(+ 1 (size {x}) (size y))\nQED\n"
    )
}

fn many_proofs(count: usize) -> String {
    (0..count).fold(DEFINITIONS.to_owned(), |text, number| text + &proof(number, "Def size"))
}

fn many_steps(count: usize) -> String {
    let term = |number| format!("(+ {number} (size x))");
    let goal = format!("(< {} {})", term(0), term(count));
    let steps: String = (1..=count).map(|number| format!("< {{ arithmetic }}\n{}\n", term(number))).collect();
    format!(
        "{DEFINITIONS}Lemma long: (=> (tlp x) {goal})\nContext:\nC1. (tlp x)\nGoal: {goal}\nProof:\n{}\n{steps}QED\n",
        term(0)
    )
}

pub fn parsing(bench: &Bench) {
    let rates = [3_000, 30_000].map(|count| {
        let text = many_proofs(count);
        let (file, megabytes) = (bench.write("large.proof", &text), text.len() as f64 / 1e6);
        let seconds =
            median((0..5).map(|_| time(&mut bench.calcert("check --syntax-only", &file)).accepted().seconds));
        format!("{:.0} MB/s on {megabytes:.0} MB", megabytes / seconds)
    });
    row("`check --syntax-only`", "linear; 10 MB/s", &rates.join(", "));
}

fn tenfold(bench: &Bench, what: &str, generate: fn(usize) -> String) {
    let check = |count| {
        time_with_memory(&mut bench.calcert("check --no-cache", bench.write("many.proof", &generate(count))))
    };
    let ((small, _), (large, memory)) = (check(100), check(1000));
    let (small, large) = (small.accepted().seconds, large.accepted().seconds);
    let measured = format!("{:.1} × ({large:.1} s against {small:.1} s); {} MB", large / small, memory.own);
    row(&format!("1,000 {what} instead of 100"), "12 × the time; 100 MB of calcert's own", &measured);
}

pub fn more_proofs(bench: &Bench) {
    tenfold(bench, "proofs", many_proofs);
}

pub fn more_steps(bench: &Bench) {
    tenfold(bench, "steps in a proof", many_steps);
}

/// Every tenth submission lacks a hint, and every fiftieth has a syntax error.
pub fn batch(bench: &Bench) {
    let mut expected = BTreeMap::new();
    for number in 0..300 {
        let (hint, verdict) = match number {
            _ if number % 50 == 49 => ("Def (size", "rejected"),
            _ if number % 10 == 0 => ("PL", "rejected"),
            _ => ("Def size", "proved"),
        };
        let name = format!("class/{number:03}.proof");
        bench.write(&name, &[DEFINITIONS, &proof(number, hint), &proof(number + 1000, "Def size")].concat());
        expected.insert(name, verdict);
    }
    bench.clear_cache();
    let (timed, memory) = time_with_memory(&mut bench.calcert("check --json", "class"));
    let reports: Vec<Value> = timed.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let found = reports
        .iter()
        .map(|report| (report["file"].as_str().unwrap().to_owned(), report["verdict"].as_str().unwrap()));
    assert_eq!(Vec::from_iter(found), Vec::from_iter(expected));
    let measured = format!(
        "{:.0} s; {} MB of calcert's own, {} MB with its provers; 300 right verdicts",
        timed.seconds, memory.own, memory.with_provers
    );
    row("`check` of 300 submissions that share their definitions", "nothing lost", &measured);
}

pub fn more_verified_proofs(bench: &Bench) {
    let [small, large] = [100, 1000].map(|count| {
        let file = bench.write("many.proof", &many_proofs(count));
        time(&mut bench.calcert("certify -o many.calcert", file)).accepted();
        time(&mut bench.calcert("verify", "many.calcert")).accepted().seconds
    });
    let measured = format!("{:.1} × ({large:.1} s against {small:.1} s)", large / small);
    row("`verify` of 1,000 proofs instead of 100", "12 × the time", &measured);
}
