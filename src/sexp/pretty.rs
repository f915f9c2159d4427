//! Printing over several lines, in the layout that Lisp programmers use.
//!
//! Time is linear: whether an expression fits is decided by printing at most one line of it.

use std::fmt::{self, Write};

use super::{Sexp, Symbol, descend};

const WIDTH: usize = 100;
/// Arguments are aligned under the first only while that leaves them some room.
const LAST_ALIGNED_COLUMN: usize = 56;
/// From here on, breaking lines would add more indentation than text.
const LAST_BROKEN_COLUMN: usize = 88;
/// Nobody reads further than this, and indentation can multiply the length of a text by thirty.
const MOST_BYTES_LAID_OUT: usize = 4 << 20;

impl Sexp {
    /// Laid out in about 100 columns, for a first line that starts at column `indent` (from 0).
    pub fn pretty(&self, indent: usize) -> String {
        let mut page = Page { text: String::new(), column: indent };
        page.expression(self, 0);
        page.text
    }
}

/// For an operator with a body: how many arguments come before it.
fn header_length(operator: &Symbol, arguments: &[Sexp]) -> Option<usize> {
    if operator.is_keyword() {
        return None;
    }
    let leading =
        |belongs: fn(&Sexp) -> bool| arguments.iter().take_while(|argument| belongs(argument)).count();
    match &*operator.name {
        "LOCAL" | "PROGN" | "SKIP-PROOFS" | "MAKE-EVENT" | "MUTUAL-RECURSION" => Some(0),
        "DEFTHM" | "DEFTHMD" | "DEFAXIOM" | "DEFTHEORY" | "DEFCONST" | "DEFDATA" | "ENCAPSULATE" | "LET"
        | "LET*" | "B*" | "LAMBDA" | "CASE" | "CASE-MATCH" | "MATCH" => Some(1),
        "DEFUN" | "DEFUND" | "DEFUNC" | "DEFMACRO" | "DEFABBREV" | "MV-LET" => Some(2),
        "DEFINEC" | "DEFINECD" => Some(3),
        "PROPERTY" => Some(1 + leading(|name| name.as_symbol().is_some() && !name.is_keyword()).min(1)),
        _ => None,
    }
}

/// A theorem, a function or a group of events takes several lines even where one would do.
fn is_event(sexp: &Sexp) -> bool {
    match sexp.as_call() {
        Some((operator, [inner])) if operator.is("local") => {
            inner.as_call().is_some_and(|(head, _)| has_body(head))
        }
        Some((operator, _)) => has_body(operator),
        None => false,
    }
}

fn has_body(operator: &Symbol) -> bool {
    ["defthm", "defthmd", "defun", "defunc", "definec", "encapsulate"].iter().any(|name| operator.is(name))
}

/// Columns left on a line. Writing more fails.
struct Room(usize);

impl Write for Room {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 = self.0.checked_sub(text.len()).ok_or(fmt::Error)?;
        Ok(())
    }
}

fn fits(sexp: &Sexp, columns_taken: usize) -> bool {
    write!(Room(WIDTH.saturating_sub(columns_taken)), "{sexp}").is_ok()
}

struct Page {
    text: String,
    column: usize,
}

impl Page {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
        self.column = text.rfind('\n').map_or(self.column + text.len(), |newline| text.len() - newline - 1);
    }

    fn new_line(&mut self, column: usize) {
        if self.text.len() > MOST_BYTES_LAID_OUT {
            return self.put(" ");
        }
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', column));
        self.column = column;
    }

    /// `closers` is the number of parentheses that will follow on the same line.
    fn expression(&mut self, sexp: &Sexp, closers: usize) {
        if self.column > LAST_BROKEN_COLUMN || !is_event(sexp) && fits(sexp, self.column + closers) {
            self.put(&sexp.to_string());
        } else if let Some((prefix, inner)) = sexp.abbreviation() {
            self.put(prefix);
            descend(|| self.expression(inner, closers));
        } else if sexp.items().is_empty() {
            self.put(&sexp.to_string());
        } else {
            self.put("(");
            descend(|| self.elements(sexp, closers + 1));
            self.put(")");
        }
    }

    fn elements(&mut self, list: &Sexp, closers: usize) {
        let inside = self.column;
        let (operator, arguments) = match list.items() {
            [Sexp::Symbol(operator), arguments @ ..] if !arguments.is_empty() => (operator, arguments),
            [goal @ Sexp::String(_), settings @ ..] if settings.first().is_some_and(Sexp::is_keyword) => {
                self.put(&format!("{goal} "));
                return self.stack(settings, closers);
            }
            items => return self.stack(items, closers),
        };
        let name = operator.to_string();
        let header = header_length(operator, arguments).filter(|&length| length < arguments.len());
        if let Some(length) = header {
            self.put(&name);
            for argument in &arguments[..length] {
                self.put(" ");
                if argument.is_nil() { self.put("()") } else { self.expression(argument, 0) }
            }
            self.new_line(inside + 1);
        } else if list.items().iter().all(|item| item.items().is_empty()) {
            return self.stack(list.items(), closers);
        } else if inside + name.len() < LAST_ALIGNED_COLUMN {
            self.put(&name);
            self.put(" ");
        } else {
            self.put(&name);
            self.new_line(inside);
        }
        self.stack(&arguments[header.unwrap_or(0)..], closers);
    }

    /// Items under one another, but a keyword keeps its value and a run of atoms fills the line.
    fn stack(&mut self, items: &[Sexp], closers: usize) {
        let column = self.column;
        let is_word = |item: &Sexp| item.items().is_empty() && !item.is_keyword();
        let mut is_value = false;
        for (index, item) in items.iter().enumerate() {
            let closers = if index + 1 == items.len() { closers } else { 0 };
            if let Some(previous) = items[..index].last() {
                let fills =
                    !is_value && is_word(previous) && is_word(item) && fits(item, self.column + 1 + closers);
                is_value = previous.is_keyword() && !is_value;
                let is_long_script = previous.is(":instructions") && !fits(item, self.column + 1 + closers);
                if fills || is_value && !is_long_script { self.put(" ") } else { self.new_line(column) }
            }
            self.expression(item, closers);
        }
    }
}
