//! The programs of `tests/ocaml`, on every engine.
