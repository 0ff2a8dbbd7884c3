//! `tristack repl`.
//!
//! Lines come from `terminal` or `piped`, and `inputs` gathers them. An input is a command, for
//! `obey`, or phrases, for the `session`.

mod commands;
mod editor;
mod inputs;
mod kept;
mod obey;
mod ocaml;
mod ocaml_trace;
mod piped;
mod plain;
mod session;
mod settings;
mod statements;
mod terminal;

use std::io::{self, IsTerminal};

use clap::Args;

use super::report::Status;
use inputs::Inputs;
pub use ocaml::progress_of_operand;
pub use session::Session;
pub use settings::Settings;

/// Evaluate phrases as they are typed, and keep declarations for later ones
#[derive(Args)]
#[command(mut_arg("max_time", |flag| flag.help("The seconds for a run of :check or :compare")))]
#[command(after_help = "\
Type :help in the session for its commands. With piped input it prints results alone.

Examples:
  tristack repl --passing need
  tristack repl --notation ocaml
  printf 'decl x = 20;;\\nx + x + 2\\n' | tristack repl")]
pub struct Repl {
    #[command(flatten)]
    settings: Settings,
}

impl Repl {
    pub fn execute(self) -> anyhow::Result<Status> {
        let is_interactive = io::stdin().is_terminal();
        let inputs = Inputs::new(Session::new(self.settings, is_interactive));
        if is_interactive { terminal::converse(inputs) } else { piped::converse(inputs) }
    }
}
