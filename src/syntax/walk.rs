//! Visits a term and its scopes without recursing, and copies terms that way.

use rustc_hash::FxHashMap;

use super::{Annotation, AnnotationId, Binder, Node, NodeId, Symbol, Tree};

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
                node => {
                    self.pending.extend(tree.children(id).into_iter().rev().map(Visit::Enter));
                    if matches!(node, Node::Fun { .. } | Node::Rec { .. } | Node::Declrec { .. }) {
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

    /// Copies a term of another tree into this one. A subterm that occurs twice is copied twice.
    pub fn graft(&mut self, from: &Tree, root: NodeId) -> NodeId {
        let mut copies = Vec::new();
        let mut annotations = FxHashMap::default();
        // A name may be long and used often, so its text is looked up once.
        let mut names = FxHashMap::default();
        let mut copy_name = |tree: &mut Tree, name: Symbol| {
            *names.entry(name).or_insert_with(|| tree.intern_from(from, name))
        };
        for visit in from.walk(root) {
            let Visit::Leave(id) = visit else { continue };
            let span = from.span(id);
            let copy = match from[id] {
                Node::BigEint(big) => self.add_integer(from[big].clone(), span),
                Node::Den(name, notation) => {
                    let name = copy_name(self, name);
                    self.add(Node::Den(name, notation), span)
                }
                node => {
                    let binders: Vec<Binder> = (from.binders(id).iter())
                        .map(|binder| {
                            let binder =
                                Binder { name: copy_name(self, from[binder].name), ..from[binder] };
                            self.graft_annotation(from, binder, &mut annotations)
                        })
                        .collect();
                    let binders = self.add_binders(binders);
                    let first_child = copies.len() - from.children(id).len();
                    let copy = self.add_like(node, binders, &copies[first_child..], span);
                    copies.truncate(first_child);
                    copy
                }
            };
            copies.push(copy);
        }
        copies[0]
    }

    fn graft_annotation(
        &mut self,
        from: &Tree,
        binder: Binder,
        copies: &mut FxHashMap<u32, AnnotationId>,
    ) -> Binder {
        let mut parts: Vec<AnnotationId> = binder.annotation.into_iter().collect();
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            parts.extend(from[part].parts());
            next += 1;
        }
        for part in parts.into_iter().rev() {
            let copy = match &from[part] {
                Annotation::Ref(content) => Annotation::Ref(copies[&content.0]),
                Annotation::Function(params, result) => Annotation::Function(
                    params.iter().map(|param| copies[&param.0]).collect(),
                    copies[&result.0],
                ),
                leaf => leaf.clone(),
            };
            copies.insert(part.0, self.add_annotation(copy));
        }
        let annotation = binder.annotation.map(|whole| copies[&whole.0]);
        Binder { annotation, ..binder }
    }
}
