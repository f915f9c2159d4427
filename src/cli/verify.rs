//! `calcert verify`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Error;
use super::batch::BatchArgs;
use super::check::load;
use super::options::ProverArgs;
use super::output::OutputArgs;
use crate::prover::SandboxMode;
use crate::report::{Report, Verdict};
use crate::verify::{self, Demands, Expectation, Limits};

/// Replay certificates in a fresh, sandboxed ACL2s, and print what they prove
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  calcert verify paper.calcert
  calcert verify paper.calcert --expect my-statements.proof
  calcert verify --json certs/ > results.jsonl")]
pub struct Args {
    /// Certificates, folders that they were extracted to, or folders to search for .calcert files
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Your own definitions and statements, without proofs. Each must be among those proved
    #[arg(long, value_name = "FILE")]
    expect: Option<PathBuf>,
    /// Reject any certificate but the one with this id
    #[arg(long, value_name = "HASH", value_parser = parse_id)]
    id: Option<String>,
    /// Show each statement and definition with its macros and constants expanded
    #[arg(long)]
    expanded: bool,
    /// Seconds for one replay
    #[arg(long, value_name = "SECONDS", default_value_t = Limits::DEFAULT_SECONDS)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    timeout: u64,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    batch: BatchArgs,
}

pub fn run(args: &Args, prover: &ProverArgs) -> Result<u8, Error> {
    let limits = Limits { sandbox: SandboxMode::Required, timeout: Duration::from_secs(args.timeout) };
    let demands = match args.expect.as_deref().map(|file| expectation(file, prover, limits)).transpose() {
        Ok(expectation) => Ok(Demands { id: args.id.clone(), expectation }),
        // That is no fault of the referee's, and leaves each certificate undecided.
        Err(Error::NoProver(reason)) => Err(reason),
        Err(error) => return Err(error),
    };
    let verify = |path: &Path| match verify::open(path).map_err(Error::opening(path))? {
        Ok(certificate) => {
            let demands = demands.as_ref().map_err(|reason| Error::NoProver(reason.clone()))?;
            let name = path.display().to_string();
            Ok(verify::verify(&prover.get()?, &name, &certificate, limits, demands).expanded(args.expanded))
        }
        Err(refused) => Ok(*refused),
    };
    args.batch.run(&args.certificates, "calcert", !args.output.json, |path, _| {
        args.output.format(path, verify(path))
    })
}

fn expectation(file: &Path, prover: &ProverArgs, limits: Limits) -> Result<Expectation, Error> {
    let unusable = |report: Box<Report>| {
        let text = format!("the expectation cannot be used\n{}", report.render(false));
        if report.verdict == Verdict::Undecided { Error::NoProver(text) } else { Error::Usage(text) }
    };
    let source = load(file)?.source.map_err(unusable)?;
    Expectation::load(&prover.get()?, &source, limits).map_err(unusable)
}

/// A part of an id is not enough: a cheat can search for a certificate that shares it.
fn parse_id(text: &str) -> Result<String, &'static str> {
    let is_hash = text.len() == 64 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_hash.then(|| text.to_ascii_lowercase()).ok_or("an id is 64 hexadecimal digits")
}
