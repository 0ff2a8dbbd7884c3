//! The rules of the operators.
//!
//! `+` and `Eq` take strings or integers. One whose operands are not known yet waits until the end
//! of the declared value around it, or of the phrase. If neither is a string by then, both are
//! integers. In a thorough pass it waits on, if an operand's type belongs to an outer name.

use rustc_hash::FxHashMap;

use super::Inference;
use crate::analysis::types::graph::{BOOL, Choice, Head, INT, Level, STRING, Snag, Ty};
use crate::analysis::types::problem::{Pass, Problem};
use crate::analysis::types::stop::{Check, Reason, Stop};
use crate::syntax::{Annotation, BinaryOp, Node, NodeId, UnaryOp};

/// The `+` and `Eq` nodes that wait for their operands' types.
pub struct Undecided {
    /// Without strings nothing needs to wait, and a misfit is found where it is read.
    may_have_strings: bool,
    nodes: Vec<NodeId>,
    /// How many were waiting at the start of each unfinished declared value.
    starts: Vec<usize>,
}

impl Undecided {
    pub fn new(problem: Problem) -> Self {
        let may_have_strings = may_have_strings(problem);
        Undecided { may_have_strings, nodes: Vec::new(), starts: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    pub fn start_value(&mut self) {
        self.starts.push(self.nodes.len());
    }
}

pub fn may_have_strings(problem: Problem) -> bool {
    let tree = &*problem.term.tree;
    let makes_a_string =
        |id| matches!(tree[id], Node::Estring(_) | Node::Binary(BinaryOp::Concat, ..));
    problem.known.is_some()
        || tree.node_ids().any(makes_a_string)
        || tree.annotations().iter().any(|written| matches!(written, Annotation::Name(_)))
}

impl Inference<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, a: NodeId) -> Result<Ty, Stop> {
        match op {
            UnaryOp::Minus | UnaryOp::Iszero | UnaryOp::Not => {
                let (operand, result) = basic_types(op.row().ty);
                self.expect(a, operand, Reason::Operand).map(|_| result)
            }
            UnaryOp::New => Ok(self.graph.compound(Head::Ref, [self.of(a)])),
            UnaryOp::Deref => self.content(a),
            UnaryOp::Print => Ok(self.of(a)),
        }
    }

    pub(super) fn left_operand(&mut self, op: BinaryOp, a: NodeId, b: NodeId) -> Result<(), Stop> {
        use BinaryOp as Op;
        let (expected, reason) = match op {
            Op::Cons => return Ok(()),
            Op::Plus | Op::Eq if self.undecided.may_have_strings => return Ok(()),
            Op::Assign => return self.content(a).map(|content| self.set_goal(b, content)),
            Op::Equal | Op::Ne => {
                (self.graph.variable(Choice::Comparable, self.level), Reason::Comparable)
            }
            Op::Eq => (INT, Reason::Operand),
            _ => (basic_types(op.row().ty).0, Reason::Operand),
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
            _ => self.expect(b, self.of(a), Reason::Operand).map(|_| basic_types(op.row().ty).1),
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

    /// Decides those that wait in the value that has just ended, or at last in the phrase. `around` is
    /// the level of the value's declaration.
    pub(super) fn decide_operators(&mut self, around: Option<Level>) -> Result<(), Stop> {
        let start = self.undecided.starts.pop().unwrap_or(0);
        let waiting = self.undecided.nodes.split_off(start);
        self.spread_strings(&waiting)?;
        for id in waiting {
            if self.has_a_string_operand(id) {
                continue;
            }
            if let Some(level) = around.filter(|&level| self.may_wait_on(id, level)) {
                self.wait_on(id, level).map_err(|_| Stop::OutOfSteps(id))?;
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

    /// Whether what comes after the declaration may yet make an operand a string.
    fn may_wait_on(&mut self, id: NodeId, around: Level) -> bool {
        let (tree, is_thorough) = (self.tree, self.pass == Pass::Thorough);
        let is_open_outside = |operand| {
            let ty = self.of(operand);
            may_be_a_string(self.graph.head(ty)) && self.graph.level(ty) <= around
        };
        is_thorough && tree.children(id).into_iter().any(is_open_outside)
    }

    /// Its types must not be generalised while they are still to be decided.
    fn wait_on(&mut self, id: NodeId, around: Level) -> Result<(), Snag> {
        self.undecided.nodes.push(id);
        self.graph.spend_on(self.of(id))?;
        let mut nodes = self.tree.children(id).into_iter().chain([id]);
        nodes.try_for_each(|node| self.graph.lower(self.of(node), around))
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

fn may_be_a_string(head: Head) -> bool {
    matches!(head, Head::Variable(choice) if choice.allows(Head::String))
}

/// The first operand and the result in a type of the table of operators, such as `int -> bool`.
fn basic_types(ty: &str) -> (Ty, Ty) {
    let basic = |name| match name {
        Some("bool") => BOOL,
        Some("string") => STRING,
        _ => INT,
    };
    (basic(ty.split(' ').next()), basic(ty.rsplit(' ').next()))
}
