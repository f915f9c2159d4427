//! What a book calls the events of a proof.

use crate::sexp::Sexp;

/// For a proof, or for one of its cases.
#[derive(Clone)]
pub struct Names {
    pub theorem: Sexp,
    /// What the names of its other events start with.
    prefix: String,
}

impl Names {
    pub fn of(theorem: &Sexp) -> Self {
        let spelt = theorem.as_symbol().map(|symbol| symbol.name.to_string()).unwrap_or_default();
        Self { theorem: theorem.clone(), prefix: format!("calcert/{}", spelt.trim_start_matches("CALCERT/")) }
    }

    pub fn case(&self, index: usize) -> Self {
        self.part(&format!("case {}", index + 1))
    }

    /// For the proof of the item at this position.
    pub fn item(&self, position: usize) -> Self {
        self.part(&format!("item {}", position + 1))
    }

    /// For a short proof, given that its theorem holds at every smaller instance.
    pub fn given_smaller(&self) -> Self {
        Self { theorem: self.event("given smaller"), prefix: self.prefix.clone() }
    }

    /// For a proof inside this one.
    pub fn part(&self, role: &str) -> Self {
        let prefix = format!("{}/{}", self.prefix, role.replace(' ', "-"));
        Self { theorem: Sexp::symbol(&prefix), prefix }
    }

    pub fn event(&self, role: &str) -> Sexp {
        self.part(role).theorem
    }

    /// That the context gives the guards which the event of this role assumes.
    pub fn guards_role(role: &str) -> String {
        format!("{role} guards")
    }

    /// That the terms of the event of this role are in their carriers.
    pub fn carriers_role(role: &str) -> String {
        format!("{role} carriers")
    }

    /// That the induction gives this instance, counted from 1, if it is smaller.
    pub fn instance_role(role: &str, number: usize) -> String {
        format!("{role} IH {number}")
    }

    /// That the instance of this role is smaller.
    pub fn smaller_role(role: &str) -> String {
        format!("{role} smaller")
    }

    /// That the chain so far relates its first term to the one after this step, counted from 1.
    pub fn link_role(step: usize) -> String {
        format!("through step {step}")
    }
}
