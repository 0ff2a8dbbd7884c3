//! Lowering lists, records, variants, and the `match` of the courses, whose patterns are flat.

use super::closures::Storage;
use super::{Goal, Lowering, Task};
use crate::engine::vm::ir::{Comparison, Condition, Label, Op, Operand, Reg};
use crate::engine::vm::word::FIRST_EXCEPTION;
use crate::syntax::{
    BinderId, ConstructorId, ConstructorKind, FlatPattern, List, Node, NodeId, Tree,
};

/// The value that a `match` takes apart.
#[derive(Clone, Copy)]
pub(super) struct Subject {
    register: Reg,
    /// Nothing else reads the register, so a part may replace it. That keeps frames small.
    is_spare: bool,
}

impl Lowering<'_> {
    pub(super) fn cons(&mut self, id: NodeId, [head, tail]: [Operand; 2], goal: Goal) {
        let (head, tail) = (self.in_register(head, id), self.in_register(tail, id));
        if self.has_unbound && matches!(self.tree[id], Node::Binary(..)) {
            [head, tail].into_iter().for_each(|part| self.emit(Op::CheckBound(part), id));
        }
        self.compute(id, goal, |dst| Op::Cons { dst, head, tail });
    }

    /// The head and the tail are the body of a function of no parameters.
    pub(super) fn lazy(&mut self, id: NodeId, goal: Goal) {
        let function = self.take_register();
        match self.constant_function(id) {
            Some(constant) => self.deliver(constant, id, Goal::Into(function)),
            None => self.closure(id, Goal::Into(function)),
        }
        self.compute(id, goal, |dst| Op::Lazy { dst, function });
    }

    pub(super) fn record(&mut self, id: NodeId, values: List, goal: Goal) {
        let (tree, first) = (self.tree, self.free);
        self.then([Task::Record(id, first, goal)]);
        self.fill_row(id, &tree[values], first);
    }

    pub(super) fn finish_record(&mut self, id: NodeId, first: Reg, goal: Goal) {
        if let Node::Construct(constructor, parts) = self.tree[id] {
            let (layout, fields) = (layout_of(self.tree, constructor), parts.len() as u32);
            return self.compute(id, goal, |dst| Op::Record { dst, layout, first, fields });
        }
        let (labels, records) = (self.tree.labels(id), &mut self.program.layouts.records);
        if records.is_empty() {
            records.push(id);
        }
        let layout = *self.layouts.entry(labels).or_insert_with(|| {
            records.push(id);
            records.len() as u32 - 1
        });
        self.compute(id, goal, |dst| Op::Record {
            dst,
            layout,
            first,
            fields: labels.len() as u32,
        });
    }

    /// Tries the arms of a `match`, whose subject has been lowered.
    pub(super) fn match_arms(&mut self, id: NodeId, written: NodeId, arms: List, goal: Goal) {
        let (tree, subject, end) = (self.tree, self.subject(id, written), self.label());
        let mut arms = tree[arms].to_vec();
        let catch_all = arms.iter().position(|&arm| tree.flat_arm(arm).pattern == FlatPattern::Any);
        arms.truncate(catch_all.map_or(arms.len(), |at| at + 1));
        // Other patterns do not overlap with this one, and most lists are not empty.
        arms.sort_by_key(|&arm| tree.flat_arm(arm).pattern != FlatPattern::Cons);

        self.then([Task::Place(end)]);
        if catch_all.is_none() {
            self.then([Task::Emit(Op::NoArm(subject.register), id)]);
        }
        for &arm in arms.iter().rev() {
            let otherwise = self.label();
            self.then([Task::Free(self.free), Task::Place(otherwise)]);
            if goal != Goal::Return && tree.flat_arm(arm).pattern != FlatPattern::Any {
                self.then([Task::Emit(Op::Jump(end), arm)]);
            }
            self.then([
                Task::Pattern(arm, subject, otherwise),
                Task::Lower(tree.flat_arm(arm).body, goal),
            ]);
        }
    }

    /// Puts the subject in a register, and forces it if it may be a lazy list.
    fn subject(&mut self, id: NodeId, written: NodeId) -> Subject {
        let value = self.pop();
        let list = self.in_register(value, id);
        if self.has_unbound {
            self.emit(Op::CheckBound(list), id);
        }
        if !self.program.has_lazy {
            let is_spare = match self.tree[written] {
                Node::Den(..) if self.atom(written).is_some() => {
                    let binder = self.resolution.binder(written);
                    binder.is_some_and(|binder| self.is_last_use(binder))
                }
                _ => self.atom(written).is_none(),
            };
            return Subject { register: list, is_spare };
        }
        let (dst, done) = (self.take_register(), self.label());
        let frame = self.take_register();
        self.emit(Op::Force { dst, list, done }, id);
        self.emit(Op::CallValue { frame, callee: dst, args: 0 }, id);
        self.emit(Op::Remember { list, pair: frame }, id);
        self.emit(Op::Move { dst, src: Operand::Reg(frame) }, id);
        self.place(done);
        self.set_free(frame);
        Subject { register: dst, is_spare: true }
    }

    fn is_last_use(&self, binder: BinderId) -> bool {
        let name = self.closures.name(binder);
        name.owns_register && name.uses == 1 && self.resolution.home(binder).record == self.function
    }

    /// Jumps to `otherwise` unless the subject fits, and binds the pattern's names.
    pub(super) fn pattern(&mut self, id: NodeId, subject: Subject, otherwise: Label) {
        let (arm, whole) = (self.tree.flat_arm(id), subject.register);
        let spare = subject.is_spare.then_some(whole);
        match arm.pattern {
            FlatPattern::Any => {}
            FlatPattern::Nil => {
                let condition = Condition::Words(Comparison::Equal, whole, Operand::Nil);
                self.emit(Op::Branch { condition, when: false, target: otherwise }, id);
            }
            FlatPattern::Cons => {
                let tail = self.bind_part(arm.binders[1], spare);
                let head = self.bind_part(arm.binders[0], None);
                let (head, tail) = (head.unwrap_or(self.free), tail.unwrap_or(self.free));
                self.emit(Op::Uncons { list: whole, head, tail, otherwise }, id);
            }
            FlatPattern::Variant(label) => {
                let dst = self.bind_part(arm.binders[0], spare).unwrap_or(self.free);
                self.emit(Op::Unwrap { dst, variant: whole, label, otherwise }, id);
            }
        }
    }

    /// The register of a pattern's name.
    fn bind_part(&mut self, binder: Option<BinderId>, spare: Option<Reg>) -> Option<Reg> {
        let register = match self.closures.name(binder?).storage {
            Storage::Global(global) => global,
            _ => spare.unwrap_or_else(|| self.take_register()),
        };
        self.locals[binder?] = Operand::Reg(register);
        Some(register)
    }
}

/// What the header of a constructor's block says.
pub fn layout_of(tree: &Tree, constructor: ConstructorId) -> u32 {
    let is_exception = tree[constructor].kind == ConstructorKind::Exception;
    tree[constructor].tag + if is_exception { FIRST_EXCEPTION } else { 0 }
}
