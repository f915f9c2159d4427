//! Where `forall` and `exists` are quantifiers. A file may have given the words a meaning of its own.

use std::collections::BTreeSet;

use super::shape::Quantified;
use crate::sexp::{Prefix, Sexp};

#[derive(Default)]
pub struct Words {
    /// Those of the two that the file defines.
    taken: BTreeSet<Sexp>,
    /// The file's macros that may take a quantified term as data.
    reading_macros: BTreeSet<Sexp>,
}

pub fn is_word(term: &Sexp) -> bool {
    term.is("forall") || term.is("exists")
}

impl Words {
    pub fn of<'a>(forms: impl Iterator<Item = &'a Sexp>) -> Self {
        let mut words = Self::default();
        for form in forms.flat_map(Sexp::walk) {
            let Some((head, [first, rest @ ..])) = form.as_call() else { continue };
            let defines = head.name.starts_with("DEF") && !head.name.starts_with("DEFTHM")
                || head.is("make-n-ary-macro");
            let signatures = first.items().iter().filter(|_| head.is("encapsulate")).flat_map(Sexp::walk);
            for name in signatures.chain(defines.then_some(first)).filter(|it| is_word(it)) {
                words.taken.insert(bare(name));
            }
            if head.is("defmacro") && rest.iter().flat_map(Sexp::walk).any(|part| words.reads(part)) {
                words.reading_macros.insert(first.clone());
            }
        }
        words
    }

    /// Whether this part of a macro quotes an argument, or looks for a quantifier in one.
    fn reads(&self, part: &Sexp) -> bool {
        let is_unquoted = |it: &Sexp| matches!(it, Sexp::Prefixed(Prefix::Comma | Prefix::CommaAt, _));
        let mut quoted = part.arguments_of("quote").into_iter().flatten().flat_map(Sexp::walk);
        quoted.any(|it| is_unquoted(it) || it.is("quote"))
            || is_word(part)
            || self.reading_macros.contains(part)
    }

    pub fn quantified(&self, term: &Sexp) -> Option<Quantified> {
        Quantified::read(term).filter(|_| !self.taken.contains(&bare(&term.items()[0])))
    }

    pub fn is_data(&self, term: &Sexp) -> bool {
        term.items().first().is_some_and(|head| self.reading_macros.contains(head))
    }
}

fn bare(word: &Sexp) -> Sexp {
    Sexp::symbol(if word.is("forall") { "forall" } else { "exists" })
}
