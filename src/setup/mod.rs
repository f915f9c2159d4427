//! Finds an ACL2s, or builds one in calcert's home.
//!
//! The build is a graph of tasks (`plan`), run side by side (`schedule`). Each task can be run
//! again from its start, and is recorded only once its results are on disk, so an interrupted
//! build resumes. The launcher appears last, after a smoke test, and is the mark of a whole build.

mod acl2;
mod apt;
mod error;
mod fetch;
mod image;
mod layout;
mod lookup;
mod mirror;
mod packages;
mod plan;
mod platform;
mod progress;
mod sbcl;
mod schedule;
mod tool;

use std::fs::{self, File, TryLockError};
use std::path::Path;
use std::time::Instant;

use indicatif::DecimalBytes;

pub use error::SetupError;
pub use lookup::locate;

use self::error::At;
use self::layout::Layout;
use self::plan::Plan;
use self::platform::Platform;
use self::progress::{Progress, say};
use crate::home;
use crate::prover::Prover;

/// The prover that [`locate`] finds, or else one built now. Speaks only on standard error.
pub fn ensure(explicit: Option<&Path>, may_build: bool) -> Result<Prover, SetupError> {
    if let Some(prover) = locate(explicit)? {
        return Ok(prover);
    }
    if !may_build {
        return Err(SetupError::BuildForbidden);
    }
    let layout = Layout::in_home(&home::directory()?);
    layout.check_usable()?;
    let _lock = lock(&layout.lock_file())?;
    // The lock's last holder may have done the work.
    if !layout.is_built() {
        build(&layout)?;
    }
    Ok(lookup::prover_at(layout.launcher()))
}

/// The real prover, for unit tests.
#[cfg(test)]
pub fn test_prover() -> Prover {
    ensure(None, true).unwrap_or_else(|error| panic!("this test needs ACL2s: {error}"))
}

/// The system releases the lock when its holder ends, however that happens.
fn lock(path: &Path) -> Result<File, SetupError> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).at(folder)?;
    }
    let file = File::create(path).at(path)?;
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => {
            say("Waiting for another calcert, which is setting up ACL2s.");
            file.lock().at(path)?;
        }
        Err(TryLockError::Error(error)) => return Err(error).at(path),
    }
    Ok(file)
}

fn build(layout: &Layout) -> Result<(), SetupError> {
    let started = Instant::now();
    if let Some(notice) = Platform::THIS.notice() {
        say(&notice);
    }
    let plan = Plan::for_this_machine(layout)?;
    layout.prepare()?;
    let tasks = schedule::remaining(plan.tasks(), &layout.records());
    announce(layout, &plan);

    let progress = Progress::new(tasks.iter().map(|task| task.seconds).sum());
    let workers = std::thread::available_parallelism().map_or(1, usize::from);
    schedule::run(tasks, &layout.records(), workers, &progress)?;
    drop(progress);

    layout.publish()?;
    let seconds = started.elapsed().as_secs();
    say(&format!("Built ACL2s in {} min {} s.", seconds / 60, seconds % 60));
    Ok(())
}

fn announce(layout: &Layout, plan: &Plan) {
    let root = layout.root().display();
    say(&format!(
        "No ACL2s was found, so calcert is building ACL2s 8.6 in {root}.\n\
         This takes some minutes and 2 GB of disk. If interrupted, it resumes on the next run."
    ));
    let downloads = plan.downloads();
    if downloads.is_empty() {
        return;
    }
    say("It will download these Debian packages, and install nothing on the system:");
    for package in downloads {
        let size = DecimalBytes(package.size);
        say(&format!("  {} {} ({size})", package.name, package.version));
    }
    say("Each comes from the first of these that has it:");
    for mirror in plan.mirrors() {
        say(&format!("  {}", mirror.shown()));
    }
}
