//! OCaml notation: from its text to the tree that the engines run.
//!
//! | phase | takes | gives |
//! |---|---|---|
//! | `read` | a text | `ast`, the program as it is written |
//! | `typing` | that | `typed`, in which names are resolved and modules are gone |
//! | `lower` | that | the shared tree |
//! | `reply` | the values of a run, and their `types` | the toplevel's answers |
//!
//! A [`Compiler`] takes each top-level item through them. The `library` is OCaml text, and goes
//! through them too.

pub mod ast;
mod compiler;
mod embedding;
pub mod guess;
mod library;
mod lower;
mod names;
pub mod read;
mod reply;
mod texts;
mod toplevel;
mod typed;
pub mod types;
pub mod typing;

pub use compiler::{Compiler, Phrase, Program};
pub use names::is_supplied;
pub use texts::{Files, NoFiles};
pub use toplevel::OcamlToplevel;
