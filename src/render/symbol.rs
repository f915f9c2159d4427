//! Tells the names that may have a notation from those of other packages.

use crate::sexp::Symbol;

/// The name by which to look for a notation. A symbol of another package has none.
pub fn built_in(symbol: &Symbol) -> &str {
    if symbol.package.is_none() { &symbol.name } else { "" }
}
