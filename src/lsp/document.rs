//! One version of an open file, and all that its syntax tells.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use lsp_types::Uri;

use super::text::Text;
use crate::argument::Argument;
use crate::source::Spanned;
use crate::syntax::{self, Item, Proof, TokenKind};

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: Text,
    pub items: Vec<Item>,
    pub has_imports: bool,
    pub tokens: Vec<Spanned<TokenKind>>,
}

impl Document {
    pub fn new(uri: Uri, version: i32, written: &str) -> Self {
        let text = Text::new(uri.as_str(), written);
        let (parsed, tokens) = (syntax::parse(&text.source).0, syntax::tokens(&text.source));
        Self { uri, version, text, items: parsed.items, has_imports: !parsed.imports.is_empty(), tokens }
    }

    /// Where its imports and its own books are, if it is a file on disk.
    pub fn folder(&self) -> Option<PathBuf> {
        self.uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
        let path = self.uri.path().as_estr().decode().into_bytes();
        Path::new(OsStr::from_bytes(&path)).parent().map(Path::to_owned)
    }

    pub fn proofs(&self) -> impl Iterator<Item = &Proof> {
        self.items.iter().filter_map(|item| match item {
            Item::Proof(proof) => Some(&**proof),
            Item::Form(_) => None,
        })
    }

    /// The proof that `offset` is in, then the case or the proof of an item, and so on.
    pub fn lineage(&self, offset: usize) -> Vec<&Proof> {
        std::iter::successors(enclosing(self.proofs(), offset), |proof| enclosing(proof.inner(), offset))
            .collect()
    }

    /// The innermost proof or case that `offset` is in.
    pub fn argument_at(&self, offset: usize) -> Option<Argument<'_>> {
        self.lineage(offset).split_last().map(|(proof, enclosing)| Argument::within(enclosing, proof))
    }

    /// The tokens that start before `offset`.
    pub fn tokens_before(&self, offset: usize) -> &[Spanned<TokenKind>] {
        &self.tokens[..self.tokens.partition_point(|token| token.span.start < offset)]
    }
}

/// A proof that has no `QED` yet goes on until the next one, and so does a case of a short proof.
fn enclosing<'a>(proofs: impl IntoIterator<Item = &'a Proof>, offset: usize) -> Option<&'a Proof> {
    let latest = proofs.into_iter().take_while(|proof| proof.span.start <= offset).last();
    latest.filter(|proof| offset <= proof.span.end || proof.qed.range().is_empty())
}
