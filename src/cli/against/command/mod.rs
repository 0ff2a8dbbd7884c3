//! `tristack check --against-command CMD`: its flags and files. `shell` starts the command.

mod line;
mod running;
mod session;
mod shell;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Context;
use clap::Args;

use super::process::{self, Limits};
use super::{Format, Job, progress_bar, stop_if_interrupted};
use crate::against::command::{self, DEFAULT_PROGRAMS, Dialect, Mistake, Plan};
use crate::check::Feature;
use crate::cli::console;
use crate::cli::output::Output;
use crate::cli::report::{self, Status};
use crate::syntax::spelling::quoted;
use crate::syntax::{Error, ErrorKind};
use shell::Shell;

const DEFAULT_TIME: Duration = Duration::from_secs(5);
/// A Java virtual machine starts with a 64th of the computer's memory.
const DEFAULT_MEMORY: u64 = 4 << 30;
const MAX_DIALECT_FILE: u64 = 1 << 20;

/// The flags that only `--against-command` takes.
#[derive(Args)]
pub struct Flags {
    /// Save the dialect that --against-command learns to this file
    #[arg(long, value_name = "FILE", requires = "against_command")]
    #[arg(conflicts_with_all = ["against", "files", "text"])]
    save_dialect: Option<PathBuf>,

    /// Take the dialect from this file, and learn only what it does not say
    #[arg(long, value_name = "FILE", requires = "against_command")]
    #[arg(conflicts_with_all = ["against", "files", "text"])]
    dialect: Option<PathBuf>,
}

impl Job<'_> {
    pub fn check_command(&self, line: &str, without: Vec<Feature>) -> anyhow::Result<Status> {
        let flags = &self.flags.command;
        let plan = Plan {
            seed: self.seed,
            programs: self.programs,
            notation: self.reading.notation,
            given: flags.dialect.as_deref().map(read_dialect).transpose()?,
            without,
            options: self.semantics.options(self.reading),
        };
        stop_if_interrupted()?;
        // A file that cannot be written is better known before the check than after it.
        let saved = flags.save_dialect.as_deref().map(|it| Output::open(Some(it))).transpose()?;
        let max_time = self.max_time.unwrap_or(DEFAULT_TIME);
        // Its threads may use every core.
        let time = max_time.saturating_mul(64).max(DEFAULT_TIME);
        let limits = Limits { memory: self.memory(DEFAULT_MEMORY), time };
        if self.reading.max_memory.is_some() && !process::CAN_LIMIT_MEMORY {
            report::note(
                "note: on this system --max-memory does not limit the command; only the time limit stops it",
            );
        }
        let bar = progress_bar(self.programs.unwrap_or(DEFAULT_PROGRAMS));
        process::adopt_orphans();
        let outcome = command::check(&plan, &mut Shell::new(line, limits, max_time, &bar));
        process::end_orphans();
        bar.finish_and_clear();
        stop_if_interrupted()?;
        let report = match outcome {
            Ok(report) => report,
            Err(obstacle) => {
                super::show(&quoted(line), &obstacle);
                return Ok(Status::BAD_INPUT);
            }
        };
        if let Some((mut file, dialect)) = saved.zip(report.dialect()) {
            file.write(|out| write!(out, "{dialect}"))?;
            file.finish()?;
        }
        match self.flags.format {
            Some(Format::Json) => console::print_all([report.json()])?,
            _ => console::print_all([&report])?,
        }
        Ok(if report.has_faults() { Status::FAILURE } else { Status::SUCCESS })
    }
}

fn read_dialect(path: &Path) -> anyhow::Result<Dialect> {
    let mut bytes = Vec::new();
    (File::open(path).and_then(|file| file.take(MAX_DIALECT_FILE).read_to_end(&mut bytes)))
        .with_context(|| format!("cannot read {}", path.display()))?;
    String::from_utf8_lossy(&bytes).parse().map_err(|Mistake { line, cause }| {
        let message = format!("cannot use the dialect in {}, line {line}: {cause}", path.display());
        Error::new(ErrorKind::Syntax, message).into()
    })
}
