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
    self, Answer, Budget, Cells, Env, Fault, Host, Options, Order, Passing, Pool, TailCalls,
    operators,
};
use crate::syntax::{BinderId, Error, Node, NodeId, Notation, Symbol, Tree};
use driver::Stacks;
pub use driver::{LabelledTerm, Rule, Step, Toplevel};

pub type Value = runtime::Value<Env>;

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
    /// The construct that made each frame. The rules do not need it; backtraces do.
    pub(crate) origins: Vec<NodeId>,

    pub(crate) tree: &'t Tree,
    root: NodeId,
    notation: Notation,
    options: Options,
    order: Order,
    /// The scope that functions are made for. A session may call them under another one later.
    closure_scope: runtime::Scope,
    budget: Budget,
    result: Option<Result<Answer, Error>>,
    cells: Cells<Env>,
    pool: Pool,
    shortcuts: Option<Box<shortcuts::Table>>,
}

/// A construct that waits on `cstack`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Labelled {
    /// Its operands are yet to be evaluated.
    Expr1(NodeId),
    /// Its operands' values will be on `tempvalstack` when it is reached.
    Expr2(NodeId),
    /// A further `Expr2`, for the constructs that the course's machine does not have.
    Expr2Again(Stage, NodeId),
    /// The `Expr2` that gives one name of a `Declrec` its value.
    Define(BinderId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The right operand of `&&` or `||` must be a boolean too.
    Check,
    /// A `While` drops its body's value, and tests its guard again.
    Loop,
    /// A `Den` has found a suspension, or a `Match` a lazy list. It gets a frame of its own.
    Force,
    /// A suspension that was passed by need, or a lazy list, keeps its value.
    Store,
    /// A `Lazy` that is being forced puts its head and its tail together.
    Pair,
}

use Labelled::{Define, Expr1, Expr2, Expr2Again};

