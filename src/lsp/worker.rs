//! The thread that owns the checker, so that its provers stay warm from one check to the next.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crossbeam_channel::{Receiver, Sender};

use crate::check::{Checker, Search, Watcher, check_syntax};
use crate::elaborate::is_undecided;
use crate::report::Report;
use crate::source::Source;

pub struct Job {
    pub source: Source,
    pub folder: Option<PathBuf>,
    /// The file has just been opened, so the cache may answer it all and start no prover.
    pub is_first: bool,
    pub cancelled: Arc<AtomicBool>,
}

pub enum Event {
    /// Comes first, once the prover has been found or built. Holds the reason if there is none.
    Ready(Result<(), String>),
    /// The verdicts of a job, if advice on its failures is still to come.
    Judged(Box<Report>),
    /// One for each job, even if it was cancelled.
    Checked(Box<Report>),
}

impl Watcher for Sender<Event> {
    fn judged(&self, report: &dyn Fn() -> Report) {
        self.send(Event::Judged(report().into())).ok();
    }
}

pub fn run(checker: impl FnOnce() -> Result<Checker, String>, jobs: &Receiver<Job>, events: &Sender<Event>) {
    // An editor may start the server long before it opens a proof, and that should download nothing.
    let Ok(first) = jobs.recv() else { return };
    let checker = checker();
    events.send(Event::Ready(checker.as_ref().map(drop).map_err(String::clone))).ok();
    for Job { source, folder, is_first, cancelled } in std::iter::once(first).chain(jobs) {
        let report = match &checker {
            Ok(checker) => {
                checker
                    .check_watched_unless(&source, folder.as_deref(), &cancelled, Search::EachClaim, events)
                    .report
            }
            Err(reason) => check_syntax(&source, folder.as_deref(), Some(reason)),
        };
        // What got no answer is not in the cache, and would be waited for again.
        let is_answered = !report.diagnostics.iter().any(is_undecided);
        events.send(Event::Checked(report.into())).ok();
        if is_first
            && is_answered
            && let Ok(checker) = &checker
        {
            checker.warm_up(&source, folder.as_deref(), &cancelled);
        }
    }
}
