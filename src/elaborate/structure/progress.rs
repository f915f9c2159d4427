//! A simple proof's events so far, and how they fit together.

use super::part::Part;
use crate::argument::Names;
use crate::book::{Derivation, Event, FactId};
use crate::elaborate::justify::claim::Justification;

#[derive(Clone)]
pub struct Progress<'a> {
    pub part: &'a Part<'a>,
    pub events: Vec<Event>,
    pub derivation: Derivation,
}

impl Progress<'_> {
    pub fn add(&mut self, role: &str, justification: Justification) -> FactId {
        self.add_supported(role, justification, Vec::new())
    }

    /// The events of `support` give it those of its hypotheses that are no facts.
    pub fn add_supported(&mut self, role: &str, justification: Justification, support: Vec<Event>) -> FactId {
        let guards =
            justification.guards.iter().map(|guards| self.part.event(&Names::guards_role(role), guards));
        let events: Vec<_> =
            support.into_iter().chain(guards).chain([self.part.event(role, &justification.step)]).collect();
        let lemmas = events.iter().map(|event| event.name.clone()).collect();
        self.events.extend(events);
        self.derivation.derive(justification.step.claim, justification.premises, lemmas)
    }
}
