//! The rules of the operators.
//!
//! `+` and `Eq` take strings or integers. One whose operands are not known yet waits until the end
//! of the declared value around it, or of the phrase. If neither is a string by then, both are
//! integers.

use rustc_hash::FxHashMap;

use super::Inference;
use crate::analysis::types::graph::{BOOL, Choice, Head, INT, STRING, Ty};
use crate::analysis::types::stop::{Check, Reason, Stop};
use crate::syntax::{Annotation, BinaryOp, Node, NodeId, Tree, UnaryOp};

/// The `+` and `Eq` nodes that wait for their operands' types.
pub struct Undecided {
    /// Without strings nothing needs to wait, and a misfit is found where it is read.
    may_have_strings: bool,
    nodes: Vec<NodeId>,
    /// How many were waiting at the start of each unfinished declared value.
    starts: Vec<usize>,
}

impl Undecided {
    pub fn new(tree: &Tree, has_free_names: bool) -> Self {
        let makes_a_string =
            |id| matches!(tree[id], Node::Estring(_) | Node::Binary(BinaryOp::Concat, ..));
        let may_have_strings = has_free_names
            || tree.node_ids().any(makes_a_string)
            || tree.annotations().iter().any(|written| matches!(written, Annotation::Name(_)));
        Undecided { may_have_strings, nodes: Vec::new(), starts: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    pub fn start_value(&mut self) {
        self.starts.push(self.nodes.len());
    }
}

impl Inference<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, a: NodeId) -> Result<Ty, Stop> {
        match op {
            UnaryOp::Minus => self.expect(a, INT, Reason::Operand),
            UnaryOp::Iszero => self.expect(a, INT, Reason::Operand).map(|_| BOOL),
            UnaryOp::Not => self.expect(a, BOOL, Reason::Operand),
            UnaryOp::New => Ok(self.graph.compound(Head::Ref, [self.of(a)])),
            UnaryOp::Deref => self.content(a),
            UnaryOp::Print => Ok(self.of(a)),
        }
    }

    pub(super) fn left_operand(&mut self, op: BinaryOp, a: NodeId) -> Result<(), Stop> {
        use BinaryOp as Op;
        let (expected, reason) = match op {
            Op::Cons => return Ok(()),
            Op::Plus | Op::Eq if self.undecided.may_have_strings => return Ok(()),
            Op::Assign => return self.content(a).map(drop),
            Op::Equal | Op::Ne => {
                (self.graph.variable(Choice::Comparable, self.level), Reason::Comparable)
            }
            Op::And | Op::Or => (BOOL, Reason::Operand),
            Op::Concat => (STRING, Reason::Operand),
            _ => (INT, Reason::Operand),
        };
        self.expect(a, expected, reason).map(drop)
    }

    /// The left operand has been checked.
    pub(super) fn binary(
        &mut self,
        id: NodeId,
        op: BinaryOp,
        a: NodeId,
        b: NodeId,
    ) -> Result<Ty, Stop> {
        use BinaryOp as Op;
        match op {
            Op::Plus if self.undecided.may_have_strings => self.plus(id, [a, b]),
            Op::Eq if self.undecided.may_have_strings => {
                self.undecided.nodes.push(id);
                self.expect(b, self.of(a), Reason::Compared).map(|_| BOOL)
            }
            Op::Equal | Op::Ne => self.expect(b, self.of(a), Reason::Compared).map(|_| BOOL),
            Op::Assign => {
                let content = self.graph.last_part(self.of(a));
                self.expect(b, content, Reason::Stored)
            }
            _ if op.is_comparison() => self.expect(b, INT, Reason::Operand).map(|_| BOOL),
            _ => self.expect(b, self.of(a), Reason::Operand),
        }
    }

    fn content(&mut self, cell: NodeId) -> Result<Ty, Stop> {
        if self.graph.head(self.of(cell)) != Head::Ref {
            let expected = self.of_anything(Head::Ref);
            self.expect(cell, expected, Reason::Operand)?;
        }
        Ok(self.graph.last_part(self.of(cell)))
    }

    fn plus(&mut self, id: NodeId, operands: [NodeId; 2]) -> Result<Ty, Stop> {
        let heads = operands.map(|operand| self.graph.head(self.of(operand)));
        let may_be_a_string = |head| matches!(head, Head::Variable(it) if it.allows(Head::String));
        if heads.contains(&Head::String) {
            Ok(STRING)
        } else if heads.into_iter().any(may_be_a_string) {
            self.undecided.nodes.push(id);
            Ok(self.variable())
        } else {
            self.expect(operands[0], INT, Reason::Added)?;
            self.expect(operands[1], INT, Reason::Added)
        }
    }

    /// Decides those that wait in the value that has just ended, or at last in the phrase.
    pub(super) fn decide_operators(&mut self) -> Result<(), Stop> {
        let start = self.undecided.starts.pop().unwrap_or(0);
        let waiting = self.undecided.nodes.split_off(start);
        self.spread_strings(&waiting)?;
        for id in waiting {
            if self.has_a_string_operand(id) {
                continue;
            }
            let reason = if self.is_plus(id) { Reason::Added } else { Reason::Operand };
            for operand in self.tree.children(id) {
                self.expect(operand, INT, reason)?;
            }
            self.give_result(id, INT)?;
        }
        Ok(())
    }

    /// A `+` that turns out to join strings may be an operand of another, which then does too.
    fn spread_strings(&mut self, waiting: &[NodeId]) -> Result<(), Stop> {
        let mut by_operand: FxHashMap<Ty, Vec<NodeId>> = FxHashMap::default();
        for &id in waiting {
            for operand in self.tree.children(id) {
                by_operand.entry(self.graph.find(self.of(operand))).or_default().push(id);
            }
        }
        let mut joining = by_operand.remove(&STRING).unwrap_or_default();
        while let Some(id) = joining.pop() {
            let result = self.graph.find(self.of(id));
            self.give_result(id, STRING)?;
            if self.is_plus(id) {
                joining.extend(by_operand.remove(&result).unwrap_or_default());
            }
        }
        Ok(())
    }

    /// An `Eq` gives a boolean, whatever it compares.
    fn give_result(&mut self, id: NodeId, found: Ty) -> Result<(), Stop> {
        if !self.is_plus(id) {
            return Ok(());
        }
        self.check(Check { id, expected: self.of(id), found, reason: Reason::Sum })
    }

    fn is_plus(&self, id: NodeId) -> bool {
        matches!(self.tree[id], Node::Binary(BinaryOp::Plus, ..))
    }

    fn has_a_string_operand(&mut self, id: NodeId) -> bool {
        self.tree.children(id).iter().any(|&operand| self.graph.find(self.of(operand)) == STRING)
    }
}
