//! What the server keeps of a file that the editor has open.

use std::time::Instant;

use super::document::Document;
use super::findings::Findings;

pub struct OpenFile {
    pub document: Document,
    pub findings: Findings,
    /// When its check may start. `None` once this version has its verdicts.
    pub due: Option<Instant>,
    pub is_edited: bool,
}
