//! From text to tokens. What a bare word is depends on what came before it, so this keeps some state.

mod short;

use super::heading::{heading, misspelt};
use super::prose::{is_whole_header, opens_sentence};
use super::recover::{opens_event, recover};
use super::scan::{RELATION_SIGNS, Scan};
use super::token::Token;
use super::{Section, TokenKind, explain};
use crate::report::Diagnostic;
use crate::sexp::{self, ReadError, ReadErrorKind, Reader, Sexp};
use crate::source::{Source, Span, Spanned};
use short::Short;

/// Every token of the file in order, with its comments: what an editor highlights.
pub fn tokens(source: &Source) -> Vec<Spanned<TokenKind>> {
    let lexer = Lexer::new(&source.text);
    let found = lexer.map(|token| (Some(token.kind), token.span));
    let (mut all, mut previous_end) = (Vec::new(), 0);
    for (kind, span) in found.chain([(None, Span::new(source.text.len(), source.text.len()))]) {
        let gap = source.text[previous_end..span.start].trim_start_matches(sexp::is_blank);
        let (start, length) = (span.start - gap.len(), gap.trim_end_matches(sexp::is_blank).len());
        if length > 0 {
            all.push(Spanned { value: TokenKind::Comment, span: Span::new(start, start + length) });
        }
        all.extend(kind.map(|value| Spanned { value, span }));
        previous_end = span.end;
    }
    all
}

const LONGEST_KEYWORD_COMMAND: usize = 1 << 20;

/// What the tokens so far call for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Due {
    Anything,
    Name,
    /// The statement, or the variables of a short proof.
    AfterName,
    /// That of a `Case`.
    Test,
    Colon,
    Term,
    Method,
    Hint,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    BetweenProofs,
    /// Between proofs, after a word that starts nothing.
    InProse,
    InProof,
}

