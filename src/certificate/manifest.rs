//! `manifest.json`: what a certificate says that it proves.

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
        }
        match serde_json::from_slice::<Versioned>(json)?.format {
            FIRST_FORMAT..=FORMAT => Ok(serde_json::from_slice(json)?),
            other => Err(Malformed::OtherFormat(other)),
        }
    }
}
