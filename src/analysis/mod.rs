//! What can be known of a term without running it.

mod alpha;
pub mod names;
pub mod resolve;
pub mod subst;
pub mod types;
pub mod unbound;
