//! The files that an ACL2s runs from, found by reading its launcher scripts.

use std::collections::BTreeSet;
use std::fs;
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use sha2::{Digest, Sha256};

use super::{BASE, Prover};

const SCRIPT_LIMIT: u64 = 64 * 1024;

impl Prover {
    /// Changes when the launcher, the Lisp, the image or what every session loads does. Starts no process.
    pub fn identity(&self) -> String {
        let hash = Sha256::new().chain_update(fingerprint(&self.installation()));
        let modules = BASE.into_iter().map(String::from).chain(self.errata.modules());
        hex::encode(modules.fold(hash, Sha256::chain_update).finalize())
    }

    /// The executable as an absolute path, since the prover starts in another folder.
    pub(super) fn launcher(&self) -> PathBuf {
        std::path::absolute(&self.executable).unwrap_or_else(|_| self.executable.clone())
    }

    /// The launcher, each file and folder that it names, and so on through the scripts among them.
    pub(super) fn installation(&self) -> BTreeSet<PathBuf> {
        let mut found = BTreeSet::new();
        let mut pending = vec![self.launcher()];
        pending.extend(std::env::var_os("ACL2_SYSTEM_BOOKS").map(PathBuf::from));
        while let Some(path) = pending.pop() {
            let Ok(path) = path.canonicalize() else { continue };
            if !holds_user_files(&path) && found.insert(path.clone()) {
                let folder = path.parent().unwrap_or(&path);
                pending.extend(script_text(&path).iter().flat_map(|script| paths_in(script, folder)));
            }
        }
        found
    }
}

/// The name, size and age of each file among the paths.
pub(super) fn fingerprint<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> String {
    let describe = |path: &PathBuf| {
        let file = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        let modified = file.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        Some(format!("{path:?} {} {modified:?}\n", file.len()))
    };
    paths.into_iter().filter_map(describe).collect()
}

/// Whether the paths include a Lisp image and ACL2s's books, without which it cannot run.
pub(super) fn is_complete(paths: &BTreeSet<PathBuf>) -> bool {
    paths.iter().any(|path| path.extension().is_some_and(|extension| extension == "core"))
        && paths.iter().any(|path| path.join("acl2s/base-theory.lisp").exists())
}

/// The programs among the paths, and those on the PATH that the scripts among them may call.
pub(super) fn programs(paths: &BTreeSet<PathBuf>) -> BTreeSet<PathBuf> {
    let search = std::env::var_os("PATH").unwrap_or_default();
    let folders: Vec<_> = std::env::split_paths(&search).filter(|folder| folder.is_absolute()).collect();
    let mut candidates = paths.clone();
    for script in paths.iter().filter_map(|path| script_text(path)) {
        let words = code_lines(&script)
            .flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"-_.".contains(c)));
        candidates.extend(
            words.filter_map(|word| folders.iter().map(|folder| folder.join(word)).find(|it| is_program(it))),
        );
    }
    candidates.retain(|path| is_program(path));
    candidates
}

fn is_program(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

fn code_lines(script: &str) -> impl Iterator<Item = &str> {
    script.lines().filter(|line| !line.trim_start().starts_with('#'))
}

/// A script that mentions `/` or the home folder must not open them to the prover.
fn holds_user_files(path: &Path) -> bool {
    let places = [std::env::home_dir(), std::env::current_dir().ok(), Some(std::env::temp_dir())];
    places.into_iter().flatten().any(|place| place.starts_with(path))
}

fn script_text(path: &Path) -> Option<String> {
    let mut file = path.is_file().then(|| fs::File::open(path).ok())??.take(SCRIPT_LIMIT);
    let mut magic = [0; 2];
    file.read_exact(&mut magic).ok()?;
    (magic == *b"#!").then(|| std::io::read_to_string(file).ok())?
}

/// What may be a path in a shell script: a whole quotation, or a word. One that starts with a
/// variable or a command, as `save-exec` writes it, is taken to start at the script's folder.
fn paths_in<'a>(script: &'a str, folder: &'a Path) -> impl Iterator<Item = PathBuf> + 'a {
    let words = code_lines(script).flat_map(|line| {
        line.split('"').chain(line.split('\'')).chain(line.split([' ', '=', ':', '"', '\'']))
    });
    words.filter_map(|word| match word.split_once('/')? {
        ("", _) => Some(word.into()),
        (start, rest) if start.starts_with(['$', ')']) && !rest.is_empty() => Some(folder.join(rest)),
        _ => None,
    })
}
