//! What each operation reads, writes and allocates, and where it goes on.
//!
//! No `match` here has a wildcard for operations: the collector clears a register that no operation
//! is known to read, and makes only the room that an operation is known to need.

use std::ops::Range;

use super::{Capture, Condition, Label, Op, Operand, Program, Reg};
use crate::syntax::UnaryOp;

/// Room for a float, a note or a small block. A primitive finds more room by itself.
const PRIMITIVE_WORDS: u32 = 16;

/// All that an operation does, but for what it reads.
pub struct Effects {
    /// The registers that hold a result when the following operation starts.
    pub written: [Option<Reg>; 2],
    /// The following operation may come next.
    pub goes_on: bool,
    /// It may jump here, and then has written the register if there is one.
    pub jump: Option<(Label, Option<Reg>)>,
    /// The most that it takes from the nursery.
    pub words: u32,
}

impl Program {
    #[inline]
    pub fn effects(&self, op: Op) -> Effects {
        let plain = Effects { written: [None; 2], goes_on: true, jump: None, words: 0 };
        let makes = |dst: Reg, words: u32| Effects { written: [Some(dst), None], words, ..plain };
        match op {
            Op::Move { dst, .. }
            | Op::Global { dst, .. }
            | Op::Constant { dst, .. }
            | Op::Field { dst, .. }
            | Op::Ancestor { dst, .. }
            | Op::Unbox { dst, .. }
            | Op::Binary { dst, .. }
            | Op::Select { dst, .. }
            | Op::Layout { dst, .. }
            | Op::Call { frame: dst, .. }
            | Op::CallValue { frame: dst, .. } => makes(dst, 0),
            Op::Unary { op, dst, .. } => makes(dst, u32::from(op == UnaryOp::New)),
            Op::Variant { dst, .. } | Op::Lazy { dst, .. } | Op::Remember { pair: dst, .. } => {
                makes(dst, 1)
            }
            Op::Cons { dst, .. } => makes(dst, 2),
            Op::Curry { dst, .. } => makes(dst, 3),
            Op::Record { dst, fields, .. } => makes(dst, 1 + fields),
            Op::Closure { dst, function, .. } => {
                makes(dst, 1 + self.functions[function as usize].captures)
            }
            Op::Primitive { dst, .. } => makes(dst, PRIMITIVE_WORDS),
            Op::SetField { .. } | Op::Assign { .. } => Effects { words: 1, ..plain },
            // What `MoveRow` writes was in use before, so it may as well count as still live.
            Op::MoveRow { .. } | Op::CheckBound(_) | Op::ExpectBoolean | Op::PopHandler { .. } => {
                plain
            }

            Op::Uncons { head, tail, otherwise, .. } => Effects {
                written: [Some(head), Some(tail)],
                jump: Some((otherwise, None)),
                ..plain
            },
            Op::Unwrap { dst, otherwise, .. } => {
                Effects { jump: Some((otherwise, None)), ..makes(dst, 0) }
            }
            Op::Force { dst, done, .. } => {
                Effects { jump: Some((done, Some(dst))), ..makes(dst, 0) }
            }
            Op::PushHandler { record, handler } => {
                Effects { jump: Some((handler, Some(record))), ..makes(record, 0) }
            }
            Op::Branch { target, .. } => Effects { jump: Some((target, None)), ..plain },
            Op::Jump(label) | Op::Repeat(label) => {
                Effects { goes_on: false, jump: Some((label, None)), ..plain }
            }
            Op::TailCall { .. }
            | Op::TailCallValue { .. }
            | Op::Return(_)
            | Op::Raise { .. }
            | Op::Halt(_)
            | Op::Fail(_)
            | Op::NoArm(_) => Effects { goes_on: false, ..plain },
        }
    }

    /// The operations of the same call that may come next: the following one, and a jump's target.
    pub fn successors(&self, pc: usize) -> [Option<usize>; 2] {
        let Effects { goes_on, jump, .. } = self.effects(self.ops[pc]);
        [goes_on.then_some(pc + 1), jump.map(|(label, _)| self.address(label))]
    }

