//! OCaml notation.

mod commands;
mod corpus;
mod generated;
mod oracle;
mod read;
mod types;
