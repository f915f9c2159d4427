//! Infix notation says what the Lisp says.

use proptest::prelude::*;

use super::infix;
use super::math::{Math, sign};
use super::notation::{Binding, Notation};
use crate::sexp::{Sexp, read};

fn formula(term: &Sexp) -> Math {
    let declared =
        [("op", Binding::Declared, "•"), ("up", Binding::Declared, "↑"), ("below", Binding::Relation, "⊑")];
    let signs = declared.map(|(name, binding, unicode)| (Sexp::symbol(name), (binding, sign(unicode, ""))));
    infix::formula(term, &Notation { signs: signs.into(), ..Notation::default() })
}

/// The formula as a reader sees it, with braces where the layout groups.
fn linear(math: &Math) -> String {
    let list = |parts: &[Math], between: &str| parts.iter().map(linear).collect::<Vec<_>>().join(between);
    match math {
        Math::Variable(text) | Math::Function(text) | Math::Digits(text) => text.clone(),
        Math::Code(text) => format!("`{text}`"),
        Math::Constant(word) => (*word).into(),
        Math::Sign(sign) => sign.unicode.into(),
        Math::Prefix(sign, operand) => format!("{} {}", sign.unicode, linear(operand)),
        Math::Infix(sign, operands) => list(operands, &format!(" {} ", sign.unicode)),
        Math::Call(function, arguments) => format!("{} ( {} )", linear(function), list(arguments, " , ")),
        Math::Parenthesized(inner) => format!("( {} )", linear(inner)),
        Math::Fraction(pair) => format!("{{ {} }}", list(&pair[..], " over ")),
        Math::Power(pair) => format!("{} ^ {{ {} }}", linear(&pair[0]), linear(&pair[1])),
        Math::Quantified { sign, variables, range, body } => {
            let range = range.as_deref().map(|it| format!(" {} ", linear(it))).unwrap_or_default();
            format!("⟨ {} {} :{range}: {} ⟩", sign.unicode, list(variables, " , "), linear(body))
        }
        Math::Conditional(arms) => {
            arms.iter().map(|(word, arm)| format!("{word} {}", linear(arm))).collect::<Vec<_>>().join(" ")
        }
    }
}

#[test]
fn notation() {
    for (lisp, expected) in [
        ("(=> (^ p (< a b)) (== (* a (+ b c)) d))", "p ∧ a < b ⇒ a · ( b + c ) = d"),
        ("(and p (or q r))", "p ∧ ( q ∨ r )"),
        ("(or p (and q r))", "p ∨ ( q ∧ r )"),
        ("(=> p (=> q r))", "p ⇒ ( q ⇒ r )"),
        ("(== (< a b) (< c d))", "a < b ≡ c < d"),
        ("(== (< a b) (or p q))", "( a < b ) = ( p ∨ q )"),
        ("(== (not p) q)", "( ¬ p ) = q"),
        ("(- a (1- b))", "a − ( b − 1 )"),
        ("(expt -2 n)", "( − 2 ) ^ { n }"),
        ("(expt 1/2 n)", "( { 1 over 2 } ) ^ { n }"),
        ("(/ (/ a b) c)", "{ ( { a over b } ) over c }"),
        ("(natp (1+ n))", "1 + n ∈ ℕ"),
        ("(f '(+ a b) \"t\" :k a-b t)", "f ( `'(+ a b)` , `\"t\"` , `:k` , `a-b` , true )"),
        ("(cond (p q) (r s) (t (if a b c)))", "if p then q else if r then s else if a then b else c"),
        ("(cond (p q) (r s))", "`(cond (p q) (r s))`"),
        ("(cond (p) (t s))", "`(cond (p) (t s))`"),
        ("(my-let ((x 1)) x)", "`(my-let ((x 1)) x)`"),
        ("(== (op (op x y) z) (op x (op y z)))", "( x • y ) • z = x • ( y • z )"),
        ("(below (op x (* y z)) (+ (up x y) 1))", "x • ( y · z ) ⊑ ( x ↑ y ) + 1"),
        ("(op x y z)", "op ( x , y , z )"),
        ("(other::op x y)", "`other::op` ( x , y )"),
        ("(=> (boolp p) (== p (< a b)))", "boolp ( p ) ⇒ ( p ≡ a < b )"),
        ("(=> (v q (boolp p)) (== p t))", "q ∨ boolp ( p ) ⇒ p = true"),
        ("(forall (x y) (p x y))", "⟨ ∀ x , y :: p ( x , y ) ⟩"),
        ("(exists (n :nat) (v p q) (< n m))", "⟨ ∃ n : n ∈ ℕ ∧ ( p ∨ q ) : n < m ⟩"),
        ("(== (forall (x) (r x) (p x)) (< a b))", "⟨ ∀ x : r ( x ) : p ( x ) ⟩ ≡ a < b"),
        ("(=> (boolp p) (forall (p) (== p t)))", "boolp ( p ) ⇒ ⟨ ∀ p :: p = true ⟩"),
        ("(forall (p :bool) (== p t))", "⟨ ∀ p : booleanp ( p ) : p ≡ true ⟩"),
        ("(forall x (p x))", "`(forall x (p x))`"),
        ("(< a b c)", "`<` ( a , b , c )"),
        ("(other::v p q)", "`other::v` ( p , q )"),
    ] {
        assert_eq!(linear(&formula(&read(lisp).unwrap())), expected, "{lisp}");
    }
}

