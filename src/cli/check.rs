//! `calcert check`.

use std::path::{Path, PathBuf};

use super::Error;
use super::batch::BatchArgs;
use super::live::Live;
use super::options::{CheckArgs, ProverArgs};
use super::output::{OutputArgs, Printed};
use crate::check::{Checked, Checker, Settings, Watcher, check_syntax};
use crate::files::folder_of;
use crate::report::{Report, Verdict, printable};
use crate::source::Source;
use crate::verify::Sealed;

/// Check proof files, and say where and why a proof fails
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  calcert check homework.proof
  calcert check --strict --lint homework.proof
  calcert check --json submissions/ > results.jsonl")]
pub struct Args {
    /// Proof files, or folders to search for .proof files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Only read the files. Needs no prover, proves nothing, and exits with 0 if they are well formed
    #[arg(long)]
    syntax_only: bool,
    #[command(flatten)]
    check: CheckArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    batch: BatchArgs,
}

/// A proof file's bytes, and its text or else the report that says why it has none.
pub(super) struct Loaded {
    pub bytes: Vec<u8>,
    pub source: Result<Source, Box<Report>>,
}

pub fn run(args: &Args, prover: &ProverArgs) -> Result<u8, Error> {
    let is_live = !args.output.json && matches!(&args.files[..], [only] if !only.is_dir());
    args.batch.run(&args.files, "proof", !args.output.json, |file, jobs| {
        let mut rest = None;
        let report = load(file).map(|loaded| match loaded.source {
            Ok(source) if args.syntax_only => check_syntax(&source, Some(folder_of(file)), None),
            // Setting up a prover has a display of its own, so that comes first.
            Ok(source) if is_live && prover.get().is_ok() => {
                let live = Live::new(&source);
                let report = check(&source, file, prover, args.check.settings(jobs), &live).report;
                rest = Some(live.finish(&report));
                report
            }
            Ok(source) => check(&source, file, prover, args.check.settings(jobs), &()).report,
            Err(report) => *report,
        });
        match report {
            Ok(report) if args.syntax_only && report.verdict == Verdict::Undecided => {
                well_formed(report, file, &args.output)
            }
            outcome => {
                let whole = args.output.format(file, outcome);
                Printed { text: rest.unwrap_or(whole.text), ..whole }
            }
        }
    })
}

pub(super) fn load(file: &Path) -> Result<Loaded, Error> {
    let (name, bytes) = (file.display().to_string(), Source::read(file).map_err(Error::opening(file))?);
    let source = Source::decode(&name, &bytes).map_err(|refusal| {
        Report { diagnostics: vec![refusal], ..Report::new(Source::new(name, ""), Verdict::Rejected) }.into()
    });
    Ok(Loaded { bytes, source })
}

/// With provers of its own, so that no other file can affect it.
fn check(
    source: &Source,
    file: &Path,
    prover: &ProverArgs,
    settings: Settings,
    watcher: &dyn Watcher,
) -> Checked {
    let folder = Some(folder_of(file));
    match prover.get() {
        Ok(prover) => Checker::new(prover, settings).check_watched(source, folder, watcher),
        Err(error) => Checked::without_book(check_syntax(source, folder, Some(&error.to_string()))),
    }
}

pub(super) fn certify(
    loaded: Loaded,
    file: &Path,
    prover: &ProverArgs,
    settings: Settings,
) -> Result<Sealed, Box<Report>> {
    let checked = check(&loaded.source?, file, prover, settings, &());
    match prover.get() {
        Ok(prover) => checked.certify(&prover, &loaded.bytes),
        Err(_) => Err(checked.report.into()),
    }
}

/// The verdict stays `undecided`, but all that was asked for has succeeded.
fn well_formed(report: Report, file: &Path, output: &OutputArgs) -> Printed {
    let (plain, proofs) = (!output.json && report.diagnostics.is_empty(), report.proofs.len());
    let line = format!("{}: well formed; proofs not checked: {proofs}\n", printable(&report.file));
    let printed = output.format(file, Ok(report));
    Printed { text: if plain { line } else { printed.text }, exit_code: 0, ..printed }
}
