//! The integration tests. They are one crate, so that they link once.
//!
//! | modules | test |
//! |---|---|
//! | `corpus`, `ocaml` | small programs with known results, on every engine; and OCaml's reader, types and commands |
//! | `syntax`, `files` | the courses' readers and printers, and files as people save them |
//! | `machine`, `model`, `data`, `vm` | each engine's own promises, and the machine against a model of the lecture |
//! | `deep`, `limits`, `space` | inputs that are a million deep, each limit from both sides, and what is freed |
//! | `names`, `types`, `compile` | the analyses and the compilers |
//! | `check`, `generator`, `faults` | the cross-checker, its programs, and planted faults that it must find |
//! | `against` | checking a student's interpreter, in OCaml or as a command |
//! | `trace` | traces, pages and the playground. Its ignored tests run `tests/browser`. |
//! | `run`, `commands`, `repl`, `terminal`, `packaging` | the command, through pipes and on a terminal |
//! | `docs` | each `console` block and each link of the manual |
//!
//! `support` has what they share.

mod against;
mod check;
mod commands;
mod compile;
mod corpus;
mod data;
mod deep;
mod docs;
mod faults;
mod files;
mod generator;
mod limits;
mod machine;
mod model;
mod names;
mod ocaml;
mod packaging;
mod repl;
mod run;
mod space;
mod support;
mod syntax;
mod terminal;
mod trace;
mod types;
mod vm;
