//! Register operations: what the tree is lowered to, before any choice of encoding.
//!
//! A frame is a row of registers:
//!
//! | 0 | 1 to n | n + 1 | then |
//! |---|---|---|---|
//! | where to return | the arguments | the closure, if it captures anything | locals and temporaries |
//!
//! A callee's frame starts at the caller's first free register. So arguments are computed in place,
//! and the result, which replaces register 0, is already in a register of the caller.

use crate::runtime::Fault;
use crate::syntax::{BinaryOp, NodeId, Notation, UnaryOp};

#[derive(Default)]
pub struct Program {
    /// The top level's come first.
    pub ops: Vec<Op>,
    /// The construct that each operation belongs to.
    pub sites: Vec<NodeId>,
    /// The operation that each label stands before.
    pub labels: Vec<u32>,
    /// By activation record, so the top level is function 0.
    pub functions: Vec<Function>,
    /// What each `Closure` operation captures, one after another.
    pub captures: Vec<Capture>,
    /// The most registers of any function but the top level.
    pub widest_frame: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Function {
    pub fun: NodeId,
    pub entry: u32,
    pub arity: u32,
    pub captures: u32,
    pub registers: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reg(pub u32);

/// Label `n` is also the entry of function `n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Reg(Reg),
    Int(i32),
    /// A wider integer literal.
    Literal(NodeId),
    Bool(bool),
    /// A function that captures nothing, and so needs no closure.
    Function(u32),
    /// What term notation gives for this free `Den`.
    Unbound(NodeId),
    /// What a `declrec` name's cell holds until its right side has finished.
    Unset,
}

#[derive(Clone, Copy, Debug)]
pub enum Capture {
    Reg(Reg),
    /// A field of the closure that is running.
    Field(u32),
}

#[derive(Clone, Copy, Debug)]
pub enum Op {
    Move {
        dst: Reg,
        src: Operand,
    },
    /// Reads a register of the top level.
    Global {
        dst: Reg,
        global: Reg,
    },
    Field {
        dst: Reg,
        closure: Reg,
        field: u32,
    },
    /// Follows the links of `closure`, whose function is `from` deep, to the one that is `to` deep.
    Ancestor {
        dst: Reg,
        closure: Reg,
        from: u32,
        to: u32,
    },
    Closure {
        dst: Reg,
        function: u32,
        first_capture: u32,
        running: Reg,
    },
    /// Ties the knot between mutually recursive closures.
    SetField {
        closure: Reg,
        field: u32,
        src: Reg,
    },
    /// Reads a `declrec` name's cell, which must be set by now.
    Unbox {
        dst: Reg,
        cell: Reg,
    },
    Assign {
        cell: Reg,
        src: Reg,
    },
    Unary {
        op: UnaryOp,
        dst: Reg,
        a: Reg,
    },
    Binary {
        op: BinaryOp,
        dst: Reg,
        a: Operand,
        b: Operand,
    },
    Jump(Label),
    /// Jumps if the condition's truth is `when`.
    Branch {
        condition: Condition,
        when: bool,
        target: Label,
    },
    /// A jump that counts as a step: a loop's next turn, or a tail call of a known function.
    Repeat(Label),
    Call {
        frame: Reg,
        function: u32,
    },
    CallValue {
        frame: Reg,
        callee: Reg,
        args: u32,
    },
    TailCallValue {
        callee: Reg,
        args: u32,
    },
    Return(Operand),
    /// Ends the run, with this result.
    Halt(Operand),
    Fail(Fault),
}

#[derive(Clone, Copy, Debug)]
pub enum Condition {
    Compare(BinaryOp, Operand, Operand),
    Truth(Reg, Demand),
}

/// Who asks for a value's truth, which decides what is accepted and what the error says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    Guard(Notation),
    /// This operand of a logical operator.
    Boolean(u8),
}

/// In linked closures, the field that holds the enclosing function's closure.
pub const PARENT_FIELD: u32 = 0;

/// In linked closures, the field that holds the closure at [`skip_level`].
pub const SKIP_FIELD: u32 = 1;

/// Clears the lowest bit, as in a Fenwick tree. Any level is then a few dozen links away.
pub fn skip_level(level: u32) -> u32 {
    level & (level - 1)
}

impl Program {
    pub fn address(&self, label: Label) -> usize {
        self.labels[label.0 as usize] as usize
    }

    pub fn captures_of(&self, function: u32, first_capture: u32) -> &[Capture] {
        let count = self.functions[function as usize].captures;
        &self.captures[first_capture as usize..][..count as usize]
    }

    pub fn bytes(&self) -> usize {
        self.ops.capacity() * (size_of::<Op>() + size_of::<NodeId>())
            + self.labels.capacity() * size_of::<u32>()
            + self.functions.capacity() * size_of::<Function>()
            + self.captures.capacity() * size_of::<Capture>()
    }
}

impl Reg {
    pub fn plus(self, offset: u32) -> Reg {
        Reg(self.0 + offset)
    }
}
