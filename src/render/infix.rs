//! From Lisp terms to infix notation.
//!
//! An operand goes without parentheses only if it binds strictly tighter than its operator. So no
//! reader needs a rule of associativity, `∧` and `∨` never mix, `a = b = c` never appears, and the
//! two sides of an associative law look different. What has no notation here stays in Lisp.

use super::math::{Math, Sign};
use super::notation::{Binding, Notation};
use super::symbol::built_in;
use crate::sexp::{Sexp, Symbol};
use crate::syntax::Quantification;

/// Deeper terms stay in Lisp: TeX nests only 255 groups, and browsers 512 elements.
const MOST_DEPTH: usize = 40;

/// Macros with arguments that are not terms, though they may look like them.
const SPECIAL_FORMS: &str = "quote lambda lambda$ let let* b* mv-let flet macrolet cond case case-match \
                             match forall exists the declare loop$ mbe";

struct Phrase(Binding, Math);

impl Phrase {
    /// As an operand of something that binds so.
    fn under(self, binding: Binding) -> Math {
        if self.0 > binding { self.1 } else { Math::Parenthesized(self.1.into()) }
    }
}

pub fn formula(term: &Sexp, notation: &Notation) -> Math {
    phrase(term, notation, 0).1
}

/// A function on its own: its declared sign, or else its name.
pub fn mention(name: &Sexp, notation: &Notation) -> Math {
    notation.signs.get(name).map_or_else(|| function(name), |&(_, sign)| Math::Sign(sign))
}

/// The left side of a definition.
pub fn application(name: &Sexp, variables: Vec<Math>, notation: &Notation) -> Math {
    match notation.signs.get(name) {
        Some(&(_, sign)) if variables.len() == 2 => Math::Infix(sign, variables),
        _ => Math::Call(function(name).into(), variables),
    }
}

/// The relation of each step of a chain, which has one line more than it has steps.
///
/// Lines that are equal to a Boolean line are Boolean. The equalities are all `≡` if that settles
/// every one of them, and otherwise all `=`.
pub fn relations(names: &[&Sexp], lines: &[&Sexp], notation: &Notation) -> Vec<Math> {
    let sign = |name: &Sexp| Some(operator(name.as_symbol()?, 2, notation)?.1);
    let steps: Vec<_> = names.iter().map(|name| sign(name)).zip(lines.windows(2)).collect();
    let mut runs = steps.split(|(sign, _)| *sign != Some(Sign::EQUAL)).filter(|run| !run.is_empty());
    let is_boolean =
        runs.all(|run| run.iter().flat_map(|(_, sides)| *sides).any(|line| notation.booleans.contains(line)));
    let relation = |name: &&Sexp| match sign(name) {
        Some(Sign::EQUAL) if is_boolean => Math::Sign(Sign::EQUIVALES),
        Some(sign) => Math::Sign(sign),
        None => function(name),
    };
    names.iter().map(relation).collect()
}

/// A name such as `a+b` is set as code, so that it is not taken for a formula.
pub fn function(name: &Sexp) -> Math {
    let name = name.to_string();
    if is_word(&name.replace('-', "")) && !name.starts_with('-') {
        Math::Function(name)
    } else {
        Math::Code(name)
    }
}

fn is_word(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(|c| c.is_ascii_alphanumeric())
}

fn phrase(term: &Sexp, notation: &Notation, depth: usize) -> Phrase {
    let found = match term {
        Sexp::Number(number) => number_phrase(number),
        _ if term.is_nil() => Some(Phrase(Binding::Atom, Math::Constant("nil"))),
        Sexp::Symbol(symbol) if built_in(symbol) == "T" => {
            Some(Phrase(Binding::Atom, Math::Constant("true")))
        }
        Sexp::Symbol(symbol) => {
            let name = symbol.to_string();
            is_word(&name).then_some(Phrase(Binding::Atom, Math::Variable(name)))
        }
        _ if depth < MOST_DEPTH => match notation.booleans.quantification(term) {
            Some(quantification) => Some(quantified(quantification, notation, depth + 1)),
            None => term.as_call().and_then(|(head, arguments)| call(head, arguments, notation, depth + 1)),
        },
        _ => None,
    };
    found.unwrap_or_else(|| Phrase(Binding::Atom, Math::Code(term.to_string())))
}

