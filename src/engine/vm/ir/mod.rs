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

mod comparison;
mod flow;
mod layouts;
mod liveness;
mod op;

use super::link::Link;
use crate::syntax::{NodeId, Primitive};
pub use comparison::{Compared, Comparison};
use layouts::Layouts;
pub use liveness::Liveness;
pub use op::{Capture, Condition, Demand, Label, Op, Operand, Reg, Sequence};

/// The code of one phrase, or of all the items that a session has run.
#[derive(Clone, Default)]
pub struct Program {
    /// One function after another.
    pub ops: Vec<Op>,
    /// The construct that each operation belongs to.
    pub sites: Vec<NodeId>,
    /// The operation that each label stands before.
    pub labels: Vec<u32>,
    pub functions: Vec<Function>,
    /// The function that is the top level of the phrase, or of the latest item.
    pub top_level: usize,
    /// What each `Closure` operation captures, one after another.
    pub captures: Vec<Capture>,
    /// The operands of each `Primitive` operation, one after another.
    pub operands: Vec<Operand>,
    /// The most registers of any function but the top level.
    pub widest_frame: u32,
    /// The top level's registers from 1 to this hold the names that functions read from there.
    pub globals: u32,
    pub layouts: Layouts,
    pub liveness: Liveness,
    pub has_lazy: bool,
    pub is_ocaml: bool,
    /// In OCaml, for each number of arguments from 1, the function that a call enters if its callee
    /// takes another number.
    pub adapters: Vec<u32>,
    /// For each number of arguments from 1, the function of a partial application that lacks so many.
    pub partials: Vec<u32>,
    /// In OCaml, for each operation, the innermost of the `inlined_calls` that it stands for.
    pub inlined_in: Vec<Option<u32>>,
    /// An `Appl` whose callee's code has taken its place, and the one that it is inside in turn.
    pub inlined_calls: Vec<(NodeId, Option<u32>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    TopLevel,
    /// It is in the program's text.
    Written,
    Adapter,
    Partial,
}

#[derive(Clone, Copy, Debug)]
pub struct Function {
    /// Its `Fun`, or the `Lazy` whose head and tail it gives.
    pub fun: NodeId,
    pub role: Role,
    pub entry: u32,
    pub arity: u32,
    pub captures: u32,
    pub registers: u32,
}

/// In linked closures, the field that holds the enclosing function's closure.
const PARENT_FIELD: u32 = 0;

/// In linked closures, the field that holds the closure at [`skip_level`].
const SKIP_FIELD: u32 = 1;

/// Clears the lowest bit, as in a Fenwick tree. Any level is then a few dozen links away.
pub fn skip_level(level: u32) -> u32 {
    level & (level - 1)
}

/// The fields that lead from a linked closure at one level to the closure at an outer level.
pub fn links_between(mut level: u32, to: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let can_skip = level > to && skip_level(level) >= to;
        let field = (level > to).then_some(if can_skip { SKIP_FIELD } else { PARENT_FIELD })?;
        level = if can_skip { skip_level(level) } else { level - 1 };
        Some(field)
    })
}

impl Program {
    pub fn address(&self, label: Label) -> usize {
        self.labels[label.0 as usize] as usize
    }

    pub fn captures_of(&self, function: u32, first_capture: u32) -> &[Capture] {
        let count = self.functions[function as usize].captures;
        &self.captures[first_capture as usize..][..count as usize]
    }

    pub fn operands_of(&self, primitive: Primitive, first_operand: u32) -> &[Operand] {
        &self.operands[first_operand as usize..][..primitive.row().arity]
    }

    #[inline]
    pub fn adapter(&self, args: u32) -> Option<u32> {
        self.adapters.get((args as usize).wrapping_sub(1)).copied()
    }

    #[inline]
    pub fn partial(&self, lacking: u32) -> Option<u32> {
        self.partials.get((lacking as usize).wrapping_sub(1)).copied()
    }

    pub fn entry(&self, function: u32) -> usize {
        self.functions[function as usize].entry as usize
    }

    /// The calls that are pending at an operation and have no frame, the innermost first.
    pub fn calls_inlined_at(&self, pc: usize) -> impl Iterator<Item = NodeId> {
        let entry = |at: Option<u32>| Some(self.inlined_calls[at? as usize]);
        let innermost = entry(self.inlined_in.get(pc).copied().flatten());
        std::iter::successors(innermost, move |&(_, outer)| entry(outer)).map(|(call, _)| call)
    }

    /// How far the caller's frame is below the frame that holds this link.
    #[inline]
    pub fn distance(&self, link: Link) -> usize {
        let frame = link.demander().and_then(|_| self.ops[link.address() - 1].callee_frame());
        frame.map_or(link.distance(), |frame| frame.0) as usize
    }

    pub fn bytes(&self) -> usize {
        self.ops.capacity() * (size_of::<Op>() + size_of::<NodeId>())
            + self.labels.capacity() * size_of::<u32>()
            + self.functions.capacity() * size_of::<Function>()
            + self.captures.capacity() * size_of::<Capture>()
            + self.layouts.bytes()
            + self.operands.capacity() * size_of::<Operand>()
            + size_of_val(&self.inlined_in[..])
            + size_of_val(&self.inlined_calls[..])
            + self.liveness.bytes()
    }
}

impl Function {
    /// The registers that a call fills: the arguments, and the closure if there is one.
    pub fn passed(&self) -> u32 {
        self.arity + u32::from(self.captures > 0)
    }
}
