//! The integration tests. They are one crate, so that they link once.

mod corpus;
mod generator;
mod support;
