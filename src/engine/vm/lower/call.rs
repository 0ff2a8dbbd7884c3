//! Lowering calls and tail calls.

use smallvec::SmallVec;

use super::{Goal, Lowering, MAX_SEARCHED, Task};
use crate::engine::vm::ir::{Function, Op, Operand, Reg};
use crate::runtime::Order;
use crate::syntax::{Node, NodeId};

/// A function that a call is known to enter.
#[derive(Clone, Copy)]
pub(super) struct Known {
    pub function: u32,
    pub arity: u32,
    pub has_closure: bool,
}

impl<'t> Lowering<'t> {
    pub(super) fn call(&mut self, id: NodeId, goal: Goal) {
        let (frame, (callee, args)) = (self.free, self.parts(id));
        self.then([Task::Call(id, frame, goal)]);
        let is_callee_first = self.is_callee_first(id);
        if !is_callee_first {
            self.then([Task::Operand(callee)]);
        }
        self.fill_row(id, args, frame.plus(1));
        if is_callee_first {
            self.then([Task::Operand(callee)]);
        }
    }

    /// Evaluates the operands into the registers from `first` on.
    pub(super) fn fill_row(&mut self, id: NodeId, operands: &[NodeId], first: Reg) {
        let end = first.plus(operands.len() as u32);
        self.then([Task::Free(end)]);
        let places = operands.iter().copied().zip((first.0..end.0).map(Reg));
        match self.order_of(id) {
            Order::Left => places.rev().for_each(|(operand, place)| {
                self.then([Task::Free(place), Task::Lower(operand, Goal::Into(place))]);
            }),
            Order::Right => places.for_each(|(operand, place)| {
                let free = if place.plus(1) == end { place } else { end };
                self.then([Task::Free(free), Task::Lower(operand, Goal::Into(place))]);
            }),
        }
    }

    pub(super) fn finish_call(&mut self, id: NodeId, frame: Reg, goal: Goal) {
        let (callee, args) = (self.pop(), self.parts(id).1.len() as u32);
        self.enter(id, frame, callee, self.known_function(id), args);
        self.deliver(Operand::Reg(frame), id, goal);
    }

    /// Makes a call whose arguments are in place.
    pub(super) fn enter(
        &mut self,
        id: NodeId,
        frame: Reg,
        callee: Operand,
        known: Option<Known>,
        args: u32,
    ) {
        match known {
            Some(Known { function, has_closure, .. }) => {
                if has_closure {
                    self.deliver(callee, id, Goal::Into(frame.plus(args + 1)));
                }
                self.emit(Op::Call { frame, function }, id);
            }
            None => {
                let callee = self.in_register(callee, id);
                self.emit(Op::CallValue { frame, callee, args }, id);
            }
        }
    }

    /// The operands are left in the order of evaluation, and the temporaries among them are kept
    /// clear of the registers that they will be moved to.
    pub(super) fn tail_call(&mut self, id: NodeId) {
        let (callee, args) = self.parts(id);
        self.set_free(self.free.max(Reg(args.len() as u32 + 2)));
        self.then([Task::Finish(id, Goal::Return)]);
        let is_callee_first = self.is_callee_first(id);
        if !is_callee_first {
            self.then([Task::Operand(callee)]);
        }
        let arguments = (0..args.len() as u32).map(|index| Task::TailArgument { call: id, index });
        match self.order_of(id) {
            Order::Left => self.tasks.extend(arguments.rev()),
            Order::Right => self.tasks.extend(arguments),
        }
        if is_callee_first {
            self.then([Task::Operand(callee)]);
        }
    }

    pub(super) fn tail_argument(&mut self, call: NodeId, index: u32) {
        let (callee, args) = self.parts(call);
        let (arg, place) = (args[index as usize], Reg(index + 1));
        let (before, after) = (&args[..index as usize], &args[index as usize + 1..]);
        let (done, to_come) =
            if self.order_of(call) == Order::Left { (before, after) } else { (after, before) };
        let waiting = done.len() + usize::from(self.is_callee_first(call));
        let is_free = args.len() < MAX_SEARCHED
            && !self.operands[self.operands.len() - waiting..].contains(&Operand::Reg(place))
            && !self.may_read(to_come.iter().copied().chain([callee]).collect(), place);
        if is_free {
            self.then([Task::Lower(arg, Goal::Into(place)), Task::Push(place)]);
        } else {
            self.operand(arg);
        }
    }

    pub(super) fn finish_tail_call(&mut self, id: NodeId) {
        let (_, args) = self.parts(id);
        let mut sources = self.operands.split_off(self.operands.len() - args.len() - 1);
        let callee = sources.remove(if self.is_callee_first(id) { 0 } else { args.len() });
        if self.order_of(id) == Order::Right {
            sources.reverse();
        }
        self.enter_for_good(id, callee, self.known_function(id), sources);
    }

