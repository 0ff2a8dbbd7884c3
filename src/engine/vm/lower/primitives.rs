//! Lowering OCaml's primitives, and its literals that take an object.

use super::{Goal, Lowering, Task};
use crate::engine::vm::ir::{Compared, Comparison, Condition, Demand, Op, Operand, Reg};
use crate::engine::vm::word::Word;
use crate::syntax::{List, NodeId, Primitive, UnaryOp};

pub const UNIT: Operand = Operand::Int(0);

#[derive(Clone, Copy)]
pub enum Literal<'t> {
    Float(f64),
    Bytes(&'t [u8]),
}

impl Lowering<'_> {
    pub(super) fn boxed_literal(&mut self, id: NodeId, literal: Literal, goal: Goal) {
        let slot = self.slot_for(literal);
        self.compute(id, goal, |dst| Op::Constant { dst, slot });
    }

    /// Makes the literal one of the heap's constants.
    pub(super) fn slot_for(&mut self, literal: Literal) -> u32 {
        let made = match literal {
            Literal::Float(x) => self.heap.new_float_anywhere(x),
            Literal::Bytes(bytes) => self.heap.new_string_of(bytes),
        };
        self.failure = self.failure.or(made.err());
        self.heap.add_constant(made.unwrap_or_default())
    }

    pub(super) fn primitive(
        &mut self,
        id: NodeId,
        primitive: Primitive,
        operands: List,
        goal: Goal,
    ) {
        let (tree, is_branch) = (self.tree, matches!(goal, Goal::Branch { .. }));
        let operands = &tree[operands];
        match (primitive, self.variable(id), goal) {
            (Primitive::Deref, Some(variable), _) => self.deliver(Operand::Reg(variable), id, goal),
            (Primitive::Assign, Some(variable), _) => {
                self.then([
                    Task::Lower(operands[1], Goal::Into(variable)),
                    Task::Give(UNIT, id, goal),
                ]);
            }
            (Primitive::CharCode, ..) => self.then([Task::Lower(operands[0], goal)]),
            (Primitive::Not, _, Goal::Branch { when, target, .. }) => {
                let goal =
                    Goal::Branch { when: !when, target, demand: Demand::Boolean(0), user: id };
                self.then([Task::Lower(operands[0], goal)]);
            }
            _ if !is_branch && Comparison::of_primitive(primitive).is_some() => {
                self.test_for_value(id, goal)
            }
            _ => self.operands_then_finish(id, operands, goal),
        }
    }

    pub(super) fn finish_primitive(&mut self, id: NodeId, primitive: Primitive, goal: Goal) {
        match (primitive, goal) {
            (Primitive::Assign, _) => self.finish_store(id, 0, goal),
            (Primitive::Deref, _) => {
                let object = self.pop_register(id);
                self.compute(id, goal, |dst| Op::Field { dst, object, word: 0 });
            }
            (Primitive::Ref, _) => {
                let a = self.pop_register(id);
                self.compute(id, goal, |dst| Op::Unary { op: UnaryOp::New, dst, a });
            }
            (Primitive::Raise, _) => {
                let exception = self.pop_register(id);
                self.emit(Op::Raise { exception, is_first: true }, id);
            }
            (_, Goal::Branch { when, target, .. })
                if let Some(kind) = Comparison::of_primitive(primitive) =>
            {
                let condition = self.comparison(id, primitive, kind);
                self.emit(Op::Branch { condition, when, target }, id);
            }
            _ => {
                let operands = self.pop_operands(id, primitive.row().arity);
                let (primitive, operands) = self.simplified(id, primitive, operands);
                let dst = if let Goal::Into(dst) = goal { dst } else { self.free };
                let op = self.primitive_op(primitive, dst, &operands);
                self.compute(id, goal, |_| op);
            }
        }
    }

    /// Stores the second operand in this word of the first.
    pub(super) fn finish_store(&mut self, id: NodeId, word: u32, goal: Goal) {
        let operands = self.pop_operands(id, 2);
        let (object, src) = (self.in_register(operands[0], id), self.in_register(operands[1], id));
        self.emit(Op::SetField { object, word, src }, id);
        self.deliver(UNIT, id, goal);
    }

    pub(super) fn primitive_op(
        &mut self,
        primitive: Primitive,
        dst: Reg,
        operands: &[Operand],
    ) -> Op {
        let first_operand = self.program.operands.len() as u32;
        self.program.operands.extend(operands);
        Op::Primitive { primitive, dst, first_operand }
    }

    /// The same with fewer cases for those who run it: all operands are in registers, but for a small
    /// integer as the second of two.
    fn simplified(
        &mut self,
        id: NodeId,
        primitive: Primitive,
        operands: Vec<Operand>,
    ) -> (Primitive, Vec<Operand>) {
        use Primitive::{Add, CharOfCode, Div, Logand, Logor, Logxor, Mul, Neg, Not, Rem, Sub};
        use Primitive::{ShiftLeft, ShiftRight, ShiftRightLogical};
        let (primitive, mut operands) = match (primitive, &operands[..]) {
            (Not, &[a]) => (Logxor, vec![a, Operand::Int(1)]),
            (Neg, &[a]) => (Mul, vec![a, Operand::Int(-1)]),
            (CharOfCode, &[a]) => (Logand, vec![a, Operand::Int(u8::MAX.into())]),
            (Add | Mul | Logand | Logor | Logxor, &[a @ Operand::Int(_), b]) => {
                (primitive, vec![b, a])
            }
            _ => (primitive, operands),
        };
        let takes_constant = matches!(
            primitive,
            Add | Sub
                | Mul
                | Div
                | Rem
                | Logand
                | Logor
                | Logxor
                | ShiftLeft
                | ShiftRight
                | ShiftRightLogical
        );
        for (at, operand) in operands.iter_mut().enumerate() {
            if !(takes_constant && at == 1 && matches!(operand, Operand::Int(_))) {
                *operand = Operand::Reg(self.in_register(*operand, id));
            }
        }
        (primitive, operands)
    }

    fn comparison(
        &mut self,
        id: NodeId,
        primitive: Primitive,
        (comparison, compared): (Comparison, Compared),
    ) -> Condition {
        let [a, b] = self.pop_operands(id, 2)[..] else { unreachable!("it has two operands") };
        // Only the same word equals an integer, be it `0`, `[]` or `None`.
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let has_integer = [a, b].iter().any(|it| it.constant().is_some_and(Word::is_int));
        match (a, b) {
            _ if compared != Compared::Words && !(is_equality && has_integer) => {
                Condition::Primitive(primitive, self.in_register(a, id), self.in_register(b, id))
            }
            (Operand::Int(_), Operand::Reg(b)) => Condition::Words(comparison.turned(), b, a),
            _ => Condition::Words(comparison, self.in_register(a, id), b),
        }
    }
}
