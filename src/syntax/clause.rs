//! The grammar of one clause.
//!
//! Each part after the first token is optional here, so that whatever was written is kept. What is
//! missing or left over is explained afterwards, in terms of that clause.

use chumsky::prelude::*;

use super::heading::{is_case, is_near};
use super::hint::hints;
use super::lexer::is_placeholder;
use super::parsers::{Extra, token, word};
use super::token::{Token, Tokens, span_of};
use super::{Hints, Label, Name, Section, Term, TokenKind, explain};
use crate::report::Diagnostic;
use crate::report::codes::syntax as code;

#[derive(Debug, Clone)]
pub enum Clause {
    Header {
        kind: &'static str,
        name: Option<Name>,
        variables: Option<Term>,
        statement: Option<Term>,
    },
    /// `Proof by:`, with the term of an induction.
    Method {
        is_induction: bool,
        is_measure: bool,
        term: Option<Term>,
    },
    Case {
        is_else: bool,
        test: Option<Term>,
    },
    Section(Section, Option<Term>),
    Item {
        label: Label,
        term: Option<Term>,
        hints: Option<Hints>,
    },
    Step {
        hints: Option<Hints>,
        term: Option<Term>,
    },
}

fn grammar<'t>() -> impl Parser<'t, Tokens<'t>, (Clause, Tokens<'t>), Extra> {
    let colon = token(TokenKind::Colon).or_not();
    let term = choice((token(TokenKind::Term), token(TokenKind::Placeholder), token(TokenKind::Invalid)))
        .or_not()
        .map(|token| token.and_then(Token::term));

    let header = select_ref! { Token { kind: TokenKind::Kind(kind), .. } => *kind }
        .then(token(TokenKind::Name).map(Token::name).or_not())
        .then(token(TokenKind::Variables).or_not().map(|token| token.and_then(Token::term)))
        .then_ignore(colon.clone())
        .then(term.clone())
        .map(|(((kind, name), variables), statement)| Clause::Header { kind, name, variables, statement });

    let case = token(TokenKind::Case)
        .ignore_then(choice((
            word(&["else"]).to(Clause::Case { is_else: true, test: None }),
            term.clone().map(|test| Clause::Case { is_else: false, test }),
        )))
        .then_ignore(colon.clone());
    let first_term = token(TokenKind::FirstTerm).map(|token| Clause::Section(Section::Proof, token.term()));

    let call =
        token(TokenKind::Term).filter(|token| token.text.starts_with('(')).map(|token| (false, token.term()));
    let measure = word(&["measure"]).or_not().map(|word| word.is_some());
    let induction = word(&["induction"])
        .then(word(&["on"]).or_not())
        .then(colon.clone())
        .ignore_then(measure.then(term.clone()));
    let equational = word(&["equational"]).then(word(&["reasoning"])).or_not();
    let method = token(TokenKind::Section(Section::Method))
        .ignore_then(choice((
            induction.or(call).map(|(is_measure, term)| Clause::Method {
                is_induction: true,
                is_measure,
                term,
            }),
            equational.to(Clause::Method { is_induction: false, is_measure: false, term: None }),
        )))
        .then_ignore(colon);

    let items = select_ref! {
        Token { kind: TokenKind::Section(section @ (Section::Context | Section::DerivedContext)), .. } => Clause::Section(*section, None)
    };
    let section = select_ref! { Token { kind: TokenKind::Section(section), .. } => *section }
        .then(term.clone())
        .map(|(section, term)| Clause::Section(section, term));

    let context_item =
        select_ref! { Token { kind: TokenKind::Label(label @ Label::Context(_)), .. } => *label }
            .then(term.clone())
            .map(|(label, term)| Clause::Item { label, term, hints: None });
    let derived_item = select_ref! { Token { kind: TokenKind::Label(label), .. } => *label }
        .then(term.clone())
        .then(hints().or_not())
        .map(|((label, term), hints)| Clause::Item { label, term, hints });

    let step = token(TokenKind::Relation)
        .ignore_then(hints().then(term).or_not())
        .map(|parts| parts.map_or((None, None), |(hints, term)| (Some(hints), term)))
        .map(|(hints, term)| Clause::Step { hints, term });

    choice((step, context_item, derived_item, header, method, items, section, case, first_term))
        .then(any_ref().repeated().to_slice())
}

/// The clause that `tokens` make, if their first opens one. Its mistakes are added to `faults`.
pub fn clause(tokens: Tokens, faults: &mut Vec<Diagnostic>) -> Option<Clause> {
    let mut in_hints = extra::SimpleState(Vec::new());
    let (clause, left_over) = grammar().parse_with_state(tokens, &mut in_hints).into_output()?;
    let before = faults.len();
    if let Some(placeholder) = placeholder(tokens) {
        faults.push(explain::placeholder(placeholder));
    } else {
        // Text after something unreadable is out of step, so only the first fault is worth having.
        faults.extend(tokens.iter().find_map(|token| token.fault.as_deref()).cloned());
    }
    if faults.len() == before {
        faults.extend(match left_over {
            [] => missing(&clause, tokens),
            _ => Some(left_over_fault(&clause, tokens, left_over)),
        });
    }
    faults.append(&mut in_hints);
    Some(clause)
}

