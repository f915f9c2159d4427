//! A referee's own statements, held against honest certificates.

use super::*;
use crate::report::codes::Code;

fn load(text: &str) -> Result<Expectation, Box<Report>> {
    Expectation::load(&test_prover(), &Source::new("expected.proof", text), LIMITS)
}

fn findings(certificate: &Certificate, expected: &str) -> (Verdict, Vec<Code>, String) {
    let expectation = load(expected).unwrap_or_else(|report| panic!("{}", report.render(false)));
    let report = verified(certificate, &Demands { id: None, expectation: Some(expectation) });
    (report.verdict, report.diagnostics.iter().map(|found| found.code).collect(), report.render(false))
}

#[test]
fn statements_match_by_meaning() {
    let expected = format!("{SIZE} (defthm mine (== (size l) (len l))) Lemma 2: {STATEMENT} QED");
    let (verdict, codes, text) = findings(honest(), &expected);
    assert_eq!((verdict, codes), (Verdict::Proved, vec![]), "{text}");
}

#[test]
fn another_statement_or_definition_is_unmet() {
    let table = [
        (format!("{SIZE} Lemma main: (equal (size x) (len y)) QED"), "(len y)"),
        (format!("(defun size (x) (len (cons x x))) Lemma 1: {STATEMENT} QED"), "about another definition"),
        (format!("(defstub size (x) t) Lemma 1: {STATEMENT} QED"), "about another definition"),
    ];
    for (expected, reason) in table {
        let (verdict, codes, text) = findings(honest(), &expected);
        assert_eq!((verdict, codes), (Verdict::Rejected, vec![code::EXPECTATION_UNMET]), "{text}");
        assert!(text.contains(reason), "{text}");
    }
}

#[test]
fn a_helper_deep_inside_a_definition_counts() {
    let definitions = |one| {
        format!("(defconst *one* {one}) (definec one () :nat *one*) (definec f (x :nat) :nat (* (one) x))")
    };
    let certificate = sealed(pair(&definitions(0), "(implies (natp x) (<= (f x) x))")).certificate;
    for (one, verdict) in [(0, Verdict::Proved), (1, Verdict::Rejected)] {
        let (found, _, text) =
            findings(&certificate, &(definitions(one) + "(property p (x :nat) (<= (f x) x))"));
        assert_eq!(found, verdict, "{text}");
    }
}

#[test]
fn an_assumption_is_given_or_pointed_out_and_never_proves_itself() {
    let (stub, postulate) = ("(defstub o (x) t)", "(skip-proofs (defthm a (natp (o x))))");
    let certificate = sealed(pair(&format!("{stub} {postulate}"), "(natp (o 1))")).certificate;
    let table = [
        (format!("{stub} {postulate} Lemma 1: (natp (o 1)) QED"), Verdict::Conditional, vec![]),
        (format!("{stub} Lemma 1: (natp (o 1)) QED"), Verdict::Conditional, vec![code::ASSUMPTION_NOT_GIVEN]),
        (format!("{stub} Lemma 1: (natp (o x)) QED"), Verdict::Rejected, vec![code::EXPECTATION_UNMET]),
    ];
    for (expected, verdict, codes) in table {
        let (found, found_codes, text) = findings(&certificate, &expected);
        assert_eq!((found, found_codes), (verdict, codes), "{text}");
    }
}

#[test]
fn an_expectation_that_says_nothing_or_nonsense_is_refused() {
    for text in [
        SIZE,
        "Lemma 1: (undefined x) QED",
        "(include-book \"mine\") Lemma 1: t QED",
        "Import \"mine.proof\"\nLemma 1: t QED",
    ] {
        assert_eq!(load(text).err().unwrap().diagnostics[0].code, code::BAD_EXPECTATION, "{text}");
    }
}

#[test]
fn only_assumptions_before_a_theorem_count_against_it() {
    let (stub, postulate) = ("(defstub o (x) t)", "(skip-proofs (defthm a (natp (o x))))");
    let (book, source) = pair(
        &format!("{stub} (defthm early (equal (o x) (o x)) :rule-classes nil) {postulate}"),
        "(natp (o 1))",
    );
    let claims = sealed((book, source)).claims;
    let expectation =
        load(&format!("{stub} Lemma 1: (equal (o y) (o y)) QED Lemma 2: (natp (o 1)) QED")).unwrap();
    let summary = |(_, outcome)| match outcome {
        Outcome::Proved { by, not_given } => Some((by.stated.calculated.is_some(), not_given.len())),
        _ => None,
    };
    assert_eq!(
        expectation.outcomes(&claims).map(summary).collect::<Vec<_>>(),
        [Some((false, 0)), Some((true, 1))]
    );
}
