//! What the evaluator and the second proof of termination add to a replay.

use super::*;

/// An ACL2 8.6 without errata proves this lemma, in which `boole$` is -1 by evaluation and 1 by definition.
const WRONG: &str = "(defthm wrong (equal (boole$ 14 0 0) -1) :rule-classes nil)";

fn without_errata(events: &str) -> Report {
    let (book, source) = pair(events, "(equal x x)");
    let prover = test_prover().with(Errata::None);
    seal(&prover, &book, &Source::new("a.proof", &source), source.as_bytes(), LIMITS)
        .map_or_else(|report| *report, |sealed| sealed.report)
}

fn codes(report: &Report) -> Vec<&str> {
    report.diagnostics.iter().map(|found| found.code.0).collect()
}

#[test]
fn a_false_local_lemma_is_refuted_with_the_definitions_of_its_time() {
    let report = without_errata(
        "(encapsulate () (local (defund k (n) (nfix n)))
           (local (defthm lemma (implies (equal (k n) 14) (equal (boole$ (k n) 0 0) -1)) :rule-classes nil)))
         (defun k (n) (declare (ignore n)) 0)",
    );
    assert_eq!((report.verdict, codes(&report)), (Verdict::Rejected, vec!["refuted"]));
    assert!(report.render(false).contains("counterexample: n = 14"), "{}", report.render(false));
}

#[test]
fn a_true_assumption_does_not_turn_the_second_opinion_off() {
    let report = without_errata(&format!("(skip-proofs (defthm a (natp (len x)))) {WRONG}"));
    assert_eq!((report.verdict, codes(&report)), (Verdict::Rejected, vec!["refuted"]));
}

#[test]
fn what_follows_from_an_assumption_stays_conditional() {
    let from_a_false_one = "(defaxiom a (< (len x) 2) :rule-classes nil)
        (defthm b (< (len (cons x y)) 2) :rule-classes nil :hints ((\"Goal\" :use (:instance a (x (cons x y))))))";
    let beyond_the_witness = "(defstub o (x) t) (defaxiom a (o x)) (defthm b (o (cons x y)))";
    for (events, expected) in [(from_a_false_one, vec!["false-assumption"]), (beyond_the_witness, vec![])] {
        let report = without_errata(events);
        assert_eq!((report.verdict, codes(&report)), (Verdict::Conditional, expected));
    }
}

#[test]
fn the_report_shows_values_that_meet_the_hypotheses_or_says_that_it_found_none() {
    let events = "(encapsulate (((big *) => *)) (local (defun big (x) (and (natp x) (< 70 x)))) (defthm big-99 (big 99)))";
    let shown = |statement| sealed(pair(events, statement)).report.render(false);
    assert!(shown("(implies (big x) (big x))").contains("; its hypotheses hold for x = "));
    assert!(
        shown("(implies (and (natp x) (< x 0)) (big x))")
            .contains("; found no values that meet its hypotheses")
    );
}

#[test]
fn termination_is_confirmed_by_a_measure_or_else_listed() {
    let events = "
        (defun ack (m n) (cond ((zp m) (+ n 1)) ((zp n) (ack (- m 1) 1)) (t (ack (- m 1) (ack m (- n 1))))))
        (defun up (i n) (if (and (natp i) (natp n) (< i n)) (up (+ i 1) n) i))
        (defun zip2 (x y) (if (consp x) (cons (car x) (zip2 y (cdr x))) y))
        (mutual-recursion (defun tree (x) (and (consp x) (forest x)))
                          (defun forest (x) (or (atom x) (and (tree (car x)) (forest (cdr x))))))
        (encapsulate ()
          (local (defun least (x y) (if (and (consp x) (consp y)) (if (car x) (least (cdr y) (cdr y)) (least (cdr x) (cdr x))) 0))))";
    let report = sealed(pair(events, "(equal x x)")).report;
    assert_eq!((report.verdict, codes(&report)), (Verdict::Proved, vec!["termination-unconfirmed"]));
    assert_eq!(report.audit.unwrap().unconfirmed_termination, ["least"]);
}

#[test]
fn a_skipped_definition_is_also_assumed_to_terminate() {
    let events = "(skip-proofs (defun f (x) (declare (xargs :termination-method :measure :measure (len x))) (if x (f x) nil)))";
    let certificate = sealed(pair(events, "(equal x x)")).certificate;
    let report = verified(&certificate, &Demands::default());
    let listed: Vec<_> = report.assumptions.iter().map(|assumed| &*assumed.name).collect();
    assert_eq!((report.verdict, listed), (Verdict::Conditional, vec!["f", "f-terminates"]));
    assert!(report.assumptions[1].statement.contains("(len x) (len x))"));
    assert_eq!(codes(&report), ["false-assumption"]);
}

#[test]
fn ground_terms_are_shown_as_they_are_written() {
    let statement = "(equal (+ (* 2 3) (car (list 1 n))) (/ 21 3))";
    assert_eq!(sealed(pair("", statement)).report.proofs[0].statement, statement);
}
