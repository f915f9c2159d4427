//! Asks ACL2s, once for a proof, what its terms and names mean, and reports those that mean nothing.

use std::collections::{BTreeMap, BTreeSet};

use super::carriers::Carriers;
use super::findings::{Finding, Findings, Question};
use super::formula::Formula;
use super::scope::{Lemma, Scope};
use super::subject::Subject;
use crate::argument::{Argument, cited_lemmas, function_terms, hinted_functions, written_terms};
use crate::oracle::{Function, NameKind, Trouble};
use crate::report::Diagnostic;
use crate::report::codes::check::{BAD_RELATION, ILL_FORMED_TERM, UNKNOWN_FUNCTION};
use crate::sexp::Sexp;
use crate::source::Span;
use crate::syntax::Term;
use crate::term::{self, Style};

/// The proof's style, which has also learned every part of these terms.
pub fn style_of(scope: &Scope, style: &Style, written: &[Sexp]) -> Result<Style, Trouble> {
    let parts = written.iter().flat_map(Sexp::walk).filter(|part| part.as_call().is_some());
    let parts: Vec<_> = parts.cloned().collect();
    let meanings = scope.oracle.meanings(&scope.world, &parts)?;
    let known =
        meanings.iter().zip(&parts).filter_map(|(meaning, part)| Some((meaning.as_ref().ok()?, part)));
    Ok(style.clone().learn(known.flat_map(|(it, part)| [(&it.translated, part), (&it.normal, part)])))
}

/// What ACL2s has said about the terms and names of one proof.
pub struct Vocabulary<'a> {
    /// Each term, where it is written.
    pub places: Vec<&'a Term>,
    /// Each well-formed term, by its text.
    formulas: BTreeMap<Sexp, Formula>,
    /// Each function that a hint names.
    pub functions: BTreeMap<Sexp, Function>,
    /// Each lemma that exists, by the name that cites it.
    pub lemmas: BTreeMap<Sexp, Lemma>,
    /// Those of its statement and of its cases' statements.
    pub variables: BTreeSet<Sexp>,
    /// Only a short proof has any.
    pub carriers: Carriers,
    pub subject: Subject,
    pub style: Style,
}

impl<'a> Vocabulary<'a> {
    pub fn look_up(scope: &Scope, argument: &Argument<'a>, findings: &mut Findings) -> Result<Self, Trouble> {
        let (proof, parts) = (argument.proof, argument.parts());
        let functions: BTreeSet<_> = function_terms(proof).map(|term| (term.span, &term.value)).collect();
        let mut places = written_terms(proof);
        places.retain(|term| !functions.contains(&(term.span, &term.value)));
        let steps: Vec<_> = parts.iter().flat_map(|part| &part.steps).map(|step| &step.formula).collect();
        let mut formulas = look_up_terms(scope, &places, &steps, findings)?;
        let mut carriers = Carriers::default();
        if proof.is_short() {
            carriers = Carriers::look_up(scope)?;
            formulas.extend(look_up_parts(scope, &parts)?);
            formulas.values_mut().for_each(|it| it.meaning.is_type |= carriers.has(&it.normal));
        }
        let formula = |term: &Term| formulas.get(&term.value);
        let known = places.iter().filter_map(|term| formula(term));
        let style = Style::default().learn(known.map(|formula| (&formula.normal, &formula.written)));

        let statements = parts.iter().filter_map(|part| formula(part.proof.theorem()?));
        let variables = statements.flat_map(|statement| term::variables(&statement.normal)).collect();

        let names = Vec::from_iter(hinted_functions(proof));
        let functions = names.iter().cloned().zip(scope.oracle.functions(&scope.world, &names)?).collect();
        let names = Vec::from_iter(cited_lemmas(proof));
        let found = scope.find_lemmas(&names)?;
        let lemmas = names.into_iter().zip(found).filter_map(|(name, lemma)| Some((name, lemma?))).collect();
        let subject = Subject::of(argument, &formulas, &functions, &lemmas);
        Ok(Self { places, formulas, functions, lemmas, variables, carriers, subject, style })
    }

    /// `None` if the term is ill formed, which has been reported.
    pub fn formula(&self, term: &Term) -> Option<&Formula> {
        self.formulas.get(&term.value)
    }
}

/// The hypotheses and goals of a short proof. A mistake in one is reported at the term that holds it.
fn look_up_parts(scope: &Scope, parts: &[&Argument]) -> Result<Vec<(Sexp, Formula)>, Trouble> {
    let terms = parts.iter().flat_map(|part| {
        part.hypotheses.iter().map(|it| it.term.clone()).chain(part.assumption()).chain(part.goal.clone())
    });
    let texts = Vec::from_iter(BTreeSet::from_iter(terms.map(|term| term.value)));
    let meanings = scope.oracle.meanings(&scope.world, &texts)?;
    let formulas = texts.into_iter().zip(meanings);
    Ok(formulas
        .filter_map(|(written, it)| Some((written.clone(), Formula { written, meaning: it.ok()? })))
        .collect())
}

