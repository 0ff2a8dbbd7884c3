//! The tokens that are no words: strings, numbers and signs.

use dashu_int::IBig;

use super::Lexer;
use crate::syntax::spelling::{grouped, quoted};
use crate::syntax::text::ocaml_string::{self, LookAlikes};
use crate::syntax::text::scan;
use crate::syntax::text::string::{self, Fault};
use crate::syntax::{Error, ErrorKind, Integer, Notation, lacks};

const ESCAPES: &str = r#"the escapes are `\n`, `\t`, `\"` and `\\`"#;

impl Lexer<'_> {
    pub(super) fn string(&mut self) -> Result<String, Error> {
        let read = match self.notation {
            Notation::Term => ocaml_string::read(&mut self.scanner, LookAlikes::Kept),
            _ => string::read(&mut self.scanner),
        };
        read.map_err(|fault| match fault {
            Fault::Unclosed(opening) => self.unclosed(opening, "string"),
            Fault::Escape(bytes) => {
                let (message, help) = match &self.source.text()[bytes.clone()] {
                    escape if self.notation == Notation::Term || escape.starts_with("\\u{") => {
                        ocaml_string::escape_fault(escape)
                    }
                    escape => (format!("{} is no escape", quoted(escape)), ESCAPES),
                };
                self.error(self.span_of(bytes), message).with_help(help.to_owned())
            }
        })
    }

    pub(super) fn number(&mut self) -> Result<Integer, Error> {
        let start = self.scanner.offset();
        let written = self.scanner.take_while(scan::continues_word);
        if let Ok(small) = written.parse::<i64>()
            && self.scanner.peek() != Some('.')
        {
            return Ok(small.into());
        }
        if self.scanner.eat('.') {
            self.scanner.take_while(|c| c.is_ascii_digit());
            let message = "floats are not in the language: numbers are integers, with no fraction";
            let error = self.error(self.span_from(start), message);
            return Err(error.with_help(lacks::FLOATS.to_owned()));
        }
        let (radix, digits) = match written.get(..2) {
            Some("0x" | "0X") => (16, &written[2..]),
            Some("0o" | "0O") => (8, &written[2..]),
            Some("0b" | "0B") => (2, &written[2..]),
            _ => (10, written),
        };
        let digits = digits.replace('_', "");
        // Converting takes more than linear time, so refuse what no run would accept.
        let significant = digits.trim_start_matches('0').len().saturating_sub(1);
        if significant as f64 * f64::from(radix).log2() > self.max_int_bits as f64 {
            let bits = grouped(self.max_int_bits);
            let message = format!("this integer is wider than {bits} bits (--max-int-bits)");
            return Err(Error::new(ErrorKind::Limit, message).at(self.place(self.span_from(start))));
        }
        IBig::from_str_radix(&digits, radix).map(Integer).map_err(|_| {
            self.error(self.span_from(start), format!("{} is not a number", quoted(written)))
        })
    }

    pub(super) fn sign(&mut self) -> Result<&'static str, Error> {
        const SINGLE: &str = "()[]{},.#+-*/%<>=!~:;'|";
        let start = self.scanner.offset();
        let first = self.scanner.bump().unwrap_or_default();
        let mut then = |c: char| self.scanner.eat(c);
        Ok(match first {
            ';' if then(';') => {
                self.scanner.take_while(|c| c == ';');
                ";;"
            }
            ':' if then('=') => ":=",
            ':' if then(':') => "::",
            ':' if then('?') => ":?",
            '|' if then('|') => "||",
            '&' if then('&') => "&&",
            '-' | '=' if then('>') => "->",
            '→' | '⇒' | '➞' | '⟶' | '➔' => "->",
            '=' if then('=') => "==",
            '!' | '~' if then('=') => "!=",
            '<' if then('>') => "!=",
            '≠' => "!=",
            '<' if then('=') => "<=",
            '≤' | '⩽' => "<=",
            '>' if then('=') => ">=",
            '≥' | '⩾' => ">=",
            _ => match SINGLE.find(first) {
                Some(at) => &SINGLE[at..=at],
                None => return Err(self.stray(first, start)),
            },
        })
    }

    fn stray(&self, c: char, start: usize) -> Error {
        let message = match c {
            '!'..='~' => format!("unexpected character `{c}`"),
            _ if c.is_control() => format!("unexpected control character U+{:04X}", c as u32),
            _ => format!("unexpected character `{c}` (U+{:04X})", c as u32),
        };
        let help = match (c, self.notation) {
            ('&', _) => Some("the operator is written `&&`"),
            ('?', Notation::Decl | Notation::Brace) => {
                Some("a choice is written with `if` and `else`")
            }
            ('\x1B', _) => {
                Some("it begins a terminal's colour code; copy the text without colours")
            }
            ('^', Notation::Term) => Some("`Concat(a, b)` joins two strings"),
            ('@' | '^', Notation::Decl | Notation::Brace) => {
                Some("the language has no such operator; `+` adds numbers and joins strings")
            }
            _ => None,
        };
        self.error(self.span_from(start), message).with_help(help.map(str::to_owned))
    }
}
