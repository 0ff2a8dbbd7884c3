//! `tristack completions`.

use clap::Args;
use clap_complete::Shell;

use super::console;
use super::report::Status;

/// Print a script that completes tristack's commands and flags in a shell
#[derive(Args)]
#[command(after_help = "Example:\n  source <(tristack completions bash)")]
pub struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    pub fn execute(self, mut command: clap::Command) -> anyhow::Result<Status> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "tristack", &mut script);
        console::print_all([String::from_utf8_lossy(&script).trim_end()])?;
        Ok(Status::SUCCESS)
    }
}
