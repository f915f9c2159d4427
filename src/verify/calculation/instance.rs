//! Reads the instances of lemmas that an event uses.

use crate::argument::{apart, replaces};
use crate::quantifier::has_free;
use crate::sexp::{Sexp, lisp};
use crate::syntax::Binding;

/// A theorem, at an instance.
pub struct Use<'a> {
    pub lemma: &'a Sexp,
    /// Each is `(variable term)`.
    pub bindings: &'a [Sexp],
}

impl<'a> Use<'a> {
    pub fn read(lemma: &'a Sexp) -> Option<Self> {
        match lemma.arguments_of(":instance") {
            Some([lemma, bindings @ ..]) => {
                bindings.iter().all(|it| it.items().len() == 2).then_some(Self { lemma, bindings })
            }
            _ => {
                (lemma.as_symbol().is_some() && !lemma.is_keyword()).then_some(Self { lemma, bindings: &[] })
            }
        }
    }
}

/// A lemma at an instance of its theory. The instructions of an event may start with these, each as a claim
/// that is proved with every rule. A question confirms that it claims no more than the instance.
pub struct Claimed<'a> {
    pub statement: &'a Sexp,
    /// The whole lemma instance, as `:use` has it.
    pub instance: &'a Sexp,
    pub used: Use<'a>,
    /// Each is `(function lambda)`.
    pairs: &'a [Sexp],
}

impl<'a> Claimed<'a> {
    pub fn read(instructions: &'a [Sexp]) -> Option<Self> {
        let [claim, _, then] = instructions else { return None };
        let (statement, [first, rest]) = (claim.items().get(1)?, then.arguments_of(":then")?) else {
            return None;
        };
        let instance = first.items().get(1)?;
        let expected = lisp!(
            "((:claim ,statement 0 :do-not-flatten t) (:change-goal) (:then (:use ,instance) ,rest))",
            statement,
            instance,
            rest
        );
        let outer = Use::read(instance).filter(|_| instructions == expected.items() && only_proves(rest))?;
        let (general, pairs) = outer.lemma.arguments_of(":functional-instance")?.split_first()?;
        let Use { lemma, bindings: renaming } = Use::read(general)?;
        let only_renames = renaming.iter().all(|it| it.items()[1] == apart(&it.items()[0]));
        // A free variable of a lambda is the step's own.
        let is_free = |variable: &Sexp| {
            pairs.iter().any(|pair| has_free(&Sexp::list(pair.items().get(1).cloned()), variable.as_ref()))
        };
        let keeps_free = outer.bindings.iter().map(Sexp::items).all(|it| it[0] == it[1] || !is_free(&it[0]));
        let used = Use { lemma, bindings: outer.bindings };
        (only_renames && keeps_free).then_some(Self { statement, instance, used, pairs })
    }

    /// The bindings that are left for variables, if each function is replaced as one of them says.
    pub fn unreplaced<'b>(&self, written: &'b [Binding]) -> Option<Vec<&'b Binding>> {
        let gives =
            |binding: &Binding, pair: &Sexp| replaces(pair, &binding.variable.value, &binding.term.value);
        let are_written = self.pairs.iter().all(|pair| written.iter().any(|it| gives(it, pair)));
        let others = written.iter().filter(|it| !self.pairs.iter().any(|pair| gives(it, pair)));
        (are_written && !self.pairs.is_empty()).then(|| others.collect())
    }
}

/// Whether it can do nothing but prove the goal that it is given.
fn only_proves(instruction: &Sexp) -> bool {
    let is_prove = instruction.is(":prove") || instruction.arguments_of(":prove").is_some();
    is_prove
        || instruction
            .arguments_of(":orelse")
            .or(instruction.arguments_of(":then"))
            .is_some_and(|ways| ways.iter().all(only_proves))
}
