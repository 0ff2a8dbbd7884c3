//! The machine's steps as text, as calls, as JSON and as a web page, and the other engines' derivations.
//!
//! Nothing here evaluates: it steps a real engine and reads its state. Each writer takes a host for
//! all but the standard output, since what the program prints is part of the trace.
//!
//! | for the page | does |
//! |---|---|
//! | `recorder` | notes what each step changes, as JSON |
//! | `stepper` | the JavaScript and CSS that play such a record, here and in the playground |
//! | `page_writer` | puts the records and the stepper into one HTML file |

mod calls;
mod derivation;
mod ending;
pub mod follow;
mod json;
mod listener;
pub mod names;
#[cfg(feature = "cli")]
mod page_writer;
pub mod recorder;
mod show;
mod subject;
mod text;
mod transcript;
mod watch;

pub use calls::calls;
pub use derivation::Derivation;
pub use ending::Ending;
pub use json::json;
pub use listener::Listener;
#[cfg(feature = "cli")]
pub use page_writer::Page;
pub use subject::{Heading, Subject, TracedSession, headings};
pub use text::text;
#[cfg(feature = "playground")]
pub use transcript::Transcript;

/// The steps of one phrase that are traced unless more are asked for.
pub const DEFAULT_MAX_STEPS: u64 = 200_000;

/// The steps to show, both ends included. Step 0 is the state before the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub from: u64,
    pub to: u64,
    /// Whether the steps of OCaml's library are among them. Otherwise a call of it is one step.
    pub enters_library: bool,
}

impl Window {
    pub const ALL: Window = Window { from: 0, to: u64::MAX, enters_library: false };
}
