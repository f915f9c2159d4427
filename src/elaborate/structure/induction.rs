//! An induction without its cases: that their statements, if they hold, give the theorem.

use super::cases::match_cases;
use super::part::Part;
use super::scheme::{obligations, scheme_of};
use super::statement::check_statement;
use crate::book::{Compiled, Derivation};
use crate::elaborate::findings::Findings;
use crate::elaborate::scope::Scope;
use crate::elaborate::vocabulary::Vocabulary;
use crate::oracle::Trouble;
use crate::syntax::{Proof, Term};

/// The proof without its cases: that their statements, if they hold, give the theorem.
pub fn prove_frame(
    scope: &Scope,
    vocabulary: &Vocabulary,
    part: &Part,
    on: &Term,
    findings: &mut Findings,
) -> Result<Option<Compiled>, Trouble> {
    let statement = check_statement(scope, vocabulary, part, findings)?;
    let scheme = scheme_of(scope, vocabulary, on)?.map_err(|finding| findings.add(*finding));
    let (Some(statement), Ok(scheme)) = (statement, scheme) else { return Ok(None) };
    match_cases(
        scope,
        vocabulary,
        part,
        statement.theorem,
        &obligations(&scheme, statement.theorem),
        findings,
    )?;
    let stated = |(index, case): (usize, &Proof)| {
        Some(part.case(index).theorem(&vocabulary.formula(case.theorem()?)?.written, Vec::new()))
    };
    let cases: Option<Vec<_>> = part.proof.cases.iter().enumerate().map(stated).collect();
    let Some(cases) = cases.filter(|_| !findings.has_error()) else { return Ok(None) };

    let names: Vec<_> = cases.iter().map(|case| case.name.clone()).collect();
    let conclude = |theory| {
        let theorem =
            part.theorem(&statement.theorem.written, Derivation::induction(&scheme.call, &names, &theory));
        scope.confirm(&theorem, &cases).map(|()| theorem)
    };
    let [plain, with_contracts] = scope.logical_theories();
    let theorem = conclude(plain).or_else(|_| conclude(with_contracts))?;
    Ok(Some(Compiled::new(Vec::from_iter(statement.exportation.map(|it| it.event)), theorem)))
}
