//! Tables of admitted and refused forms, and the audit's findings on the real prover.

use std::time::Duration;

use super::{AUDIT, FormKind, HEADER, Reason, classify, forms, hints};
use crate::prover::{Session, SessionOptions};
use crate::setup::test_prover;
use crate::sexp::{self, Sexp, lisp};
use crate::source::Span;

fn read(text: &str) -> Sexp {
    sexp::read(text).unwrap()
}

fn read_all(text: &str) -> Vec<Sexp> {
    sexp::read_all(text).unwrap().into_iter().map(|form| form.value).collect()
}

#[test]
fn what_real_files_contain_is_admitted() {
    let table = [
        (
            FormKind::Event,
            r#"(definec f (x :tl) :nat :timeout 20 :ic (consp x) (declare (xargs :measure (len x))) (len x))
               (property p (x :tl) :proofs? nil :hints (("Goal" :in-theory (disable acl2::|(+ x y)|))) t)
               (defthm a t :instructions (:pro (:claim x :hints :none) 1 (:finish (:bash ("Goal" :use a)))))
               (definec next (m :mode) :mode (g m))
               (defdata place (record (state . string) (table . nat)))
               (defmacro sum (&rest xs) (if (endp xs) 0 `(+ ,(car xs) (sum ,@(cdr xs)))))
               (encapsulate (((o * *) => *)) (local (defun o (x y) (+ x y))) (check= 1 1))
               (skip-proofs (property q (x :all) x)) (modeling-start :cgen 3) (set-backchain-limit '(5 9))
               (include-book "arithmetic-5/top" :dir :system)"#,
        ),
        (
            FormKind::Check,
            "(check= (f 1) 2) (property (x :nat) x) (must-fail (defthm a nil)) (skip-proofs (thm x))",
        ),
        (FormKind::Term, "(f 'state) *c* 7 (my-macro (defaxiom a nil))"),
        (FormKind::Setting, "(acl2s-defaults :set num-trials 50) (set-guard-checking :none)"),
        (FormKind::Ignored, r#"(in-package "ACL2S") (pe 'f) (set-defunc-timeout 1)"#),
        (FormKind::UserBook("../lists".into()), r#"(include-book "../lists")"#),
    ];
    for (kind, forms) in table {
        for form in read_all(forms) {
            assert_eq!(classify(&form), Ok(kind.clone()), "{form}");
        }
    }
}

#[test]
fn each_refusal_names_the_part_at_fault() {
    use Reason::*;
    let table = [
        ("(progn (my-macro))", NotAnEvent, "(my-macro)"),
        ("(must-fail (f 1))", NotAnEvent, "(f 1)"),
        ("(progn (defthm a t . b))", NotAnEvent, "(defthm a t . b)"),
        (":q", KeywordCommand, ":q"),
        ("(in-package \"ACL2\")", OtherPackage, "(in-package \"ACL2\")"),
        ("(defconst *a* (defdata::funcall-w 'f))", Package, "defdata::funcall-w"),
        ("(defmacro m () '(acl2::with-timeout1 1 2 3))", Escape, "acl2::with-timeout1"),
        ("(f (g state))", State, "state"),
        ("(defun f (state) (declare (xargs :stobjs state)) state)", State, "state"),
        ("(defun f (x) (declare (xargs :mode :program)) x)", ProgramMode, ":program"),
        ("(definec f (x :all) :all :debug (g) x)", NotLiteral, "(g)"),
        ("(set-defunc-debug *form*)", NotLiteral, "*form*"),
        ("(test? t :num-trials (g))", NotLiteral, "(g)"),
        ("(defthm a t :hints ((g id)))", ComputedHint, "(g id)"),
        ("(defun f (x) (declare (xargs :guard-hints (g))) x)", ComputedHint, "g"),
        ("(thm t :hints ((\"Goal\" :or ((:clause-processor g)))))", Hint, ":clause-processor"),
        ("(defthm a t :instructions ((:then :s (:lisp (g)))))", Instruction, "(:lisp (g))"),
        ("(defthm a t :instructions ((:bash (g id))))", ComputedHint, "(g id)"),
        ("(defthm a t :rule-classes ((:meta :trigger-fns (f))))", RuleClass, ":meta"),
        ("(defmacro m () `(,(intern \"LD\" \"ACL2\")))", MacroCode, "(intern \"LD\" \"ACL2\")"),
        ("(defmacro m () (list *name*))", MacroCode, "*name*"),
        ("(defmacro acl2::definec (x) x)", ReservedName, "acl2::definec"),
        ("(defthm a t `,:hints (g))", Backquote, "`,:hints"),
        ("(include-book \"a\" :dir :other)", BookOption, ":dir"),
        ("(include-book \"../a\" :dir :system)", BookOutsideSystem, "\"../a\""),
        ("(local (include-book \"a\"))", NestedBook, "(include-book \"a\")"),
    ];
    for (text, reason, part) in table {
        let refusal = classify(&read(text)).expect_err(text);
        assert_eq!(refusal.reason, reason, "{text}");
        let span = refusal.diagnostic(text, Span::new(0, text.len())).span.unwrap();
        assert_eq!(&text[span.range()], part);
    }
}

const MODULE: &str = r#"
(in-package "ACL2")
(define-request :admit (forms)
  (let ((old (w state)))
    (list (run-forms forms) (assumptions-since old) (unlisted-trust-since old))))
(define-request :undefined (macros commands)
  (append (remove-if (lambda (name) (getpropc name 'macro-body nil (w state))) macros)
          (remove-if (lambda (name) (pc-command-type (intern (symbol-name name) "ACL2-PC"))) commands)))
"#;

fn ask(requests: &[Sexp]) -> Sexp {
    let options = SessionOptions { modules: &[AUDIT, MODULE], ..Default::default() };
    let mut session = Session::start(&test_prover(), &options).unwrap();
    let mut ask = |request: &Sexp| session.ask(request, Duration::from_secs(120)).unwrap().value;
    assert!(ask(&lisp!("(:run (,@header))", header = read_all(HEADER))).is("t"));
    requests.iter().map(ask).last().unwrap()
}

#[test]
fn a_module_cannot_replace_a_function_of_another() {
    let options = SessionOptions {
        modules: &[AUDIT, "(in-package \"ACL2\") (defstruct written)"],
        ..Default::default()
    };
    let refusal = Session::start(&test_prover(), &options).err().expect("`written-p` is the guard's");
    assert!(refusal.to_string().contains("WRITTEN-P"), "{refusal}");
}

fn admit(forms: &str) -> Sexp {
    lisp!("(:admit (,@forms))", forms = read_all(forms))
}

#[test]
fn every_admitted_name_is_taken_in_acl2s() {
    let admitted = forms::FORMS.iter().filter(|(shape, _)| !matches!(shape, forms::Shape::Refused(_)));
    let macros: Vec<_> = admitted.flat_map(|(_, names)| read_all(names)).collect();
    let commands =
        [hints::INSTRUCTIONS, hints::HINTED_INSTRUCTIONS, hints::COMBINATORS].map(read_all).concat();
    assert_eq!(ask(&[lisp!("(:undefined (,@macros) (,@commands))", macros, commands)]).to_string(), "nil");
}

#[test]
fn assumptions_are_listed_however_they_got_in() {
    let stub = "(defstub o (x) t)";
    let table = [
        ("(definec f (x :tl) :nat (len x)) (defdata pair (cons nat tl))", "nil"),
        ("(skip-proofs (defthm a (o x)))", "((a (o x)))"),
        ("(defaxiom a (o x))", "((a (o x)))"),
        ("(property a (x :nat) :proofs? nil (o x))", "((a (implies (natp x) (o x))))"),
        ("(modeling-admit-defs) (property a (x :nat) (o x))", "((a (implies (natp x) (o x))))"),
        ("(skip-proofs (defthm a t :rule-classes ((:rewrite :corollary (o x)))))", "((a (o x)))"),
        (
            "(skip-proofs (defun f (x) (if (consp x) (f x) 1)))",
            "((f (equal (f x) (if (consp x) (f x) 1))) (f-terminates (:terminates (f x))))",
        ),
        ("(defun f (x) (mbe :logic 1 :exec x)) (skip-proofs (verify-guards f))", "((f-guards (equal 1 x)))"),
        (
            "(encapsulate (((k) => *)) (local (defun k () 0))
               (skip-proofs (defthm a (equal (k) 1) :rule-classes nil))
               (defthm b nil :rule-classes nil :hints ((\"Goal\" :use a))))",
            "((a (equal (k) 1)) (b nil))",
        ),
    ];
    for (forms, assumed) in table {
        let reply = ask(&[admit(&format!("{stub} {forms}"))]);
        assert_eq!(reply.to_string(), format!("(t {assumed} nil)"), "{forms}");
    }
}

#[test]
fn what_cannot_be_listed_is_found_after_earlier_skips() {
    let earlier = read("(:run ((defstub o (x) t) (defthm seen (o 1))) :ld-skip-proofsp t)");
    let table = [
        ("(encapsulate () (local (skip-proofs (defthm a (o x)))) (defthm a (o x)))", "skipped locally"),
        ("(modeling-start) (encapsulate () (local (property a (x :nat) (o x))) (defthm b (o 2)))", "skipped locally"),
        ("(definec f (x :nat) :nat :termination-strictp nil (f (+ x 1)))", "program mode"),
        (
            "(skip-proofs (defthm a (o x)))
             (defthm b nil :rule-classes nil :hints ((\"Goal\" :use (:functional-instance a (o (lambda (x) nil))))))",
            "functional instance",
        ),
        ("(local (skip-proofs (defthm a (o x))))", "skipped locally"),
        ("(encapsulate () (local (encapsulate () (skip-proofs (defthm a (o x))))) (defthm b (o 2)))", "skipped locally"),
        ("(encapsulate () (local (encapsulate (((k) => *)) (local (defun k () 0))
            (progn (encapsulate () (skip-proofs (defthm a (o x))))))) (defthm b (o 2)))", "skipped locally"),
        ("(encapsulate () (local (definec f (x :nat) :nat :skip-admissibilityp t (if (zp x) 0 (f x)))) (defthm b (o 1)))", "skipped locally"),
        ("(defttag :mine)", "trust tag :mine"),
    ];
    for (forms, reason) in table {
        let reply = ask(&[earlier.clone(), admit(forms)]);
        assert!(reply.items()[0].is("t"), "{forms}");
        assert!(reply.items()[2].as_str().is_some_and(|text| text.contains(reason)), "{forms}: {reply}");
    }
}

#[test]
fn a_test_cannot_run_an_event() {
    assert_eq!(ask(&[admit("(check= (+ 1 1) 2) (check (tlp nil))")]).to_string(), "(t nil nil)");
    assert!(ask(&[admit("(check= (assign x 1) (assign x 1))")]).items()[0].is_nil());
}
