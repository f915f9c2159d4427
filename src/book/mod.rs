//! The book: what elaboration found, written out as ACL2s events. Nothing here asks the prover.

mod derivation;
mod layout;
mod obligation;
mod pieces;

pub use derivation::{Derivation, FactId};
pub use layout::{Book, Compiled, Event};
pub use obligation::{Instance, Obligation, Rules, Theory, TheoryInstance, implication};