/// The types open the range, as they would in Dijkstra's notation.
fn quantified(quantification: Quantification, notation: &Notation, depth: usize) -> Phrase {
    let Quantification { is_universal, variables, range, body } = quantification;
    let types = variables.iter().flat_map(|variable| variable.hypotheses()).map(|(_, term)| term);
    let mut conditions: Vec<_> = types.chain(range.cloned()).collect();
    let range = if conditions.len() > 1 { Some(Sexp::call("and", conditions)) } else { conditions.pop() };
    let mut inside = notation.clone();
    variables.iter().for_each(|variable| inside.booleans.forget(&variable.name));
    let variables = variables.iter().map(|variable| formula(&variable.name, notation)).collect();
    let shown_range = range.as_ref().map(|range| phrase(range, &inside, depth).1.into());
    range.iter().for_each(|range| inside.booleans.assume(range));
    let (sign, body) =
        (if is_universal { Sign::ALL } else { Sign::SOME }, phrase(body, &inside, depth).1.into());
    Phrase(Binding::Atom, Math::Quantified { sign, variables, range: shown_range, body })
}

fn number_phrase(number: &str) -> Option<Phrase> {
    let digits = |text: &str| Math::Digits(text.into());
    Some(match (number.strip_prefix('-'), number.split_once('/')) {
        _ if number.starts_with('#') => return None,
        (Some(magnitude), _) => negated(number_phrase(magnitude)?),
        (None, Some((above, below))) => {
            Phrase(Binding::Fraction, Math::Fraction([digits(above), digits(below)].into()))
        }
        (None, None) => Phrase(Binding::Atom, digits(number)),
    })
}

fn negated(operand: Phrase) -> Phrase {
    Phrase(Binding::Sum, Math::Prefix(Sign::MINUS, operand.under(Binding::Product).into()))
}

fn call(head: &Symbol, arguments: &[Sexp], notation: &Notation, depth: usize) -> Option<Phrase> {
    let is_term = |term: &Sexp| match term {
        Sexp::List(items) => items.first().is_none_or(|head| head.as_symbol().is_some()),
        other => !matches!(other, Sexp::Dotted(..)),
    };
    if let Some(conditional) = conditional(head, arguments, notation, depth) {
        return Some(conditional);
    }
    if SPECIAL_FORMS.split_whitespace().any(|name| head.is(name)) || !arguments.iter().all(is_term) {
        return None;
    }
    let part = |term: &Sexp| phrase(term, notation, depth);
    let infix = |binding, sign, operands: &[Sexp]| {
        let above = if binding == Binding::Declared { Binding::Product } else { binding };
        Phrase(binding, Math::Infix(sign, operands.iter().map(|it| part(it).under(above)).collect()))
    };
    match (operator(head, arguments.len(), notation), arguments) {
        (Some(_), _)
            if matches!(built_in(head), "EQUAL" | "==")
                && arguments.iter().all(|it| notation.booleans.contains(it)) =>
        {
            return Some(infix(Binding::Equivalence, Sign::EQUIVALES, arguments));
        }
        (Some((binding, Sign::IMPLIES)), [antecedent, consequent]) => {
            let mut assuming = notation.clone();
            assuming.booleans.assume(antecedent);
            let sides = [part(antecedent), phrase(consequent, &assuming, depth)];
            return Some(Phrase(
                binding,
                Math::Infix(Sign::IMPLIES, sides.map(|it| it.under(binding)).into()),
            ));
        }
        (Some((binding, sign)), _) => return Some(infix(binding, sign, arguments)),
        (None, _) => {}
    }
    let fraction = |pair: [&Sexp; 2]| {
        let parts = pair.map(|term| match part(term) {
            // Two bars of one length would not show which divides first.
            Phrase(Binding::Fraction, inner) => Math::Parenthesized(inner.into()),
            Phrase(_, other) => other,
        });
        Phrase(Binding::Fraction, Math::Fraction(parts.into()))
    };
    let member = |element, set| {
        let operands = vec![part(element).under(Binding::Relation), set];
        Phrase(Binding::Relation, Math::Infix(Sign::IN, operands))
    };
    let one = Sexp::natural(1);
    Some(match (built_in(head), arguments) {
        ("NOT" | "!", [p]) => {
            Phrase(Binding::Negation, Math::Prefix(Sign::NOT, part(p).under(Binding::Power).into()))
        }
        ("-", [x]) => negated(part(x)),
        ("/", [x]) => fraction([&one, x]),
        ("/", [x, y]) => fraction([x, y]),
        ("1+", [x]) => infix(Binding::Sum, Sign::PLUS, &[one, x.clone()]),
        ("1-", [x]) => infix(Binding::Sum, Sign::MINUS, &[x.clone(), one]),
        ("EXPT", [x, n]) => {
            Phrase(Binding::Power, Math::Power([part(x).under(Binding::Power), part(n).1].into()))
        }
        ("NATP", [x]) => member(x, Math::Sign(Sign::NATURALS)),
        ("POSP", [x]) => member(x, Math::Power([Sign::INTEGERS, Sign::PLUS].map(Math::Sign).into())),
        ("INTEGERP" | "INTP", [x]) => member(x, Math::Sign(Sign::INTEGERS)),
        ("RATIONALP", [x]) => member(x, Math::Sign(Sign::RATIONALS)),
        _ => {
            let name = function(&Sexp::Symbol(head.clone()));
            Phrase(Binding::Atom, Math::Call(name.into(), arguments.iter().map(|it| part(it).1).collect()))
        }
    })
}

