//! An interpreter for the small functional language of the Pisa and Lisbon courses, on an iterative
//! machine with three stacks. Deep recursion never touches the Rust call stack.
//!
//! ```
//! use tristack::{Engine, Options};
//!
//! let text = "declrec sum = fun n -> if n = 0 then 0 else n + sum(n - 1) in println sum(100000)";
//! for term in tristack::read(text)? {
//!     let mut output = Vec::new();
//!     let outcome = Engine::Machine.run(&term, &Options::default(), &mut output);
//!     assert_eq!(outcome.result?.to_string(), "5000050000");
//!     assert_eq!(output, ["5000050000"]);
//! }
//! # Ok::<(), tristack::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | get a [`Term`] | [`read`], a [`Reader`], or the constructors in [`build`] |
//! | run it | [`Engine::run`], under some [`Options`] |
//! | step it and see the stacks | [`Machine`] |
//! | ask about it without running it | [`Term::infer_type`], [`Term::occurrences`], [`Term::free_names`], [`Term::is_alpha_equivalent`] |
//! | replace a free name | [`Term::substitute`] |
//! | take it apart | [`Term::root`] and [`view`] |
//! | compare evaluators, your own among them | [`check`] |
//! | run OCaml, which [`read`] never takes a text for | [`OcamlToplevel`] |
//!
//! The library does no I/O. What a program prints goes to a [`Host`]. With
//! `default-features = false` it builds none of the crates that the command line needs.

// Parts of every layer serve the command line alone.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(any(feature = "cli", feature = "playground"))]
mod against;
mod analysis;
pub mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod compile;
mod engine;
mod memory;
mod ocaml;
#[cfg(feature = "playground")]
#[doc(hidden)]
pub mod playground;
mod runtime;
mod syntax;
mod trace;

pub use analysis::names::{Binding, Occurrence};
pub use analysis::resolve::Address;
pub use analysis::types::Type;
pub use engine::machine::{LabelledTerm, Machine, Rule, Step};
pub use engine::{Engine, Evaluator};
pub use ocaml::OcamlToplevel;
pub use runtime::answer::{Data, Form};
pub use runtime::{
    Answer, FileMode, Host, Jit, Options, Order, Outcome, Passing, Scope, Stats, TailCalls,
};
pub use syntax::{
    Document, Error, ErrorKind, Integer, Notation, Note, Position, Reader, Term, build, read, view,
};
