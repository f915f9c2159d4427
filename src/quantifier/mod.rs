//! `forall` and `exists` inside the terms of a proof.
//!
//! ACL2's terms have no quantifiers. So each quantified term becomes a call of a function that `defun-sk`
//! defines, in an event before the proof. This takes no prover, and the checker and
//! the verifier both do it. [`Spelling`] undoes it for whatever people read.

mod lift;
mod names;
mod parts;
mod replacing;
mod shape;
mod spelling;
#[cfg(test)]
mod tests;
mod words;

pub use lift::lift;
pub use names::{
    bound_variable, is_about_bound_variable, is_part_of_quantifier, is_quantifier, is_rule, is_universal,
    rule_of, witness_of,
};
pub use parts::has_free;
pub use shape::generated_for;
pub use spelling::Spelling;
