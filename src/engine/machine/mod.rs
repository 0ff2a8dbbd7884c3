//! The iterative machine: its state and its rules.
//!
//! The state is three parallel stacks, with one entry for each frame:
//!
//! | stack | each entry |
//! |---|---|
//! | `cstack` | a stack of labelled constructs: the work that the frame has left |
//! | `tempvalstack` | a stack of values: operands that wait for their construct |
//! | `envstack` | an environment |
//!
//! It starts with one frame, which holds `Expr1(program)`. A step looks at the top frame:
//!
//! | rule | when | does |
//! |---|---|---|
//! | `Expr1` | `Expr1(x)` is on top | replaces it with `Expr2(x)`, and pushes `Expr1` of each operand |
//! | `Expr2` | `Expr2(x)` is on top | pops it and its operands' values, and does what `x` means |
//! | `Return` | no construct is left | pops the frame, and pushes its value on the frame below |
//!
//! No rule calls another. What a recursive evaluator keeps on the call stack is here in the heap.
//!
//! Read this file and then `closure.rs`: they are the lecture's machine. The folders can wait.
//!
//! | folder | holds |
//! |---|---|
//! | `further_rules` | the rules for the constructs that the lecture does not have |
//! | `driver` | starting, stopping and looking at the machine |
//! | `shortcuts` | faster ways to take several steps, which change no result |

mod closure;
mod driver;
mod further_rules;
mod shortcuts;

use crate::runtime::{
    self, Env, Fault, Host, Order, Passing, Rulebook, Rules, TailCalls, World, operators,
};
use crate::syntax::{BinderId, Node, NodeId, Notation, Symbol, Tree};
pub use driver::{LabelledTerm, MachineSession, Rule, Step, Toplevel};
use driver::{Run, Stacks};
pub use further_rules::Stage;

pub type Value = runtime::Value<Env>;
type Values = runtime::curry::Values<Env>;

/// The three-stack machine, which can stop after any step and go on.
///
/// ```
/// use tristack::{Machine, Options};
///
/// let term = "1 + 2".parse()?;
/// let mut machine = Machine::new(&term, &Options::default());
/// while let Some(step) = machine.step(&mut ()) {
///     println!("{} {:?}", step.rule, machine.tempvalstack().last());
/// }
/// assert_eq!(machine.stats().steps, 7);
/// # Ok::<(), tristack::Error>(())
/// ```
pub struct Machine<'t> {
    pub(crate) cstack: Stacks<Labelled>,
    pub(crate) tempvalstack: Stacks<Value>,
    pub(crate) envstack: Vec<Env>,

    /// The program.
    pub(crate) tree: &'t Tree,
    /// Scope, passing, order and tail calls.
    rules: Rulebook,
    /// What operators act on: cells, output and limits.
    world: World<Env>,
    /// What the driver notes about the run.
    run: Run,
}

/// A construct that waits on `cstack`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Labelled {
    /// Its operands are yet to be evaluated.
    Expr1(NodeId),
    /// Its operands' values will be on `tempvalstack` when it is reached.
    Expr2(NodeId),
    /// A further `Expr2`, for the constructs that the lecture does not have.
    Expr2Again(Stage, NodeId),
    /// The `Expr2` that gives one name of a `Declrec` its value.
    Define(BinderId),
}

use Labelled::{Define, Expr1, Expr2, Expr2Again};

