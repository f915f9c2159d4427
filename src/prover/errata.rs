//! The corrections that calcert makes to each running prover: the Lisp of `acl2-books/errata`.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/acl2-books/errata");

/// The files as one module, as `define.lisp` describes.
pub(super) static MODULE: LazyLock<String> = LazyLock::new(|| {
    let mut files: Vec<_> = FILES.files().collect();
    files.sort_by_key(|file| (file.path() != "define.lisp", file.path()));
    let texts = files.into_iter().filter_map(|file| file.contents_utf8());
    texts.chain(["(install-errata)"]).collect::<Vec<_>>().join("\n")
});

/// Which errata a prover runs with.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum Errata {
    #[default]
    All,
    /// The prover as it was installed.
    None,
    #[cfg(test)]
    AllBut(String),
}

impl Errata {
    /// The modules that give a prover these errata.
    pub(super) fn modules(&self) -> Vec<String> {
        match self {
            Self::All => vec![MODULE.clone()],
            Self::None => Vec::new(),
            #[cfg(test)]
            Self::AllBut(name) => vec![format!("(defparameter *omitted-erratum* {name:?})"), MODULE.clone()],
        }
    }
}
