//! The manifest that a replay gives, and how the certificate's own differs from it.

use std::collections::BTreeMap;

use super::claims::{Claims, Formula};
use crate::certificate::{Assumed, FIRST_FORMAT, Manifest, SourceFile, Theorem};
use crate::report::Diagnostic;
use crate::report::codes::trust as code;
use crate::sexp;

pub fn of(claims: &Claims, format: u32, sources: &[SourceFile]) -> Manifest {
    let is_first = format == FIRST_FORMAT;
    let line = |formula: &Formula| if is_first { &formula.computed } else { &formula.readable }.to_string();
    let theorems = claims.proofs().map(|theorem| Theorem {
        name: theorem.stated.name.clone(),
        book_name: theorem.formula.name.to_string(),
        statement: line(&theorem.formula),
    });
    // In format 1, an assumed definition stands for its termination too.
    let listed = claims.assumptions.iter().filter(|assumed| !(is_first && assumed.is_termination));
    let listed = listed.map(|assumed| &assumed.formula);
    let assumptions =
        listed.clone().map(|formula| Assumed { name: formula.name.to_string(), statement: line(formula) });
    Manifest {
        format,
        acl2_version: claims.acl2_version.clone(),
        theorems: theorems.collect(),
        definitions: claims.definitions(listed, line),
        assumptions: assumptions.collect(),
        sources: sources.to_vec(),
    }
}

pub fn differences(written: &Manifest, replayed: &Manifest) -> Vec<Diagnostic> {
    let mut sides: BTreeMap<String, [Vec<String>; 2]> = BTreeMap::new();
    for (side, manifest) in [written, replayed].into_iter().enumerate() {
        for (subject, statement) in entries(manifest) {
            // Layout is no part of a statement.
            let statement = sexp::read(statement).map_or_else(|_| statement.clone(), |term| term.to_string());
            sides.entry(subject).or_default()[side].push(statement);
        }
    }
    let shown = |statements: &[String]| match statements {
        [] => "nothing".to_owned(),
        _ => format!("{:.2000}", statements.join("\n")),
    };
    let differing = sides.iter().filter(|(_, [written, replayed])| written != replayed);
    let mut found: Vec<_> = differing
        .take(20)
        .map(|(subject, [written, replayed])| {
            Diagnostic::error(code::MANIFEST_MISMATCH, None, format!("the manifest misstates {subject:.200}"))
                .note(format!("manifest: {}", shown(written)))
                .note(format!("replay:   {}", shown(replayed)))
        })
        .collect();
    if written.sources != replayed.sources {
        let message = "the manifest's sources are not just those that the main source brings in";
        let stray = written.sources.iter().find(|file| !replayed.sources.contains(file));
        let notes = Vec::from_iter(stray.map(|file| format!("manifest: {:.200}", file.name)));
        found.push(Diagnostic { notes, ..Diagnostic::error(code::MANIFEST_MISMATCH, None, message) });
    }
    if written.acl2_version != replayed.acl2_version {
        let (theirs, ours) = (&written.acl2_version, &replayed.acl2_version);
        let message = format!("the manifest names ACL2 {theirs:.20}, and this replay used {ours}");
        found.push(Diagnostic::warning(code::OTHER_VERSION, None, message));
    }
    found
}

fn entries(manifest: &Manifest) -> impl Iterator<Item = (String, &String)> {
    let theorems = manifest.theorems.iter().map(|theorem| {
        (format!("the theorem `{}` (`{}` in the book)", theorem.name, theorem.book_name), &theorem.statement)
    });
    let definitions = manifest.definitions.iter().map(|function| {
        (format!("the {} function `{}`", function.kind.label(), function.name), &function.statement)
    });
    let assumptions = manifest
        .assumptions
        .iter()
        .map(|assumed| (format!("the assumption `{}`", assumed.name), &assumed.statement));
    theorems.chain(definitions).chain(assumptions)
}
