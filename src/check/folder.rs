//! The files in and below a proof file's folder. No other is read: the file may be a stranger's.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::certificate::Certificate;
use crate::load::{self, Files, Loaded, Opened, Stored, Unavailable, is_certificate};
use crate::source::Source;

/// With no `folder`, no file is read.
pub fn load<'a>(source: &'a Source, folder: Option<&Path>) -> Loaded<'a> {
    let root = folder.and_then(|folder| folder.canonicalize().ok());
    load::load(source, &mut Folder { root, certificates: BTreeMap::new() })
}

struct Folder {
    root: Option<PathBuf>,
    /// What each imported certificate holds, by the folder that it counts as.
    certificates: BTreeMap<String, Stored>,
}

impl Files for Folder {
    fn open(&mut self, folder: &str, written: &str) -> Result<Opened, Unavailable> {
        for (certificate, stored) in &mut self.certificates {
            if let Some(inner) = folder.strip_prefix(certificate) {
                let Opened { name, text } = stored.open(inner, written).map_err(|why| match why {
                    Unavailable::Unreadable(why) => unreadable(format!("{why}; certify its source again")),
                    other => other,
                })?;
                return Ok(Opened { name: format!("{certificate}{name}"), text });
            }
        }
        let root = self.root.as_ref().ok_or(Unavailable::NoFolder)?;
        let path = root.join(folder).join(written).canonicalize().ok().filter(|path| path.is_file());
        let path = path.ok_or(Unavailable::Missing)?;
        let name = path.strip_prefix(root).map_err(|_| Unavailable::Missing)?.to_string_lossy().into_owned();
        let source = if is_certificate(&name) {
            let certificate = Certificate::read(&path).map_err(unreadable)?;
            self.certificates.insert(format!("{name}/"), Stored::new(&certificate.manifest().sources));
            Source::decode(&name, certificate.source()).map_err(|refusal| unreadable(refusal.message))?
        } else {
            Source::load(&path).map_err(unreadable)?
        };
        // A second byte-order mark would be lost when a certificate's copy is decoded.
        Ok(Opened { name, text: source.text.trim_start_matches('\u{feff}').to_owned() })
    }
}

fn unreadable(why: impl Display) -> Unavailable {
    Unavailable::Unreadable(why.to_string())
}
