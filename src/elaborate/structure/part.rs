//! A proof or one of its cases, and the names of its events in the book.

use std::ops::Deref;

use crate::argument::Argument;
use crate::book::{Event, Obligation};
use crate::elaborate::formula::Formula;
use crate::sexp::Sexp;
use crate::source::Span;

pub struct Part<'a> {
    pub argument: &'a Argument<'a>,
    /// The name of its theorem.
    name: Sexp,
    /// What the names of its obligations start with.
    prefix: String,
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
        let spelt = name.as_symbol().map(|symbol| symbol.name.to_string()).unwrap_or_default();
        let prefix = format!("calcert/{}", spelt.trim_start_matches("CALCERT/"));
        Self { argument, name: name.clone(), prefix, set_aside }
    }

    pub fn case(&self, index: usize) -> Self {
        let prefix = format!("{}/case-{}", self.prefix, index + 1);
        Self { argument: &self.argument.cases[index], name: Sexp::symbol(&prefix), prefix, ..*self }
    }

    pub fn is_set_aside(&self) -> bool {
        self.set_aside.contains(&self.proof.span)
    }

    pub fn theorem(&self, statement: &Formula, instructions: Vec<Sexp>) -> Event {
        Event {
            comment: self.title(),
            name: self.name.clone(),
            statement: statement.written.clone(),
            instructions,
        }
    }

    /// The name and the comment of one of its events. `role` is unique within it.
    pub fn label(&self, role: &str) -> (Sexp, String) {
        (
            Sexp::symbol(&format!("{}/{}", self.prefix, role.replace(' ', "-"))),
            format!("{}, {role}", self.title()),
        )
    }

    pub fn event(&self, role: &str, obligation: &Obligation) -> Event {
        let (name, comment) = self.label(role);
        Event::of(obligation, name, comment)
    }
}
