//! The names that a term uses: what binds each, and where its value lives.

use std::collections::BTreeSet;

use super::resolve::{Address, Resolution, TOP_LEVEL};
use crate::syntax::{Node, Position, Span, Term, Visit};

/// One use of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence<'t> {
    /// The name.
    pub name: &'t str,
    /// Where it is used, if the term was read from a text.
    pub position: Option<Position>,
    /// What binds it under static scope, or `None` if it is free.
    pub binding: Option<Binding>,
}

/// The parameter or declaration that an [`Occurrence`] refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Binding {
    /// Where the binder is written, if the term was read from a text.
    pub position: Option<Position>,
    /// How the code around the occurrence reaches the value.
    pub address: Address,
}

impl Term {
    /// Each use of a name, in the order in which they are written.
    ///
    /// ```
    /// let term: tristack::Term = "decl x = 1 in fun y -> x + z".parse()?;
    /// let uses: Vec<_> = term.occurrences().collect();
    /// assert_eq!(uses[0].binding.unwrap().address.to_string(), "(1, 1)");
    /// assert_eq!((uses[1].name, uses[1].binding), ("z", None));
    /// # Ok::<(), tristack::Error>(())
    /// ```
    pub fn occurrences(&self) -> impl Iterator<Item = Occurrence<'_>> {
        let tree = &*self.tree;
        let names = Resolution::new(tree, self.root);
        let position = |span: Span| tree.place(span).map(|place| place.position());
        let mut record = TOP_LEVEL;
        tree.walk(self.root).filter_map(move |visit| {
            match visit {
                Visit::Enter(id) if let Node::Den(name, _) = tree[id] => {
                    let binding = names.binder(id).map(|binder| Binding {
                        position: position(tree[binder].span),
                        address: names.address(binder, record),
                    });
                    let position = position(tree.span(id));
                    return Some(Occurrence { name: &tree[name], position, binding });
                }
                Visit::Enter(id) if tree.is_fun(id) => record = names.record_of(id),
                Visit::Leave(id) if tree.is_fun(id) => record = names.record(record).parent?,
                _ => {}
            }
            None
        })
    }

    /// The names that are used outside the scope of any binder of theirs.
    ///
    /// ```
    /// let term: tristack::Term = "decl x = x in x + y".parse()?;
    /// assert_eq!(term.free_names(), ["x", "y"].into());
    /// # Ok::<(), tristack::Error>(())
    /// ```
    pub fn free_names(&self) -> BTreeSet<&str> {
        let tree = &*self.tree;
        let names = Resolution::new(tree, self.root);
        // A name may be long, so its text is compared once and not at each use.
        let mut is_seen = vec![false; tree.symbol_count()];
        let free = tree.subterms(self.root).filter_map(|id| match tree[id] {
            Node::Den(name, _) => {
                let is_new = names.binder(id).is_none()
                    && !std::mem::replace(&mut is_seen[name.0 as usize], true);
                is_new.then(|| &tree[name])
            }
            _ => None,
        });
        free.collect()
    }
}
