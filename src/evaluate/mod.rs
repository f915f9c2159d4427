//! An evaluator of ACL2's logic that shares no code with ACL2, and a search for values.
//!
//! `acl2-books/export.lisp` writes formulas and the definitions that they reach as a [`Program`].
//! A [`machine`] evaluates its terms from ACL2's [`primitives`] alone: no guards, no raw Lisp, no rules.
//! [`search`] tries a [`Formula`] on [`candidates`]. Work is counted in steps and the seed is fixed, so
//! every machine finds the same. What is found can refute a formula, and never proves one.

mod candidates;
mod environment;
mod machine;
mod number;
mod primitives;
mod program;
mod search;
#[cfg(test)]
mod tests;
mod value;

pub use program::{Formula, Program};
pub use search::{Assignment, Findings, test};

/// The Lisp module that writes programs and formulas.
pub const EXPORT: &str = include_str!("../../acl2-books/export.lisp");

/// Room for the deepest evaluation, and for the deepest term that is exported.
const STACK_BYTES: usize = 64 << 20;

/// Runs `work` on a thread whose stack is large enough for this module, and `meanwhile` on this one.
pub fn on_a_large_stack<T: Send, U>(
    work: impl FnOnce() -> T + Send,
    meanwhile: impl FnOnce() -> U,
) -> std::io::Result<(T, U)> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        let other = meanwhile();
        Ok((thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), other))
    })
}
