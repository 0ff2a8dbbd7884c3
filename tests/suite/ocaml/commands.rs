//! The commands, on OCaml.
