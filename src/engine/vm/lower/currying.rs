//! OCaml's calls with more or fewer arguments than the function has parameters.
//!
//! A *partial* application is a closure that holds a function and its first argument. A call of an
//! unknown function that takes another number of arguments enters an *adapter*, which passes the first
//! argument alone, and the rest to what that gives. Both are functions like any other.

use super::call::Known;
use super::entry::finish_functions;
use super::{Goal, Lowering, Task};
use crate::engine::vm::ir::{Capture, Function, Op, Operand, Program, Reg, Role};
use crate::runtime::Order;
use crate::syntax::{Node, NodeId, Tree};

/// A longer row of arguments is moved by one operation, which keeps the code linear.
const MOST_MOVES: u32 = 8;

/// Adds the adapters and partial applications that an item's calls and functions may need.
pub fn provide_for(tree: &Tree, root: NodeId, program: &mut Program) {
    let (mut most_args, mut most_params, first_function) = (0, 0, program.functions.len());
    for id in tree.subterms(root) {
        if let Node::Appl { args, .. } = tree[id] {
            most_args = most_args.max(args.len() as u32);
        } else if let Node::Fun { params, .. } = tree[id] {
            most_params = most_params.max(params.len() as u32);
        }
    }
    for args in program.adapters.len() as u32 + 1..=most_args {
        program.adapters.push(program.functions.len() as u32);
        add_function(program, root, Role::Adapter, args, adapter(args));
    }
    for lacking in program.partials.len() as u32 + 1..most_params {
        program.partials.push(program.functions.len() as u32);
        add_function(program, root, Role::Partial, lacking, partial(lacking));
    }
    if program.functions.len() > first_function {
        finish_functions(program, first_function);
    }
}

fn add_function(program: &mut Program, fun: NodeId, role: Role, arity: u32, ops: Vec<Op>) {
    let entry = program.ops.len() as u32;
    program.functions.push(Function { fun, role, entry, arity, captures: 2, registers: arity + 5 });
    program.ops.extend(ops);
    program.sites.resize(program.ops.len(), fun);
    program.inlined_in.resize(program.ops.len(), None);
}

/// The callee is where a closure would be.
fn adapter(args: u32) -> Vec<Op> {
    let (callee, frame) = (Reg(args + 1), Reg(args + 2));
    if args == 1 {
        return vec![
            Op::Curry { dst: frame, callee, first: Reg(1) },
            Op::Return(Operand::Reg(frame)),
        ];
    }
    let mut ops = vec![moved(frame.plus(1), Reg(1)), Op::CallValue { frame, callee, args: 1 }];
    match args - 1 {
        count @ ..=MOST_MOVES => ops.extend((1..=count).map(|n| moved(Reg(n), Reg(n + 1)))),
        count => ops.push(Op::MoveRow { dst: Reg(1), src: Reg(2), count }),
    }
    ops.push(Op::TailCallValue { callee: frame, args: args - 1 });
    ops
}

fn partial(lacking: u32) -> Vec<Op> {
    let [object, callee, first] = [1, 2, 3].map(|n| Reg(lacking + n));
    let mut ops =
        vec![Op::Field { dst: callee, object, word: 1 }, Op::Field { dst: first, object, word: 2 }];
    match lacking {
        ..=MOST_MOVES => ops.extend((1..=lacking).rev().map(|n| moved(Reg(n + 1), Reg(n)))),
        count => ops.push(Op::MoveRow { dst: Reg(2), src: Reg(1), count }),
    }
    ops.extend([moved(Reg(1), first), Op::TailCallValue { callee, args: lacking + 1 }]);
    ops
}

fn moved(dst: Reg, src: Reg) -> Op {
    Op::Move { dst, src: Operand::Reg(src) }
}

impl Lowering<'_> {
    /// Whether the callee is known to take another number of arguments.
    pub(super) fn is_curried(&self, call: NodeId) -> bool {
        let (callee, args) = self.parts(call);
        self.program.is_ocaml
            && self.known(callee).is_some_and(|it| it.arity as usize != args.len())
    }

    pub(super) fn curried_call(&mut self, id: NodeId, goal: Goal) {
        let (callee, args) = self.parts(id);
        self.then([Task::Operand(callee), Task::Curried(id, goal)]);
        let operands = args.iter().copied().map(Task::Operand);
        match self.order_of(id) {
            Order::Left => self.tasks.extend(operands.rev()),
            Order::Right => self.tasks.extend(operands),
        }
    }

    pub(super) fn finish_curried_call(&mut self, id: NodeId, goal: Goal) {
        let (callee, (written, args)) = (self.pop(), self.parts(id));
        let (known, mut args) =
            (self.known(written).expect("it was known"), self.pop_operands(id, args.len()));
        if args.len() < known.arity as usize {
            let partial = self.partial_application(id, callee, known.arity, &args);
            return self.deliver(partial, id, goal);
        }
        let rest = args.split_off(known.arity as usize);
        self.set_free(self.free.max(Reg(rest.len() as u32 + 2)));
        let result = Operand::Reg(self.call_on_operands(id, callee, Some(known), &args));
        if goal == Goal::Return {
            return self.enter_for_good(id, result, None, rest);
        }
        let result = self.call_on_operands(id, result, None, &rest);
        self.deliver(Operand::Reg(result), id, goal);
    }

    fn partial_application(
        &mut self,
        id: NodeId,
        mut callee: Operand,
        arity: u32,
        args: &[Operand],
    ) -> Operand {
        let dst = self.take_register();
        for (&arg, lacking) in args.iter().zip((1..arity).rev()) {
            let held = [callee, arg].map(|it| Capture::Reg(self.in_register(it, id)));
            let function = self.program.partial(lacking).expect("it came with the function");
            let first_capture = self.program.captures.len() as u32;
            self.program.captures.extend(held);
            self.emit(Op::Closure { dst, function, first_capture, running: dst }, id);
            callee = Operand::Reg(dst);
        }
        callee
    }

    /// Takes a register for the result.
    fn call_on_operands(
        &mut self,
        id: NodeId,
        callee: Operand,
        known: Option<Known>,
        args: &[Operand],
    ) -> Reg {
        let (frame, count) = (self.free, args.len() as u32);
        self.set_free(frame.plus(count + 1));
        args.iter().zip(1..).for_each(|(&arg, n)| self.deliver(arg, id, Goal::Into(frame.plus(n))));
        self.enter(id, frame, callee, known, count);
        self.set_free(frame.plus(1));
        frame
    }
}
