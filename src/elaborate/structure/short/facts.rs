//! The facts of a part that no item states: they come before its items.

use crate::argument::{Argument, Origin};
use crate::elaborate::justify::claim::{Item, Unwritten};
use crate::elaborate::structure::context::with_formulas;
use crate::elaborate::vocabulary::Vocabulary;
use crate::sexp::Sexp;
use crate::source::Spanned;
use crate::syntax::{Label, Term};

pub struct Facts {
    /// The hypothesis of the induction. It is the first fact, and no step sees it.
    smaller: Option<(Spanned<Label>, Term)>,
    /// The types and the tests, and then what `assumption` cites.
    hypotheses: Vec<Unwritten>,
    /// Whether no hypothesis is ill formed.
    pub are_readable: bool,
}

impl Facts {
    pub fn of(vocabulary: &Vocabulary, part: &Argument, smaller: Option<Sexp>) -> Self {
        let at_hand = part.hypotheses.iter().filter_map(|it| {
            let formula = vocabulary.formula(&it.term)?;
            (formula.is_type || it.origin != Origin::Assumption)
                .then(|| Unwritten::new(formula.clone().always_assumed(), it.term.span))
        });
        let assumption = part.assumption().and_then(|term| {
            let formula = vocabulary.formula(&term).filter(|it| !it.is_type)?;
            Some(Unwritten::cited_as(Label::Assumption, formula.clone(), term.span))
        });
        let span = part.proof.span;
        Self {
            smaller: smaller.map(|value| (Spanned { value: Label::Context(0), span }, Term { value, span })),
            hypotheses: at_hand.chain(assumption).collect(),
            are_readable: part.hypotheses.iter().all(|it| vocabulary.formula(&it.term).is_some()),
        }
    }

    pub fn count(&self) -> usize {
        usize::from(self.smaller.is_some()) + self.hypotheses.len()
    }

    /// These, and then the part's items.
    pub fn items<'a>(&'a self, vocabulary: &'a Vocabulary, part: &'a Argument) -> Vec<Item<'a>> {
        let smaller =
            self.smaller.iter().map(|(label, term)| Item { label, term, formula: None, position: None });
        let hypotheses = self.hypotheses.iter().map(Unwritten::item);
        smaller.chain(hypotheses).chain(with_formulas(vocabulary, &part.items)).collect()
    }
}
