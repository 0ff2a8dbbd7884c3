//! Takes single steps, and tells what each has done to the frames.
//!
//! The machine does not note which frames are calls, or which are the library's. Whoever shows
//! either learns it here, by looking at the top of the stacks before each step and after it.

use crate::engine::machine::{Labelled, Machine, Stage, Step, Value};
use crate::runtime::{Env, Host, Order, Parts, Passing};
use crate::syntax::{Binders, Node, NodeId};

pub struct Follower {
    /// One for each frame of the machine.
    pub frames: Vec<Frame>,
    hides_library: bool,
}

#[derive(Clone, Copy)]
pub struct Frame {
    /// A call has pushed it, or has taken it over.
    pub is_call: bool,
    /// It runs the library's code, and that is not shown.
    pub is_hidden: bool,
}

/// What one step has done.
pub struct Effect {
    pub step: Step,
    /// The construct that it has popped. A `Return` finds none.
    pub top: Option<Labelled>,
    /// How many constructs, of all frames together, it has left alone.
    pub kept: usize,
    pub opening: Option<Opening>,
    pub depth_before: usize,
    pub was_hidden: bool,
}

/// A frame that a step has pushed or used again, on behalf of the construct `by`.
pub struct Opening {
    pub by: NodeId,
    /// Where to look for the name of the function. In `f a b`, the one that `f a` gives is not `f`.
    pub named_by: NodeId,
    /// The names that it binds. There are none if it goes back to an earlier environment.
    pub names: Option<Binders>,
    /// Of a call: the `Fun`, and the closure's environment.
    pub callee: Option<(NodeId, Env)>,
    /// Of a `Match` or a `Try`: the position of the arm.
    pub arm: Option<usize>,
}

impl Follower {
    pub fn new(machine: &Machine, enters_library: bool) -> Self {
        let hides_library = !enters_library && machine.tree.is_ocaml();
        let frame = |at| Frame {
            is_call: seems_a_call(machine, at),
            is_hidden: hides_library && seems_the_librarys(machine, at),
        };
        Follower { frames: (0..machine.envstack.len()).map(frame).collect(), hides_library }
    }

    /// `None` means that the run has ended, or that this step has failed.
    pub fn step(&mut self, machine: &mut Machine, host: &mut dyn Host) -> Option<Effect> {
        let (top, depth_before) = (machine.cstack.top().copied(), machine.envstack.len());
        let (callee, was_hidden) = (next_callee(machine), self.is_hidden());
        let popped = match top {
            Some(Labelled::Expr2Again(Stage::Unwind, _)) => {
                machine.cstack.frame(depth_before - 1).len().min(2)
            }
            _ => usize::from(top.is_some()),
        };
        let kept = machine.cstack.items().len() - popped;
        // An exception that meets its handler is that construct's step.
        let by = machine.cstack.items().get(kept).and_then(|entry| entry.node());
        let step = machine.step(host)?;
        let opening = top.zip(by).and_then(|(top, by)| opening(machine, top, by, kept, callee));
        self.frames.truncate(machine.envstack.len());
        if let Some(Opening { by, names, callee, .. }) = &opening {
            let replaced = self.frames.pop_if(|_| machine.envstack.len() == depth_before);
            let code = match (callee, names) {
                (Some((fun, _)), _) => *fun,
                (None, Some(_)) => *by,
                (None, None) => machine.cstack.top().and_then(|it| it.node()).unwrap_or(*by),
            };
            self.frames.push(Frame {
                is_call: callee.is_some() || replaced.is_some_and(|frame| frame.is_call),
                is_hidden: self.hides_library && machine.tree.is_library(code),
            });
        }
        Some(Effect { step, top, kept, opening, depth_before, was_hidden })
    }

    /// Whether the machine is in the middle of a library call.
    pub fn is_hidden(&self) -> bool {
        self.frames.last().is_some_and(|frame| frame.is_hidden)
    }

    /// Whether the call on top has its result, so that the next step pops its last frame.
    pub fn is_returning(&self, machine: &Machine) -> bool {
        machine.cstack.top().is_none()
            && self.frames.last().is_some_and(|frame| frame.is_call && !frame.is_hidden)
    }
}

impl Effect {
    pub fn is_call(&self) -> bool {
        self.opening.as_ref().is_some_and(|opening| opening.callee.is_some())
    }

