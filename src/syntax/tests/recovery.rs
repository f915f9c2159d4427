//! One mistake gives one error, and hides nothing else.

use super::*;

const NEXT: &str = "\n(defconst *a* 1)\nLemma next: t\nProof: t\nQED\n";
const NEXT_OUTLINE: &str = "(defconst *a* 1) [Lemma next; t; from t]";

/// A broken text, the codes of its errors, and what is kept of it.
const BROKEN: &[(&str, &str, &str)] = &[
    ("(definec f (x :tl) :tl\n  (car x)", "unclosed-parenthesis", ""),
    ("(definec f (x :tl) :tl\n  ...)", "not-attempted", ""),
    ("Here's some prose: it isn't (really) Lisp,\nover two lines.", "unexpected-text", ""),
    ("State the property and its proof.\nTip: the goal is near.", "unexpected-text", ""),
    ("Problem 1: prove the claim below.\n(a) Use Lemma 2: it helps.", "unexpected-text", ""),
    ("Proof by induction is not needed,\nLemma 3 gives the goal.", "unexpected-text", ""),
    ("1. Lemma a: (f x) Goal: t QED", "unexpected-text", "[Lemma a; (f x); goal t]"),
    ("Lemma a: app is associative\nGoal: t\nQED", "unexpected-text", "[!Lemma a; app; goal t]"),
    ("What was a comment\nends here. |#", "unopened-comment", ""),
    ("(definec f (x :tl) :tl XXX)", "not-attempted", ""),
    ("(check= (f 1) ???)", "not-attempted", ""),
    ("(definec f (XXX :tl) :tl XXX)", "", "(definec f (xxx :tl) :tl xxx)"),
    ("Goal: t\nProof: t == {} t\nQED", "misplaced", ""),
    (":trans1 (f\n x)", "unexpected-text", ""),
    ("Lemma a: (f (g x)\nGoal: t\nQED", "unclosed-parenthesis", "[!Lemma a; goal t]"),
    ("Lemma a: t\nD1. (f x { C1, C2 }\nQED", "unclosed-parenthesis", "[!Lemma a; t]"),
    (
        "Lemma a: t\nProof: (f x\n== { C1, C2 }\n(g x))\nQED",
        "unclosed-parenthesis unopened-parenthesis",
        "[!Lemma a; t]",
    ),
    ("Lemma a: (f \"x)\nGoal: t\nQED", "unclosed-string", "[!Lemma a; goal t]"),
    ("Lemma a: t\nD1. t { C1\nD2. t { C1 }\nQED", "unclosed-hints", "[!Lemma a; t; D1 t {}; D2 t {C1}]"),
    (
        "Lemma a: t\nProof: t\n== { C1 C2, PL, Deff f } t\nQED",
        "unknown-hint unknown-hint",
        "[!Lemma a; t; from t; == {Remark} t]",
    ),
    ("Lemma a: t\nProof: t\n{ C1 } t\nQED", "malformed-relation", "[!Lemma a; t; from t]"),
    ("Lemma a: t\nProof: t\n(==) { C1 } t\nQED", "malformed-relation", "[!Lemma a; t; from t]"),
    ("Lemma a: t\nProof:\n== { C1 } t\nQED", "misplaced", "[!Lemma a; t]"),
    ("Lema a: t\nProof: t\nQED", "unknown-heading", "[!Lemma a; t; from t]"),
    ("Lemma a: t\nDerivd Context:\nD1. t {}\nQED", "unknown-heading", "[!Lemma a; t; D1 t {}]"),
    ("Lemma a: t\nHypotheses:\nC1. t\nQED", "unknown-heading", "[!Lemma a; t; C1 t]"),
    ("Lemma a b: t\nProof: t\nQED", "unexpected-text", "[!Lemma a; b; from t]"),
    ("Lemma a: t\nProof: t", "missing-qed", "[!Lemma a; t; from t]"),
    ("Lemma a: t\nQED", "not-attempted", "[!Lemma a; t]"),
    ("Lemma XXX: t\nProof: t QED", "not-attempted", "[!Lemma xxx; t; from t]"),
    ("Lemma a: t\n...\nQED", "not-attempted", "[!Lemma a; t]"),
    (
        "Lemma a: t\nContext:\nC1. (f XXX)\n...\nProof: XXX\nXXX { XXX }\n(g ...)\nQED",
        "not-attempted",
        "[!Lemma a; t]",
    ),
    ("Lemma a: t\nProof by: Induction on (f x)\nQED", "not-attempted", "[!Lemma a; t; induct (f x)]"),
    (
        "Lemma a: t\nProof by: XXX\nBase Case 0: t Goal: t QED\nQED",
        "not-attempted",
        "[!Lemma a; t; [Base Case 0; t; goal t]]",
    ),
    ("Lemma a: t\nBase Case 0: t Goal: t QED\nQED", "misplaced", "[!Lemma a; t; [Base Case 0; t; goal t]]"),
    (
        "Lemma a: t\nProof by: Induction on (f x)\nBase Case 0: t Goal: t\nBase Case 1: t Goal: t QED\nQED",
        "missing-qed",
        "[Lemma a; t; induct (f x); [!Base Case 0; t; goal t]; [Base Case 1; t; goal t]]",
    ),
    (
        "Lemma a: t\nProof by: Induction on (f x)\nBase Case 0: t Goal: t QED\nLemma b: t Goal: t QED",
        "missing-qed",
        "[!Lemma a; t; induct (f x); [Base Case 0; t; goal t]] [Lemma b; t; goal t]",
    ),
    ("Lemma a: t\n(defconst *b* 2)\nGoal: t\nQED", "misplaced", "[!Lemma a; t; goal t] (defconst *b* 2)"),
];

