//! What each name stands for, as a substitution walks in and out of scopes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::syntax::{Node, NodeId, Symbol, Tree};

/// The meaning of each name that has ever had another than itself, the innermost last.
pub struct Meanings(FxHashMap<Symbol, SmallVec<[Meaning; 2]>>);

/// What a name stands for at one point of a walk.
#[derive(Clone, Copy)]
pub enum Meaning {
    Itself,
    /// The replacement at this index.
    Replaced(usize),
    Renamed(Symbol),
}

impl Meanings {
    pub fn new(replacements: &[(Symbol, NodeId)]) -> Self {
        let entry = |(at, &(name, _))| (name, SmallVec::from_elem(Meaning::Replaced(at), 1));
        Meanings(replacements.iter().enumerate().map(entry).collect())
    }

    pub fn of(&self, name: Symbol) -> Meaning {
        self.0.get(&name).and_then(|stack| stack.last().copied()).unwrap_or(Meaning::Itself)
    }

    pub fn of_node(&self, node: Node) -> Meaning {
        if let Node::Den(name, _) = node { self.of(name) } else { Meaning::Itself }
    }

    pub fn hide(&mut self, name: Symbol) {
        if let Some(stack) = self.0.get_mut(&name) {
            stack.push(Meaning::Itself);
        }
    }

    pub fn rename(&mut self, name: Symbol, new: Symbol) {
        self.0.entry(name).or_default().push(Meaning::Renamed(new));
    }

    /// A binder that `hide` passed over is outside all that were pushed, so its pop finds nothing.
    pub fn leave(&mut self, tree: &Tree, id: NodeId) {
        for binder in tree.binders(id).iter() {
            self.0.get_mut(&tree[binder].name).and_then(SmallVec::pop);
        }
    }
}
