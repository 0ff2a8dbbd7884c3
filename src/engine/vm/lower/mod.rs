//! From the tree to register operations.
//!
//! Each expression is lowered toward a [`Goal`]. Like the machine, the pass keeps the work that it
//! has left on a stack of its own, so it takes any nesting.

mod by_binder;
mod call;
mod callees;
mod closures;
mod currying;
mod data;
mod decision;
mod entry;
mod expression;
mod handlers;
mod inline;
mod literals;
mod loops;
mod matching;
mod names;
mod primitives;
mod task;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::heap::Heap;
use super::ir::{Comparison, Condition, Function, Label, Op, Operand, Program, Reg, Role};
use super::link::LINK_LIMIT;
use super::word::MAX_FUNCTIONS;
use crate::analysis::resolve::{RecordId, Resolution};
use crate::runtime::{Fault, Order};
use crate::syntax::{BinderId, ConstructorId, Node, NodeId, Symbol, Tree};
use by_binder::ByBinder;
use closures::Closures;
pub use entry::{Defined, Definition, lower};
use task::{Goal, Task};

/// Keeps each search of the tree short, and so the whole pass linear.
const MAX_SEARCHED: usize = 48;

struct Lowering<'t> {
    tree: &'t Tree,
    resolution: &'t Resolution,
    closures: &'t Closures,
    /// See [`Lowering::order_of`].
    order: Order,
    is_order_chosen: bool,
    max_int_bits: u64,
    /// The size at which the program and the tasks are too large.
    most_bytes: usize,
    /// A program that cannot make an `Unbound` need not test for one.
    has_unbound: bool,
    layouts: FxHashMap<&'t [Symbol], u32>,
    program: &'t mut Program,
    heap: &'t mut Heap,
    defined: &'t mut Defined,
    /// Why the running task could not be done.
    failure: Option<Fault>,
    /// Where each name is, within the function that binds it.
    locals: ByBinder<Operand>,
    function: RecordId,
    /// The register of the running closure.
    closure: Reg,
    /// The captures that were fetched into registers on entry.
    fetched: SmallVec<[(BinderId, Reg); 4]>,
    /// Just after those fetches, which the function's tail call of itself need not repeat.
    body: Label,
    /// The first register that is not in use.
    free: Reg,
    registers: u32,
    tasks: Vec<Task>,
    /// Where the values are that `Task::Operand`s have left.
    operands: Vec<Operand>,
}

