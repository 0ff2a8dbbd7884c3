//! What every layer needs to stay within the memory limit and off the Rust call stack.

pub mod allocator;
mod block;
pub mod call_stack;
pub mod meter;
mod pages;
pub mod reclaim;
mod size;

pub use block::Block;
pub use size::{DEFAULT_MAX_MEMORY, Size};
