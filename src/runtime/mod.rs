//! What the engines share: values, environments, operators, options, errors and limits.
//!
//! No control flow lives here, so engines that agree have agreed independently.

pub mod answer;
mod backtrace;
mod budget;
mod cell;
mod compound;
mod cycles;
pub mod data;
mod env;
mod explain;
mod fault;
mod heap;
mod hints;
mod host;
mod map;
pub mod operators;
mod options;
mod outcome;
pub mod primitives;
mod value;

pub use answer::Answer;
pub use budget::Budget;
pub use cell::Cell;
pub use compound::{Compound, Parts};
pub use cycles::{Cells, Environment, Links};
pub use env::{Env, Found, Pool};
pub use explain::Context;
pub use fault::{Fault, Kind, Wanted};
pub use heap::{Heap, Layout, Seen};
pub use host::{FileMode, Host, Until};
pub use map::{Map, forget_dropped_maps};
pub use options::{Jit, Options, Order, Passing, Scope, TailCalls};
pub use outcome::{Outcome, Stats};
pub use value::Value;
