//! Why a step failed, without the context. [`Context::explain`](super::Context::explain) adds that.

use crate::syntax::{NodeId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// This `Den` has no binding. In term notation it may be far from the construct that failed.
    Unbound(NodeId),
    /// A `declrec` name was used before its right side had finished.
    TooEarly,
    /// `operand` counts the failing construct's children, as they are written, from 0.
    Type {
        operand: u8,
        wanted: Wanted,
        found: Kind,
    },
    RecWithoutFun,
    Arity {
        params: u32,
        args: u32,
        /// The function's body is another function.
        gives_function: bool,
    },
    /// The record that this `Record` made lacks the field.
    NoField(NodeId),
    /// No arm of a `Match` fits a value of this kind.
    NoArm(Kind),
    /// No arm fits a variant with this label.
    NoArmForLabel(Symbol),
    /// A pattern or a field of OCaml's meets a value of another type.
    Misfit(Kind),
    Division,
    Steps,
    Memory,
    IntBits,
    /// An engine that recurses has reached this depth.
    Depth(u32),
    /// A substitution would make a term with more nodes than this.
    TermSize(u32),
    Interrupted,
    /// An OCaml exception has met no handler. The engine has its value.
    Uncaught,
    /// The program has called `exit`.
    Exit(i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Int,
    Bool,
    Function,
    Cell,
    Unit,
    String,
    Nil,
    /// A list that is not empty, or a lazy one.
    List,
    Record,
    Variant,
    Float,
    Char,
    Tuple,
    Array,
    Exception,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Just(Kind),
    IntOrBool,
    /// What `=` takes.
    Comparable,
}
