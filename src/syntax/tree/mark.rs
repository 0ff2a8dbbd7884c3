//! Taking back the nodes that were added to a tree after some moment.

use super::{Node, NodeId, Tree, weight_of_digits};

/// The size of a tree at one moment, to go back to.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    nodes: usize,
    lists: usize,
    binders: usize,
    bigs: usize,
}

impl Mark {
    /// Whether the node was added after this moment.
    pub fn comes_before(self, id: NodeId) -> bool {
        self.nodes <= id.0 as usize
    }
}

impl Tree {
    pub fn mark(&self) -> Mark {
        Mark {
            nodes: self.nodes.len(),
            lists: self.lists.len(),
            binders: self.binders.len(),
            bigs: self.bigs.len(),
        }
    }

    /// Forgets the nodes added since `mark`.
    pub fn truncate(&mut self, mark: Mark) {
        self.nodes.truncate(mark.nodes);
        self.spans.truncate(mark.nodes);
        self.library.truncate(mark.nodes);
        self.lists.truncate(mark.lists);
        self.binders.truncate(mark.binders);
        self.weight_of_literals -=
            self.bigs.drain(mark.bigs..).map(|n| weight_of_digits(&n)).sum::<usize>();
    }

    /// Forgets the nodes added since `mark`, except for `kept`, which are sorted and include their
    /// own children. Gives the function from a node's old index to its new one.
    pub fn keep_only<'k>(
        &mut self,
        mark: Mark,
        kept: &'k [NodeId],
    ) -> impl Fn(NodeId) -> NodeId + use<'k> {
        let moved =
            move |id| kept.binary_search(&id).map_or(id, |at| NodeId((mark.nodes + at) as u32));
        let copy_out = |&id: &NodeId| {
            let binders: Vec<_> = self.binders(id).iter().map(|binder| self[binder]).collect();
            let big =
                if let Node::BigEint(big) = self[id] { Some(self[big].clone()) } else { None };
            (self[id], self.span(id), self.children(id), binders, big)
        };
        let copies: Vec<_> = kept.iter().map(copy_out).collect();
        self.truncate(mark);
        for (node, span, mut children, binders, big) in copies {
            children.iter_mut().for_each(|child| *child = moved(*child));
            let binders = self.add_binders(binders);
            match big {
                Some(integer) => self.add_integer(integer, span),
                None => self.add_like(node, binders, &children, span),
            };
        }
        moved
    }
}
