use super::*;
use crate::sexp::{Sexp, lisp};
use crate::source::Source;
use crate::syntax::{self, Item};

/// The lifted statement, after the forms `before`.
fn lifted_after(before: &str, statement: &str) -> (Sexp, Spelling) {
    let source = Source::new("", format!("{before}\nLemma l:\n{statement}\nQED"));
    let (mut document, mut diagnostics) = syntax::parse(&source);
    let spelling = lift(&mut document, &source.text, &[], &mut diagnostics);
    let Some(Item::Proof(proof)) = document.items.pop() else { panic!("{statement} is no proof") };
    (proof.statement.unwrap().value, spelling)
}

fn lifted(statement: &str) -> Sexp {
    lifted_after("", statement).0
}

#[test]
fn bound_names_do_not_matter_and_types_do() {
    assert_eq!(lifted("(forall (x) (exists (y) (r x y a)))"), lifted("(forall (y) (exists (x) (r y x a)))"));
    assert_ne!(lifted("(forall (x) (exists (y) (r x y a)))"), lifted("(forall (y) (exists (x) (r x y a)))"));
    assert_eq!(lifted("(forall (x y :int) (r x y))"), lifted("(forall (x :int y :int) (r x y))"));
    assert_ne!(lifted("(forall (x y :int) (r x y))"), lifted("(forall (x :int y) (r x y))"));
}

#[test]
fn the_arguments_are_the_largest_parts_without_a_bound_variable() {
    for (term, arguments) in [
        ("(forall (x) (r x (f a) 'x 0))", lisp!("((f a) 'x 0)")),
        ("(forall (x) (let ((x a) (y x)) (r x y b)))", lisp!("(a b)")),
        ("(forall (x) (r x (let ((x a)) x)))", lisp!("((let ((x a)) x))")),
        ("(forall (x) (cond ((p x) a) (t b)))", lisp!("(a b)")),
        ("(forall (x) (match x (nil a) ((h . &) (r h b))))", lisp!("(a b)")),
        ("(forall (x) ((lambda (y) (r y x a)) b))", lisp!("(a b)")),
    ] {
        assert_eq!(lifted(term).items()[1..], *arguments.items(), "{term}");
    }
}

#[test]
fn data_and_the_authors_own_words_are_left_alone() {
    for (before, term) in [
        ("", "(equal '(forall (x) y) a)"),
        ("(defun forall (x y) (cons x y))", "(forall (f x) y)"),
        ("(encapsulate (((exists * *) => *)))", "(exists (f x) y)"),
        ("(defmacro text (x) `',x)", "(consp (text (forall (x) y)))"),
    ] {
        assert_eq!(lifted_after(before, term).0.to_string(), term);
    }
}

#[test]
fn an_instance_is_shown_without_capture() {
    let (call, spelling) = lifted_after("", "(exists (y :int) (< a y))");
    assert_eq!(spelling.text(&format!("`{call}`.")), "`(exists (y :int) (< a y))`.");
    let instance = lisp!("(not (,function (+ y 1)))", function = call.items()[0]);
    assert_eq!(spelling.term(&instance), lisp!("(not (exists (y1 :int) (< (+ y 1) y1)))"));
}
