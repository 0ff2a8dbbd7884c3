//! The tokens of OCaml. Nothing is an error here: what is never closed is the last token.

use super::comment::{character_length, quoted_string_length, quoted_string_tag, string_length};
use super::ocaml_string::{self, LookAlikes};
use super::scan::{self, Scanner, Unclosed};
use super::string::Fault;

/// The tokens of a text that is to run as OCaml.
pub fn exact_tokens(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    Lexer { text, scanner: Scanner::of_ocaml(text), is_exact: true }
}

/// The tokens of a text that may hold terms, for finding one's way through it.
///
/// Comments and strings end where term notation ends them. The bracket of an array is a token apart
/// from its bar, so that brackets are easy to count.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    Lexer { text, scanner: Scanner::new(text), is_exact: false }
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'s> {
    pub kind: Kind,
    /// As it is written.
    pub text: &'s str,
    /// Its offset in the text.
    pub start: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Keyword,
    /// A name that does not begin with a capital.
    Lower,
    /// A constructor or a module.
    Upper,
    /// A number, character or string.
    Literal,
    /// A bracket, `;`, `;;`, `,`, `#`, `'`, an operator, or a character that OCaml has no use for.
    Symbol,
    /// A comment or string that reaches to the end of the text.
    Unclosed,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// Whether an expression or a type may end with it.
    pub fn may_end_phrase(&self) -> bool {
        matches!(self.kind, Kind::Lower | Kind::Upper | Kind::Literal)
            || matches!(self.text, ")" | "]" | "|]" | "}" | "end" | "done" | "true" | "false")
    }
}

#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    matches!(word,
        "and" | "as" | "assert" | "begin" | "class" | "constraint" | "do" | "done" | "downto"
        | "else" | "end" | "exception" | "external" | "false" | "for" | "fun" | "function"
        | "functor" | "if" | "in" | "include" | "inherit" | "initializer" | "lazy" | "let"
        | "match" | "method" | "mod" | "module" | "mutable" | "new" | "nonrec" | "object" | "of"
        | "open" | "or" | "private" | "rec" | "sig" | "struct" | "then" | "to" | "true" | "try"
        | "type" | "val" | "virtual" | "when" | "while" | "with")
}

pub fn is_operator_character(c: char) -> bool {
    "!$%&*+-./:<=>?@^|~".contains(c)
}

#[derive(Clone)]
struct Lexer<'s> {
    text: &'s str,
    scanner: Scanner<'s>,
    is_exact: bool,
}

impl<'s> Iterator for Lexer<'s> {
    type Item = Token<'s>;

    fn next(&mut self) -> Option<Token<'s>> {
        let skipped = self.scanner.skip_blanks_and_comments();
        let start = self.scanner.offset();
        let kind = match skipped {
            Ok(()) => self.token()?,
            Err(Unclosed(_)) => Kind::Unclosed,
        };
        if kind == Kind::Unclosed {
            self.scanner.go_to(self.text.len());
        }
        Some(Token { kind, text: &self.text[start..self.scanner.offset()], start })
    }
}

impl Lexer<'_> {
    fn token(&mut self) -> Option<Kind> {
        let rest = self.scanner.rest();
        Some(match self.scanner.peek()? {
            c if scan::starts_word(c) => match self.scanner.word() {
                _ if c.is_uppercase() => Kind::Upper,
                word if is_keyword(&word) => Kind::Keyword,
                _ => Kind::Lower,
            },
            '0'..='9' => self.number(),
            _ if let Some(length) = character_length(rest.as_bytes()) => self.literal(Some(length)),
            '\'' | '‘' if self.is_exact => match odd_character_length(rest) {
                Some(length) => self.literal(Some(length)),
                None => self.symbol(),
            },
            _ if ocaml_string::opens(rest) => self.string(),
            _ => self.symbol(),
        })
    }

    fn literal(&mut self, length: Option<usize>) -> Kind {
        let Some(length) = length else { return Kind::Unclosed };
        self.scanner.go_to(self.scanner.offset() + length);
        Kind::Literal
    }

    /// Letters right after a number are part of it, as in `1L` and the faulty `2x`.
    fn number(&mut self) -> Kind {
        let is_hexadecimal = matches!(self.scanner.rest().as_bytes(), [b'0', b'x' | b'X', ..]);
        let exponent = if is_hexadecimal { ['p', 'P'] } else { ['e', 'E'] };
        let is_part = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let mut last = self.scanner.take_while(is_part);
        if !last.contains(exponent) && self.scanner.eat('.') {
            last = self.scanner.take_while(is_part);
        }
        let has_sign = matches!(self.scanner.rest().as_bytes(), [b'+' | b'-', b'0'..=b'9', ..]);
        if has_sign && last.ends_with(exponent) {
            self.scanner.bump();
            self.scanner.take_while(is_part);
        }
        Kind::Literal
    }

    fn string(&mut self) -> Kind {
        let rest = self.scanner.rest().as_bytes();
        match rest {
            _ if let Some(tag) = quoted_string_tag(rest) => {
                self.literal(quoted_string_length(rest, tag))
            }
            [b'"', ..] if self.is_exact => self.literal(string_length(rest)),
            _ => match ocaml_string::read(&mut self.scanner, LookAlikes::Kept) {
                Err(Fault::Unclosed(_)) => Kind::Unclosed,
                _ => Kind::Literal,
            },
        }
    }

    fn symbol(&mut self) -> Kind {
        let scanner = &mut self.scanner;
        match scanner.bump() {
            Some(';') => drop(scanner.eat(';')),
            Some(':') => drop(scanner.eat(':') || scanner.eat('=') || scanner.eat('>')),
            Some('[') if self.is_exact => drop(scanner.eat('|')),
            Some('|') if self.is_exact && scanner.eat(']') => {}
            Some('.') if scanner.eat('.') => {}
            Some('.') if matches!(scanner.peek(), Some('<' | '~')) => {}
            Some(c) if is_operator_character(c) => drop(scanner.take_while(is_operator_character)),
            _ => {}
        }
        Kind::Symbol
    }
}

/// The length of a character that is not ASCII, has a slide's quotes or has a faulty escape.
fn odd_character_length(text: &str) -> Option<usize> {
    let is_quote = |c: char| matches!(c, '\'' | '‘' | '’' | '′');
    let mut inside = text.char_indices().skip(1);
    let longest = match inside.next()?.1 {
        '\\' => inside.next().map(|_| "u{10FFFF}".len())?,
        first if is_quote(first) => return None,
        _ => 1,
    };
    let (at, closing) = inside.take(longest).find(|&(_, c)| is_quote(c))?;
    Some(at + closing.len_utf8())
}
