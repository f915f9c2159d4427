//! Grades a stranger's file against a teacher's assignment.
//!
//! 1. [`screen`] sets aside each form that the assignment does not give, so that nothing but a
//!    calculation can establish anything. [`extensions`] does the same for proofs beyond the paper's form.
//! 2. [`salvage`] checks the rest and cuts out what fails, until what is left has a book.
//! 3. That book is replayed as a certificate's is, and [`judge`] holds its claims against the
//!    assignment's statements. Only this step awards points.

mod assignment;
mod clock;
mod definitions;
mod extensions;
mod imports;
mod judge;
mod library;
mod places;
mod points;
mod restate;
mod salvage;
mod screen;
pub mod sheet;

use std::time::Duration;

use crate::check::{Checker, Settings};
use crate::prover::Prover;
use crate::report::Diagnostic;
use crate::source::Source;
use crate::verify::Limits;
pub use assignment::Assignment;
use clock::Clock;
pub use imports::Imports;
use judge::Examined;
use library::Library;
use points::Points;
use salvage::Salvager;
pub use screen::Allowances;
use screen::{Objection, Screen};

pub struct Grader {
    pub assignment: Assignment,
    /// The assignment's. It has none unless extensions are allowed.
    pub imports: Imports,
    pub allowances: Allowances,
    pub prover: Prover,
    /// Its timeout bounds each check of a whole file.
    pub limits: Limits,
    /// For one submission.
    pub total_time: Option<Duration>,
}

pub struct Grade {
    pub submission: Source,
    /// One for each problem, in order.
    pub marks: Vec<Mark>,
    /// About the file, and not about one of its proofs.
    pub remarks: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Mark {
    pub status: Status,
    /// One line.
    pub reason: String,
    /// The checker's, about the proof that was meant for this problem.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Earned,
    NotAttempted,
    Failed,
    Blocked,
    OtherStatement,
    NotAllowed,
    Undecided,
    /// The file as a whole cannot be graded.
    Unreadable,
}

impl Status {
    pub fn label(self) -> &'static str {
        match self {
            Self::Earned => "earned",
            Self::NotAttempted => "not attempted",
            Self::Failed => "failed",
            Self::Blocked => "blocked",
            Self::OtherStatement => "other statement",
            Self::NotAllowed => "not allowed",
            Self::Undecided => "undecided",
            Self::Unreadable => "unreadable",
        }
    }
}

impl Mark {
    fn new(status: Status, reason: impl Into<String>) -> Self {
        Self { status, reason: reason.into(), diagnostics: Vec::new() }
    }
}

impl Grade {
    pub fn unreadable(name: String, assignment: &Assignment, reason: String) -> Self {
        let marks = vec![Mark::new(Status::Unreadable, &reason); assignment.problems.len()];
        Self { submission: Source::new(name, ""), marks, remarks: vec![reason] }
    }

    pub fn has(&self, status: Status) -> bool {
        self.marks.iter().any(|mark| mark.status == status)
    }
}

impl Grader {
    /// With provers of its own, so that no other submission can affect it.
    pub fn grade(&self, source: &Source, mut settings: Settings) -> Grade {
        // The text alone does not always tell whether a name in a substitution is a function.
        settings.options.instances = self.allowances.extensions;
        let source = &self.imports.pasted_into(source);
        let clock = &Clock::start(self.limits.timeout, self.total_time);
        // Its provers are gone before the replay starts one.
        let salvage = |withheld| {
            let library = &Library::new(&self.prover, &settings, &self.assignment);
            let checker = &Checker::new(self.prover.clone(), settings.clone());
            let screen = Screen { assignment: &self.assignment, allowances: self.allowances, withheld };
            let salvager = Salvager { checker, library, screen, clock };
            restate::restated(&salvager, salvager.salvage(source))
        };
        let examine = |withheld| Examined::replay(self, salvage(withheld), clock);
        let whole = examine(&[]);
        // A lemma that is given after a problem may be its very answer. If one has been moved up,
        // the proof must also hold without it.
        let marks =
            self.assignment.problems.iter().map(|problem| match whole.follows_a_later_lemma(problem) {
                true => for_want_of_a_later_lemma(examine(&problem.later_lemmas).mark(problem)),
                false => whole.mark(problem),
            });
        Grade { submission: source.clone(), marks: marks.collect(), remarks: whole.remarks() }
    }
}

/// The mark of a proof that held with the later lemmas, and has been examined without them.
fn for_want_of_a_later_lemma(mark: Mark) -> Mark {
    match mark.status {
        Status::Earned | Status::Undecided => mark,
        _ => Mark {
            status: Status::NotAllowed,
            reason: format!("it needs a form which {}", Objection::Withheld),
            ..mark
        },
    }
}
