//! A proof or one of its cases, and the names of its events in the book.

use std::ops::Deref;

use crate::argument::{Argument, Names};
use crate::book::{Event, Obligation};
use crate::sexp::Sexp;
use crate::source::Span;

pub struct Part<'a> {
    pub argument: &'a Argument<'a>,
    pub names: Names,
    /// The places of the parts that are not to be checked.
    set_aside: &'a [Span],
}

impl<'a> Deref for Part<'a> {
    type Target = Argument<'a>;

    fn deref(&self) -> &Argument<'a> {
        self.argument
    }
}

impl<'a> Part<'a> {
    pub fn whole(argument: &'a Argument<'a>, name: &Sexp, set_aside: &'a [Span]) -> Self {
        Self { argument, names: Names::of(name), set_aside }
    }

    pub fn case(&self, index: usize) -> Self {
        Self { argument: &self.argument.cases[index], names: self.names.case(index), ..*self }
    }

    /// The proof of the item at this position, if it has one.
    pub fn item(&self, position: usize) -> Option<Self> {
        let argument = self.argument.items[position].proof.as_deref()?;
        Some(Self { argument, names: self.names.item(position), ..*self })
    }

    pub fn given_smaller(&self) -> Self {
        Self { names: self.names.given_smaller(), ..*self }
    }

    pub fn is_set_aside(&self) -> bool {
        self.set_aside.contains(&self.proof.span)
    }

    pub fn theorem(&self, statement: &Sexp, instructions: Vec<Sexp>) -> Event {
        Event {
            comment: self.title(),
            name: self.names.theorem.clone(),
            statement: statement.clone(),
            instructions,
        }
    }

    /// The name and the comment of one of its events. `role` is unique within it.
    pub fn label(&self, role: &str) -> (Sexp, String) {
        (self.names.event(role), format!("{}, {role}", self.title()))
    }

    pub fn event(&self, role: &str, obligation: &Obligation) -> Event {
        let (name, comment) = self.label(role);
        Event::of(obligation, name, comment)
    }
}
