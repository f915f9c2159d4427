//! Finds the lemmas of the file that have to do with a claim.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::claim::{Claim, Reason};
use crate::elaborate::scope::{Lemma, Scope};
use crate::elaborate::vocabulary::Vocabulary;
use crate::oracle::Trouble;
use crate::term::Substitution;

/// The lemmas of the file, and those that this proof cites, that have to do with the claim.
pub fn lemmas_concerning(
    scope: &Scope,
    vocabulary: &Vocabulary,
    claim: &Claim,
    reasons: &[Reason],
) -> Result<Vec<Reason>, Trouble> {
    let proofs = scope.proofs.iter().map(|proof| &proof.written_name);
    let names: BTreeSet<_> =
        scope.defined.iter().chain(proofs).chain(vocabulary.lemmas.keys()).cloned().collect();
    let names = Vec::from_iter(names);
    let targets = claim.targets(reasons);
    let mut fitting = Vec::new();
    for (written, lemma) in names.iter().zip(scope.find_lemmas(&names)?) {
        if let Some(Lemma::Known(theorem)) = lemma
            && targets.concern(&theorem.formula)
        {
            let score =
                targets.candidates(&theorem.formula, &Substitution::new()).first().map(|best| best.score);
            fitting.push((score, Reason::lemma(written.clone(), theorem)));
        }
    }
    fitting.sort_by_key(|(score, _)| Reverse(*score));
    Ok(fitting.into_iter().map(|(_, reason)| reason).collect())
}
