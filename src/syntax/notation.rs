//! The two notations, and telling them apart.

use std::fmt;

use super::scan::Scanner;

/// The way a program is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// OCaml constructor terms, as in the Pisa course: `Let("x", Eint 2, Den "x")`.
    Term,
    /// The blocks of the Lisbon course: `decl x = 2 in x end`.
    Decl,
}

/// Every term has a leaf, and these are the leaves.
const TERM_LEAVES: [&str; 8] =
    ["Eint", "EInt", "CstInt", "Ebool", "EBool", "CstTrue", "CstFalse", "Den"];

impl Notation {
    pub(crate) fn guess(text: &str) -> Notation {
        let has_leaf = Scanner::new(text).words().any(|word| TERM_LEAVES.contains(&&*word));
        if has_leaf { Notation::Term } else { Notation::Decl }
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Notation::Term => "term",
            Notation::Decl => "decl",
        })
    }
}
