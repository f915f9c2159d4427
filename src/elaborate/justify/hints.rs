//! What each hint allows a step to use.

use super::claim::{Claim, Item, Reason};
use super::instances::plain;
use super::theory::{at_instance, is_replacement};
use crate::argument::Citation;
use crate::book::FactId;
use crate::elaborate::findings::{Finding, Findings, Question};
use crate::elaborate::formula::Formula;
use crate::elaborate::scope::{Lemma, Scope};
use crate::elaborate::vocabulary::{Vocabulary, unknown_function};
use crate::oracle::{Function, NameKind, Theorem, Trouble};
use crate::report::Diagnostic;
use crate::report::codes::check::{BAD_SUBSTITUTION, NO_DEFINITION, UNKNOWN_LABEL, UNKNOWN_LEMMA};
use crate::sexp::Sexp;
use crate::source::{Span, Spanned};
use crate::syntax::{Binding, Hint, Label, Name};
use crate::term::{self, Substitution};

/// Why a hint gives no reason.
enum Unusable {
    /// It is for the reader alone.
    Idle,
    Wrong(Box<Finding>),
    /// It refers to something whose own error has been reported.
    Inherited,
}

impl<T: Into<Finding>> From<T> for Unusable {
    fn from(finding: T) -> Self {
        Self::Wrong(Box::new(finding.into()))
    }
}

type Resolved = Result<Result<Reason, Unusable>, Trouble>;

/// `None` if some hint is wrong, so that trying the step would only add noise.
pub fn reasons_for(
    scope: &Scope,
    vocabulary: &Vocabulary,
    citations: &[Citation],
    claim: &Claim,
    findings: &mut Findings,
) -> Result<Option<Vec<Spanned<Reason>>>, Trouble> {
    let (mut reasons, mut usable) = (Vec::new(), true);
    for citation @ Citation { hint, items } in citations {
        let resolved = match &hint.value {
            Hint::Item(label) if items.is_empty() => {
                Err(unknown_label(*label, hint.span, claim.items, claim.visible).into())
            }
            Hint::Item(_) | Hint::Assumption => {
                for id in facts_cited(citation, claim) {
                    usable &= claim.items[id].formula.is_some();
                    reasons.push(Spanned { value: Reason::Item(id), span: hint.span });
                }
                continue;
            }
            Hint::Definition(name) => definition_reason(scope, vocabulary, name)?,
            Hint::Contract(name) if matches!(vocabulary.functions[&name.value], Function::Unknown) => {
                definition_reason(scope, vocabulary, name)?
            }
            Hint::ConsAxioms => Ok(Reason::ConsAxioms),
            Hint::Arithmetic => Ok(Reason::Arithmetic),
            Hint::Evaluation => Ok(Reason::Evaluation),
            Hint::Lemma { name, substitution } => lemma_reason(
                scope,
                vocabulary,
                &claim.hypotheses(&cited_items(citations, claim)),
                (name, hint.span),
                substitution,
            )?,
            Hint::Contract(_) | Hint::Remark | Hint::Words(_) | Hint::Hole | Hint::Induction { .. } => {
                Err(Unusable::Idle)
            }
        };
        match resolved {
            Ok(reason) => reasons.push(Spanned { value: reason, span: hint.span }),
            Err(Unusable::Idle) => {}
            Err(Unusable::Inherited) => usable = false,
            Err(Unusable::Wrong(finding)) => {
                usable &= !finding.diagnostic.is_error();
                findings.add(*finding);
            }
        }
    }
    Ok(usable.then_some(reasons))
}

fn facts_cited(Citation { hint, items }: &Citation, claim: &Claim) -> Vec<FactId> {
    let is_cited = |item: &Item| match item.position {
        Some(position) => items.contains(&position),
        None => matches!(hint.value, Hint::Assumption) && item.label.value == Label::Assumption,
    };
    (0..claim.items.len()).filter(|&id| is_cited(&claim.items[id])).collect()
}

/// Those of the reasons that are items.
pub fn cited_items(citations: &[Citation], claim: &Claim) -> Vec<Reason> {
    citations.iter().flat_map(|citation| facts_cited(citation, claim)).map(Reason::Item).collect()
}

/// What an `IH` writes, to translated terms and to the terms as written. `None` if it is wrong.
pub fn induction_substitution(
    vocabulary: &Vocabulary,
    statement: &Formula,
    bindings: &[Binding],
    findings: &mut Findings,
) -> Option<(Substitution, Substitution)> {
    let name = Name { text: "IH".into(), value: Sexp::symbol("IH"), span: Span::default() };
    let theorem = Theorem { name: name.value.clone(), formula: statement.normal.clone() };
    match written_substitution(vocabulary, &name, &theorem, bindings) {
        Ok([substitution, spelling]) => return Some((substitution, spelling)),
        Err(Unusable::Wrong(finding)) => findings.add(*finding),
        Err(Unusable::Idle | Unusable::Inherited) => {}
    }
    None
}

