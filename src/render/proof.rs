//! A proof in Dijkstra's layout: each formula on its own line, with the relation and hint between.

use std::collections::BTreeMap;

use super::article::{Anchor, Block, Inline, Line, Role, with_commas};
use super::compose::{Composer, link};
use super::math::{Math, Sign};
use super::{coverage, infix};
use crate::argument::Argument;
use crate::source::{Span, Spanned};
use crate::syntax::{Binding, Chain, Hint, Hints, Label, Name, Proof, Term};

/// The anchors of the items that are on the page so far, by the places of their labels.
type Anchors = BTreeMap<Span, Anchor>;

/// Of two items with one label, a hint links to the nearer.
fn cited<'a>(label: Label, argument: &Argument, anchors: &'a Anchors) -> Option<&'a Anchor> {
    let mut namesakes = argument.written.iter().rev().filter(|item| item.label.value == label);
    namesakes.find_map(|item| anchors.get(&item.label.span))
}

impl Composer<'_> {
    pub(super) fn theorem(&mut self, proof: &Proof) -> Block {
        let anchor = self.anchor(&proof.name.text);
        let section = self.section(&Argument::of(proof), Role::Theorem, anchor.clone(), &mut Anchors::new());
        self.lemmas.insert(proof.name.value.clone(), anchor);
        section
    }

    fn section(&mut self, argument: &Argument, role: Role, anchor: Anchor, anchors: &mut Anchors) -> Block {
        let proof = argument.proof;
        let mut body = Vec::from_iter(proof.theorem().map(|statement| self.line(statement)));
        if role == Role::Theorem {
            body.extend(self.findings(&proof.name.text, true));
        }
        if self.options.outline {
            self.comments.before(proof.span.end);
        } else {
            let blocks = self.argument(argument, role, anchors);
            body.extend(self.uncovered_if(
                role == Role::Theorem && !self.certifies_steps(),
                coverage::STEPS,
                blocks,
            ));
            body.extend(self.comments.before(proof.span.end));
            body.extend((role == Role::Theorem).then_some(Block::Qed));
        }
        let heading = vec![Inline::Strong(proof.kind.into()), Inline::Text(format!(" {}", proof.name.text))];
        Block::Section { role, anchor, heading, body }
    }

    fn argument(&mut self, argument: &Argument, role: Role, anchors: &mut Anchors) -> Vec<Block> {
        let proof = argument.proof;
        let mut blocks = Vec::new();
        let first_stated = proof.statement.as_ref().filter(|_| proof.completion.is_some());
        for (words, term) in
            [("Before contract completion", first_stated), ("Exported", proof.exportation.as_ref())]
        {
            blocks.extend(term.into_iter().flat_map(|term| [caption(words), self.line(term)]));
        }
        // Only a whole theorem's completion is held against its earlier forms.
        blocks = self.unheld_if(role == Role::Case && proof.completion.is_some(), blocks);
        let mut items = Vec::new();
        items.extend(proof.context.first().map(|_| caption("Context")));
        for item in &proof.context {
            items.extend(self.item(argument, &item.label, &item.term, None, anchors));
        }
        proof.context.iter().for_each(|item| self.notation.booleans.assume(&item.term.value));
        items.extend(proof.derived.first().map(|_| caption("Derived context")));
        for item in &proof.derived {
            items.extend(self.item(argument, &item.label, &item.term, Some(&item.hints), anchors));
        }
        // An induction's own items are held in each case that inherits them.
        let is_inductive = proof.induction.is_some() && !proof.is_short();
        blocks.extend(self.unheld_if(is_inductive && argument.cases.is_empty(), items));
        let is_repeated =
            |goal: &Term| blocks.is_empty() && proof.theorem().is_some_and(|it| it.value == goal.value);
        if let Some(goal) = proof.goal.as_ref().filter(|goal| !is_repeated(goal)) {
            blocks.extend(self.comments.before(goal.span.start));
            blocks.extend(self.unheld_if(is_inductive, vec![caption("Goal"), self.line(goal)]));
        }
        if let Some(scheme) = &proof.induction {
            let words = Inline::Emphasis("Proof by induction on ".into());
            blocks.push(Block::Caption(vec![words, Inline::Math(self.math(&scheme.value))]));
        }
        if let Some(chain) = &proof.chain {
            blocks.push(caption("Proof"));
            let lines = self.calculation(chain, argument, anchors);
            blocks.extend(self.unheld_if(is_inductive || chain.steps.is_empty(), lines));
        }
        self.notation.booleans.forget_assumptions();
        for case in &argument.cases {
            blocks.extend(self.comments.before(case.proof.span.start));
            let anchor = self.anchor(&format!("{} case {}", proof.name.text, case.proof.name.text));
            blocks.push(self.section(case, Role::Case, anchor, anchors));
        }
        blocks
    }

    fn line(&self, term: &Term) -> Block {
        Block::Line(Line::of(self.math(&term.value)))
    }

    fn item(
        &mut self,
        argument: &Argument,
        label: &Spanned<Label>,
        term: &Term,
        hints: Option<&Hints>,
        anchors: &mut Anchors,
    ) -> Vec<Block> {
        let mut blocks = self.comments.before(label.span.start);
        let anchor = self.anchor(&format!("{} {}", argument.proof.name.text, label.value));
        let margin = vec![Inline::Text(label.value.to_string())];
        blocks.push(Block::Line(Line {
            anchor: Some(anchor.clone()),
            margin,
            ..Line::of(self.math(&term.value))
        }));
        blocks.extend(hints.map(|hints| self.hint_line(Vec::new(), hints, argument, anchors)));
        anchors.insert(label.span, anchor);
        blocks
    }

    fn calculation(&mut self, chain: &Chain, argument: &Argument, anchors: &Anchors) -> Vec<Block> {
        let mut blocks = self.comments.before(chain.first.span.start);
        blocks.push(self.line(&chain.first));
        let names: Vec<_> = chain.steps.iter().map(|step| &step.relation.value).collect();
        let later = chain.steps.iter().map(|step| &step.term.value);
        let lines: Vec<_> = std::iter::once(&chain.first.value).chain(later).collect();
        let relations = match self.options.lisp {
            true => names.iter().map(|name| self.math(name)).collect(),
            false => infix::relations(&names, &lines, &self.notation),
        };
        for (step, relation) in chain.steps.iter().zip(relations) {
            blocks.extend(self.comments.before(step.relation.span.start));
            blocks.push(self.hint_line(vec![Inline::Math(relation)], &step.hints, argument, anchors));
            blocks.extend(self.comments.before(step.term.span.start));
            blocks.push(self.line(&step.term));
        }
        blocks
    }

    fn hint_line(&self, margin: Vec<Inline>, hints: &Hints, argument: &Argument, anchors: &Anchors) -> Block {
        let mut content = vec![Inline::text("{\u{a0}")];
        content.extend(with_commas(hints.value.iter().map(|hint| self.hint(hint, argument, anchors))));
        content.push(Inline::text("\u{a0}}"));
        Block::Line(Line { anchor: None, margin, content, is_hint: true })
    }

    fn hint(&self, hint: &Spanned<Hint>, argument: &Argument, anchors: &Anchors) -> Vec<Inline> {
        let of_function = |words: &str, name: &Name| {
            let function = Inline::Math(infix::mention(&name.value, &self.notation));
            vec![Inline::text(words), link(self.functions.get(&name.value), function)]
        };
        match &hint.value {
            Hint::Item(label) => {
                vec![link(cited(*label, argument, anchors), Inline::Text(label.to_string()))]
            }
            Hint::Definition(name) => of_function("definition of ", name),
            Hint::Contract(name) => of_function("contract of ", name),
            Hint::Lemma { name, substitution } => {
                // A bare number would not read as a citation.
                let is_numbered = name.text.starts_with(|c: char| c.is_ascii_digit());
                let written = &self.source.text[hint.span.start..name.span.end];
                let words = Inline::text(if is_numbered { written } else { &name.text });
                let mut inlines = vec![link(self.lemmas.get(&name.value), words)];
                if !substitution.is_empty() {
                    inlines.push(Inline::text(" ["));
                    inlines.extend(with_commas(substitution.iter().map(|binding| self.binding(binding))));
                    inlines.push(Inline::text("]"));
                }
                inlines
            }
            Hint::Words(words) => vec![Inline::text(words)],
            Hint::Assumption
            | Hint::Induction { .. }
            | Hint::ConsAxioms
            | Hint::Arithmetic
            | Hint::Evaluation
            | Hint::Remark
            | Hint::Hole => {
                vec![Inline::text(&self.source.text[hint.span.range()])]
            }
        }
    }

    fn binding(&self, Binding { variable, term }: &Binding) -> Vec<Inline> {
        vec![Inline::Math(Math::Infix(
            Sign::BECOMES,
            vec![self.math(&variable.value), self.math(&term.value)],
        ))]
    }
}

fn caption(words: &str) -> Block {
    Block::Caption(vec![Inline::Emphasis(words.into())])
}
