//! Lowering names, closures and `declrec`.

use super::closures::{Storage, cell_operand};
use super::{Goal, Lowering, Task};
use crate::analysis::resolve::{RecordId, TOP_LEVEL};
use crate::engine::vm::ir::{Capture, Op, Operand, Reg, skip_level};
use crate::engine::vm::word::Word;
use crate::runtime::Fault;
use crate::syntax::{BinderId, List, Node, NodeId, Notation, UnaryOp};

impl Lowering<'_> {
    /// Where a name's value is, if it takes no code to get.
    pub(super) fn name_at_hand(&self, den: NodeId, notation: Notation) -> Option<Operand> {
        match self.resolution.binder(den) {
            None if notation == Notation::Term => Some(Operand::Unbound(den)),
            None => self.defined_value(den).filter(|word| !word.is_object()).map(Operand::of_word),
            Some(binder) if self.closures.name(binder).is_boxed => None,
            Some(binder) => self.storage_at_hand(binder, self.closures.holder(den, self.function)),
        }
    }

    /// The value of a name that an earlier item of the session has defined.
    pub(super) fn defined_value(&self, den: NodeId) -> Option<Word> {
        let definition = self.defined.get(&self.tree[den].symbol()?)?;
        Some(self.heap.constants[definition.slot as usize])
    }

    pub(super) fn storage_at_hand(&self, binder: BinderId, holder: RecordId) -> Option<Operand> {
        let is_own = self.resolution.home(binder).record == self.function;
        match self.closures.name(binder).storage {
            Storage::Constant(value) => Some(value),
            Storage::Global(global) => is_own.then_some(Operand::Reg(global)),
            Storage::Local if is_own => Some(self.locals[binder]),
            Storage::Local
                if let Some(&(_, register)) = self.fetched.iter().find(|pair| pair.0 == binder) =>
            {
                Some(Operand::Reg(register))
            }
            Storage::Local => {
                let is_running =
                    holder == self.function && self.closures.field(holder, binder).is_none();
                is_running.then_some(Operand::Reg(self.closure))
            }
        }
    }

    pub(super) fn fetch_favourites(&mut self, site: NodeId) {
        self.fetched.clear();
        for (binder, field) in self.closures.favourites(self.function) {
            let dst = self.take_register();
            self.emit(Op::Field { dst, object: self.closure, word: 1 + field }, site);
            self.fetched.push((binder, dst));
        }
        self.body = self.label();
        self.place(self.body);
    }

    /// The register that stands for the cell that this construct reads or assigns, if one does.
    pub(super) fn variable(&self, id: NodeId) -> Option<Reg> {
        let den =
            cell_operand(self.tree, id).filter(|&cell| matches!(self.tree[cell], Node::Den(..)))?;
        let binder = self.resolution.binder(den).filter(|&b| self.closures.name(b).is_variable)?;
        if let Operand::Reg(register) = self.locals[binder] { Some(register) } else { None }
    }

    /// A name that is not at hand.
    pub(super) fn den(&mut self, den: NodeId, goal: Goal) {
        let Some(binder) = self.resolution.binder(den) else {
            let Some(definition) =
                self.tree[den].symbol().and_then(|name| self.defined.get_mut(&name))
            else {
                return self.emit(Op::Fail(Fault::Unbound(den)), den);
            };
            definition.is_captured |= self.function != TOP_LEVEL;
            let slot = definition.slot;
            return self.compute(den, goal, |dst| Op::Constant { dst, slot });
        };
        if !self.closures.name(binder).is_boxed {
            return self.load(den, binder, goal);
        }
        let cell = match self.storage_at_hand(binder, self.closures.holder(den, self.function)) {
            Some(cell) => self.in_register(cell, den),
            None => {
                self.load(den, binder, Goal::Into(self.free));
                self.free
            }
        };
        self.compute(den, goal, |dst| Op::Unbox { dst, cell });
    }

    fn load(&mut self, den: NodeId, binder: BinderId, goal: Goal) {
        if let Storage::Global(global) = self.closures.name(binder).storage {
            return self.compute(den, goal, |dst| Op::Global { dst, global });
        }
        let holder = self.closures.holder(den, self.function);
        let closure = self.ancestor(self.resolution.record(holder).level, den);
        match self.closures.field(holder, binder) {
            Some(field) => {
                self.compute(den, goal, |dst| Op::Field { dst, object: closure, word: 1 + field })
            }
            None => self.deliver(Operand::Reg(closure), den, goal),
        }
    }

    /// The closure of the enclosing function at this level. It is in the free register, unless it
    /// is the running one.
    fn ancestor(&mut self, to: u32, site: NodeId) -> Reg {
        let from = self.resolution.record(self.function).level;
        if from == to {
            return self.closure;
        }
        self.emit(Op::Ancestor { dst: self.free, closure: self.closure, from, to }, site);
        self.free
    }

    pub(super) fn constant_function(&self, fun: NodeId) -> Option<Operand> {
        let function = self.resolution.record_of(fun);
        (self.closures.field_count(function) == 0)
            .then_some(Operand::Function(self.closures.index(function)))
    }

    pub(super) fn closure(&mut self, fun: NodeId, goal: Goal) {
        let (function, running) = (self.resolution.record_of(fun), self.closure);
        let first_capture = self.program.captures.len() as u32;
        if self.closures.is_linked {
            let level = self.resolution.record(function).level;
            for linked_level in [level - 1, skip_level(level)] {
                // The top level has no closure, and no link to it is ever followed.
                let link =
                    if linked_level == 0 { Reg(0) } else { self.ancestor(linked_level, fun) };
                self.program.captures.push(Capture::Reg(link));
            }
            self.take_register();
        }
        for &binder in self.closures.captures(function) {
            let capture = match self.storage_at_hand(binder, self.function) {
                Some(value) => Capture::Reg(self.in_register(value, fun)),
                None => {
                    Capture::Field(self.closures.field(self.function, binder).unwrap_or_default())
                }
            };
            self.program.captures.push(capture);
        }
        let function = self.closures.index(function);
        self.compute(fun, goal, |dst| Op::Closure { dst, function, first_capture, running });
    }

    pub(super) fn declrec(&mut self, id: NodeId, parts: List, goal: Goal) {
        let (right_sides, body) = self.tree.declrec_parts(parts);
        let bindings = self.tree.binders(id).iter().zip(right_sides.iter().copied());
        self.tasks.push(Task::Lower(body, goal));
        for (binder, _) in bindings.clone() {
            self.locals[binder] = match self.closures.name(binder).storage {
                Storage::Constant(function) => function,
                Storage::Global(global) => Operand::Reg(global),
                Storage::Local => Operand::Reg(self.take_register()),
            };
        }
        if !self.closures.name(self.tree.binders(id).first()).is_boxed {
            return self.tie_closures(id, right_sides);
        }
        let free = self.free;
        self.emit(Op::Move { dst: free, src: Operand::Unset }, id);
        for (binder, right_side) in bindings.rev() {
            let dst = self.in_register(self.locals[binder], id);
            self.emit(Op::Unary { op: UnaryOp::New, dst, a: free }, id);
            self.then([Task::Operand(right_side), Task::Define(binder, id), Task::Free(free)]);
        }
    }

    /// Makes each closure, and then fills the fields that hold one that was made after it.
    fn tie_closures(&mut self, id: NodeId, funs: &[NodeId]) {
        let (binders, free) = (self.tree.binders(id), self.free);
        let mut knots = Vec::new();
        for (binder, &fun) in binders.iter().zip(funs) {
            let Operand::Reg(closure) = self.locals[binder] else { continue };
            let first_capture = self.program.captures.len();
            self.closure(fun, Goal::Into(closure));
            self.set_free(free);
            let function = self.resolution.record_of(fun);
            let later = binder.0 + 1..binders.first().0 + binders.len() as u32;
            for &sibling in self.closures.captures(function).iter().filter(|b| later.contains(&b.0))
            {
                let src = self.in_register(self.locals[sibling], id);
                let Some(field) = self.closures.field(function, sibling) else { continue };
                // Until then the field holds the link, since the sibling's register holds rubbish.
                self.program.captures[first_capture + field as usize] = Capture::Reg(Reg(0));
                knots.push(Op::SetField { object: closure, word: 1 + field, src });
            }
        }
        knots.into_iter().for_each(|knot| self.emit(knot, id));
    }

    pub(super) fn define(&mut self, binder: BinderId, site: NodeId) {
        let value = self.pop();
        let cell = self.in_register(self.locals[binder], site);
        let src = self.in_register(value, site);
        self.emit(Op::Assign { cell, src }, site);
    }
}
