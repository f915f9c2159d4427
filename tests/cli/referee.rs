//! The report and the page that a referee reads.

use serde_json::json;

use crate::support::{Workspace, project};

const BOOK: &str = "(in-package \"ACL2S\")\n(defmacro prime (n) `(natp ,n))\n";
const PAPER: &str = "(include-book \"words\")
; Fermat follows.
(definec size (l :tl) :nat (if (endp l) 0 (+ 1 (size (cdr l)))))
(check= (size nil) 0)
(property size-len (l :tl) (== (size l) (len l)))
Theorem Euler: (implies (tlp l) (prime (size l)))
Context: C1. (tlp l)
Goal: (prime (size l))
Proof: (prime (size l)) == { C1, Lemma size-len } (prime (len l)) == { arithmetic } t
QED
";
const EXPECTED: &str = "(definec size (l :tl) :nat (if (endp l) 0 (+ 1 (size (cdr l)))))
(property mine (k :tl) (natp (size k)))
(property wish (k :tl) (posp (size k)))";

fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part} in {text}"));
}

#[test]
fn the_report_and_the_page_are_in_the_words_of_the_author() {
    let workspace = Workspace::new();
    for (name, text) in [("words.lisp", BOOK), ("paper.proof", PAPER), ("mine.proof", EXPECTED)] {
        workspace.write(name, text);
    }
    assert_eq!(workspace.run(["certify", "paper.proof"]).code, 0);
    let text = workspace.run(["verify", "paper.calcert", "--expect", "mine.proof"]).stdout;
    assert_has(
        &text,
        &[
            "(implies (tlp l) (prime (size l)))",
            "(defmacro prime (n) `(natp ,n))",
            "(definec size (l :tl) :nat",
            "by ACL2s  size-len (line 5)",
            "rests on the lemma size-len, left to ACL2s",
            "mine: met by Euler",
            "wish: not met",
            "each step was certified",
        ],
    );
    assert!(!text.contains("undefined"), "{text}");
    let expanded = workspace.run(["verify", "paper.calcert", "--expanded"]).stdout;
    assert_has(&expanded, &["(implies (tlp l) (natp (size l)))", "undefined"]);

    let report = workspace.run(["verify", "paper.calcert", "--json"]).json();
    assert_eq!(report["proofs"][0]["statement"], "(implies (tlp l) (natp (size l)))");
    let basis = json!({ "assumptions": [], "postulates": [], "lemmas": ["size-len"] });
    assert_eq!((&report["theorems"][1]["rests_on"], &report["steps_certified"]), (&basis, &json!(true)));

    let page = workspace.run(["render", "paper.calcert", "--verify", "--to", "html"]).stdout;
    assert_has(
        &page,
        &[
            "Each step was certified",
            "(defmacro prime (n) `(natp ,n))",
            "Rests on the lemma size-len",
            "Comment, not covered by the replay</small>\n<p>Fermat follows.",
            "Not covered by the replay</small>\n<pre class=\"listing\">(check=",
        ],
    );
}

#[test]
fn the_steps_of_format_1_are_said_not_to_be_certified() {
    let (workspace, frozen) = (Workspace::new(), project("tests/fixtures/certificates/format-1.calcert"));
    let frozen = frozen.to_str().unwrap();
    assert_has(&workspace.run(["verify", frozen]).stdout, &["its steps were not certified"]);
    assert_eq!(workspace.run(["verify", frozen, "--json"]).json()["steps_certified"], false);
    let page = workspace.run(["render", frozen, "--verify", "--to", "latex"]).stdout;
    assert_has(&page, &["its steps were not certified", r"\calcertuncovered{Steps not certified}"]);
}

#[test]
fn a_quantifier_is_shown_as_written_with_the_macros_in_it() {
    let workspace = Workspace::new();
    let all = "(forall (k :nat) (small k n))";
    let paper = format!(
        "(defmacro small (a b) `(equal ,a ,b))\nLemma same: (implies {all} {all})\nContext: C1. {all}\nGoal: {all}\nProof: {all} == {{ C1 }} t QED"
    );
    workspace.write("paper.proof", paper);
    let certified = workspace.run(["certify", "paper.proof"]);
    assert_eq!(certified.code, 0, "{}", certified.stdout);
    let text = workspace.run(["verify", "paper.calcert"]).stdout;
    assert_has(&text, &[all, "(defmacro small", "rests on no assumption"]);
    assert!(!text.contains("calcert-"), "{text}");
}
