//! Has a replay watched as it runs, and then reads from it the account that a referee is given.

use std::collections::BTreeMap;

use super::Failure;
use super::outline::{Outline, Stated};
use super::replay::{Replay, undecided};
use super::written::{self, Written};
use crate::load::Loaded;
use crate::quantifier::Spelling;
use crate::report::account::{Account, Basis, Meaning, MeaningKind, Statement, Theorem};
use crate::sexp::{Sexp, lisp};

pub struct Watch<'a> {
    outline: &'a Outline,
    forms: Vec<Written<'a>>,
}

impl<'a> Watch<'a> {
    /// Before the book is certified.
    pub fn start(replay: &mut Replay, outline: &'a Outline) -> Result<Self, Failure> {
        let forms = written::forms_of(outline);
        let entries: Vec<_> = forms.iter().map(Written::to_lisp).collect();
        replay.ask(&lisp!("(:watch (,@entries))", entries))?;
        Ok(Self { outline, forms })
    }

    pub fn account(&self, replay: &mut Replay, loaded: &Loaded) -> Result<Account, Failure> {
        let entry = |it: &Stated| Sexp::list([it.book_name.clone()].into_iter().chain(it.calculated.clone()));
        let stated: Vec<_> = self.outline.stated.iter().map(entry).collect();
        let reply = replay.ask(&lisp!("(:account (,@stated))", stated))?.value;
        self.decode(&reply, loaded)
            .ok_or_else(|| undecided("ACL2s described the book in a form that cannot be read".into()).into())
    }

    fn decode(&self, reply: &Sexp, loaded: &Loaded) -> Option<Account> {
        let [theorems, assumptions, glossary] = reply.items() else { return None };
        let assumptions = each(assumptions, |it| self.statement(it))?;
        // Of two statements of one theorem, the calculated one is taken.
        let (calculated, others): (Vec<_>, Vec<_>) =
            self.outline.stated.iter().partition(|it| it.calculated.is_some());
        let stated: BTreeMap<_, _> =
            others.into_iter().chain(calculated).map(|it| (&it.book_name, it)).collect();
        let lines = loaded.source.lines();
        let theorem = |theorem: &Sexp| {
            let [statement, basis] = theorem.items() else { return None };
            let stated = stated.get(statement.items().first()?);
            let mut statement = self.statement(statement)?;
            let calculated = stated.and_then(|it| {
                Some((&it.name, loaded.quantifiers.statement(it.span).or(it.calculated.as_ref())?))
                    .filter(|_| it.calculated.is_some())
            });
            if let Some((name, term)) = calculated {
                (statement.name, statement.written) = (name.clone(), Some(term.pretty(0)));
            }
            Some(Theorem {
                statement,
                line: stated.map(|it| lines.position(loaded.places.outer(it.span).start).line),
                calculated: calculated.is_some(),
                rests_on: decode_basis(basis, &assumptions)?,
            })
        };
        Some(Account {
            theorems: each(theorems, theorem)?,
            glossary: each(glossary, |it| self.meaning(it, &loaded.quantifiers))?,
            assumptions,
            expectations: Vec::new(),
            is_expanded: false,
        })
    }

    fn written(&self, position: &Sexp) -> Option<String> {
        Some(at(&self.forms, position)?.shown.as_ref()?.pretty(0))
    }

    fn statement(&self, statement: &Sexp) -> Option<Statement> {
        let [name, formula, form] = statement.items() else { return None };
        Some(Statement { name: name.to_string(), expanded: formula.pretty(0), written: self.written(form) })
    }

    fn meaning(&self, meaning: &Sexp, quantifiers: &Spelling) -> Option<Meaning> {
        use MeaningKind::{Abstract, Constant, Defined, Macro, Type};
        let [kind, introduced, form, formula, generated, postulates] = meaning.items() else { return None };
        // A quantifier is shown where it is written, and not as the functions that stand for it.
        let is_spelt = |name: &Sexp| quantifiers.term(name) != *name;
        Some(Meaning {
            kind: [Macro, Constant, Type, Defined, Abstract]
                .into_iter()
                .find(|it| *kind == Sexp::keyword(it.label()))?,
            names: names(introduced),
            expanded: (!formula.is_nil()).then(|| formula.pretty(0)),
            written: self.written(form),
            postulates: each(postulates, |it| self.statement(it))?,
            generated: !generated.is_nil() || !form.is_nil() && introduced.items().iter().all(is_spelt),
        })
    }
}

fn decode_basis(basis: &Sexp, assumptions: &[Statement]) -> Option<Basis> {
    let [assumed, postulates, lemmas] = basis.items() else { return None };
    Some(Basis {
        assumptions: each(assumed, |position| Some(at(assumptions, position)?.name.clone()))?,
        postulates: names(postulates),
        lemmas: names(lemmas),
    })
}

fn each<T>(list: &Sexp, decode: impl Fn(&Sexp) -> Option<T>) -> Option<Vec<T>> {
    list.items().iter().map(decode).collect()
}

fn at<'a, T>(all: &'a [T], position: &Sexp) -> Option<&'a T> {
    let Sexp::Number(digits) = position else { return None };
    all.get(digits.parse::<usize>().ok()?)
}

fn names(list: &Sexp) -> Vec<String> {
    list.items().iter().map(Sexp::to_string).collect()
}
