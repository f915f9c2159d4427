//! Our Lisp modules, compiled once for each prover and kept.
//!
//! Compiling takes seconds and loading milliseconds. A prover compiles what is missing as it starts,
//! and the result is kept before that prover has seen anybody's text. A kept file starts with the hash
//! of its key and its content, so a damaged one reads as missing. Failing to keep one is no error.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use sha2::{Digest, Sha256};

use crate::files;

/// Older files are removed when a new one is kept. Most are of an earlier calcert or prover.
const LIFETIME: Duration = Duration::from_secs(90 * 24 * 3600);

type Key = [u8; 32];

/// The modules of one session, as files in its folder.
pub(super) struct Modules<'a> {
    stores: &'a [PathBuf],
    folder: &'a Path,
    pub names: Vec<String>,
    uncompiled: Vec<(String, Key)>,
    /// Held while compiling, so that provers that start together compile once.
    _lock: Option<File>,
}

impl<'a> Modules<'a> {
    /// `basis` is all that the compiled code depends on besides its own text.
    pub fn lay_out(texts: &[&str], basis: &str, stores: &'a [PathBuf], folder: &'a Path) -> io::Result<Self> {
        let mut modules = Self { stores, folder, names: Vec::new(), uncompiled: Vec::new(), _lock: None };
        let basis = Sha256::new().chain_update(basis);
        for (index, text) in texts.iter().enumerate() {
            let (name, key) = (format!("module-{index}"), basis.clone().chain_update(text).finalize().into());
            let mut kept = modules.kept(&key);
            if kept.is_none() && modules._lock.is_none() {
                modules._lock = stores.iter().find_map(|store| lock(store).ok());
                kept = modules.kept(&key);
            }
            match kept {
                Some(compiled) => fs::write(folder.join(format!("{name}.fasl")), compiled)?,
                None => {
                    fs::write(folder.join(format!("{name}.lsp")), text)?;
                    modules.uncompiled.push((name.clone(), key));
                }
            }
            modules.names.push(name);
        }
        Ok(modules)
    }

    /// Call this once the prover has loaded them all.
    pub fn keep(self) {
        for (name, key) in &self.uncompiled {
            let Ok(compiled) = fs::read(self.folder.join(format!("{name}.fasl"))) else { continue };
            let file = [&checksum(key, &compiled), &compiled[..]].concat();
            let mut stores = self.stores.iter();
            if let Some(store) =
                stores.find(|store| files::replace(&store.join(hex::encode(key)), &file).is_ok())
            {
                remove_old_files(store);
            }
        }
    }

    fn kept(&self, key: &Key) -> Option<Vec<u8>> {
        self.stores.iter().find_map(|store| {
            let file = fs::read(store.join(hex::encode(key))).ok()?;
            let (sum, compiled) = file.split_first_chunk()?;
            (*sum == checksum(key, compiled)).then(|| compiled.to_vec())
        })
    }
}

fn checksum(key: &Key, compiled: &[u8]) -> Key {
    Sha256::new().chain_update(key).chain_update(compiled).finalize().into()
}

fn lock(store: &Path) -> io::Result<File> {
    fs::create_dir_all(store)?;
    let file = File::create(store.join("lock"))?;
    file.lock()?;
    Ok(file)
}

fn remove_old_files(store: &Path) {
    for entry in fs::read_dir(store).into_iter().flatten().flatten() {
        let modified = entry.metadata().and_then(|file| file.modified());
        if modified.is_ok_and(|time| time + LIFETIME < SystemTime::now()) {
            fs::remove_file(entry.path()).ok();
        }
    }
}
