//! The values of numbers, characters and strings.

use super::faults::Lacking;
use super::parser::{Parsed, Parser};
use crate::ocaml::ast::Literal;
use crate::syntax::spelling::{grouped, quoted};
use crate::syntax::text::comment::quoted_string_tag;
use crate::syntax::text::ocaml_string::{escape, escape_fault};
use crate::syntax::{Error, ErrorKind, Span};

const MAX_INT: u64 = (1 << 62) - 1;

impl<'t> Parser<'t> {
    /// Takes the next token, which is a literal.
    pub fn literal(&mut self) -> Parsed<Literal> {
        let (text, span) = (self.text(), self.span());
        let literal = match text.chars().next() {
            Some('0'..='9') => self.number()?,
            Some('\'' | '‘' | '’' | '′') => Literal::Char(self.character()?),
            _ if let Some(tag) = quoted_string_tag(text.as_bytes()) => {
                let bracket = tag.len() as u32 + 1;
                let inside =
                    self.source.saved_between(span.start + bracket, span.end - bracket - 1);
                Literal::String(inside.into())
            }
            _ => Literal::String(self.unescaped()?.into()),
        };
        self.bump();
        Ok(literal)
    }

    fn number(&self) -> Parsed<Literal> {
        let written = self.text().replace('_', "");
        let (radix, digits) = match self.text().as_bytes() {
            [b'0', b'x' | b'X', first, ..] if *first != b'_' => (16, &written[2..]),
            [b'0', b'o' | b'O', first, ..] if *first != b'_' => (8, &written[2..]),
            [b'0', b'b' | b'B', first, ..] if *first != b'_' => (2, &written[2..]),
            _ => (10, &written[..]),
        };
        let is_integer = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_digit(radix));
        if is_integer(digits) {
            // As in OCaml, the least integer may be written without its sign, and other bases wrap.
            let most = if radix == 10 { MAX_INT + 1 } else { u64::MAX >> 1 };
            let value = u64::from_str_radix(digits, radix).ok().filter(|&value| value <= most);
            return value
                .map(|it| Literal::Int(wrapped(it as i64)))
                .ok_or_else(|| self.too_large());
        }
        if digits.strip_suffix(['l', 'L', 'n']).is_some_and(is_integer) {
            return Err(self.unsupported(Lacking::SizedIntegers));
        }
        let float = match radix {
            10 => digits.parse().ok(),
            16 => hexadecimal_float(digits),
            _ => None,
        };
        float.map(Literal::Float).ok_or_else(|| {
            let help = "a name cannot begin with a digit, and a product needs its `*`";
            self.faulty(format!("{} is not a number", quoted(self.text())), help)
        })
    }

    fn too_large(&self) -> Error {
        let message = format!("{} is too large for an `int`", quoted(self.text()));
        let help = format!("the largest is {}; a float is written with a point", grouped(MAX_INT));
        self.error(ErrorKind::Type, self.span(), message).with_help(help)
    }

    fn character(&self) -> Parsed<u8> {
        let written = quoted(self.text());
        match (self.between_quotes(), &self.unescaped()?[..]) {
            ([b'\\', b'u', ..], _) | ([b'\\', ..], [_, _, ..] | []) => {
                let help = r"the escapes are `\n`, `\t`, `\r`, `\b`, `\\`, `\'`, `\065` and `\x41`";
                Err(self.faulty(format!("{written} is no character"), help))
            }
            (_, &[byte] | &[byte @ b'\r', b'\n']) => Ok(byte),
            (_, bytes) => {
                let message = format!("{written} is {} bytes, and a `char` is one", bytes.len());
                Err(self.faulty(message, "put it in a string, between double quotes"))
            }
        }
    }

    fn between_quotes(&self) -> &'t [u8] {
        let closing = self.text().chars().next_back().map_or(0, char::len_utf8);
        self.source.saved_between(self.span().start, self.span().end - closing as u32)
    }

    fn unescaped(&self) -> Parsed<Vec<u8>> {
        let (mut rest, mut bytes) = (self.between_quotes(), Vec::new());
        while let Some(at) = rest.iter().position(|&byte| byte == b'\\') {
            bytes.extend(&rest[..at]);
            match escape(&rest[at + 1..], &mut bytes) {
                Ok(length) => rest = &rest[at + 1 + length..],
                Err(length) => return Err(self.faulty_escape(&rest[at..=at + length])),
            }
        }
        bytes.extend(rest);
        Ok(bytes)
    }

    fn faulty_escape(&self, escape: &[u8]) -> Error {
        let escape = String::from_utf8_lossy(escape);
        let span = self.text().find(&*escape).map_or(self.span(), |at| {
            let start = self.span().start + at as u32;
            Span { start, end: start + escape.len() as u32 }
        });
        let (message, help) = escape_fault(&escape);
        self.error(ErrorKind::Syntax, span, message).with_help(help.to_owned())
    }

    fn faulty(&self, message: String, help: &str) -> Error {
        self.error(ErrorKind::Syntax, self.span(), message).with_help(help.to_owned())
    }
}

/// The literal that a `sign` makes of a number, if that sign is for such numbers.
pub fn signed(sign: &str, literal: &Literal) -> Option<Literal> {
    match (sign, literal) {
        ("-", Literal::Int(n)) => Some(Literal::Int(wrapped(-n))),
        ("-" | "-.", Literal::Float(x)) => Some(Literal::Float(-x)),
        ("+", Literal::Int(_)) | ("+" | "+.", Literal::Float(_)) => Some(literal.clone()),
        _ => None,
    }
}

fn wrapped(n: i64) -> i64 {
    n << 1 >> 1
}

/// What follows the `0x` of a float such as `0x1.8p3`.
fn hexadecimal_float(text: &str) -> Option<f64> {
    const FAR: i64 = 1 << 40;
    let (digits, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let is_decimal = exponent.trim_start_matches(['+', '-']).bytes().all(|c| c.is_ascii_digit());
    let exponent = exponent.parse::<f64>().ok().filter(|_| is_decimal && !whole.is_empty())?;
    let mut exponent = (exponent as i64).clamp(-FAR, FAR) - 4 * fraction.len() as i64;
    let mut mantissa = 0u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // Digits this far down can only break a tie in rounding.
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    // In thirds, since the whole power of two may be out of range when the result is not.
    let exponent = exponent.clamp(-3000, 3000);
    let thirds = [exponent / 3, exponent / 3, exponent - 2 * (exponent / 3)];
    let power_of_two = |n: i64| f64::from_bits(((1023 + n) as u64) << 52);
    Some(thirds.into_iter().fold(mantissa as f64, |x, third| x * power_of_two(third)))
}
