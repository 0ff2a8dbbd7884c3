//! The ways in which a program may be written.

use std::fmt;

/// The way a program is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// OCaml constructor terms, as in the Pisa course: `Let("x", Eint 2, Den "x")`.
    Term,
    /// The blocks of the Lisbon course: `decl x = 2 in x end`.
    Decl,
    /// The Lisbon course's blocks since 2022: `{ let x = 2; x }`.
    Brace,
    /// The OCaml that courses teach: `let x = 2 in x + 1`.
    Ocaml,
}

impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Notation::Term => "term",
            Notation::Decl => "decl",
            Notation::Brace => "brace",
            Notation::Ocaml => "ocaml",
        })
    }
}