/// The first placeholder outside hints, where one is only a hole.
fn placeholder<'t>(tokens: Tokens<'t>) -> Option<&'t Token<'t>> {
    let mut in_hints = false;
    tokens.iter().find(|token| {
        in_hints = token.kind == TokenKind::OpenBrace || in_hints && token.kind != TokenKind::CloseBrace;
        !in_hints && token.kind == TokenKind::Placeholder
            || token.kind == TokenKind::FirstTerm && token.value.is_none() && token.fault.is_none()
            || token.kind == TokenKind::Name && is_placeholder(token.text)
    })
}

fn missing(clause: &Clause, tokens: Tokens) -> Option<Diagnostic> {
    let span = span_of(tokens);
    let term = |message: &str, help| Some(Diagnostic::error(code::MISSING_TERM, span, message).help(help));
    match clause {
        Clause::Header { kind, name: None, .. } if !is_case(kind) => Some(
            Diagnostic::error(code::MISSING_NAME, tokens[0].span, "this proof has no name")
                .help(format!("name it, so that other proofs can cite it: `{kind} my-name:`")),
        ),
        Clause::Header { statement: None, .. } => {
            term("this proof has no statement", "write what it proves after the colon")
        }
        Clause::Case { is_else: false, test: None } => {
            term("this case has no test", "write one, as in `Case (endp x):`, or write `Case else:`")
        }
        Clause::Method { is_induction: true, term: None, .. } => {
            term("this induction has no term", "name a call of a recursive function: `Induction on (tlp x)`")
        }
        Clause::Method { is_induction: false, .. } if tokens.len() == 1 => {
            Some(explain::unknown_method(span))
        }
        Clause::Item { term: None, .. } => {
            term("this item has no term", "write a term after the label, or remove the label")
        }
        Clause::Step { term: None, .. } => {
            term("this step leads to no term", "write the step's result after its hints")
        }
        _ => None,
    }
}

/// Why `rest`, the last of `tokens`, is no part of `clause`.
fn left_over_fault(clause: &Clause, tokens: Tokens, rest: Tokens) -> Diagnostic {
    let first = &rest[0];
    let in_chain = matches!(clause, Clause::Step { .. } | Clause::Section(Section::Proof, _));
    let is_closed = rest.iter().any(|token| token.kind == TokenKind::CloseBrace);
    let unexpected = |help: &str| {
        Diagnostic::error(
            code::UNEXPECTED_TEXT,
            first.span,
            format!("{} is not expected here", explain::quoted(first.text)),
        )
        .help(help)
    };
    match (first.kind, clause) {
        (TokenKind::OpenBrace, _) if !is_closed || matches!(clause, Clause::Step { hints: None, .. }) => {
            Diagnostic::error(code::UNCLOSED_HINTS, first.span, "these hints are never closed")
                .help("end them with `}`")
        }
        (TokenKind::OpenBrace, _) if in_chain => Diagnostic::error(
            code::MALFORMED_RELATION,
            first.span,
            "these hints have no relation before them",
        )
        .help("a step is a relation, its hints and a term: `== { C1 } (f x)`"),
        (TokenKind::OpenBrace, Clause::Item { label: Label::Context(_), .. }) => {
            unexpected("a context item is a hypothesis and needs no hints; a derived item is labelled `D1.`")
        }
        (_, Clause::Method { is_induction: false, .. }) if tokens.len() == rest.len() + 1 => {
            let nearest = ["Induction", "Equational"].into_iter().find(|method| is_near(first.text, method));
            let unknown = explain::unknown_method(span_of(rest));
            match nearest.filter(|method| !first.is_word(&[method])) {
                Some(method) => unknown.help(format!("did you mean `{method}`?")),
                None => unknown,
            }
        }
        (TokenKind::Term, _) if rest.len() == 1 && is_near(first.text, "QED") => {
            unexpected("did you mean `QED`?")
        }
        (TokenKind::Term, _)
            if in_chain && rest.get(1).is_some_and(|next| next.kind == TokenKind::OpenBrace) =>
        {
            explain::malformed_relation(first)
        }
        (TokenKind::Term, _) if in_chain && explain::is_usual_relation(first.text) => {
            Diagnostic::error(code::MISSING_HINTS, first.span, "this step has no hints")
                .help(format!("say why it holds, in braces: `{} {{ C1, Def f }}`", first.text))
        }
        (_, Clause::Header { .. }) if rest.iter().any(|token| token.kind == TokenKind::Colon) => {
            unexpected("a proof's name is one word, and a colon follows it")
        }
        (_, Clause::Section(Section::Context | Section::DerivedContext, _)) => {
            unexpected("each item starts with a label, such as `C1.` or `D1.`")
        }
        (_, Clause::Case { .. }) => {
            unexpected("a case has one test and a colon, and then its items and its steps")
        }
        (_, Clause::Section(Section::Goal, _)) => {
            unexpected("the goal is one term, and `Proof:` comes before the steps")
        }
        _ if in_chain => {
            unexpected("a relation and its hints stand between two terms; check the parentheses before this")
        }
        _ => unexpected(
            "one term belongs here; check the parentheses before this, or start a comment with `;`",
        ),
    }
}
