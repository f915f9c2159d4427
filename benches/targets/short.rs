//! How a short proof compares with the same proof written out.

use crate::measure::{Bench, median, row, time};

const REPEATS: usize = 5;
const COPIES: usize = 8;

const DEFINITION: &str = "(definec sum-to (n :nat) :nat (if (== n 0) 0 (+ n (sum-to (- n 1)))))\n";

/// In both texts `#` stands for the number of the copy, so that no two copies share a step.
const SHORT: &str = "
Theorem sum# (n# :nat): CLAIM
Proof by: Induction on n#
Case (== n# 0):
(sum-to n#) == { Def sum-to } 0 == { arithmetic } CLOSED
Case else:
D1. SMALLER { IH, arithmetic }
(sum-to n#) == { Def sum-to } (+ n# (sum-to (- n# 1)))
== { D1 } (+ n# (/ (* (- n# 1) n#) 2)) == { algebra } CLOSED
QED
";

const WRITTEN_OUT: &str = "
Theorem sum#: (=> (natp n#) CLAIM)
Proof by: Induction on (sum-to n#)
Contract Case 0: (=> (^ (! (natp n#)) (natp n#)) CLAIM)
Context: C1. (! (natp n#)) C2. (natp n#)
Derived Context: D1. nil { C1, C2 }
QED
Base Case 1: (=> (^ (natp n#) (== n# 0)) CLAIM)
Context: C1. (natp n#) C2. (== n# 0)
Goal: CLAIM
Proof: (sum-to n#) == { Def sum-to, C2 } 0 == { C2, arithmetic } CLOSED
QED
Induction Case 2: (=> (^ (natp n#) (!= n# 0) HYPOTHESIS) CLAIM)
Context: C1. (natp n#) C2. (!= n# 0) C3. HYPOTHESIS
Derived Context: D1. SMALLER { C2, C3, arithmetic }
Goal: CLAIM
Proof: (sum-to n#) == { Def sum-to, C2 } (+ n# (sum-to (- n# 1)))
== { D1 } (+ n# (/ (* (- n# 1) n#) 2)) == { algebra } CLOSED
QED
QED
";

const TERMS: [(&str, &str); 4] = [
    ("HYPOTHESIS", "(=> (natp (- n# 1)) (== (sum-to (- n# 1)) (/ (* (- n# 1) (+ (- n# 1) 1)) 2)))"),
    ("SMALLER", "(== (sum-to (- n# 1)) (/ (* (- n# 1) n#) 2))"),
    ("CLAIM", "(== (sum-to n#) CLOSED)"),
    ("CLOSED", "(/ (* n# (+ n# 1)) 2)"),
];

fn file_of(proof: &str) -> String {
    let proof = TERMS.iter().fold(proof.to_owned(), |text, (name, term)| text.replace(name, term));
    (0..COPIES).fold(DEFINITION.to_owned(), |text, copy| text + &proof.replace('#', &copy.to_string()))
}

pub fn short_proofs(bench: &Bench) {
    let check = |proof: &str| {
        time(&mut bench.calcert("check --no-cache", bench.write("sums.proof", &file_of(proof))))
            .accepted()
            .seconds
    };
    let (short, long): (Vec<_>, Vec<_>) = (0..REPEATS).map(|_| (check(SHORT), check(WRITTEN_OUT))).unzip();
    let (short, long) = (median(short), median(long));
    let measured = format!("{:.2} × ({short:.2} s against {long:.2} s)", short / long);
    row("`check --no-cache` of short proofs", "1 × the same proofs written out", &measured);
}
