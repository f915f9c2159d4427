//! ACL2's reader in package ACL2S, without anything that evaluates or depends on the reader's state.
//!
//! The prover only ever sees what our printer makes of these trees, never the text read here.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::atom::{self, CHARACTER_NAMES, is_constituent};
use super::error::{MAX_BOOK_DEPTH, MAX_DEPTH, MAX_REPLY_DEPTH, MAX_TREE_BYTES};
use super::{Prefix, ReadError, ReadErrorKind as Kind, Sexp, Symbol, descend};
use crate::source::{Span, Spanned};

/// What a block of memory takes besides its content.
const BLOCK_BYTES: usize = 32;
const MOST_REMEMBERED_TOKENS: usize = 1 << 16;
/// Room for more elements than this is given back after each expression.
const MOST_SPARE_ELEMENTS: usize = 1 << 12;

/// The one expression that `text` holds.
pub fn read(text: &str) -> Result<Sexp, ReadError> {
    Reader::new(text).only()
}

/// As [`read`], for what ACL2 has printed: strings, characters and escapes may hold any of its 256,
/// and lists may nest much deeper.
pub fn read_latin1(text: &str) -> Result<Sexp, ReadError> {
    Reader { last_character: '\u{ff}', max_depth: MAX_REPLY_DEPTH, ..Reader::new(text) }.only()
}

/// Every expression of a book.
pub fn read_all(text: &str) -> Result<Vec<Spanned<Sexp>>, ReadError> {
    let mut reader = Reader { max_depth: MAX_BOOK_DEPTH, ..Reader::new(text) };
    let mut all = Vec::new();
    while reader.skip_blanks()?.is_some() {
        reader.reserve(size_of::<Spanned<Sexp>>())?;
        all.push(reader.read()?);
    }
    Ok(all)
}

/// White space, with the no-break and zero-width spaces that pasting brings in.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

fn ends_token(c: char) -> bool {
    is_blank(c) || matches!(c, '"' | '\'' | '(' | ')' | ',' | ';' | '`')
}

