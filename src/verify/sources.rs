//! Loads the files that a certificate holds beside its main source.

use super::Failure;
use crate::certificate::SourceFile;
use crate::load::{Loaded, Stored, load};
use crate::report::codes::check::{BAD_IMPORT, BAD_INCLUDE};
use crate::report::codes::trust as code;
use crate::report::{Diagnostic, Report};

/// During `work`, the report's source is the joined text of all the files. Afterwards the report
/// and any failure are about the main one again.
pub fn with_loaded<T>(
    report: &mut Report,
    sources: &[SourceFile],
    work: impl FnOnce(&mut Report, &Loaded) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let main = report.source.clone();
    let loaded = load(&main, &mut Stored::new(sources));
    report.source = loaded.source.as_ref().clone();
    let outcome = work(report, &loaded);
    loaded.places.confine(report);
    outcome.map_err(|failure| loaded.places.in_main_file(*failure).into())
}

/// The loader's complaint as the verifier's. Its advice is for an author.
pub fn fault(found: &Diagnostic) -> Failure {
    if ![BAD_IMPORT, BAD_INCLUDE].contains(&found.code) {
        return found.clone().into();
    }
    Diagnostic::error(code::SOURCE_MISMATCH, found.span, &found.message).into()
}
