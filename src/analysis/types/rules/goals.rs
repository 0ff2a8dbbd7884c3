//! Carries a known type down to the branches that must fit it.
//!
//! Two branches may give different records, if each has the fields of the written type that they
//! are on their way to. That type is their *goal*. Only a thorough pass has goals.

use super::Inference;
use crate::analysis::types::graph::{Head, Ty};
use crate::analysis::types::problem::Pass;
use crate::analysis::types::stop::{Check, Reason, Stop};
use crate::syntax::{BinaryOp, Node, NodeId};

impl Inference<'_> {
    /// Gives goals to the parts of a node that the walk has just entered.
    pub(super) fn pass_goal_down(&mut self, id: NodeId) {
        let tree = self.tree;
        if let Node::Let { binder, value, .. } = tree[id]
            && let Some(annotation) =
                tree[binder].annotation.filter(|_| self.pass == Pass::Thorough)
            && let Ok(written) = self.written(annotation, tree[binder].span)
        {
            self.set_goal(value, written);
        }
        let Some(&goal) = self.goals.get(&id) else { return };
        match (tree[id], self.graph.head(goal)) {
            (Node::Ifthenelse { then, otherwise, .. }, _) => {
                [then, otherwise].into_iter().for_each(|branch| self.set_goal(branch, goal));
            }
            (Node::Match { arms, .. }, _) => {
                tree[arms].iter().for_each(|&arm| self.set_goal(arm, goal))
            }
            (Node::Seq(_, last) | Node::Arm { body: last, .. }, _)
            | (Node::Let { body: last, .. } | Node::Typedef { body: last, .. }, _) => {
                self.set_goal(last, goal);
            }
            (Node::Declrec { parts, .. }, _) => self.set_goal(tree.declrec_parts(parts).1, goal),
            (Node::Fun { body, .. }, Head::Function) => {
                let result = self.graph.last_part(goal);
                self.set_goal(body, result);
            }
            (Node::Binary(BinaryOp::Cons, head, tail) | Node::Lazy(head, tail), Head::List) => {
                let item = self.graph.last_part(goal);
                self.set_goal(head, item);
                self.set_goal(tail, goal);
            }
            (Node::Record { values, .. }, Head::Record) => {
                for (&label, &value) in tree.labels(id).iter().zip(&tree[values]) {
                    self.graph.field(goal, label).inspect(|&field| self.set_goal(value, field));
                }
            }
            (Node::Variant(label, content), Head::Variant) => {
                self.graph.field(goal, label).inspect(|&case| self.set_goal(content, case));
            }
            _ => {}
        }
    }

    /// The arguments' goals are the parameters of the callee, which the walk has just left.
    pub(super) fn set_goals_of_arguments(&mut self, callee: NodeId, args: &[NodeId]) {
        let function = self.of(callee);
        if self.graph.head(function) == Head::Function
            && self.graph.part_count(function) == args.len() + 1
        {
            for (index, &arg) in args.iter().enumerate() {
                let param = self.graph.part(function, index);
                self.set_goal(arg, param);
            }
        }
    }

    /// A type with no subtypes is no use as a goal.
    pub(super) fn set_goal(&mut self, id: NodeId, goal: Ty) {
        let has_subtypes = matches!(self.graph.head(goal), Head::List | Head::Function)
            || self.graph.is_written(goal);
        if self.pass == Pass::Thorough && has_subtypes {
            self.goals.insert(id, goal);
        }
    }

    /// The one type of all the `branches` of the node `id`.
    pub(super) fn join(
        &mut self,
        id: NodeId,
        branches: &[NodeId],
        reason: Reason,
    ) -> Result<Ty, Stop> {
        match self.goals.get(&id).copied() {
            Some(goal) => {
                branches.iter().try_fold(goal, |goal, &it| self.expect(it, goal, Reason::Goal))
            }
            None => (branches[1..].iter())
                .try_fold(self.of(branches[0]), |so_far, &next| self.widen(so_far, next, reason)),
        }
    }

    /// Of `so_far` and the type of `next`, the one that the other is a subtype of.
    pub(super) fn widen(&mut self, so_far: Ty, next: NodeId, reason: Reason) -> Result<Ty, Stop> {
        let found = self.of(next);
        let is_next_wider = self.pass == Pass::Thorough
            && !self.graph.has_the_labels_for(so_far, found)
            && self.graph.has_the_labels_for(found, so_far);
        let (expected, found) = if is_next_wider { (found, so_far) } else { (so_far, found) };
        self.check(Check { id: next, expected, found, reason }).map(|()| expected)
    }
}
