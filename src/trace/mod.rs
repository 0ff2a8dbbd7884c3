//! The machine's steps as text, as JSON and as a web page, and the other engines' derivations.
//!
//! Nothing here evaluates: it steps a real engine and reads its state. Each writer takes a host only
//! to ask it whether to stop, since what the program prints is part of the trace.
//!
//! | for the page | does |
//! |---|---|
//! | `recorder` | notes what each step changes, as JSON |
//! | `stepper` | the JavaScript and CSS that play such a record, here and in the playground |
//! | `page_writer` | puts the records and the stepper into one HTML file |

pub mod calls;
mod derivation;
mod ending;
mod json;
mod listener;
#[cfg(feature = "cli")]
mod page_writer;
pub mod recorder;
mod show;
mod text;
mod transcript;
mod watch;

pub use derivation::Derivation;
pub use ending::Ending;
pub use json::json;
#[cfg(feature = "cli")]
pub use page_writer::Page;
pub use text::text;
#[cfg(feature = "playground")]
pub use {listener::Listener, transcript::Transcript};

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
