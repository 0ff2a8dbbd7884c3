//! Finds the first thing wrong with a term, and puts it into words.
//!
//! A failed unification leaves its two types half merged, and one that ties a cycle does not fail
//! at all. So the error comes from running the inference again, up to just before the guilty check.

use super::Problem;
use super::graph::{Head, Snag, Ty};
use super::print::Printer;
use super::rules::Inference;
use crate::analysis::unbound;
use crate::syntax::spelling::{counted, grouped, quoted};
use crate::syntax::{Error, ErrorKind, Node, NodeId, Symbol};

/// Why an inference ended early.
#[derive(Clone, Copy)]
pub enum Stop {
    /// This check failed, or the inference was to stop before it.
    Check(Check),
    Snag(NodeId, Snag),
    Unbound(NodeId, Symbol),
    /// The second part of a `Rec`.
    NotFun(NodeId),
}

/// A demand that a node have some type.
#[derive(Clone, Copy)]
pub struct Check {
    pub id: NodeId,
    pub expected: Ty,
    pub found: Ty,
    pub reason: Reason,
}

/// What a node is to the construct that makes a demand of it.
#[derive(Clone, Copy)]
pub enum Reason {
    Operand,
    Compared,
    Stored,
    Guard,
    Branch,
    Callee,
    Argument { callee: NodeId },
    Result,
    RightSide,
    Annotation,
}

/// The most characters of a type that a message shows.
const WIDTH: usize = 100;

/// The error of an inference that stopped, or that ended with an infinite type.
pub fn explain(mut inference: Inference, mut stop: Option<Stop>) -> Error {
    let (problem, checks) = (inference.problem, inference.checks);
    if let Some(Stop::Check(_)) = stop {
        drop(inference);
        (inference, stop) = replay(problem, checks);
    }
    if let Some(stop) = stop.filter(|_| inference.graph.is_finite()) {
        return describe(inference, stop, false);
    }
    drop(inference);
    let (inference, stop) = replay(problem, checks_before_a_cycle(problem, checks));
    describe(inference, stop.unwrap_or(Stop::Snag(problem.term.root, Snag::Cycle)), true)
}

fn replay(problem: Problem, checks: u64) -> (Inference, Option<Stop>) {
    let mut inference = Inference::new(problem, checks);
    let stop = inference.run().err();
    (inference, stop)
}

/// A cycle never goes away, so a binary search finds the check that tied the first.
fn checks_before_a_cycle(problem: Problem, checks: u64) -> u64 {
    let (mut finite, mut cyclic) = (0, checks + 1);
    while cyclic - finite > 1 {
        let middle = finite.midpoint(cyclic);
        if replay(problem, middle).0.graph.is_finite() {
            finite = middle;
        } else {
            cyclic = middle;
        }
    }
    finite
}

fn describe(mut inference: Inference, stop: Stop, ties_a_cycle: bool) -> Error {
    let problem = inference.problem;
    let tree = &problem.term.tree;
    let (id, error) = match stop {
        Stop::Check(check) => (check.id, mismatch(&mut inference, check, ties_a_cycle)),
        Stop::Snag(id, Snag::OutOfSteps) => (id, out_of_steps(problem)),
        Stop::Snag(id, _) => (id, Error::new(ErrorKind::Type, CYCLE)),
        Stop::Unbound(id, name) => {
            let message = format!("the name {} is not bound", quoted(&tree[name]));
            let help = unbound::help(tree, problem.term.root, id, true);
            (id, Error::new(ErrorKind::Unbound, message).with_help(help))
        }
        Stop::NotFun(id) => {
            (id, Error::new(ErrorKind::Type, "`Rec` needs a `Fun` as its second part"))
        }
    };
    error.at(tree.place_of(id))
}

const CYCLE: &str = "a type cannot contain itself";

fn out_of_steps(problem: Problem) -> Error {
    let steps = counted(problem.max_steps(), "step");
    let limit = if problem.max_steps() == problem.steps_that_fit() {
        "the most that the memory limit (--max-memory) allows"
    } else {
        "the limit for a phrase of this size"
    };
    let message = format!("the types grow too large: copying them takes over {steps}, {limit}");
    Error::new(ErrorKind::Limit, message)
}

fn mismatch(inference: &mut Inference, check: Check, ties_a_cycle: bool) -> Error {
    let mut help = if ties_a_cycle { Some(CYCLE.to_owned()) } else { help(inference, check) };
    let wants_scalar = inference.graph.head(check.expected) == Head::Scalar;
    let mut printer = Printer::new(&mut inference.graph);
    let expected = if wants_scalar {
        "`int` or `bool`".to_owned()
    } else {
        format!("`{}`", printer.clipped(check.expected, WIDTH))
    };
    let message = format!("expected {expected}, found `{}`", printer.clipped(check.found, WIDTH));
    if message.contains("''") {
        let legend = "a variable with two quotes stands for `int` or `bool`";
        help = Some(help.map_or(legend.to_owned(), |help| format!("{help}; {legend}")));
    }
    Error::new(ErrorKind::Type, message).with_help(help)
}

fn help(inference: &mut Inference, check: Check) -> Option<String> {
    let graph = &mut inference.graph;
    let words = match check.reason {
        Reason::Operand => return None,
        Reason::Argument { callee } => return why_monomorphic(inference, callee),
        Reason::Callee if graph.head(check.found) == Head::Function => {
            let mut arity = |ty: Ty| graph.parts(ty).len() as u64 - 1;
            let (params, args) = (counted(arity(check.found), "argument"), arity(check.expected));
            return Some(format!("the function takes {params}, but is given {}", grouped(args)));
        }
        Reason::Callee => "only a function can be called",
        Reason::Compared => "both sides of a comparison must have the same type",
        Reason::Stored => "a cell holds values of one type",
        Reason::Guard => "this is a guard",
        Reason::Branch => "both branches must have the same type",
        Reason::Result => "the function's annotation or its other uses need that result",
        Reason::RightSide => "the name is used at that type in its own `declrec`",
        Reason::Annotation => "the expected type is the one written after the name",
    };
    Some(words.to_owned())
}

/// Points out the value restriction, where it applies to a callee that has been used before.
fn why_monomorphic(inference: &Inference, callee: NodeId) -> Option<String> {
    let Problem { term, names, is_polymorphic, .. } = inference.problem;
    let tree = &term.tree;
    let name = matches!(tree[callee], Node::Den(..)).then(|| names.binder(callee))??;
    let right_side = tree.node_ids().find_map(|id| match tree[id] {
        Node::Let { binder, value, .. } if binder == name => Some(value),
        _ => None,
    })?;
    let is_restricted = is_polymorphic && !inference.plan.is_value(right_side);
    let uses_name =
        |id: NodeId| matches!(tree[id], Node::Den(..)) && names.binder(id) == Some(name);
    let was_used = (0..callee.0).map(NodeId).any(uses_name);
    (is_restricted && was_used && tree[name].annotation.is_none()).then(|| {
        let name = quoted(tree.binder_name(name));
        format!("{name} has one type for all its uses, since its right side is not a value")
    })
}
