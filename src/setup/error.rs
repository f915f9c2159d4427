//! Why there is no prover. Each message is complete, and says what to do next.

use std::io;
use std::path::{Path, PathBuf};

use crate::home::HomeError;

const OWN_PROVER: &str = "install ACL2s by its authors' instructions (the topic \
    ACL2S-INSTALLATION of the ACL2 manual) and set ACL2S_EXE to its `acl2s` executable.";

#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error("{origin} names {}, which {problem}", path.display())]
    NotAProver { origin: &'static str, path: PathBuf, problem: &'static str },
    #[error(
        "no ACL2s was found, and --no-setup forbids building one\n\
         Run `calcert setup`, or set ACL2S_EXE to your own ACL2s."
    )]
    BuildForbidden,
    #[error(transparent)]
    Home(#[from] HomeError),
    #[error(
        "ACL2s cannot be built in {}, because that path holds {character:?}\n\
         Set CALCERT_HOME to a folder with a plainer path.",
        path.display()
    )]
    UnusableHome { path: PathBuf, character: char },
    #[error(
        "no ACL2s was found, and there is no Debian mirror or archive to download it from\n\
         Set CALCERT_MIRROR to the address of one, or {OWN_PROVER}"
    )]
    NoMirror,
    #[error(
        "building ACL2s needs SBCL, and {reason}\n\
         Install the `sbcl` package of your system, and run `calcert setup` again. Or {OWN_PROVER}"
    )]
    NoSbcl { reason: String },
    #[error(
        "cannot download {file}\n{attempts}\n\
         Check the network and the proxy settings, and run `calcert setup` again. Or set \
         CALCERT_MIRROR to a mirror, archive or snapshot of Debian that has this file, or {OWN_PROVER}"
    )]
    Download { file: String, attempts: String },
    #[error(
        "a step of building ACL2s failed ({outcome}). Its log, {}, ends:\n{tail}\n\
         Run `calcert setup` to try again from this step. To start afresh, first delete the \
         folder that holds the log.",
        log.display()
    )]
    StepFailed { outcome: String, log: PathBuf, tail: String },
    #[error("cannot set up ACL2s: {}: {error}", path.display())]
    File { path: PathBuf, error: io::Error },
}

/// Says which path an input or output error is about.
pub(super) trait At<T> {
    fn at(self, path: impl AsRef<Path>) -> Result<T, SetupError>;
}

impl<T> At<T> for io::Result<T> {
    fn at(self, path: impl AsRef<Path>) -> Result<T, SetupError> {
        self.map_err(|error| SetupError::File { path: path.as_ref().to_owned(), error })
    }
}
