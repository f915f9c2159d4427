//! What a confined prover may read besides the system's folders, and how that is found out.
//!
//! Most launchers spell it out. For any other, an unconfined ACL2s that is given nobody's text is
//! started once and asked.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, PoisonError};

use super::{Prover, ProverError, installation};

/// By launcher.
static DISCOVERED: Mutex<BTreeMap<PathBuf, BTreeSet<PathBuf>>> = Mutex::new(BTreeMap::new());

/// All that is known without starting anything.
pub(super) fn known(prover: &Prover) -> BTreeSet<PathBuf> {
    let mut paths = prover.installation();
    let discovered = DISCOVERED.lock().unwrap_or_else(PoisonError::into_inner);
    paths.extend(discovered.get(&prover.executable).into_iter().flatten().cloned());
    paths
}

/// Adds the files that the prover runs from, and those of the programs that its scripts call.
pub(super) fn discover(
    prover: &Prover,
    files_in_use: impl FnOnce(&Prover) -> Result<BTreeSet<PathBuf>, ProverError>,
) -> Result<BTreeSet<PathBuf>, ProverError> {
    let mut discovered = DISCOVERED.lock().unwrap_or_else(PoisonError::into_inner);
    if !discovered.contains_key(&prover.executable) {
        let mut paths = files_in_use(prover)?;
        let programs = installation::programs(&prover.installation());
        paths.extend(programs.iter().flat_map(|program| libraries(program)));
        paths.extend(programs);
        discovered.insert(prover.executable.clone(), paths);
    }
    drop(discovered);
    Ok(known(prover))
}

/// The loader and the shared libraries of a program. None if the system has no `ldd`.
fn libraries(program: &Path) -> Vec<PathBuf> {
    let listing = Command::new("ldd").arg(program).stdin(Stdio::null()).output();
    let listing = listing.map(|output| output.stdout).unwrap_or_default();
    // A line is `name => path (address)`, or `path (address)`.
    let text = String::from_utf8_lossy(&listing);
    let parts = text.lines().flat_map(|line| line.split(" (0x").take(1)).flat_map(|line| line.split(" => "));
    parts.map(|part| PathBuf::from(part.trim())).filter(|path| path.is_absolute() && path.is_file()).collect()
}
