//! Decides, before inference, which declarations to generalise, and the level of each node.
//!
//! Generalising a type and copying it for a use both take time in proportion to its size. A value
//! that is used once needs neither: it is typed at the level of that use, as if it stood there. So
//! a chain of declarations that each wrap the one before takes linear time.

use super::graph::Level;
use super::problem::{Pass, Problem};
use crate::syntax::{BinaryOp, Node, NodeId, Tree};

/// Each table is by node.
pub struct Generalisation {
    values: Vec<bool>,
    levels: Vec<Level>,
    generalised: Vec<bool>,
    /// A thorough pass needs true levels, to tell which `+` can wait.
    pass: Pass,
}

enum Task {
    Visit(NodeId, Level),
    /// Comes after the declaration's body, when the uses there are known.
    RightSides(NodeId),
}

impl Generalisation {
    pub fn new(Problem { term, names, is_polymorphic, .. }: Problem, pass: Pass) -> Self {
        let (tree, nodes) = (&*term.tree, term.tree.node_count());
        let (levels, generalised) = (vec![0; nodes], vec![false; nodes]);
        let mut tables = Generalisation { values: values(tree), levels, generalised, pass };
        if !is_polymorphic && !tree.node_ids().any(|id| matches!(tree[id], Node::Field(..))) {
            // Only open records could be generalised, and there are none.
            return tables;
        }
        // By binder: how many uses have been seen, and the level of the latest.
        let mut uses: Vec<(u32, Level)> = vec![(0, 0); tree.binder_count()];
        let mut tasks = vec![Task::Visit(term.root, 0)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(id, level) => {
                    tables.levels[id.0 as usize] = level;
                    if let Node::Den(..) = tree[id]
                        && let Some(binder) = names.binder(id)
                    {
                        uses[binder.0 as usize] = (uses[binder.0 as usize].0 + 1, level);
                    }
                    let declared = right_sides_of(tree, id).len();
                    tasks.extend((declared > 0).then_some(Task::RightSides(id)));
                    let others = tree.children(id).into_iter().skip(declared);
                    tasks.extend(others.map(|child| Task::Visit(child, level)));
                }
                Task::RightSides(id) => {
                    let level = tables.declare(tree, id, &uses);
                    let sides = right_sides_of(tree, id).iter();
                    tasks.extend(sides.map(|&side| Task::Visit(side, level)));
                }
            }
        }
        tables
    }

    pub fn is_value(&self, id: NodeId) -> bool {
        self.values[id.0 as usize]
    }

    pub fn level(&self, id: NodeId) -> Level {
        self.levels[id.0 as usize]
    }

    pub fn generalises(&self, declaration: NodeId) -> bool {
        self.generalised[declaration.0 as usize]
    }

    /// Settles whether a declaration is generalised, and gives the level of its right sides.
    fn declare(&mut self, tree: &Tree, id: NodeId, uses: &[(u32, Level)]) -> Level {
        let (sides, level) = (right_sides_of(tree, id), self.level(id));
        let values = sides.iter().filter(|&&side| self.is_value(side)).count();
        let all_uses = tree.binders(id).iter().map(|binder| uses[binder.0 as usize]);
        let mut used = all_uses.filter(|&(count, _)| count > 0);
        let is_plain = self.pass == Pass::Plain;
        match (used.next(), used.next()) {
            _ if values == 0 => level,
            (None, _) if is_plain => level,
            (Some((1, level_of_use)), None) if is_plain && values == sides.len() => level_of_use,
            _ => {
                self.generalised[id.0 as usize] = true;
                level + 1
            }
        }
    }
}

/// Of a `Let` or `Declrec`. They are its first children. The name of a `Rec` is never generalised.
pub fn right_sides_of(tree: &Tree, id: NodeId) -> &[NodeId] {
    if let Node::Rec { .. } = tree[id] { &[] } else { tree.right_sides(id) }
}

/// The value restriction. By node: whether its form shows that its result holds no new cell.
fn values(tree: &Tree) -> Vec<bool> {
    let mut values: Vec<bool> = Vec::with_capacity(tree.node_count());
    for id in tree.node_ids() {
        let all = |parts: &[NodeId]| parts.iter().all(|part| values[part.0 as usize]);
        values.push(match tree[id] {
            Node::Eint(_) | Node::BigEint(_) | Node::Ebool(_) | Node::Den(..) => true,
            Node::Unit { .. } | Node::Estring(_) | Node::Nil => true,
            Node::Fun { .. } | Node::Rec { .. } => true,
            Node::Binary(BinaryOp::Cons, head, tail) | Node::Lazy(head, tail) => all(&[head, tail]),
            Node::Record { .. } | Node::Field(..) | Node::Variant(..) => all(&tree.children(id)),
            Node::Match { .. } | Node::Arm { .. } | Node::Typedef { .. } => all(&tree.children(id)),
            Node::Let { .. } | Node::Declrec { .. } => all(&tree.children(id)),
            Node::Ifthenelse { then, otherwise, .. } => all(&[then, otherwise]),
            crate::syntax::ocaml_only!() => false,
            Node::Seq(_, last) => all(&[last]),
            Node::Unary(..) | Node::Binary(..) | Node::ShortCircuit(..) => false,
            Node::Appl { .. } | Node::While { .. } => false,
        });
    }
    values
}
