//! What can be known of a term without running it.

mod alpha;
mod free;
pub mod names;
pub mod resolve;
pub mod subst;
pub mod types;
pub mod unbound;

pub use free::free_symbols;
