//! What a tree of OCaml notation has beside its nodes: fresh names, strings, and the library's mark.

use std::sync::Arc;

use super::{BytesId, List, NodeId, Symbol, Tree};
use crate::syntax::Source;

/// A float that equals itself, so that nodes can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Float(u64);

/// Whether traces and hints show a fresh name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Shown,
    Hidden,
}

impl Symbol {
    /// In OCaml under dynamic scope, a call binds this hidden name to the environment that it does
    /// not run in: the caller's for a library function, and the closure's for any other.
    pub const OTHER_SCOPE: Symbol = Symbol(0);
}

impl Tree {
    /// An empty tree whose calls are curried, and whose values print as OCaml's.
    pub fn for_ocaml(source: Arc<Source>) -> Self {
        let mut tree = Tree::new(source);
        tree.add_first_constructors();
        tree.fresh_symbol("scope", Visibility::Hidden);
        tree
    }

    #[inline]
    pub fn is_ocaml(&self) -> bool {
        !self.constructors.is_empty()
    }

    /// A name that shows as `text`, and equals no other. It is found statically under either scope.
    pub fn fresh_symbol(&mut self, text: &str, visibility: Visibility) -> Symbol {
        self.fresh.resize(self.names.len(), None);
        self.fresh.push(Some(visibility));
        self.names.push(text.into());
        Symbol(self.names.len() as u32 - 1)
    }

    /// `None` unless the name is fresh.
    pub fn visibility(&self, name: Symbol) -> Option<Visibility> {
        self.fresh.get(name.0 as usize).copied().flatten()
    }

    pub fn is_hidden(&self, name: Symbol) -> bool {
        self.visibility(name) == Some(Visibility::Hidden)
    }

    /// Says whether the nodes that are added from now on are the library's. Gives the last setting.
    pub fn set_adding_library(&mut self, is_library: bool) -> bool {
        std::mem::replace(&mut self.adds_to_library, is_library)
    }

    /// The library keeps OCaml's rules whatever the options say, and errors do not point into it.
    #[inline]
    pub fn is_library(&self, id: NodeId) -> bool {
        self.library.get(id.0 as usize) == Some(&true)
    }

    pub fn add_bytes(&mut self, bytes: &[u8]) -> BytesId {
        self.weight_of_literals += 2 + bytes.len() / size_of::<super::Node>();
        self.byte_strings.push(bytes.into());
        BytesId(self.byte_strings.len() as u32 - 1)
    }

    /// A string's bytes, for what outlives the tree.
    pub fn shared_bytes(&self, id: BytesId) -> &Arc<[u8]> {
        &self.byte_strings[id.0 as usize]
    }

    /// A `For`'s first value, its last value and its body.
    pub fn for_parts(&self, parts: List) -> [NodeId; 3] {
        self[parts].try_into().expect("a `For` has three parts")
    }
}

impl Float {
    pub fn new(value: f64) -> Self {
        Float(value.to_bits())
    }

    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}
