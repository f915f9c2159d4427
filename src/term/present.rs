//! Writing translated terms back as people write them. The result means the same to ACL2s.

use std::collections::BTreeMap;

use super::shape::is_false;
use super::{Implication, call, quoted};
use crate::sexp::{Sexp, lisp};

/// Operators with two spellings: ACL2's, and the short one of ACL2s.
const SYNONYMS: [(&str, &str); 5] =
    [("implies", "=>"), ("and", "^"), ("or", "v"), ("not", "!"), ("equal", "==")];

/// How one author spells things.
#[derive(Debug, Clone, Default)]
pub struct Style {
    short_spellings: Vec<(&'static str, &'static str)>,
    /// Terms that the author wrote, by their translations.
    written: BTreeMap<Sexp, Sexp>,
}

impl Style {
    /// Learns from pairs of a translated term and the text that it came from. The first text wins.
    pub fn learn<'a>(mut self, terms: impl IntoIterator<Item = (&'a Sexp, &'a Sexp)>) -> Self {
        for (translated, text) in terms {
            self.written.entry(translated.clone()).or_insert_with(|| text.clone());
        }
        let uses = |name: &str| {
            self.written.values().flat_map(Sexp::walk).any(|part| part.arguments_of(name).is_some())
        };
        // One short connective speaks for the others, unless the author writes them long.
        let is_terse = ["=>", "^"].into_iter().any(uses);
        let is_short = |(long, short): &(&str, &str)| uses(short) || is_terse && !uses(long);
        self.short_spellings = SYNONYMS.into_iter().filter(is_short).collect();
        self
    }

    pub fn present(&self, term: &Sexp) -> Sexp {
        if let Some(value) = quoted(term) {
            return constant(value);
        }
        let Some((function, arguments)) = call(term) else { return term.clone() };
        if let Some(text) = self.written.get(term) {
            return text.clone();
        }
        match (&*function.name, arguments) {
            ("IF", [test, then, otherwise]) if is_false(otherwise) => self.flattened("and", test, then),
            ("IF", [test, then, otherwise]) if test == then => self.flattened("or", test, otherwise),
            ("NOT", [negated]) => self.negation(negated),
            ("BINARY-+", [x, y]) => match (y.arguments_of("unary--"), quoted(x).and_then(magnitude)) {
                (Some([subtracted]), _) => self.apply("-", [x, subtracted]),
                (_, Some(amount)) => lisp!("(- ,y ,amount)", y = self.present(y), amount),
                _ => self.flattened("+", x, y),
            },
            ("BINARY-*", [x, y]) => match y.arguments_of("unary-/") {
                Some([divisor]) => self.apply("/", [x, divisor]),
                _ => self.flattened("*", x, y),
            },
            ("BIN-APP", [x, y]) => self.flattened("app", x, y),
            ("BINARY-APPEND", [x, y]) => self.flattened("append", x, y),
            ("UNARY--", _) => self.apply("-", arguments),
            ("UNARY-/", _) => self.apply("/", arguments),
            ("TRUE-LISTP", _) => self.apply("tlp", arguments),
            ("CONS", [only, rest]) if is_false(rest) => self.apply("list", [only]),
            ("IMPLIES" | "EQUAL", _) => self.apply(&function.name.to_lowercase(), arguments),
            _ => Sexp::list([&term.items()[..1], &self.present_all(arguments)].concat()),
        }
    }

    pub fn present_all(&self, terms: &[Sexp]) -> Vec<Sexp> {
        terms.iter().map(|term| self.present(term)).collect()
    }

    pub fn present_implication(&self, implication: &Implication) -> Sexp {
        let conclusion = self.present(&implication.conclusion);
        match &self.present_all(&implication.hypotheses)[..] {
            [] => conclusion,
            hypotheses => Sexp::call(self.spelling("implies"), [self.join("and", hypotheses), conclusion]),
        }
    }

    /// `and` or `or` of terms that are already presented.
    pub fn join(&self, connective: &str, terms: &[Sexp]) -> Sexp {
        match terms {
            [only] => only.clone(),
            _ => Sexp::call(self.spelling(connective), terms.iter().cloned()),
        }
    }

    fn spelling<'a>(&self, operator: &'a str) -> &'a str {
        self.short_spellings.iter().find(|(long, _)| *long == operator).map_or(operator, |(_, short)| short)
    }

    fn apply<'a>(&self, operator: &str, arguments: impl IntoIterator<Item = &'a Sexp>) -> Sexp {
        Sexp::call(self.spelling(operator), arguments.into_iter().map(|argument| self.present(argument)))
    }

    /// `(operator first rest...)` for an operator that ACL2 associates to the right.
    fn flattened(&self, operator: &str, first: &Sexp, rest: &Sexp) -> Sexp {
        let operator = self.spelling(operator);
        let rest = self.present(rest);
        let rest = rest.arguments_of(operator).filter(|all| all.len() > 1).unwrap_or(rest.as_ref());
        Sexp::call(operator, std::iter::once(self.present(first)).chain(rest.iter().cloned()))
    }

    fn negation(&self, negated: &Sexp) -> Sexp {
        match call(negated).map(|(function, arguments)| (&*function.name, arguments)) {
            Some(("NOT", [twice])) if is_test(twice) => self.present(twice),
            Some(("<", [x, y])) => self.apply("<=", [y, x]),
            Some(("EQUAL", sides)) if self.spelling("equal") == "==" => self.apply("!=", sides),
            _ => self.apply("not", [negated]),
        }
    }
}

