//! Runs a graph of tasks side by side, and records each one that is done.

use std::collections::BTreeSet;
use std::fs::File;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use super::SetupError;
use super::error::At;
use super::progress::Progress;

type Work<'a> = Box<dyn FnOnce(&Progress) -> Result<(), SetupError> + Send + 'a>;

/// Its work must cope with whatever an interrupted attempt left behind.
pub struct Task<'a> {
    pub name: String,
    pub needs: Vec<String>,
    /// Its weight in the progress bar.
    pub seconds: u64,
    work: Work<'a>,
}

impl<'a> Task<'a> {
    pub fn new(
        name: impl Into<String>,
        seconds: u64,
        work: impl FnOnce(&Progress) -> Result<(), SetupError> + Send + 'a,
    ) -> Self {
        Self { name: name.into(), needs: Vec::new(), seconds, work: Box::new(work) }
    }

    pub fn after(mut self, needs: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.needs.extend(needs.into_iter().map(Into::into));
        self
    }
}

/// The tasks that no earlier run has finished.
pub fn remaining<'a>(mut tasks: Vec<Task<'a>>, records: &Path) -> Vec<Task<'a>> {
    tasks.retain(|task| !record_of(&task.name, records).exists());
    tasks
}

/// Starts each task, earliest in the list first, once none that it needs is waiting or running.
/// After a failure it starts no more, and lets those under way finish so that their work is kept.
pub fn run(
    mut waiting: Vec<Task>,
    records: &Path,
    workers: usize,
    progress: &Progress,
) -> Result<(), SetupError> {
    let mut unfinished: BTreeSet<String> = waiting.iter().map(|task| task.name.clone()).collect();
    let (report, reports) = mpsc::channel();
    let mut running = BTreeSet::new();
    let mut result = Ok(());
    thread::scope(|scope| {
        loop {
            let is_ready = |task: &Task| task.needs.iter().all(|need| !unfinished.contains(need));
            while result.is_ok()
                && running.len() < workers
                && let Some(index) = waiting.iter().position(is_ready)
            {
                let Task { name, seconds, work, .. } = waiting.remove(index);
                running.insert(name.clone());
                let report = report.clone();
                scope.spawn(move || {
                    let started = Instant::now();
                    let attempt = || work(progress).and_then(|()| record(&name, records));
                    // A panic must be reported too, or the loop would wait for ever.
                    let outcome = panic::catch_unwind(AssertUnwindSafe(attempt));
                    let _ = report.send((name, seconds, started.elapsed(), outcome));
                });
            }
            progress.show_running(&running);
            if running.is_empty() {
                return result;
            }
            let (name, seconds, took, outcome) = reports.recv().expect("a sender is held here");
            running.remove(&name);
            match outcome.unwrap_or_else(|payload| panic::resume_unwind(payload)) {
                Ok(()) => {
                    progress.finished(&name, seconds, took);
                    unfinished.remove(&name);
                }
                Err(error) => {
                    progress.failed(&name);
                    result = result.and(Err(error));
                }
            }
        }
    })
}

/// The task's files reach the disk before its record does, so a power cut cannot fake it.
fn record(name: &str, records: &Path) -> Result<(), SetupError> {
    sync_file_system(records).at(records)?;
    let record = record_of(name, records);
    File::create(&record).map(drop).at(&record)
}

#[cfg(target_os = "linux")]
fn sync_file_system(folder: &Path) -> io::Result<()> {
    let folder = File::open(folder)?;
    // SAFETY: the call takes a descriptor that we own, and no pointer.
    let status = unsafe { libc::syncfs(std::os::fd::AsRawFd::as_raw_fd(&folder)) };
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

#[cfg(not(target_os = "linux"))]
fn sync_file_system(_: &Path) -> io::Result<()> {
    // SAFETY: the call takes nothing.
    unsafe { libc::sync() };
    Ok(())
}

fn record_of(name: &str, records: &Path) -> PathBuf {
    records.join(name.replace([' ', '/'], "-"))
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;
    use std::time::Duration;

    use super::*;

    /// Runs a chain of three tasks, listed backwards, and says which were attempted.
    fn attempt(records: &Path, failing: &str) -> (Vec<&'static str>, bool) {
        let attempted = Mutex::new(Vec::new());
        let task = |name: &'static str| {
            let attempted = &attempted;
            Task::new(name, 1, move |_| {
                attempted.lock().unwrap().push(name);
                if name == failing { Err(SetupError::NoMirror) } else { Ok(()) }
            })
        };
        let tasks = vec![task("c").after(["b/1"]), task("b/1").after(["a"]), task("a")];
        let result = run(remaining(tasks, records), records, 2, &Progress::new(3));
        (attempted.into_inner().unwrap(), result.is_ok())
    }

    #[test]
    fn a_second_run_resumes_at_the_task_that_failed() {
        let records = tempfile::tempdir().unwrap();
        assert_eq!(attempt(records.path(), "b/1"), (vec!["a", "b/1"], false));
        assert_eq!(attempt(records.path(), ""), (vec!["b/1", "c"], true));
        assert_eq!(attempt(records.path(), ""), (vec![], true));
    }

    #[test]
    fn independent_tasks_run_side_by_side() {
        let records = tempfile::tempdir().unwrap();
        let (sender, receiver) = mpsc::channel();
        let tasks = vec![
            Task::new("listen", 1, move |_| {
                receiver.recv_timeout(Duration::from_secs(30)).unwrap();
                Ok(())
            }),
            Task::new("speak", 1, move |_| {
                sender.send(()).unwrap();
                Ok(())
            }),
        ];
        assert!(run(tasks, records.path(), 2, &Progress::new(2)).is_ok());
    }
}
