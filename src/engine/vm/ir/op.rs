//! The operations, and their operands.

use super::Comparison;
use crate::engine::vm::word::Word;
use crate::runtime::Fault;
use crate::syntax::{BinaryOp, NodeId, Notation, Primitive, Symbol, UnaryOp};

#[rustfmt::skip]
#[derive(Clone, Copy, Debug)]
pub enum Op {
    Move { dst: Reg, src: Operand },
    /// Reads a register of the top level.
    Global { dst: Reg, global: Reg },
    /// Reads one of the heap's constants.
    Constant { dst: Reg, slot: u32 },
    /// Moves a row of registers, as if all at once.
    MoveRow { dst: Reg, src: Reg, count: u32 },
    /// Reads a word of an object that is known to have it.
    Field { dst: Reg, object: Reg, word: u32 },
    SetField { object: Reg, word: u32, src: Reg },
    /// Follows the links of `closure`, whose function is `from` deep, to the one that is `to` deep.
    Ancestor { dst: Reg, closure: Reg, from: u32, to: u32 },
    Closure { dst: Reg, function: u32, first_capture: u32, running: Reg },
    /// Applies a function of several parameters to its first argument.
    Curry { dst: Reg, callee: Reg, first: Reg },
    /// Reads a `declrec` name's cell, which must be set by now.
    Unbox { dst: Reg, cell: Reg },
    Assign { cell: Reg, src: Reg },
    Unary { op: UnaryOp, dst: Reg, a: Reg },
    Binary { op: BinaryOp, dst: Reg, a: Operand, b: Operand },
    Primitive { primitive: Primitive, dst: Reg, first_operand: u32 },

    Cons { dst: Reg, head: Reg, tail: Reg },
    /// The values of the fields are in a row of registers.
    Record { dst: Reg, layout: u32, first: Reg, fields: u32 },
    Variant { dst: Reg, label: Symbol, content: Reg },
    /// Makes a lazy list, whose head and tail `function` will give.
    Lazy { dst: Reg, function: Reg },
    /// Reads a record's field.
    Select { dst: Reg, record: Reg, label: Symbol },
    /// Gives the layout in a block's header, as an integer.
    Layout { dst: Reg, block: Reg },
    /// Takes apart a list that is not empty. On any other value it jumps.
    Uncons { list: Reg, head: Reg, tail: Reg, otherwise: Label },
    /// Takes the content of a variant with this label. On any other value it jumps.
    Unwrap { dst: Reg, variant: Reg, label: Symbol, otherwise: Label },
    /// Gives the function of a lazy list that has not been forced. Otherwise it gives the value
    /// that a `match` looks at, and jumps.
    Force { dst: Reg, list: Reg, done: Label },
    /// Keeps in a lazy list the pair that its function gave, or takes the one that it has by now.
    Remember { list: Reg, pair: Reg },
    /// Fails on term notation's `Unbound`.
    CheckBound(Reg),
    /// Fails, since no arm of the `match` fits this value.
    NoArm(Reg),

    Jump(Label),
    /// Jumps if the condition's truth is `when`.
    Branch { condition: Condition, when: bool, target: Label },
    /// A jump that counts as a step: a loop's next turn, or a function's tail call of itself.
    Repeat(Label),
    Call { frame: Reg, function: u32 },
    CallValue { frame: Reg, callee: Reg, args: u32 },
    TailCall { function: u32 },
    TailCallValue { callee: Reg, args: u32 },
    /// Writes in the running call's link that its result must be a boolean.
    ExpectBoolean,
    Return(Operand),
    /// Starts the body of a `try`. A raise goes to `handler`, with the exception in `record`.
    PushHandler { record: Reg, handler: Label },
    PopHandler { record: Reg, handler: Label },
    /// `is_first` unless a handler passes the exception on.
    Raise { exception: Reg, is_first: bool },
    /// Ends the run, with this result.
    Halt(Operand),
    Fail(Fault),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reg(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Reg(Reg),
    Int(i32),
    /// Any other constant that needs no heap. It is in halves, which keeps operations small.
    Word([u32; 2]),
    /// An integer literal of more than 63 bits.
    Literal(NodeId),
    Bool(bool),
    Unit,
    Nil,
    /// A string literal.
    Text(Symbol),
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
pub enum Condition {
    Compare(BinaryOp, Operand, Operand),
    Truth(Reg, Demand),
    /// Compares two words as they are.
    Words(Comparison, Reg, Operand),
    /// A primitive that gives a boolean.
    Primitive(Primitive, Reg, Reg),
    IsBlock(Reg),
}

/// What an index is into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequence {
    Array,
    Bytes,
}

/// Who asks for a value's truth, which decides what is accepted and what the error says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    Guard(Notation),
    /// This operand of a logical operator.
    Boolean(u8),
}

impl Reg {
    pub fn plus(self, offset: u32) -> Reg {
        Reg(self.0 + offset)
    }
}

impl Operand {
    pub fn of_word(word: Word) -> Operand {
        match (word.as_int().and_then(|n| n.try_into().ok()), word.as_function()) {
            (Some(n), _) => Operand::Int(n),
            (_, Some(function)) => Operand::Function(function as u32),
            (None, None) => Operand::Word([word.0 as u32, (word.0 >> 32) as u32]),
        }
    }

    pub fn register(self) -> Option<Reg> {
        if let Operand::Reg(register) = self { Some(register) } else { None }
    }

    /// The word of a constant that needs no heap.
    pub fn constant(self) -> Option<Word> {
        match self {
            Operand::Int(n) => Word::int(n.into()),
            Operand::Word([low, high]) => Some(Word(i64::from(high) << 32 | i64::from(low))),
            Operand::Bool(b) => Some(Word::bool(b)),
            Operand::Unit => Some(Word::UNIT),
            Operand::Nil => Some(Word::NIL),
            Operand::Text(text) => Some(Word::text(text)),
            Operand::Function(function) => Some(Word::function(function)),
            Operand::Unbound(den) => Some(Word::unbound(den)),
            Operand::Unset => Some(Word::UNSET),
            Operand::Reg(_) | Operand::Literal(_) => None,
        }
    }
}