    /// Gives `read` each register that the operation reads.
    pub fn for_each_read(&self, op: Op, mut read: impl FnMut(Reg)) {
        let mut row = |first: Reg, count: u32| (0..count).for_each(|n| read(first.plus(n)));
        let passed = |function: u32| self.functions[function as usize].passed();
        match op {
            Op::Move { src: a, .. } | Op::Return(a) | Op::Halt(a) => {
                a.register().into_iter().for_each(read);
            }
            Op::Binary { a, b, .. } | Op::Branch { condition: Condition::Compare(_, a, b), .. } => {
                [a, b].into_iter().filter_map(Operand::register).for_each(read);
            }
            Op::Branch { condition: Condition::Words(_, a, b), .. } => {
                [Some(a), b.register()].into_iter().flatten().for_each(read);
            }
            Op::Primitive { primitive, first_operand, .. } => {
                self.operands_of(primitive, first_operand)
                    .iter()
                    .filter_map(|a| a.register())
                    .for_each(read);
            }
            Op::Field { object: a, .. }
            | Op::Ancestor { closure: a, .. }
            | Op::Unbox { cell: a, .. }
            | Op::Unary { a, .. }
            | Op::Branch { condition: Condition::Truth(a, _) | Condition::IsBlock(a), .. }
            | Op::Variant { content: a, .. }
            | Op::Lazy { function: a, .. }
            | Op::Select { record: a, .. }
            | Op::Layout { block: a, .. }
            | Op::Uncons { list: a, .. }
            | Op::Unwrap { variant: a, .. }
            | Op::Force { list: a, .. }
            | Op::Raise { exception: a, .. }
            | Op::CheckBound(a)
            | Op::NoArm(a) => read(a),
            Op::SetField { object: a, src: b, .. }
            | Op::Assign { cell: a, src: b }
            | Op::Cons { head: a, tail: b, .. }
            | Op::Curry { callee: a, first: b, .. }
            | Op::Branch { condition: Condition::Primitive(_, a, b), .. }
            | Op::Remember { list: a, pair: b } => [a, b].into_iter().for_each(read),
            Op::Closure { function, first_capture, running, .. } => {
                for &capture in self.captures_of(function, first_capture) {
                    read(if let Capture::Reg(register) = capture { register } else { running });
                }
            }
            Op::Record { first, fields: count, .. } | Op::MoveRow { src: first, count, .. } => {
                row(first, count)
            }
            Op::TailCall { function } => row(Reg(1), passed(function)),
            Op::Call { frame, function } => row(frame.plus(1), passed(function)),
            Op::CallValue { frame, callee, args } => {
                row(frame.plus(1), args);
                read(callee);
            }
            Op::TailCallValue { callee, args } => {
                row(Reg(1), args);
                read(callee);
            }
            Op::Global { .. } | Op::Constant { .. } | Op::Jump(_) | Op::Repeat(_) | Op::Fail(_) => {
            }
            // A link and a handler's record are integers, which nobody clears.
            Op::ExpectBoolean | Op::PushHandler { .. } | Op::PopHandler { .. } => {}
        }
    }

    /// The function that an operation belongs to.
    pub fn function_around(&self, pc: usize) -> usize {
        self.functions.partition_point(|function| function.entry as usize <= pc) - 1
    }

    pub fn operations_of(&self, function: usize) -> Range<usize> {
        let end =
            self.functions.get(function + 1).map_or(self.ops.len(), |next| next.entry as usize);
        self.functions[function].entry as usize..end
    }
}

impl Op {
    /// The function that it calls by name.
    pub fn function_called(self) -> Option<u32> {
        if let Op::Call { function, .. } | Op::TailCall { function } = self {
            Some(function)
        } else {
            None
        }
    }

    /// The function that it calls, or makes a value of.
    pub fn function_named(self) -> Option<u32> {
        if let Op::Closure { function, .. }
        | Op::Move { src: Operand::Function(function), .. }
        | Op::Return(Operand::Function(function))
        | Op::Halt(Operand::Function(function)) = self
        {
            return Some(function);
        }
        self.function_called()
    }

    /// Where the callee's frame starts, if this is a call that returns here.
    pub fn callee_frame(self) -> Option<Reg> {
        if let Op::Call { frame, .. } | Op::CallValue { frame, .. } = self {
            Some(frame)
        } else {
            None
        }
    }

    /// Whether it counts toward the limit on steps.
    pub fn is_step(self) -> bool {
        matches!(self, Op::Repeat(_) | Op::TailCall { .. } | Op::TailCallValue { .. })
            || self.callee_frame().is_some()
    }
}
