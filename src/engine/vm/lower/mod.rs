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
mod expression;
mod inline;
mod matching;
mod names;
mod primitives;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::heap::Heap;
use super::ir::{Comparison, Condition, Demand, Function, Label, Op, Operand, Program, Reg, Role};
use super::link::LINK_LIMIT;
use super::word::{MAX_FUNCTIONS, MAX_LABELS};
use crate::analysis::resolve::{RecordId, Resolution, TOP_LEVEL};
use crate::runtime::{Context, Fault, Order};
use crate::syntax::{BinderId, ConstructorId, Node, NodeId, Notation, Symbol, Tree};
use by_binder::ByBinder;
use closures::{Closures, is_function};
use data::Subject;

/// Generous bounds on what resolving and closure conversion take for each node and each function.
const BYTES_PER_NODE: usize = 56;
const BYTES_PER_FUNCTION: usize = 192;

/// Keeps each search of the tree short, and so the whole pass linear.
const MAX_SEARCHED: usize = 48;

/// The names that a session's earlier items have defined. Their values are in the heap's constants,
/// and are known by now, so a call of one is a known call.
pub type Defined = FxHashMap<Symbol, Definition>;

#[derive(Clone, Copy)]
pub struct Definition {
    pub slot: u32,
    /// Some function reads the slot, so it must outlive the name.
    pub is_captured: bool,
}

/// Adds a phrase or an item to the program, as its new top level. If the code would take more than
/// `spare_memory`, nothing is added.
pub fn lower(
    context: Context,
    program: &mut Program,
    heap: &mut Heap,
    defined: &mut Defined,
    spare_memory: usize,
) -> Result<(), Fault> {
    let Context { tree, root, notation, options } = context;
    let resolution = Resolution::with_records_for(tree, root, is_function);
    let weight = if tree.is_ocaml() { resolution.node_count() } else { tree.weight() };
    let tables = weight * BYTES_PER_NODE + resolution.records().len() * BYTES_PER_FUNCTION;
    let spare_memory = spare_memory.checked_sub(tables).ok_or(Fault::Memory)?;
    let is_unbound = |id: NodeId| {
        matches!(tree[id], Node::Den(_, Notation::Term)) && resolution.binder(id).is_none()
    };
    program.is_ocaml = tree.is_ocaml();
    if program.is_ocaml {
        currying::provide_for(tree, root, program);
    } else {
        program.has_lazy = tree.node_ids().any(|id| matches!(tree[id], Node::Lazy(..)));
    }
    let (first_function, first_op, first_label) =
        (program.functions.len(), program.ops.len(), program.labels.len());
    let closures = Closures::new(tree, root, &resolution, first_function as u32);
    let mut lowering = Lowering {
        tree,
        closures: &closures,
        resolution: &resolution,
        order: options.order_for(notation),
        is_order_chosen: options.order.is_some(),
        max_int_bits: if tree.is_ocaml() { u64::MAX } else { options.max_int_bits },
        most_bytes: (spare_memory / 2).saturating_add(program.bytes()),
        has_unbound: !tree.is_ocaml() && tree.node_ids().any(is_unbound),
        layouts: FxHashMap::default(),
        program,
        heap,
        defined,
        failure: None,
        locals: ByBinder::new(&resolution, Operand::Unset),
        function: TOP_LEVEL,
        closure: Reg(0),
        fetched: SmallVec::new(),
        body: Label(0),
        free: Reg(0),
        registers: 0,
        tasks: Vec::new(),
        operands: Vec::new(),
    };
    if let Err(fault) =
        resolution.records().try_for_each(|function| lowering.lower_function(function, root))
    {
        program.functions.truncate(first_function);
        program.ops.truncate(first_op);
        program.sites.truncate(first_op);
        return Err(fault);
    }
    (program.top_level, program.globals) = (first_function, closures.globals);
    match program.is_ocaml {
        true => inline::small_functions(program, first_function, first_label),
        false => tabulate_labels(program, tree)?,
    }
    finish_functions(program, first_function);
    Ok(())
}

fn tabulate_labels(program: &mut Program, tree: &Tree) -> Result<(), Fault> {
    let overflows = |op: &Op| matches!(op, Op::Variant { label, .. } | Op::Unwrap { label, .. } if label.0 >= MAX_LABELS);
    if program.ops.iter().any(overflows) {
        return Err(Fault::Memory);
    }
    let label = |op: &Op| if let Op::Select { label, .. } = *op { Some(label) } else { None };
    program.layouts.tabulate(program.ops.iter().filter_map(label), tree);
    program.ops.shrink_to_fit();
    program.sites.shrink_to_fit();
    Ok(())
}

fn finish_functions(program: &mut Program, first_function: usize) {
    let called = program.functions[first_function..].iter().filter(|it| it.role != Role::TopLevel);
    program.widest_frame = called.fold(program.widest_frame, |widest, it| widest.max(it.registers));
    let mut liveness = std::mem::take(&mut program.liveness);
    liveness.extend(program, first_function);
    program.liveness = liveness;
}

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

/// What is to become of an expression's value.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    /// The register is written last of all, so the expression may read it.
    Into(Reg),
    Discard,
    Return,
    /// Jump if its truth is `when`. An error belongs to `user`.
    Branch {
        when: bool,
        target: Label,
        demand: Demand,
        user: NodeId,
    },
}

#[derive(Clone, Copy)]
enum Task {
    /// Lower an expression, and leave `free` as it was.
    Lower(NodeId, Goal),
    /// Lower an expression, and push on `operands` where its value is. That may take a register.
    Operand(NodeId),
    /// The same for a tail call's argument, which may go straight to its parameter's register.
    TailArgument {
        call: NodeId,
        index: u32,
    },
    /// The construct's operands are on `operands`.
    Finish(NodeId, Goal),
    /// The arguments are in place, in the frame that starts at this register.
    Call(NodeId, Reg, Goal),
    /// The values of the fields are in place, from this register on.
    Record(NodeId, Reg, Goal),
    /// Test an arm's pattern, and jump if it does not fit.
    Pattern(NodeId, Subject, Label),
    /// A call with more or fewer arguments than its known function takes has them on `operands`.
    Curried(NodeId, Goal),
    /// The body of a `try`, whose handler has this record and this label, is on `operands`.
    Handle(NodeId, Reg, Label, Goal),
    Emit(Op, NodeId),
    Bind(BinderId),
    Define(BinderId, NodeId),
    Push(Reg),
    Free(Reg),
    Place(Label),
    Give(Operand, NodeId, Goal),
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
