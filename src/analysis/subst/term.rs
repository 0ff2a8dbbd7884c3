//! Substitution of one whole term into another, as the `subst` command and the library offer it.

use super::{MAX_TERM_SIZE, Substituter};
use crate::syntax::spelling::grouped;
use crate::syntax::{
    AnnotationId, Binder, Error, ErrorKind, FlatPattern, Node, NodeId, Notation, Symbol, Term, Tree,
};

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
    /// `unsupported` if just one of the two is in term notation, and `limit` if the result is too
    /// large.
    pub fn substitute(&self, name: &str, replacement: &Term) -> Result<Term, Error> {
        if (self.notation == Notation::Term) != (replacement.notation == Notation::Term) {
            let (own, other) = (self.notation, replacement.notation);
            let message = format!(
                "the term is in {own} notation, but its replacement is in {other} notation"
            );
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        // Decl notation cannot write all that brace notation can.
        let notation =
            if replacement.notation == Notation::Brace { Notation::Brace } else { self.notation };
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
        Ok(Term::extract(&substituter.tree, result, notation))
    }
}

/// Annotations and long names count too, since each use of a replacement repeats them.
fn is_too_large_to_write(tree: &Tree, root: NodeId) -> bool {
    let of_name = |name: Symbol| tree[name].len() / NAME_BYTES_PER_NODE;
    let mut annotation_sizes: Vec<usize> = Vec::new();
    for annotation in tree.annotations() {
        let parts = annotation.parts().map(|part| annotation_sizes[part.0 as usize]);
        annotation_sizes.push(1 + parts.chain(annotation.symbols().map(of_name)).sum::<usize>());
    }
    let of_annotation = |whole: AnnotationId| annotation_sizes[whole.0 as usize];
    let of_binder = |Binder { name, annotation, result, .. }| {
        of_name(name) + annotation.into_iter().chain(result).map(of_annotation).sum::<usize>()
    };
    let mut size = 0;
    tree.subterms(root).any(|id| {
        size += tree.node_weight(id);
        size += tree.binders(id).iter().map(|binder| of_binder(tree[binder])).sum::<usize>();
        size += tree[id].symbol().map_or(0, of_name);
        size += match tree[id] {
            Node::Arm { .. } if let FlatPattern::Variant(label) = tree.flat_arm(id).pattern => {
                of_name(label)
            }
            Node::Typedef { definition, .. } => of_annotation(definition),
            _ => tree.labels(id).iter().copied().map(of_name).sum(),
        };
        size as u64 > MAX_TERM_SIZE
    })
}
