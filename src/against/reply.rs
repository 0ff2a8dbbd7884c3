//! How a run of other people's code ended.

use std::fmt;

use super::words::mentions;
use crate::syntax::text::ocaml::{Kind, Token, tokens};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    Value(String),
    Exception(String),
    Mishap(Mishap),
}

/// An end that is neither a value nor an ordinary exception.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mishap {
    Loop,
    StackOverflow,
    OutOfMemory,
    Exit,
    Input,
    Crash,
}

/// What a value of the interpreter's own type stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gist<'v> {
    Int(i64),
    Bool(bool),
    /// With its quotes.
    String(&'v str),
    Function,
    /// An exception, a mishap, or a value such as `Unbound`.
    Failure,
    Other,
}

impl Reply {
    /// Looks through constructors that only wrap, as in `Ok(Int 3)`.
    pub fn gist(&self) -> Gist<'_> {
        let Reply::Value(text) = self else { return Gist::Failure };
        let (mut rest, mut name) = (text.as_str(), "");
        while rest.starts_with(char::is_uppercase) {
            (name, rest) = rest.split_at(rest.find([' ', '(']).unwrap_or(rest.len()));
            if means_failure(name) {
                return Gist::Failure;
            }
            rest = rest.strip_prefix('(').and_then(|r| r.strip_suffix(')')).unwrap_or(rest.trim());
            if has_several_parts(rest) {
                return Gist::Other;
            }
        }
        let truth = if rest.is_empty() { name } else { rest };
        let is_one_word = truth.chars().all(|c| c.is_alphanumeric() || c == '_');
        match rest {
            "<fun>" => Gist::Function,
            _ if let Ok(n) = rest.parse() => Gist::Int(n),
            _ if rest.starts_with('"') && tokens(rest).count() == 1 => Gist::String(rest),
            _ if is_one_word && mentions(truth, "true") => Gist::Bool(true),
            _ if is_one_word && mentions(truth, "false") => Gist::Bool(false),
            _ => Gist::Other,
        }
    }

    /// The constructor of a value, inside any `Ok` or `Some`.
    pub fn outermost(&self) -> Option<&str> {
        let mut names = self.tokens().filter(|token| token.kind == Kind::Upper);
        names.find(|name| !matches!(name.text, "Ok" | "Some")).map(|name| name.text)
    }

    /// Those of a value. Any other ending has none.
    pub fn tokens(&self) -> impl Iterator<Item = Token<'_>> {
        tokens(if let Reply::Value(text) = self { text } else { "" })
    }

    pub fn is_failure(&self) -> bool {
        self.gist() == Gist::Failure
    }

    /// Whether it is a function, or has one inside.
    pub fn holds_function(&self) -> bool {
        matches!(self, Reply::Value(text) if text.contains("<fun>"))
    }

    /// Whether it tried to tell two functions apart, which OCaml refuses or allows by their history.
    pub fn has_compared_closures(&self) -> bool {
        matches!(self, Reply::Exception(text) if text.starts_with("Invalid_argument") && text.contains(": functional value"))
    }

    pub fn mishap(&self) -> Option<Mishap> {
        if let Reply::Mishap(mishap) = self { Some(*mishap) } else { None }
    }
}

impl Mishap {
    /// Whether the code would have gone on for ever.
    pub fn is_endless(self) -> bool {
        matches!(self, Mishap::Loop | Mishap::StackOverflow | Mishap::OutOfMemory)
    }
}

fn has_several_parts(text: &str) -> bool {
    let mut depth = 0;
    text.contains(',')
        && tokens(text).any(|token| {
            depth += i32::from(matches!(token.text, "(" | "[" | "{"));
            depth -= i32::from(matches!(token.text, ")" | "]" | "}"));
            depth == 0 && token.text == ","
        })
}

/// Whether a constructor of this name stands for the lack of a value.
pub fn means_failure(name: &str) -> bool {
    let words = "unbound unbounded undef undefined error errore wrong fail failure failed \
        exception byzero divbyzero divisionbyzero";
    mentions(name, words) || matches!(&*name.to_lowercase(), "none" | "nan" | "err" | "novalue")
}

/// Completes a sentence that starts with the program.
impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reply::Value(text) => write!(f, "gives {text}"),
            Reply::Exception(text) => write!(f, "raises {text}"),
            Reply::Mishap(mishap) => mishap.fmt(f),
        }
    }
}

impl fmt::Display for Mishap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Mishap::Loop => "does not end in time",
            Mishap::StackOverflow => "overflows the stack",
            Mishap::OutOfMemory => "takes too much memory",
            Mishap::Exit => "calls exit",
            Mishap::Input => "reads standard input",
            Mishap::Crash => "ends the OCaml process",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Gist, Reply};

    #[test]
    fn a_value_is_seen_through_its_wrappers() {
        for (text, gist) in [
            ("Ok(Int(-3))", Gist::Int(-3)),
            ("7", Gist::Int(7)),
            ("VTrue", Gist::Bool(true)),
            ("Bool false", Gist::Bool(false)),
            ("Some <fun>", Gist::Function),
            ("String \"true\"", Gist::String("\"true\"")),
            ("Eval UnBound", Gist::Failure),
            ("Pair(Int 1, Bool true)", Gist::Other),
            ("Set [Unbound]", Gist::Other),
            ("Set(TUnbound, [])", Gist::Other),
            ("Construe", Gist::Other),
        ] {
            assert_eq!(Reply::Value(text.to_owned()).gist(), gist, "{text}");
        }
    }
}
