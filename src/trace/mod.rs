//! The machine's steps as text, as JSON and as a web page, and the other engines' derivations.
//!
//! Nothing here evaluates: it steps a real engine and reads its state. Each writer takes a host only
//! to ask it whether to stop, since what the program prints is part of the trace.

mod derivation;
mod ending;
mod html;
mod json;
mod show;
mod text;
mod watch;

pub use derivation::Derivation;
pub use ending::Ending;
pub use html::Page;
pub use json::json;
pub use text::text;

/// The steps of one phrase that are traced unless more are asked for.
pub const DEFAULT_MAX_STEPS: u64 = 200_000;

/// The steps to show, both ends included. Step 0 is the state before the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub from: u64,
    pub to: u64,
}

impl Window {
    pub const ALL: Window = Window { from: 0, to: u64::MAX };
}
