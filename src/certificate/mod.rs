//! A certificate: six files that vouch for each other, in an envelope or in a folder.
//!
//! A [`Certificate`] is well formed, and no more: anyone can recompute its hashes. Only
//! [`crate::verify`] tells whether it holds.

mod disk;
mod envelope;
mod manifest;
#[cfg(test)]
mod tests;

use sha2::{Digest, Sha256};

pub use disk::{ExtractError, OpenError};
pub use manifest::{Assumed, Manifest, SourceFile, Theorem};

/// The one that calcert writes.
pub const FORMAT: u32 = 2;
/// It vouches for the theorems, and not for the lines of their proofs.
pub const FIRST_FORMAT: u32 = 1;
/// For the envelope, and for a folder's files together.
pub const MAX_BYTES: usize = 64 << 20;

const BOOK: &str = "book.lisp";
const PORTCULLIS: &str = "book.acl2";
const REPLAY: &str = "replay.lsp";
const SOURCE: &str = "source.proof";
const MANIFEST: &str = "manifest.json";
const SUMS: &str = "SHA256SUMS";
const NAMES: [&str; 6] = [PORTCULLIS, BOOK, MANIFEST, REPLAY, SOURCE, SUMS];

#[derive(Debug, thiserror::Error)]
pub enum Malformed {
    #[error("this is not a certificate")]
    NotACertificate,
    #[error("this certificate has format {0}, and this calcert reads formats {FIRST_FORMAT} to {FORMAT}")]
    OtherFormat(u32),
    #[error("a certificate holds at most {} MiB", MAX_BYTES >> 20)]
    TooLarge,
    #[error("this certificate is cut short or damaged")]
    Damaged,
    #[error("this certificate holds a file named {found:?} where {expected} belongs")]
    UnexpectedFile { expected: &'static str, found: String },
    #[error("{0} is missing, or is not a plain file")]
    MissingFile(&'static str),
    #[error("{0} does not match its hash in {SUMS}")]
    WrongHash(&'static str),
    #[error("{SUMS} lists more than the certificate's files")]
    ExtraSums,
    #[error("{0} is not the script that calcert writes; do not run it")]
    ForeignScript(&'static str),
    #[error("{BOOK} is not ASCII")]
    NotAscii,
    #[error("{MANIFEST} cannot be read: {0}")]
    Manifest(#[from] serde_json::Error),
}

#[derive(Debug, Clone)]
pub struct Certificate {
    /// In the order of [`NAMES`].
    files: [Vec<u8>; 6],
    manifest: Manifest,
}

impl Certificate {
    pub fn new(book: &str, source: &[u8], manifest: &Manifest) -> Result<Self, Malformed> {
        let json = serde_json::to_string_pretty(manifest)? + "\n";
        let [portcullis, replay] = scripts(manifest);
        let mut files =
            [portcullis.into(), book.into(), json.into(), replay.into(), source.into(), Vec::new()];
        files[5] = sum_lines(&files).map(|(_, line)| line).collect::<String>().into();
        Self::from_bytes(&envelope::encode(manifest.format, &files))
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Malformed> {
        let (format, files) = envelope::decode(bytes)?;
        Some(Self::from_files(files)?).filter(|it| it.manifest.format == format).ok_or(Malformed::Damaged)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        envelope::encode(self.manifest.format, &self.files)
    }

    /// The SHA-256 of `SHA256SUMS`.
    pub fn id(&self) -> String {
        sha256(self.file(SUMS))
    }

    pub fn book(&self) -> &str {
        str::from_utf8(self.file(BOOK)).expect("the book was found to be ASCII")
    }

    /// The author's file, in the author's encoding.
    pub fn source(&self) -> &[u8] {
        self.file(SOURCE)
    }

    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    fn file(&self, name: &str) -> &[u8] {
        file(&self.files, name)
    }

    fn from_files(files: [Vec<u8>; 6]) -> Result<Self, Malformed> {
        let sums = file(&files, SUMS);
        let mut length = 0;
        for (name, line) in sum_lines(&files) {
            if !sums.split_inclusive(|&byte| byte == b'\n').any(|listed| listed == line.as_bytes()) {
                return Err(Malformed::WrongHash(name));
            }
            length += line.len();
        }
        if sums.len() != length {
            return Err(Malformed::ExtraSums);
        }
        if !file(&files, BOOK).is_ascii() {
            return Err(Malformed::NotAscii);
        }
        let manifest = Manifest::parse(file(&files, MANIFEST))?;
        // calcert never runs these two, but a referee may, outside any sandbox.
        for (name, script) in [PORTCULLIS, REPLAY].into_iter().zip(scripts(&manifest)) {
            if file(&files, name) != script.as_bytes() {
                return Err(Malformed::ForeignScript(name));
            }
        }
        Ok(Self { files, manifest })
    }
}

fn file<'a>(files: &'a [Vec<u8>; 6], name: &str) -> &'a [u8] {
    &files[NAMES.iter().position(|known| *known == name).expect("one of the six names")]
}

fn sha256(bytes: &[u8]) -> String {
    hex::encode(Sha256::digest(bytes))
}

fn sum_lines(files: &[Vec<u8>; 6]) -> impl Iterator<Item = (&'static str, String)> {
    let hashed = NAMES.into_iter().zip(files).filter(|(name, _)| *name != SUMS);
    hashed.map(|(name, bytes)| (name, format!("{}  {name}\n", sha256(bytes))))
}

/// `book.acl2` and `replay.lsp`. Their text is part of the format, and must never change.
fn scripts(manifest: &Manifest) -> [String; 2] {
    let okay = if manifest.assumptions.is_empty() { "nil" } else { "t" };
    let flags = format!("? nil :ttags :all :skip-proofs-okp {okay} :defaxioms-okp {okay}");
    let packages = "(include-book \"acl2s/portcullis\" :dir :system)";
    [
        format!("{packages}\n; cert-flags: {flags}\n"),
        format!(
            "; In this folder: acl2s < replay.lsp. The book holds only if that creates book.cert.\n\
             {packages}\n(certify-book \"book\" {flags})\n"
        ),
    ]
}
