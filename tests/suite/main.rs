//! The integration tests. They are one crate, so that they link once.

mod check;
mod compile;
mod corpus;
mod faults;
mod generator;
mod model;
mod names;
mod repl;
mod support;
mod syntax;
mod trace;
mod types;
