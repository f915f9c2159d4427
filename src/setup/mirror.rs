//! The places from which Debian's packages are fetched, in the order in which they are tried.

use std::path::Path;
use std::{env, io};

use super::{SetupError, apt, fetch};

/// Debian's main archive as it was on a day when it held every pinned package. The snapshot archive
/// answers with its last import before the time given, and keeps it for good.
const SNAPSHOT: &str = "https://snapshot.debian.org/archive/debian/20260801T000000Z";

pub struct Mirror {
    /// Of the folder that holds `pool/`.
    address: String,
    is_from_apt: bool,
}

/// `$CALCERT_MIRROR`, apt's Debian mirrors, and the archive.
pub fn all() -> Result<Vec<Mirror>, SetupError> {
    let direct = |address| Mirror { address, is_from_apt: false };
    let mut mirrors = Vec::from_iter(variable("CALCERT_MIRROR").map(direct));
    mirrors.extend(apt::mirrors().into_iter().map(|address| Mirror { address, is_from_apt: true }));
    // A unit test that has to build its prover leaves Debian's archive alone.
    let default = (!cfg!(test)).then_some(SNAPSHOT);
    mirrors.extend(archive(variable("CALCERT_ARCHIVE"), default).map(direct));
    if mirrors.is_empty() { Err(SetupError::NoMirror) } else { Ok(mirrors) }
}

fn archive(chosen: Option<String>, default: Option<&str>) -> Option<String> {
    chosen.or(default.map(str::to_owned)).filter(|address| address != "none")
}

fn variable(name: &str) -> Option<String> {
    env::var_os(name).filter(|value| !value.is_empty()).map(|value| value.to_string_lossy().into_owned())
}

impl Mirror {
    /// Fetches the file at `path` under the mirror, which should have `size` bytes.
    pub fn fetch(&self, path: &str, size: u64, target: &Path) -> io::Result<()> {
        let folder = self.address.trim_end_matches('/');
        if self.is_from_apt {
            return apt::fetch(&format!("{folder}/{path}"), target);
        }
        // Some servers read a plus as a space. One byte more shows that a file is too long.
        fetch::fetch(&format!("{folder}/{}", path.replace('+', "%2B")), target, size + 1)
    }

    /// Its address, without the user and password that it may hold.
    pub fn shown(&self) -> String {
        let without_login = self.address.split_once("://").and_then(|(scheme, rest)| {
            let login = rest.split('/').next()?.rfind('@')?;
            Some(format!("{scheme}://{}", &rest[login + 1..]))
        });
        without_login.unwrap_or_else(|| self.address.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shown_address_has_no_password() {
        let shown = |address: &str| Mirror { address: address.to_owned(), is_from_apt: false }.shown();
        assert_eq!(shown("http://me:secret@localhost/a@b"), "http://localhost/a@b");
        assert_eq!(shown("http://me:secret@localhost"), "http://localhost");
        assert_eq!(shown("http://localhost/a@b"), "http://localhost/a@b");
    }

    #[test]
    fn the_archive_can_be_replaced_or_left_out() {
        let archive = |chosen: Option<&str>| archive(chosen.map(str::to_owned), Some("file:/default"));
        assert_eq!(archive(None).as_deref(), Some("file:/default"));
        assert_eq!(archive(Some("file:/own")).as_deref(), Some("file:/own"));
        assert_eq!(archive(Some("none")), None);
    }
}
