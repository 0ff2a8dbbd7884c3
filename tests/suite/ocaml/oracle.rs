//! Comparisons with the real `ocaml`.
