//! What a run found, as data. Rendering it is a separate job.

pub mod account;
mod audit;
pub mod codes;
mod diagnostic;
mod excerpt;
mod json;
mod outcome;
mod printable;
mod render;
#[cfg(test)]
mod tests;
mod values;

pub use audit::{Audit, Definition, DefinitionKind, Example};
pub use diagnostic::{Counterexample, Diagnostic, Fix, Severity};
pub use outcome::{Assumption, ProofReport, ProofVerdict, Report, Verdict};
pub use printable::{printable, printable_lines};
