//! What the check needs from the real OCaml toplevel, and why a check may not be possible.

use std::time::Duration;

use super::reply::Reply;

/// A toplevel that has the driver loaded. If the process dies, it starts again and loads the same.
pub trait OcamlProcess {
    /// Loads OCaml source. The value is what the toplevel prints, in which errors name [`PHRASE`].
    fn load(&mut self, code: &[u8], limit: Duration) -> Result<Reply, Obstacle>;

    /// Evaluates an encoded program. One that runs `apart` leaves no trace, if the system can fork.
    fn run(&mut self, program: &str, limit: Duration, apart: bool) -> Result<Reply, Obstacle>;

    /// Whether any program has written to standard output or standard error.
    fn has_printed(&self) -> bool;
}

/// The file in which the toplevel finds each phrase.
pub const PHRASE: &str = "tristack_phrase.ml";

/// Why a file cannot be checked.
#[derive(Clone, Debug)]
pub struct Obstacle {
    pub cause: String,
    /// What OCaml said.
    pub detail: Option<String>,
    pub help: Option<String>,
}

impl Obstacle {
    pub fn new(cause: impl Into<String>) -> Self {
        Obstacle { cause: cause.into(), detail: None, help: None }
    }

    pub fn with_detail(self, detail: &str) -> Self {
        Obstacle { detail: Some(detail.trim_end().to_owned()), ..self }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Obstacle { help: Some(help.into()), ..self }
    }
}
