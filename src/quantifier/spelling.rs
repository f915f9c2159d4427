//! Quantifiers as their author wrote them, for reports and messages.

use std::collections::BTreeMap;

use super::names::{PREFIXES, parameter, position_in_guard, split};
use super::parts::map_parts;
use super::shape::Quantified;
use crate::report::{Diagnostic, Fix};
use crate::sexp::{Reader, Sexp, descend};
use crate::source::Span;

#[derive(Debug, Clone, Default)]
pub struct Spelling {
    /// By function: the shape, and the names that its variables were first given.
    shapes: BTreeMap<Sexp, (Quantified, Vec<Sexp>)>,
    /// The first text of each call.
    calls: BTreeMap<Sexp, Sexp>,
    /// Those with a quantifier, by where their proofs start.
    statements: BTreeMap<usize, Sexp>,
}

impl Spelling {
    pub(super) fn add(&mut self, call: &Sexp, written: &Sexp, shape: &Quantified, names: &[Sexp]) {
        self.calls.entry(call.clone()).or_insert_with(|| written.clone());
        self.shapes.entry(shape.function()).or_insert_with(|| (shape.clone(), names.to_vec()));
    }

    pub(super) fn shape_of(&self, function: &Sexp) -> Option<&(Quantified, Vec<Sexp>)> {
        self.shapes.get(function)
    }

    pub(super) fn add_statement(&mut self, proof: Span, written: Sexp) {
        self.statements.insert(proof.start, written);
    }

    /// Whether no proof of the document has a quantifier.
    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty()
    }

    /// What the proof at this place states, if that has a quantifier.
    pub fn statement(&self, proof: Span) -> Option<&Sexp> {
        self.statements.get(&proof.start)
    }

    /// The term with a quantifier in the place of each call that stands for one.
    pub fn term(&self, term: &Sexp) -> Sexp {
        if let Some(written) = self.calls.get(term) {
            return Sexp::list(written.items().iter().map(|part| descend(|| self.term(part))));
        }
        let known =
            |name| split(name).and_then(|(function, suffix)| Some((self.shapes.get(&function)?, suffix)));
        if let Some(((shape, names), suffix)) = known(term) {
            let variable = position_in_guard(suffix).and_then(|index| names.get(index).cloned());
            return variable.unwrap_or_else(|| self.instance(shape, names, &[]));
        }
        match term.items().split_first().and_then(|(head, arguments)| Some((known(head)?, arguments))) {
            Some((((shape, names), ""), arguments)) => self.instance(shape, names, arguments),
            Some((((shape, names), "-WITNESS"), arguments)) => {
                Sexp::call("witness", [self.instance(shape, names, arguments)])
            }
            _ if term.items().is_empty() => term.clone(),
            _ => Sexp::list(term.items().iter().map(|part| descend(|| self.term(part)))),
        }
    }

    /// A bound variable is renamed if an argument has its name. Missing arguments are shown as `_`.
    fn instance(&self, shape: &Quantified, names: &[Sexp], arguments: &[Sexp]) -> Sexp {
        let mut taken: Vec<_> = arguments.iter().chain(&shape.parts).flat_map(Sexp::walk).cloned().collect();
        let mut values = BTreeMap::from_iter((0..).map(parameter).zip(arguments.iter().cloned()));
        for (variable, name) in shape.variables.iter().zip(names) {
            let numbered = (1..).map(|count| Sexp::symbol(&format!("{name}{count}")));
            let free = std::iter::once(name.clone()).chain(numbered).find(|it| !taken.contains(it));
            taken.extend(free.clone());
            values.extend(free.map(|free| (variable.clone(), free)));
        }
        let variables = shape.variables.iter().map(|it| values[it].clone()).collect();
        let parts = shape.parts.iter().map(|part| self.term(&filled(part, &values))).collect();
        Quantified { variables, parts, ..shape.clone() }.to_term()
    }

    /// The same for the terms in a text.
    pub fn text(&self, text: &str) -> String {
        let (mut shown, mut rest) = (String::new(), text);
        while let Some(found) = PREFIXES.iter().filter_map(|it| rest.to_ascii_uppercase().find(it)).min() {
            let is_call = rest[..found].ends_with('(');
            let start = found - usize::from(is_call);
            let name_length = rest[found..].find(|c: char| !c.is_ascii_alphanumeric() && c != '-');
            let name_end = name_length.map_or(rest.len(), |length| found + length);
            let mut reader = Reader::new(&rest[start..if is_call { rest.len() } else { name_end }]);
            let Ok(read) = reader.read() else { break };
            shown.push_str(&rest[..start]);
            shown.push_str(&self.term(&read.value).to_string());
            rest = &rest[start + read.span.end..];
        }
        shown + rest
    }

    pub fn diagnostic(&self, diagnostic: Diagnostic) -> Diagnostic {
        if self.is_empty() {
            return diagnostic;
        }
        let fix =
            |it: Fix| Fix { title: self.text(&it.title), replacement: self.text(&it.replacement), ..it };
        let named = |(variable, value): &(String, String)| (self.text(variable), value.clone());
        Diagnostic {
            message: self.text(&diagnostic.message),
            help: diagnostic.help.map(|help| self.text(&help)),
            notes: diagnostic.notes.iter().map(|note| self.text(note)).collect(),
            counterexamples: diagnostic
                .counterexamples
                .iter()
                .map(|it| it.iter().map(named).collect())
                .collect(),
            fix: diagnostic.fix.map(fix),
            ..diagnostic
        }
    }
}

fn filled(term: &Sexp, values: &BTreeMap<Sexp, Sexp>) -> Sexp {
    match values.get(term) {
        Some(value) => value.clone(),
        None if term.as_symbol().is_some_and(|it| it.name.starts_with("CALCERT-P")) => Sexp::symbol("_"),
        None => map_parts(term, &mut |part, _| filled(part, values)),
    }
}
