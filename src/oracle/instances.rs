//! The requests of `acl2-books/instances.lisp`, with types.

use super::questions::pairs;
use super::{Oracle, Trouble, World};
use crate::sexp::{Sexp, lisp};
use crate::term;

/// What comes of putting something in the place of a function.
pub enum Replacement {
    Lambda {
        written: Sexp,
        free: Vec<Sexp>,
    },
    /// That is no function, or one that ACL2's own axioms are about.
    Fixed,
    /// It is no function of so many arguments.
    Arity(Sexp),
    IllFormed(String),
}

pub enum Instantiated {
    /// Translated and normalized.
    Theorem { formula: Sexp, postulates: Vec<Postulate> },
    /// The name of an assumption about a function that is replaced.
    Assumed(Sexp),
    /// ACL2 does not know all the postulates.
    Unknown,
}

pub struct Postulate {
    pub general: Sexp,
    pub instance: Sexp,
}

impl Oracle<'_> {
    /// Each of `replaced` is `(function replacement)`.
    pub fn replacements(&self, world: &World, replaced: &[Sexp]) -> Result<Vec<Replacement>, Trouble> {
        self.for_each(world, ":replacements", replaced, |entry| match entry.items() {
            [_, written, _, free] => {
                Replacement::Lambda { written: written.clone(), free: free.items().to_vec() }
            }
            [_, Sexp::String(complaint)] => Replacement::IllFormed(complaint.to_string()),
            [_, arity] => Replacement::Arity(arity.clone()),
            _ => Replacement::Fixed,
        })
    }

    pub fn instantiate(
        &self,
        world: &World,
        formula: &Sexp,
        replaced: &[Sexp],
    ) -> Result<Instantiated, Trouble> {
        let answer =
            self.ask(world, &lisp!("(:theory-instance ,formula (,@replaced))", formula, replaced))?.value;
        let postulate = |(general, instance)| Postulate {
            general: term::normalize(&general),
            instance: term::normalize(&instance),
        };
        Ok(match (answer.arguments_of(":ok"), answer.arguments_of(":assumed")) {
            (Some([formula, postulates @ ..]), _) => Instantiated::Theorem {
                formula: term::normalize(formula),
                postulates: pairs(&Sexp::list(postulates.to_vec())).into_iter().map(postulate).collect(),
            },
            (_, Some([name])) => Instantiated::Assumed(name.clone()),
            _ => Instantiated::Unknown,
        })
    }
}
