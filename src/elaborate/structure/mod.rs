//! A proof's structure: its statement, its context, its ending and its cases.
//!
//! Every check goes on after another has failed, taking the failed one's claim as given. So one
//! run reports each independent mistake, and none twice.

mod cases;
mod closing;
mod completion;
mod conclusion;
mod context;
mod ends;
mod equivalence;
mod idle;
mod induction;
mod part;
mod progress;
mod scheme;
mod short;
mod simple;
pub mod statement;
mod stretch;

pub use part::Part;

use rayon::prelude::*;

use crate::book::Compiled;
use crate::elaborate::findings::Findings;
use crate::elaborate::scope::Scope;
use crate::elaborate::vocabulary::Vocabulary;
use crate::oracle::Trouble;
use crate::syntax::Term;
use induction::prove_frame;
use short::short_proof;
use simple::simple_proof;

fn inductive_proof(
    scope: &Scope,
    vocabulary: &Vocabulary,
    part: &Part,
    on: &Term,
    findings: &mut Findings,
) -> Result<Option<Compiled>, Trouble> {
    let check = |index| {
        let mut found = Findings::default();
        (prove_part(scope, vocabulary, &part.case(index), &mut found), found)
    };
    let all_cases =
        || -> Vec<_> { (0..part.proof.cases.len()).into_par_iter().with_max_len(1).map(check).collect() };
    let (frame, checked) = rayon::join(|| prove_frame(scope, vocabulary, part, on, findings), all_cases);
    let (cases, found): (Vec<_>, Vec<_>) = checked.into_iter().unzip();
    found.into_iter().for_each(|found| findings.absorb(found));

    let (Some(mut frame), Some(cases)) = (frame?, cases.into_iter().collect::<Option<Vec<_>>>()) else {
        return Ok(None);
    };
    frame.obligations.extend(cases.into_iter().flat_map(Compiled::into_events));
    Ok(Some(frame))
}

pub fn prove_part(
    scope: &Scope,
    vocabulary: &Vocabulary,
    part: &Part,
    findings: &mut Findings,
) -> Option<Compiled> {
    if part.proof.broken || part.is_set_aside() {
        return None;
    }
    let outcome = match &part.proof.induction {
        _ if part.proof.is_short() => short_proof(scope, vocabulary, part, findings),
        Some(on) => inductive_proof(scope, vocabulary, part, on, findings),
        None => simple_proof(scope, vocabulary, part, findings),
    };
    findings.settle(part.proof.name.span, outcome)
}
