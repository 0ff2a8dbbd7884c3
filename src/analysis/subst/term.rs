//! Substitution of one whole term into another, as the `subst` command and the library offer it.

use super::{MAX_TERM_SIZE, Substituter};
use crate::syntax::spelling::grouped;
use crate::syntax::{Binder, Error, ErrorKind, Node, NodeId, Symbol, Term, Tree};

const NAME_BYTES_PER_NODE: usize = 16;

impl Term {
    /// This term with `replacement` for each free occurrence of `name`. A binder that would capture
    /// a free name of `replacement` is renamed, and no other is.
    ///
    /// ```
    /// let term: tristack::Term = "fun y -> x * y".parse()?;
    /// let result = term.substitute("x", &"y + 1".parse()?)?;
    /// assert_eq!(result.to_string(), "fun y' -> (y + 1) * y' end");
    /// # Ok::<(), tristack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `unsupported` if the two are in different notations, and `limit` if the result is too large.
    pub fn substitute(&self, name: &str, replacement: &Term) -> Result<Term, Error> {
        if self.notation != replacement.notation {
            let (own, other) = (self.notation, replacement.notation);
            let message = format!(
                "the term is in {own} notation, but its replacement is in {other} notation"
            );
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        // The result is no part of either text, so it keeps neither.
        let mut tree = Tree::default();
        let root = tree.graft(&self.tree, self.root);
        let replacement = (tree.intern(name), tree.graft(&replacement.tree, replacement.root));
        let mut substituter = Substituter::new(tree);
        let result = substituter.substitute(root, &[replacement]);
        if is_too_large_to_write(&substituter.tree, result) {
            let message = format!("the result's size is over {} nodes", grouped(MAX_TERM_SIZE));
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(Term::extract(&substituter.tree, result, self.notation))
    }
}

/// Annotations and long names count too, since each use of a replacement repeats them.
fn is_too_large_to_write(tree: &Tree, root: NodeId) -> bool {
    let mut annotation_sizes: Vec<usize> = Vec::new();
    for annotation in tree.annotations() {
        let parts = annotation.parts().map(|part| annotation_sizes[part.0 as usize]);
        annotation_sizes.push(1 + parts.sum::<usize>());
    }
    let of_name = |name: Symbol| tree[name].len() / NAME_BYTES_PER_NODE;
    let of_binder = |Binder { name, annotation, .. }| {
        of_name(name) + annotation.map_or(0, |whole| annotation_sizes[whole.0 as usize])
    };
    let mut size = 0;
    tree.subterms(root).any(|id| {
        size += tree.node_weight(id);
        size += match tree[id] {
            Node::Den(name, _) => of_name(name),
            _ => tree.binders(id).iter().map(|binder| of_binder(tree[binder])).sum(),
        };
        size as u64 > MAX_TERM_SIZE
    })
}
