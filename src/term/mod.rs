//! Terms as ACL2 translates them: a variable, `(quote value)`, or a function applied to terms.
//!
//! ACL2s does the translating. This module only compares, matches and presents its results, to
//! decide what to ask next; nothing here accepts a step.

pub mod atoms;
mod matching;
mod present;
mod shape;

pub use matching::{Substitution, matches, substitute, variables};
pub use present::{Style, constant, usual_name};
pub use shape::{
    Implication, call, conjuncts, functions, is_arithmetical, is_nonlinear, is_true, normalize, quoted,
    subterms,
};