impl Lowering<'_> {
    fn lower_function(&mut self, function: RecordId, root: NodeId) -> Result<(), Fault> {
        let (entry, captures) =
            (self.program.ops.len() as u32, self.closures.field_count(function));
        let fun = self.resolution.record(function).fun;
        let arity = fun.map_or(0, |fun| self.tree.binders(fun).len() as u32);
        (self.function, self.closure, self.registers) = (function, Reg(arity + 1), 0);
        if let Some(fun) = fun {
            for (param, register) in self.tree.binders(fun).iter().zip(1..) {
                self.locals[param] = Operand::Reg(Reg(register));
            }
            self.set_free(self.closure.plus(u32::from(captures > 0)));
            let parts = self.tree.children(fun);
            self.fetch_favourites(parts[0]);
            if let [head, tail] = parts[..] {
                let (first, second) = self.in_order(fun, head, tail);
                self.then([Task::Operand(second), Task::Finish(fun, Goal::Return)]);
                self.perform(Task::Operand(first))?;
            } else {
                self.perform(Task::Lower(parts[0], Goal::Return))?;
            }
        } else {
            // The top level makes no tail call, since functions read its registers.
            self.set_free(Reg(1 + self.closures.globals));
            self.perform(Task::Operand(root))?;
            let result = self.pop();
            self.emit(Op::Halt(result), root);
        }
        let role = if fun.is_some() { Role::Written } else { Role::TopLevel };
        let (fun, registers) = (fun.unwrap_or(root), self.registers);
        self.program.functions.push(Function { fun, role, entry, arity, captures, registers });
        Ok(())
    }

    fn perform(&mut self, task: Task) -> Result<(), Fault> {
        self.tasks.push(task);
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Lower(id, goal) => self.expression(id, goal),
                Task::Operand(id) => self.operand(id),
                Task::TailArgument { call, index } => self.tail_argument(call, index),
                Task::Finish(id, goal) => self.finish(id, goal),
                Task::Call(id, frame, goal) => self.finish_call(id, frame, goal),
                Task::Record(id, first, goal) => self.finish_record(id, first, goal),
                Task::Pattern(arm, subject, otherwise) => self.pattern(arm, subject, otherwise),
                Task::Curried(id, goal) => self.finish_curried_call(id, goal),
                Task::Handle(id, record, handler, goal) => self.handle(id, record, handler, goal),
                Task::Emit(op, site) => self.emit(op, site),
                Task::Bind(binder) => self.locals[binder] = self.pop(),
                Task::Define(binder, site) => self.define(binder, site),
                Task::Push(register) => {
                    self.operands.push(Operand::Reg(register));
                    self.set_free(self.free.max(register.plus(1)));
                }
                Task::Free(register) => self.set_free(register),
                Task::Place(label) => self.place(label),
                Task::Give(value, site, goal) => self.deliver(value, site, goal),
            }
            let bytes = self.program.bytes() + self.tasks.capacity() * size_of::<Task>();
            let farthest = self.program.ops.len().max(self.registers as usize);
            if bytes > self.most_bytes
                || farthest >= LINK_LIMIT as usize / 2
                || self.program.functions.len() >= MAX_FUNCTIONS
            {
                return Err(Fault::Memory);
            }
            self.failure.map_or(Ok(()), Err)?;
        }
        Ok(())
    }

    /// Does these next, in this order.
    fn then<const N: usize>(&mut self, tasks: [Task; N]) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    /// Sends a value that is already somewhere to its goal.
    fn deliver(&mut self, value: Operand, site: NodeId, goal: Goal) {
        match (goal, value) {
            (Goal::Discard, _) => {}
            (Goal::Into(dst), _) if value == Operand::Reg(dst) => {}
            (Goal::Into(dst), src) => self.emit(Op::Move { dst, src }, site),
            (Goal::Return, _) => self.emit(Op::Return(value), site),
            (Goal::Branch { when, target, .. }, _)
                if [true, false].map(|b| self.boolean(b)).contains(&value) =>
            {
                if value == self.boolean(when) {
                    self.emit(Op::Jump(target), site);
                }
            }
            (Goal::Branch { when, target, demand, user }, _) => {
                let condition = match (self.in_register(value, site), self.program.is_ocaml) {
                    (a, true) => Condition::Words(Comparison::NotEqual, a, self.boolean(false)),
                    (a, false) => Condition::Truth(a, demand),
                };
                self.emit(Op::Branch { condition, when, target }, user);
            }
        }
    }

    fn boolean(&self, b: bool) -> Operand {
        if self.program.is_ocaml { Operand::Int(b.into()) } else { Operand::Bool(b) }
    }

    /// The order in which a construct's operands are evaluated.
    fn order_of(&self, id: NodeId) -> Order {
        let is_left = matches!(
            self.tree[id],
            Node::Construct(ConstructorId::MATCHED_TUPLE, _) | Node::For { .. }
        );
        match self.tree.is_library(id) {
            is_library if is_left && (is_library || !self.is_order_chosen) => Order::Left,
            true => Order::Right,
            false => self.order,
        }
    }

    /// Emits an operation that writes a register, and sends that to the goal.
    fn compute(&mut self, site: NodeId, goal: Goal, op: impl FnOnce(Reg) -> Op) {
        let dst = if let Goal::Into(dst) = goal { dst } else { self.free };
        self.emit(op(dst), site);
        self.deliver(Operand::Reg(dst), site, goal);
    }

    /// Whether some part of these terms passes `test`. It looks at a few, and says yes when in doubt.
    fn may_hold(&self, mut terms: SmallVec<[NodeId; 8]>, test: impl Fn(NodeId) -> bool) -> bool {
        for _ in 0..MAX_SEARCHED {
            let Some(id) = terms.pop() else { return false };
            if test(id) {
                return true;
            }
            if terms.len() + width(self.tree[id]) > MAX_SEARCHED {
                return true;
            }
            terms.extend(self.tree.children(id));
        }
        true
    }

    fn in_register(&mut self, value: Operand, site: NodeId) -> Reg {
        if let Operand::Reg(register) = value {
            return register;
        }
        let dst = self.take_register();
        self.emit(Op::Move { dst, src: value }, site);
        dst
    }

    fn take_register(&mut self) -> Reg {
        let register = self.free;
        self.set_free(register.plus(1));
        register
    }

    fn set_free(&mut self, free: Reg) {
        self.free = free;
        // The free register itself may be written, as a scratch or as a callee's closure.
        self.registers = self.registers.max(free.0 + 1);
    }

    fn pop(&mut self) -> Operand {
        self.operands.pop().expect("each operand task has left its operand")
    }

    fn label(&mut self) -> Label {
        self.program.labels.push(0);
        Label(self.program.labels.len() as u32 - 1)
    }

    fn place(&mut self, label: Label) {
        self.program.labels[label.0 as usize] = self.program.ops.len() as u32;
    }

    fn emit(&mut self, op: Op, site: NodeId) {
        self.program.ops.push(op);
        self.program.sites.push(site);
    }
}

/// How many children a construct has in a list, which may be long.
fn width(node: Node) -> usize {
    match node {
        Node::Appl { args: list, .. }
        | Node::Match { arms: list, .. }
        | Node::Try { arms: list, .. }
        | Node::Declrec { parts: list, .. }
        | Node::Record { values: list, .. }
        | Node::Construct(_, list) => list.len(),
        _ => 0,
    }
}
