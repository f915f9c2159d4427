//! The requests of `acl2-books/worlds.lisp`, which lead from one world to the next.

use super::questions::pairs;
use super::{Attempt, Oracle, Trouble, World};
use crate::sexp::{Sexp, lisp};

pub enum Admission {
    Admitted {
        world: World,
        assumptions: Vec<(Sexp, Sexp)>,
    },
    /// ACL2s took the form, but on trust that cannot be listed as a formula.
    Distrusted(String),
    Refused(Attempt),
}

impl Oracle<'_> {
    pub fn admit(&self, world: &World, form: &Sexp, steps: usize) -> Result<Admission, Trouble> {
        let request = lisp!("(:admit ,form ,steps)", form, steps = Sexp::natural(steps));
        let next = world.assuming([form.clone()]);
        let answer = self.remember(world, &request, || self.pool.advance(world, &request, &next))?;
        Ok(match answer.value.items() {
            [tag, expansion, assumptions] if tag.is(":ok") => Admission::Admitted {
                world: world.admitting(form, expansion),
                assumptions: pairs(assumptions),
            },
            [_, Sexp::String(reason)] => Admission::Distrusted(reason.to_string()),
            _ => Admission::Refused(Attempt::of(answer)),
        })
    }

    pub fn can_assume(&self, world: &World, event: &Sexp) -> Result<bool, Trouble> {
        let events = world.assuming([event.clone()]).events().clone();
        self.ask(world, &lisp!("(:can-assume ,events)", events)).map(|answer| Attempt::of(answer).is_proved())
    }
}
