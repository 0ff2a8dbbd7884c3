//! What each of OCaml's primitives does, written once for all engines.

mod call;

pub use call::{Call, Given, Stop};

/// The standard output that has not yet made a whole line.
#[derive(Default)]
pub struct Channels {}