pub struct Lexer<'a> {
    scan: Scan<'a>,
    reader: Reader<'a>,
    due: Due,
    in_step: bool,
    /// The token that opened the clause that is being read.
    opener: TokenKind,
    short: Option<Short>,
    place: Place,
    /// How many more bytes may be read in vain, which keeps the time linear.
    patience: usize,
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let previous_end = self.scan.at;
        self.scan = self.scan.blanks();
        let first = self.scan.rest().chars().next()?;
        let one = self.scan.at + 1;
        let token = match first {
            _ if self.patience == 0 => {
                self.invalid(self.scan.text.len(), explain::too_many_errors(self.scan.at))
            }
            '{' => self.token(TokenKind::OpenBrace, one),
            '}' => self.token(TokenKind::CloseBrace, one),
            ',' => self.token(TokenKind::Comma, one),
            '|' if closes_comment(self.scan.rest()) => {
                self.invalid(one + 1, explain::unopened_comment(Span::new(self.scan.at, one + 1)))
            }
            '"' if self.due == Due::Hint => match self.scan.string() {
                Some(end) => self.token(TokenKind::Words, end.at),
                None => self.expression(),
            },
            '#' if self.due != Due::Name || self.scan.word().is_none() => self.expression(),
            '(' | ')' | '\'' | '`' | '"' => self.expression(),
            ':' if matches!(self.due, Due::Name | Due::Colon)
                || matches!(self.due, Due::Term | Due::AfterName) && self.scan.at == previous_end =>
            {
                self.token(TokenKind::Colon, one)
            }
            _ => match self.scan.word() {
                Some((word, after)) => {
                    self.keyword_command().or_else(|| self.import(word, after)).unwrap_or_else(|| {
                        self.word(word, after, self.scan.text[previous_end..self.scan.at].contains('\n'))
                    })
                }
                None => self.token(TokenKind::Colon, one),
            },
        };
        let token = match self.reader.reserve(self.bytes_kept_for(token.kind)) {
            Ok(()) => token,
            Err(error) => self.too_large(error),
        };
        self.scan.at = token.span.end;
        let token = Token { kind: self.kind_in_short_proof(token.kind), ..token };
        self.short = self.short_after(token.kind);
        self.place = self.place_after(&token);
        self.note(token.kind);
        Some(token)
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::starting_at(text, 0)
    }

    /// For a file that is the end of `text`.
    pub fn starting_at(text: &'a str, start: usize) -> Self {
        let scan = Scan { text, at: start + preamble_length(&text[start..]) };
        Self {
            scan,
            reader: Reader::new(text),
            due: Due::Anything,
            in_step: false,
            opener: TokenKind::Event,
            short: None,
            place: Place::BetweenProofs,
            patience: 2 * (text.len() - start) + (4 << 20),
        }
    }

    /// About what the document and its report hold for a token, besides its Lisp.
    fn bytes_kept_for(&self, kind: TokenKind) -> usize {
        match kind {
            TokenKind::Kind(_) | TokenKind::Case => 1024,
            TokenKind::Term | TokenKind::Event if self.due == Due::Anything => 384,
            TokenKind::Label(_) | TokenKind::Relation | TokenKind::Word => 128,
            _ => 48,
        }
    }

    fn too_large(&self, error: ReadError) -> Token<'a> {
        let span = Span::new(self.scan.at, self.scan.at);
        self.invalid(self.scan.text.len(), explain::unreadable(&ReadError { span, ..error }))
    }

    fn place_after(&self, token: &Token) -> Place {
        match (token.kind, self.place) {
            _ if self.short.is_some() => Place::InProof,
            (TokenKind::Qed | TokenKind::Event | TokenKind::Import, _) => Place::BetweenProofs,
            (TokenKind::Kind(_), _) => Place::InProof,
            (kind, Place::BetweenProofs) if kind.opens_clause() => Place::InProof,
            (TokenKind::Term | TokenKind::Invalid, Place::BetweenProofs)
                if token.text.starts_with(char::is_alphanumeric) =>
            {
                Place::InProse
            }
            (_, place) => place,
        }
    }

    fn note(&mut self, kind: TokenKind) {
        if kind.opens_clause() {
            self.in_step = kind == TokenKind::Relation;
            self.opener = kind;
        }
        self.due = match kind {
            TokenKind::Kind(_) => Due::Name,
            TokenKind::Section(Section::Method) => Due::Method,
            TokenKind::Section(Section::Context | Section::DerivedContext) | TokenKind::Qed => Due::Anything,
            TokenKind::Section(_) | TokenKind::Label(_) => Due::Term,
            TokenKind::Name => Due::AfterName,
            TokenKind::Case => Due::Test,
            TokenKind::Variables => Due::Colon,
            TokenKind::Colon if self.opener == TokenKind::Case && self.due != Due::Hint => Due::Anything,
            _ if self.due == Due::Test && self.scan.colon().is_some() => Due::Colon,
            _ if self.due == Due::Test => Due::Anything,
            TokenKind::OpenBrace => Due::Hint,
            TokenKind::CloseBrace if self.in_step => Due::Term,
            TokenKind::CloseBrace | TokenKind::Relation | TokenKind::Event => Due::Anything,
            TokenKind::Colon if matches!(self.due, Due::Name | Due::AfterName | Due::Colon) => Due::Term,
            TokenKind::Colon | TokenKind::Word => self.due,
            _ if self.due == Due::Hint => Due::Hint,
            _ => Due::Anything,
        };
    }

    fn token(&self, kind: TokenKind, end: usize) -> Token<'a> {
        let span = Span::new(self.scan.at, end);
        Token { kind, span, text: &self.scan.text[span.range()], value: None, fault: None }
    }

    fn invalid(&self, end: usize, fault: Diagnostic) -> Token<'a> {
        Token { fault: Some(fault.into()), ..self.token(TokenKind::Invalid, end) }
    }

    fn expression(&mut self) -> Token<'a> {
        let starts_chain = |end: &Scan| {
            self.short.is_some_and(|it| !it.in_chain)
                && end.word().is_some_and(|(word, after)| {
                    explain::is_usual_relation(word) && after.sign('{').is_some()
                })
        };
        if let Some(after_prose) =
            (self.due == Due::Anything).then(|| self.scan.string()).flatten().filter(|end| !starts_chain(end))
        {
            return self.token(TokenKind::Comment, after_prose.at);
        }
        self.reader.seek(self.scan.at);
        match self.reader.read() {
            Ok(Spanned { value, span }) => {
                let is_event = self.due == Due::Anything && opens_event(self.scan);
                if let Some(blank) =
                    is_event.then(|| placeholder_in_event(&value, self.scan.text, span)).flatten()
                {
                    let token = self.token(TokenKind::Placeholder, span.end);
                    let fault = Diagnostic { span: Some(blank), ..explain::placeholder(&token) };
                    return Token { fault: Some(fault.into()), ..token };
                }
                let kind = match self.due {
                    _ if is_event => TokenKind::Event,
                    _ if holds_placeholder(&value, &self.scan.text[span.range()]) => TokenKind::Placeholder,
                    _ => TokenKind::Term,
                };
                Token {
                    value: (kind != TokenKind::Placeholder).then_some(value),
                    ..self.token(kind, span.end)
                }
            }
            Err(error) if error.kind == ReadErrorKind::TooLarge => self.too_large(error),
            Err(error) => {
                let (error, end) = recover(self.scan, error);
                self.patience = self.patience.saturating_sub(self.reader.position().saturating_sub(end));
                if is_placeholder(&self.scan.text[error.span.range()]) {
                    self.token(TokenKind::Placeholder, end)
                } else {
                    self.invalid(end, explain::unreadable(&error))
                }
            }
        }
    }

    /// As at ACL2's prompt, a line such as `:pe f` stands for `(pe 'f)`.
    fn keyword_command(&mut self) -> Option<Token<'a>> {
        let Scan { text, at } = self.scan;
        let starts_line = text[..at].chars().next_back().is_none_or(|before| before == '\n');
        let rest = text[at..].strip_prefix(':').filter(|_| starts_line && self.due == Due::Anything)?;
        let line = rest.lines().next().filter(|line| line.starts_with(char::is_alphabetic))?;
        let line = Some(line).filter(|line| line.len() <= LONGEST_KEYWORD_COMMAND)?;
        let parts = sexp::read_all(line).ok()?;
        self.reader.reserve(parts.iter().flat_map(|part| part.value.walk()).count() * 160).ok()?;
        let quoted = parts.iter().skip(1).map(|argument| match &argument.value {
            it if it.is_keyword() || it.is_nil() || it.is("t") || matches!(it, Sexp::Number(_)) => it.clone(),
            it => Sexp::call("quote", [it.clone()]),
        });
        let value = Sexp::list(std::iter::once(parts.first()?.value.clone()).chain(quoted));
        Some(Token { value: Some(value), ..self.token(TokenKind::Event, at + 1 + parts.last()?.span.end) })
    }

    /// Only between proofs. Inside one, `import` is a variable or a name like any other.
    fn import(&mut self, word: &str, after: Scan) -> Option<Token<'a>> {
        let is_keyword = self.place == Place::BetweenProofs && word.eq_ignore_ascii_case("import");
        let end = is_keyword.then(|| after.string())??.at;
        self.reader.seek(after.blanks().at);
        Some(match self.reader.read() {
            Ok(path) => Token { value: Some(path.value), ..self.token(TokenKind::Import, end) },
            Err(error) => Token {
                fault: Some(explain::unreadable(&error).into()),
                ..self.token(TokenKind::Import, end)
            },
        })
    }

    fn word(&self, word: &'a str, after: Scan<'a>, starts_line: bool) -> Token<'a> {
        let before_hints = after.sign('{').is_some();
        match self.due {
            Due::Name => return self.name(TokenKind::Name, word, after),
            Due::Test if word.eq_ignore_ascii_case("else") => return self.token(TokenKind::Word, after.at),
            Due::Test if is_placeholder(word) => return self.token(TokenKind::Placeholder, after.at),
            Due::Test => return self.atom(word, after),
            Due::Hint if !before_hints && !self.ends_unclosed_hints(starts_line) => {
                let kind = if is_placeholder(word) { TokenKind::Placeholder } else { TokenKind::Word };
                return self.name(kind, word, after);
            }
            _ => {}
        }
        let is_prose = match self.place {
            Place::InProse if !starts_line => !is_whole_header(self.scan),
            Place::InProse | Place::BetweenProofs => opens_sentence(self.scan),
            Place::InProof => false,
        };
        if is_prose {
            return self.atom(word, after);
        }
        if let Some(token) = self.short.and_then(|_| self.word_of_short_proof(word, after)) {
            return token;
        }
        let is_term_due = matches!(self.due, Due::Term | Due::AfterName);
        let starts_chain = self.short.is_some() && after.is_before_step();
        if let Some((kind, end)) = heading(self.scan, is_term_due || starts_chain || self.due == Due::Method)
        {
            return self.token(kind, end.at);
        }
        let is_method = |method: &&str| method.eq_ignore_ascii_case(word);
        if self.due == Due::Method && ["induction", "on", "equational", "reasoning"].iter().any(is_method) {
            self.token(TokenKind::Word, after.at)
        } else if before_hints && (!is_term_due || explain::is_usual_relation(word)) {
            self.relation(word, after)
        } else if is_placeholder(word) {
            self.token(TokenKind::Placeholder, after.at)
        } else if let Some((kind, right, end)) = misspelt(self.scan) {
            let token = self.token(kind, end.at);
            Token { fault: Some(explain::unknown_heading(&token, Some(&right)).into()), ..token }
        } else if starts_line && after.rest().starts_with(':') {
            let end = after.at + 1;
            self.invalid(end, explain::unknown_heading(&self.token(TokenKind::Invalid, end), None))
        } else {
            self.atom(word, after)
        }
    }

    fn ends_unclosed_hints(&self, starts_line: bool) -> bool {
        let continues = |end: Scan| end.sign(',').or(end.sign('}')).is_some();
        starts_line
            && heading(self.scan, true).is_some_and(|(kind, end)| match kind {
                TokenKind::Kind(_) => end.word().is_some_and(|(_, after)| after.colon().is_some()),
                _ => !continues(end),
            })
    }

    fn name(&self, kind: TokenKind, word: &str, after: Scan) -> Token<'a> {
        let foreign =
            word.char_indices().find(|(_, c)| !matches!(c, ' '..='~')).filter(|_| !is_placeholder(word));
        let fault = foreign.map(|(at, c)| {
            let span = Span::new(at, at + c.len_utf8());
            self.unreadable_word(ReadError { kind: ReadErrorKind::ForeignCharacter(c), span }).into()
        });
        Token { fault, ..self.token(kind, after.at) }
    }

    fn relation(&self, word: &str, after: Scan) -> Token<'a> {
        let sign = RELATION_SIGNS.iter().find(|(sign, _)| word.starts_with(*sign));
        let token = self.token(TokenKind::Relation, after.at);
        match sexp::read(sign.map_or(word, |(_, symbol)| symbol)) {
            _ if is_placeholder(word) => Token { fault: Some(explain::placeholder(&token).into()), ..token },
            Ok(symbol @ Sexp::Symbol(_)) => Token { value: Some(symbol), ..token },
            _ => Token { fault: Some(explain::malformed_relation(&token).into()), ..token },
        }
    }

    fn atom(&self, word: &str, after: Scan) -> Token<'a> {
        match sexp::read(word) {
            Ok(value) => Token { value: Some(value), ..self.token(TokenKind::Term, after.at) },
            Err(error) => self.invalid(after.at, self.unreadable_word(error)),
        }
    }

    /// `error`'s span counts from the start of the word.
    fn unreadable_word(&self, error: ReadError) -> Diagnostic {
        let span = Span::new(self.scan.at + error.span.start, self.scan.at + error.span.end);
        explain::unreadable(&ReadError { span, ..error })
    }
}