    /// Makes a tail call. The free register must be above the arguments' places and the closure's.
    pub(super) fn enter_for_good(
        &mut self,
        id: NodeId,
        mut callee: Operand,
        known: Option<Known>,
        mut sources: Vec<Operand>,
    ) {
        let args = sources.len() as u32;
        let is_overwritten = |source: Operand| match source {
            Operand::Reg(Reg(n @ 1..)) if n <= args => sources[n as usize - 1] != source,
            _ => false,
        };
        // A closure belongs after the arguments. `TailCallValue` puts it there, if it is left to find.
        if known.map_or_else(|| is_overwritten(callee), |known| known.has_closure) {
            sources.push(callee);
            callee = Operand::Reg(Reg(args + 1));
        }
        self.move_to_parameters(sources, id);
        match known {
            Some(known) if known.function == self.closures.index(self.function) => {
                self.emit(Op::Repeat(self.body), id)
            }
            Some(Known { function, .. }) => self.emit(Op::TailCall { function }, id),
            None => {
                let callee = self.in_register(callee, id);
                self.emit(Op::TailCallValue { callee, args }, id);
            }
        }
    }

    /// Moves the sources to the registers from 1 on, as if all at once.
    fn move_to_parameters(&mut self, mut sources: Vec<Operand>, site: NodeId) {
        for at in 0..sources.len() {
            if let source @ Operand::Reg(Reg(n @ 1..)) = sources[at]
                && n as usize <= at
                && sources[n as usize - 1] != source
            {
                let dst = self.take_register();
                self.emit(Op::Move { dst, src: source }, site);
                sources[at] = Operand::Reg(dst);
            }
        }
        for (source, n) in sources.into_iter().zip(1..) {
            self.deliver(source, site, Goal::Into(Reg(n)));
        }
    }

    /// Whether the last thing that the expression does may be a call. It says yes when in doubt.
    pub(super) fn may_end_in_call(&self, id: NodeId) -> bool {
        let mut endings: SmallVec<[NodeId; 8]> = [id].into_iter().collect();
        for _ in 0..MAX_SEARCHED {
            let Some(id) = endings.pop() else { return false };
            match self.tree[id] {
                Node::Appl { .. } => return true,
                Node::Ifthenelse { then, otherwise, .. } => endings.extend([then, otherwise]),
                Node::Match { arms, .. } => endings.extend_from_slice(&self.tree[arms]),
                Node::Declrec { parts, .. } => endings.push(self.tree.declrec_parts(parts).1),
                Node::Let { body, .. }
                | Node::Arm { body, .. }
                | Node::Typedef { body, .. }
                | Node::Seq(_, body)
                | Node::ShortCircuit(_, _, body) => endings.push(body),
                _ => {}
            }
        }
        true
    }

    fn may_read(&self, terms: SmallVec<[NodeId; 8]>, register: Reg) -> bool {
        let names_it = |id: NodeId| {
            matches!(self.tree[id], Node::Den(..))
                && self.resolution.binder(id).is_some_and(|binder| {
                    self.storage_at_hand(binder, self.function) == Some(Operand::Reg(register))
                })
        };
        let holds_closure =
            register == self.closure && self.closures.field_count(self.function) > 0;
        holds_closure || self.may_hold(terms, names_it)
    }

    /// Fetching a bound name has no effect, so it waits until the arguments are done.
    fn is_callee_first(&self, call: NodeId) -> bool {
        let (callee, _) = self.parts(call);
        let is_plain_name = matches!(self.tree[callee], Node::Den(..))
            && self
                .resolution
                .binder(callee)
                .map_or(self.program.is_ocaml, |b| !self.closures.name(b).is_boxed);
        self.order_of(call) == Order::Left && !is_plain_name
    }

    /// The function that is called, if that is known and it takes this many arguments.
    fn known_function(&self, call: NodeId) -> Option<Known> {
        let (callee, args) = self.parts(call);
        self.known(callee).filter(|known| known.arity as usize == args.len())
    }

    /// The function that an expression is known to give.
    pub(super) fn known(&self, callee: NodeId) -> Option<Known> {
        let Node::Den(..) = self.tree[callee] else { return None };
        let Some(binder) = self.resolution.binder(callee) else {
            let function = self.heap.function(self.defined_value(callee)?)?;
            let Function { arity, captures, .. } = self.program.functions[function];
            return Some(Known { function: function as u32, arity, has_closure: captures > 0 });
        };
        let record = self.closures.name(binder).function?;
        Some(Known {
            function: self.closures.index(record),
            arity: self.tree.binders(self.resolution.record(record).fun?).len() as u32,
            has_closure: self.closures.field_count(record) > 0,
        })
    }

    pub(super) fn parts(&self, call: NodeId) -> (NodeId, &'t [NodeId]) {
        let Node::Appl { callee, args } = self.tree[call] else { unreachable!("this is a call") };
        (callee, &self.tree[args])
    }
}
