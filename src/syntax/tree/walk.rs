//! Visits a term and its scopes without recursing.

use super::{Node, NodeId, Tree};

/// An iterator over a term, in the order in which it is written.
///
/// This is the one definition of which subterms a binder reaches.
pub struct Walk {
    pending: Vec<Visit>,
    just_entered: Option<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit {
    Enter(NodeId),
    /// The node's binders come into scope. They stay there until its `Leave`.
    Bind(NodeId),
    Leave(NodeId),
}

impl Walk {
    pub fn new(root: NodeId) -> Self {
        Walk { pending: vec![Visit::Enter(root)], just_entered: None }
    }

    /// The next visit. The tree is passed each time so that the caller may add to it meanwhile.
    pub fn next(&mut self, tree: &Tree) -> Option<Visit> {
        if let Some(id) = self.just_entered.take() {
            self.pending.push(Visit::Leave(id));
            match tree[id] {
                Node::Let { value, body, .. } => {
                    self.pending.extend([Visit::Enter(body), Visit::Bind(id), Visit::Enter(value)]);
                }
                Node::For { parts, .. } => {
                    let [first, last, body] = tree.for_parts(parts).map(Visit::Enter);
                    self.pending.extend([body, Visit::Bind(id), last, first]);
                }
                _ => {
                    self.pending.extend(tree.children(id).into_iter().rev().map(Visit::Enter));
                    if tree.binders(id).len() > 0
                        || matches!(tree[id], Node::Fun { .. } | Node::Arm { .. })
                    {
                        self.pending.push(Visit::Bind(id));
                    }
                }
            }
        }
        let visit = self.pending.pop()?;
        if let Visit::Enter(id) = visit {
            self.just_entered = Some(id);
        }
        Some(visit)
    }

    /// Passes over the inside of the node just entered, and its `Leave`.
    pub fn skip(&mut self) {
        self.just_entered = None;
    }
}

impl Tree {
    pub fn walk(&self, root: NodeId) -> impl Iterator<Item = Visit> {
        let mut walk = Walk::new(root);
        std::iter::from_fn(move || walk.next(self))
    }

    /// The term and all its parts, an outer one first.
    pub fn subterms(&self, root: NodeId) -> impl Iterator<Item = NodeId> {
        self.walk(root)
            .filter_map(|visit| if let Visit::Enter(id) = visit { Some(id) } else { None })
    }
}