impl Machine<'_> {
    /// One step. This function defines the semantics.
    #[inline]
    fn transition(&mut self, host: &mut dyn Host) -> Result<(), Fault> {
        match self.cstack.pop_in_frame() {
            Some(Expr1(x)) => self.expr1(x),
            Some(Expr2(x)) => self.expr2(x, host)?,
            Some(Expr2Again(stage, x)) => self.expr2_again(stage, x)?,
            Some(Define(binder)) => self.define(binder),
            None => self.return_value(),
        }
        self.budget.steps += 1;
        Ok(())
    }

    fn expr1(&mut self, x: NodeId) {
        self.cstack.push(Expr2(x));
        match self.tree[x] {
            Node::Unary(_, operand)
            | Node::ShortCircuit(_, operand, _)
            | Node::Ifthenelse { guard: operand, .. }
            | Node::Let { value: operand, .. }
            | Node::Seq(operand, _)
            | Node::Field(operand, _)
            | Node::Variant(_, operand)
            | Node::Match { subject: operand, .. }
            | Node::While { guard: operand, .. } => self.cstack.push(Expr1(operand)),
            Node::Binary(_, a, b) => self.push_operands(a, &[b]),
            Node::Appl { callee, args } if self.options.passing == Passing::Value => {
                self.push_operands(callee, &self.tree[args]);
            }
            Node::Appl { callee, .. } => self.cstack.push(Expr1(callee)),
            Node::Record { values, .. } => {
                if let [first, rest @ ..] = &self.tree[values] {
                    self.push_operands(*first, rest);
                }
            }
            Node::Eint(_) | Node::BigEint(_) | Node::Ebool(_) | Node::Den(..) => {}
            Node::Unit { .. } | Node::Estring(_) | Node::Nil | Node::Lazy(..) => {}
            Node::Fun { .. } | Node::Rec { .. } | Node::Declrec { .. } => {}
            crate::syntax::ocaml_only!() => unreachable!("no `Term` is in OCaml notation"),
            Node::Typedef { .. } | Node::Arm { .. } => {}
        }
    }

    /// Pushes `Expr1` of each operand, the first to be evaluated last.
    fn push_operands(&mut self, first: NodeId, rest: &[NodeId]) {
        self.expect_constructs(1 + rest.len());
        let operands = [first].into_iter().chain(rest.iter().copied()).map(Expr1);
        match self.order {
            Order::Left => operands.rev().for_each(|operand| self.cstack.push(operand)),
            Order::Right => operands.for_each(|operand| self.cstack.push(operand)),
        }
    }

    fn expr2(&mut self, x: NodeId, host: &mut dyn Host) -> Result<(), Fault> {
        match self.tree[x] {
            Node::Eint(n) => self.give(operators::checked_word(n, &self.budget)?),
            Node::BigEint(n) => {
                self.give(operators::checked_integer(self.tree[n].clone(), &self.budget)?);
            }
            Node::Ebool(b) => self.give(Value::Bool(b)),
            Node::Den(name, notation) => self.den(x, name, notation)?,
            Node::Fun { .. } => self.give(self.makefun(x, self.env())),
            Node::Rec { binder, fun } => self.give(self.makefunrec(binder, fun, self.env())?),
            Node::Unary(op, _) => {
                let value = operators::unary(op, self.take(), self.tree, &mut self.budget, host)?;
                self.give(value);
            }
            Node::Binary(op, ..) => {
                let (a, b) = self.take_both();
                let value =
                    operators::binary(op, a, b, self.tree, &mut self.budget, &mut self.cells)?;
                self.give(value);
            }
            Node::Ifthenelse { then, otherwise, notation, .. } => {
                let holds = operators::guard(&self.take(), notation)?;
                self.cstack.push(Expr1(if holds { then } else { otherwise }));
            }
            Node::Let { binder, body, .. } => {
                let env = self.env().clone().bind(self.tree[binder].name, self.take());
                self.push_frame(x, body, env);
            }
            Node::Appl { args, .. } => {
                let (function, args) = self.take_call(args);
                let (body, env) = self.applyfun(function, args.into_iter())?;
                self.push_frame(x, body, env);
            }
            Node::Declrec { parts, .. } => self.declrec(x, parts),
            Node::Seq(_, next) => {
                self.take();
                self.cstack.push(Expr1(next));
            }
            Node::ShortCircuit(op, _, right) => match operators::boolean(&self.take(), 0)? {
                left if left == op.deciding_value() => self.give(Value::Bool(left)),
                _ => {
                    self.push_check(x);
                    self.cstack.push(Expr1(right));
                }
            },
            Node::While { body, .. } => match operators::guard(&self.take(), Notation::Decl)? {
                true => self.cstack.extend([Expr2Again(Stage::Loop, x), Expr1(body)]),
                false => self.give(Value::Bool(false)),
            },
            Node::Typedef { body, .. } => self.cstack.push(Expr1(body)),
            Node::Unit { .. } => self.give(Value::Unit),
            Node::Estring(text) => self.give(Value::from_literal(self.tree.shared_text(text))),
            Node::Nil => self.give(Value::Nil),
            Node::Lazy(..) => self.give(Value::lazy(x, self.env().captured())),
            Node::Record { values, .. } => self.record(x, values),
            Node::Field(_, label) => self.field(label)?,
            Node::Variant(label, _) => self.variant(label),
            Node::Match { arms, .. } => self.match_arms(x, arms)?,
            crate::syntax::ocaml_only!() => unreachable!("no `Term` is in OCaml notation"),
            Node::Arm { .. } => unreachable!("a `Match` goes straight to its arm's body"),
        }
        Ok(())
    }

    fn den(&mut self, x: NodeId, name: Symbol, notation: Notation) -> Result<(), Fault> {
        let value = match self.env().lookup(name) {
            None => operators::unbound(x, notation)?,
            Some(Value::Slot(slot)) => match slot.get() {
                Value::Unset => return Err(Fault::TooEarly),
                Value::Delayed(..) => Value::Slot(slot),
                value => value,
            },
            Some(value) => value,
        };
        if let Value::Delayed(..) | Value::Slot(_) = value {
            self.cstack.push(Expr2Again(Stage::Force, x));
        }
        self.give(value);
        Ok(())
    }

    /// The frame's one temporary, its value, becomes the top temporary of the frame below.
    #[inline(always)]
    fn return_value(&mut self) {
        self.cstack.merge_frame_down();
        self.tempvalstack.merge_frame_down();
        if let Some(env) = self.envstack.pop() {
            self.pool.recycle(env);
        }
        self.origins.pop();
    }

    /// Pushes a frame that holds `Expr1(body)`, no temporaries and `env`.
    #[inline]
    fn push_frame(&mut self, origin: NodeId, body: NodeId, env: Env) {
        self.open_frame(origin, env);
        self.cstack.push(Expr1(body));
    }

    #[inline(always)]
    fn open_frame(&mut self, origin: NodeId, env: Env) {
        if self.options.tail_calls == TailCalls::Reuse && self.cstack.frame_is_empty() {
            let top = self.envstack.len() - 1;
            self.pool.recycle(std::mem::replace(&mut self.envstack[top], env));
            if let Node::Appl { .. } = self.tree[origin] {
                self.origins[top] = origin;
            }
        } else {
            self.cstack.push_frame();
            self.tempvalstack.push_frame();
            self.envstack.push(env);
            self.origins.push(origin);
            self.budget.max_depth = self.budget.max_depth.max(self.envstack.len());
        }
    }

    /// The values of two operands, in the order in which they are written.
    #[inline]
    fn take_both(&mut self) -> (Value, Value) {
        let (later, earlier) = (self.take(), self.take());
        self.as_written(earlier, later)
    }

    #[inline]
    fn as_written<T>(&self, evaluated_first: T, evaluated_second: T) -> (T, T) {
        match self.order {
            Order::Left => (evaluated_first, evaluated_second),
            Order::Right => (evaluated_second, evaluated_first),
        }
    }

    #[inline]
    fn env(&self) -> &Env {
        self.envstack.last().expect("a machine that runs has a frame")
    }

    #[inline]
    fn give(&mut self, value: Value) {
        self.tempvalstack.push(value);
    }

    #[inline]
    fn take(&mut self) -> Value {
        self.tempvalstack.pop().expect("each operand has left its value")
    }
}