#[test]
fn the_rest_of_the_file_is_still_read() {
    for (text, codes, kept) in BROKEN {
        let (document, errors) = parse_text(&format!("{text}{NEXT}"));
        assert_eq!(errors.iter().map(|error| error.code.0).collect::<Vec<_>>().join(" "), *codes, "{text}");
        assert_eq!(outline(&document), format!("{kept} {NEXT_OUTLINE}").trim_start(), "{text}");
    }
}

#[test]
fn an_error_names_its_top_level_proof() {
    let (_, errors) = parse_text(&format!("{})", CLEAN.replace("MP", "M P")));
    assert_eq!(errors.iter().map(|error| error.proof.as_deref()).collect::<Vec<_>>(), [Some("one"), None]);
}

#[test]
fn a_near_match_is_suggested() {
    let slips = [
        ("cons axioms", "cons axoims", "did you mean `cons axioms`?"),
        ("Lemma 3", "Lema 3", "did you mean `Lemma 3`?"),
        ("Def f,", "Def f", "hints are separated by commas; is one missing after `Def f`?"),
        ("Induction on", "Inducton on", "did you mean `Induction`?"),
        ("Induction Case", "Inducton Case", "did you mean `Induction Case`?"),
        ("Exportation", "Exportaton", "did you mean `Exportation`?"),
        ("(g x)", "(¬ x)", "write `not` instead"),
    ];
    for (right, wrong, help) in slips {
        let (_, errors) = parse_text(&CLEAN.replace(right, wrong));
        assert_eq!(
            errors.iter().map(|error| error.help.as_deref()).collect::<Vec<_>>(),
            [Some(help)],
            "{wrong}"
        );
    }
}

#[test]
fn floods_end_in_a_stated_limit() {
    let floods = [
        ("Lemma a: t Proof by: Induction on (f x) ".repeat(100), "too-deep"),
        ("(".repeat(100_000), "too-deep"),
        (format!("Lemma a: t {} QED", ",".repeat(20_000)), "too-long"),
        (format!("{}{}", "(defun f\n".repeat(400), "; padding\n".repeat(100_000)), "too-many-errors"),
    ];
    for (text, code) in floods {
        assert!(parse_text(&text).1.iter().any(|error| error.code.0 == code), "{code}");
    }
}
