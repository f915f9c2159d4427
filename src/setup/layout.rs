//! The folder in which ACL2s is built, and where it then stays.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::SetupError;
use super::error::At;

pub struct Layout {
    root: PathBuf,
}

impl Layout {
    pub fn in_home(home: &Path) -> Self {
        Self { root: home.join("acl2s-8.6") }
    }

    /// The build that `launcher` starts, if calcert made it.
    pub fn of_launcher(launcher: &Path) -> Option<Self> {
        let layout = Self::in_home(launcher.ancestors().nth(3)?);
        (layout.launcher() == launcher && layout.is_built()).then_some(layout)
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn lock_file(&self) -> PathBuf {
        self.root.with_file_name("setup.lock")
    }

    /// Appears last, so it exists only if the build is whole.
    pub fn launcher(&self) -> PathBuf {
        self.root.join("bin/acl2s")
    }

    /// Where the three ACL2 packages are unpacked, over one another.
    pub fn debian(&self) -> PathBuf {
        self.root.join("debian")
    }

    pub fn sources(&self) -> PathBuf {
        self.debian().join("usr/share/acl2-8.6+dfsg")
    }

    pub fn books(&self) -> PathBuf {
        self.sources().join("books")
    }

    pub fn sbcl_home(&self) -> PathBuf {
        self.root.join("sbcl")
    }

    pub fn sbcl(&self) -> PathBuf {
        self.sbcl_home().join("sbcl")
    }

    pub fn image(&self) -> PathBuf {
        self.root.join("acl2s.core")
    }

    /// Holds all that only the build needs.
    pub fn work(&self) -> PathBuf {
        self.root.join("work")
    }

    /// Holds an empty file for each task that is done.
    pub fn records(&self) -> PathBuf {
        self.work().join("done")
    }

    pub fn log(&self, name: &str) -> PathBuf {
        self.work().join(format!("{name}.log"))
    }

    pub fn sbcl_image(&self) -> PathBuf {
        self.work().join("sbcl.core")
    }

    pub fn plain_image(&self) -> PathBuf {
        self.work().join("acl2.core")
    }

    pub fn unpublished_launcher(&self) -> PathBuf {
        self.work().join("launcher")
    }

    /// The launcher holds absolute paths, so a build that was moved does not count.
    pub fn is_built(&self) -> bool {
        let image = self.image();
        let is_here = |script: String| {
            let mut quotations = script.split('"').map(Path::new);
            quotations.any(|path| path.ends_with("acl2s.core") && path.is_file())
        };
        image.is_file() && fs::read_to_string(self.launcher()).is_ok_and(is_here)
    }

    /// Refuses Lisp's wildcards, what a shell reads inside double quotes, and all but ASCII, on
    /// which SBCL (UTF-8) and ACL2 (Latin-1) disagree.
    pub fn check_usable(&self) -> Result<(), SetupError> {
        let is_unusable = |c: &char| !c.is_ascii() || c.is_control() || "*?[\\\"$`".contains(*c);
        match self.root.to_string_lossy().chars().find(is_unusable) {
            None => Ok(()),
            Some(character) => Err(SetupError::UnusableHome { path: self.root.clone(), character }),
        }
    }

    /// Keeps an unfinished build, and clears away one that was finished and is now damaged.
    pub fn prepare(&self) -> Result<(), SetupError> {
        if self.launcher().exists() || !self.records().exists() {
            remove(&self.root)?;
        }
        for folder in [self.records(), self.books(), self.root.join("bin")] {
            fs::create_dir_all(&folder).at(&folder)?;
        }
        Ok(())
    }

    pub fn publish(&self) -> Result<(), SetupError> {
        fs::rename(self.unpublished_launcher(), self.launcher()).at(self.launcher())?;
        remove(&self.work())
    }
}

/// Removes a file or a folder, if it is there.
pub fn remove(path: &Path) -> Result<(), SetupError> {
    let removal = if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) };
    match removal {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        other => other.at(path),
    }
}
