//! The bookkeeping of the two engines that recurse: depth, limits, pending calls and a watcher.
//!
//! With this out of the way, each of them reads as the definition that it is.

use std::io;
use std::ops::ControlFlow;

use super::session::{Ending, Ran};
use crate::memory::meter::Charge;
use crate::runtime::primitives::{self, Thrown, Values};
use crate::runtime::{
    Answer, Context, Environment, Fault, FileMode, Host, Options, Order, Outcome, Rulebook, Stats,
    Value, World, curry, operators,
};
use crate::syntax::{BinaryOp, Error, NodeId, Notation, Primitive, Tree, UnaryOp};

/// A host that also sees each evaluation begin and end, which is enough to write a derivation.
pub trait Watcher<E>: Host {
    fn enter(&mut self, step: u64, tree: &Tree, term: NodeId, env: &E);

    /// The latest evaluation that has not ended gives `value`.
    fn leave(&mut self, tree: &Tree, value: &Value<E>);

    /// The latest evaluation that has not ended raises `exception`.
    fn raise(&mut self, tree: &Tree, exception: &Value<E>) {
        self.leave(tree, exception);
    }

    /// Whether anybody looks at the terms.
    fn is_watching(&self) -> bool {
        true
    }
}

pub struct Bookkeeping<'w, E: 'static> {
    pub world: World<E>,
    pub rules: Rulebook,
    /// The exception on its way, while the failure is [`Fault::Uncaught`].
    pub raised: Option<Value<E>>,
    /// The `Appl`s whose bodies are being evaluated, the outermost first.
    pub calls: Vec<NodeId>,
    depth: u32,
    max_depth: u32,
    watcher: &'w mut dyn Watcher<E>,
}

/// A fault, and the construct that it happened in.
pub struct Failure(pub Fault, pub NodeId);

pub type Evaluated<E> = Result<Value<E>, Failure>;

pub trait At<T> {
    fn at(self, construct: NodeId) -> Result<T, Failure>;
}

impl<T> At<T> for Result<T, Fault> {
    fn at(self, construct: NodeId) -> Result<T, Failure> {
        self.map_err(|fault| Failure(fault, construct))
    }
}

impl<'w, E: Environment> Bookkeeping<'w, E> {
    /// `max_depth` bounds the evaluations that are nested in one another.
    pub fn new(
        world: World<E>,
        notation: Notation,
        options: &Options,
        max_depth: u32,
        watcher: &'w mut dyn Watcher<E>,
    ) -> Self {
        let (rules, calls) = (Rulebook::new(options, notation), Vec::new());
        Bookkeeping { world, rules, raised: None, calls, depth: 0, max_depth, watcher }
    }

    /// Begins one evaluation, which is one step. `bytes` is what the engine holds off the meter.
    pub fn enter(&mut self, tree: &Tree, e: NodeId, env: &E, bytes: usize) -> Result<(), Failure> {
        if self.depth == self.max_depth {
            return Err(Failure(Fault::Depth(self.max_depth), e));
        }
        if self.world.budget.is_due() {
            self.world.checkpoint(self.calls.len(), bytes, self.watcher).at(e)?;
        }
        let budget = &mut self.world.budget;
        budget.steps += 1;
        budget.max_depth = budget.max_depth.max(self.calls.len());
        self.depth += 1;
        self.watcher.enter(budget.steps, tree, e, env);
        Ok(())
    }

    pub fn leave(&mut self, tree: &Tree, evaluated: Evaluated<E>) -> Evaluated<E> {
        self.depth -= 1;
        match (&evaluated, &self.raised) {
            (Ok(value), _) => self.watcher.leave(tree, value),
            (Err(Failure(Fault::Uncaught, _)), Some(exception)) => {
                self.watcher.raise(tree, exception)
            }
            (Err(_), _) => {}
        }
        evaluated
    }

    pub fn is_watched(&self) -> bool {
        self.watcher.is_watching()
    }

    /// The indices of the `count` operands of `e`, in the order in which they are evaluated.
    pub fn in_order(
        &self,
        tree: &Tree,
        e: NodeId,
        count: usize,
    ) -> impl Iterator<Item = usize> + use<E> {
        let order = self.rules.at(tree, e).order;
        (0..count).map(move |at| if order == Order::Left { at } else { count - 1 - at })
    }

