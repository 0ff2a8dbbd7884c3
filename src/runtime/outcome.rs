//! What a run gives back.

use std::fmt;

use crate::syntax::{Error, Integer};

/// How a run ended, and what it took.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use]
pub struct Outcome {
    /// The phrase's value, or why it has none.
    pub result: Result<Answer, Error>,
    /// What the run took.
    pub stats: Stats,
}

/// A value as it is seen from outside a run. It prints as `tristack run` prints it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Answer {
    /// An integer.
    Int(Integer),
    /// A boolean.
    Bool(bool),
    /// A function.
    Function,
    /// A mutable cell.
    Cell,
    /// Term notation's value for a name with no binding, or a `declrec` name that has no value yet.
    /// It is seen on the machine's stacks, never as a result.
    Unbound,
    /// An argument that has not been evaluated. It is seen on the machine's stacks, never as a
    /// result.
    Suspension,
}

/// The cost of a run so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The steps taken, as the engine counts them.
    pub steps: u64,
    /// The frames or calls that are pending.
    pub depth: u64,
    /// The most that were ever pending.
    pub max_depth: u64,
    /// The bytes held by the program's tree, stacks and values.
    pub memory: u64,
    /// The most bytes seen held.
    pub peak_memory: u64,
}

/// For an evaluator that keeps no statistics.
impl From<Result<Answer, Error>> for Outcome {
    fn from(result: Result<Answer, Error>) -> Self {
        Outcome { result, stats: Stats::default() }
    }
}

impl Answer {
    /// As it prints, except that a huge integer is described rather than written out.
    pub(crate) fn abbreviated(&self) -> String {
        match self {
            Answer::Int(n) => n.abbreviated(),
            other => other.to_string(),
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Answer::Int(n) => n.fmt(f),
            Answer::Bool(b) => b.fmt(f),
            Answer::Function => f.pad("<fun>"),
            Answer::Cell => f.pad("<ref>"),
            Answer::Unbound => f.pad("Unbound"),
            Answer::Suspension => f.pad("<suspension>"),
        }
    }
}