/// An `if`, or a `cond` that ends in a `t` clause.
fn conditional(head: &Symbol, arguments: &[Sexp], notation: &Notation, depth: usize) -> Option<Phrase> {
    let (clauses, otherwise): (Vec<_>, _) = match (built_in(head), arguments) {
        ("IF", [_, _, otherwise]) => (vec![&arguments[..2]], otherwise),
        ("COND", [clauses @ .., last]) if !clauses.is_empty() => match last.items() {
            [Sexp::Symbol(test), otherwise] if built_in(test) == "T" => {
                (clauses.iter().map(Sexp::items).collect(), otherwise)
            }
            _ => return None,
        },
        _ => return None,
    };
    if clauses.iter().any(|clause| clause.len() != 2) {
        return None;
    }
    let mut arms = Vec::new();
    for clause in clauses {
        let words = [if arms.is_empty() { "if" } else { "else if" }, "then"];
        arms.extend(
            words
                .into_iter()
                .zip(clause.iter().map(|it| phrase(it, notation, depth).under(Binding::Conditional))),
        );
    }
    match phrase(otherwise, notation, depth).1 {
        Math::Conditional(mut more) => {
            more[0].0 = "else if";
            arms.extend(more);
        }
        last => arms.push(("else", last)),
    }
    Some(Phrase(Binding::Conditional, Math::Conditional(arms)))
}

fn operator(head: &Symbol, arity: usize, notation: &Notation) -> Option<(Binding, Sign)> {
    Some(match (built_in(head), arity) {
        ("IFF", 2) => (Binding::Equivalence, Sign::EQUIVALES),
        ("IMPLIES" | "=>" | "->", 2) => (Binding::Implication, Sign::IMPLIES),
        ("<-", 2) => (Binding::Implication, Sign::FOLLOWS),
        ("AND" | "^", 2..) => (Binding::Junction, Sign::AND),
        ("OR" | "V", 2..) => (Binding::Junction, Sign::OR),
        ("EQUAL" | "==" | "=" | "EQ" | "EQL", 2) => (Binding::Relation, Sign::EQUAL),
        ("!=" | "=/=" | "/=", 2) => (Binding::Relation, Sign::UNEQUAL),
        ("<", 2) => (Binding::Relation, Sign::LESS),
        ("<=", 2) => (Binding::Relation, Sign::AT_MOST),
        (">", 2) => (Binding::Relation, Sign::GREATER),
        (">=", 2) => (Binding::Relation, Sign::AT_LEAST),
        ("IN", 2) => (Binding::Relation, Sign::IN),
        ("NIN", 2) => (Binding::Relation, Sign::NOT_IN),
        ("+", 2..) => (Binding::Sum, Sign::PLUS),
        ("-", 2) => (Binding::Sum, Sign::MINUS),
        ("*", 2..) => (Binding::Product, Sign::TIMES),
        (_, 2) => *notation.signs.get(&Sexp::Symbol(head.clone()))?,
        _ => return None,
    })
}
