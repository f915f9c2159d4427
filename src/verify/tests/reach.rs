//! Terms that pass the allow-list, and are judged by what they reach once they are translated.

use super::*;

fn assert_refused(events: &str, reason: &str) {
    let (book, source) = pair(events, "(equal 1 1)");
    let result = seal(&test_prover(), &book, &Source::new("a.proof", &source), source.as_bytes(), LIMITS);
    let report = result.err().unwrap_or_else(|| panic!("{events} is certified"));
    let text = report.render(false);
    assert_eq!((report.verdict, report.diagnostics[0].code), (Verdict::Rejected, code::REPLAY_FAILED));
    assert!(text.contains(reason), "{events}\n{text}");
}

macro_rules! refused {
    ($($name:ident: $events:literal => $reason:literal;)*) => {
        $(#[test]
        fn $name() {
            assert_refused($events, $reason);
        })*
    };
}

refused! {
    call_in_a_definition: "(defun f (x) (acl2::hons-clear x))" => "not allow `hons-clear`";
    call_in_a_theorem: "(defthm a (not (acl2::good-bye-fn 0)) :rule-classes nil)" => "not allow `good-bye-fn`";
    call_in_a_syntaxp: "(defthm a (implies (syntaxp (acl2::hons-wash)) (equal (car (cons x y)) x)))"
        => "not allow `hons-wash`";
    call_in_a_type: "(defdata e (enum (list 1 (acl2::hons-wash))))" => "not allow `hons-wash`";
    call_that_a_macro_adds: "(defconst *a* (acl2::gc$))" => "not allow `gc$-fn`";
    call_that_a_macro_unquotes: "(defmacro bare (x) (cadr x)) (defmacro m () '(bare '(acl2::break$))) (defun f () (m))"
        => "not allow `break$`";
    call_by_apply: "(progn (check= (apply$ 'acl2::hons-summary nil) nil))" => "not allow `hons-summary`";
    program_that_evaluates: "(defconst *a* (acl2::ev-fncall-w-tau-recog 'natp '(1) nil nil))"
        => "not allow `ev-fncall-w-tau-recog`";
    program_that_makes_a_wide_character:
        "(defdata e (enum (acl2::normalize-string (coerce (list (code-char (expt 255 1))) 'string) nil)))"
        => "no ACL2 object";
    macro_with_raw_code: "(defun f (x) (acl2::spec-mv-let (a) x (acl2::mv?-let (b) x (if b a b))))"
        => "not allow `spec-mv-let`";
    argument_that_only_raw_lisp_sees: "(defun f () (make-list 1 :allow-other-keys t :k (load-time-value 1)))"
        => "not allow `allow-other-keys`";
    guard_that_only_raw_lisp_sees:
        "(defun f () (declare (xargs :guard (make-list 1 :allow-other-keys t :k (load-time-value 1)))) 1)"
        => "not allow `allow-other-keys`";
    local_macro_that_makes_up_a_name: "(defun f (x) (macrolet ((m (y) (list (intern \"CAR\" \"ACL2\") y))) (m x)))"
        => "not allow this `macrolet`";
}

/// Evaluating the instance would end the prover.
#[test]
fn a_call_that_only_an_instance_makes_is_not_run() {
    let events = "(defthm a (equal (car (cons x y)) x) :rule-classes nil
                    :hints ((\"Goal\" :use (:instance (:definition acl2::good-bye-fn) (acl2::status 0)))))";
    assert_eq!(sealed(pair(events, "(equal 1 1)")).report.verdict, Verdict::Proved);
}

#[test]
fn harmless_raw_code_and_names_that_are_not_called_are_admitted() {
    let events = "(defdata tree (oneof nil (cons tree tree)))
                  (defmacro twice (x) `(cons ,x ,x))
                  (defun f (x) (b* (((list a b) x) (- (cw \"~x0\" a))) (time$ (hons (twice a) b))))
                  (defun g (x) (macrolet ((m (y) `(list ,y 'acl2::sys-call))) (m x)))
                  (defthm a (implies (syntaxp (acl2::term-order x y)) (equal (car (cons x y)) x))
                    :hints ((\"Goal\" :in-theory (e/d (car-cons) (f g)))))";
    assert_eq!(sealed(pair(events, "(equal 1 1)")).report.verdict, Verdict::Proved);
}
