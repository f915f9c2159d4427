//! Printing on one line, so that ACL2 and our reader both read back the same object.

use std::fmt::{self, Display, Formatter, Write};

use super::atom::{self, CHARACTER_NAMES, is_constituent};
use super::{Prefix, Sexp, Symbol, descend};

impl Display for Symbol {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.is_keyword() {
            f.write_char(':')?;
        } else if let Some(package) = &self.package {
            write_name(f, package)?;
            f.write_str("::")?;
        }
        write_name(f, &self.name)
    }
}

impl Display for Sexp {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some((prefix, inner)) = self.abbreviation() {
            f.write_str(prefix)?;
            return descend(|| inner.fmt(f));
        }
        match self {
            Self::Symbol(symbol) => symbol.fmt(f),
            Self::Number(number) => f.write_str(number),
            Self::Char(code) => match CHARACTER_NAMES.iter().find(|(_, named)| named == code) {
                Some((name, _)) => write!(f, "#\\{name}"),
                None => write!(f, "#\\{}", char::from(*code)),
            },
            Self::String(text) => write_delimited(f, '"', text),
            Self::Dotted(items, tail) => {
                write_open_list(f, items)?;
                write!(f, " . {tail})")
            }
            _ if self.is_nil() => f.write_str("nil"),
            Self::List(_) | Self::Prefixed(..) => {
                write_open_list(f, self.items())?;
                f.write_char(')')
            }
        }
    }
}

impl Sexp {
    /// The mark and the operand of an expression that is written like `'x`.
    pub(super) fn abbreviation(&self) -> Option<(&'static str, &Sexp)> {
        match (self, self.items()) {
            (Self::Prefixed(Prefix::Backquote, inner), _) => Some(("`", inner)),
            (Self::Prefixed(Prefix::CommaAt, inner), _) => Some((",@", inner)),
            (Self::Prefixed(Prefix::Comma, inner), _) => {
                let first = inner.as_symbol().map(|symbol| symbol.package.as_ref().unwrap_or(&symbol.name));
                Some((if first.is_some_and(|name| name.starts_with(['@', '.'])) { ", " } else { "," }, inner))
            }
            (_, [Self::Symbol(Symbol { package: None, name }), inner]) if &**name == "QUOTE" => {
                Some(("'", inner))
            }
            _ => None,
        }
    }
}

fn write_open_list(f: &mut Formatter<'_>, items: &[Sexp]) -> fmt::Result {
    for (index, item) in items.iter().enumerate() {
        f.write_char(if index == 0 { '(' } else { ' ' })?;
        descend(|| item.fmt(f))?;
    }
    Ok(())
}

fn write_name(f: &mut Formatter<'_>, name: &str) -> fmt::Result {
    // Braces mean nothing to Lisp, but they end a symbol in a proof file.
    let is_plain =
        |byte: u8| is_constituent(byte) && !byte.is_ascii_lowercase() && !matches!(byte, b'{' | b'}');
    let reads_back = name.bytes().all(is_plain)
        && !name.starts_with('#')
        && name.bytes().any(|byte| byte != b'.')
        && atom::decimal(name) == Ok(None);
    if reads_back { f.write_str(&name.to_ascii_lowercase()) } else { write_delimited(f, '|', name) }
}

fn write_delimited(f: &mut Formatter<'_>, quote: char, text: &str) -> fmt::Result {
    f.write_char(quote)?;
    for c in text.chars() {
        if c == quote || c == '\\' {
            f.write_char('\\')?;
        }
        f.write_char(c)?;
    }
    f.write_char(quote)
}
