//! Near matches for a misspelt name.

use crate::elaborate::scope::Scope;
use crate::oracle::{NameKind, Trouble};
use crate::sexp::Sexp;

/// A sentence that offers the nearest known name. The file's own names win ties.
pub fn near_match(scope: &Scope, name: &Sexp, kind: NameKind) -> Result<Option<String>, Trouble> {
    let spelt = name.to_string();
    let mut known = scope.oracle.names(&scope.world, kind, spelt.len())?;
    known.sort_by_key(|name| !scope.defined.contains(name));
    let proofs = scope.proofs.iter().filter(|_| matches!(kind, NameKind::Theorems));
    let candidates = proofs.map(|proof| &proof.written_name).chain(&known).map(Sexp::to_string);
    let distances = candidates.map(|candidate| (strsim::damerau_levenshtein(&spelt, &candidate), candidate));
    let slips = distances.filter(|(distance, _)| (1..=(spelt.len() + 1) / 4).contains(distance));
    Ok(slips.min_by_key(|(distance, _)| *distance).map(|(_, near)| format!("Did you mean `{near}`?")))
}
