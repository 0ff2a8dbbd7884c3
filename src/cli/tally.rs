//! What the phrases of a run come to: their errors, their statistics and an exit code.

use std::io::{self, IsTerminal};
use std::time::Duration;

use super::allocator;
use super::console::{Console, LONG_RUN};
use super::report::{self, Status};
use crate::memory::Size;
use crate::runtime::Stats;
use crate::syntax::spelling::grouped;
use crate::syntax::{Error, ErrorKind};

pub struct Tally {
    /// The highest so far.
    pub status: Status,
    shows_stats: bool,
    /// A run has been long enough, or large enough, for another engine to matter.
    is_demanding: bool,
}

impl Tally {
    pub fn new(shows_stats: bool) -> Self {
        Tally { status: Status::SUCCESS, shows_stats, is_demanding: false }
    }

    pub fn report(&mut self, error: &Error, console: &mut Console) -> anyhow::Result<()> {
        console.settle()?;
        self.status = self.status.max(report::error(error));
        Ok(())
    }

    /// Call it when a phrase has run, and has been dropped.
    pub fn count(
        &mut self,
        error: Option<&Error>,
        (stats, time): (&Stats, Duration),
        console: &mut Console,
    ) -> anyhow::Result<()> {
        allocator::trim_after(stats.peak_memory);
        if let Some(error) = error {
            self.report(error, console)?;
            self.is_demanding |=
                error.kind() == ErrorKind::Limit && error.message().contains("--max-memory");
        }
        self.is_demanding |= time >= LONG_RUN && io::stderr().is_terminal();
        if self.shows_stats {
            console.settle()?;
            report::note(&describe(stats, time));
        }
        Ok(())
    }

    pub fn is_interrupted(&self) -> bool {
        self.status == Status::INTERRUPTED
    }

    /// For the end of a run that the vm could have done.
    pub fn mention_the_vm(&self) {
        if self.is_demanding && !self.is_interrupted() {
            report::note("note: --engine vm can run this program, and is faster and smaller");
        }
    }
}

pub fn describe(stats: &Stats, time: Duration) -> String {
    let compiled = match stats.compiled_operations {
        _ if stats.operations == 0 => String::new(),
        0 => "  compiled: nothing".to_owned(),
        count => {
            let (all, size) = (grouped(stats.operations), Size(stats.machine_code_bytes));
            format!("  compiled: {} of {all} operations, {size}", grouped(count))
        }
    };
    format!(
        "steps: {}  greatest depth: {}  peak memory: {}  time: {:.3} s{compiled}",
        grouped(stats.steps),
        grouped(stats.max_depth),
        Size(stats.peak_memory),
        time.as_secs_f64()
    )
}