impl Machine<'_> {
    /// One step. This function defines the semantics.
    fn transition(&mut self, host: &mut dyn Host) -> Result<(), Fault> {
        match self.cstack.pop_in_frame() {
            Some(Expr1(x)) => self.expr1(x),
            Some(Expr2(x)) => self.expr2(x, host)?,
            None => self.return_value(),
            Some(Expr2Again(stage, x)) => self.expr2_again(stage, x)?,
            Some(Define(binder)) => self.define(binder),
        }
        Ok(())
    }

    fn expr1(&mut self, x: NodeId) {
        self.cstack.push(Expr2(x));
        match self.tree[x] {
            Node::Eint(_)
            | Node::Ebool(_)
            | Node::Den(..)
            | Node::Fun { .. }
            | Node::Rec { .. } => {}
            Node::Unary(_, a) => self.cstack.push(Expr1(a)),
            Node::Binary(_, a, b) => self.pushargs(x, &[a, b]),
            Node::Ifthenelse { guard, .. } => self.cstack.push(Expr1(guard)),
            Node::Let { value, .. } => self.cstack.push(Expr1(value)),
            Node::Appl { callee, .. } => match self.rules_at(x).passing {
                Passing::Value => self.pushargs(x, &self.tree.children(x)),
                Passing::Name | Passing::Need => self.cstack.push(Expr1(callee)),
            },
            _ => self.further_expr1(x),
        }
    }

    fn expr2(&mut self, x: NodeId, host: &mut dyn Host) -> Result<(), Fault> {
        let tree = self.tree;
        match tree[x] {
            Node::Eint(n) => self.give(operators::checked_word(n, &self.world.budget)?),
            Node::Ebool(b) => self.give(Value::Bool(b)),
            Node::Den(name, notation) => self.den(x, name, notation)?,
            Node::Fun { .. } => self.give(self.makefun(x, self.env())),
            Node::Rec { binder, fun } => self.give(self.makefunrec(binder, fun, self.env())?),
            Node::Unary(op, _) => {
                let value = operators::unary(op, self.take(), tree, &mut self.world.budget, host)?;
                self.give(value);
            }
            Node::Binary(op, ..) => {
                let [a, b] = self.take_both(x);
                let World { budget, cells, .. } = &mut self.world;
                let value = operators::binary(op, a, b, tree, budget, cells)?;
                self.give(value);
            }
            Node::Ifthenelse { then, otherwise, notation, .. } => {
                let holds = operators::guard(&self.take(), notation)?;
                self.cstack.push(Expr1(if holds { then } else { otherwise }));
            }
            Node::Let { binder, body, .. } => {
                let env = self.env().clone().bind(tree[binder].name, self.take());
                self.newframes(x, body, env);
            }
            Node::Appl { args, .. } if !tree.is_ocaml() => {
                let (function, args) = self.take_call(x, args);
                let (body, env) = self.applyfun(function, args)?;
                self.newframes(x, body, env);
            }
            _ => self.further_expr2(x, host)?,
        }
        Ok(())
    }

    /// The frame's one temporary, its value, becomes the top temporary of the frame below.
    #[inline(always)]
    fn return_value(&mut self) {
        self.cstack.merge_frame_down();
        self.tempvalstack.merge_frame_down();
        self.envstack.pop().unwrap_or_default().discard();
        self.run.note_return();
    }

    /// Pushes a frame that holds `Expr1(body)`, no temporaries and `env`, on behalf of `x`.
    fn newframes(&mut self, x: NodeId, body: NodeId, env: Env) {
        self.new_empty_frames(x, env);
        self.cstack.push(Expr1(body));
    }

    #[inline(always)]
    fn new_empty_frames(&mut self, x: NodeId, env: Env) {
        if self.can_reuse_frame(x) {
            let top = self.envstack.len() - 1;
            std::mem::replace(&mut self.envstack[top], env).discard();
            self.run.note_reuse(self.tree, x);
        } else {
            self.cstack.push_frame();
            self.tempvalstack.push_frame();
            self.envstack.push(env);
            self.run.note_frame(x);
        }
    }

    /// A frame with nothing left to do would only pass a value on. The lecture keeps it all the same.
    #[inline(always)]
    fn can_reuse_frame(&self, x: NodeId) -> bool {
        self.cstack.frame_is_empty() && self.rules.tail_calls_at(self.tree, x) == TailCalls::Reuse
    }

    /// Pushes `Expr1` of each operand of `x`, with the first to be evaluated on top.
    fn pushargs(&mut self, x: NodeId, operands: &[NodeId]) {
        self.expect_constructs(operands.len());
        let operands = operands.iter().copied().map(Expr1);
        match self.rules_at(x).order {
            Order::Left => self.cstack.extend(operands.rev()),
            Order::Right => self.cstack.extend(operands),
        }
    }

    /// Takes the values of the operands of `x`, in the order in which those are written.
    fn getargs(&mut self, x: NodeId, count: usize) -> Values {
        match self.rules_at(x).order {
            Order::Left => self.tempvalstack.drain_top(count).collect(),
            Order::Right => self.tempvalstack.drain_top(count).rev().collect(),
        }
    }

    fn take_both(&mut self, x: NodeId) -> [Value; 2] {
        let mut values = self.getargs(x, 2);
        [values.remove(0), values.remove(0)]
    }

    /// A name that is bound to a value gives it. Anything else is for the further rules.
    fn den(&mut self, x: NodeId, name: Symbol, notation: Notation) -> Result<(), Fault> {
        match self.env().lookup(name).or_else(|| self.lookup_statically(name)) {
            None => self.give(operators::unbound(x, notation)?),
            Some(pending @ (Value::Delayed(..) | Value::Slot(_))) => self.force(x, pending)?,
            Some(value) => self.give(value),
        }
        Ok(())
    }

    pub(crate) fn rules_at(&self, x: NodeId) -> Rules {
        self.rules.at(self.tree, x)
    }

    #[inline(always)]
    fn env(&self) -> &Env {
        self.envstack.last().expect("a machine that runs has a frame")
    }

    #[inline(always)]
    fn give(&mut self, value: Value) {
        self.tempvalstack.push(value);
    }

    #[inline(always)]
    fn take(&mut self) -> Value {
        self.tempvalstack.pop().expect("each operand has left its value")
    }
}
