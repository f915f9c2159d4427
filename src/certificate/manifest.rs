//! `manifest.json`: what a certificate says that it proves.

use serde::de::{Error, IgnoredAny};
use serde::{Deserialize, Serialize};

use super::{FIRST_FORMAT, FORMAT, Malformed};
use crate::report::Definition;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    pub format: u32,
    pub acl2_version: String,
    pub theorems: Vec<Theorem>,
    pub definitions: Vec<Definition>,
    pub assumptions: Vec<Assumed>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sources: Vec<SourceFile>,
}

/// An imported file, or an included book of the author's.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SourceFile {
    /// Its path from the main file's folder.
    pub name: String,
    /// The other paths by which it is reached, such as `lib/../base.proof`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aliases: Vec<String>,
    pub text: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Theorem {
    /// As written in the source.
    pub name: String,
    pub book_name: String,
    pub statement: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Assumed {
    pub name: String,
    pub statement: String,
}

impl Manifest {
    /// The format is read first, since a later one may have other fields.
    pub(super) fn parse(json: &[u8]) -> Result<Self, Malformed> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
            sources: Option<IgnoredAny>,
        }
        let Versioned { format, sources } = serde_json::from_slice(json)?;
        match format {
            FIRST_FORMAT if sources.is_some() => {
                Err(serde_json::Error::custom("format 1 has no field `sources`").into())
            }
            FIRST_FORMAT..=FORMAT => Ok(serde_json::from_slice(json)?),
            other => Err(Malformed::OtherFormat(other)),
        }
    }
}
