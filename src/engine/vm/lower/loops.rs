//! Lowering `while` and `for`.

use super::primitives::UNIT;
use super::{Goal, Lowering, Task};
use crate::engine::vm::ir::{Comparison, Condition, Demand, Op, Operand};
use crate::syntax::{BinderId, List, NodeId, Notation, Primitive};

impl Lowering<'_> {
    pub(super) fn while_loop(&mut self, id: NodeId, guard: NodeId, body: NodeId, goal: Goal) {
        let (start, end, demand) = (self.label(), self.label(), Demand::Guard(Notation::Decl));
        self.then([
            Task::Place(start),
            Task::Lower(guard, Goal::Branch { when: false, target: end, demand, user: id }),
            Task::Lower(body, Goal::Discard),
            Task::Emit(Op::Repeat(start), id),
            Task::Place(end),
            Task::Give(self.boolean(false), id, goal),
        ]);
    }

    /// The counter is tested before it moves, since it would wrap after the largest integer.
    pub(super) fn for_loop(
        &mut self,
        id: NodeId,
        binder: BinderId,
        parts: List,
        is_downward: bool,
        goal: Goal,
    ) {
        let ([first, last, body], counter) = (self.tree.for_parts(parts), self.free);
        let (start, end) = (self.label(), self.label());
        let bound = self.atom(last).unwrap_or(Operand::Reg(counter.plus(1)));
        let (step, beyond) =
            if is_downward { (-1, Comparison::Less) } else { (1, Comparison::Greater) };
        let leave_if = |comparison: Comparison| {
            let condition = Condition::Words(comparison, counter, bound);
            Task::Emit(Op::Branch { condition, when: true, target: end }, id)
        };
        self.locals[binder] = Operand::Reg(counter);
        let advance = self.primitive_op(
            Primitive::Add,
            counter,
            &[Operand::Reg(counter), Operand::Int(step)],
        );
        self.then([
            leave_if(beyond),
            Task::Place(start),
            Task::Lower(body, Goal::Discard),
            leave_if(Comparison::Equal),
            Task::Emit(advance, id),
            Task::Emit(Op::Repeat(start), id),
            Task::Place(end),
            Task::Give(UNIT, id, goal),
        ]);
        self.fill_row(id, &[first, last][..if self.atom(last).is_some() { 1 } else { 2 }], counter);
    }
}
