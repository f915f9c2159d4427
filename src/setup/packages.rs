//! The Debian packages that set-up pins, and their way from a mirror to a folder.

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::iter;
use std::path::{Path, PathBuf};

use liblzma::read::XzDecoder;
use sha2::{Digest, Sha256};

use super::SetupError;
use super::error::At;
use super::layout::Layout;
use super::mirror::Mirror;
use super::progress::Progress;
use crate::interrupt;

pub struct Package {
    pub name: &'static str,
    pub version: &'static str,
    pub size: u64,
    architecture: &'static str,
    pool: &'static str,
    sha256: &'static str,
}

/// From Debian 13, as are the next two.
pub const SOURCES: Package = Package {
    name: "acl2-source",
    version: "8.6+dfsg-2",
    size: 3_996_788,
    architecture: "all",
    pool: "pool/main/a/acl2",
    sha256: "a31bf26a36a5102089d2336c02ec4cf68f31d9ff2dad65ff206b17bca4bb7704",
};

pub const BOOKS: Package = Package {
    name: "acl2-books-source",
    size: 27_502_672,
    sha256: "c47faab72415c9048a817c0b65403b5831bcee77d884abda928f42b6f4c80f5c",
    ..SOURCES
};

pub const CERTIFICATES: Package = Package {
    name: "acl2-books-certs",
    size: 221_620_564,
    sha256: "bc48519ceaab1c2eb4fb113903fd4c9e764b1d350a46e0aae92d4c23660b14ee",
    ..SOURCES
};

/// From Debian 12, since Debian 13's needs a newer C library than 12 has.
pub const SBCL: Package = Package {
    name: "sbcl",
    version: "2.2.9-1",
    size: 10_218_888,
    architecture: "amd64",
    pool: "pool/main/s/sbcl",
    sha256: "60a5f82ccad1cdb08bc93a104132b99397bb6672b5a0ce0d50b01d47bd0b4765",
};

/// All that [`SBCL`] links with, also from Debian 12.
pub const SBCL_LIBRARIES: [Package; 2] = [
    Package {
        name: "libc6",
        version: "2.36-9+deb12u14",
        size: 2_759_320,
        architecture: "amd64",
        pool: "pool/main/g/glibc",
        sha256: "ba4f88f73dbc3ae9055f3c20f4523bfdbaf1ad13ff95e258924f77d20b4fbedf",
    },
    Package {
        name: "libzstd1",
        version: "1.5.4+dfsg2-5",
        size: 290_036,
        architecture: "amd64",
        pool: "pool/main/libz/libzstd",
        sha256: "6315b5ac38b724a710fb96bf1042019398cb656718b1522279a5185ed39318fa",
    },
];

impl Package {
    fn file_name(&self) -> String {
        format!("{}_{}_{}.deb", self.name, self.version, self.architecture)
    }

    /// Exists only once its hash has been found right.
    fn archive(&self, layout: &Layout) -> PathBuf {
        layout.work().join(self.file_name())
    }

    pub fn is_downloaded(&self, layout: &Layout) -> bool {
        self.archive(layout).exists()
    }

    /// Takes the package from the first mirror that has it, with the right hash.
    pub fn download(
        &self,
        mirrors: &[Mirror],
        layout: &Layout,
        progress: &Progress,
    ) -> Result<(), SetupError> {
        if self.is_downloaded(layout) {
            return Ok(());
        }
        let mut attempts = Vec::new();
        let path = format!("{}/{}", self.pool, self.file_name());
        for mirror in mirrors {
            let work = layout.work();
            let folder = interrupt::temporary(|| tempfile::tempdir_in(&work)).at(&work)?;
            let partial = folder.path().join(self.file_name());
            let fetch = || mirror.fetch(&path, self.size, &partial);
            if let Err(error) = progress.while_growing(&partial, self.size, fetch) {
                attempts.push(format!("  {}: {error}", mirror.shown()));
                continue;
            }
            let found = sha256(&partial).at(&partial)?;
            if found == self.sha256 {
                File::open(&partial).and_then(|file| file.sync_all()).at(&partial)?;
                return fs::rename(&partial, self.archive(layout)).at(&partial);
            }
            attempts.push(format!(
                "  {}: this is not the file that calcert pins, and was discarded\n    \
                 expected SHA-256 {}\n    found SHA-256    {found}",
                mirror.shown(),
                self.sha256
            ));
        }
        Err(SetupError::Download { file: self.file_name(), attempts: attempts.join("\n") })
    }

    /// Overwrites whatever an interrupted run left in `folder`.
    pub fn unpack(&self, folder: &Path, layout: &Layout) -> Result<(), SetupError> {
        let archive = self.archive(layout);
        extract(File::open(&archive).at(&archive)?, folder).at(folder)
    }
}

/// A `.deb` is an `ar` archive. Each pinned one has its files in the member `data.tar.xz`.
fn extract(package: File, folder: &Path) -> io::Result<()> {
    let mut members = ar::Archive::new(package);
    while let Some(member) = members.next_entry() {
        let member = member?;
        if member.header().identifier() == b"data.tar.xz" {
            let files = BufReader::with_capacity(1 << 20, XzDecoder::new(member));
            return tar::Archive::new(files).unpack(folder).map_err(with_cause);
        }
    }
    Err(io::Error::other("the package has no data.tar.xz"))
}

/// The message of a `tar` error names the file but not the cause, such as a full disk.
fn with_cause(error: io::Error) -> io::Error {
    let causes = iter::successors(Some(&error as &dyn Error), |&error| error.source());
    io::Error::new(error.kind(), Vec::from_iter(causes.map(ToString::to_string)).join(": "))
}

fn sha256(path: &Path) -> io::Result<String> {
    let mut reader = BufReader::with_capacity(1 << 20, File::open(path)?);
    let mut hash = Sha256::new();
    loop {
        let chunk = reader.fill_buf()?;
        if chunk.is_empty() {
            return Ok(hex::encode(hash.finalize()));
        }
        hash.update(chunk);
        let length = chunk.len();
        reader.consume(length);
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    fn package_with_a_program() -> tempfile::NamedTempFile {
        let mut files = tar::Builder::new(Vec::new());
        let mut header = tar::Header::new_gnu();
        header.set_size(4);
        header.set_mode(0o755);
        files.append_data(&mut header, "usr/bin/program", &b"text"[..]).unwrap();
        let data = liblzma::encode_all(&files.into_inner().unwrap()[..], 0).unwrap();

        let package = tempfile::NamedTempFile::new().unwrap();
        let mut members = ar::Builder::new(package.as_file());
        for (name, bytes) in [("debian-binary", &b"2.0\n"[..]), ("data.tar.xz", &data)] {
            members.append(&ar::Header::new(name.into(), bytes.len() as u64), bytes).unwrap();
        }
        package
    }

    #[test]
    fn unpacking_again_mends_a_file_that_was_cut_short() {
        let (package, folder) = (package_with_a_program(), tempfile::tempdir().unwrap());
        let program = folder.path().join("usr/bin/program");
        for _ in 0..2 {
            extract(package.reopen().unwrap(), folder.path()).unwrap();
            assert_eq!(fs::read_to_string(&program).unwrap(), "text");
            assert_eq!(program.metadata().unwrap().permissions().mode() & 0o700, 0o700);
            fs::write(&program, "te").unwrap();
        }
    }
}
