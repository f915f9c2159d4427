//! Our reader and printer against the reader of real ACL2s.
//!
//! ACL2s describes what it read in numbers alone, so a reply does not depend on the syntax under test.

use std::time::Duration;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::awkward_tree;
use crate::prover::{Session, SessionOptions};
use crate::setup::test_prover;
use crate::sexp::{Sexp, lisp, read, read_all};

const MODULE: &str = r#"
(in-package "ACL2")
(defun in-numbers (x)
  (flet ((codes (text) (map 'list #'char-code text)))
    (cond ((null x) nil)
          ((consp x) (list 0 (in-numbers (car x)) (in-numbers (cdr x))))
          ((symbolp x) (list 1 (if (keywordp x) 1 0) (codes (symbol-name x))))
          ((stringp x) (list 2 (codes x)))
          ((characterp x) (list 3 (char-code x)))
          (t (list 4 (codes (string-downcase (format nil "~d" x))))))))
(compile 'in-numbers)
(define-request :read (codes)
  (in-numbers (read-request (map 'string #'code-char codes))))
"#;

fn codes(text: &str) -> Sexp {
    Sexp::list(text.bytes().map(|code| Sexp::natural(code.into())))
}

fn in_numbers(sexp: &Sexp) -> Sexp {
    let conses = |items: &[Sexp], tail| {
        items.iter().rfold(tail, |cdr, car| lisp!("(0 ,car ,cdr)", car = in_numbers(car), cdr))
    };
    match sexp {
        Sexp::List(items) => conses(items, Sexp::nil()),
        Sexp::Dotted(items, tail) => conses(items, in_numbers(tail)),
        Sexp::Symbol(symbol) => {
            lisp!(
                "(1 ,keyword ,name)",
                keyword = Sexp::natural(symbol.is_keyword().into()),
                name = codes(&symbol.name)
            )
        }
        Sexp::String(text) => lisp!("(2 ,text)", text = codes(text)),
        Sexp::Char(code) => lisp!("(3 ,code)", code = Sexp::natural((*code).into())),
        Sexp::Number(digits) => lisp!("(4 ,digits)", digits = codes(digits)),
        Sexp::Prefixed(..) => panic!("ACL2 expands a backquote as it reads"),
    }
}

const AWKWARD: &str = r#"
a|b|c \a |a\|b| || a\ b 1+ 1- + - +. -1/-2 1/ /2 1/2. 1.2.3 1e 1e+ e5 1.e .a a. .e5 1_000 1x \1 |1| 1\2 a#b a#|b| {x} [x] @
:a :|a| :|| :1 :1.5 keyword:a keyword::a acl2::foo acl2::1 acl2::|a b| acl2s::nil acl2::nil |NIL| |nil| \. |...|
0 -0 +1 1. -1. 007 2/4 -6/3 0/5 123456789012345678901234567890/10 #xFf #X-a/F #b101 #o+17 #c(1 2) #C(2/4 -0) #c (0 1/3)
#\a #\A #\( #\) #\; #\" #\\ #\| #\# #\' #\1 #\space #\NEWLINE #\Tab #\Page #\Rubout #\Return
"" "a\"b" "\\" "\n" "a;b|c#|" (a . b) (a . (b)) (a . nil) (a .b) (a. b) (a . 'b) (a .(b)) ''a '() (a'b"c"d) (a #|#|x|#|# b)
"#;

const REFUSED: [&str; 12] =
    ["1.5", "1e3", "1.d0", "1/0", "#\\ab", "#\\Null", "a::b::c", "(. a)", "(a . b c)", ",a", "..", "#xg"];

#[test]
fn acl2s_reads_what_we_read_and_what_we_print() {
    let mut session =
        Session::start(&test_prover(), &SessionOptions { modules: &[MODULE], ..Default::default() }).unwrap();
    let mut theirs = |text: &str| {
        session.ask(&lisp!("(:read ,text)", text = codes(text)), Duration::from_secs(120)).unwrap().value
    };

    for found in read_all(AWKWARD).unwrap() {
        for text in [&AWKWARD[found.span.range()], &found.value.to_string()] {
            assert_eq!(theirs(text), in_numbers(&found.value), "{text}");
        }
    }
    assert_eq!(theirs(&format!("({AWKWARD})")), in_numbers(&read(&format!("({AWKWARD})")).unwrap()));
    for text in REFUSED {
        assert!(read(text).is_err() && theirs(text).arguments_of(":error").is_some(), "{text}");
    }
    let (trees, mut runner) = (awkward_tree("KEYWORD|ACL2"), TestRunner::deterministic());
    for _ in 0..300 {
        let tree = trees.new_tree(&mut runner).unwrap().current();
        assert_eq!(theirs(&tree.pretty(60)), in_numbers(&tree), "{tree}");
    }
}
