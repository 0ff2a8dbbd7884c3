//! `tristack check --against` and `--against-command`: the flags, the files and the processes.

mod command;
mod files;
mod folders;
mod ocaml;
mod process;

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};

use super::flags::{Reading, Semantics};
use super::report::{self, Status};
pub use crate::against::DEFAULT_SEED;
use crate::against::Obstacle;
use crate::runtime::Passing;
use crate::syntax::spelling::harmless;
use crate::syntax::{Error, ErrorKind};

#[derive(Args)]
#[command(next_help_heading = "Your own interpreter")]
pub struct Against {
    /// Check the OCaml interpreter in each .ml or .ipynb file, or in each student's folder
    #[arg(long, value_name = "FILE", num_args = 1.., groups = ["programs", "interpreter"])]
    #[arg(conflicts_with_all = ["files", "notation"])]
    pub against: Vec<PathBuf>,

    /// Check the interpreter that this command starts. A {} in it stands for a program's file
    #[arg(long, value_name = "CMD", groups = ["programs", "interpreter"])]
    #[arg(conflicts_with_all = ["files", "text"])]
    pub against_command: Option<String>,

    /// Give a constructor its role or job, such as Piu=Sum, Dentro=member or Diff=extension
    #[arg(long, value_name = "NAME=ROLE", value_delimiter = ',', value_parser = files::correction)]
    #[arg(requires = "interpreter", conflicts_with = "against_command")]
    map: Vec<(String, files::Correction)>,

    /// Compare with this solution, which has the same constructors
    #[arg(long, value_name = "FILE", requires = "against")]
    reference: Option<PathBuf>,

    /// Whether a file outside tristack's OCaml goes to the real ocaml, which runs it with your
    /// rights [default: ocaml for a file, never for a folder]
    #[arg(long, value_enum, value_name = "TO", requires = "against")]
    fallback: Option<FallbackChoice>,

    /// Also write each report to a file in this folder
    #[arg(long, value_name = "FOLDER", requires = "against")]
    reports: Option<PathBuf>,

    /// How to report; json is one object on a line for each file, and csv a row [default: text]
    #[arg(long, value_enum, requires = "interpreter", requires_if("csv", "against"))]
    format: Option<Format>,

    #[command(flatten)]
    command: command::Flags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum FallbackChoice {
    Ocaml,
    Never,
}

/// The flags of `check` that bear on an interpreter.
pub struct Job<'j> {
    pub flags: &'j Against,
    pub eval: Option<&'j str>,
    pub programs: Option<u64>,
    pub seed: u64,
    pub without: &'j [String],
    pub reading: &'j Reading,
    pub semantics: &'j Semantics,
    pub max_time: Option<Duration>,
}

impl Job<'_> {
    pub fn check_files(&self) -> anyhow::Result<Status> {
        if self.semantics.passing.is_some_and(|passing| passing != Passing::Value) {
            let message = "--against checks interpreters that pass arguments by value";
            return Err(Error::new(ErrorKind::Unsupported, message).into());
        }
        stop_if_interrupted()?;
        files::check(self)
    }

    fn memory(&self, default: u64) -> u64 {
        self.reading.max_memory.map_or(default, |size| size.0)
    }
}

fn stop_if_interrupted() -> Result<(), Error> {
    process::heed_interruption()
        .map_err(|_| Error::new(ErrorKind::Interrupted, "the check was stopped"))
}

/// Says on standard error why `subject` cannot be checked.
fn show(subject: &str, obstacle: &Obstacle) {
    let _ = report::error(&Error::new(
        ErrorKind::Unsupported,
        format!("cannot check {subject}: {}", obstacle.cause),
    ));
    for line in obstacle.detail.iter().flat_map(|detail| detail.lines()) {
        report::note(&format!("  {}", harmless(line)));
    }
    if let Some(help) = &obstacle.help {
        report::note(&format!("help: {}", harmless(help)));
    }
}

/// It is drawn on standard error, if that is a terminal and there are several steps.
fn progress_bar(count: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {human_pos} of {human_len}");
    let bar = if count > 1 { ProgressBar::new(count) } else { ProgressBar::hidden() };
    let bar = bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    bar.tick();
    bar
}
