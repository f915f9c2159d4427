//! The command line. Each command has a file, with its `Args` and its `run`.

mod batch;
mod certify;
mod check;
mod completions;
mod extract;
mod fill;
mod grade;
mod live;
mod lsp;
mod memory;
mod options;
mod output;
mod render;
mod serve;
mod setup;
mod show;
mod verify;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::interrupt;
use crate::report::printable_lines;

const USAGE: u8 = 2;
const UNDECIDED: u8 = 4;

/// Enough for the deepest term that the reader takes.
const STACK_BYTES: usize = 64 << 20;

/// Checks calculational proofs, and compiles them into certificates that ACL2s replays.
#[derive(Parser)]
#[command(
    name = "calcert",
    version,
    after_help = "\
Examples:
  calcert check homework.proof
  calcert certify paper.proof -o paper.calcert
  calcert verify paper.calcert

Exit codes:
  0  proved        1  rejected        2  wrong usage, or a file cannot be opened
  3  conditional   4  undecided"
)]
struct Cli {
    #[command(flatten)]
    prover: options::ProverArgs,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Args),
    Certify(certify::Args),
    Verify(verify::Args),
    Extract(extract::Args),
    Show(show::Args),
    Render(render::Args),
    Fill(fill::Args),
    Serve(serve::Args),
    Grade(grade::Args),
    Lsp(lsp::Args),
    Setup(setup::Args),
    Completions(completions::Args),
}

/// Why a command could not do its work. A verdict is never one of these.
#[derive(Debug, thiserror::Error)]
enum Error {
    #[error("{0}")]
    Usage(String),
    #[error("cannot {action} {}: {source}", path.display())]
    File { action: &'static str, path: PathBuf, source: io::Error },
    #[error("{0}")]
    NoProver(String),
}

impl Error {
    fn opening(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::File { action: "open", path: path.into(), source }
    }

    fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::File { action: "write", path: path.into(), source }
    }

    fn exit_code(&self) -> u8 {
        match self {
            Self::Usage(_) | Self::File { .. } => USAGE,
            Self::NoProver(_) => UNDECIDED,
        }
    }

    fn text(&self) -> String {
        format!("error: {}", printable_lines(&self.to_string(), ""))
    }
}

/// Runs calcert as its command line does. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let Cli { prover, command } = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(error) => {
            error.print().ok();
            return ExitCode::from(if error.use_stderr() { USAGE } else { 0 });
        }
    };
    if let Err(error) = interrupt::install() {
        output::say(&format!("warning: an interrupt may leave a prover running: {error}"));
    }
    let outcome = stacker::grow(STACK_BYTES, || match command {
        Command::Check(args) => check::run(&args, &prover),
        Command::Certify(args) => certify::run(&args, &prover),
        Command::Verify(args) => verify::run(&args, &prover),
        Command::Extract(args) => extract::run(&args),
        Command::Show(args) => show::run(&args),
        Command::Render(args) => render::run(&args, &prover),
        Command::Fill(args) => fill::run(&args, &prover),
        Command::Serve(args) => serve::run(&args, &prover),
        Command::Grade(args) => grade::run(&args, &prover),
        Command::Lsp(args) => lsp::run(&args, &prover),
        Command::Setup(args) => setup::run(&args, &prover),
        Command::Completions(args) => completions::run(&args),
    });
    ExitCode::from(outcome.unwrap_or_else(|error| {
        output::say(&error.text());
        error.exit_code()
    }))
}
