//! Generated OCaml.
