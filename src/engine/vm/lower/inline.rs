//! Puts the code of OCaml's small functions in the place of their calls.
//!
//! A callee's frame is a part of its caller's, so its operations need only have their registers
//! raised. This pass also drops the jumps that lead nowhere but to the next operation.

use super::callees::known_callees;
use crate::engine::vm::ir::{Capture, Condition, Function, Label, Op, Operand, Program, Reg, Role};
use crate::syntax::NodeId;

/// A function of at most so many operations is small.
const SMALL: usize = 20;

/// A function stops taking in others when it has grown by this many operations.
const MOST_GROWTH: usize = 160;

/// It also stops at this many registers, since `fast` reaches only 256.
const MOST_REGISTERS: u32 = 128;

/// The new code, which is kept apart until all of the old has been read.
struct Rewriting<'p> {
    program: &'p mut Program,
    first_op: usize,
    is_first: bool,
    /// Each with its entries of `sites` and `inlined_in`.
    ops: Vec<(Op, NodeId, Option<u32>)>,
    /// The new address of each old operation.
    addresses: Vec<u32>,
}

/// Rewrites the functions from this one on. The labels from `first_label` on are theirs.
pub fn small_functions(program: &mut Program, first_function: usize, first_label: usize) {
    program.inlined_in.resize(program.ops.len(), None);
    if rewrite(program, first_function, first_label, true) {
        rewrite(program, first_function, first_label, false);
    }
}

/// The first pass takes the calls by name, and a second those of values that have become known.
/// Tells whether there are any such.
fn rewrite(
    program: &mut Program,
    first_function: usize,
    first_label: usize,
    is_first: bool,
) -> bool {
    let (first_op, labels) =
        (program.entry(first_function as u32), first_label..program.labels.len());
    let mut new = Rewriting { program, first_op, is_first, ops: Vec::new(), addresses: Vec::new() };
    let functions: Vec<_> =
        (first_function..new.program.functions.len()).map(|index| new.function(index)).collect();
    new.addresses.push(new.address());
    let Rewriting { ops, addresses, .. } = new;
    for address in program.labels[labels].iter_mut().filter(|it| **it as usize >= first_op) {
        *address = addresses[*address as usize - first_op];
    }
    program.functions[first_function..].copy_from_slice(&functions);
    program.ops.splice(first_op.., ops.iter().map(|it| it.0));
    program.sites.splice(first_op.., ops.iter().map(|it| it.1));
    program.inlined_in.splice(first_op.., ops.iter().map(|it| it.2));
    is_first
        && (first_function..program.functions.len())
            .any(|it| !known_callees(program, it).is_empty())
}

