//! The reader, the printers and the templates against one another.

mod agreement;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::error::{MAX_DEPTH, MAX_REPLY_DEPTH, MAX_TREE_BYTES};
use super::{ReadErrorKind as Kind, *};
use crate::source::Span;

#[test]
fn templates_splice_trees() {
    let name = Sexp::string("a) (b");
    let hyps = vec![Sexp::symbol("p"), Sexp::nil()];
    let (borrowed, slice) = (&name, &hyps[..1]);
    let built = lisp!(
        "(f ',name (and ,@hyps) ,borrowed ,@slice . ,n)",
        name,
        hyps,
        borrowed,
        slice,
        n = Sexp::natural(3)
    );
    assert_eq!(built.to_string(), r#"(f '"a) (b" (and p nil) "a) (b" p . 3)"#);
    assert_eq!(lisp!("(a . ,rest)", rest = Sexp::list(hyps)), lisp!("(a p ())"));
}

#[test]
fn each_object_has_one_spelling() {
    let spellings = [
        ("(ACL2S::x |X| \\X x\u{a0}; ≤\n #| #| é |# |# a|b|c)", "(x x x x |AbC|)"),
        (r"(|a b| |a c| |a b| d\ e d\ f)", "(|a b| |a c| |a b| |D E| |D F|)"),
        ("(nil () acl2::nil |NIL| :nil keyword::k keyword:k)", "(nil nil nil nil :nil :k :k)"),
        (
            "(+1 1. -0 007 2/4 -6/3 #xFf #b-101/11 #o17 #c(2/2 0) #C(1 +2))",
            "(1 1 0 7 1/2 -2 255 -5/3 15 1 #c(1 2))",
        ),
        (
            "((a . (b . nil)) (a . (b . c)) (a . 'b) (quote a) (quote a b))",
            "((a b) (a b . c) (a quote b) 'a (quote a b))",
        ),
        (r#"(#\space #\a #\( "a\b\"\\" `(a ,b ,@c , @d))"#, r#"(#\Space #\a #\( "ab\"\\" `(a ,b ,@c , @d))"#),
    ];
    for (written, printed) in spellings {
        assert_eq!(read(written).unwrap().to_string(), printed);
    }
}

#[test]
fn an_error_points_at_its_cause() {
    let errors = [
        (" (a (b)", Kind::UnclosedParenthesis, 1),
        ("(a \"b)", Kind::UnclosedString, 3),
        ("(a #| #| |#)", Kind::UnclosedComment, 3),
        ("a|b", Kind::UnclosedEscape, 1),
        (")", Kind::UnopenedParenthesis, 0),
        ("(a ')", Kind::MissingExpression, 4),
        ("a b", Kind::TrailingText, 2),
        ("(a≤)", Kind::ForeignCharacter('≤'), 2),
        ("\"é\"", Kind::ForeignCharacter('é'), 1),
        ("1e5", Kind::Float, 0),
        ("-.5", Kind::Float, 0),
        ("1/0", Kind::ZeroDenominator, 0),
        ("#b12", Kind::MalformedNumber, 0),
        ("#c(1 a)", Kind::MalformedNumber, 0),
        ("#\\ab", Kind::UnknownCharacter, 0),
        ("a:b", Kind::MisplacedColon, 0),
        ("a::(b)", Kind::MisplacedColon, 0),
        ("(. a)", Kind::MisplacedDot, 1),
        ("(a . b c)", Kind::MisplacedDot, 3),
        ("`(,,a)", Kind::MisplacedComma, 3),
    ];
    for (text, kind, start) in errors {
        assert_eq!(read(text).map_err(|error| (error.kind, error.span.start)), Err((kind, start)), "{text}");
    }
    for dispatch in ".+-=#!u'(:dfps1{".chars() {
        assert_eq!(read(&format!("#{dispatch}a b")).unwrap_err().kind, Kind::UnsupportedSharp(dispatch));
    }
}

#[test]
fn only_the_provers_text_may_hold_latin1() {
    let text = "(#\\é \"é\" |é| #\\\u{a0})";
    assert_eq!(read_latin1(text).unwrap().to_string(), text);
    assert_eq!(read(text).unwrap_err().kind, Kind::ForeignCharacter('é'));
    assert_eq!(read_latin1("\"≤\"").unwrap_err().kind, Kind::ForeignCharacter('≤'));
}

#[test]
fn nesting_stops_at_the_limit() {
    let nested = |depth| format!("{}x{}", "(f ".repeat(depth), ")".repeat(depth));
    let deepest = read(&nested(MAX_DEPTH)).unwrap();
    assert_eq!(read(&deepest.pretty(0)).unwrap(), deepest);
    for text in [nested(MAX_DEPTH + 1), "'".repeat(99_999), "#c".repeat(99_999), "(a . ".repeat(99_999)] {
        assert_eq!(read(&text).unwrap_err().kind, Kind::TooDeep(MAX_DEPTH));
    }
}

#[test]
fn the_deepest_reply_needs_no_large_stack() {
    let shapes = [("(f ", ")"), ("'", ""), ("`", ""), ("(", " . y)")];
    let exercise = move || {
        for (open, close) in shapes {
            let nested = |depth, atom| format!("{}{atom}{}", open.repeat(depth), close.repeat(depth));
            let [a, same, b] =
                ["a", "a", "b"].map(|atom| read_latin1(&nested(MAX_REPLY_DEPTH, atom)).unwrap());
            assert!(a == same && a != b && a < b);
            assert!(a.to_string() == nested(MAX_REPLY_DEPTH, "a"));
            assert!(read_latin1(&a.pretty(0)).unwrap() == a);
            assert_eq!(std::collections::HashSet::from([a, same, b]).len(), 2);
            let error = read_latin1(&nested(MAX_REPLY_DEPTH + 1, "a")).unwrap_err();
            assert_eq!(error.kind, Kind::TooDeep(MAX_REPLY_DEPTH));
        }
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(exercise).unwrap().join().unwrap();
}

#[test]
fn reading_stops_when_its_memory_is_used_up() {
    let text = format!("(a b) ({})", "'a ".repeat(100));
    let mut reader = Reader::new(&text);
    reader.reserve(MAX_TREE_BYTES - 10_000).unwrap();
    assert_eq!(reader.read().unwrap().value.to_string(), "(a b)");
    assert_eq!(reader.read().unwrap_err().kind, Kind::TooLarge);
}

#[test]
fn locate_finds_the_first_occurrence() {
    let text = "(g x) (f ; (g x)\n (h . `(,@(G  x))) (g x))";
    let find = |target| {
        locate(text, Span::new(6, text.len()), &read(target).unwrap()).map(|span| &text[span.range()])
    };
    assert_eq!(["(g x)", "f", "y"].map(find), [Some("(G  x)"), Some("f"), None]);
}

#[test]
fn events_are_laid_out_as_by_hand() {
    let text = "\
(encapsulate ()
  (definec size (x :tl) :nat
    (if (endp x) 0 (+ 1 (size (cdr x)))))
  (local
    (defthm step-1
      (implies (and (tlp first-list) (tlp second-list) (consp first-list))
               (equal (size (app first-list second-list)) (+ (size first-list) (size second-list))))
      :rule-classes nil
      :instructions
      ((:in-theory (union-theories (theory 'contract-theory) '(size-definition-rule)))
       (:prove :hints ((\"Goal\" :do-not-induct t
                               :use ((:instance size-of-app (x first-list) (y second-list))))))))))";
    assert_eq!(read(text).unwrap().pretty(0), text);
}

/// Trees whose names and strings hold whatever is special to Lisp.
pub fn awkward_tree(packages: impl Strategy<Value = String> + 'static) -> impl Strategy<Value = Sexp> {
    let name = || prop_oneof!["[ -~\t\n]{0,5}", "[-+./0-9EDR@#]{1,4}", "QUOTE|LET|DEFTHM|[A-Z]{1,30}"];
    let symbol = (prop::option::of(packages), name().prop_filter("nil is a list", |name| name != "NIL"));
    let atom = prop_oneof![
        4 => symbol.prop_map(|(package, name)| Sexp::Symbol(Symbol { package: package.map(Into::into), name: name.into() })),
        1 => "-?[0-9]{1,25}(/[1-9][0-9]?)?|#c\\(-?[0-9] [0-9]/3\\)".prop_map(|number| read(&number).unwrap()),
        1 => (0..128_u8).prop_map(Sexp::Char),
        1 => name().prop_map(|text| Sexp::string(&text)),
    ];
    atom.prop_recursive(5, 60, 6, |tree| {
        let items = || prop::collection::vec(tree.clone(), 0..6);
        prop_oneof![
            4 => items().prop_map(Sexp::list),
            1 => (items(), tree.clone()).prop_map(|(items, tail)| Sexp::dotted(items, tail)),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1297), failure_persistence: None, ..Default::default() })]

    #[test]
    fn both_printers_round_trip(tree in awkward_tree("KEYWORD|[ -~]{1,3}"), indent in 0..100_usize) {
        for tree in [Sexp::Prefixed(Prefix::Backquote, Sexp::Prefixed(Prefix::Comma, tree.clone().into()).into()), tree] {
            prop_assert_eq!(&read(&tree.to_string()).unwrap(), &tree);
            prop_assert_eq!(&read(&tree.pretty(indent)).unwrap(), &tree);
        }
    }

    #[test]
    fn whatever_is_read_can_be_printed(text in r#"[()'`,@.#|\\":; aXc1/é]{0,12}"#) {
        for found in read_all(&text).unwrap_or_default() {
            prop_assert_eq!(read(&found.value.to_string()).unwrap(), found.value);
        }
    }
}
