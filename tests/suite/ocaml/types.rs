//! Typing OCaml.
