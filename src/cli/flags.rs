//! The flags that several commands share.

use std::fmt::Display;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::system;
use crate::engine::Engine;
use crate::memory::Size;
use crate::runtime::{Jit, Options, Order, Passing, Scope, TailCalls};
use crate::syntax::{DEFAULT_MAX_INT_BITS, Notation, Reader};

pub const SCOPES: [Scope; 2] = [Scope::Static, Scope::Dynamic];
pub const PASSING_RULES: [Passing; 3] = [Passing::Value, Passing::Name, Passing::Need];
pub const ORDERS: [Order; 2] = [Order::Left, Order::Right];

/// How a text is read. Every command that takes a program has these.
#[derive(Args, Clone)]
pub struct Reading {
    /// The program's notation [default: guessed]
    #[arg(long, value_parser = one_of(&[Notation::Term, Notation::Decl, Notation::Brace, Notation::Ocaml]))]
    pub notation: Option<Notation>,

    /// What `println a + b` prints in decl notation: its first operand, or the whole sum
    #[arg(long, value_name = "REACH", value_parser = ["operand", "whole"], default_value = "operand")]
    pub println: String,

    /// The most memory to use, such as 512M or 16G [default: 4G, or what the system allows]
    #[arg(long, value_name = "SIZE", help_heading = "Limits")]
    pub max_memory: Option<Size>,

    /// The width of the largest integer
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = count)]
    #[arg(default_value_t = DEFAULT_MAX_INT_BITS)]
    pub max_int_bits: u64,
}

/// How a program is run.
#[derive(Args, Clone)]
#[command(next_help_heading = "Semantics")]
pub struct Semantics {
    /// Where a function's free names are looked up [default: static]
    #[arg(long, value_parser = one_of(&SCOPES))]
    pub scope: Option<Scope>,

    /// When arguments are evaluated [default: value]
    #[arg(long, value_parser = one_of(&PASSING_RULES))]
    pub passing: Option<Passing>,

    /// Which operand is evaluated first [default: right in term notation and OCaml, otherwise left]
    #[arg(long, value_parser = one_of(&ORDERS))]
    pub order: Option<Order>,

    /// Whether a new frame replaces a finished one [default: reuse; for trace, keep]
    #[arg(long, value_parser = one_of(&[TailCalls::Reuse, TailCalls::Keep]))]
    pub tail_calls: Option<TailCalls>,

    /// When the vm compiles to machine code: what runs often, everything, or nothing
    #[arg(long, value_name = "WHEN", value_parser = one_of(&[Jit::Auto, Jit::Always, Jit::Never]))]
    #[arg(default_value_t, help_heading = "Speed")]
    pub jit: Jit,

    /// The most steps in each phrase
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = count)]
    pub max_steps: Option<u64>,
}

impl Reading {
    pub fn max_memory(&self) -> u64 {
        system::memory_limit(self.max_memory)
    }

    /// A reader for the text that errors will call `name`.
    pub fn reader(&self, name: &str) -> Reader {
        (Reader::new().name(name).notation(self.notation))
            .max_memory(self.max_memory())
            .max_int_bits(self.max_int_bits)
            .println_takes_whole(self.println == "whole")
    }
}

impl Semantics {
    pub fn options(&self, reading: &Reading) -> Options {
        Options {
            scope: self.scope.unwrap_or_default(),
            passing: self.passing.unwrap_or_default(),
            order: self.order,
            tail_calls: self.tail_calls.unwrap_or_default(),
            max_steps: self.max_steps,
            max_memory: reading.max_memory(),
            max_int_bits: reading.max_int_bits,
            jit: self.jit,
        }
    }
}

pub fn engine() -> impl TypedValueParser<Value = Engine> {
    one_of(Engine::ALL)
}

/// Parses what one of `choices` prints as. This keeps `clap` out of the library's types.
pub fn one_of<T>(choices: &'static [T]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Display + Send + Sync,
{
    PossibleValuesParser::new(choices.iter().map(T::to_string)).try_map(|word| {
        choices.iter().copied().find(|choice| choice.to_string() == word).ok_or("no such choice")
    })
}

/// A whole number, which may be written as messages print it: `1,000,000` or `1_000_000`.
pub fn count(text: &str) -> Result<u64, &'static str> {
    text.replace(['_', ','], "").parse().map_err(|_| "expected a whole number, such as 1000000")
}
