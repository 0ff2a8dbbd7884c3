//! Equality up to the renaming of bound names.

use super::resolve::Resolution;
use crate::syntax::{Annotation, AnnotationId, BinderId, Node, NodeId, Symbol, Term, Tree, Visit};

impl Term {
    /// Whether the two terms differ at most in the names of their binders.
    ///
    /// Free names and type annotations must be the same. The notations need not be: a construct
    /// matches the one with the same constructor.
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

/// What in the right term stands for each binder and free name of the left one.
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
                    (None, None) => self.symbols[x.0 as usize] == Some(y),
                    (Some(x), Some(y)) => self.binders[x.0 as usize] == Some(y),
                    _ => false,
                }
            }
            (Node::BigEint(x), Node::BigEint(y)) => self.left[x] == self.right[y],
            (x @ (Node::Eint(_) | Node::Ebool(_)), y) | (x, y @ Node::Eint(_)) => x == y,
            (x, y) => x.constructor() == y.constructor() && self.binders(a, b),
        }
    }

    fn binders(&mut self, a: NodeId, b: NodeId) -> bool {
        let (of_a, of_b) = (self.left.binders(a), self.right.binders(b));
        of_a.len() == of_b.len()
            && of_a.iter().zip(of_b.iter()).all(|(x, y)| {
                self.binders[x.0 as usize] = Some(y);
                match (self.left[x].annotation, self.right[y].annotation) {
                    (Some(x), Some(y)) => self.annotations(x, y),
                    (x, y) => x == y,
                }
            })
    }

    fn annotations(&self, a: AnnotationId, b: AnnotationId) -> bool {
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            match (&self.left[a], &self.right[b]) {
                (Annotation::Int, Annotation::Int) | (Annotation::Bool, Annotation::Bool) => {}
                (Annotation::Ref(x), Annotation::Ref(y)) => pending.push((*x, *y)),
                (Annotation::Function(xs, x), Annotation::Function(ys, y))
                    if xs.len() == ys.len() =>
                {
                    pending.extend(xs.iter().copied().zip(ys.iter().copied()).chain([(*x, *y)]));
                }
                _ => return false,
            }
        }
        true
    }
}
