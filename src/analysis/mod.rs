//! What can be known of a term without running it.

pub mod resolve;
pub mod subst;
pub mod types;
