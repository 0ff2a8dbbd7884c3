//! `tristack alpha`.

use clap::Args;

use super::console;
use super::flags::Reading;
use super::program::Text;
use super::report::{self, Status};

/// Tell whether two expressions differ only in the names of their binders
#[derive(Args)]
#[command(after_help = "\
Prints true or false, and succeeds either way. Each text's notation is guessed on its own.

Examples:
  tristack alpha 'fun x -> x + y' 'fun z -> z + y'
  tristack alpha 'Fun([\"x\"], Den \"x\")' 'Fun([\"y\"], Den \"x\")'")]
pub struct Alpha {
    /// The text of one expression
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    first: String,

    /// The text of the other
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    second: String,

    #[command(flatten)]
    reading: Reading,
}

impl Alpha {
    pub fn execute(self) -> anyhow::Result<Status> {
        let first = Text::named("<first expression>", &self.first)
            .only_term(&self.reading, report::remark)?;
        let second = Text::named("<second expression>", &self.second)
            .only_term(&self.reading, report::remark)?;
        console::print_all([first.is_alpha_equivalent(&second)])?;
        Ok(Status::SUCCESS)
    }
}
