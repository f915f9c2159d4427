//! S-expressions as ACL2 reads them: the data, one reader and one printer.

mod atom;
mod data;
mod depth;
mod error;
mod locate;
mod pretty;
mod print;
mod reader;
pub mod template;
#[cfg(test)]
mod tests;

pub use data::{Prefix, Sexp, Symbol};
pub use depth::descend;
pub use error::{ReadError, ReadErrorKind};
pub use locate::locate;
pub use reader::{Reader, is_blank, read, read_all, read_latin1};
pub(crate) use template::lisp;
