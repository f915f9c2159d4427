//! The terms and names that a proof holds. Cases that the parser gave up on are left out.

use std::collections::BTreeSet;

use super::claim::chain_terms;
use crate::sexp::Sexp;
use crate::syntax::{Binding, Chain, Hint, Proof, Term};

fn parts(proof: &Proof) -> Vec<&Proof> {
    if proof.broken {
        return Vec::new();
    }
    std::iter::once(proof).chain(proof.inner().flat_map(parts)).collect()
}

fn chains(proof: &Proof) -> impl Iterator<Item = &Chain> {
    parts(proof).into_iter().flat_map(|part| &part.chain)
}

fn hints(proof: &Proof) -> impl Iterator<Item = &Hint> {
    let of_items = parts(proof).into_iter().flat_map(|part| &part.derived).map(|item| &item.hints);
    let of_steps = chains(proof).flat_map(|chain| &chain.steps).map(|step| &step.hints);
    of_items.chain(of_steps).flat_map(|list| &list.value).map(|hint| &hint.value)
}

/// Every term but the induction terms of the paper's form, which have checks of their own.
pub fn written_terms(proof: &Proof) -> Vec<&Term> {
    let mut terms = Vec::new();
    for part in parts(proof) {
        if let Some(signature) = part.signature() {
            terms.extend(signature.types.iter().chain(&signature.written).chain(&part.induction));
        }
        terms.extend(part.test());
        terms
            .extend([&part.statement, &part.exportation, &part.completion, &part.goal].into_iter().flatten());
        terms.extend(part.context.iter().map(|item| &item.term));
        terms.extend(part.derived.iter().map(|item| &item.term));
        terms.extend(part.chain.iter().flat_map(chain_terms));
    }
    for hint in hints(proof) {
        if let Hint::Lemma { substitution, .. } | Hint::Induction { substitution } = hint {
            terms.extend(substitution.iter().map(|binding| &binding.term));
        }
    }
    terms
}

/// Those of the written terms that are no terms, but functions for an instance of a theory.
pub fn function_terms(proof: &Proof) -> impl Iterator<Item = &Term> {
    let bindings = hints(proof).flat_map(|hint| match hint {
        Hint::Lemma { substitution, .. } => &substitution[..],
        _ => &[],
    });
    bindings.filter(|binding| binding.gives_only_a_function()).map(|binding| &binding.term)
}

/// The lemmas and functions that hints name, each at its place.
pub fn hinted_names(proof: &Proof) -> impl Iterator<Item = Term> {
    hints(proof).filter_map(|hint| match hint {
        Hint::Lemma { name, .. } | Hint::Definition(name) | Hint::Contract(name) => {
            Some(Term { value: name.value.clone(), span: name.span })
        }
        _ => None,
    })
}

pub fn cited_lemmas(proof: &Proof) -> BTreeSet<Sexp> {
    let cited = |hint: &Hint| match hint {
        Hint::Lemma { name, .. } => Some(name.value.clone()),
        _ => None,
    };
    hints(proof).filter_map(cited).collect()
}

/// Each binding that a hint gives a lemma, with the name of that lemma.
pub fn substitutions(proof: &Proof) -> impl Iterator<Item = (&Sexp, &Binding)> {
    let cited = hints(proof).filter_map(|hint| match hint {
        Hint::Lemma { name, substitution } => Some((&name.value, substitution)),
        _ => None,
    });
    cited.flat_map(|(lemma, bindings)| bindings.iter().map(move |binding| (lemma, binding)))
}

pub fn hinted_functions(proof: &Proof) -> BTreeSet<Sexp> {
    let named = |hint: &Hint| match hint {
        Hint::Definition(name) | Hint::Contract(name) => Some(name.value.clone()),
        _ => None,
    };
    hints(proof).filter_map(named).collect()
}

/// The functions, macros and constants that the proof may use.
pub fn used_functions(proof: &Proof) -> BTreeSet<Sexp> {
    let mut functions = hinted_functions(proof);
    let inductions = parts(proof).into_iter().filter_map(|part| part.induction.as_ref());
    for part in written_terms(proof).into_iter().chain(inductions).flat_map(|term| term.value.walk()) {
        let constant = part.as_symbol().filter(|symbol| symbol.name.starts_with('*'));
        let function = part.as_call().map(|(function, _)| function);
        functions.extend(constant.or(function).cloned().map(Sexp::Symbol));
    }
    functions.extend(chains(proof).flat_map(|chain| &chain.steps).map(|step| step.relation.value.clone()));
    functions
}
