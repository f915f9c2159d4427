//! Inductive proofs: ACL2's own scheme gives the obligations, and the cases must match them.

use rayon::prelude::*;

use super::Elaborator;
use super::findings::Findings;
use super::part::Part;
use super::terms::Formula;
use crate::book::{Compiled, Derivation};
use crate::oracle::{Scheme, SchemeCase, Trouble};
use crate::report::Diagnostic;
use crate::report::codes::check::BAD_INDUCTION;
use crate::sexp::Sexp;
use crate::syntax::{Proof, Term};
use crate::term::{self, Implication, Substitution};

/// In the order in which people write them.
const KINDS: [&str; 3] = ["Contract Case", "Base Case", "Induction Case"];

/// What one case must prove.
pub(super) struct Wanted {
    pub kind: &'static str,
    pub tests: Vec<Sexp>,
    /// For each induction hypothesis, how it changes the variables.
    pub changes: Vec<Substitution>,
    /// The tests and the induction hypotheses imply the whole statement. Not normalized, so that
    /// it can be shown in the words of the definition.
    pub stated: Implication,
    pub normal: Implication,
}

impl Wanted {
    /// A test is constantly false, as past the `&` of a `match`. Such a case may be left out.
    pub fn is_unreachable(&self) -> bool {
        let denies_truth = |test: &Sexp| test.arguments_of("not").is_some_and(|it| term::is_true(&it[0]));
        self.tests.iter().any(|test| term::quoted(test).is_some_and(Sexp::is_nil) || denies_truth(test))
    }
}

impl Elaborator<'_> {
    pub(super) fn inductive_proof(
        &self,
        part: &Part,
        on: &Term,
        findings: &mut Findings,
    ) -> Result<Option<Compiled>, Trouble> {
        let check = |index| {
            let mut found = Findings::default();
            (self.theorem(&part.case(index), &mut found), found)
        };
        let all_cases =
            || -> Vec<_> { (0..part.proof.cases.len()).into_par_iter().with_max_len(1).map(check).collect() };
        let (frame, checked) = rayon::join(|| self.frame(part, on, findings), all_cases);
        let (cases, found): (Vec<_>, Vec<_>) = checked.into_iter().unzip();
        found.into_iter().for_each(|found| findings.absorb(found));

        let (Some(mut frame), Some(cases)) = (frame?, cases.into_iter().collect::<Option<Vec<_>>>()) else {
            return Ok(None);
        };
        frame
            .obligations
            .extend(cases.into_iter().flat_map(|case| case.obligations.into_iter().chain([case.theorem])));
        Ok(Some(frame))
    }

    /// The proof without its cases: that their statements, if they hold, give the theorem.
    fn frame(&self, part: &Part, on: &Term, findings: &mut Findings) -> Result<Option<Compiled>, Trouble> {
        let statement = self.statement(part, findings)?;
        let scheme = self.scheme(on)?.map_err(|diagnostic| findings.add(*diagnostic));
        let (Some(statement), Ok(scheme)) = (statement, scheme) else { return Ok(None) };
        self.match_cases(part, statement.theorem, &obligations(&scheme, statement.theorem), findings)?;
        let stated = |(index, case): (usize, &Proof)| {
            Some(part.case(index).theorem(self.formula(case.theorem()?)?, Vec::new()))
        };
        let cases: Option<Vec<_>> = part.proof.cases.iter().enumerate().map(stated).collect();
        let Some(cases) = cases.filter(|_| !findings.has_error()) else { return Ok(None) };

        let names: Vec<_> = cases.iter().map(|case| case.name.clone()).collect();
        let conclude = |theory| {
            let theorem =
                part.theorem(statement.theorem, Derivation::induction(&scheme.call, &names, &theory));
            self.confirm(&theorem, &cases).map(|()| theorem)
        };
        let [plain, with_contracts] = self.logical_theories();
        let theorem = conclude(plain).or_else(|_| conclude(with_contracts))?;
        Ok(Some(Compiled { obligations: Vec::from_iter(statement.exportation), theorem }))
    }

    fn scheme(&self, on: &Term) -> Result<Result<Scheme, Box<Diagnostic>>, Trouble> {
        let refusal = |message: String| {
            Diagnostic::error(BAD_INDUCTION, on.span, message)
                .help("Name a recursive function, applied to distinct variables, as in `(tlp x)`.")
        };
        let refuse = |message| Ok(Err(Box::new(refusal(message))));
        let call = match self.translate(&on.value)? {
            Ok(formula) => formula.translated.clone(),
            Err(complaint) => {
                let Diagnostic { message, notes, help, .. } = self.ill_formed(on, &complaint)?;
                let notes = notes.into_iter().chain(help).take(1).collect();
                return Ok(Err(Box::new(Diagnostic {
                    notes,
                    ..refusal(format!("this is no induction: {message}"))
                })));
            }
        };
        let Some((_, arguments)) = term::call(&call) else {
            return refuse(format!("`{}` is not a call, so it gives no induction scheme", on.value));
        };
        if let Some(argument) = arguments.iter().find(|argument| argument.as_symbol().is_none()) {
            return refuse(format!("the argument `{}` is not a variable", self.style.present(argument)));
        }
        if let Some((_, repeated)) =
            arguments.iter().enumerate().find(|(index, it)| arguments[..*index].contains(it))
        {
            return refuse(format!("the variable `{repeated}` occurs twice in the induction term"));
        }
        match self.scope.oracle.scheme(&self.scope.world, &call)? {
            Some(scheme) => Ok(Ok(scheme)),
            None => {
                refuse(format!("`{}` is not recursive, so it gives no induction scheme", on.value.items()[0]))
            }
        }
    }
}

fn obligations(scheme: &Scheme, statement: &Formula) -> Vec<Wanted> {
    let change =
        |call: &Sexp| scheme.call.items().iter().cloned().zip(call.items().iter().cloned()).skip(1).collect();
    let assumed = Implication::of(&statement.normal).exported().hypotheses;
    let denies_contract = |test: &Sexp| {
        test.arguments_of("not")
            .is_some_and(|it| term::conjuncts(&it[0]).iter().all(|it| assumed.contains(it)))
    };
    let obligation = |case: &SchemeCase| {
        let tests: Vec<_> = case.tests.iter().flat_map(term::conjuncts).collect();
        let changes: Vec<Substitution> = case.recursive_calls.iter().map(change).collect();
        let kind = match &tests[..] {
            _ if !changes.is_empty() => KINDS[2],
            [only] if denies_contract(only) => KINDS[0],
            _ => KINDS[1],
        };
        let instances = changes.iter().map(|change| term::substitute(&statement.translated, change));
        let hypotheses: Vec<_> = tests.iter().cloned().chain(instances).collect();
        let normal = hypotheses.iter().flat_map(|it| term::conjuncts(&term::normalize(it))).collect();
        let normal = Implication { hypotheses: normal, conclusion: statement.normal.clone() };
        Wanted {
            kind,
            tests,
            changes,
            stated: Implication { hypotheses, conclusion: statement.translated.clone() },
            normal,
        }
    };
    let mut wanted: Vec<_> = scheme.cases.iter().map(obligation).collect();
    wanted.sort_by_key(|it| KINDS.iter().position(|kind| *kind == it.kind));
    wanted
}
