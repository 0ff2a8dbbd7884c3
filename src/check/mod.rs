//! Random programs, for testing evaluators against each other.

mod generate;

pub use generate::{Generator, Sample, Typing};
