//! Functions and formulas, read from what `acl2-books/export.lisp` writes.

use std::collections::{BTreeSet, HashMap};

use super::primitives::{self, Primitive};
use super::value::Value;
use crate::sexp::{Sexp, Symbol};

pub enum Term {
    /// By its place among the variables of the formula, the function or the `Let` around it.
    Variable(usize),
    Constant(Value),
    If(Box<[Term; 3]>),
    Or(Box<[Term; 2]>),
    /// The body sees the values of the arguments, and nothing else.
    Let(Box<Term>, Vec<Term>),
    Call(usize, Vec<Term>),
    Unknown,
}

pub enum Function {
    Primitive(Primitive),
    /// It is the author's `own` unless it is of ACL2s or one of its books.
    Defined {
        body: Term,
        own: bool,
    },
    /// An abstract function, which stands for the local definition that met its constraints.
    Witness(usize),
    Unknown,
}

pub struct Program {
    pub(super) functions: Vec<Function>,
    pub(super) equal: Option<usize>,
    pub(super) packages: HashMap<Symbol, String>,
}

pub struct Formula {
    pub(super) variables: Vec<Sexp>,
    pub(super) hypotheses: Vec<Term>,
    pub(super) conclusion: Term,
}

impl Program {
    pub fn decode(program: &Sexp) -> Option<Self> {
        let [functions, packages] = program.items() else { return None };
        let packages = packages.items().iter().filter_map(|entry| match entry.items() {
            [Sexp::Symbol(symbol), Sexp::String(package)] => Some((symbol.clone(), package.to_string())),
            _ => None,
        });
        let is_equal =
            |function: &Sexp| function.arguments_of(":primitive").is_some_and(|it| it[0].is("equal"));
        Some(Self {
            functions: functions.items().iter().map(Function::decode).collect::<Option<_>>()?,
            equal: functions.items().iter().position(is_equal),
            packages: packages.collect(),
        })
    }

    /// The parts of the formula, and then those of the author's definitions that it reaches.
    pub(super) fn parts_behind<'a>(&'a self, formula: &'a Formula) -> Vec<&'a Term> {
        let mut parts: Vec<_> = formula.hypotheses.iter().chain([&formula.conclusion]).collect();
        parts = parts.into_iter().flat_map(Term::parts).collect();
        let (mut seen, mut next) = (BTreeSet::new(), 0);
        while let Some(part) = parts.get(next) {
            if let Term::Call(number, _) = part
                && seen.insert(number)
                && let Some(Function::Defined { body, own: true }) = self.functions.get(*number)
            {
                parts.extend(body.parts());
            }
            next += 1;
        }
        parts
    }

    /// Whether the formula may mean something else for other witnesses.
    pub fn is_abstract(&self, formula: &Formula) -> bool {
        self.parts_behind(formula).iter().any(|part| {
            matches!(part, Term::Call(number, _) if matches!(self.functions.get(*number), Some(Function::Witness(_))))
        })
    }
}

impl Function {
    fn decode(function: &Sexp) -> Option<Self> {
        let (kind, details) = function.as_call()?;
        Some(match (&*kind.name, details) {
            ("PRIMITIVE", [Sexp::Symbol(symbol)]) => {
                primitives::named(&symbol.name).map_or(Self::Unknown, Self::Primitive)
            }
            ("DEFINED", [body, own]) => Self::Defined { body: Term::decode(body)?, own: !own.is_nil() },
            ("WITNESS", [Sexp::Number(number)]) => Self::Witness(number.parse().ok()?),
            ("UNKNOWN", []) => Self::Unknown,
            _ => return None,
        })
    }
}

impl Formula {
    pub fn decode(formula: &Sexp) -> Option<Self> {
        let [variables, hypotheses, conclusion] = formula.items() else { return None };
        Some(Self {
            variables: variables.items().to_vec(),
            hypotheses: Term::decode_all(hypotheses.items())?,
            conclusion: Term::decode(conclusion)?,
        })
    }

    pub fn has_hypotheses(&self) -> bool {
        !self.hypotheses.is_empty()
    }
}

impl Term {
    fn decode(term: &Sexp) -> Option<Self> {
        Some(match (term, term.items()) {
            (Sexp::Number(place), _) => Self::Variable(place.parse().ok()?),
            (_, [Sexp::Number(function), rest @ ..]) => {
                Self::Call(function.parse().ok()?, Self::decode_all(rest)?)
            }
            (_, [kind, value]) if kind.is(":quote") => Self::Constant(Value::decode(value)?),
            (_, [kind, rest @ ..]) if kind.is(":if") => Self::If(Self::decode_all(rest)?.try_into().ok()?),
            (_, [kind, rest @ ..]) if kind.is(":or") => Self::Or(Self::decode_all(rest)?.try_into().ok()?),
            (_, [kind, body, rest @ ..]) if kind.is(":let") => {
                Self::Let(Self::decode(body)?.into(), Self::decode_all(rest)?)
            }
            _ if term.is(":unknown") => Self::Unknown,
            _ => return None,
        })
    }

    fn decode_all(terms: &[Sexp]) -> Option<Vec<Self>> {
        terms.iter().map(Self::decode).collect()
    }

    /// The subterms that have the same variables in scope.
    fn arguments(&self) -> &[Self] {
        match self {
            Self::If(arguments) => &**arguments,
            Self::Or(arguments) => &**arguments,
            Self::Let(_, arguments) | Self::Call(_, arguments) => arguments,
            Self::Variable(_) | Self::Constant(_) | Self::Unknown => &[],
        }
    }

    /// This term and all that it holds.
    fn parts(&self) -> Vec<&Self> {
        let (mut parts, mut next) = (vec![self], 0);
        while let Some(&part) = parts.get(next) {
            parts.extend(part.arguments());
            if let Self::Let(body, _) = part {
                parts.push(body);
            }
            next += 1;
        }
        parts
    }

    pub(super) fn variables(&self) -> BTreeSet<usize> {
        match self {
            Self::Variable(place) => [*place].into(),
            _ => self.arguments().iter().flat_map(Self::variables).collect(),
        }
    }
}