/// `steps` are the claims that relate the terms at `places`.
fn look_up_terms(
    scope: &Scope,
    places: &[&Term],
    steps: &[&Term],
    findings: &mut Findings,
) -> Result<BTreeMap<Sexp, Formula>, Trouble> {
    let texts =
        Vec::from_iter(BTreeSet::from_iter(places.iter().chain(steps).map(|term| term.value.clone())));
    let (mut formulas, mut complaints) = (BTreeMap::new(), BTreeMap::new());
    for (written, meaning) in texts.iter().zip(scope.oracle.meanings(&scope.world, &texts)?) {
        match meaning {
            Ok(meaning) => {
                formulas.extend([(written.clone(), Formula { written: written.clone(), meaning })])
            }
            Err(complaint) => complaints.extend([(written, complaint)]),
        }
    }
    let mut reported = BTreeSet::new();
    for term in places {
        if let Some(complaint) = complaints.get(&term.value) {
            let finding = ill_formed(scope, places, term, complaint)?;
            if reported.insert((finding.diagnostic.message.clone(), finding.diagnostic.notes.clone())) {
                findings.add(finding);
            }
        }
    }
    for step in steps.iter().filter(|step| complaints.contains_key(&step.value)) {
        if step.value.items()[1..].iter().all(|side| formulas.contains_key(side)) {
            findings.add(bad_relation(scope, step)?);
        }
    }
    Ok(formulas)
}

pub fn ill_formed(scope: &Scope, places: &[&Term], term: &Term, complaint: &str) -> Result<Finding, Trouble> {
    let complaint = complaint.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut calls = term.value.walk().filter(|part| part.as_call().is_some());
    let blames = |text: String| complaint.to_lowercase().contains(&text.to_lowercase());
    let Some(call) = calls.find(|call| blames(format!("the symbol {} (in package", call.items()[0]))) else {
        let mut calls = term.value.walk().filter(|part| part.as_call().is_some());
        let culprit = calls.find(|call| blames(format!("{call}"))).unwrap_or(&term.value);
        let is_enclosed = |part: &&Sexp| match part.items() {
            [only] => {
                (only.as_symbol().is_none() || only.is("t") || only.is_nil()) && blames(part.to_string())
            }
            _ => false,
        };
        let enclosed = term.value.walk().find(is_enclosed);
        let help = match enclosed {
            Some(part) => {
                format!("The parentheses around `{}` are too many: they make it a call.", part.items()[0])
            }
            None => "Mend what the note says. Most often a parenthesis or an argument is missing.".into(),
        };
        return Ok(Diagnostic::error(
            ILL_FORMED_TERM,
            scope.place_of(enclosed.unwrap_or(culprit), term.span),
            "ACL2s cannot read this as a term",
        )
        .note(complaint.split(" See :DOC").next().unwrap_or_default())
        .help(help)
        .into());
    };
    let name = &call.items()[0];
    let is_variable = places.iter().any(|place| {
        place.value == *name || place.value.walk().any(|it| it.items().iter().skip(1).any(|it| it == name))
    });
    let keyword = Some(&scope.source.text[term.span.range()]).filter(|text| text.starts_with(':'));
    let help = match scope.function(name)? {
        _ if keyword.is_some() => keyword.map(|it| {
            format!("The type `{it}` stands for it. Check the spelling, or define the type with `defdata`.")
        }),
        _ if is_variable && call.items().len() == 1 => Some(format!(
            "`{name}` is a variable, so the parentheses around it are too many: write `{name}`."
        )),
        Function::Unknown if is_variable => {
            Some(format!("`{name}` is a variable. A call starts with its function, as in `(+ {name} 1)`."))
        }
        Function::Unknown => None,
        _ => Some(format!("ACL2's function of this name is written `acl2::{name}`.")),
    };
    Ok(unknown_function(name, scope.place_of(name, scope.place_of(call, term.span)), help))
}

fn bad_relation(scope: &Scope, claim: &Term) -> Result<Finding, Trouble> {
    let relation = &claim.value.items()[0];
    let message = format!("`{relation}` is not a relation between two terms");
    let diagnostic = Diagnostic::error(BAD_RELATION, claim.span, message)
        .help("Use `==`, `<`, `<=`, `>`, `>=`, `=>`, `<-`, `iff`, or a function of two arguments.");
    let is_word = relation.to_string().contains(char::is_alphabetic);
    let may_be_misspelt = is_word && matches!(scope.function(relation)?, Function::Unknown);
    let question = may_be_misspelt.then(|| Question::Spelling(relation.clone(), NameKind::Functions));
    Ok(Finding { diagnostic, question })
}

/// With no better `help`, the name may be misspelt.
pub fn unknown_function(name: &Sexp, span: Span, help: Option<String>) -> Finding {
    let question = help.is_none().then(|| Question::Spelling(name.clone(), NameKind::Functions));
    let diagnostic = Diagnostic::error(UNKNOWN_FUNCTION, span, format!("there is no function `{name}`"));
    Finding { diagnostic: diagnostic.help(help.unwrap_or("Define it before this proof.".into())), question }
}