/// The macro that people write for a function, if there is one.
pub fn usual_name(function: &Sexp) -> Sexp {
    let macros = [("true-listp", "tlp"), ("bin-app", "app"), ("binary-append", "append")];
    macros
        .iter()
        .find(|(name, _)| function.is(name))
        .map_or(function.clone(), |(_, usual)| Sexp::symbol(usual))
}

/// A value, quoted only if it needs to be. What no file may hold is spelt by its codes.
pub fn constant(value: &Sexp) -> Sexp {
    let character = |c: char| constant(&Sexp::Char(c as u8));
    match value {
        Sexp::Char(code) if !is_writable(value) => {
            lisp!("(code-char ,code)", code = Sexp::natural((*code).into()))
        }
        Sexp::String(text) if !is_writable(value) => {
            lisp!(
                "(coerce (list ,@characters) 'string)",
                characters = Vec::from_iter(text.chars().map(character))
            )
        }
        Sexp::List(items) if !is_writable(value) => Sexp::call("list", items.iter().map(constant)),
        Sexp::Dotted(items, tail) if !is_writable(value) => {
            Sexp::call("list*", items.iter().chain([&**tail]).map(constant))
        }
        Sexp::Number(_) | Sexp::Char(_) | Sexp::String(_) => value.clone(),
        Sexp::Symbol(symbol) if symbol.is_keyword() || symbol.is("t") => value.clone(),
        _ if value.is_nil() => value.clone(),
        _ => lisp!("',value", value),
    }
}

fn is_writable(value: &Sexp) -> bool {
    let is_plain = |c: char| c.is_ascii_graphic() || c.is_ascii_whitespace();
    value.walk().all(|part| match part {
        Sexp::Char(code) => is_plain((*code).into()),
        Sexp::String(text) => text.chars().all(is_plain),
        _ => true,
    })
}

/// Whether a term is Boolean, so that negating it twice changes nothing.
fn is_test(term: &Sexp) -> bool {
    ["consp", "equal", "<", "not"].iter().any(|function| term.arguments_of(function).is_some())
}

/// `3` for `-3`.
fn magnitude(value: &Sexp) -> Option<Sexp> {
    let Sexp::Number(digits) = value else { return None };
    Some(Sexp::Number(digits.strip_prefix('-')?.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn macros_come_back() {
        let term = lisp!("(if (true-listp x) (not (< (binary-+ '-1 n) (binary-* a (unary-/ b)))) 'nil)");
        assert_eq!(Style::default().present(&term), lisp!("(and (tlp x) (<= (/ a b) (- n 1)))"));
    }

    #[test]
    fn the_authors_spellings_are_kept() {
        let (translated, text) = (lisp!("(equal (car x) 'a)"), lisp!("(== (first x) 'a)"));
        let style = Style::default().learn([(&translated, &text)]);
        let term = lisp!("(implies (not (equal y '(1))) ,translated)", translated);
        assert_eq!(style.present(&term), lisp!("(implies (!= y '(1)) (== (first x) 'a))"));
    }
}
