//! Copying nodes, and whole terms from one tree to another.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Annotation, AnnotationId, Binder, Binders, Node, NodeId, Symbol, Tree};
use crate::syntax::{Span, Visit};

impl Tree {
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

    /// Adds a node of the same kind as `like`, with other binders and children.
    pub fn add_like(&mut self, like: Node, binders: Binders, c: &[NodeId], span: Span) -> NodeId {
        let node = match like {
            Node::Eint(_) | Node::BigEint(_) | Node::Ebool(_) | Node::Den(..) => like,
            Node::Unary(op, _) => Node::Unary(op, c[0]),
            Node::Binary(op, ..) => Node::Binary(op, c[0], c[1]),
            Node::ShortCircuit(op, ..) => Node::ShortCircuit(op, c[0], c[1]),
            Node::Ifthenelse { notation, .. } => {
                Node::Ifthenelse { guard: c[0], then: c[1], otherwise: c[2], notation }
            }
            Node::Let { .. } => Node::Let { binder: binders.first(), value: c[0], body: c[1] },
            Node::Fun { .. } => Node::Fun { params: binders, body: c[0] },
            Node::Appl { .. } => Node::Appl { callee: c[0], args: self.add_list(&c[1..]) },
            Node::Rec { .. } => Node::Rec { binder: binders.first(), fun: c[0] },
            Node::Declrec { .. } => {
                Node::Declrec { first_binder: binders.first(), parts: self.add_list(c) }
            }
            Node::Seq(..) => Node::Seq(c[0], c[1]),
            Node::While { .. } => Node::While { guard: c[0], body: c[1] },
        };
        self.add(node, span)
    }

    /// Shares the text with `from`, since a long name may be spliced into any number of phrases.
    fn intern_from(&mut self, from: &Tree, name: Symbol) -> Symbol {
        let name = &from.names[name.0 as usize];
        self.symbol(name).unwrap_or_else(|| self.add_name(Arc::clone(name)))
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

#[cfg(test)]
mod tests {
    use crate::syntax::{Symbol, read};

    #[test]
    fn a_long_name_is_stored_once_for_all_the_phrases_that_splice_it_in() {
        let name = "x".repeat(1 << 20);
        let terms = read(&format!("let t = Den \"{name}\";; {}", "t;;".repeat(2000))).unwrap();
        let first = &terms[0].tree[Symbol(0)];
        assert!(terms.len() == 2000 && *first == name);
        assert!(terms.iter().all(|term| std::ptr::eq(&term.tree[Symbol(0)], first)));
    }
}
