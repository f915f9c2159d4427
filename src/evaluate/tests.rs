//! The evaluator against ACL2's own, and the search on formulas whose truth is known.

use std::time::Duration;

use fastrand::Rng;

use super::environment::Stop;
use super::machine::Machine;
use super::*;
use crate::prover::{Session, SessionOptions};
use crate::setup::test_prover;
use crate::sexp::{self, Sexp, lisp};

const MODULE: &str = r#"
(in-package "ACL2")
(define-request :export (forms)
  (let* ((world (w state))
         (terms (mapcar (lambda (form)
                          (nth-value 1 (translate-cmp form t t t 'test world (default-state-vars nil))))
                        forms)))
    (list (mapcar (lambda (term) (export-formula term world)) terms)
          (exported-program)
          (loop for term in terms
                collect (and (null (all-vars term)) (nth-value 1 (ev-w term nil world nil nil t t nil)))))))
"#;

const ATOMS: &str = r#"0 1 2 3 -1 -5 7 97 255 256 1/2 -7/3 2147483647 -2147483648 4294967297 -36893488147419103232/3
    #c(1 2) #c(-1/2 1) nil t a acl2::b car :k list string "" "Ab" "zz" #\a #\Z #\Space (1 2 3) (#\a #\b) (a . b) ((a . 1) (b . 2))"#;

/// By the number of their arguments.
const FUNCTIONS: [&str; 3] = [
    "car cdr consp acl2-numberp rationalp integerp complex-rationalp characterp stringp symbolp unary-- unary-/
     numerator denominator realpart imagpart char-code code-char symbol-name symbol-package-name len true-listp
     acl2-count abs nfix reverse length not zp natp keywordp conjugate evenp o-p string-upcase rev tlp",
    "cons equal binary-+ binary-* < complex coerce intern-in-package-of-symbol nonnegative-integer-quotient floor mod
     truncate ceiling round min max append member-equal assoc-equal lexorder implies iff or and string-append",
    "if subst",
];

/// The formulas for these terms, their program, and ACL2's value of each ground one.
fn exported(terms: &[Sexp]) -> (Vec<Formula>, Program, Vec<Sexp>) {
    let options = SessionOptions { modules: &[EXPORT, MODULE], ..Default::default() };
    let mut session = Session::start(&test_prover(), &options).unwrap();
    let reply = session.ask(&lisp!("(:export (,@terms))", terms), Duration::from_secs(120)).unwrap().value;
    let [formulas, program, values] = reply.items() else { panic!("{reply}") };
    let formulas = formulas.items().iter().map(|formula| Formula::decode(formula).unwrap());
    (formulas.collect(), Program::decode(program).unwrap(), values.items().to_vec())
}

fn words(text: &str) -> Vec<Sexp> {
    sexp::read_all(text).unwrap().into_iter().map(|word| word.value).collect()
}

fn random_term(depth: usize, atoms: &[Sexp], functions: &[Vec<Sexp>], rng: &mut Rng) -> Sexp {
    if depth == 0 || rng.usize(..5) == 0 {
        return lisp!("',atom", atom = rng.choice(atoms).unwrap());
    }
    let arity = rng.choice([1, 1, 2, 2, 2, 3]).unwrap();
    let arguments: Vec<_> = (0..arity).map(|_| random_term(depth - 1, atoms, functions, rng)).collect();
    match &arguments[..] {
        [x, y] if rng.usize(..12) == 0 => lisp!("(let ((x ,x) (y ,y)) (cons y (let ((y x)) y)))", x, y),
        _ => {
            lisp!("(,function ,@arguments)", function = rng.choice(&functions[arity - 1]).unwrap(), arguments)
        }
    }
}

#[test]
fn random_terms_have_the_values_that_acl2_gives_them() {
    let (atoms, functions, mut rng) = (words(ATOMS), FUNCTIONS.map(words), Rng::with_seed(1));
    let terms = (0..10_000).map(|index| random_term(1 + index % 4, &atoms, &functions, &mut rng));
    let terms: Vec<_> = terms.map(|term| lisp!("(cons ,term nil)", term)).collect();
    let (formulas, program, expected) = exported(&terms);
    let mut compared = 0;
    for ((term, formula), expected) in terms.iter().zip(&formulas).zip(&expected) {
        if let Ok(value) = Machine::new(&program).run(&formula.conclusion, &[], 100_000) {
            assert_eq!(value.to_sexp().to_string(), expected.to_string(), "{term}");
            compared += 1;
        }
    }
    assert!(compared > 9_800, "{compared}");
}

#[test]
fn work_and_depth_are_limited() {
    let terms =
        words("(expt 7 (expt 10 9)) (len (make-list 100000)) (pkg-witness \"ACL2\") (len (make-list 3000))");
    let evaluate = || {
        let (formulas, program, _) =
            exported(&[&terms[1..], &[lisp!("(if x ,huge 0)", huge = terms[0])]].concat());
        let run = |formula: &Formula| {
            Machine::new(&program).run(&formula.conclusion, &[value::Value::True], 5_000_000)
        };
        formulas
            .iter()
            .map(|formula| run(formula).map(|value| value.to_sexp().to_string()))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        on_a_large_stack(evaluate, || ()).unwrap().0,
        [Err(Stop::Limit), Err(Stop::Unknown), Ok("3000".into()), Err(Stop::Limit)]
    );
}

#[test]
fn the_search_finds_values_that_the_constants_suggest() {
    let cases = [
        ("(implies (natp n) (< n 5))", Some("0"), Some("5")),
        ("(implies (and (rationalp y) (equal (* 37 y) -999)) (< y -27))", Some("-27"), Some("-27")),
        (
            "(implies (and (stringp s) (< 2 (length s))) (not (equal s \"needle\")))",
            Some("\"needle\""),
            Some("\"needle\""),
        ),
        ("(implies (and (equal y (cons x 9)) (posp x)) (consp y))", Some("(1 . 9) 1"), None),
        ("(implies (and (tlp x) (tlp y)) (equal (append x y) (append y x)))", Some("nil nil"), Some("")),
        ("(implies (and (natp x) (< x 0)) (equal x y))", None, None),
        ("(equal (* 6 7) 43)", Some(""), Some("")),
    ];
    let (formulas, program, _) = exported(&cases.map(|(text, ..)| sexp::read(text).unwrap()));
    let shown =
        |values: Assignment| Vec::from_iter(values.iter().map(|(_, value)| value.to_string())).join(" ");
    for ((text, example, counterexample), formula) in cases.into_iter().zip(&formulas) {
        let findings = test(&program, formula, 400_000);
        assert_eq!(findings, test(&program, formula, 400_000));
        assert_eq!(findings.example.map(shown).as_deref(), example, "{text}");
        let found = findings.counterexample.map(shown);
        assert_eq!(found.is_some(), counterexample.is_some(), "{text}");
        assert!(found.unwrap_or_default().starts_with(counterexample.unwrap_or_default()), "{text}");
    }
}
