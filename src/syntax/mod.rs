//! The proof format: from text to a [`Document`], with no prover involved.
//!
//! The lexer finds the tokens that open a *clause*: a proof's header, a section, a labelled item,
//! a step or `QED`. Each clause is parsed by itself and then added to the proof that is open. So a
//! mistake costs one clause, and only one clause's tokens are in memory at a time.

mod assemble;
mod ast;
mod clause;
mod commented;
mod draft;
mod explain;
mod heading;
mod hint;
mod lexer;
mod parsers;
mod prose;
mod quantification;
mod recover;
mod scan;
mod short;
mod timing;
mod token;
mod variables;

pub use assemble::{parse, parse_from};
pub use ast::*;
pub use commented::commented_proof;
pub use lexer::tokens;
pub use quantification::Quantification;
pub use token::{Section, TokenKind};
pub use variables::{Variable, is_variable, recognizer, typed_variables};
#[cfg(test)]
mod tests;
