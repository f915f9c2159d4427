//! Tests of the parser, and what they share.

mod fixtures;
mod properties;
mod recovery;
mod short;
mod spellings;

use super::*;
use crate::report::Diagnostic;
use crate::source::Source;

fn parse_text(text: &str) -> (Document, Vec<Diagnostic>) {
    parse(&Source::new("test.proof", text))
}

/// Everything in the document but its spans, on one line.
fn outline(document: &Document) -> String {
    let items = document.items.iter().map(|item| match item {
        Item::Form(form) => form.value.to_string(),
        Item::Proof(proof) => outline_proof(proof),
    });
    items.collect::<Vec<_>>().join(" ")
}

fn outline_proof(proof: &Proof) -> String {
    let mut parts =
        vec![format!("{}{} {}", if proof.broken { "!" } else { "" }, proof.kind, proof.name.value)];
    let terms = [
        ("", &proof.statement),
        ("export ", &proof.exportation),
        ("complete ", &proof.completion),
        ("induct ", &proof.induction),
        ("goal ", &proof.goal),
        ("if ", &proof.test().cloned()),
    ];
    parts.extend(terms.iter().filter_map(|(title, term)| Some(format!("{title}{}", term.as_ref()?.value))));
    parts.extend(proof.context.iter().map(|item| format!("{} {}", item.label.value, item.term.value)));
    for DerivedItem { label, term, hints, proof } in &proof.derived {
        parts.push(format!("{} {} {}", label.value, term.value, outline_hints(hints)));
        parts.extend(proof.as_deref().map(outline_proof));
    }
    if let Some(Chain { first, steps, .. }) = &proof.chain {
        parts.push(format!("from {}", first.value));
        for Step { relation, hints, term } in steps {
            parts.push(format!("{} {} {}", relation.value, outline_hints(hints), term.value));
        }
    }
    parts.extend(proof.cases.iter().map(outline_proof));
    format!("[{}]", parts.join("; "))
}

fn outline_hints(hints: &Hints) -> String {
    let hints = hints.value.iter().map(|hint| match &hint.value {
        Hint::Item(label) => label.to_string(),
        Hint::Definition(name) => format!("def {}", name.value),
        Hint::Contract(name) => format!("contract {}", name.value),
        Hint::Lemma { name, substitution } => {
            let pairs =
                substitution.iter().map(|pair| format!(" {}:={}", pair.variable.value, pair.term.value));
            format!("lemma {}{}", name.value, pairs.collect::<String>())
        }
        other => format!("{other:?}"),
    });
    format!("{{{}}}", hints.collect::<Vec<_>>().join(", "))
}

/// A file with every part of the format.
const CLEAN: &str = "(definec f (x :tl) :tl x)
Lemma one: (implies (tlp x) (p x))
Exportation: (e x)
Contract Completion: (k x)
Context:
C1. (tlp x)
Proof by: Induction on (tlp x)
Base Case 0: (b x)
Derived Context:
D1. nil { C1, if axioms }
QED
Induction Case 1a: (i x)
Goal: (g x)
Proof: (f x)
== { Def f, Contract f, cons axioms } x
<= { Lemma two ((x (cdr x)) (y nil)), Lemma 3 } 0
>= { arithmetic, evaluation } '(1)
=> { } t
<- { MP } nil
QED
QED
";