    pub fn primitive(
        &mut self,
        tree: &Tree,
        primitive: Primitive,
        operands: &[Value<E>],
    ) -> Result<Value<E>, Fault> {
        primitives::on_values(primitive, operands, tree, &mut self.world, self.watcher).map_err(
            |thrown| match thrown {
                Thrown::Exception(exception) => {
                    self.raised = Some(exception);
                    Fault::Uncaught
                }
                Thrown::Fault(fault) => fault,
            },
        )
    }

    pub fn unary(&mut self, tree: &Tree, op: UnaryOp, a: Value<E>) -> Result<Value<E>, Fault> {
        operators::unary(op, a, tree, &mut self.world.budget, self.watcher)
    }

    pub fn binary(
        &mut self,
        tree: &Tree,
        op: BinaryOp,
        mut operands: Operands<E>,
    ) -> Result<Value<E>, Fault> {
        let (b, a) = (operands.remove(1), operands.remove(0));
        operators::binary(op, a, b, tree, &mut self.world.budget, &mut self.world.cells)
    }

    /// Every node that `evaluated` and `calls` name must be in the context's tree.
    pub fn finish(mut self, evaluated: Evaluated<E>, context: Context) -> Outcome {
        let result = evaluated.and_then(|value| {
            operators::result(&value, context.tree, &mut self.world.budget).at(context.root)
        });
        let stats = self.world.budget.latest_stats(self.calls.len());
        Outcome { result: result.map_err(|failure| self.explain(failure, context)), stats }
    }

    /// The same for an item of a session. It also gives the item's value or its exception.
    pub fn finish_item(
        mut self,
        evaluated: Evaluated<E>,
        context: Context,
    ) -> (Ran, Option<Value<E>>, World<E>) {
        let stats = self.world.budget.latest_stats(self.calls.len());
        let (ending, last) = match (evaluated, self.raised.take()) {
            (Ok(value), _) => (Ending::Value, Some(value)),
            (Err(Failure(Fault::Exit(code), _)), _) => (Ending::Exit(code), None),
            (Err(Failure(Fault::Uncaught, at)), Some(exception)) => {
                let error = context.uncaught(
                    &Values::new(context.tree),
                    &exception,
                    at,
                    self.calls.drain(..).rev(),
                );
                (Ending::Exception(error), Some(exception))
            }
            (Err(failure), _) => (Ending::Failed(self.explain(failure, context)), None),
        };
        (Ran { ending, stats }, last, self.world)
    }

    fn explain(&mut self, Failure(fault, at): Failure, context: Context) -> Error {
        let error = context.explain(fault, at, self.calls.drain(..).rev());
        let advice = "this engine recurses; --engine machine needs far less memory";
        if fault == Fault::Memory { error.with_help(advice.to_owned()) } else { error }
    }
}

pub type Operands<E> = curry::Values<E>;

/// Accounts for the lists that a call or a `declrec` with this many parts holds while it is pending.
pub fn lists_of(parts: usize) -> Charge {
    Charge::new(parts * 2 * size_of::<Value<()>>())
}

pub struct Unwatched<'h>(pub &'h mut dyn Host);

impl<E> Watcher<E> for Unwatched<'_> {
    fn enter(&mut self, _: u64, _: &Tree, _: NodeId, _: &E) {}

    fn leave(&mut self, _: &Tree, _: &Value<E>) {}

    fn is_watching(&self) -> bool {
        false
    }
}

impl Host for Unwatched<'_> {
    fn print(&mut self, line: &str) {
        self.0.print(line);
    }

    fn stream(&mut self, data: &Answer) -> bool {
        self.0.stream(data)
    }

    fn poll(&mut self, stats: &Stats) -> ControlFlow<()> {
        self.0.poll(stats)
    }

    fn write(&mut self, channel: u32, bytes: &[u8]) -> io::Result<()> {
        self.0.write(channel, bytes)
    }

    fn flush(&mut self, channel: u32) -> io::Result<()> {
        self.0.flush(channel)
    }

    fn read(&mut self, channel: u32) -> io::Result<Vec<u8>> {
        self.0.read(channel)
    }

    fn open(&mut self, path: &[u8], mode: FileMode) -> io::Result<u32> {
        self.0.open(path, mode)
    }

    fn close(&mut self, channel: u32) -> io::Result<()> {
        self.0.close(channel)
    }

    fn arguments(&mut self) -> Vec<Vec<u8>> {
        self.0.arguments()
    }

    fn clock(&mut self) -> f64 {
        self.0.clock()
    }

    fn seed(&mut self) -> u64 {
        self.0.seed()
    }
}
