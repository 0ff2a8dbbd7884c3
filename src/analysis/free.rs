//! The names that a term needs from outside.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::{Node, NodeId, Symbol, Tree, Visit};

/// Each once, as they first occur. The time depends on the term alone, however large its tree is.
pub fn free_symbols(tree: &Tree, root: NodeId) -> Vec<Symbol> {
    let (mut free, mut seen) = (Vec::new(), FxHashSet::default());
    let mut binders_in_scope = FxHashMap::<Symbol, u32>::default();
    let names = |id| tree.binders(id).iter().map(|binder| tree[binder].name);
    for visit in tree.walk(root) {
        match visit {
            Visit::Enter(id) => {
                if let Node::Den(name, _) = tree[id]
                    && binders_in_scope.get(&name).is_none_or(|&count| count == 0)
                    && seen.insert(name)
                {
                    free.push(name);
                }
            }
            Visit::Bind(id) => {
                names(id).for_each(|name| *binders_in_scope.entry(name).or_default() += 1)
            }
            Visit::Leave(id) => {
                names(id).for_each(|name| *binders_in_scope.entry(name).or_default() -= 1)
            }
        }
    }
    free
}
