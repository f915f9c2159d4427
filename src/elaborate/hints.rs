//! What each hint allows a step to use.

use super::findings::Findings;
use super::labels::Item;
use super::step::Claim;
use super::terms::unknown_function;
use super::{Elaborator, Lemma};
use crate::book::FactId;
use crate::oracle::{Function, NameKind, Theorem, Trouble};
use crate::report::Diagnostic;
use crate::report::codes::check::{BAD_SUBSTITUTION, NO_DEFINITION, UNKNOWN_LABEL, UNKNOWN_LEMMA};
use crate::sexp::{Sexp, Symbol, lisp};
use crate::source::{Span, Spanned};
use crate::syntax::{Binding, Hint, Hints, Label, Name};
use crate::term::{self, Substitution};

#[derive(Debug, Clone)]
pub(super) enum Reason {
    Item(FactId),
    /// `written` is the name that the hint gives, which may be a macro for `function`.
    Definition {
        written: Sexp,
        function: Sexp,
        formals: Vec<Sexp>,
        /// The definition's own, and then its companions.
        runes: Vec<Sexp>,
        recursive: bool,
    },
    ConsAxioms,
    Arithmetic,
    Evaluation,
    /// The substitution is from the theorem's variables to translated terms.
    Lemma {
        written: Sexp,
        theorem: Theorem,
        substitution: Substitution,
    },
}

impl Reason {
    pub fn definition(written: &Sexp, function: &Function) -> Option<Self> {
        let Function::Defined { name, rune, formals, recursive, callees } = function.clone() else {
            return None;
        };
        let runes = [&[rune], companions(&name, &callees).items()].concat();
        Some(Self::Definition { written: written.clone(), function: name, formals, runes, recursive })
    }
}

/// The rules without which a definition says nothing, because ACL2s makes it of functions that
/// nobody writes.
fn companions(function: &Sexp, callees: &[Sexp]) -> Sexp {
    if function.is("head") || function.is("tail") {
        lisp!("((:definition non-empty-true-listp))")
    } else if callees.iter().any(|callee| callee.is("mget") || callee.is("mset")) {
        lisp!("(acl2::mget-same-mset acl2::mget-diff-mset mset-constructor-pred (:e recordp))")
    } else {
        Sexp::nil()
    }
}

/// Why a hint gives no reason.
enum Unusable {
    /// It is for the reader alone.
    Idle,
    Wrong(Box<Diagnostic>),
    /// It refers to something whose own error has been reported.
    Inherited,
}

impl From<Diagnostic> for Unusable {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Wrong(Box::new(diagnostic))
    }
}

type Resolved = Result<Result<Reason, Unusable>, Trouble>;