    /// Whether an exception has set out in the program's own code, or has come out of the library.
    pub fn has_raised(&self, machine: &Machine) -> bool {
        is_unwinding(machine.cstack.top().copied()) && (self.was_hidden || !is_unwinding(self.top))
    }

    pub fn has_caught(&self, machine: &Machine) -> bool {
        is_unwinding(self.top) && !is_unwinding(machine.cstack.top().copied())
    }
}

pub fn is_unwinding(top: Option<Labelled>) -> bool {
    matches!(top, Some(Labelled::Expr2Again(Stage::Unwind, _)))
}

fn opening(
    machine: &Machine,
    top: Labelled,
    by: NodeId,
    kept: usize,
    callee: Option<(NodeId, Env)>,
) -> Option<Opening> {
    let tree = machine.tree;
    let &Labelled::Expr1(first) = machine.cstack.items()[kept..].last()? else { return None };
    let plain = Opening { by, named_by: by, names: None, callee: None, arm: None };
    Some(match (top, tree[by]) {
        (Labelled::Expr1(_), _) => return None,
        (Labelled::Expr2Again(Stage::Force, _), _) => plain,
        (_, Node::Let { .. } | Node::Declrec { .. } | Node::For { .. }) => {
            Opening { names: Some(tree.binders(by)), ..plain }
        }
        (_, Node::Appl { .. }) => {
            let fun = callee.as_ref()?.0;
            let named_by =
                if matches!(top, Labelled::Expr2Again(Stage::Rest, _)) { fun } else { by };
            Opening { names: Some(tree.binders(fun)), named_by, callee, ..plain }
        }
        (_, Node::Match { arms, .. } | Node::Try { arms, .. }) => {
            let (at, arm) = tree[arms]
                .iter()
                .map(|&id| tree.arm(id))
                .enumerate()
                .find(|(_, arm)| arm.body == first || arm.guard == Some(first))?;
            // The body of an arm runs in the environment that was made for its guard.
            let is_bound = arm.guard.is_some() && arm.body == first;
            Opening { names: (!is_bound).then_some(arm.binders), arm: Some(at), ..plain }
        }
        _ => return None,
    })
}

/// The closure that the next step calls, if it is a call.
fn next_callee(machine: &Machine) -> Option<(NodeId, Env)> {
    let mut function = match *machine.cstack.top()? {
        Labelled::Expr2(x) if let Node::Appl { args, .. } = machine.tree[x] => {
            let is_by_value = machine.rules_at(x).passing == Passing::Value;
            operand(machine, x, 0, if is_by_value { 1 + args.len() } else { 1 })?.clone()
        }
        Labelled::Expr2Again(Stage::Rest, _) => temporary(machine, 0)?.clone(),
        Labelled::Expr2Again(Stage::Argument, _) => temporary(machine, 1)?.clone(),
        _ => return None,
    };
    while let Value::Compound(data) = &function
        && let Parts::Partial([closure, ..]) = data.parts()
    {
        function = closure.content();
    }
    if let Value::Fun(fun, env) = function { Some((fun, env)) } else { None }
}

/// The value of the operand of `x` that is written at this position, among `count`.
pub fn operand<'m>(machine: &'m Machine, x: NodeId, at: usize, count: usize) -> Option<&'m Value> {
    match machine.rules_at(x).order {
        Order::Left => temporary(machine, count - 1 - at),
        Order::Right => temporary(machine, at),
    }
}

pub fn temporary<'m>(machine: &'m Machine, below_top: usize) -> Option<&'m Value> {
    machine.tempvalstack.items().iter().nth_back(below_top)
}

/// For a frame whose beginning was not seen.
fn seems_a_call(machine: &Machine, frame: usize) -> bool {
    let origin = machine.origins()[frame];
    // The first frame's origin is the phrase itself, until a tail call replaces it.
    let is_phrase = frame == 0 && origin == machine.phrase().id;
    matches!(machine.tree[origin], Node::Appl { .. }) && !is_phrase
}

/// A frame that has no construct left is judged by the last one that it had.
fn seems_the_librarys(machine: &Machine, frame: usize) -> bool {
    let own = machine.cstack.frame(frame).iter().filter(|&&entry| !is_unwinding(Some(entry)));
    let origins = machine.origins();
    let last_seen = *origins.get(frame + 1).unwrap_or(&origins[frame]);
    let code = own.filter_map(|entry| entry.node()).next().unwrap_or(last_seen);
    machine.tree.is_library(code) && machine.stats().steps > 0
}
