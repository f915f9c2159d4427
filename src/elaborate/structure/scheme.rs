//! The obligations of an induction, from ACL2's own scheme for the call.

use crate::elaborate::findings::Finding;
use crate::elaborate::formula::Formula;
use crate::elaborate::scope::Scope;
use crate::elaborate::vocabulary::{Vocabulary, ill_formed};
use crate::oracle::{Scheme, SchemeCase, Trouble};
use crate::report::Diagnostic;
use crate::report::codes::check::BAD_INDUCTION;
use crate::sexp::Sexp;
use crate::syntax::Term;
use crate::term::{self, Implication, Substitution};

/// In the order in which people write them.
const KINDS: [&str; 3] = ["Contract Case", "Base Case", "Induction Case"];

/// What one case must prove.
pub struct Wanted {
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

pub fn scheme_of(
    scope: &Scope,
    vocabulary: &Vocabulary,
    on: &Term,
) -> Result<Result<Scheme, Box<Finding>>, Trouble> {
    let refusal = |message: String| {
        Diagnostic::error(BAD_INDUCTION, on.span, message)
            .help("Name a recursive function, applied to distinct variables, as in `(tlp x)`.")
    };
    let refuse = |message| Ok(Err(Box::new(refusal(message).into())));
    let call = match scope.translate(&on.value)? {
        Ok(formula) => formula.translated.clone(),
        Err(complaint) => {
            let Finding { diagnostic, question } = ill_formed(scope, &vocabulary.places, on, &complaint)?;
            let notes = diagnostic.notes.into_iter().chain(diagnostic.help).take(1).collect();
            let diagnostic =
                Diagnostic { notes, ..refusal(format!("this is no induction: {}", diagnostic.message)) };
            return Ok(Err(Box::new(Finding { diagnostic, question })));
        }
    };
    let Some((_, arguments)) = term::call(&call) else {
        return refuse(format!("`{}` is not a call, so it gives no induction scheme", on.value));
    };
    if let Some(argument) = arguments.iter().find(|argument| argument.as_symbol().is_none()) {
        return refuse(format!("the argument `{}` is not a variable", vocabulary.style.present(argument)));
    }
    if let Some((_, repeated)) =
        arguments.iter().enumerate().find(|(index, it)| arguments[..*index].contains(it))
    {
        return refuse(format!("the variable `{repeated}` occurs twice in the induction term"));
    }
    match scope.oracle.scheme(&scope.world, &call)? {
        Some(scheme) => Ok(Ok(scheme)),
        None => {
            refuse(format!("`{}` is not recursive, so it gives no induction scheme", on.value.items()[0]))
        }
    }
}

pub fn obligations(scheme: &Scheme, statement: &Formula) -> Vec<Wanted> {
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
