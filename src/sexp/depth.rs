//! Comparing, hashing and dropping a tree of any depth, on a thread with any stack.
//!
//! The prover's replies nest far deeper than a file may: a `list` of n elements is n calls of `cons`.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::mem::take;
use std::sync::Arc;

use super::Sexp;

/// More than one level of any recursion needs.
const RESERVE: usize = 128 << 10;
const SEGMENT: usize = 4 << 20;

/// Runs one level of a recursion over a tree, on a new stack if this one is nearly full.
pub fn descend<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RESERVE, SEGMENT, level)
}

impl Sexp {
    fn rank(&self) -> u8 {
        match self {
            Self::Symbol(_) => 0,
            Self::Number(_) => 1,
            Self::Char(_) => 2,
            Self::String(_) => 3,
            Self::List(_) => 4,
            Self::Dotted(..) => 5,
            Self::Prefixed(..) => 6,
        }
    }
}

impl PartialEq for Sexp {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Symbol(a), Self::Symbol(b)) => a == b,
            (Self::Number(a), Self::Number(b)) | (Self::String(a), Self::String(b)) => a == b,
            (Self::Char(a), Self::Char(b)) => a == b,
            (Self::List(a), Self::List(b)) => Arc::ptr_eq(a, b) || descend(|| a == b),
            (Self::Dotted(a, x), Self::Dotted(b, y)) => descend(|| (a, x) == (b, y)),
            (Self::Prefixed(a, x), Self::Prefixed(b, y)) => descend(|| (a, x) == (b, y)),
            _ => false,
        }
    }
}

impl Eq for Sexp {}

impl Ord for Sexp {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Symbol(a), Self::Symbol(b)) => a.cmp(b),
            (Self::Number(a), Self::Number(b)) | (Self::String(a), Self::String(b)) => a.cmp(b),
            (Self::Char(a), Self::Char(b)) => a.cmp(b),
            (Self::List(a), Self::List(b)) => descend(|| a.cmp(b)),
            (Self::Dotted(a, x), Self::Dotted(b, y)) => descend(|| (a, x).cmp(&(b, y))),
            (Self::Prefixed(a, x), Self::Prefixed(b, y)) => descend(|| (a, x).cmp(&(b, y))),
            _ => self.rank().cmp(&other.rank()),
        }
    }
}

impl PartialOrd for Sexp {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Sexp {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.rank().hash(state);
        match self {
            Self::Symbol(symbol) => symbol.hash(state),
            Self::Number(text) | Self::String(text) => text.hash(state),
            Self::Char(code) => code.hash(state),
            Self::List(items) => descend(|| items.hash(state)),
            Self::Dotted(items, tail) => descend(|| (items, tail).hash(state)),
            Self::Prefixed(prefix, inner) => descend(|| (prefix, inner).hash(state)),
        }
    }
}

impl Drop for Sexp {
    fn drop(&mut self) {
        let is_stack_low = || stacker::remaining_stack().is_some_and(|left| left < RESERVE);
        let detach = |inner: &mut Arc<Self>| std::mem::replace(inner, Arc::new(Self::Char(0)));
        match self {
            Self::List(items) if is_stack_low() => descend(|| drop(take(items))),
            Self::Dotted(items, tail) if is_stack_low() => descend(|| drop((take(items), detach(tail)))),
            Self::Prefixed(_, inner) if is_stack_low() => descend(|| drop(detach(inner))),
            _ => {}
        }
    }
}
