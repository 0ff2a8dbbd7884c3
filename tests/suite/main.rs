//! The integration tests. They are one crate, so that they link once.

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
