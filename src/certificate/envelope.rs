//! The `.calcert` file: a magic number, the format, and six names with their contents in bincode.

use bincode::config::{self, Config};

use super::{FIRST_FORMAT, FORMAT, MAX_BYTES, Malformed, NAMES};

/// The first byte is not text, and the line ending shows up a transfer that rewrote those.
const MAGIC: &[u8] = b"\x89calcert\r\n";

/// Borrowed and of fixed size, so that no length in the file decides what is allocated.
type Entries<'a> = [(&'a str, &'a [u8]); 6];

/// With fixed-size integers, the same files have only one encoding.
fn encoding() -> impl Config {
    config::standard().with_little_endian().with_fixed_int_encoding()
}

pub fn encode(format: u32, files: &[Vec<u8>; 6]) -> Vec<u8> {
    let entries: Entries = std::array::from_fn(|index| (NAMES[index], &files[index][..]));
    let body = bincode::encode_to_vec(entries, encoding()).expect("a Vec takes any bytes");
    [MAGIC, &format.to_le_bytes(), &body].concat()
}

pub fn decode(bytes: &[u8]) -> Result<(u32, [Vec<u8>; 6]), Malformed> {
    let rest = bytes.strip_prefix(MAGIC).ok_or(Malformed::NotACertificate)?;
    let (format, body) = rest.split_first_chunk().ok_or(Malformed::Damaged)?;
    let format = u32::from_le_bytes(*format);
    match format {
        FIRST_FORMAT..=FORMAT if bytes.len() > MAX_BYTES => return Err(Malformed::TooLarge),
        FIRST_FORMAT..=FORMAT => {}
        other => return Err(Malformed::OtherFormat(other)),
    }
    let entries: Entries = match bincode::borrow_decode_from_slice(body, encoding()) {
        Ok((entries, length)) if length == body.len() => entries,
        _ => return Err(Malformed::Damaged),
    };
    match NAMES.into_iter().zip(entries).find(|(expected, (found, _))| expected != found) {
        Some((expected, (found, _))) => {
            Err(Malformed::UnexpectedFile { expected, found: format!("{found:.80}") })
        }
        None => Ok((format, entries.map(|(_, contents)| contents.to_vec()))),
    }
}
