//! The files that an open file imports or includes, as they are on disk now.

use super::document::Document;
use super::uris;
use crate::check;
use crate::load::is_certificate;
use crate::source::Span;

pub struct Imported {
    pub document: Document,
    /// The line of the open file that leads to it.
    pub import: Span,
    /// Then an editor cannot open it.
    pub is_in_certificate: bool,
}

/// Those that the lines before `offset` bring in.
pub fn before(open: &Document, offset: usize) -> Vec<Imported> {
    if !open.has_imports {
        return Vec::new();
    }
    let loaded = check::load(&open.text.source, open.folder().as_deref());
    let regions = loaded.places.regions().iter().filter(|region| region.outer.start < offset);
    let files = regions.filter_map(|region| {
        let uri = uris::beside(&open.uri, &region.name)?;
        Some(Imported {
            document: Document::new(uri, 0, &loaded.source.text[region.span.range()]),
            import: region.outer,
            is_in_certificate: region.name.split('/').any(is_certificate),
        })
    });
    files.collect()
}
