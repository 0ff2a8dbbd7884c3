//! The tokens of every notation, with one token of look-ahead.

mod literals_and_signs;

use std::borrow::Cow;
use std::mem;
use std::ops::Range;
use std::sync::Arc;

use crate::syntax::spelling::quoted;
use crate::syntax::text::ocaml_string;
use crate::syntax::text::scan::{self, Scanner, Unclosed};
use crate::syntax::{Error, ErrorKind, Integer, Notation, Place, Source, Span};

#[derive(Clone)]
pub struct Lexer<'s> {
    pub token: Token<'s>,
    pub span: Span,
    /// The span of the token before this one.
    pub previous: Span,
    source: &'s Arc<Source>,
    scanner: Scanner<'s>,
    notation: Notation,
    max_int_bits: u64,
    saw_prompt: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'s> {
    Word(Cow<'s, str>),
    Number(Integer),
    String(String),
    /// Punctuation, in its main spelling.
    Sign(&'static str),
    End,
}

impl<'s> Lexer<'s> {
    /// It begins at a `;;` that stands for the start of the text.
    pub fn new(source: &'s Arc<Source>, notation: Notation, max_int_bits: u64) -> Self {
        let scanner = match notation {
            Notation::Term | Notation::Ocaml => Scanner::new(source.text()),
            Notation::Decl => Scanner::without_strings(source.text()),
            Notation::Brace => Scanner::with_spaced_comments(source.text()),
        };
        let span = Span { start: source.base(), end: source.base() };
        let (token, saw_prompt) = (Token::Sign(";;"), false);
        Lexer { token, span, previous: span, source, scanner, notation, max_int_bits, saw_prompt }
    }

    /// Moves to the first token of a part of an OCaml text, which then counts as the whole.
    pub fn restart_within(&mut self, bytes: Range<usize>) -> Result<(), Error> {
        self.scanner = Scanner::new(&self.source.text()[..bytes.end]);
        self.scanner.go_to(bytes.start);
        (self.token, self.span) = (Token::Sign(";;"), self.span_of(bytes.start..bytes.start));
        self.advance().map(drop)
    }

    /// Moves to the next token, and gives the one it leaves.
    pub fn advance(&mut self) -> Result<Token<'s>, Error> {
        self.skip_to_token()?;
        let start = self.scanner.offset();
        let token = match self.scanner.peek() {
            None => Token::End,
            Some(c) if scan::starts_word(c) => Token::Word(self.scanner.word()),
            Some('0'..='9') => Token::Number(self.number()?),
            Some(c) if scan::opens_string(c) => Token::String(self.string()?),
            Some('{')
                if self.notation == Notation::Term && ocaml_string::opens(self.scanner.rest()) =>
            {
                Token::String(self.string()?)
            }
            Some(_) => Token::Sign(self.sign()?),
        };
        self.previous = self.span;
        self.span = match token {
            // Point just past the last token, not at a blank line further down.
            Token::End => Span { start: self.previous.end, end: self.previous.end },
            _ => self.span_from(start),
        };
        Ok(mem::replace(&mut self.token, token))
    }

    /// Whether the token is this word or sign.
    pub fn is(&self, text: &str) -> bool {
        self.text() == text
    }

    /// The word or sign, or nothing for other tokens.
    pub fn text(&self) -> &str {
        match &self.token {
            Token::Word(word) => word,
            Token::Sign(sign) => sign,
            _ => "",
        }
    }

    pub fn eat(&mut self, text: &str) -> Result<bool, Error> {
        let found = self.is(text);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, text: &str) -> Result<(), Error> {
        if self.eat(text)? { Ok(()) } else { Err(self.expected(&quoted(text))) }
    }

    /// Takes the `>` that ends `list<T>`, even where it was read as the start of `>=`.
    pub fn expect_closing_angle(&mut self) -> Result<(), Error> {
        if self.source.slice(self.span) == ">=" {
            self.span.end -= 1;
            self.scanner.go_to((self.span.end - self.source.base()) as usize);
            self.token = Token::Sign(">");
        }
        self.expect(">")
    }

    /// A lexer at the next token, unless that is an error.
    pub fn ahead(&self) -> Option<Self> {
        let mut ahead = self.clone();
        ahead.advance().is_ok().then_some(ahead)
    }

    pub fn next_is(&self, text: &str) -> bool {
        self.ahead().is_some_and(|next| next.is(text))
    }

    /// Whether the token before this one is `}`.
    pub fn follows_brace(&self) -> bool {
        self.source.slice(self.previous) == "}"
    }

    pub fn at_phrase_end(&self) -> bool {
        self.at_text_end() || self.is(";;")
    }

    pub fn at_text_end(&self) -> bool {
        self.token == Token::End
    }

    /// How many bytes have been read.
    pub fn reach(&self) -> usize {
        self.scanner.offset()
    }

    pub fn source(&self) -> &'s Arc<Source> {
        self.source
    }

    pub fn place(&self, span: Span) -> Option<Place> {
        Place::new(self.source, span)
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Syntax, message).at(self.place(span))
    }

    /// "expected WHAT, found" the current token.
    pub fn expected(&self, what: &str) -> Error {
        let found = match self.token {
            Token::End => "the end of the text".to_owned(),
            _ => quoted(self.source.slice(self.span)),
        };
        self.error(self.span, format!("expected {what}, found {found}"))
            .ending_too_soon(self.token == Token::End)
    }

    /// Also skips what a pasted toplevel log has around its phrases: prompts and replies.
    fn skip_to_token(&mut self) -> Result<(), Error> {
        loop {
            let skipped = self.scanner.skip_blanks_and_comments();
            skipped.map_err(|opening| self.unclosed(opening, "comment"))?;
            let rest = self.scanner.rest();
            if is_prompt(rest) && (self.is(";;") || self.at_line_start()) {
                self.saw_prompt = true;
                self.scanner.bump();
            } else if self.saw_prompt && self.is(";;") && is_reply(rest) {
                while !(self.scanner.rest().is_empty() || is_prompt(self.scanner.rest())) {
                    self.scanner.skip_line();
                    self.scanner.take_while(char::is_whitespace);
                }
            } else {
                return Ok(());
            }
        }
    }

    fn at_line_start(&self) -> bool {
        self.source.text()[..self.scanner.offset()].trim_end_matches([' ', '\t']).ends_with('\n')
    }

    fn unclosed(&self, Unclosed(opening): Unclosed, what: &str) -> Error {
        let start = self.source.base() + opening as u32;
        let is_cell = self.source.text()[opening..]
            .strip_prefix("(*")
            .is_some_and(|rest| rest.starts_with(scan::starts_word))
            && self.notation == Notation::Decl;
        let help = "`(*` opens a comment, so a cell is read here as `(!c)` or `( *c)`";
        self.error(Span { start, end: start }, format!("this {what} is never closed"))
            .with_help(is_cell.then(|| help.to_owned()))
            .ending_too_soon(true)
    }

    fn span_from(&self, start: usize) -> Span {
        self.span_of(start..self.scanner.offset())
    }

    pub fn span_of(&self, bytes: Range<usize>) -> Span {
        let base = self.source.base();
        Span { start: base + bytes.start as u32, end: base + bytes.end as u32 }
    }
}

fn is_prompt(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace))
}

fn is_reply(text: &str) -> bool {
    ["- :", "val ", "Exception:"].iter().any(|opening| text.starts_with(opening))
}
