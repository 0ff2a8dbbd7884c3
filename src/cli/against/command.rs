//! `tristack check --against-command CMD`.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::process::{self, Limits, POLL, Process, in_parallel, obstacle};
use super::{Format, Job, progress_bar, stop_if_interrupted};
use crate::against::Obstacle;
use crate::against::command::{self, End, Plan, Ran, Runner};
use crate::check::Feature;
use crate::cli::console;
use crate::cli::report::Status;
use crate::syntax::Notation;
use crate::syntax::spelling::quoted;

const DEFAULT_PROGRAMS: u64 = 200;
const DEFAULT_TIME: Duration = Duration::from_secs(5);
/// A Java virtual machine starts with a 64th of the computer's memory.
const DEFAULT_MEMORY: u64 = 4 << 30;
const MAX_OUTPUT: u64 = 1 << 20;

/// The flags that only `--against-command` takes.
#[derive(clap::Args)]
pub struct Flags {}

impl Job<'_> {
    pub fn check_command(&self, line: &str, without: Vec<Feature>) -> anyhow::Result<Status> {
        stop_if_interrupted()?;
        check(line, without, self)
    }
}

struct Shell<'s> {
    line: &'s str,
    limits: Limits,
    max_time: Duration,
    bar: ProgressBar,
}

fn check(line: &str, without: Vec<Feature>, job: &Job) -> anyhow::Result<Status> {
    let plan = Plan {
        seed: job.seed,
        programs: job.programs.unwrap_or(DEFAULT_PROGRAMS),
        notation: job.reading.notation.unwrap_or(Notation::Decl),
        without,
        options: job.semantics.options(job.reading),
    };
    let max_time = job.max_time.unwrap_or(DEFAULT_TIME);
    // Its threads may use every core.
    let limits = Limits {
        memory: job.memory(DEFAULT_MEMORY),
        time: max_time.saturating_mul(64).max(DEFAULT_TIME),
    };
    let shell = Shell { line, limits, max_time, bar: progress_bar(plan.programs) };
    let outcome = command::check(&plan, &shell);
    shell.bar.finish_and_clear();
    stop_if_interrupted()?;
    let summary = match outcome {
        Ok(summary) => summary,
        Err(obstacle) => {
            super::show(&quoted(line), &obstacle);
            return Ok(Status::BAD_INPUT);
        }
    };
    match job.flags.format {
        Some(Format::Json) => console::print_all([summary.json()])?,
        _ => console::print_all([&summary])?,
    }
    Ok(if summary.disagreements.is_empty() { Status::SUCCESS } else { Status::FAILURE })
}

impl Runner for Shell<'_> {
    fn run(&self, inputs: &[String]) -> Result<Vec<Ran>, Obstacle> {
        in_parallel(inputs, |input| self.run_one(input)).into_iter().collect()
    }

    fn show_progress(&self, programs_done: usize) {
        self.bar.set_position(programs_done as u64);
    }
}

impl Shell<'_> {
    fn run_one(&self, input: &str) -> Result<Ran, Obstacle> {
        process::heed_interruption()?;
        let (folder, failure) = (process::scratch_folder()?, obstacle("cannot run it"));
        let (stdout, stderr) = (folder.path().join("stdout"), folder.path().join("stderr"));
        let process = self.start(input, folder.path(), &stdout, &stderr).map_err(&failure)?;
        let end = self.wait(process, [&stdout, &stderr])?;
        let ran = Ran { end, stdout: start_of(&stdout), stderr: start_of(&stderr) };
        match end {
            End::Exit(code) if process::means_not_found(code) => {
                Err(Obstacle::new("the shell cannot find or start the command")
                    .with_detail(&ran.stderr))
            }
            _ => Ok(ran),
        }
    }

    /// It runs in the current folder, where the paths in its line lead. Files never block, as pipes do.
    fn start(
        &self,
        input: &str,
        folder: &Path,
        stdout: &Path,
        stderr: &Path,
    ) -> io::Result<Process> {
        let stdin = folder.join("stdin");
        fs::write(&stdin, input)?;
        let appending = |path| File::options().create(true).append(true).open(path);
        let mut command = process::shell(self.line, &self.limits);
        command.env("TMPDIR", folder).stdin(File::open(stdin)?);
        Ok(Process(command.stdout(appending(stdout)?).stderr(appending(stderr)?).spawn()?))
    }

    fn wait(&self, mut process: Process, outputs: [&Path; 2]) -> Result<End, Obstacle> {
        let started = Instant::now();
        loop {
            let status = process.0.try_wait().map_err(obstacle("cannot wait for it"))?;
            process::heed_interruption()?;
            let is_too_long =
                |path: &&Path| fs::metadata(path).is_ok_and(|file| file.len() > MAX_OUTPUT);
            match status {
                _ if outputs.iter().any(is_too_long) => return Ok(End::Flood),
                Some(status) => return Ok(status.code().map_or(End::Signal, End::Exit)),
                None if started.elapsed() > self.max_time => return Ok(End::Timeout),
                None => thread::sleep((started.elapsed() / 8).clamp(POLL / 40, POLL)),
            }
        }
    }
}

fn start_of(path: &Path) -> String {
    let mut bytes = Vec::new();
    // A command that removes its own output has printed nothing.
    let _ = File::open(path).and_then(|file| file.take(MAX_OUTPUT).read_to_end(&mut bytes));
    String::from_utf8_lossy(&bytes).into_owned()
}
