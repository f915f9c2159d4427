//! How much longer a wrong file takes than the same file once it is mended.

use std::fs;

use crate::corpus::without_hints;
use crate::generated::{DEFINITIONS, proof};
use crate::measure::{Bench, median, row, time};

const REPEATS: usize = 3;

/// Its last step lacks three hints, and nonlinear arithmetic makes each guess costly.
const RECURRENCE: &str = include_str!("recurrence.proof");

fn replaced(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old}");
    text.replacen(old, new, 1)
}

/// Each kind of mistake, with the wrong file and the mended one.
fn mistakes(bench: &Bench) -> Vec<(&'static str, String, String)> {
    let right = (0..5).fold(DEFINITIONS.to_owned(), |text, number| text + &proof(number, "Def size"));
    let wrong = |kind, old, new| (kind, replaced(&right, old, new), right.clone());
    let homework = bench.accepted.iter().map(|file| fs::read_to_string(file).unwrap());
    let homework = homework.max_by_key(|text| without_hints(text).1).expect("a corpus");
    vec![
        wrong("a missing hint", "Def size, cons", "cons"),
        (
            "missing hints in nonlinear arithmetic",
            RECURRENCE.into(),
            replaced(RECURRENCE, "{ arith }", "{ D1, D2, D3, arith }"),
        ),
        wrong("a false step", "(+ (+ 1 (size x0))", "(+ (+ 2 (size x0))"),
        wrong("a false property", "(+ (size x) (size y))", "(+ (size x) (size x))"),
        ("every hint left open", without_hints(&homework).0, homework),
    ]
}

pub fn wrong_files(bench: &Bench) {
    let check = |text: &str| time(&mut bench.calcert("check --no-cache", bench.write("mistake.proof", text)));
    let ratio = |(kind, wrong, mended): (&str, String, String)| {
        let both = |_| {
            let rejected = check(&wrong);
            assert_eq!(rejected.code, 1, "{kind}:\n{}", rejected.stdout);
            (rejected.seconds, check(&mended).accepted().seconds)
        };
        let (wrong, mended): (Vec<_>, Vec<_>) = (0..REPEATS).map(both).unzip();
        format!("{kind} {:.1} ×", median(wrong) / median(mended))
    };
    let ratios: Vec<_> = mistakes(bench).into_iter().map(ratio).collect();
    row("`check --no-cache` of a wrong file", "3 × the mended file", &ratios.join("; "));
}
