//! Copying nodes, and whole terms from one tree to another.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{AnnotationId, Binder, Binders, Node, NodeId, Pattern, PatternId, Symbol, Tree};
use crate::syntax::{Span, Visit};

impl Tree {
    /// Copies a term of another tree into this one. A subterm that occurs twice is copied twice.
    pub fn graft(&mut self, from: &Tree, root: NodeId) -> NodeId {
        Graft { from, to: self, symbols: &mut FxHashMap::default() }.term(root)
    }

    /// As `graft`, for a tree of OCaml notation that takes all its constructors, patterns and
    /// strings from `from`. `symbols` is kept between the calls, so that a fresh name stays one name.
    pub fn follow(
        &mut self,
        from: &Tree,
        root: NodeId,
        symbols: &mut FxHashMap<Symbol, Symbol>,
    ) -> NodeId {
        fn catch_up<T: Clone>(own: &mut Vec<T>, all: &[T]) {
            own.extend_from_slice(&all[own.len()..]);
        }
        self.source = Arc::clone(&from.source);
        catch_up(&mut self.constructors, &from.constructors);
        catch_up(&mut self.fields, &from.fields);
        catch_up(&mut self.byte_strings, &from.byte_strings);
        catch_up(&mut self.patterns, &from.patterns);
        catch_up(&mut self.pattern_names, &from.pattern_names);
        catch_up(&mut self.pattern_lists, &from.pattern_lists);
        Graft { from, to: self, symbols }.term(root)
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
            Node::Unit { .. } | Node::Estring(_) | Node::Nil => like,
            Node::Lazy(..) => Node::Lazy(c[0], c[1]),
            Node::Record { labels, .. } => Node::Record { labels, values: self.add_list(c) },
            Node::Field(_, label) => Node::Field(c[0], label),
            Node::Variant(label, _) => Node::Variant(label, c[0]),
            Node::Match { .. } => Node::Match { subject: c[0], arms: self.add_list(&c[1..]) },
            Node::Arm { pattern, .. } => {
                Node::Arm { pattern, first_binder: binders.first(), body: c[0] }
            }
            Node::Typedef { name, definition, .. } => {
                Node::Typedef { name, definition, body: c[0] }
            }
            Node::Efloat(_) | Node::Echar(_) | Node::Ebytes(_) => like,
            Node::Primitive(primitive, _) => Node::Primitive(primitive, self.add_list(c)),
            Node::Construct(constructor, _) => Node::Construct(constructor, self.add_list(c)),
            Node::GetField(_, field) => Node::GetField(c[0], field),
            Node::SetField(_, field, _) => Node::SetField(c[0], field, c[1]),
            Node::For { is_downward, .. } => {
                Node::For { binder: binders.first(), parts: self.add_list(c), is_downward }
            }
            Node::Try { .. } => Node::Try { body: c[0], arms: self.add_list(&c[1..]) },
            Node::When { .. } => Node::When { guard: c[0], body: c[1] },
        };
        self.add(node, span)
    }
}

/// One copying from a tree to another.
struct Graft<'t> {
    from: &'t Tree,
    to: &'t mut Tree,
    /// A name may be long and used often, so its text is looked up once.
    symbols: &'t mut FxHashMap<Symbol, Symbol>,
}

impl Graft<'_> {
    fn term(&mut self, root: NodeId) -> NodeId {
        let (from, mut copies) = (self.from, Vec::new());
        for visit in from.walk(root) {
            let Visit::Leave(id) = visit else { continue };
            let first_child = copies.len() - from.children(id).len();
            let was_adding_library = self.to.set_adding_library(from.is_library(id));
            let copy = self.node(id, &copies[first_child..]);
            self.to.set_adding_library(was_adding_library);
            copies.truncate(first_child);
            copies.push(copy);
        }
        copies[0]
    }

    fn node(&mut self, id: NodeId, children: &[NodeId]) -> NodeId {
        let (from, span) = (self.from, self.from.span(id));
        let mut like = match from[id] {
            Node::BigEint(big) => return self.to.add_integer(from[big].clone(), span),
            Node::Record { values, .. } => {
                let labels: Vec<_> =
                    from.labels(id).iter().map(|&label| self.symbol(label)).collect();
                Node::Record { labels: self.to.add_labels(&labels), values }
            }
            Node::Arm { pattern, first_binder, body } => {
                Node::Arm { pattern: self.pattern(pattern), first_binder, body }
            }
            Node::Typedef { name, definition, body } => {
                Node::Typedef { name, definition: self.annotation(definition), body }
            }
            node => node,
        };
        if let Some(symbol) = like.symbol_mut() {
            *symbol = self.symbol(*symbol);
        }
        let binders: Vec<_> =
            from.binders(id).iter().map(|binder| self.binder(from[binder])).collect();
        let binders = self.to.add_binders(binders);
        self.to.add_like(like, binders, children, span)
    }

    /// Trees of OCaml notation share their patterns, and those of the courses are flat.
    fn pattern(&mut self, id: PatternId) -> PatternId {
        let copy = match self.from[id] {
            _ if self.from.is_ocaml() => return id,
            Pattern::Cons(head, tail) => Pattern::Cons(self.pattern(head), self.pattern(tail)),
            Pattern::Variant(label, content) => {
                Pattern::Variant(self.symbol(label), self.pattern(content))
            }
            leaf => leaf,
        };
        self.to.add_pattern(copy)
    }

    fn binder(&mut self, binder: Binder) -> Binder {
        Binder {
            name: self.symbol(binder.name),
            annotation: binder.annotation.map(|whole| self.annotation(whole)),
            result: binder.result.map(|whole| self.annotation(whole)),
            ..binder
        }
    }

    fn annotation(&mut self, whole: AnnotationId) -> AnnotationId {
        let (from, mut parts, mut next) = (self.from, vec![whole], 0);
        while let Some(&part) = parts.get(next) {
            parts.extend(from[part].parts());
            next += 1;
        }
        let mut copies = FxHashMap::default();
        for part in parts.into_iter().rev() {
            let copy = from[part].map(|name| self.symbol(name), |inner| copies[&inner.0]);
            copies.insert(part.0, self.to.add_annotation(copy));
        }
        copies[&whole.0]
    }

    /// Shares the text, since a long name may be spliced into any number of phrases.
    fn symbol(&mut self, name: Symbol) -> Symbol {
        *self.symbols.entry(name).or_insert_with(|| {
            let text = &self.from.names[name.0 as usize];
            match self.from.visibility(name) {
                Some(visibility) => self.to.fresh_symbol(text, visibility),
                None => self.to.symbol(text).unwrap_or_else(|| self.to.add_name(Arc::clone(text))),
            }
        })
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
