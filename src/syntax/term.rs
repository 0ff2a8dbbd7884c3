//! One phrase, ready to run.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::{Error, NodeId, Notation, Reader, Tree, print};

/// One expression of the language, in either notation.
///
/// Get one from [`read`](crate::read), from `"1 + 2".parse()`, or from the constructors of
/// [`build`](crate::build). It prints in its own notation, with just the parentheses it needs, and
/// is cheap to clone.
#[derive(Clone)]
pub struct Term {
    /// No node occurs twice under `root`, so a table indexed by node describes occurrences.
    pub(crate) tree: Arc<Tree>,
    pub(crate) root: NodeId,
    pub(crate) notation: Notation,
}

impl Term {
    pub(crate) fn new(mut tree: Tree, root: NodeId, notation: Notation) -> Self {
        tree.shrink_to_fit();
        Term { tree: Arc::new(tree), root, notation }
    }

    /// Copies a subterm of `from` into a tree of its own.
    pub(crate) fn extract(from: &Tree, root: NodeId, notation: Notation) -> Self {
        let mut tree = Tree::new(Arc::clone(from.source()));
        let root = tree.graft(from, root);
        Term::new(tree, root, notation)
    }

    /// The notation that it was written in.
    pub fn notation(&self) -> Notation {
        self.notation
    }
}

impl FromStr for Term {
    type Err = Error;

    /// Reads a text of exactly one phrase.
    fn from_str(text: &str) -> Result<Self, Error> {
        Reader::new().read_one(text)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&print::whole(&self.tree, self.root, self.notation))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Term({self})")
    }
}