/// A reader with conventions of its own: operators from loosest to tightest.
struct Reader<'a> {
    words: std::iter::Peekable<std::str::SplitWhitespace<'a>>,
    operators: &'a [(&'a str, &'a str)],
}

impl Reader<'_> {
    fn takes(&mut self, word: &str) -> bool {
        self.words.next_if_eq(&word).is_some()
    }

    fn until(&mut self, end: &str) -> Sexp {
        let term = self.term(0);
        assert_eq!(self.words.next(), Some(end));
        term
    }

    fn term(&mut self, level: usize) -> Sexp {
        let Some(&(sign, function)) = self.operators.get(level) else { return self.factor() };
        let mut operands = vec![self.term(level + 1)];
        while self.takes(sign) {
            operands.push(self.term(level + 1));
        }
        if operands.len() == 1 { operands.remove(0) } else { Sexp::call(function, operands) }
    }

    fn factor(&mut self) -> Sexp {
        let base = match self.words.next().unwrap() {
            "¬" => return Sexp::call("not", [self.factor()]),
            "−" => return Sexp::call("-", [self.factor()]),
            "if" => return Sexp::call("if", [self.until("then"), self.until("else"), self.term(0)]),
            "(" => self.until(")"),
            "{" => Sexp::call("/", [self.until("over"), self.until("}")]),
            name if self.takes("(") => Sexp::call(name, [self.until(","), self.until(")")]),
            name => Sexp::symbol(name),
        };
        if self.takes("^") && self.takes("{") { Sexp::call("expt", [base, self.until("}")]) } else { base }
    }
}

fn terms() -> impl Strategy<Value = Sexp> {
    let shapes = "iff:2 implies:2 <-:2 and:2 and:3 or:2 or:3 not:1 =:2 <:2 <=:2 +:2 +:3 -:1 -:2 *:2 *:3 /:2 \
                  expt:2 if:3 f:2 op:2 up:2 below:2";
    let shapes: Vec<_> = shapes.split_whitespace().map(|shape| shape.split_once(':').unwrap()).collect();
    "[a-c]".prop_map(|name| Sexp::symbol(&name)).prop_recursive(5, 60, 3, move |inner| {
        (prop::sample::select(shapes.clone()), [inner.clone(), inner.clone(), inner]).prop_map(
            |((name, count), parts)| Sexp::call(name, parts.into_iter().take(count.parse().unwrap())),
        )
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: prop::test_runner::RngSeed::Fixed(1297),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// The two readers disagree on every pair of operators that has no settled convention.
    #[test]
    fn readers_of_either_convention_get_the_term_back(term in terms()) {
        let levels: [&[_]; 5] = [
            &[("≡", "iff")],
            &[("⇒", "implies"), ("⇐", "<-")],
            &[("∨", "or"), ("∧", "and")],
            &[("=", "="), ("<", "<"), ("≤", "<="), ("⊑", "below")],
            &[("•", "op"), ("↑", "up")],
        ];
        let mut reversed: Vec<_> = levels.iter().flat_map(|level| level.iter().rev().copied()).collect();
        // One reader binds declared operators looser than arithmetic, and the other tighter.
        let mut forward = levels.concat();
        forward.extend([("+", "+"), ("−", "-"), ("·", "*")]);
        let declared = reversed.len() - 2;
        reversed.splice(declared..declared, [("−", "-"), ("+", "+"), ("·", "*")]);
        let text = linear(&formula(&term)) + " .";
        for operators in [&forward, &reversed] {
            let mut reader = Reader { words: text.split_whitespace().peekable(), operators };
            prop_assert_eq!(reader.until(".").to_string(), term.to_string(), "{}", text);
        }
    }
}
