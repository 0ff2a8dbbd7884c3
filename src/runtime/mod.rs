//! What the engines share: values, environments, operators, options, errors and limits.
//!
//! No control flow lives here, so engines that agree have agreed independently.

pub mod answer;
mod array;
mod backtrace;
mod budget;
mod cell;
mod compound;
pub mod curry;
mod cycles;
pub mod data;
mod env;
mod explain;
mod fault;
mod glimpse;
mod heap;
mod hints;
mod host;
mod map;
pub mod matching;
pub mod operators;
mod options;
mod outcome;
pub mod primitives;
mod rules;
mod text;
mod value;
mod world;

pub use answer::Answer;
pub use array::{Array, Bytes};
pub use budget::Budget;
pub use cell::Cell;
pub use compound::{Compound, Label, Parts};
pub use cycles::{Cells, Environment, Links};
pub use env::{Binding, Env, Found, MAX_UNSORTED, Position};
pub use explain::Context;
pub use fault::{Fault, Kind, Wanted};
pub use heap::{Heap, Layout, Seen};
pub use host::{FileMode, Host, Until};
pub use map::{Map, forget_dropped_maps};
pub use options::{Jit, Options, Order, Passing, Scope, TailCalls};
pub use outcome::{Outcome, Stats};
pub use rules::{Rulebook, Rules};
pub use text::Text;
pub use value::Value;
pub use world::World;
