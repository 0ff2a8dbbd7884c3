//! Guesses what the author of an unbound name meant.

use crate::syntax::spelling::{nearest, quoted};
use crate::syntax::{Node, NodeId, Notation, Symbol, Tree, Visit};

/// What might mend the unbound `Den` at `den`. Unless scope `is_static`, any binder might be in
/// force there.
pub fn help(tree: &Tree, root: NodeId, den: NodeId, is_static: bool) -> Option<String> {
    let Node::Den(name, notation) = tree[den] else { return None };
    let around = surroundings(tree, root, den, is_static);
    if is_static && around.functions_being_declared.contains(&name) {
        let remedy = if notation == Notation::Term { "Rec" } else { "declrec" };
        return Some(format!("a function can call itself only if it is made with `{remedy}`"));
    }
    let candidates = around.bound.iter().rev().map(|&name| &tree[name]);
    nearest(&tree[name], candidates).map(|near| format!("did you mean {}?", quoted(near)))
}

#[derive(Default)]
struct Surroundings {
    /// The outermost first.
    bound: Vec<Symbol>,
    functions_being_declared: Vec<Symbol>,
}

fn surroundings(tree: &Tree, root: NodeId, den: NodeId, is_static: bool) -> Surroundings {
    let mut around = Surroundings::default();
    let declares_function = |id: NodeId| match tree[id] {
        Node::Let { binder, value, .. } if tree.is_fun(value) => Some(tree[binder].name),
        _ => None,
    };
    for visit in tree.walk(root) {
        match visit {
            Visit::Enter(id) if is_static && id == den => break,
            Visit::Enter(id) => around.functions_being_declared.extend(declares_function(id)),
            Visit::Bind(id) => {
                around.functions_being_declared.pop_if(|_| declares_function(id).is_some());
                around.bound.extend(tree.binders(id).iter().map(|binder| tree[binder].name));
            }
            Visit::Leave(id) if is_static => {
                around.bound.truncate(around.bound.len() - tree.binders(id).len());
            }
            Visit::Leave(_) => {}
        }
    }
    around
}