/// A cursor over a text.
pub struct Reader<'a> {
    text: &'a str,
    position: usize,
    /// How many commas may be open at the top of an expression.
    backquotes: usize,
    last_character: char,
    max_depth: usize,
    /// An estimate of the memory that what has been read takes.
    bytes_taken: usize,
    /// By their spelling, so that each is worked out and allocated once.
    tokens: HashMap<&'a str, Sexp>,
    /// The elements of the lists that are open, so that each list is allocated once.
    elements: Vec<Sexp>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            position: 0,
            backquotes: 0,
            last_character: '\x7f',
            max_depth: MAX_DEPTH,
            bytes_taken: 0,
            tokens: HashMap::new(),
            elements: Vec::new(),
        }
    }

    /// A reader that takes commas anywhere.
    pub(super) fn in_backquote(text: &'a str) -> Self {
        Self { backquotes: MAX_DEPTH, ..Self::new(text) }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    /// Moves to `position`, which must be a character boundary.
    pub fn seek(&mut self, position: usize) {
        self.position = position;
    }

    /// The text after the cursor.
    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// Skips white space and comments, and gives the character after them.
    pub fn skip_blanks(&mut self) -> Result<Option<char>, ReadError> {
        loop {
            match self.peek() {
                Some(';') => self.position += self.rest().find('\n').unwrap_or(self.rest().len()),
                Some('#') if self.rest().starts_with("#|") => self.block_comment()?,
                Some(c) if is_blank(c) => self.position += c.len_utf8(),
                next => return Ok(next),
            }
        }
    }

    /// The next expression.
    pub fn read(&mut self) -> Result<Spanned<Sexp>, ReadError> {
        self.skip_blanks()?;
        let start = self.position;
        let bytes_before = self.bytes_taken;
        let value = self.expression(0, self.backquotes).inspect_err(|_| self.bytes_taken = bytes_before);
        self.elements.clear();
        self.elements.shrink_to(MOST_SPARE_ELEMENTS);
        Ok(Spanned { value: value?, span: Span::new(start, self.position) })
    }

    /// Counts memory that is kept for this text against [`MAX_TREE_BYTES`].
    pub fn reserve(&mut self, bytes: usize) -> Result<(), ReadError> {
        self.bytes_taken += bytes;
        if self.bytes_taken <= MAX_TREE_BYTES {
            Ok(())
        } else {
            Err(Kind::TooLarge.at(self.position, self.position))
        }
    }

    pub(super) fn only(mut self) -> Result<Sexp, ReadError> {
        let only = self.read()?;
        match self.skip_blanks()? {
            None => Ok(only.value),
            Some(_) => Err(Kind::TrailingText.at(self.position, self.text.len())),
        }
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.position += if found { expected.len() } else { 0 };
        found
    }

    /// The next character, which must be one that terms may hold; `None` at the end.
    fn next_character(&mut self) -> Result<Option<char>, ReadError> {
        let Some(c) = self.peek() else { return Ok(None) };
        self.position += c.len_utf8();
        if c <= self.last_character { Ok(Some(c)) } else { Err(self.foreign(c)) }
    }

    fn foreign(&self, just_read: char) -> ReadError {
        Kind::ForeignCharacter(just_read).at(self.position - just_read.len_utf8(), self.position)
    }

    fn block_comment(&mut self) -> Result<(), ReadError> {
        let start = self.position;
        let mut open = 0_usize;
        loop {
            if self.eat("#|") {
                open += 1;
            } else if self.eat("|#") {
                open -= 1;
                if open == 0 {
                    return Ok(());
                }
            } else {
                self.position += self.peek().ok_or(Kind::UnclosedComment.at(start, start + 2))?.len_utf8();
            }
        }
    }

    fn expression(&mut self, depth: usize, backquotes: usize) -> Result<Sexp, ReadError> {
        let next = self.skip_blanks()?;
        let start = self.position;
        let Some(first) = next else { return Err(Kind::MissingExpression.at(start, start)) };
        self.reserve(size_of::<Sexp>())?;
        let fail = |kind: Kind| Err(kind.at(start, start + first.len_utf8()));
        let (prefix, backquotes) = match first {
            _ if depth > self.max_depth => return fail(Kind::TooDeep(self.max_depth)),
            '(' => return descend(|| self.list(depth + 1, backquotes)),
            ')' if depth == 0 => return fail(Kind::UnopenedParenthesis),
            ')' => return fail(Kind::MissingExpression),
            '"' => return self.string(),
            '#' => return descend(|| self.sharp(depth)),
            '\'' => (None, backquotes),
            '`' => (Some(Prefix::Backquote), backquotes + 1),
            ',' if backquotes == 0 || self.rest().starts_with(",.") => return fail(Kind::MisplacedComma),
            ',' if self.rest().starts_with(",@") => (Some(Prefix::CommaAt), backquotes - 1),
            ',' => (Some(Prefix::Comma), backquotes - 1),
            _ => return self.token(),
        };
        self.position += if prefix == Some(Prefix::CommaAt) { 2 } else { 1 };
        self.reserve(BLOCK_BYTES + size_of::<Sexp>())?;
        let inner = descend(|| self.expression(depth + 1, backquotes))?;
        static QUOTE: LazyLock<Sexp> = LazyLock::new(|| Sexp::symbol("quote"));
        Ok(match prefix {
            Some(prefix) => Sexp::Prefixed(prefix, inner.into()),
            None => Sexp::list([QUOTE.clone(), inner]),
        })
    }

    fn list(&mut self, depth: usize, backquotes: usize) -> Result<Sexp, ReadError> {
        let unclosed = Kind::UnclosedParenthesis.at(self.position, self.position + 1);
        self.position += 1;
        let first = self.elements.len();
        while self.skip_blanks()?.ok_or_else(|| unclosed.clone())? != ')' {
            if self.rest().strip_prefix('.').is_some_and(|after| after.starts_with(ends_token)) {
                let misplaced = Kind::MisplacedDot.at(self.position, self.position + 1);
                self.position += 1;
                let tail = self.expression(depth, backquotes)?;
                if self.skip_blanks()?.ok_or(unclosed)? != ')' || self.elements.len() == first {
                    return Err(misplaced);
                }
                self.position += 1;
                return Ok(self.close_dotted(first, tail));
            }
            let element = self.expression(depth, backquotes)?;
            self.elements.push(element);
        }
        self.position += 1;
        if self.elements.len() == first {
            return Ok(Sexp::nil());
        }
        self.reserve(BLOCK_BYTES)?;
        Ok(Sexp::list(self.elements.drain(first..)))
    }

    /// As [`Sexp::dotted`], with no third copy of a long list.
    fn close_dotted(&mut self, first: usize, tail: Sexp) -> Sexp {
        self.bytes_taken += 2 * BLOCK_BYTES;
        let items = self.elements.drain(first..);
        match &tail {
            Sexp::List(more) => Sexp::list(items.chain(more.iter().cloned())),
            Sexp::Dotted(more, tail) => {
                Sexp::Dotted(items.chain(more.iter().cloned()).collect(), tail.clone())
            }
            _ => Sexp::Dotted(items.collect(), tail.into()),
        }
    }

    fn string(&mut self) -> Result<Sexp, ReadError> {
        self.reserve(BLOCK_BYTES)?;
        Ok(Sexp::String(self.delimited('"', Kind::UnclosedString)?.into()))
    }

    /// What stands between two `quote` characters, in which a backslash escapes.
    fn delimited(&mut self, quote: char, unclosed: Kind) -> Result<String, ReadError> {
        let unclosed = unclosed.at(self.position, self.position + 1);
        self.position += 1;
        let mut text = String::new();
        loop {
            match self.next_character()? {
                Some(c) if c == quote => return Ok(text),
                Some('\\') => text.extend(self.next_character()?),
                Some(c) => text.push(c),
                None => return Err(unclosed),
            }
        }
    }

    /// The text up to the end of the token, with no regard for escapes.
    fn raw_token(&mut self) -> &'a str {
        let rest = self.rest();
        let length = rest.find(ends_token).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    fn sharp(&mut self, depth: usize) -> Result<Sexp, ReadError> {
        let start = self.position;
        self.position += 1;
        let dispatch = self.next_character()?.unwrap_or(' ');
        let result = match dispatch.to_ascii_lowercase() {
            '\\' => self.character()?,
            'b' => self.in_radix(2),
            'o' => self.in_radix(8),
            'x' => self.in_radix(16),
            'c' => complex(&self.expression(depth + 1, 0)?),
            _ => Err(Kind::UnsupportedSharp(dispatch)),
        };
        result.map_err(|kind| kind.at(start, self.position))
    }

    fn character(&mut self) -> Result<Result<Sexp, Kind>, ReadError> {
        let start = self.position;
        let first = self.next_character()?.and_then(|c| u8::try_from(c).ok());
        let is_single = self.raw_token().is_empty();
        let name = &self.text[start..self.position];
        let named = CHARACTER_NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        let code = if is_single { first } else { named.map(|(_, code)| *code) };
        Ok(code.map(Sexp::Char).ok_or(Kind::UnknownCharacter))
    }

    fn in_radix(&mut self, radix: u32) -> Result<Sexp, Kind> {
        Ok(Sexp::Number(atom::rational(self.raw_token(), radix)?.ok_or(Kind::MalformedNumber)?.into()))
    }

    /// A symbol or a decimal number.
    fn token(&mut self) -> Result<Sexp, ReadError> {
        let (start, spelling) = (self.position, self.raw_token());
        if let Some(known) = self.tokens.get(spelling) {
            return Ok(known.clone());
        }
        self.position = start;
        self.reserve(BLOCK_BYTES)?;
        let token = self.new_token()?;
        if self.tokens.len() == MOST_REMEMBERED_TOKENS {
            self.tokens.clear();
        }
        // An escape can carry a token on past a blank or a parenthesis.
        if self.position == start + spelling.len() {
            self.tokens.insert(spelling, token.clone());
        }
        Ok(token)
    }

    fn new_token(&mut self) -> Result<Sexp, ReadError> {
        let start = self.position;
        let (first, escaped) = self.name()?;
        let colons = self.rest().bytes().take_while(|&byte| byte == b':').count();
        if colons == 0 {
            let fail = |kind: Kind| kind.at(start, self.position);
            if !escaped && first.bytes().all(|byte| byte == b'.') {
                return Err(fail(Kind::MisplacedDot));
            }
            return Ok(match if escaped { None } else { atom::decimal(&first).map_err(fail)? } {
                Some(number) => Sexp::Number(number.into()),
                None => symbol("ACL2S", &first),
            });
        }
        self.position += colons;
        let (name, name_escaped) = self.name()?;
        // One colon after a package asks for an exported symbol, which only the prover could know.
        let package = match (first.as_str(), colons) {
            ("", 1) if !escaped => Some("KEYWORD"),
            ("KEYWORD", 1) => Some("KEYWORD"),
            (package, 2) if !package.is_empty() => Some(package),
            _ => None,
        };
        match package {
            Some(package) if (name_escaped || !name.is_empty()) && !self.eat(":") => {
                Ok(symbol(package, &name))
            }
            _ => Err(Kind::MisplacedColon.at(start, self.position)),
        }
    }

    /// The part of a token before any colon, and whether it has an escape.
    fn name(&mut self) -> Result<(String, bool), ReadError> {
        let (mut name, mut escaped) = (String::new(), false);
        loop {
            let plain = self.rest().bytes().take_while(|&byte| is_constituent(byte)).count();
            let from = name.len();
            name.push_str(&self.rest()[..plain]);
            name[from..].make_ascii_uppercase();
            self.position += plain;
            match self.peek() {
                Some('|') => name += &self.delimited('|', Kind::UnclosedEscape)?,
                Some('\\') => {
                    self.position += 1;
                    name.push(
                        self.next_character()?
                            .ok_or(Kind::UnclosedEscape.at(self.position - 1, self.position))?,
                    );
                }
                Some(c) if c != ':' && !ends_token(c) => {
                    self.position += c.len_utf8();
                    return Err(self.foreign(c));
                }
                _ => return Ok((name, escaped)),
            }
            escaped = true;
        }
    }
}

fn symbol(package: &str, name: &str) -> Sexp {
    if name == "NIL" && matches!(package, "ACL2S" | "ACL2" | "COMMON-LISP") {
        return Sexp::nil();
    }
    Sexp::Symbol(Symbol { package: (package != "ACL2S").then(|| package.into()), name: name.into() })
}

fn complex(parts: &Sexp) -> Result<Sexp, Kind> {
    match parts.items() {
        [Sexp::Number(real), Sexp::Number(imaginary)]
            if !real.starts_with('#') && !imaginary.starts_with('#') =>
        {
            Ok(Sexp::Number(if &**imaginary == "0" {
                real.clone()
            } else {
                format!("#c({real} {imaginary})").into()
            }))
        }
        _ => Err(Kind::MalformedNumber),
    }
}
