//! Short proofs, and the words that only they reserve.

use super::*;

fn read(text: &str) -> String {
    let (document, errors) = parse_text(text);
    assert_eq!(errors, [], "{text}");
    outline(&document)
}

#[test]
fn types_become_hypotheses() {
    assert_eq!(
        read("Lemma a (x y :int n :nat :pos u :all z): (p x) x r { } y QED"),
        "[Lemma a; (implies (and (integerp x) (integerp y) (natp n) (posp n)) (p x)); from x; r {} y]"
    );
    assert_eq!(read("Lemma a():t Proof: t QED"), "[Lemma a; t; from t]");
}

#[test]
fn cases_and_items_nest() {
    let text = "Theorem a (n): (p n)
        Proof by: Induction on measure (f n)
        D1. (q n) Case b: goal == { IH } base Case else: c1 < { assumption } 2 QED
        Case (r n):
          D2. t { D1 }
          D3. (s n) \"a\" == { } y QED
          (g n) == { ih ((n 0)), Lemma IH } t
        Case else:
        QED (f 1)";
    let found = read(text);
    let (before, after) = found.split_once("Induction { substitution: [Binding").unwrap();
    assert_eq!(
        before,
        "[Theorem a; (p n); induct (f n); D1 (q n) {}; [Item d1; (q n); \
         [Case 1; if b; from goal; == {Induction { substitution: [] }} base]; [Case 2; from c1; < {Assumption} 2]]; \
         [Case 1; if (r n); D2 t {D1}; D3 (s n) {}; [Item d3; (s n); from \"a\"; == {} y]; from (g n); == {"
    );
    assert!(after.ends_with(", lemma ih} t]; [Case 2]] (f 1)"), "{after}");
}

#[test]
fn the_papers_form_reserves_no_new_word() {
    assert_eq!(
        read(
            "Lemma a: else Proof: else == { IH, assumption, b ((x 1)), \"∀ \\\"x\\\", }\" Def f } measure QED"
        ),
        r#"[Lemma a; else; from else; == {lemma ih, lemma assumption, lemma b x:=1, Words("∀ \"x\", }"), def f} measure]"#
    );
}

#[test]
fn a_mistake_is_one_error_and_spares_the_next_proof() {
    for (text, code) in [
        ("(x x): t Proof: t QED", "malformed-variables"),
        ("((x :nat)): t Proof: t QED", "malformed-variables"),
        ("(): t Goal: t Proof: t QED", "misplaced"),
        ("(): t Case else: Case x: QED", "misplaced"),
        ("(): t Proof: t Case x: QED", "misplaced"),
        ("(): t Case x: C1. x QED", "misplaced"),
        ("(): t Proof: t D1. t { } QED", "misplaced"),
        ("(): t Proof by: Induction on x Base Case 1: t Proof: t QED QED", "misplaced"),
        ("(): t Proof by: Induction on (tlp x) Proof: t QED", "unknown-method"),
        ("(): t Case : QED", "missing-term"),
        ("(): t Case x: a == b QED", "missing-hints"),
        ("(): t Case x: XXX == { } b QED", "not-attempted"),
        ("(): t Case x: (f a\n== { } b\nCase else:\nQED", "unclosed-parenthesis"),
        ("(): t D1. t Proof: t QED", "missing-qed"),
        ("(): t Case x: a == { } b", "missing-qed"),
        ("(): t QED", "not-attempted"),
    ] {
        let (document, errors) = parse_text(&format!("Lemma a {text}\nLemma b (): t Proof: t QED"));
        assert_eq!(Vec::from_iter(errors.iter().map(|error| error.code.0)), [code], "{text}");
        let found = outline(&document);
        assert!(found.starts_with("[!Lemma a") && found.ends_with("] [Lemma b; t; from t]"), "{found}");
    }
}

#[test]
fn the_parts_of_a_short_proof_are_bounded() {
    for (part, code) in [("D1. t ", "too-deep"), ("Case x: ", "too-long")] {
        let (_, errors) = parse_text(&format!("Lemma a (): t {} QED", part.repeat(5000)));
        assert!(errors.iter().any(|error| error.code.0 == code), "{part}");
    }
}
