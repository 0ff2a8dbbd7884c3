//! Keeps a substitution out of the replacements that earlier ones have put in.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Substituter;
use crate::syntax::{Node, NodeId, Symbol, Visit, Walk};

/// What is known of a term that has served as a replacement. No binder around it binds its free
/// names, so later substitutions pass it by.
#[derive(Default)]
pub struct Seal {
    pub size: u64,
    pub(super) free: Rc<FxHashSet<Symbol>>,
    constant: Option<NodeId>,
}

impl Substituter {
    /// Works out a term's size and free names, and keeps later substitutions out of it.
    pub fn seal(&mut self, root: NodeId) -> Rc<Seal> {
        if let Some(seal) = self.seal_of(root) {
            return Rc::clone(seal);
        }
        let (mut seal, mut walk, mut work) = (Seal::default(), Walk::new(root), 0);
        let mut bound = FxHashMap::<Symbol, u32>::default();
        while let Some(visit) = walk.next(&self.tree) {
            let names = |id| self.tree.binders(id).iter().map(|binder| self.tree[binder].name);
            match visit {
                Visit::Enter(id) if let Some(inner) = self.seal_of(id) => {
                    walk.skip();
                    seal.absorb(inner);
                }
                Visit::Enter(id) => {
                    work += 1;
                    seal.size = seal.size.saturating_add(self.tree.node_weight(id) as u64);
                    if let Node::Den(name, _) = self.tree[id]
                        && bound.get(&name).is_none_or(|&binders| binders == 0)
                    {
                        Rc::make_mut(&mut seal.free).insert(name);
                    }
                }
                Visit::Bind(id) => names(id).for_each(|name| *bound.entry(name).or_default() += 1),
                Visit::Leave(id) => names(id).for_each(|name| *bound.entry(name).or_default() -= 1),
            }
        }
        self.work += work;
        Rc::clone(self.facts_of(root).seal.insert(Rc::new(seal)))
    }

    /// Marks a `Den` as standing for a value, so that it counts as no name at all.
    pub fn seal_as_constant(&mut self, den: NodeId) {
        self.facts_of(den).seal =
            Some(Rc::new(Seal { size: 1, constant: Some(den), ..Seal::default() }));
    }

    /// The constant that this node is a use of.
    pub fn constant_at(&self, id: NodeId) -> Option<NodeId> {
        self.seal_of(id)?.constant
    }

    pub(super) fn seal_of(&self, id: NodeId) -> Option<&Rc<Seal>> {
        self.facts.get(id.0 as usize)?.seal.as_ref()
    }
}

impl Seal {
    fn absorb(&mut self, part: &Seal) {
        self.size = self.size.saturating_add(part.size);
        if self.free.is_empty() {
            self.free = Rc::clone(&part.free);
        } else if !Rc::ptr_eq(&self.free, &part.free) && !part.free.is_subset(&self.free) {
            Rc::make_mut(&mut self.free).extend(part.free.iter());
        }
    }
}
