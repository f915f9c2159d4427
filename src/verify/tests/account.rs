//! What each theorem is said to rest on, and when the author's words may stand for a formula.

use super::*;
use crate::report::account::{Account, Theorem};

fn account(events: &str) -> Account {
    sealed(pair(events, "(equal x x)")).report.audit.unwrap().account
}

fn theorem<'a>(account: &'a Account, name: &str) -> &'a Theorem {
    account.theorems.iter().find(|it| it.statement.name == name).unwrap_or_else(|| panic!("no {name}"))
}

#[test]
fn no_way_of_using_an_assumption_hides_it() {
    let account = account(
        r#"(defstub a (x) t) (defstub b (x) t) (defstub c (x) t) (defstub d (x) t) (defstub e (x) t)
        (defstub p (x) t) (defstub q (x) t) (defstub k (x) t)
        (defaxiom unused (equal (k x) 1) :rule-classes nil)
        (skip-proofs (defthm rewrites (equal (a x) 1)))
        (skip-proofs (defthm typed (consp (b x)) :rule-classes :type-prescription))
        (skip-proofs (defthm signature (implies (natp x) (natp (c x))) :rule-classes :tau-system))
        (skip-proofs (defthm shrinks (implies (consp x) (< (acl2s-size (d x)) (acl2s-size x))) :rule-classes :linear))
        (skip-proofs (defthm cited (equal (e x) 2) :rule-classes nil))
        (skip-proofs (defthm forward (implies (p x) (q x)) :rule-classes :forward-chaining))
        (skip-proofs (defun spin (x) (declare (xargs :termination-method :measure :measure (acl2-count x)))
                       (if (consp x) (spin (cdr x)) 0)))

        (defthm by-rewriting (< 0 (a x)) :rule-classes nil)
        (defun wrapped (x) (b x))
        (defthm by-type (consp (wrapped x)) :rule-classes nil :hints (("Goal" :in-theory (disable wrapped typed))))
        (defthm by-tau (implies (natp x) (integerp (c x))) :rule-classes nil)
        (defun walk (x) (if (consp x) (walk (d x)) 0))
        (defthm by-termination (equal (walk x) 0) :rule-classes nil)
        (encapsulate ()
          (local (defthm hidden (< 1 (e x)) :hints (("Goal" :use cited))))
          (defthm by-local (< 1 (e 5)) :rule-classes nil))
        (defthm by-builder (equal (e 1) 2) :rule-classes nil :instructions ((:use (:instance cited (x 1))) :prove))
        (defthm by-chaining (implies (p x) (q x)) :rule-classes nil)
        (defthm by-induction (equal (spin x) 0) :rule-classes nil)
        (encapsulate (((g *) => *)) (local (defun g (x) (declare (ignore x)) 2)) (defthm g-two (equal (g x) 2)))
        (defthm general (< 0 (g x)) :rule-classes nil)
        (defthm by-instance (< 0 (e x)) :rule-classes nil
          :hints (("Goal" :by (:functional-instance general (g e))) ("Goal'" :use cited)))
        (defthm by-old-instance (< 0 (e 3)) :rule-classes nil
          :hints (("Goal" :by (:functional-instance general (g e)))))
        (defthm plain (equal (car (cons x y)) x) :rule-classes nil)"#,
    );
    let table: [(_, &[_]); 12] = [
        ("by-rewriting", &["rewrites"]),
        ("by-type", &["typed"]),
        ("by-tau", &["signature"]),
        ("by-termination", &["shrinks"]),
        ("by-local", &["cited"]),
        ("by-builder", &["cited"]),
        ("by-chaining", &["forward"]),
        ("by-induction", &["spin", "spin-terminates"]),
        ("by-instance", &["cited"]),
        ("by-old-instance", &["cited"]),
        ("plain", &[]),
        ("main", &[]),
    ];
    for (name, assumptions) in table {
        assert_eq!(theorem(&account, name).rests_on.assumptions, assumptions, "{name}");
    }
    assert_eq!(theorem(&account, "by-local").rests_on.lemmas, ["hidden"]);
    assert_eq!(theorem(&account, "general").rests_on.postulates, ["g-two"]);
}

#[test]
fn a_rule_that_leaves_no_trace_counts_from_then_on() {
    let account = account(
        "(defstub same (x y) t) (defthm before (equal (car (cons x y)) x) :rule-classes nil)
         (skip-proofs (defequiv same)) (defthm after (same x x) :rule-classes nil)",
    );
    assert!(theorem(&account, "before").rests_on.assumptions.is_empty());
    assert_eq!(theorem(&account, "after").rests_on.assumptions, ["same-is-an-equivalence"]);
}

#[test]
fn written_forms_are_shown_only_where_they_cannot_mislead() {
    let account = account(
        r#"(defconst *k* 2) (defconst *idle* 3) (defmacro twice (x) `(* *k* ,x)) (defdata-alias prime nat)
        (definec double (n :prime) :nat #| (* 3 n) |# (twice n))
        (property grows (n :nat) (<= n (double n)) :hints (("Goal" :do-not-induct t)))
        (encapsulate () (local (defdata-alias big nat)) (property passing (n :big) (<= 0 n) :rule-classes nil))
        (defdata-alias big integer)
        (property two-bodies (n :nat) :body (natp (+ n 1)) (< n 0))
        (encapsulate (((o *) => *) ((back *) => *))
          (local (defun o (x) x)) (local (defun back (x) x)) (defthm undoes (equal (o (back x)) x)))"#,
    );
    let written = |name| theorem(&account, name).statement.written.as_deref();
    assert_eq!(written("grows"), Some("(property grows (n :nat) (<= n (double n)))"));
    assert_eq!((written("passing"), written("two-bodies")), (None, None));
    let texts: Vec<_> = account.meanings().filter_map(|(_, text)| text).collect();
    assert_eq!(
        texts,
        [
            "(defconst *k* 2)",
            "(defmacro twice (x) `(* *k* ,x))",
            "(defdata-alias prime nat)",
            "(definec double (n :prime) :nat\n  (twice n))",
        ]
    );
    let theory = account.glossary.last().unwrap();
    assert_eq!((theory.names.join(" "), theory.postulates.len()), ("o back".into(), 1));
}
