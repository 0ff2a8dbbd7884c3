//! Writes strings, records, lists and variants.

use super::Room::{self, Argument, Operand, Statement, Value};
use super::Writer;
use crate::against::command::dialect::construct::Construct::*;
use crate::against::command::dialect::template::{Fillings, fill};
use crate::syntax::{BinderId, FlatArm, FlatPattern, Node, NodeId};

impl Writer<'_> {
    /// `None` also for any construct that no year of the course has.
    pub(super) fn data(&mut self, id: NodeId) -> Option<(String, Room)> {
        let tree = self.tree;
        Some(match tree[id] {
            Node::Estring(text) => {
                (fill(&self.spelling(Text)?, &vec![("text", tree[text].to_owned())], &[])?, Operand)
            }
            Node::Nil => (self.spelling(Nil)?, Operand),
            Node::Lazy(head, tail) => (self.infix(Lazy, head, tail)?, Value),
            Node::Record { values, .. } => {
                let spelling = self.spelling(Record)?;
                let each = tree.labels(id).iter().zip(&tree[values]).map(|(&label, &value)| {
                    let value = self.within(value, Argument)?;
                    Some(vec![("label", tree[label].to_owned()), ("value", value)])
                });
                (fill(&spelling, &Vec::new(), &each.collect::<Option<Vec<_>>>()?)?, Argument)
            }
            Node::Field(a, label) | Node::Variant(label, a) => {
                let is_field = matches!(tree[id], Node::Field(..));
                let (form, room) = if is_field { (Field, Operand) } else { (Variant, Argument) };
                let spelling = self.spelling(form)?;
                let parts = vec![("a", self.within(a, room)?), ("label", tree[label].to_owned())];
                (fill(&spelling, &parts, &[])?, Argument)
            }
            Node::Match { subject, arms } => {
                let arms: Vec<FlatArm> = tree[arms].iter().map(|&arm| tree.flat_arm(arm)).collect();
                (self.matching(subject, &arms)?, Statement)
            }
            _ => return None,
        })
    }

    fn matching(&mut self, subject: NodeId, arms: &[FlatArm]) -> Option<String> {
        let tree = self.tree;
        let name = |binder: Option<BinderId>| Some(tree.binder_name(binder?).to_owned());
        if let [empty, other] = arms
            && (empty.pattern, other.pattern) == (FlatPattern::Nil, FlatPattern::Cons)
        {
            let spelling = self.spelling(MatchList)?;
            let parts = vec![
                ("a", self.within(subject, Operand)?),
                ("empty", self.within(empty.body, Argument)?),
                ("head", name(other.binders[0])?),
                ("tail", name(other.binders[1])?),
                ("other", self.within(other.body, Argument)?),
            ];
            return fill(&spelling, &parts, &[]);
        }
        let spelling = self.spelling(MatchVariant)?;
        let subject = vec![("a", self.within(subject, Operand)?)];
        let each = arms.iter().map(|arm| -> Option<Fillings> {
            let FlatPattern::Variant(label) = arm.pattern else { return None };
            let (label, value) = (tree[label].to_owned(), self.within(arm.body, Argument)?);
            Some(vec![("label", label), ("name", name(arm.binders[0])?), ("value", value)])
        });
        fill(&spelling, &subject, &each.collect::<Option<Vec<_>>>()?)
    }
}
