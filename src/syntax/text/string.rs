//! The strings of decl and brace notation, in both directions.

use std::ops::Range;

use super::decode::clean;
use super::ocaml_string;
use super::scan::{Scanner, Unclosed, unicode_escape};
use super::spelling::harmless;

pub enum Fault {
    Unclosed(Unclosed),
    /// An escape that stands for nothing.
    Escape(Range<usize>),
}

/// Reads a string from its opening quote, and gives its content with every character as written.
pub fn read(scanner: &mut Scanner) -> Result<String, Fault> {
    let (start, opening) = (scanner.offset(), scanner.bump());
    let mut content = String::new();
    loop {
        let (at, rest) = (scanner.offset(), scanner.rest());
        let c = rest.chars().next().ok_or(Fault::Unclosed(Unclosed(start)))?;
        scanner.bump();
        match (opening, c) {
            (Some('‘'), '’' | '\'') | (Some('“' | '”' | '„' | '«'), '”' | '“' | '»') | (_, '"') =>
            {
                return Ok(content);
            }
            (_, '\\') if let Some((c, length)) = unicode_escape(scanner.rest()) => {
                scanner.go_to(scanner.offset() + length);
                content.push(c);
            }
            (_, '\\')
                if let Err(length) =
                    ocaml_string::escape(scanner.rest().as_bytes(), &mut Vec::new())
                    && scanner.peek() == Some('u') =>
            {
                return Err(Fault::Escape(at..scanner.offset() + length));
            }
            (_, '\\') => content.push(match scanner.bump() {
                Some('n') => '\n',
                Some('t') => '\t',
                Some(c @ ('"' | '\\')) => c,
                Some(_) => return Err(Fault::Escape(at..scanner.offset())),
                None => return Err(Fault::Unclosed(Unclosed(start))),
            }),
            _ => content.push(c),
        }
    }
}

/// A string in quotes, which [`read`] gives back.
pub fn quote(content: &str) -> String {
    let tidy = escape(content, |c| c.is_control());
    // Decoding tidies accents and what is invisible, but leaves their escapes as they are.
    let is_safe = tidy.is_ascii() || (clean(&tidy) == tidy && harmless(&tidy) == tidy);
    if is_safe { tidy } else { escape(content, |c| c.is_control() || !c.is_ascii()) }
}

fn escape(content: &str, needs_number: impl Fn(char) -> bool) -> String {
    let mut text = String::from('"');
    for c in content.chars() {
        match c {
            '\n' | '\t' | '"' | '\\' => text.extend(c.escape_default()),
            _ if needs_number(c) => text.extend(c.escape_unicode()),
            _ => text.push(c),
        }
    }
    text + "\""
}
