//! Reading OCaml.
