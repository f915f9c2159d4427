//! Asks ACL2s, once for a proof, what its terms and names mean, and reports those that mean nothing.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Deref;

use super::findings::Findings;
use super::mentions::{chains, cited_lemmas, hinted_functions, parts, step_claims, written_terms};
use super::{Elaborator, Lemma, Scope};
use crate::oracle::{Function, Meaning, NameKind, Theorem, Trouble};
use crate::report::Diagnostic;
use crate::report::codes::check::{BAD_RELATION, ILL_FORMED_TERM, UNKNOWN_FUNCTION};
use crate::sexp::{self, Sexp};
use crate::source::Span;
use crate::syntax::{Proof, Term};
use crate::term::{self, Style};

/// A well-formed term.
#[derive(Debug, Clone)]
pub(super) struct Formula {
    pub written: Sexp,
    meaning: Meaning,
}

impl Formula {
    /// The same, as a hypothesis that every step has without citing it.
    pub fn always_assumed(mut self) -> Self {
        self.meaning.is_type = true;
        self
    }
}

impl Deref for Formula {
    type Target = Meaning;

    fn deref(&self) -> &Meaning {
        &self.meaning
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn new(
        scope: &'a Scope<'a>,
        proof: &'a Proof,
        findings: &mut Findings,
    ) -> Result<Self, Trouble> {
        let (formulas, functions, lemmas, variables, subject, style) = Default::default();
        let mut this = Self {
            scope,
            places: written_terms(proof),
            formulas,
            functions,
            lemmas,
            variables,
            subject,
            style,
        };
        this.look_up_terms(proof, findings)?;
        let known = this.places.iter().filter_map(|term| this.formula(term));
        this.style = Style::default().learn(known.map(|formula| (&formula.normal, &formula.written)));

        let statements = parts(proof).into_iter().filter_map(|part| this.formula(part.theorem()?));
        this.variables = statements.flat_map(|statement| term::variables(&statement.normal)).collect();

        let names = Vec::from_iter(hinted_functions(proof));
        this.functions = names.iter().cloned().zip(scope.oracle.functions(&scope.world, &names)?).collect();
        let names = Vec::from_iter(cited_lemmas(proof));
        let lemmas = this.find_lemmas(&names)?;
        this.lemmas =
            names.into_iter().zip(lemmas).filter_map(|(name, lemma)| Some((name, lemma?))).collect();
        this.subject = this.subject_of(proof);
        Ok(this)
    }

    /// `None` if the term is ill formed, which has been reported.
    pub(super) fn formula(&self, term: &Term) -> Option<&Formula> {
        self.formulas.get(&term.value)
    }

    /// The meaning of a term that is not among the proof's, or ACL2's complaint.
    pub(super) fn translate(&self, written: &Sexp) -> Result<Result<Formula, String>, Trouble> {
        let meaning = self.scope.oracle.meanings(&self.scope.world, written.as_ref())?.remove(0);
        Ok(meaning.map(|meaning| Formula { written: written.clone(), meaning }))
    }

    pub(super) fn function(&self, name: &Sexp) -> Result<Function, Trouble> {
        Ok(self.scope.oracle.functions(&self.scope.world, name.as_ref())?.remove(0))
    }

    /// Where `part` stands in the term at `within`, or else the whole term.
    pub(super) fn place_of(&self, part: &Sexp, within: Span) -> Span {
        sexp::locate(&self.scope.source.text, within, part).unwrap_or(within)
    }

    fn look_up_terms(&mut self, proof: &Proof, findings: &mut Findings) -> Result<(), Trouble> {
        let claims: Vec<_> = chains(proof).flat_map(step_claims).collect();
        let texts: BTreeSet<_> =
            self.places.iter().copied().chain(&claims).map(|term| term.value.clone()).collect();
        let texts = Vec::from_iter(texts);
        let mut complaints = BTreeMap::new();
        for (written, meaning) in texts.iter().zip(self.scope.oracle.meanings(&self.scope.world, &texts)?) {
            match meaning {
                Ok(meaning) => {
                    self.formulas.extend([(written.clone(), Formula { written: written.clone(), meaning })])
                }
                Err(complaint) => complaints.extend([(written, complaint)]),
            }
        }
        let mut reported = BTreeSet::new();
        for term in &self.places {
            if let Some(complaint) = complaints.get(&term.value) {
                let diagnostic = self.ill_formed(term, complaint)?;
                if reported.insert((diagnostic.message.clone(), diagnostic.notes.clone())) {
                    findings.add(diagnostic);
                }
            }
        }
        for claim in claims.iter().filter(|claim| complaints.contains_key(&claim.value)) {
            if claim.value.items()[1..].iter().all(|side| self.formulas.contains_key(side)) {
                findings.add(self.bad_relation(claim)?);
            }
        }
        Ok(())
    }

    /// The latest proof of each name, or else ACL2s's theorem.
    pub(super) fn find_lemmas(&self, names: &[Sexp]) -> Result<Vec<Option<Lemma>>, Trouble> {
        let Scope { oracle, world, proofs, .. } = self.scope;
        let find = |(name, theorem): (&Sexp, Option<Theorem>)| {
            let Some(proof) = proofs.iter().rfind(|proof| proof.written_name == *name) else {
                return Ok(theorem.map(Lemma::Known));
            };
            let statement =
                proof.statement.as_ref().map(|statement| self.translate(statement)).transpose()?;
            Ok(Some(match statement {
                Some(Ok(it)) => {
                    Lemma::Known(Theorem { name: proof.name.clone(), formula: it.normal.clone() })
                }
                _ => Lemma::Unreadable,
            }))
        };
        names.iter().zip(oracle.theorems(world, names)?).map(find).collect()
    }

    pub(super) fn ill_formed(&self, term: &Term, complaint: &str) -> Result<Diagnostic, Trouble> {
        let complaint = complaint.split_whitespace().collect::<Vec<_>>().join(" ");
        let mut calls = term.value.walk().filter(|part| part.as_call().is_some());
        let blames = |text: String| complaint.to_lowercase().contains(&text.to_lowercase());
        let Some(call) = calls.find(|call| blames(format!("the symbol {} (in package", call.items()[0])))
        else {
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
                self.place_of(enclosed.unwrap_or(culprit), term.span),
                "ACL2s cannot read this as a term",
            )
            .note(complaint.split(" See :DOC").next().unwrap_or_default())
            .help(help));
        };
        let name = &call.items()[0];
        let is_variable = self.places.iter().any(|place| {
            place.value == *name
                || place.value.walk().any(|it| it.items().iter().skip(1).any(|it| it == name))
        });
        let help = match self.function(name)? {
            _ if is_variable && call.items().len() == 1 => Some(format!(
                "`{name}` is a variable, so the parentheses around it are too many: write `{name}`."
            )),
            Function::Unknown if is_variable => Some(format!(
                "`{name}` is a variable. A call starts with its function, as in `(+ {name} 1)`."
            )),
            Function::Unknown => self.near_match(name, NameKind::Functions)?,
            _ => Some(format!("ACL2's function of this name is written `acl2::{name}`.")),
        };
        Ok(unknown_function(name, self.place_of(name, self.place_of(call, term.span)), help))
    }

    fn bad_relation(&self, claim: &Term) -> Result<Diagnostic, Trouble> {
        let relation = &claim.value.items()[0];
        let usual = "Use `==`, `<`, `<=`, `>`, `>=`, `=>`, `<-`, `iff`, or a function of two arguments.";
        let help = match self.function(relation)? {
            Function::Unknown if relation.to_string().contains(char::is_alphabetic) => {
                self.near_match(relation, NameKind::Functions)?.map(|near| format!("{near} {usual}"))
            }
            _ => None,
        };
        let message = format!("`{relation}` is not a relation between two terms");
        Ok(Diagnostic::error(BAD_RELATION, claim.span, message).help(help.unwrap_or(usual.into())))
    }
}

pub(super) fn unknown_function(name: &Sexp, span: Span, help: Option<String>) -> Diagnostic {
    Diagnostic::error(UNKNOWN_FUNCTION, span, format!("there is no function `{name}`"))
        .help(help.unwrap_or("Define it before this proof.".into()))
}
