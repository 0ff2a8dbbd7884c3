//! The rules of lists, records and `match`.

use super::Inference;
use crate::analysis::types::graph::{Head, Ty};
use crate::analysis::types::problem::Pass;
use crate::analysis::types::stop::{Reason, Stop};
use crate::syntax::{BinaryOp, FlatArm, FlatPattern, Node, NodeId, Symbol};

impl Inference<'_> {
    /// `head :: tail` or `head :? tail`. Where the next item is written out, it takes the blame.
    pub(super) fn list(&mut self, id: NodeId, head: NodeId, tail: NodeId) -> Result<Ty, Stop> {
        if let Some(&goal) = self.goals.get(&id)
            && self.graph.head(goal) == Head::List
        {
            let item = self.graph.last_part(goal);
            self.expect(head, item, Reason::Goal)?;
            return self.expect(tail, goal, Reason::Goal);
        }
        let mut item = self.of(head);
        if let Node::Binary(BinaryOp::Cons, next, _) | Node::Lazy(next, _) = self.tree[tail] {
            item = self.widen(item, next, Reason::Item)?;
            if self.pass == Pass::Plain {
                return Ok(self.of(tail));
            }
        }
        let list = self.graph.compound(Head::List, [item]);
        self.widen(list, tail, Reason::Tail)
    }

    pub(super) fn record(&mut self, id: NodeId, values: &[NodeId]) -> Ty {
        let types: Vec<Ty> = values.iter().map(|&value| self.of(value)).collect();
        self.graph.closed(Head::Record, self.tree.labels(id).iter().copied().zip(types))
    }

    pub(super) fn field(&mut self, record: NodeId, label: Symbol) -> Result<Ty, Stop> {
        let field = self.variable();
        let expected = self.graph.open(Head::Record, [(label, field)], self.level);
        self.expect(record, expected, Reason::Record { label }).map(|_| field)
    }

    /// Checks the matched value against all the patterns, and gives types to their names.
    pub(super) fn patterns(&mut self, subject: NodeId, ids: &[NodeId]) -> Result<(), Stop> {
        let arms: Vec<FlatArm> = ids.iter().map(|&id| self.tree.flat_arm(id)).collect();
        let first_list =
            arms.iter().position(|it| matches!(it.pattern, FlatPattern::Nil | FlatPattern::Cons));
        let first_variant =
            arms.iter().position(|it| matches!(it.pattern, FlatPattern::Variant(_)));
        let expected = match (first_list, first_variant) {
            (Some(list), Some(variant)) => return Err(Stop::MixedPatterns(ids[list.max(variant)])),
            (Some(_), None) => self.of_anything(Head::List),
            (None, Some(_)) => self.variant_that_fits(&arms, self.of(subject)),
            (None, None) => return Ok(()),
        };
        self.expect(subject, expected, Reason::Matched)?;
        for FlatArm { pattern, binders, .. } in arms {
            let types = match pattern {
                FlatPattern::Cons => [Some(self.graph.last_part(expected)), Some(expected)],
                FlatPattern::Variant(label) => {
                    [self.graph.field(expected, label).or_else(|| Some(self.variable())), None]
                }
                FlatPattern::Nil | FlatPattern::Any => [None, None],
            };
            for (binder, ty) in binders.into_iter().zip(types).filter_map(|(a, b)| a.zip(b)) {
                self.binders[binder.0 as usize] = ty;
            }
        }
        Ok(())
    }

    /// Without a `_` arm, a variant can have no case but those of the patterns. An arm for a case
    /// that the matched value is known to lack never runs, and so demands nothing.
    fn variant_that_fits(&mut self, arms: &[FlatArm], matched: Ty) -> Ty {
        let is_known = self.graph.head(matched) == Head::Variant && !self.graph.is_open(matched);
        let mut cases = Vec::new();
        for arm in arms {
            if let FlatPattern::Variant(label) = arm.pattern
                && (!is_known || self.graph.field(matched, label).is_some())
            {
                cases.push((label, self.variable()));
            }
        }
        if arms.iter().any(|arm| arm.pattern == FlatPattern::Any) {
            self.graph.open(Head::Variant, cases, self.level)
        } else {
            self.graph.closed(Head::Variant, cases)
        }
    }

    pub(super) fn arms(&mut self, id: NodeId, arms: &[NodeId]) -> Result<Ty, Stop> {
        let bodies: Vec<NodeId> = arms.iter().map(|&arm| self.tree.flat_arm(arm).body).collect();
        self.join(id, &bodies, Reason::Arm)
    }
}