impl Elaborator<'_> {
    /// `None` if some hint is wrong, so that trying the step would only add noise.
    pub(super) fn reasons(
        &self,
        hints: &Hints,
        claim: &Claim,
        findings: &mut Findings,
    ) -> Result<Option<Vec<Spanned<Reason>>>, Trouble> {
        let (mut reasons, mut usable) = (Vec::new(), true);
        for hint in &hints.value {
            let resolved = match &hint.value {
                Hint::Item(label) => {
                    cite(*label, hint.span, claim.items, claim.visible).map(|(namesakes, last)| {
                        reasons.extend(
                            namesakes
                                .into_iter()
                                .map(|id| Spanned { value: Reason::Item(id), span: hint.span }),
                        );
                        Reason::Item(last)
                    })
                }
                Hint::Definition(name) => self.definition(name)?,
                Hint::Contract(name) if matches!(self.functions[&name.value], Function::Unknown) => {
                    self.definition(name)?
                }
                Hint::ConsAxioms => Ok(Reason::ConsAxioms),
                Hint::Arithmetic => Ok(Reason::Arithmetic),
                Hint::Evaluation => Ok(Reason::Evaluation),
                Hint::Lemma { name, substitution } => self.lemma(name, substitution)?,
                Hint::Contract(_) | Hint::Remark | Hint::Hole => Err(Unusable::Idle),
            };
            match resolved {
                Ok(reason) => reasons.push(Spanned { value: reason, span: hint.span }),
                Err(Unusable::Idle) => {}
                Err(Unusable::Inherited) => usable = false,
                Err(Unusable::Wrong(diagnostic)) => {
                    usable &= !diagnostic.is_error();
                    findings.add(*diagnostic);
                }
            }
        }
        Ok(usable.then_some(reasons))
    }

    /// The hint that gives this reason.
    pub(super) fn hint_text(&self, reason: &Reason, items: &[Item]) -> String {
        match reason {
            Reason::Item(id) => items[*id].label.value.to_string(),
            Reason::Definition { written, .. } => format!("Def {written}"),
            Reason::ConsAxioms => "cons axioms".into(),
            Reason::Arithmetic => "arithmetic".into(),
            Reason::Evaluation => "evaluation".into(),
            Reason::Lemma { written, theorem, substitution } => {
                match self.instance(theorem, substitution).substitution() {
                    bindings if bindings.is_empty() => format!("Lemma {written}"),
                    bindings => format!("Lemma {written} {}", Sexp::list(bindings)),
                }
            }
        }
    }

    fn definition(&self, name: &Name) -> Resolved {
        let function = &self.functions[&name.value];
        let diagnostic = match function {
            Function::Defined { .. } | Function::BuiltIn => {
                return Ok(Reason::definition(&name.value, function).ok_or(Unusable::Idle));
            }
            Function::Constrained => Diagnostic::warning(
                NO_DEFINITION,
                name.span,
                format!("`{}` has no definition to unfold", name.text),
            )
            .help("All that is known of it is what its properties say. Cite one with `Lemma`."),
            Function::Unknown => {
                let help = match self.find_lemmas(name.value.as_ref())?.remove(0) {
                    Some(_) => Some(format!("It is a theorem: write `Lemma {}`.", name.text)),
                    None => self.near_match(&name.value, NameKind::Functions)?,
                };
                unknown_function(&name.value, name.span, help)
            }
        };
        Ok(Err(diagnostic.into()))
    }

    fn lemma(&self, name: &Name, bindings: &[Binding]) -> Resolved {
        let theorem = match self.lemmas.get(&name.value) {
            Some(Lemma::Known(theorem)) => theorem,
            Some(Lemma::Unreadable) => return Ok(Err(Unusable::Inherited)),
            None => return Ok(Err(self.unknown_lemma(name)?.into())),
        };
        Ok(self.substitution(name, theorem, bindings).map(|substitution| Reason::Lemma {
            written: name.value.clone(),
            theorem: theorem.clone(),
            substitution,
        }))
    }

    fn unknown_lemma(&self, name: &Name) -> Result<Diagnostic, Trouble> {
        let help = match self.function(&name.value)? {
            Function::Defined { .. } => Some(format!("It is a function: write `Def {}`.", name.text)),
            _ => self.near_match(&name.value, NameKind::Theorems)?,
        };
        let message = format!("no proof or theorem `{}` comes before this proof", name.text);
        Ok(Diagnostic::error(UNKNOWN_LEMMA, name.span, message)
            .help(help.unwrap_or("State and prove it earlier in the file.".into())))
    }

    fn substitution(
        &self,
        name: &Name,
        theorem: &Theorem,
        bindings: &[Binding],
    ) -> Result<Substitution, Unusable> {
        let variables = term::variables(&theorem.formula);
        let mut substitution = Substitution::new();
        for Binding { variable, term } in bindings {
            let wrong = |message| Diagnostic::error(BAD_SUBSTITUTION, variable.span, message);
            let Some(known) = variables.iter().find(|known| plain(known) == plain(&variable.value)) else {
                let renamed = variables.iter().map(|known| (known.clone(), plain(known))).collect();
                let statement = self.style.present(&term::substitute(&theorem.formula, &renamed)).pretty(0);
                let names: Vec<_> = variables.iter().map(|known| format!("`{}`", plain(known))).collect();
                return Err(wrong(format!("`{}` has no variable `{}`", name.text, variable.value))
                    .note(format!("It states\n{statement}"))
                    .help(match names.is_empty() {
                        true => "It has no variables: leave the substitution out.".into(),
                        false => format!(
                            "Each pair is (variable term), and its variables are {}.",
                            names.join(", ")
                        ),
                    })
                    .into());
            };
            let replacement = self.formula(term).ok_or(Unusable::Inherited)?.normal.clone();
            if substitution.insert(known.clone(), replacement).is_some() {
                let help = "Keep one of them. For two instances, cite the lemma twice.";
                return Err(wrong(format!("`{}` is replaced twice", variable.value)).help(help).into());
            }
        }
        Ok(substitution)
    }
}

/// A library theorem's variables are in the library's package, and users write them without it.
pub(super) fn plain(variable: &Sexp) -> Sexp {
    match variable {
        Sexp::Symbol(symbol) => Sexp::Symbol(Symbol { package: None, name: symbol.name.clone() }),
        other => other.clone(),
    }
}

/// The last visible item with this label, after any others that have it too.
fn cite(label: Label, span: Span, items: &[Item], visible: usize) -> Result<(Vec<FactId>, FactId), Unusable> {
    let mut cited: Vec<_> = (0..visible).filter(|&id| items[id].label.value == label).collect();
    if cited.iter().any(|&id| items[id].formula.is_none()) {
        return Err(Unusable::Inherited);
    }
    if let Some(last) = cited.pop() {
        return Ok((cited, last));
    }
    let diagnostic = match items.iter().position(|item| item.label.value == label) {
        Some(later) => Diagnostic::error(UNKNOWN_LABEL, span, format!("{label} is not yet known here"))
            .related(items[later].label.span, "it is derived here")
            .help("Only earlier items can be cited."),
        None => {
            let labels: Vec<_> = items[..visible].iter().map(|item| item.label.value.to_string()).collect();
            Diagnostic::error(UNKNOWN_LABEL, span, format!("there is no item {label}")).help(
                match labels.is_empty() {
                    true => "No item comes before this one. Add it to the context.".into(),
                    false => format!("The items so far are {}.", labels.join(", ")),
                },
            )
        }
    };
    Err(diagnostic.into())
}
