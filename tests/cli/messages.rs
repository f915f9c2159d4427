//! A common slip gets one message, which names its real cause.

use std::fs;

use crate::support::{Workspace, project};

const HEAD: &str = "
Lemma head: (== (car (cons a b)) a)
Goal: (== (car (cons a b)) a)
Proof: (car (cons a b)) == { cons axioms } a
QED
";

fn fixture(name: &str) -> String {
    fs::read_to_string(project(format!("tests/fixtures/messages/{name}.proof"))).unwrap()
}

/// `expected` has each diagnostic's line, its code, and words of its message or help.
fn assert_says(text: &str, exit_code: i32, expected: &[(u64, &str, &str)]) {
    let run = Workspace::new().check(text, &[]);
    let report = run.json();
    let found = report["diagnostics"].as_array().unwrap();
    assert_eq!((run.code, found.len()), (exit_code, expected.len()), "{text}\n{report:#}");
    for (it, &(line, code, words)) in found.iter().zip(expected) {
        assert!(it["line"] == line && it["code"] == code, "{text}\n{it:#}");
        assert!(format!("{} {}", it["message"], it["help"]).contains(words), "{text}\n{it:#}");
    }
}

#[test]
fn slips_between_proofs_are_named() {
    for (name, line, code, words) in [
        ("bare-formula", 1, "form-refused", "`Conjecture name:`"),
        ("colon-q", 5, "form-refused", "`:q` leaves ACL2"),
        ("defdata-record", 1, "form-refused", "tagged lists"),
        ("proof-inside-comment", 3, "no-proofs", "line 3 is inside a comment"),
        ("property-with-placeholder", 2, "not-attempted", "placeholder"),
        ("prose-with-keyword", 1, "unexpected-text", "`Now`"),
        ("stray-comment-close", 2, "unopened-comment", "closes no comment"),
    ] {
        assert_says(&fixture(name), 1, &[(line, code, words)]);
    }
    assert_says(&HEAD.replace('\n', "\n;; "), 1, &[(2, "no-proofs", "line 2 is inside a comment")]);
}

#[test]
fn slips_in_proofs_are_named() {
    for (name, line, code, words) in [
        ("fill-bad-induction", 2, "bad-induction", "Induction on (tlp x)"),
        ("no-context-false-guard", 2, "context-incomplete", "C1. (natp n)"),
        ("true-for-t", 11, "ill-formed-term", "Write `t`"),
        ("variable-in-parentheses", 3, "unknown-function", "`b` is a variable, so the parentheses"),
    ] {
        assert_says(&fixture(name), 1, &[(line, code, words)]);
    }
}

#[test]
fn slips_in_definitions_are_named() {
    let forms = "(definec same (n :nat) :nat (n))\n(definec small (n :nat) :bool (if (< n 3) t false))";
    let expected = [(1, "form-refused", "`n` is a variable"), (2, "form-refused", "write `nil`")];
    assert_says(&[forms, HEAD].concat(), 1, &expected);
}

#[test]
fn a_right_proof_may_have_a_variable_called_true() {
    assert_says(&HEAD.replace("a b", "true b").replace(" a", " true").replace("truexioms", "axioms"), 0, &[]);
}

#[test]
fn what_plays_no_part_in_a_proof_gets_a_warning() {
    let idle = [(6, "idle-chain", "plays no part"), (22, "idle-chain", "plays no part")];
    assert_says(&fixture("chain-does-not-give-goal"), 0, &idle);
    assert_says(&fixture("hints-unchecked"), 0, &[(6, "unmatched-hint", "`or-idempotent`")]);
}

#[test]
fn a_false_claim_about_types_does_not_hide_behind_an_unproved_one() {
    let text = fs::read_to_string(project("tests/fixtures/check/unproved-claim.proof")).unwrap();
    let both = text
        .replace("(defdata-subtype", "(progn (defdata-subtype")
        .replace(" ; warning: unproved-claim", " (defdata-subtype integer nat))");
    assert_says(&both, 1, &[(3, "form-refused", "it is false")]);
}

#[test]
fn a_withheld_termination_theorem_is_named() {
    let text = fs::read_to_string(project("tests/fixtures/errata/termination-of-witness.proof")).unwrap();
    assert_says(
        &text,
        1,
        &[(7, "form-refused", "termination theorem"), (9, "relies-on-failure", "`ordinal`")],
    );
}

#[test]
fn fill_writes_the_context_and_the_goal_of_a_calculation() {
    let cited =
        "Lemma cited: (=> (== x y) (== (rev x) (rev y)))\nContext:\nProof: (rev x) == { ? } (rev y)\nQED\n";
    let workspace = Workspace::new();
    workspace.write("a.proof", fixture("fill-skips-context") + cited);
    let run = workspace.run(["fill", "a.proof"]);
    assert_eq!(run.code, 0, "{run:#?}");
    assert!(run.stdout.contains("Context:\nC1. (natp n)\nGoal: (== (+ n n) (* 2 n))\nProof:"), "{run:#?}");
    assert!(run.stdout.contains("{ C1 }") && run.stdout.matches("Context:").count() == 2, "{run:#?}");
}

#[test]
fn fill_says_why_an_induction_gets_no_cases() {
    let workspace = Workspace::new();
    for on in ["x", "(tlp (cdr x))"] {
        workspace.write("a.proof", fixture("fill-bad-induction").replace("on x", &format!("on {on}")));
        let run = workspace.run(["fill", "a.proof"]);
        assert!(run.code == 1 && run.stderr.contains("bad-induction"), "{run:#?}");
        assert!(!run.stderr.contains("not-attempted"), "{run:#?}");
    }
}

#[test]
fn a_step_that_needs_a_carrier_is_told_its_postulate() {
    let help = "add `C1`, `Postulate inv-closed`";
    assert_says(&fixture("carrier-not-a-type"), 1, &[(13, "step-not-justified", help)]);
}
