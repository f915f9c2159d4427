//! The book of some short proofs, held against sources and with events that have been edited.

use super::*;
use crate::check::{Checker, Settings};
use crate::elaborate::Options;
use crate::load::{Stored, load};

const SOURCE: &str = "
(encapsulate (((in-set *) => *) ((next *) => *) ((red *) => *))
  (local (defun in-set (x) (natp x))) (local (defun next (x) x)) (local (defun red (x) (natp x)))
  (defthm closed (=> (in-set x) (in-set (next x))) :rule-classes nil)
  (defthm all-red (=> (in-set x) (red x)) :rule-classes nil))
(definec twice (n :nat) :nat (if (zp n) 0 (+ 2 (twice (- n 1)))))

Lemma red-next (): (=> (^ (in-set a) (red b)) (^ (red (next a)) (red b)))
Context: C1. (not (not (red b)))
D1. (red (next a)) { all-red }
(^ (red (next a)) (red b)) iff { D1 } (red b) iff { assumption } t
QED

Lemma doubles (n :nat): (== (twice n) (* 2 n))
Proof by: Induction on n
Case (zp n): (twice n) == { Def twice } (* 2 n)
Case (posp n):
D1. (== (twice (- n 1)) (* 2 (- n 1)))
    (twice (- n 1)) == { IH ((n (- n 1))) } (* 2 (- n 1))
    QED
(twice n) == { Def twice, D1, arithmetic } (* 2 n)
QED";

static BOOK: LazyLock<String> = LazyLock::new(|| {
    let options = Options { strict: false, lint: false, log: false, instances: true, step_limit: 1_000_000 };
    let settings = Settings { options, jobs: 1, timeout: LIMITS.timeout, cache: None };
    let checked = Checker::new(test_prover(), settings).check(&Source::new("a.proof", SOURCE), None);
    let book = checked.book.unwrap_or_else(|| panic!("{}", checked.report.render(false)));
    // On one line, so that an edit need not know how it is laid out.
    let forms = crate::sexp::read_all(&book).unwrap();
    forms.iter().map(|form| format!("{}\n", form.value)).collect()
});

fn outline(book: &str, source: &str, format: u32) -> Result<Outline, Failure> {
    Outline::new(book, &load(&Source::new("", source), &mut Stored::new(&[])), format)
}

fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old}\nis not in\n{text}");
    text.replace(old, new)
}

/// The line of the source at which the book is refused. The replay is that of the honest book.
fn refused_line(replay: &mut Replay, book: &str, source: &str) -> String {
    let held = outline(book, source, FORMAT).and_then(|it| calculation::confirm(replay, &it.questions));
    let failure = held.expect_err(source);
    assert_eq!(failure.code, code::SOURCE_MISMATCH, "{failure:#?}");
    let start = failure.span.unwrap().start;
    source.lines().nth(source[..start].matches('\n').count()).unwrap().to_owned()
}

#[test]
fn each_line_of_a_short_proof_is_held_against_its_book() {
    let (honest, mut replay) =
        (outline(&BOOK, SOURCE, FORMAT).unwrap(), Replay::start(&test_prover(), LIMITS).unwrap());
    replay.certify(&honest.forms).unwrap();
    calculation::confirm(&mut replay, &honest.questions).unwrap();

    for (old, new, line) in [
        ("{ assumption }", "{ \"assumption\" }", "(^ (red (next a))"),
        ("(not (not (red b)))", "(red a)", "Context"),
        ("{ all-red }", "{ closed }", "D1. (red"),
        ("Induction on n", "Induction on measure n", "Proof by"),
        ("Proof by: Induction on n", "", "Lemma doubles"),
        ("Case (zp n)", "Case (== n 0)", "Case (== n 0)"),
        ("Case (posp n)", "Case else", "Case else"),
        ("IH ((n (- n 1)))", "IH ((n (- n 2)))", "    (twice"),
        ("IH ((n (- n 1)))", "PL", "Proof by"),
        ("Def twice, D1,", "Def twice, IH, D1,", "(twice n)"),
        ("Def twice, D1,", "Def twice,", "(twice n)"),
        ("{ Def twice }", "{ Def twice, Def calcert/doubles/below }", "Case (zp n)"),
    ] {
        let found = refused_line(&mut replay, &BOOK, &edited(SOURCE, old, new));
        assert!(found.starts_with(line), "{new} is refused at {found}");
    }

    let smaller = "(o< (let ((n (- n 1))) (declare (ignorable n)) (acl2-count n)) (acl2-count n))";
    for (old, new, line) in [
        ("(o< (acl2-count n) calcert/bound)", "t", "Proof by"),
        ("(local (defun-sk", "(local (defmacro red-too (x) x)) (local (defun-sk", "Proof by"),
        (
            "(local (defthm calcert/red-next/d1 ",
            "(local (defun f (x) x)) (local (defthm calcert/red-next/d1 ",
            "Lemma red-next",
        ),
        (smaller, "t", "    (twice"),
        ("-ih-1-smaller", "-ih-1-other", "    (twice"),
        ("calcert/doubles/coverage", "calcert/doubles/other", "Case (posp n)"),
        (
            ":use (calcert/doubles/case-1/step-1",
            ":use (calcert/doubles/below-necc calcert/doubles/case-1/step-1",
            "Lemma doubles",
        ),
        ("(:instance closed ", "(:instance all-red ", "D1. (red"),
        ("(and (in-set (next a)))", "(and (red (next a)))", "D1. (red"),
    ] {
        let found = refused_line(&mut replay, &edited(&BOOK, old, new), SOURCE);
        assert!(found.starts_with(line), "{new} is refused at {found}");
    }
}

#[test]
fn a_book_of_the_first_format_has_no_definitions_in_a_proof() {
    let (book, _) = pair("", "(equal x x)");
    let source = "Lemma main (): (equal x x) x == { } x QED";
    assert!(outline(&book, source, FIRST_FORMAT).is_ok());
    let forged = edited(&book, "(encapsulate () (defthm", "(encapsulate () (local (defun f (x) x)) (defthm");
    assert!(outline(&forged, source, FIRST_FORMAT).is_err());
}
