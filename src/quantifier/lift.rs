//! The pass over a document.

use std::collections::{BTreeMap, BTreeSet};

use super::names::split;
use super::parts::{has_free, map_parts};
use super::replacing::{Pair, pairs_for, with_replaced};
use super::spelling::Spelling;
use super::words::{Words, is_word};
use crate::report::Diagnostic;
use crate::report::codes::check::FORM_REFUSED;
use crate::sexp::{self, Sexp};
use crate::source::Span;
use crate::syntax::{Binding, Document, Form, Hint, Item, Proof, Term};

/// Replaces each quantified term of a proof, and adds the events for it. `text` is what the spans refer
/// to, and `books` are the forms of the author's own books.
pub fn lift(
    document: &mut Document,
    text: &str,
    books: &[&Term],
    diagnostics: &mut Vec<Diagnostic>,
) -> Spelling {
    let forms =
        document.items.iter().filter_map(|item| if let Item::Form(form) = item { Some(form) } else { None });
    let forms: Vec<_> = books.iter().copied().chain(forms).collect();
    diagnostics.extend(forms.iter().find_map(|form| reserved_name(form)));
    let words = Words::of(forms.iter().map(|form| &form.value));

    let mut lifter = Lifter {
        words,
        text,
        spelling: Spelling::default(),
        confirmed: BTreeSet::new(),
        events: Vec::new(),
        statements: BTreeMap::new(),
    };
    for mut item in std::mem::take(&mut document.items) {
        if let Item::Proof(proof) = &mut item {
            lifter.lift_proof(proof);
            if !lifter.spelling.is_empty() {
                for_each_part(proof, &mut |part| hints(part).for_each(|hint| lifter.complete_instance(hint)));
                lifter
                    .statements
                    .extend(proof.theorem().map(|it| (proof.name.value.clone(), it.value.clone())));
            }
        }
        document.items.extend(lifter.events.drain(..).map(Item::Form).chain([item]));
    }
    lifter.spelling
}

/// A step may use a quantifier's rules with no hint, so no theorem of the author's may pass for one.
fn reserved_name(form: &Term) -> Option<Diagnostic> {
    form.value.walk().find_map(split)?;
    let error =
        Diagnostic::error(FORM_REFUSED, form.span, "this form has a name that is reserved for quantifiers");
    Some(error.help("Choose a name that does not start with `calcert-`."))
}

struct Lifter<'a> {
    words: Words,
    text: &'a str,
    spelling: Spelling,
    /// The quantified terms of the present proof, and their events.
    confirmed: BTreeSet<Sexp>,
    events: Vec<Term>,
    /// Of the latest proof of each name, lifted.
    statements: BTreeMap<Sexp, Sexp>,
}

