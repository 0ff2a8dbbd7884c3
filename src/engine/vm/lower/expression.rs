//! Lowering operators and control flow.

use smallvec::SmallVec;

use super::closures::Storage;
use super::literals::literal;
use super::primitives::Literal;
use super::{Goal, Lowering, Task};
use crate::engine::vm::ir::{Condition, Demand, Op, Operand, Reg};
use crate::runtime::{Fault, Order};
use crate::syntax::{BinaryOp, Integer, Node, NodeId, Primitive, ShortCircuit, UnaryOp};

impl Lowering<'_> {
    pub(super) fn expression(&mut self, id: NodeId, goal: Goal) {
        if !matches!(self.tasks.last(), Some(Task::Free(_))) {
            self.tasks.push(Task::Free(self.free));
        }
        if let Some(value) = self.atom(id) {
            return self.deliver(value, id, goal);
        }
        match (self.tree[id], goal) {
            (Node::Eint(_) | Node::BigEint(_) | Node::Ebool(_), _) => {
                self.emit(Op::Fail(Fault::IntBits), id);
            }
            (Node::Unit { .. } | Node::Nil | Node::Estring(_) | Node::Arm { .. }, _) => {
                unreachable!("these are atoms, or parts of a `Match`")
            }
            (Node::Echar(_) | Node::When { .. }, _) => unreachable!("an atom, or a part of an arm"),
            (Node::Efloat(x), _) => self.boxed_literal(id, Literal::Float(x.get()), goal),
            (Node::Ebytes(text), _) => {
                self.boxed_literal(id, Literal::Bytes(&self.tree[text]), goal)
            }
            (Node::Primitive(primitive, operands), _) => {
                self.primitive(id, primitive, operands, goal)
            }
            (Node::Construct(_, parts), _) => self.record(id, parts, goal),
            (Node::GetField(record, _), _) => self.operands_then_finish(id, &[record], goal),
            (Node::SetField(record, _, value), _) => {
                self.operands_then_finish(id, &[record, value], goal)
            }
            (Node::For { binder, parts, is_downward }, _) => {
                self.for_loop(id, binder, parts, is_downward, goal)
            }
            (Node::Try { body, .. }, _) => self.try_body(id, body, goal),
            (Node::Match { subject, arms }, _) if self.program.is_ocaml => {
                self.match_subject(id, subject, arms, goal)
            }
            (Node::Appl { .. }, _) if self.is_curried(id) => self.curried_call(id, goal),
            (Node::ShortCircuit(op, a, b), Goal::Into(_) | Goal::Return | Goal::Discard)
                if self.program.is_ocaml =>
            {
                let (decided, rest) =
                    (Task::Give(self.boolean(op.deciding_value()), id, goal), Task::Lower(b, goal));
                let branches = if op.deciding_value() { [decided, rest] } else { [rest, decided] };
                self.choose(id, a, Demand::Boolean(0), branches, goal);
            }
            (Node::Typedef { body, .. }, _) => self.then([Task::Lower(body, goal)]),
            (Node::Lazy(..), _) => self.lazy(id, goal),
            (Node::Record { values, .. }, _) => self.record(id, values, goal),
            (Node::Match { subject, .. }, _) => {
                self.then([Task::Operand(subject), Task::Finish(id, goal)]);
            }
            (Node::Den(..), _) => self.den(id, goal),
            (Node::Fun { .. }, _) => self.closure(id, goal),
            (Node::Rec { fun, .. }, _) if self.tree.is_fun(fun) => self.closure(fun, goal),
            (Node::Rec { .. }, _) => self.emit(Op::Fail(Fault::RecWithoutFun), id),
            (Node::Appl { .. }, Goal::Return) => self.tail_call(id),
            (Node::Appl { .. }, _) => self.call(id, goal),
            (Node::Declrec { parts, .. }, _) => self.declrec(id, parts, goal),
            (Node::Let { binder, value, body }, _) if self.closures.name(binder).is_variable => {
                let (content, free) = (self.tree.children(value)[0], self.free);
                self.locals[binder] = Operand::Reg(free);
                self.then([
                    Task::Lower(content, Goal::Into(free)),
                    Task::Free(free.plus(1)),
                    Task::Lower(body, goal),
                ]);
            }
            (Node::Unary(..), _) if let Some(variable) = self.variable(id) => {
                self.deliver(Operand::Reg(variable), id, goal);
            }
            (Node::Binary(_, _, value), _) if let Some(variable) = self.variable(id) => {
                self.then([
                    Task::Lower(value, Goal::Into(variable)),
                    Task::Give(Operand::Reg(variable), id, goal),
                ]);
            }
            (Node::Let { binder, value, body }, _) => {
                self.tasks.push(Task::Lower(body, goal));
                match self.closures.name(binder).storage {
                    Storage::Global(global) => self.then([Task::Lower(value, Goal::Into(global))]),
                    _ => self.then([Task::Operand(value), Task::Bind(binder)]),
                }
            }
            (Node::Seq(a, b), _) => {
                self.then([Task::Lower(a, Goal::Discard), Task::Lower(b, goal)])
            }
            (Node::Ifthenelse { guard, then, otherwise, notation }, _) => {
                let branches = [Task::Lower(then, goal), Task::Lower(otherwise, goal)];
                self.choose(id, guard, Demand::Guard(notation), branches, goal);
            }
            (Node::While { guard, body }, _) => self.while_loop(id, guard, body, goal),
            (Node::ShortCircuit(op, a, b), Goal::Return) if self.may_end_in_call(b) => {
                self.short_circuit_with_tail_call(id, op, [a, b]);
            }
            (node, Goal::Into(_) | Goal::Return | Goal::Discard) if is_test(node) => {
                self.test_for_value(id, goal)
            }
            (Node::Unary(UnaryOp::Not, a), Goal::Branch { when, target, .. }) => {
                let goal =
                    Goal::Branch { when: !when, target, demand: Demand::Boolean(0), user: id };
                self.then([Task::Lower(a, goal)]);
            }
            (Node::ShortCircuit(op, a, b), _) => self.short_circuit(id, op, [a, b], goal),
            (Node::Unary(_, a) | Node::Field(a, _) | Node::Variant(_, a), _) => {
                self.then([self.prompt_operand(a), Task::Finish(id, goal)]);
            }
            (Node::Binary(_, a, b), _) => self.operands_then_finish(id, &[a, b], goal),
        }
    }

    pub(super) fn operand(&mut self, id: NodeId) {
        match self.atom(id) {
            Some(value) => self.operands.push(value),
            None => self.then([Task::Lower(id, Goal::Into(self.free)), Task::Push(self.free)]),
        }
    }

    /// Lowers a construct's few operands in their order. [`Lowering::pop_operands`] gives them.
    pub(super) fn operands_then_finish(&mut self, id: NodeId, operands: &[NodeId], goal: Goal) {
        self.then([Task::Finish(id, goal)]);
        let mut last_first: SmallVec<[NodeId; 8]> = operands.into();
        if self.order_of(id) == Order::Left {
            last_first.reverse();
        }
        let assigns = |id: NodeId| {
            matches!(
                self.tree[id],
                Node::Binary(BinaryOp::Assign, ..) | Node::Primitive(Primitive::Assign, _)
            )
        };
        let tasks: SmallVec<[Task; 3]> = (last_first.iter().enumerate())
            .map(|(at, &operand)| match self.prompt_operand(operand) {
                Task::Push(_) if self.may_hold(last_first[..at].into(), assigns) => {
                    Task::Operand(operand)
                }
                task => task,
            })
            .collect();
        self.tasks.extend(tasks);
    }

    /// So many of a construct's operands, as they are written.
    pub(super) fn pop_operands(&mut self, id: NodeId, count: usize) -> Vec<Operand> {
        let mut operands = self.operands.split_off(self.operands.len() - count);
        if self.order_of(id) == Order::Right {
            operands.reverse();
        }
        operands
    }

    /// An operand that is used before anything is assigned, so a variable need not be copied.
    fn prompt_operand(&self, id: NodeId) -> Task {
        match (self.tree[id], self.variable(id)) {
            (Node::Unary(..) | Node::Primitive(Primitive::Deref, _), Some(variable)) => {
                Task::Push(variable)
            }
            _ => Task::Operand(id),
        }
    }

    /// Where an expression's value is, if it takes no code and cannot fail.
    pub(super) fn atom(&self, id: NodeId) -> Option<Operand> {
        let is_allowed = |n: &Integer| n.bits() <= self.max_int_bits;
        match self.tree[id] {
            Node::Eint(n) if self.max_int_bits < 64 && !is_allowed(&n.into()) => None,
            Node::BigEint(n) if !is_allowed(&self.tree[n]) => None,
            Node::Den(_, notation) => self.name_at_hand(id, notation),
            Node::Fun { .. } => self.constant_function(id),
            Node::Rec { fun, .. } if self.tree.is_fun(fun) => self.constant_function(fun),
            _ => literal(self.tree, id),
        }
    }

    /// Applies an operator, or makes a tail call, whose operands have been lowered.
    pub(super) fn finish(&mut self, id: NodeId, goal: Goal) {
        match self.tree[id] {
            Node::Unary(UnaryOp::Iszero, _) => {
                let a = self.pop();
                self.binary(id, BinaryOp::Eq, a, Operand::Int(0), goal);
            }
            Node::Unary(op, _) => {
                let a = self.pop_register(id);
                self.compute(id, goal, |dst| Op::Unary { op, dst, a });
            }
            Node::Field(_, label) => {
                let record = self.pop_register(id);
                self.compute(id, goal, |dst| Op::Select { dst, record, label });
            }
            Node::Variant(label, _) => {
                let content = self.pop_register(id);
                self.compute(id, goal, |dst| Op::Variant { dst, label, content });
            }
            Node::Primitive(primitive, _) => self.finish_primitive(id, primitive, goal),
            Node::GetField(_, field) => {
                let (object, word) = (self.pop_register(id), 1 + self.tree[field].index);
                self.compute(id, goal, |dst| Op::Field { dst, object, word });
            }
            Node::SetField(_, field, _) => self.finish_store(id, 1 + self.tree[field].index, goal),
            Node::Match { subject, arms } if self.program.is_ocaml => {
                self.finish_match(id, subject, arms, goal)
            }
            Node::Match { subject, arms } => self.match_arms(id, subject, arms, goal),
            Node::Lazy(..) | Node::Binary(BinaryOp::Cons, ..) => {
                let (second, first) = (self.pop(), self.pop());
                self.cons(id, self.in_order(id, first, second).into(), goal);
            }
            Node::Binary(op, ..) => {
                let (second, first) = (self.pop(), self.pop());
                let (a, b) = self.in_order(id, first, second);
                self.binary(id, op, a, b, goal);
            }
            Node::Appl { .. } => self.finish_tail_call(id),
            _ => unreachable!("no other construct is finished here"),
        }
    }

    pub(super) fn pop_register(&mut self, site: NodeId) -> Reg {
        let value = self.pop();
        self.in_register(value, site)
    }

    fn binary(&mut self, id: NodeId, op: BinaryOp, a: Operand, b: Operand, goal: Goal) {
        if op == BinaryOp::Assign {
            let (cell, src) = (self.in_register(a, id), self.in_register(b, id));
            self.emit(Op::Assign { cell, src }, id);
            return self.deliver(Operand::Reg(src), id, goal);
        }
        // One small integer may stay as it is, on either side if the operator can be turned round.
        let can_turn =
            op.is_comparison() || matches!(op, BinaryOp::Sum | BinaryOp::Plus | BinaryOp::Prod);
        let b = if let Operand::Int(_) = b { b } else { Operand::Reg(self.in_register(b, id)) };
        let a = match (a, b) {
            (Operand::Int(_), Operand::Reg(_)) if can_turn => a,
            _ => Operand::Reg(self.in_register(a, id)),
        };
        match goal {
            Goal::Branch { when, target, .. } if op.is_comparison() => {
                self.emit(Op::Branch { condition: Condition::Compare(op, a, b), when, target }, id);
            }
            _ => self.compute(id, goal, |dst| Op::Binary { op, dst, a, b }),
        }
    }

    /// Lowers a test as a branch between the two booleans.
    pub(super) fn test_for_value(&mut self, id: NodeId, goal: Goal) {
        let branches = [true, false].map(|b| Task::Give(self.boolean(b), id, goal));
        self.choose(id, id, Demand::Boolean(0), branches, goal);
    }

    fn choose(
        &mut self,
        id: NodeId,
        guard: NodeId,
        demand: Demand,
        [yes, no]: [Task; 2],
        goal: Goal,
    ) {
        let (otherwise, end) = (self.label(), self.label());
        self.then([Task::Place(otherwise), no, Task::Place(end)]);
        if goal != Goal::Return {
            self.then([Task::Emit(Op::Jump(end), id)]);
        }
        let test = Goal::Branch { when: false, target: otherwise, demand, user: id };
        self.then([Task::Lower(guard, test), yes]);
    }

    fn short_circuit(&mut self, id: NodeId, op: ShortCircuit, [a, b]: [NodeId; 2], goal: Goal) {
        let Goal::Branch { when, target, .. } = goal else { unreachable!("a test has a branch") };
        let (deciding, end) = (op.deciding_value(), self.label());
        let test = |operand: u8, when: bool, target| Goal::Branch {
            when,
            target,
            demand: Demand::Boolean(operand),
            user: id,
        };
        self.then([
            Task::Lower(a, test(0, deciding, if when == deciding { target } else { end })),
            Task::Lower(b, test(1, when, target)),
            Task::Place(end),
        ]);
    }

    /// The right operand stays in tail position, and its result is checked on return.
    fn short_circuit_with_tail_call(&mut self, id: NodeId, op: ShortCircuit, [a, b]: [NodeId; 2]) {
        let (when, target) = (op.deciding_value(), self.label());
        self.then([
            Task::Lower(a, Goal::Branch { when, target, demand: Demand::Boolean(0), user: id }),
            Task::Emit(Op::ExpectBoolean, id),
            Task::Lower(b, Goal::Return),
            Task::Place(target),
            Task::Give(Operand::Bool(when), id, Goal::Return),
        ]);
    }

    /// Swaps the two under right-to-left order.
    pub(super) fn in_order<T>(&self, id: NodeId, a: T, b: T) -> (T, T) {
        if self.order_of(id) == Order::Left { (a, b) } else { (b, a) }
    }
}

/// Whether the construct is lowered as a branch, even where its value is wanted.
fn is_test(node: Node) -> bool {
    match node {
        Node::Unary(op, _) => matches!(op, UnaryOp::Not | UnaryOp::Iszero),
        Node::Binary(op, ..) => op.is_comparison(),
        _ => matches!(node, Node::ShortCircuit(..)),
    }
}
