//! How values print.

use std::fmt::{self, Write};
use std::sync::Arc;

use super::{Answer, Form};
use crate::syntax::spelling::clip;

/// The characters of data that a message or a table shows.
const ABBREVIATED_WIDTH: usize = 160;

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Answer::Int(n) => n.fmt(f),
            Answer::Bool(b) => b.fmt(f),
            Answer::Function => f.pad("<fun>"),
            Answer::Cell => f.pad("<ref>"),
            Answer::Unbound => f.pad("Unbound"),
            Answer::Suspension => f.pad("<suspension>"),
            Answer::Unit => f.pad("()"),
            Answer::String(text) | Answer::Ocaml(text) => f.pad(text),
            Answer::Nil => f.pad("[]"),
            Answer::Lazy => f.pad("<lazy>"),
            Answer::Data(_) => Printer { out: f, room: None }.print(self),
        }
    }
}

impl Answer {
    /// A short form for messages: see [`clipped`](Self::clipped).
    pub(crate) fn abbreviated(&self) -> String {
        self.clipped(ABBREVIATED_WIDTH)
    }

    /// As it prints, but on one line: a string is quoted, a huge integer is described, and after
    /// about `width` characters come only `…` and the closing brackets.
    pub(crate) fn clipped(&self, width: usize) -> String {
        let mut text = String::new();
        // Writing to a `String` cannot fail.
        let _ = Printer { out: &mut text, room: Some(width) }.print(self);
        text
    }
}

struct Printer<'o> {
    out: &'o mut dyn Write,
    /// The characters that may still be written, if there is a limit.
    room: Option<usize>,
}

/// What is left to write.
enum Piece<'a> {
    Value(&'a Answer),
    /// A value inside other data, where a list that does not end in `nil` needs parentheses.
    Part(&'a Answer),
    /// The rest of a list that ends in `nil`.
    Items(&'a Answer),
    /// What follows the head of a list that does not.
    Tail(&'a Answer),
    /// Some items of a list, and what goes before each.
    Heads(&'static str, &'a [Answer]),
    /// The rest of a record, and what goes before it.
    Fields(&'static str, &'a [(Arc<str>, Answer)]),
    Closing(char),
}

impl Printer<'_> {
    fn print(&mut self, whole: &Answer) -> fmt::Result {
        let mut pending = vec![Piece::Value(whole)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Closing(bracket) => self.write_char(bracket)?,
                Piece::Value(_) | Piece::Part(_) if self.room == Some(0) => {
                    self.out.write_char('…')?;
                    pending.retain(|piece| matches!(piece, Piece::Closing(_)));
                }
                Piece::Part(list) if list.as_cons().is_some() && !list.ends_in_nil() => {
                    self.write_char('(')?;
                    pending.extend([Piece::Closing(')'), Piece::Value(list)]);
                }
                Piece::Value(value) | Piece::Part(value) => self.open(value, &mut pending)?,
                Piece::Items(rest) => {
                    if let Some((heads, tail)) = rest.as_cons() {
                        pending.extend([Piece::Items(tail), Piece::Heads(", ", heads)]);
                    }
                }
                Piece::Heads(_, []) => {}
                Piece::Heads(separator, [head, rest @ ..]) => {
                    self.write_str(separator)?;
                    pending.extend([Piece::Heads(separator, rest), Piece::Part(head)]);
                }
                Piece::Tail(tail) => {
                    self.write_str(" :: ")?;
                    pending.push(Piece::Value(tail));
                }
                Piece::Fields(_, []) => {}
                Piece::Fields(separator, [(label, value), rest @ ..]) => {
                    write!(self, "{separator}{label} = ")?;
                    pending.extend([Piece::Fields(", ", rest), Piece::Part(value)]);
                }
            }
        }
        Ok(())
    }

    /// Writes how `value` begins, and leaves the rest of it in `pending`.
    fn open<'a>(&mut self, value: &'a Answer, pending: &mut Vec<Piece<'a>>) -> fmt::Result {
        let data = match value {
            Answer::Data(data) => data,
            Answer::String(text) => return self.quote(text),
            Answer::Int(n) if self.room.is_some() => return self.write_str(&n.abbreviated()),
            Answer::Ocaml(text) if let Some(room) = self.room => {
                return self.write_str(&clip(text, room));
            }
            plain => return write!(self, "{plain}"),
        };
        match data.heads() {
            Some(([head, more @ ..], tail)) if value.ends_in_nil() => {
                let more = Piece::Heads(", ", more);
                pending.extend([Piece::Closing(']'), Piece::Items(tail), more, Piece::Part(head)]);
                return self.write_char('[');
            }
            Some(([head, more @ ..], tail)) => {
                pending.extend([Piece::Tail(tail), Piece::Heads(" :: ", more), Piece::Part(head)]);
                return Ok(());
            }
            _ => {}
        }
        match data.form() {
            Form::Cons(..) => unreachable!("a list has a head"),
            Form::Record(fields) => {
                pending.extend([Piece::Closing('}'), Piece::Fields("", fields)]);
                self.write_char('{')
            }
            Form::Variant(label, content) => {
                pending.extend([Piece::Closing(')'), Piece::Part(content)]);
                write!(self, "#{label}(")
            }
        }
    }

    fn quote(&mut self, text: &str) -> fmt::Result {
        let clipped = self.room.map(|room| clip(text, room));
        self.write_char('"')?;
        let mut rest = clipped.as_deref().unwrap_or(text);
        while let Some((at, c)) =
            rest.char_indices().find(|&(_, c)| c.is_control() || "\"\\".contains(c))
        {
            self.write_str(&rest[..at])?;
            match c {
                '\n' | '\t' | '"' | '\\' => write!(self, "{}", c.escape_default())?,
                _ => write!(self, "{}", c.escape_unicode())?,
            }
            rest = &rest[at + c.len_utf8()..];
        }
        self.write_str(rest)?;
        self.write_char('"')
    }
}

impl Write for Printer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if let Some(room) = &mut self.room {
            *room = room.saturating_sub(text.chars().count());
        }
        self.out.write_str(text)
    }
}

impl Answer {
    fn as_cons(&self) -> Option<(&[Answer], &Answer)> {
        if let Answer::Data(data) = self { data.heads() } else { None }
    }
}
