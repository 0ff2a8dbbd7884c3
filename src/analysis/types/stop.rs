//! Why an inference ended early.

use super::graph::Ty;
use crate::syntax::{NodeId, Span, Symbol};

#[derive(Clone, Copy)]
pub enum Stop {
    /// This check failed, or the inference was to stop before it.
    Check(Check),
    OutOfSteps(NodeId),
    Unbound(NodeId, Symbol),
    /// The second part of a `Rec`.
    NotFun(NodeId),
    /// An arm for a list in a `match` on variants, or the other way round.
    MixedPatterns(NodeId),
    /// A name that means no type. It is written at or after the start of `near`.
    UnknownType {
        name: Symbol,
        has_argument: bool,
        near: Span,
    },
    /// A `type` statement that leads only to names, and back to its own.
    EmptyDefinition(NodeId, Symbol),
}

/// A demand that a node have some type.
#[derive(Clone, Copy)]
pub struct Check {
    pub id: NodeId,
    pub expected: Ty,
    pub found: Ty,
    pub reason: Reason,
}

/// What a node is to the construct that makes a demand of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Operand,
    /// An operand of a `+` that is not known to join strings.
    Added,
    /// A `+` itself, whose value was used before its operands were known.
    Sum,
    /// The left side of `=` or `!=`.
    Comparable,
    Compared,
    Stored,
    Guard,
    Branch,
    /// The branch of an `if` that has no `else`.
    OnlyBranch,
    Callee,
    Argument {
        callee: NodeId,
    },
    Result,
    RightSide,
    Annotation,
    /// A branch or an item that is on its way to a known type.
    Goal,
    Item,
    Tail,
    Record {
        label: Symbol,
    },
    Matched,
    Arm,
    /// A `type` statement.
    Definition {
        name: Symbol,
    },
}

impl Reason {
    /// Whether the value only goes where the expected type is needed, so that a subtype will do.
    pub fn takes_a_subtype(self) -> bool {
        use Reason::*;
        match self {
            Argument { .. } | Result | RightSide | Annotation | Goal | Stored => true,
            Branch | Arm | Item | Tail => true,
            Operand | Added | Sum | Comparable | Compared | Guard | OnlyBranch | Callee => false,
            Record { .. } | Matched | Definition { .. } => false,
        }
    }
}