impl Lifter<'_> {
    fn lift_proof(&mut self, proof: &mut Proof) {
        let stated = proof.theorem().filter(|term| has_word(term)).cloned();
        let mut bound = Vec::new();
        self.confirmed.clear();
        for_each_part(proof, &mut |part| {
            for term in own_terms(part).into_iter().filter(|term| has_word(term)) {
                term.value = self.lifted(&term.value, term.span, &mut bound);
            }
        });
        if let Some(stated) = stated.filter(|it| proof.theorem().is_some_and(|now| now.value != it.value)) {
            self.spelling.add_statement(proof.span, stated.value);
        }
        // Outside its quantifier a bound variable means nothing, so that part of an instance is left to inference.
        bound.retain(|variable| !proof.statement.iter().any(|term| has_free(&term.value, variable.as_ref())));
        let is_outside = |it: &Binding| {
            it.term.value.arguments_of("lambda").is_some() || !has_free(&it.term.value, &bound)
        };
        if !bound.is_empty() {
            for_each_part(proof, &mut |part| {
                hints(part).filter_map(substitution).for_each(|it| it.retain(is_outside))
            });
        }
    }

    /// If the hint replaces a function that stands under a quantifier of its lemma, it replaces that too.
    fn complete_instance(&mut self, hint: &mut Hint) {
        let Hint::Lemma { name, substitution } = hint else { return };
        let Some(statement) = self.statements.get(&name.value).cloned() else { return };
        let mut pairs: Vec<_> =
            substitution.iter().map(|it| (it.variable.value.clone(), it.term.value.clone())).collect();
        self.replace_quantifiers(&statement, &mut pairs, name.span);
        let at_name = |value| Term { value, span: name.span };
        let added = pairs.split_off(substitution.len()).into_iter();
        substitution.extend(
            added.map(|(function, lambda)| Binding { variable: at_name(function), term: at_name(lambda) }),
        );
    }

    fn replace_quantifiers(&mut self, term: &Sexp, pairs: &mut Vec<Pair>, span: Span) {
        for function in term.walk() {
            let Some((shape, names)) = self.spelling.shape_of(function).cloned() else { continue };
            if pairs.iter().all(|(known, _)| known != function) {
                shape.parts.iter().for_each(|part| self.replace_quantifiers(part, pairs, span));
                if let Some(replaced) = with_replaced(&shape, &names, pairs) {
                    let call = self.lifted(&replaced, span, &mut Vec::new());
                    pairs.extend(pairs_for(function, shape.parameters(), &call));
                }
            }
        }
    }

    /// Adds the variables of its quantifiers to `bound`.
    fn lifted(&mut self, term: &Sexp, within: Span, bound: &mut Vec<Sexp>) -> Sexp {
        if self.words.is_data(term) {
            return term.clone();
        }
        let Some(mut quantified) = self.words.quantified(term) else {
            return map_parts(term, &mut |part, _| self.lifted(part, within, bound));
        };
        for part in &mut quantified.parts {
            *part = sexp::descend(|| self.lifted(part, within, bound));
        }
        bound.extend_from_slice(&quantified.variables);
        let (shape, arguments) = quantified.shape();
        let call = Sexp::list(std::iter::once(shape.function()).chain(arguments.iter().cloned()));
        if self.confirmed.insert(term.clone()) {
            let span = sexp::locate(self.text, within, term).unwrap_or(within);
            self.spelling.add(&call, term, &shape, &quantified.variables);
            self.events.push(Term { value: quantified.event(), span });
        }
        call
    }
}

fn has_word(term: &Term) -> bool {
    term.value.walk().any(is_word)
}

fn for_each_part(proof: &mut Proof, change: &mut dyn FnMut(&mut Proof)) {
    change(proof);
    let of_items = proof.derived.iter_mut().filter_map(|item| item.proof.as_deref_mut());
    of_items.chain(&mut proof.cases).for_each(|part| for_each_part(part, change));
}

fn own_terms(proof: &mut Proof) -> Vec<&mut Term> {
    let Proof { form, statement, exportation, completion, context, derived, induction, goal, chain, .. } =
        proof;
    let mut terms: Vec<_> =
        [statement, exportation, completion, induction, goal].into_iter().flatten().collect();
    match form {
        Form::Short(signature) => terms.extend(&mut signature.written),
        Form::Case(test) => terms.extend(test),
        Form::Paper | Form::Item => {}
    }
    terms.extend(context.iter_mut().map(|item| &mut item.term));
    let mut lines: Vec<_> = derived.iter_mut().map(|item| (&mut item.term, &mut item.hints)).collect();
    if let Some(chain) = chain {
        terms.push(&mut chain.first);
        lines.extend(chain.steps.iter_mut().map(|step| (&mut step.term, &mut step.hints)));
    }
    for (term, hints) in lines {
        terms.push(term);
        terms.extend(
            hints
                .value
                .iter_mut()
                .filter_map(|hint| substitution(&mut hint.value))
                .flatten()
                .map(|binding| &mut binding.term),
        );
    }
    terms
}

fn hints(proof: &mut Proof) -> impl Iterator<Item = &mut Hint> {
    let of_steps = proof.chain.iter_mut().flat_map(|chain| &mut chain.steps).map(|step| &mut step.hints);
    let lists = proof.derived.iter_mut().map(|item| &mut item.hints).chain(of_steps);
    lists.flat_map(|list| &mut list.value).map(|hint| &mut hint.value)
}

fn substitution(hint: &mut Hint) -> Option<&mut Vec<Binding>> {
    match hint {
        Hint::Lemma { substitution, .. } | Hint::Induction { substitution } => Some(substitution),
        _ => None,
    }
}
