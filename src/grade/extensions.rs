//! Finds the proofs that go beyond the paper's form, which earn nothing unless the teacher allows them.

use std::collections::{BTreeMap, BTreeSet};

use crate::argument::{cited_lemmas, substitutions, written_terms};
use crate::check::{Namespace, defined_by, exported_by};
use crate::sexp::Sexp;
use crate::syntax::{Binding, Item, Proof, Quantification};

/// Ends each reason.
pub const NOT_ALLOWED: &str = "and this assignment asks for the paper's form (no --allow-extensions)";

/// Each reads on from a proof's name.
#[derive(Debug, Clone, Copy, thiserror::Error)]
enum Extension {
    #[error("is a short proof")]
    Short,
    #[error("uses a quantifier")]
    Quantifier,
    #[error("uses an instance of a theory")]
    Instance,
}

/// What the items before a proof have introduced.
#[derive(Default)]
struct Earlier<'a> {
    functions: BTreeSet<Sexp>,
    /// The text that states each lemma.
    statements: BTreeMap<Sexp, &'a Sexp>,
    /// For each lemma that does not count, the proof at the root of that and what it uses.
    barred: BTreeMap<Sexp, (&'a str, Extension)>,
}

/// Each proof that uses an extension, itself or through a lemma, with the reason to give.
pub fn extended_proofs(items: &[Item]) -> Vec<(&Proof, String)> {
    let (mut earlier, mut found) = (Earlier::default(), Vec::new());
    for item in items {
        match item {
            Item::Form(form) => earlier.add_form(&form.value),
            Item::Proof(proof) => found.extend(earlier.add_proof(proof).map(|reason| (&**proof, reason))),
        }
    }
    found
}

impl<'a> Earlier<'a> {
    fn add_form(&mut self, form: &'a Sexp) {
        let exported = exported_by(form);
        let is_theorem =
            |name: &Sexp| exported.iter().any(|(it, _)| *it == (Namespace::Theorem, name.clone()));
        self.functions.extend(defined_by(form).into_iter().filter(|name| !is_theorem(name)));
        for ((namespace, name), event) in exported {
            match namespace {
                Namespace::Function => self.functions.extend([name]),
                Namespace::Theorem => self.statements.extend([(name, event)]),
            }
        }
    }

    /// Gives the reason why it does not count, if there is one.
    fn add_proof(&mut self, proof: &'a Proof) -> Option<String> {
        let own = self.extension_in(proof);
        let inherited = cited_lemmas(proof).iter().find_map(|name| self.barred.get(name).copied());
        let name = &proof.name.value;
        self.statements.extend(proof.theorem().map(|term| (name.clone(), &term.value)));
        self.barred.remove(name);
        let (root, extension) = own.map(|it| (&*proof.name.text, it)).or(inherited)?;
        self.barred.insert(name.clone(), (root, extension));
        Some(match own {
            Some(_) => format!("it {extension}, {NOT_ALLOWED}"),
            None => format!("it relies on `{root:.100}`, which {extension}, {NOT_ALLOWED}"),
        })
    }

    fn extension_in(&self, proof: &Proof) -> Option<Extension> {
        let replaces_function = |(lemma, binding)| self.replaces_function(lemma, binding);
        if proof.is_only_stated() {
            None
        } else if proof.is_short() {
            Some(Extension::Short)
        } else if written_terms(proof).iter().any(|term| self.has_quantifier(&term.value)) {
            Some(Extension::Quantifier)
        } else {
            substitutions(proof).any(replaces_function).then_some(Extension::Instance)
        }
    }

    fn has_quantifier(&self, term: &Sexp) -> bool {
        let mut pending = vec![term];
        while let Some(part) = pending.pop() {
            if Quantification::of(part).is_some() && !self.functions.contains(&part.items()[0]) {
                return true;
            }
            match part {
                _ if part.arguments_of("quote").is_some() => {}
                Sexp::Prefixed(_, inner) => pending.push(inner),
                Sexp::Dotted(items, tail) => pending.extend(items.iter().chain([&**tail])),
                _ => pending.extend(part.items()),
            }
        }
        false
    }

    /// A lemma's variable may have the name of a function.
    fn replaces_function(&self, lemma: &Sexp, binding: &Binding) -> bool {
        let variable = &binding.variable;
        let is_argument_in = |statement: &&Sexp| {
            statement.walk().any(|call| call.items().iter().skip(1).any(|it| *it == variable.value))
        };
        binding.gives_only_a_function()
            || self.functions.contains(&variable.value)
                && !self.statements.get(lemma).is_some_and(is_argument_in)
    }
}
