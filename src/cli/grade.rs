//! `calcert grade`.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::batch::BatchArgs;
use super::check::load;
use super::options::{CheckArgs, ProverArgs};
use super::{Error, USAGE, output};
use crate::check::Checker;
use crate::files::folder_of;
use crate::grade::{Allowances, Assignment, Grade, Grader, Imports, Status, sheet};
use crate::prover::{Prover, SandboxMode};
use crate::report::{Report, Verdict};
use crate::source::Source;
use crate::verify::Limits;

/// Some forty times a long homework.
const MOST_BYTES: u64 = 1 << 20;

/// Grade proof files against an assignment, with points for each statement that is proved
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  calcert grade --assignment hw3.proof submissions/
  calcert grade --assignment hw3.proof --format csv submissions/ > hw3.csv
  calcert grade --assignment hw3.proof --format gradescope submission/ > results.json

The assignment is a proof file with a line such as `; points: 10` before each statement to prove.

Exit codes, the first that applies:
  2  the assignment cannot be used, or a submission cannot be opened
  1  some points were not earned   4  some are undecided   0  all were earned")]
pub struct Args {
    /// The definitions, the given lemmas and assumptions, and the statements with their points
    #[arg(long, value_name = "FILE")]
    assignment: PathBuf,
    /// Proof files, or folders to search for .proof files
    #[arg(required = true, value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,
    /// How to print the grades
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
    /// Let students define functions of their own. A contract can then prove what a calculation should
    #[arg(long)]
    allow_definitions: bool,
    /// Let students cite ACL2s's own theorems
    #[arg(long)]
    allow_library: bool,
    /// Give points to short proofs, and to those that use a quantifier, an instance of a theory or an import
    #[arg(long)]
    allow_extensions: bool,
    /// Seconds for one check or replay of a submission. The proof that uses them up is undecided
    #[arg(long, value_name = "SECONDS", default_value_t = 300)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    time_limit: u64,
    /// Seconds for all the checks and replays of one submission, which then share them
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(1..))]
    total_time: Option<u64>,
    /// Megabytes for each prover. A proof that needs more is undecided
    #[arg(long, value_name = "MB", default_value_t = Prover::DEFAULT_MEMORY_LIMIT)]
    #[arg(value_parser = clap::value_parser!(u64).range(300..))]
    memory_limit: u64,
    #[command(flatten)]
    check: CheckArgs,
    #[command(flatten)]
    batch: BatchArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Table,
    Csv,
    /// The results.json of one submission
    Gradescope,
}

/// Why a submission has no text.
enum Unread {
    CannotOpen(String),
    Refused(String),
}

pub fn run(args: &Args, prover: &ProverArgs) -> Result<u8, Error> {
    let inputs = inputs(args)?;
    let grader = grader(args, prover)?;
    let (mut grades, mut codes) = (Vec::new(), Vec::new());
    let grade = |path: &Path, jobs| {
        let unreadable = |reason| Grade::unreadable(path.display().to_string(), &grader.assignment, reason);
        match read(path) {
            Ok(source) => with_code(grader.grade(&source, args.check.settings(jobs))),
            Err(Unread::Refused(reason)) => with_code(unreadable(reason)),
            Err(Unread::CannotOpen(reason)) => (unreadable(reason), USAGE),
        }
    };
    args.batch.each(&inputs, grade, |(grade, code)| {
        grades.push(grade);
        codes.push(code);
    });
    output::print(&match args.format {
        Format::Table => sheet::table(&grader.assignment, &grades),
        Format::Csv => sheet::csv(&grader.assignment, &grades),
        Format::Gradescope => {
            grades.iter().map(|grade| sheet::gradescope(&grader.assignment, grade)).collect()
        }
    });
    let undecided = grades.iter().filter(|grade| grade.has(Status::Undecided)).count();
    if undecided > 0 {
        output::say(&format!(
            "warning: submissions with undecided points: {undecided}. Grade them again with higher limits."
        ));
    }
    Ok(output::worst(codes))
}

/// A folder that does not hold what it should is itself an input, which will say so.
fn inputs(args: &Args) -> Result<Vec<PathBuf>, Error> {
    let is_single = args.format == Format::Gradescope;
    if is_single && args.submissions.len() > 1 {
        return Err(Error::Usage(
            "Gradescope's results are for one submission: name one file or folder".into(),
        ));
    }
    let under = |path: &PathBuf| {
        let found = args.batch.inputs(std::slice::from_ref(path), "proof").ok();
        found.filter(|files| !is_single || files.len() == 1).unwrap_or_else(|| vec![path.clone()])
    };
    Ok(args.submissions.iter().flat_map(under).collect())
}

fn grader(args: &Args, prover: &ProverArgs) -> Result<Grader, Error> {
    let unusable = |report: Box<Report>| {
        let text = format!("the assignment cannot be used\n{}", report.render(false));
        if report.verdict == Verdict::Undecided { Error::NoProver(text) } else { Error::Usage(text) }
    };
    let source = load(&args.assignment)?.source.map_err(unusable)?;
    let imports = Imports::of(&source, folder_of(&args.assignment)).map_err(unusable)?;
    if !imports.is_empty() && !args.allow_extensions {
        return Err(Error::Usage(
            "the assignment has an `Import`, so grade it with --allow-extensions".into(),
        ));
    }
    let source = imports.pasted_into(&source);
    let draft = Assignment::read(&source).map_err(unusable)?;

    // Where the sandbox is required and missing, the assignment fails before any submission is read.
    let sandbox = SandboxMode::Required;
    let prover = Prover { memory_limit: args.memory_limit, ..prover.get()? };
    let limits = Limits { sandbox, timeout: Duration::from_secs(args.time_limit) };
    let checker = Checker::new(prover.clone(), args.check.settings(1));
    let patient = Limits::patient(sandbox);
    let assignment = draft.admit(&prover, &checker, patient).map_err(unusable)?;
    let allowances = Allowances {
        own_definitions: args.allow_definitions,
        library_lemmas: args.allow_library,
        extensions: args.allow_extensions,
    };
    Ok(Grader {
        assignment,
        imports,
        allowances,
        prover,
        limits,
        total_time: args.total_time.map(Duration::from_secs),
    })
}

fn read(path: &Path) -> Result<Source, Unread> {
    let cannot_open = |error| Unread::CannotOpen(format!("cannot be opened: {error}"));
    let entry = fs::symlink_metadata(path).map_err(cannot_open)?;
    let refusal = match entry.len() {
        _ if entry.is_dir() => "this folder should hold exactly one .proof file".into(),
        // A link could lead to the solutions, and a pipe would never end.
        _ if !entry.is_file() => "this is a link or a device, and not a plain file".into(),
        length if length > MOST_BYTES => format!("this file is larger than {} MiB", MOST_BYTES >> 20),
        _ => match Source::decode(path.display().to_string(), &Source::read(path).map_err(cannot_open)?) {
            Ok(source) => return Ok(source),
            Err(refusal) => refusal.message,
        },
    };
    Err(Unread::Refused(refusal))
}

fn with_code(grade: Grade) -> (Grade, u8) {
    let verdicts = grade.marks.iter().map(|mark| match mark.status {
        Status::Earned => Verdict::Proved,
        Status::Undecided => Verdict::Undecided,
        _ => Verdict::Rejected,
    });
    let code = output::worst(verdicts.map(|verdict| verdict.exit_code(true)));
    (grade, code)
}
