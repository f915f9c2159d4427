//! The objects of ACL2's logic.

use std::mem;
use std::rc::Rc;

use super::number::Number;
use crate::sexp::{Sexp, Symbol};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Nil,
    True,
    Number(Number),
    Char(u8),
    String(Rc<[u8]>),
    /// Any but `t` and `nil`, as the prover prints it, which is one way for each.
    Symbol(Rc<Symbol>),
    Cons(Rc<Pair>),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    pub car: Value,
    pub cdr: Value,
}

impl Value {
    pub fn cons(car: Self, cdr: Self) -> Self {
        Self::Cons(Rc::new(Pair { car, cdr }))
    }

    pub fn list(items: Vec<Self>) -> Self {
        Self::dotted(items, Self::Nil)
    }

    fn dotted(items: Vec<Self>, tail: Self) -> Self {
        items.into_iter().rfold(tail, |rest, item| Self::cons(item, rest))
    }

    /// ACL2's characters are the first 256 of Unicode.
    pub fn string(text: &str) -> Self {
        Self::String(text.chars().map(|c| c as u8).collect())
    }

    pub fn is_nil(&self) -> bool {
        matches!(self, Self::Nil)
    }

    /// This value, its `cdr`, and so on to an atom.
    pub fn tails(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |value| Some(&value.as_pair()?.cdr))
    }

    pub fn elements(&self) -> impl Iterator<Item = &Self> {
        self.tails().filter_map(|tail| Some(&tail.as_pair()?.car))
    }

    pub fn as_pair(&self) -> Option<&Pair> {
        match self {
            Self::Cons(pair) => Some(pair),
            _ => None,
        }
    }

    pub fn as_number(&self) -> Option<&Number> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn decode(sexp: &Sexp) -> Option<Self> {
        let all = |items: &[Sexp]| items.iter().map(Self::decode).collect::<Option<Vec<_>>>();
        Some(match sexp {
            Sexp::Symbol(Symbol { package: None, name }) if &**name == "T" => Self::True,
            Sexp::Symbol(symbol) => Self::Symbol(symbol.clone().into()),
            Sexp::Number(text) => Self::Number(Number::parse(text)?),
            Sexp::Char(code) => Self::Char(*code),
            Sexp::String(text) => Self::string(text),
            Sexp::List(items) => Self::list(all(items)?),
            Sexp::Dotted(items, tail) => Self::dotted(all(items)?, Self::decode(tail)?),
            Sexp::Prefixed(..) => return None,
        })
    }

    pub fn to_sexp(&self) -> Sexp {
        match self {
            Self::Nil => Sexp::nil(),
            Self::True => Sexp::symbol("t"),
            Self::Number(number) => Sexp::Number(number.to_string().into()),
            Self::Char(code) => Sexp::Char(*code),
            Self::String(codes) => Sexp::string(&text_of(codes)),
            Self::Symbol(symbol) => Sexp::Symbol(Symbol::clone(symbol)),
            Self::Cons(_) => {
                let tail = self.tails().last().map_or_else(Sexp::nil, Self::to_sexp);
                Sexp::dotted(self.elements().map(Self::to_sexp).collect(), tail)
            }
        }
    }
}

pub fn text_of(codes: &[u8]) -> String {
    codes.iter().copied().map(char::from).collect()
}

impl From<bool> for Value {
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::Nil }
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

/// Without recursion: an evaluation can build a value that is deeper than any stack.
impl Drop for Pair {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.give_up_parts(&mut orphans);
        while let Some(mut pair) = orphans.pop() {
            pair.give_up_parts(&mut orphans);
        }
    }
}

impl Pair {
    fn give_up_parts(&mut self, orphans: &mut Vec<Self>) {
        for part in [&mut self.car, &mut self.cdr] {
            if let Value::Cons(pair) = mem::replace(part, Value::Nil) {
                orphans.extend(Rc::into_inner(pair));
            }
        }
    }
}
