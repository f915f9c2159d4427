//! Drives the `calcert` binary as its users do, with the real prover. One test program, because
//! each more of them is another link.

mod advice;
mod batch;
mod certify;
mod check;
mod diagnostics;
mod fill;
mod grade;
mod guards;
mod imports;
mod library;
mod lsp;
mod manual;
mod messages;
mod provers;
mod quantifiers;
mod referee;
mod released;
mod render;
mod serve;
mod setup;
mod short;
mod sizes;
mod soundness;
mod support;
mod verify;
mod worlds;
