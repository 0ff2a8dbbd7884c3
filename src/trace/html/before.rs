//! What the recorder has to know of a state, before a step changes it.

use super::heap::Heap;
use crate::engine::machine::{Labelled, Machine, Stage, Value};
use crate::runtime::{Cell, Env, Order, Passing, Scope};
use crate::syntax::{BinaryOp, Binders, Node};

pub struct Before {
    pub top: Option<Labelled>,
    pub depth: usize,
    /// The entries of all frames together.
    pub constructs: usize,
    pub temps: usize,
    pub scope: usize,
    /// The scope that the step extends, if it makes one, and the names that it binds there.
    pub parent: usize,
    pub names: Binders,
    /// The cell that the step fills.
    pub target: Option<Cell<Env>>,
}

impl Before {
    /// `machine` has not ended.
    pub fn of(machine: &Machine, heap: &mut Heap) -> Self {
        let (top, depth) = (machine.cstack.top().copied(), machine.envstack.len());
        let scope = heap.scope(&machine.envstack[depth - 1]);
        let (parent, names) = match (top, callee(machine)) {
            (_, Some(Value::Fun(fun, own))) => {
                let is_static = machine.options().scope == Scope::Static;
                (if is_static { heap.scope(own) } else { scope }, machine.tree.binders(*fun))
            }
            (Some(Labelled::Expr2(x)), _) => (scope, machine.tree.binders(x)),
            _ => (scope, Binders::default()),
        };
        let constructs = machine.cstack.items().len();
        let temps = machine.tempvalstack.items().len();
        Before { top, depth, constructs, temps, scope, parent, names, target: target(machine) }
    }
}

/// What the next step calls, if it is a call.
fn callee<'m>(machine: &'m Machine) -> Option<&'m Value> {
    let &Labelled::Expr2(x) = machine.cstack.top()? else { return None };
    let Node::Appl { args, .. } = machine.tree[x] else { return None };
    let by_value = machine.options().passing == Passing::Value;
    first_operand(machine, if by_value { args.len() } else { 0 })
}

fn target(machine: &Machine) -> Option<Cell<Env>> {
    let tree = machine.tree;
    let target = match *machine.cstack.top()? {
        Labelled::Expr2(x) if matches!(tree[x], Node::Binary(BinaryOp::Assign, ..)) => {
            first_operand(machine, 1).cloned()
        }
        Labelled::Expr2Again(Stage::Store, _) => temporary(machine, 1).cloned(),
        Labelled::Define(binder) => machine.envstack.last()?.lookup(tree[binder].name),
        _ => None,
    };
    match target? {
        Value::Cell(cell) | Value::Slot(cell) => Some(cell),
        _ => None,
    }
}

/// The value of the operand that is written first, given how many others were evaluated.
fn first_operand<'m>(machine: &'m Machine, others: usize) -> Option<&'m Value> {
    match machine.options().order_for(machine.phrase().notation) {
        Order::Left => temporary(machine, others),
        Order::Right => temporary(machine, 0),
    }
}

fn temporary<'m>(machine: &'m Machine, below_top: usize) -> Option<&'m Value> {
    machine.tempvalstack.items().iter().nth_back(below_top)
}
