//! The `help:` line of a failed check: why that type was expected, or what to do.

use rustc_hash::FxHashSet;

use super::graph::Head;
use super::problem::Problem;
use super::rules::Inference;
use super::stop::{Check, Reason};
use crate::syntax::spelling::{counted, grouped, quoted};
use crate::syntax::{BinaryOp, Node, NodeId};

pub fn hint(inference: &mut Inference, check: Check) -> Option<String> {
    let graph = &mut inference.graph;
    let words = match (check.reason, graph.head(check.found)) {
        (Reason::Argument { callee }, Head::String) if graph.head(check.expected) == Head::Int => {
            return why_not_a_string(inference.problem, callee)
                .or_else(|| why_monomorphic(inference, callee));
        }
        (Reason::Argument { callee }, _) => return why_monomorphic(inference, callee),
        (Reason::Callee, Head::Function) => {
            let [params, args] =
                [check.found, check.expected].map(|ty| graph.part_count(ty) as u64 - 1);
            let (params, args) = (counted(params, "argument"), grouped(args));
            return Some(format!("the function takes {params}, but is given {args}"));
        }
        (Reason::Callee, _) => "only a function can be called",
        (Reason::Operand | Reason::Added | Reason::Comparable, Head::Ref) => {
            "`!` gives the content of a cell"
        }
        (Reason::Comparable, Head::List | Head::Variant) => "`match` takes this value apart",
        (Reason::Comparable, Head::Record) => "compare the fields one by one",
        (Reason::Operand | Reason::Comparable | Reason::Definition { .. }, _) => return None,
        (Reason::Added, _) | (Reason::Sum, Head::Int) => {
            "`+` adds integers, unless one side is known to be a string"
        }
        (Reason::Sum, _) => "one side of this `+` is a string, and so is its result",
        (Reason::Compared, _) => "both sides of a comparison must have the same type",
        (Reason::Stored, _) => "a cell holds values of one type",
        (Reason::Guard, _) => "this is a guard",
        (Reason::Branch, _) => "both branches must have the same type",
        (Reason::OnlyBranch, _) => {
            "the value of this `if` is used, and its missing `else` gives `()`; add an `else`, or \
             end the branch with `; ()`"
        }
        (Reason::Result, _) => "the function's annotation or its other uses need that result",
        (Reason::RightSide, _) => "the name is used at that type in its own declaration",
        (Reason::Annotation, _) => "the expected type is the one written after the name",
        (Reason::Goal, _) => "this value goes where the expected type is needed",
        (Reason::Item, _) => "the items of a list must have the same type",
        (Reason::Tail, _) => "the tail must be a list of items like the head",
        (Reason::Record { .. }, _) => "only a record has fields",
        (Reason::Matched, _) => "the expected type is that of the patterns",
        (Reason::Arm, _) => "all arms must have the same type",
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
    let is_restricted = is_polymorphic && !inference.generalisation.is_value(right_side);
    let uses_name =
        |id: NodeId| matches!(tree[id], Node::Den(..)) && names.binder(id) == Some(name);
    let was_used = (0..callee.0).map(NodeId).any(uses_name);
    (is_restricted && was_used && tree[name].annotation.is_none()).then(|| {
        let name = quoted(tree.binder_name(name));
        format!("{name} has one type for all its uses, since its right side is not a value")
    })
}

/// Points out a `+` in the callee that would have joined strings, had it known of them.
fn why_not_a_string(Problem { term, names, .. }: Problem, callee: NodeId) -> Option<String> {
    let tree = &term.tree;
    let name = matches!(tree[callee], Node::Den(..)).then(|| names.binder(callee))??;
    let (_, &function) = (tree.node_ids())
        .flat_map(|id| tree.binders(id).iter().zip(tree.right_sides(id)))
        .find(|&(binder, &value)| binder == name && tree.is_fun(value))?;
    let params: FxHashSet<_> = tree.binders(function).iter().collect();
    let sums = (tree.subterms(function))
        .filter(|&id| matches!(tree[id], Node::Binary(BinaryOp::Plus, ..)));
    let added = (sums.flat_map(|sum| tree.children(sum)))
        .filter_map(|id| matches!(tree[id], Node::Den(..)).then(|| names.binder(id))?)
        .find(|binder| params.contains(binder) && tree[*binder].annotation.is_none())?;
    let written = quoted(&format!("{}: string", tree.binder_name(added)));
    Some(format!("a `+` in the function adds integers; to join strings, write {written}"))
}
