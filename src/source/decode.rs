//! From bytes to text, in whichever encoding an editor saved them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Source, Span};
use crate::report::Diagnostic;
use crate::report::codes::syntax as code;

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    /// The file cannot be opened or read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file is too large, or is not text.
    #[error("{}", .0.message)]
    Refused(Box<Diagnostic>),
}

impl Source {
    /// Thousands of times the largest proof file known.
    pub const MAX_BYTES: usize = 64 << 20;

    /// The tree of a longer file can take gigabytes, so only one such is held at a time.
    pub const LARGE_BYTES: usize = 4 << 20;

    /// Reads at most one byte more than [`Self::MAX_BYTES`].
    pub fn read(path: &Path) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(path)?.take(Self::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    pub fn load(path: &Path) -> Result<Self, LoadError> {
        let bytes = Self::read(path)?;
        Self::decode(path.display().to_string(), &bytes).map_err(|refusal| LoadError::Refused(refusal.into()))
    }

    /// Takes UTF-8, UTF-16 and Windows-1252, which has all of Latin-1's printable characters.
    /// A refusal's span is the empty one at the start of the file.
    #[expect(clippy::result_large_err, reason = "called once for each file")]
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Self, Diagnostic> {
        if bytes.len() > Self::MAX_BYTES {
            let message = format!("this file is larger than {} MiB", Self::MAX_BYTES >> 20);
            return Err(Diagnostic::error(code::FILE_TOO_LARGE, Span::default(), message)
                .help("check that this is the file you meant, or split it into several"));
        }
        let (encoding, mark) = encoding_of(bytes);
        let bytes = &bytes[mark..];
        let text = match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
            None if encoding == UTF_8 => Some(mixed(bytes)),
            text => text.map(String::from),
        };
        match text {
            Some(text) if !text.contains('\0') => Ok(Self::new(name, text)),
            _ => Err(Diagnostic::error(code::NOT_TEXT, Span::default(), "this file is not plain text").help(
                "save it as plain text in UTF-8; a PDF, a word processor's file or an archive cannot be read",
            )),
        }
    }
}

/// The encoding, and the length of the byte-order mark.
pub(super) fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0))
}

/// Text that is mostly ASCII has, in UTF-16, a zero in most of its even or most of its odd bytes.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(4096)];
    let mostly_zero =
        |parity| sample.iter().skip(parity).step_by(2).filter(|&&b| b == 0).count() * 4 > sample.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ => UTF_8,
    }
}

/// Reads as Windows-1252 just the bytes that are not UTF-8, since pasting mixes the two.
fn mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "; café “x”\nLemma\u{a0}1:\nt\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        let utf16 =
            |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
        let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
        let files = [
            CLEAN.into(),
            marked.clone().into(),
            CLEAN.replace('\n', "\r").into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(CLEAN, u16::to_le_bytes),
            utf16(CLEAN, u16::to_be_bytes),
            b"; caf\xe9 \x93x\x94\r\nLemma\xa01:\r\nt\r\n".to_vec(),
            b"; caf\xc3\xa9 \x93x\x94\nLemma\xc2\xa01:\nt\n".to_vec(),
        ];
        for bytes in files {
            assert_eq!(Source::decode("a", &bytes).unwrap().text, CLEAN, "{bytes:?}");
        }
    }

    #[test]
    fn what_is_not_text_is_refused() {
        for bytes in [&b"PK\x03\x04\x14\0\0\0\x08"[..], b"\xff\xfea\0b", b"\xff\xfe\0\xd8a\0"] {
            assert_eq!(Source::decode("a", bytes).unwrap_err().code, code::NOT_TEXT);
        }
    }

    #[test]
    fn a_missing_file_differs_from_a_huge_one() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.proof");
        assert!(matches!(Source::load(&path), Err(LoadError::Io(_))));
        File::create(&path).unwrap().set_len(Source::MAX_BYTES as u64 * 2).unwrap();
        assert!(
            matches!(Source::load(&path), Err(LoadError::Refused(why)) if why.code == code::FILE_TOO_LARGE)
        );
    }
}
