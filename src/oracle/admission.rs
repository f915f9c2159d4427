//! The requests of `acl2-books/worlds.lisp`, which lead from one world to the next.

use super::questions::pairs;
use super::world::without_local;
use super::{Attempt, Oracle, Trouble, World};
use crate::sexp::{Sexp, lisp};

pub enum Admission {
    Admitted(Admitted),
    /// ACL2s took the form, but on trust that cannot be listed as a formula.
    Distrusted(String),
    Refused(Attempt),
}

#[derive(Clone)]
pub struct Admitted {
    pub world: World,
    pub form: Sexp,
    /// The form as ACL2 records it, with the choices that its macros made.
    pub expansion: Sexp,
    /// Each has a name and a formula.
    pub assumptions: Vec<(Sexp, Sexp)>,
    /// Of its theorems, functions, macros and constants.
    pub names: Vec<Sexp>,
    /// Whether it has left events in the world that a book does not keep.
    pub leaves_local_events: bool,
}

impl Oracle<'_> {
    pub fn admit(&self, world: &World, form: &Sexp, steps: usize) -> Result<Admission, Trouble> {
        let steps = Sexp::natural(steps);
        let request = lisp!("(:admit ,form ,steps)", form, steps);
        let next = |fingerprint: &Sexp| world.key_after(form, fingerprint);
        let answer =
            self.remember(world, &request, || self.pool.advance_with_spare(world, &request, next))?;
        Ok(match answer.value.items() {
            [tag, fingerprint, expansion, assumptions, local] if tag.is(":ok") => {
                // ACL2 records no expansion for what is local.
                let mut shortcuts = vec![without_local(expansion), without_local(form)];
                shortcuts.dedup();
                let repeat = lisp!(
                    "(:repeat ,fingerprint (,@shortcuts) ,form ,steps)",
                    fingerprint,
                    shortcuts,
                    form,
                    steps
                );
                Admission::Admitted(Admitted {
                    world: world.followed_by(next(fingerprint), repeat),
                    form: form.clone(),
                    expansion: expansion.clone(),
                    assumptions: pairs(assumptions),
                    names: fingerprint.items().iter().skip(1).cloned().collect(),
                    leaves_local_events: !local.is_nil(),
                })
            }
            [_, Sexp::String(reason)] => Admission::Distrusted(reason.to_string()),
            _ => Admission::Refused(Attempt::of(answer)),
        })
    }

    /// The world after `form` with its proofs skipped, if it is well formed. That is the world that
    /// [`Self::admit`] gives only if the two are equal.
    pub fn anticipate(&self, world: &World, form: &Sexp) -> Result<Option<World>, Trouble> {
        let event = without_local(form);
        let request = lisp!("(:assume (,event))", event);
        let next = |fingerprint: &Sexp| world.key_after(form, fingerprint);
        let answer = self.remember(world, &request, || self.pool.advance(world, &request, next))?;
        let Some([fingerprint]) = answer.value.arguments_of(":ok") else { return Ok(None) };
        let repeat = lisp!("(:repeat ,fingerprint (,event) ,form)", fingerprint, event, form);
        Ok(Some(world.followed_by(next(fingerprint), repeat)))
    }

    pub fn can_assume(&self, world: &World, event: &Sexp) -> Result<bool, Trouble> {
        let request = lisp!("(:can-assume (,event))", event = without_local(event));
        self.ask(world, &request).map(|answer| Attempt::of(answer).is_proved())
    }

    /// The index of the first event that makes no sense without the local events before it.
    pub fn first_unexportable(&self, world: &World, events: &[Sexp]) -> Result<Option<usize>, Trouble> {
        let answer = self.ask(world, &lisp!("(:first-unexportable (,@events))", events))?;
        match answer.value.arguments_of(":ok") {
            Some([index]) => Ok(index.to_string().parse().ok()),
            _ => Err(Trouble::NoAnswer("ACL2s could not repeat the file without its local forms".into())),
        }
    }
}