impl Rewriting<'_> {
    fn function(&mut self, index: usize) -> Function {
        let (mut function, operations) =
            (self.program.functions[index], self.program.operations_of(index));
        function.entry = self.address();
        let known =
            if self.is_first { Default::default() } else { known_callees(self.program, index) };
        let has_loop =
            self.program.ops[operations.clone()].iter().any(|op| matches!(op, Op::Repeat(_)));
        let most_ops = if has_loop || function.role != Role::TopLevel {
            self.ops.len() + operations.len() + MOST_GROWTH
        } else {
            0
        };
        for pc in operations {
            self.addresses.push(self.address());
            let (site, origin) = (self.program.sites[pc], self.program.inlined_in[pc]);
            let op = known
                .get(&pc)
                .map_or(self.program.ops[pc], |&callee| self.call_by_name(pc, callee));
            let is_wanted = self.ops.len() < most_ops && (self.is_first || known.contains_key(&pc));
            let callee =
                op.function_called().filter(|&callee| is_wanted && self.is_small(callee, index));
            let frame = op.callee_frame().unwrap_or(Reg(0));
            match (
                op,
                callee.map(|it| (it, frame.0 + self.program.functions[it as usize].registers)),
            ) {
                (_, Some((callee, registers))) if registers <= MOST_REGISTERS => {
                    function.registers = function.registers.max(registers);
                    self.inline(callee, op.callee_frame(), pc);
                }
                (Op::Jump(label), _) if self.program.address(label) == pc + 1 => {}
                _ => self.ops.push((op, site, origin)),
            }
        }
        function
    }

    /// Passes the closure of a call's value, and gives the call to make in its place.
    fn call_by_name(&mut self, pc: usize, function: u32) -> Op {
        let (frame, callee, call) = match self.program.ops[pc] {
            Op::CallValue { frame, callee, .. } => (frame, callee, Op::Call { frame, function }),
            Op::TailCallValue { callee, .. } => (Reg(0), callee, Op::TailCall { function }),
            _ => unreachable!("only these call a value"),
        };
        let Function { arity, captures, .. } = self.program.functions[function as usize];
        let pass = Op::Move { dst: frame.plus(arity + 1), src: Operand::Reg(callee) };
        self.ops.extend((captures > 0).then_some((
            pass,
            self.program.sites[pc],
            self.program.inlined_in[pc],
        )));
        call
    }

    /// A function that calls itself once is left alone, since its depth would show as half of what it is.
    fn is_small(&self, function: u32, caller: usize) -> bool {
        let ops = &self.program.ops[self.program.operations_of(function as usize)];
        let own_calls = || ops.iter().filter(|op| op.function_called() == Some(function)).count();
        ops.len() <= SMALL
            && self.program.functions[function as usize].role == Role::Written
            && !ops.iter().any(|op| matches!(op, Op::PushHandler { .. }))
            && if function as usize == caller { own_calls() > 1 } else { own_calls() == 0 }
    }

    /// A tail call has no frame.
    fn inline(&mut self, callee: u32, frame: Option<Reg>, call: usize) {
        let operations = self.program.operations_of(callee as usize);
        // A new label for each operation, and one for the end.
        let first_label = self.program.labels.len();
        let end = Label((first_label + operations.len()) as u32);
        for pc in operations.clone() {
            self.program.labels.push(self.address());
            let label = |program: &Program, old: Label| {
                Label((first_label + program.address(old) - operations.start) as u32)
            };
            let op = self.raised(self.program.ops[pc], frame.unwrap_or(Reg(0)), label);
            let (site, origin) = (self.program.sites[pc], self.origin(pc, call));
            let result = frame.and_then(|frame| match op {
                Op::Return(src) => Some(Op::Move { dst: frame, src }),
                Op::TailCall { function } => Some(Op::Call { frame, function }),
                Op::TailCallValue { callee, args } => Some(Op::CallValue { frame, callee, args }),
                _ => None,
            });
            self.ops.push((result.unwrap_or(op), site, origin));
            if result.is_some() && pc + 1 < operations.end {
                self.ops.push((Op::Jump(end), site, origin));
            }
        }
        self.program.labels.push(self.address());
    }

    /// Notes that the copy of this operation is inside one more call.
    fn origin(&mut self, pc: usize, call: usize) -> Option<u32> {
        let calls: Vec<NodeId> =
            self.program.calls_inlined_at(pc).chain([self.program.sites[call]]).collect();
        calls.into_iter().rev().fold(self.program.inlined_in[call], |outer, call| {
            let known = &mut self.program.inlined_calls;
            let at = known.iter().rev().take(SMALL).position(|&it| it == (call, outer));
            known.extend(at.is_none().then_some((call, outer)));
            Some((known.len() - 1 - at.unwrap_or(0)) as u32)
        })
    }

    /// The operation with its registers counted from `frame`, and new labels.
    fn raised(&mut self, mut op: Op, frame: Reg, label: impl Fn(&Program, Label) -> Label) -> Op {
        let raise =
            |registers: &mut [&mut Reg]| registers.iter_mut().for_each(|it| it.0 += frame.0);
        let raised = |operand: Operand| {
            operand.register().map_or(operand, |it| Operand::Reg(it.plus(frame.0)))
        };
        let program = &mut *self.program;
        match &mut op {
            Op::Move { dst, src } => (*dst, *src) = (dst.plus(frame.0), raised(*src)),
            Op::Return(result) => *result = raised(*result),
            Op::Constant { dst: a, .. }
            | Op::Call { frame: a, .. }
            | Op::TailCallValue { callee: a, .. }
            | Op::Raise { exception: a, .. } => raise(&mut [a]),
            Op::MoveRow { dst: a, src: b, .. }
            | Op::Field { dst: a, object: b, .. }
            | Op::SetField { object: a, src: b, .. }
            | Op::Ancestor { dst: a, closure: b, .. }
            | Op::Unbox { dst: a, cell: b }
            | Op::Assign { cell: a, src: b }
            | Op::Unary { dst: a, a: b, .. }
            | Op::Record { dst: a, first: b, .. }
            | Op::Layout { dst: a, block: b }
            | Op::CallValue { frame: a, callee: b, .. } => raise(&mut [a, b]),
            Op::Cons { dst, head: a, tail: b } | Op::Curry { dst, callee: a, first: b } => {
                raise(&mut [dst, a, b])
            }
            Op::Closure { dst, function, first_capture, running } => {
                let mut captures = program.captures_of(*function, *first_capture).to_vec();
                for capture in &mut captures {
                    // Register 0 stands for nothing yet, and stays the link.
                    if let Capture::Reg(register @ Reg(1..)) = capture {
                        raise(&mut [register]);
                    }
                }
                *first_capture = program.captures.len() as u32;
                program.captures.extend(captures);
                raise(&mut [dst, running]);
            }
            Op::Primitive { primitive, dst, first_operand } => {
                let operands = program.operands_of(*primitive, *first_operand).to_vec();
                (*dst, *first_operand) = (dst.plus(frame.0), program.operands.len() as u32);
                program.operands.extend(operands.into_iter().map(raised));
            }
            Op::Branch { condition, target, .. } => {
                *target = label(program, *target);
                match condition {
                    Condition::Words(_, a, b) => (*a, *b) = (a.plus(frame.0), raised(*b)),
                    Condition::Compare(_, a, b) => (*a, *b) = (raised(*a), raised(*b)),
                    Condition::Primitive(_, a, b) => raise(&mut [a, b]),
                    Condition::IsBlock(a) | Condition::Truth(a, _) => raise(&mut [a]),
                }
            }
            Op::Jump(target) | Op::Repeat(target) => *target = label(program, *target),
            Op::TailCall { .. } | Op::NoArm(_) | Op::Fail(_) => {}
            Op::Global { .. }
            | Op::Binary { .. }
            | Op::Variant { .. }
            | Op::Lazy { .. }
            | Op::Select { .. }
            | Op::Uncons { .. }
            | Op::Unwrap { .. }
            | Op::Force { .. }
            | Op::Remember { .. }
            | Op::CheckBound(_)
            | Op::ExpectBoolean
            | Op::PushHandler { .. }
            | Op::PopHandler { .. }
            | Op::Halt(_) => unreachable!("no small function of OCaml has these"),
        }
        op
    }

    fn address(&self) -> u32 {
        (self.first_op + self.ops.len()) as u32
    }
}
