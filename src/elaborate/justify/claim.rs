//! A claim with the meanings of its terms, the reasons given for it, and what comes of trying them.

use std::sync::Arc;

use super::instances::Targets;
use crate::book::{FactId, Obligation, TheoryInstance};
use crate::elaborate::formula::Formula;
use crate::oracle::{Attempt, Function, Theorem};
use crate::sexp::{Sexp, lisp};
use crate::source::{Span, Spanned};
use crate::syntax::{Label, Term};
use crate::term::Substitution;

#[derive(Debug, Clone)]
pub enum Reason {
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
        /// The same, to the terms as the hint writes them.
        spelling: Substitution,
        /// If the hint replaces functions, which `theorem` has had done to it.
        theory: Option<Arc<TheoryInstance>>,
    },
}

impl Reason {
    pub fn definition(written: &Sexp, function: &Function) -> Option<Self> {
        let Function::Defined { name, runes, formals, recursive, .. } = function.clone() else { return None };
        Some(Self::Definition { written: written.clone(), function: name, formals, runes, recursive })
    }

    /// What it states, if it is a lemma.
    pub fn formula(&self) -> Option<&Sexp> {
        if let Self::Lemma { theorem, .. } = self { Some(&theorem.formula) } else { None }
    }

    /// A lemma with no substitution.
    pub fn lemma(written: Sexp, theorem: Theorem) -> Self {
        Self::Lemma {
            written,
            theorem,
            substitution: Substitution::new(),
            spelling: Substitution::new(),
            theory: None,
        }
    }
}

/// Its position among the proof's items is also its fact in the derivation.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub label: &'a Spanned<Label>,
    pub term: &'a Term,
    /// `None` if the term is ill formed.
    pub formula: Option<&'a Formula>,
    /// Among the written items, if it is one.
    pub position: Option<usize>,
}

/// A hypothesis that has no item in the text.
pub struct Unwritten {
    label: Spanned<Label>,
    term: Term,
    formula: Formula,
}

impl Unwritten {
    /// `span` is the term that it comes from.
    pub fn new(formula: Formula, span: Span) -> Self {
        Self::cited_as(Label::Context(0), formula, span)
    }

    pub fn cited_as(label: Label, formula: Formula, span: Span) -> Self {
        let label = Spanned { value: label, span };
        Self { label, term: Spanned { value: formula.written.clone(), span }, formula }
    }

    pub fn item(&self) -> Item<'_> {
        Item { label: &self.label, term: &self.term, formula: Some(&self.formula), position: None }
    }
}

impl Item<'_> {
    pub fn is_type(&self) -> bool {
        self.formula.is_some_and(|formula| formula.is_type)
    }

    pub fn span(&self) -> Span {
        self.label.span.to(self.term.span)
    }
}

/// Terms that say that the whole context holds and the claim does not.
pub fn denial(claim: &Claim, also_assumed: &[Sexp]) -> Vec<Sexp> {
    let context = claim.context();
    let more = also_assumed.iter().filter(|it| !context.contains(it));
    context
        .iter()
        .chain(more)
        .cloned()
        .chain([lisp!("(not ,claim)", claim = claim.formula.written)])
        .collect()
}

/// Something to prove from earlier items.
pub struct Claim<'a> {
    pub formula: &'a Formula,
    /// Of a step; a derived item has none.
    pub sides: Option<[&'a Formula; 2]>,
    pub items: &'a [Item<'a>],
    /// How many of the items come before it.
    pub visible: usize,
    /// Further hypotheses, which are no items.
    pub given: Vec<&'a Formula>,
    /// Where it is reported.
    pub span: Span,
    /// Covers all its terms: for a step, the term before it too.
    pub extent: Span,
}

/// The obligations that ACL2s proved for a claim.
pub struct Justification {
    pub step: Obligation,
    /// That the context gives the guards that the step assumes.
    pub guards: Option<Obligation>,
    /// The items that those two have as hypotheses.
    pub premises: Vec<FactId>,
}

/// How hard to try.
#[derive(Clone, Copy)]
pub struct Effort {
    pub steps: usize,
    pub infer: bool,
    /// Whether the hints are only a guess. A guess is not worth the costliest readings, and its
    /// claim has been tested already.
    pub guessing: bool,
}

pub enum Outcome {
    Justified(Box<Justification>),
    /// The likeliest reading of the hints, and how it fared.
    Unjustified(Box<Obligation>, Attempt),
}

impl<'a> Claim<'a> {
    pub fn subject(&self) -> &'static str {
        if self.sides.is_some() { "this step" } else { "this derived item" }
    }

    pub fn earlier(&self) -> impl Iterator<Item = (FactId, &'a Formula)> {
        self.items[..self.visible].iter().enumerate().filter_map(|(id, item)| Some((id, item.formula?)))
    }

    pub fn context(&self) -> Vec<Sexp> {
        self.earlier().map(|(_, item)| item.written.clone()).collect()
    }

    /// The cited items, and those that give a type.
    pub fn premises(&self, reasons: &[Reason]) -> Vec<(FactId, &'a Formula)> {
        let cited = |id| reasons.iter().any(|reason| matches!(reason, Reason::Item(it) if *it == id));
        self.earlier().filter(|(id, formula)| formula.is_type || cited(*id)).collect()
    }

    pub fn hypotheses(&self, reasons: &[Reason]) -> Vec<&'a Formula> {
        self.premises(reasons).into_iter().map(|(_, item)| item).chain(self.given.iter().copied()).collect()
    }

    pub fn targets(&self, reasons: &[Reason]) -> Targets {
        let hypotheses: Vec<_> = self.hypotheses(reasons).into_iter().map(|it| &it.normal).collect();
        let claim = &self.formula.normal;
        match self.sides {
            Some([left, right]) => Targets::new(claim, &[&left.normal], &right.normal, &hypotheses),
            None => Targets::new(claim, &hypotheses, claim, &hypotheses),
        }
    }
}
