//! What `check` shows while it works on one file: each diagnostic, and on a terminal the proof in hand.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::ProgressBar;

use super::output::{self, wants_colour};
use crate::check::Watcher;
use crate::report::{Diagnostic, Report, printable};
use crate::source::Source;

pub struct Live<'a> {
    source: &'a Source,
    /// On standard error, and hidden unless that is a terminal.
    status: ProgressBar,
    /// The proofs in hand, the oldest first.
    proofs: Mutex<Vec<String>>,
    shown: Mutex<Vec<Diagnostic>>,
}

impl<'a> Live<'a> {
    pub fn new(source: &'a Source) -> Self {
        let status = ProgressBar::new_spinner().with_message("checking the definitions");
        status.set_style(
            indicatif::ProgressStyle::with_template("{spinner} {wide_msg}").expect("a valid template"),
        );
        if !status.is_hidden() {
            status.enable_steady_tick(Duration::from_millis(100));
        }
        Self { source, status, proofs: Mutex::default(), shown: Mutex::default() }
    }

    /// The report as text, without what has been shown.
    pub fn finish(self, report: &Report) -> String {
        self.status.finish_and_clear();
        report.render_after(&lock(&self.shown), wants_colour())
    }
}

impl Watcher for Live<'_> {
    fn working_on(&self, proof: &str, begins: bool) {
        let mut proofs = lock(&self.proofs);
        if begins {
            proofs.push(proof.to_owned());
        } else if let Some(index) = proofs.iter().position(|it| it == proof) {
            proofs.remove(index);
        }
        let subject = proofs.first().map_or("the other forms", String::as_str);
        self.status.set_message(format!("checking {}", printable(subject)));
    }

    fn wants_early_diagnostics(&self) -> bool {
        true
    }

    fn found(&self, diagnostic: &Diagnostic) {
        self.status.suspend(|| output::print(&diagnostic.render(self.source, wants_colour())));
        lock(&self.shown).push(diagnostic.clone());
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
