//! Editors send URIs with characters that should be escaped, such as `[` and `é`. The server works
//! with the escaped form, and each URI goes back to the editor as it came.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::Value;

/// Beside all that is not ASCII.
const NOT_IN_A_PATH: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// The editor's spelling of each URI that had to be escaped.
#[derive(Default)]
pub struct Spellings(Mutex<HashMap<String, String>>);

impl Spellings {
    pub fn normalize(&self, message: &mut Value) {
        let mut spellings = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        each_uri(message, &mut |uri| {
            if uri.parse::<Uri>().is_err() {
                let written = std::mem::replace(uri, escaped(uri));
                spellings.insert(uri.clone(), written);
            }
        });
    }

    pub fn restore(&self, message: &mut Value) {
        let spellings = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        each_uri(message, &mut |uri| {
            if let Some(written) = spellings.get(uri) {
                uri.clone_from(written);
            }
        });
    }
}

/// The URI of the file at the relative `path` from the folder of `uri`.
pub fn beside(uri: &Uri, path: &str) -> Option<Uri> {
    const ESCAPED: &AsciiSet = &NOT_IN_A_PATH.add(b'%');
    let (folder, _) = uri.as_str().rsplit_once('/')?;
    format!("{folder}/{}", utf8_percent_encode(path, ESCAPED)).parse().ok()
}

/// A `%` that begins an escape stays as it is.
fn escaped(uri: &str) -> String {
    let piece = |(index, piece): (usize, &str)| {
        let is_escape = piece.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
        let sign = if index == 0 {
            ""
        } else if is_escape {
            "%"
        } else {
            "%25"
        };
        format!("{sign}{}", utf8_percent_encode(piece, NOT_IN_A_PATH))
    };
    uri.split('%').enumerate().map(piece).collect()
}

/// They are the values of `uri`, and the keys of an edit's `changes`.
fn each_uri(value: &mut Value, change: &mut impl FnMut(&mut String)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| each_uri(item, change)),
        Value::Object(fields) => {
            for (name, field) in fields {
                match (name.as_str(), field) {
                    ("uri", Value::String(uri)) => change(uri),
                    ("changes", Value::Object(edits)) => {
                        for (mut uri, edit) in std::mem::take(edits) {
                            change(&mut uri);
                            edits.insert(uri, edit);
                        }
                    }
                    (_, field) => each_uri(field, change),
                }
            }
        }
        _ => {}
    }
}
