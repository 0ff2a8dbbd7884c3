//! OCaml notation: from its text to the tree that the engines run.

pub mod ast;
pub mod read;