/// `XXX`, `...` or `?`, of any length. In lower case, `xxx` is a variable.
pub fn is_placeholder(word: &str) -> bool {
    [('X', 3), ('.', 2), ('…', 1), ('?', 1)]
        .iter()
        .any(|&(c, least)| word.len() >= least && word.chars().all(|each| each == c))
}

/// Whether `XXX` stands in `term` outside quoted data.
fn holds_placeholder(term: &Sexp, text: &str) -> bool {
    fn search(term: &Sexp) -> bool {
        match term {
            Sexp::Symbol(symbol) => {
                symbol.package.is_none() && symbol.name.starts_with('X') && is_placeholder(&symbol.name)
            }
            _ => term.arguments_of("quote").is_none() && term.items().iter().any(search),
        }
    }
    text.contains("XXX") && search(term)
}

/// Where `XXX` or `???` stands in the event at `span`, unless it is one of its parameters.
fn placeholder_in_event(event: &Sexp, text: &str, span: Span) -> Option<Span> {
    fn search(term: &Sexp) -> Option<&Sexp> {
        match term {
            Sexp::Symbol(symbol) => (symbol.name.len() > 1 && is_placeholder(&symbol.name)).then_some(term),
            _ if term.arguments_of("quote").is_some() => None,
            _ => term.items().iter().find_map(search),
        }
    }
    let blank = search(event)?;
    let is_defun =
        ["defun", "defunc", "defmacro", "defabbrev"].iter().any(|it| event.arguments_of(it).is_some());
    let parameters = event.items().iter().find_map(Sexp::as_list).unwrap_or_default();
    let from_it = || parameters.iter().skip_while(|it| *it != blank);
    let is_parameter = from_it().any(|it| is_defun || it.is_keyword());
    sexp::locate(text, span, blank).filter(|place| !is_parameter && is_placeholder(&text[place.range()]))
}

/// Whether `text` starts with a `|#` that opens no symbol in bars.
fn closes_comment(text: &str) -> bool {
    text.strip_prefix("|#").is_some_and(|rest| {
        rest.starts_with(sexp::is_blank)
            || !rest.find(['|', '\n']).is_some_and(|end| rest[end..].starts_with('|'))
    })
}

/// The ACL2s IDE hides its start-up code between two marker comments at the top of a file.
fn preamble_length(text: &str) -> usize {
    let opening_comments = &text[..Scan { text, at: 0 }.blanks().at];
    let Some(begin) = opening_comments.find("BEGIN INITIALIZATION FOR ACL2s") else { return 0 };
    let mut offset = begin;
    for line in text[begin..].split_inclusive('\n') {
        offset += line.len();
        if line.starts_with(';') && line.contains("END INITIALIZATION FOR ACL2s") {
            return offset;
        }
    }
    0
}
