//! What the course's machine makes of a program.

use crate::against::exp::Exp;
use crate::against::ocaml::schema::Schema;
use crate::against::reply::Gist;
use crate::engine::Engine;
use crate::runtime::{Answer, Options, Scope};
use crate::syntax::{ErrorKind, Notation, Reader};

/// Few enough for a recursive `eval` to have stack and time to spare.
const MAX_STEPS: u64 = 5_000;
/// OCaml's integers have these bits and a sign.
const INTEGER_BITS: u64 = 62;

#[derive(Clone, PartialEq)]
pub enum Expected {
    Value(Answer),
    Error(ErrorKind),
}

impl Expected {
    /// `None` if it runs for long, leaves OCaml's integers or gives a function.
    pub fn of(program: &Exp, scope: Scope) -> Option<Expected> {
        let text = program.written(&Schema::default());
        let term = Reader::new().notation(Notation::Term).read_one(&text).ok()?;
        let options = Options {
            scope,
            max_steps: Some(MAX_STEPS),
            max_int_bits: INTEGER_BITS,
            ..Options::default()
        };
        match Engine::Machine.run(&term, &options, &mut ()).result {
            Ok(Answer::Function) => None,
            Ok(answer) => Some(Expected::Value(answer)),
            Err(error) => (error.kind() != ErrorKind::Limit).then(|| Expected::Error(error.kind())),
        }
    }

    pub fn is_met_by(&self, gist: Gist) -> bool {
        match (self, gist) {
            (Expected::Error(_), Gist::Failure) => true,
            (Expected::Value(Answer::Int(own)), Gist::Int(n)) => own.to_i64() == Some(n),
            (Expected::Value(Answer::Bool(own)), Gist::Bool(truth)) => *own == truth,
            (Expected::Value(Answer::String(own)), Gist::String(text)) => {
                format!("{own:?}") == text
            }
            _ => false,
        }
    }

    /// A language without booleans may use 1 and 0, as C does.
    pub fn is_met_in_c_by(&self, gist: Gist) -> bool {
        matches!(self, Expected::Value(Answer::Bool(truth)) if gist == Gist::Int(i64::from(*truth)))
    }

    /// Completes "the course's machine …".
    pub fn described(&self) -> String {
        match self {
            Expected::Value(Answer::String(text)) => format!("gives {text:?}"),
            Expected::Value(answer) => format!("gives {answer}"),
            Expected::Error(kind) => format!("stops with error[{kind}]"),
        }
    }
}
