//! Equality up to the renaming of bound names.

use std::mem::discriminant;

use super::resolve::Resolution;
use crate::syntax::{AnnotationId, BinderId, FlatPattern, Node, NodeId, Symbol, Term, Tree, Visit};

impl Term {
    /// Whether the two terms differ at most in the names of their binders.
    ///
    /// Free names, labels and written types must be the same. The notations need not be: a
    /// construct matches the one with the same constructor.
    ///
    /// ```
    /// use tristack::Term;
    ///
    /// let term: Term = "fun x -> x + y".parse()?;
    /// assert!(term.is_alpha_equivalent(&"fun z -> z + y".parse()?));
    /// assert!(!term.is_alpha_equivalent(&"fun y -> y + y".parse()?));
    /// # Ok::<(), tristack::Error>(())
    /// ```
    pub fn is_alpha_equivalent(&self, other: &Term) -> bool {
        let (left, right) = (&*self.tree, &*other.tree);
        let mut pairing = Pairing {
            left,
            right,
            left_names: Resolution::new(left, self.root),
            right_names: Resolution::new(right, other.root),
            binders: vec![None; left.binder_count()],
            symbols: (0..left.symbol_count() as u32)
                .map(|s| right.symbol(&left[Symbol(s)]))
                .collect(),
        };
        // Where one node has more parts than its partner, the two walks fall out of step.
        left.walk(self.root).zip(right.walk(other.root)).all(|visits| match visits {
            (Visit::Enter(a), Visit::Enter(b)) => pairing.nodes(a, b),
            (Visit::Bind(_), Visit::Bind(_)) | (Visit::Leave(_), Visit::Leave(_)) => true,
            _ => false,
        })
    }
}

/// What in the right term stands for each binder and symbol of the left one.
struct Pairing<'t> {
    left: &'t Tree,
    right: &'t Tree,
    left_names: Resolution,
    right_names: Resolution,
    binders: Vec<Option<BinderId>>,
    symbols: Vec<Option<Symbol>>,
}

impl Pairing<'_> {
    /// Whether two nodes match, leaving their subterms aside.
    fn nodes(&mut self, a: NodeId, b: NodeId) -> bool {
        match (self.left[a], self.right[b]) {
            (Node::Den(x, _), Node::Den(y, _)) => {
                match (self.left_names.binder(a), self.right_names.binder(b)) {
                    (None, None) => self.same(x, y),
                    (Some(x), Some(y)) => self.binders[x.0 as usize] == Some(y),
                    _ => false,
                }
            }
            (Node::BigEint(x), Node::BigEint(y)) => self.left[x] == self.right[y],
            (x @ (Node::Eint(_) | Node::Ebool(_)), y) | (x, y @ Node::Eint(_)) => x == y,
            (Node::Record { .. }, Node::Record { .. }) => self.all_same(
                self.left.labels(a).iter().copied(),
                self.right.labels(b).iter().copied(),
            ),
            (Node::Arm { .. }, Node::Arm { .. }) => {
                let (x, y) = (self.left.flat_arm(a), self.right.flat_arm(b));
                let [named_x, named_y] = [x, y].map(|arm| arm.binders.map(|it| it.is_some()));
                let fit_alike = match (x.pattern, y.pattern) {
                    (FlatPattern::Variant(x), FlatPattern::Variant(y)) => self.same(x, y),
                    (x, y) => x == y,
                };
                fit_alike && named_x == named_y && self.binders(a, b)
            }
            (
                Node::Typedef { name: x, definition: of_x, .. },
                Node::Typedef { name: y, definition: of_y, .. },
            ) => self.same(x, y) && self.annotations(Some(of_x), Some(of_y)),
            (x, y) => {
                x.constructor() == y.constructor()
                    && self.all_same(x.symbol().into_iter(), y.symbol().into_iter())
                    && self.binders(a, b)
            }
        }
    }

    fn binders(&mut self, a: NodeId, b: NodeId) -> bool {
        let (of_a, of_b) = (self.left.binders(a), self.right.binders(b));
        of_a.len() == of_b.len()
            && of_a.iter().zip(of_b.iter()).all(|(x, y)| {
                self.binders[x.0 as usize] = Some(y);
                let (x, y) = (self.left[x], self.right[y]);
                self.annotations(x.annotation, y.annotation) && self.annotations(x.result, y.result)
            })
    }

    fn annotations(&self, a: Option<AnnotationId>, b: Option<AnnotationId>) -> bool {
        let mut pending: Vec<_> = a.zip(b).into_iter().collect();
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (&self.left[a], &self.right[b]);
            if discriminant(a) != discriminant(b)
                || a.parts().count() != b.parts().count()
                || !self.all_same(a.symbols(), b.symbols())
            {
                return false;
            }
            pending.extend(a.parts().zip(b.parts()));
        }
        a.is_some() == b.is_some()
    }

    fn all_same(&self, a: impl Iterator<Item = Symbol>, b: impl Iterator<Item = Symbol>) -> bool {
        a.map(|a| self.symbols[a.0 as usize]).eq(b.map(Some))
    }

    fn same(&self, a: Symbol, b: Symbol) -> bool {
        self.symbols[a.0 as usize] == Some(b)
    }
}
