//! The infix signs that a file declares in comments such as `; notation: op •`.
//!
//! A declaration only picks a sign from a table, so none of its text becomes markup. One that could
//! mislead is ignored, and the page says why.

use std::collections::BTreeSet;

use super::article::{Block, Inline};
use super::infix;
use super::math::{Math, Sign, sign};
use super::notation::{Binding, Notation};
use crate::sexp::{self, Sexp};

/// Opens a line of a comment.
pub const MARK: &str = "notation:";

const OPERATORS: [Sign; 13] = [
    sign("•", r"\bullet"),
    sign("∘", r"\circ"),
    sign("⋆", r"\star"),
    sign("⋄", r"\diamond"),
    sign("↑", r"\mathbin{\uparrow}"),
    sign("↓", r"\mathbin{\downarrow}"),
    sign("⊓", r"\sqcap"),
    sign("⊔", r"\sqcup"),
    sign("∩", r"\cap"),
    sign("∪", r"\cup"),
    sign("⊕", r"\oplus"),
    sign("⊗", r"\otimes"),
    sign("++", r"\mathbin{{+}\!{+}}"),
];
const RELATIONS: [Sign; 11] = [
    sign("⊑", r"\sqsubseteq"),
    sign("⊒", r"\sqsupseteq"),
    sign("⊆", r"\subseteq"),
    sign("⊇", r"\supseteq"),
    sign("⊂", r"\subset"),
    sign("⊃", r"\supset"),
    sign("≺", r"\prec"),
    sign("≻", r"\succ"),
    sign("∼", r"\sim"),
    sign("≈", r"\approx"),
    sign("|", r"\mid"),
];
/// Free only on a page that has no use for their built-in meaning.
const JUNCTIONS: [Sign; 2] = [Sign::AND, Sign::OR];

#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("it must give the name of a function, and then a sign")]
    Malformed,
    #[error("the sign is not one of {}", table().map(|(_, sign)| sign.unicode).collect::<Vec<_>>().join(" "))]
    UnknownSign,
    #[error("the sign has its built-in meaning in this file")]
    BuiltInSign,
    #[error("the sign is declared for two functions")]
    SharedSign,
    #[error("the function is given two signs")]
    TwoSigns,
    #[error("no formula shows a call of this function, in prefix form, on two arguments")]
    NoCall,
}

struct Declaration {
    function: Sexp,
    binding: Binding,
    sign: Sign,
}

fn table() -> impl Iterator<Item = (Binding, Sign)> {
    let operators = OPERATORS.map(|sign| (Binding::Declared, sign)).into_iter();
    operators
        .chain(RELATIONS.map(|sign| (Binding::Relation, sign)))
        .chain(JUNCTIONS.map(|sign| (Binding::Junction, sign)))
}

/// With the legend, and a warning for each line that is ignored. `plain` is the file set without it.
pub fn declared(lines: &[String], plain: &[Block]) -> (Notation, Vec<Block>) {
    let formulas: Vec<_> = plain.iter().flat_map(Block::formulas).flat_map(Math::walk).collect();
    let mut seen = BTreeSet::new();
    let lines = lines.iter().filter(|line| seen.insert(*line));
    let read: Vec<_> = lines.map(|line| (line, Declaration::read(line))).collect();
    let all: Vec<_> = read.iter().filter_map(|(_, it)| it.as_ref().ok()).collect();

    let (mut notation, mut legend, mut warnings) = (Notation::default(), Vec::new(), Vec::new());
    for (line, declaration) in &read {
        match declaration.as_ref().map(|it| (it, it.refusal(&all, &formulas))) {
            Ok((it, None)) => {
                if notation.signs.insert(it.function.clone(), (it.binding, it.sign)).is_none() {
                    legend.push(Inline::text(if legend.is_empty() { " " } else { "; " }));
                    legend.extend(it.legend());
                }
            }
            Ok((_, Some(refusal))) => warnings.push(warning(line, &refusal)),
            Err(refusal) => warnings.push(warning(line, refusal)),
        }
    }
    let legend = (!legend.is_empty()).then(|| {
        let words = [Inline::Strong("Notation.".into())].into_iter().chain(legend);
        Block::Paragraph(words.chain([Inline::text(".")]).collect())
    });
    (notation, legend.into_iter().chain(warnings).collect())
}

impl Declaration {
    fn read(line: &str) -> Result<Self, Refusal> {
        let words: Vec<_> = line.trim_start_matches(MARK).split_whitespace().collect();
        let [name, written] = words[..] else { return Err(Refusal::Malformed) };
        let function =
            sexp::read(name).ok().filter(|it| it.as_symbol().is_some()).ok_or(Refusal::Malformed)?;
        let (binding, sign) = table().find(|(_, it)| it.unicode == written).ok_or(Refusal::UnknownSign)?;
        Ok(Self { function, binding, sign })
    }

    fn refusal(&self, all: &[&Self], formulas: &[&Math]) -> Option<Refusal> {
        let name = infix::function(&self.function);
        let has_sign =
            |it: &&Math| matches!(it, Math::Infix(sign, _) | Math::Sign(sign) if *sign == self.sign);
        let is_call = |it: &&Math| matches!(it, Math::Call(head, pair) if **head == name && pair.len() == 2);
        if formulas.iter().any(has_sign) {
            Some(Refusal::BuiltInSign)
        } else if all.iter().any(|it| it.sign == self.sign && it.function != self.function) {
            Some(Refusal::SharedSign)
        } else if all.iter().any(|it| it.sign != self.sign && it.function == self.function) {
            Some(Refusal::TwoSigns)
        } else {
            (!formulas.iter().any(is_call)).then_some(Refusal::NoCall)
        }
    }

    fn legend(&self) -> [Inline; 3] {
        let operands = || ["x", "y"].map(|name| Math::Variable(name.into())).to_vec();
        [
            Inline::Math(Math::Infix(self.sign, operands())),
            Inline::text(" stands for "),
            Inline::Math(Math::Call(infix::function(&self.function).into(), operands())),
        ]
    }
}

fn warning(line: &str, refusal: &Refusal) -> Block {
    Block::Paragraph(vec![
        Inline::Strong("Warning.".into()),
        Inline::text(" "),
        Inline::Code(line.into()),
        Inline::Text(format!(" is ignored: {refusal}.")),
    ])
}
