//! The semantic choices that a run is made under, and its limits.

use std::fmt;

use crate::memory::DEFAULT_MAX_MEMORY;
use crate::syntax::{DEFAULT_MAX_INT_BITS, Notation};

/// How to run a term. Start from the default, and set the fields that differ.
///
/// ```
/// let mut options = tristack::Options::default();
/// options.scope = tristack::Scope::Dynamic;
/// options.max_steps = Some(1000);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Where a function's free names are looked up.
    pub scope: Scope,
    /// When arguments are evaluated.
    pub passing: Passing,
    /// Which operand comes first. `None` is the notation's own order.
    pub order: Option<Order>,
    /// What the machine does with a frame that has nothing left to do.
    pub tail_calls: TailCalls,
    /// The most steps in one run, as its engine counts them.
    pub max_steps: Option<u64>,
    /// The most bytes that one run may hold. The default is 4 GiB.
    pub max_memory: u64,
    /// The widest integer. The default is 2²⁴ bits.
    pub max_int_bits: u64,
    /// When the vm compiles to machine code. The other engines ignore it.
    pub jit: Jit,
}

/// Where a function's free names are looked up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scope {
    /// Where the function was made.
    #[default]
    Static,
    /// Where it is called.
    Dynamic,
}

/// When arguments are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Passing {
    /// Before the call.
    #[default]
    Value,
    /// At each use.
    Name,
    /// At the first use.
    Need,
}

/// Which operand is evaluated first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// From first to last, and a function before its arguments. Decl notation's own.
    Left,
    /// From last to first, and a function after its arguments. Term notation's own, and OCaml's.
    Right,
}

/// What the machine does with a frame that has nothing left to do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TailCalls {
    /// The next frame replaces it, so loops run in constant space.
    #[default]
    Reuse,
    /// It stays until its value arrives, as in the course.
    Keep,
}

/// When the vm compiles to machine code. This changes how fast a program runs, and not what it does.
///
/// Without the crate's `jit` feature, or on a system that cannot run such code, the vm interprets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Jit {
    /// The parts that run often, on a second thread while the run goes on.
    #[default]
    Auto,
    /// All that fits, before the run starts.
    Always,
    /// Nothing is compiled.
    Never,
}

impl Options {
    /// The order in force for a term in this notation.
    pub fn order_for(&self, notation: Notation) -> Order {
        self.order.unwrap_or(match notation {
            Notation::Term | Notation::Ocaml => Order::Right,
            Notation::Decl | Notation::Brace => Order::Left,
        })
    }
}

impl Default for Options {
    fn default() -> Self {
        Options {
            scope: Scope::default(),
            passing: Passing::default(),
            order: None,
            tail_calls: TailCalls::default(),
            max_steps: None,
            max_memory: DEFAULT_MAX_MEMORY,
            max_int_bits: DEFAULT_MAX_INT_BITS,
            jit: Jit::default(),
        }
    }
}

impl fmt::Display for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Scope::Static => "static",
            Scope::Dynamic => "dynamic",
        })
    }
}

impl fmt::Display for Passing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Passing::Value => "value",
            Passing::Name => "name",
            Passing::Need => "need",
        })
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Order::Left => "left",
            Order::Right => "right",
        })
    }
}

impl fmt::Display for TailCalls {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            TailCalls::Reuse => "reuse",
            TailCalls::Keep => "keep",
        })
    }
}

impl fmt::Display for Jit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Jit::Auto => "auto",
            Jit::Always => "always",
            Jit::Never => "never",
        })
    }
}