fn definition_reason(scope: &Scope, vocabulary: &Vocabulary, name: &Name) -> Resolved {
    let function = &vocabulary.functions[&name.value];
    let finding: Finding = match function {
        Function::Defined { .. } | Function::BuiltIn => {
            return Ok(Reason::definition(&name.value, function).ok_or(Unusable::Idle));
        }
        Function::Constrained => Diagnostic::warning(
            NO_DEFINITION,
            name.span,
            format!("`{}` has no definition to unfold", name.text),
        )
        .help("All that is known of it is what its properties say. Cite one with `Lemma`.")
        .into(),
        Function::Unknown => {
            let theorem = scope.find_lemmas(name.value.as_ref())?.remove(0);
            let help = theorem.map(|_| format!("It is a theorem: write `Lemma {}`.", name.text));
            unknown_function(&name.value, name.span, help)
        }
    };
    Ok(Err(finding.into()))
}

fn lemma_reason(
    scope: &Scope,
    vocabulary: &Vocabulary,
    hypotheses: &[&Formula],
    (name, span): (&Name, Span),
    bindings: &[Binding],
) -> Resolved {
    let theorem = match vocabulary.lemmas.get(&name.value) {
        Some(Lemma::Known(theorem)) => theorem,
        Some(Lemma::Unreadable) => return Ok(Err(Unusable::Inherited)),
        None => return Ok(Err(unknown_lemma(scope, name)?.into())),
    };
    let (mut functions, mut variables) = (Vec::new(), Vec::new());
    for binding in bindings {
        if is_replacement(scope, theorem, binding)? { &mut functions } else { &mut variables }
            .push(binding.clone());
    }
    let cited =
        written_substitution(vocabulary, name, theorem, &variables).map(|[substitution, spelling]| {
            Reason::Lemma {
                written: name.value.clone(),
                theorem: theorem.clone(),
                substitution,
                spelling,
                theory: None,
            }
        });
    match cited {
        Ok(_) if !functions.is_empty() && !scope.options.instances => {
            let message =
                "this is an instance of a theory, which `grade` accepts only with --allow-extensions";
            Ok(Err(Diagnostic::error(BAD_SUBSTITUTION, span, message).help("Replace only variables.").into()))
        }
        Ok(cited) if !functions.is_empty() => {
            Ok(at_instance(scope, vocabulary, hypotheses, cited, &functions, span)?
                .map_err(|error| (*error).into()))
        }
        other => Ok(other),
    }
}

fn unknown_lemma(scope: &Scope, name: &Name) -> Result<Finding, Trouble> {
    let message = format!("no proof or theorem `{}` comes before this proof", name.text);
    let error = Diagnostic::error(UNKNOWN_LEMMA, name.span, message);
    if name.value.is("IH") || name.value.is("assumption") {
        let help = "It is a hint only in a short proof, which has a list of variables after its name. Here, cite an item such as `C1`.";
        return Ok(error.help(help).into());
    }
    Ok(match scope.function(&name.value)? {
        Function::Defined { .. } => {
            error.help(format!("It is a function: write `Def {}`.", name.text)).into()
        }
        _ => Question::Spelling(name.value.clone(), NameKind::Theorems)
            .about(error.help("State and prove it earlier in the file.")),
    })
}

/// To translated terms, and to the terms as written.
fn written_substitution(
    vocabulary: &Vocabulary,
    name: &Name,
    theorem: &Theorem,
    bindings: &[Binding],
) -> Result<[Substitution; 2], Unusable> {
    let variables = term::variables(&theorem.formula);
    let (mut substitution, mut spelling) = (Substitution::new(), Substitution::new());
    for Binding { variable, term } in bindings {
        let wrong = |message| Diagnostic::error(BAD_SUBSTITUTION, variable.span, message);
        let Some(known) = variables.iter().find(|known| plain(known) == plain(&variable.value)) else {
            let renamed = variables.iter().map(|known| (known.clone(), plain(known))).collect();
            let statement = vocabulary.style.present(&term::substitute(&theorem.formula, &renamed)).pretty(0);
            let names: Vec<_> = variables.iter().map(|known| format!("`{}`", plain(known))).collect();
            return Err(wrong(format!("`{}` has no variable `{}`", name.text, variable.value))
                .note(format!("It states\n{statement}"))
                .help(match names.is_empty() {
                    true => "It has no variables: leave the substitution out.".into(),
                    false => {
                        format!("Each pair is (variable term), and its variables are {}.", names.join(", "))
                    }
                })
                .into());
        };
        let replacement = vocabulary.formula(term).ok_or(Unusable::Inherited)?.normal.clone();
        spelling.insert(known.clone(), term.value.clone());
        if substitution.insert(known.clone(), replacement).is_some() {
            let help = "Keep one of them. For two instances, cite the lemma twice.";
            return Err(wrong(format!("`{}` is replaced twice", variable.value)).help(help).into());
        }
    }
    Ok([substitution, spelling])
}

/// `items` are all those of the proof.
fn unknown_label(label: Label, span: Span, items: &[Item], visible: usize) -> Diagnostic {
    if let Some(later) = items.iter().find(|item| item.position.is_some() && item.label.value == label) {
        return Diagnostic::error(UNKNOWN_LABEL, span, format!("{label} is not yet known here"))
            .related(later.label.span, "it is derived here")
            .help("Only earlier items can be cited.");
    }
    let written = items[..visible].iter().filter(|item| item.position.is_some());
    let labels: Vec<_> = written.map(|item| item.label.value.to_string()).collect();
    Diagnostic::error(UNKNOWN_LABEL, span, format!("there is no item {label}")).help(
        match labels.is_empty() {
            true => "No item is in scope here. Add it before this line, and not in another case.".into(),
            false => format!("The items so far are {}.", labels.join(", ")),
        },
    )
}
