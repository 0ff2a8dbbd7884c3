//! The work that lowering has left to do.

use super::data::Subject;
use crate::engine::vm::ir::{Demand, Label, Op, Operand, Reg};
use crate::syntax::{BinderId, NodeId};

/// What is to become of an expression's value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// The register is written last of all, so the expression may read it.
    Into(Reg),
    Discard,
    Return,
    /// Jump if its truth is `when`. An error belongs to `user`.
    Branch {
        when: bool,
        target: Label,
        demand: Demand,
        user: NodeId,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Lower an expression, and leave `free` as it was.
    Lower(NodeId, Goal),
    /// Lower an expression, and push on `operands` where its value is. That may take a register.
    Operand(NodeId),
    /// The same for a tail call's argument, which may go straight to its parameter's register.
    TailArgument {
        call: NodeId,
        index: u32,
    },
    /// The construct's operands are on `operands`.
    Finish(NodeId, Goal),
    /// The arguments are in place, in the frame that starts at this register.
    Call(NodeId, Reg, Goal),
    /// The values of the fields are in place, from this register on.
    Record(NodeId, Reg, Goal),
    /// Test an arm's pattern, and jump if it does not fit.
    Pattern(NodeId, Subject, Label),
    /// A call with more or fewer arguments than its known function takes has them on `operands`.
    Curried(NodeId, Goal),
    /// The body of a `try`, whose handler has this record and this label, is on `operands`.
    Handle(NodeId, Reg, Label, Goal),
    Emit(Op, NodeId),
    Bind(BinderId),
    Define(BinderId, NodeId),
    Push(Reg),
    Free(Reg),
    Place(Label),
    Give(Operand, NodeId, Goal),
}
