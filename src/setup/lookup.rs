//! Looks for an ACL2s that already exists, without starting any process.

use std::env;
use std::os::unix::fs::PermissionsExt;
use std::path::{self, Path, PathBuf};

use super::SetupError;
use super::layout::Layout;
use crate::home;
use crate::prover::Prover;

/// The first of: `explicit` (from `--acl2s`), `$ACL2S_EXE`, the one that set-up built, and `acl2s`
/// on the PATH. Its path is absolute. A path that the user named must be right.
pub fn locate(explicit: Option<&Path>) -> Result<Option<Prover>, SetupError> {
    let from_environment = env::var_os("ACL2S_EXE").filter(|value| !value.is_empty());
    let executable = match (explicit, from_environment) {
        (Some(path), _) => Some(named("--acl2s", path)?),
        (None, Some(path)) => Some(named("ACL2S_EXE", Path::new(&path))?),
        (None, None) => built().or_else(|| on_path("acl2s")),
    };
    Ok(executable.map(prover_at))
}

/// Compiled Lisp stays with a prover that calcert built, whichever home uses it, and else in the home.
pub(super) fn prover_at(executable: PathBuf) -> Prover {
    let build = Layout::of_launcher(&executable).map(|layout| layout.root().to_owned());
    let folders = build.into_iter().chain(home::directory().ok());
    Prover::new(executable, folders.map(|folder| folder.join("compiled")).collect())
}

fn named(origin: &'static str, path: &Path) -> Result<PathBuf, SetupError> {
    let problem = match path::absolute(path) {
        Ok(absolute) if is_executable(&absolute) => return Ok(absolute),
        Ok(absolute) if absolute.is_dir() => "is a folder, not the ACL2s executable",
        Ok(absolute) if absolute.exists() => "is not executable",
        _ => "does not exist",
    };
    Err(SetupError::NotAProver { origin, path: path.to_owned(), problem })
}

fn built() -> Option<PathBuf> {
    let layout = Layout::in_home(&home::directory().ok()?);
    layout.is_built().then(|| layout.launcher())
}

/// Relative entries of the PATH are passed over: the current folder may hold strangers' files.
pub fn on_path(program: &str) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?)
        .map(|folder| folder.join(program))
        .find(|candidate| candidate.is_absolute() && is_executable(candidate))
}

fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}
