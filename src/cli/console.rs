//! The terminal as a run's host: standard output, the progress line and Ctrl-C.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use anyhow::Context;
use indicatif::ProgressBar;
use signal_hook::consts::SIGINT;

use crate::memory::Size;
use crate::runtime::{Host, Stats, Until};
use crate::syntax::spelling::{counted, grouped};

/// A run that lasts longer than this shows its progress.
pub const LONG_RUN: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);

pub struct Console {
    stdout: BufWriter<Stdout>,
    is_terminal: bool,
    /// The first write that failed. The run stops at its next poll.
    failure: Option<io::Error>,
    started: Instant,
    refreshed: Instant,
    progress: Option<ProgressBar>,
}

impl Console {
    /// From here on Ctrl-C stops the run, and only a second one the process.
    pub fn new() -> Self {
        interruption().store(false, Ordering::Relaxed);
        Console {
            stdout: BufWriter::new(io::stdout()),
            is_terminal: io::stdout().is_terminal(),
            failure: None,
            started: Instant::now(),
            refreshed: Instant::now(),
            progress: None,
        }
    }

    /// Clears the progress line and writes out all that was printed. Call it before writing to
    /// standard error, so that the two streams stay in order.
    pub fn settle(&mut self) -> anyhow::Result<()> {
        self.hide_progress();
        let flushed = self.failure.take().map_or_else(|| self.stdout.flush(), Err);
        flushed.context(WRITE_FAILED)
    }

    fn hide_progress(&mut self) {
        if let Some(progress) = self.progress.take() {
            progress.finish_and_clear();
        }
    }

    fn show_progress(&mut self, stats: &Stats) {
        let (steps, depth) = (counted(stats.steps, "step"), grouped(stats.depth));
        let progress = self.progress.get_or_insert_with(ProgressBar::new_spinner);
        progress.set_message(format!("{steps}, depth {depth}, memory {}", Size(stats.memory)));
        progress.tick();
    }

    fn record(&mut self, written: io::Result<()>) {
        self.failure = self.failure.take().or(written.err());
    }
}

impl Host for Console {
    fn print(&mut self, line: &str) {
        let mut written = writeln!(self.stdout, "{line}");
        if self.is_terminal {
            self.hide_progress();
            written = written.and_then(|()| self.stdout.flush());
        }
        self.record(written);
    }

    fn poll(&mut self, stats: &Stats) -> ControlFlow<()> {
        if self.refreshed.elapsed() >= REFRESH {
            self.refreshed = Instant::now();
            let flushed = self.stdout.flush();
            self.record(flushed);
            if self.started.elapsed() >= LONG_RUN && io::stderr().is_terminal() {
                self.show_progress(stats);
            }
        }
        // Lowering the flag lets a session outlive another Ctrl-C while this run is cleared away.
        if self.failure.is_some() || interruption().swap(false, Ordering::Relaxed) {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

/// A host that heeds Ctrl-C and shows nothing, for a command that writes while its program runs.
pub fn quiet() -> Until<'static> {
    interruption().store(false, Ordering::Relaxed);
    Until(interruption())
}

/// The columns that lines on standard output should fit.
pub fn width() -> usize {
    let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    let terminal =
        || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
    asked.or_else(terminal).unwrap_or(DEFAULT_WIDTH)
}

pub const DEFAULT_WIDTH: usize = 100;
pub const WRITE_FAILED: &str = "cannot write to standard output";

/// Prints lines, for a command that runs nothing.
pub fn print_all(lines: impl IntoIterator<Item = impl Display>) -> anyhow::Result<()> {
    let mut stdout = BufWriter::new(io::stdout().lock());
    let written = lines.into_iter().try_for_each(|line| writeln!(stdout, "{line}"));
    written.and_then(|()| stdout.flush()).context(WRITE_FAILED)
}

/// The flag that Ctrl-C sets.
pub fn interruption() -> &'static AtomicBool {
    static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();
    FLAG.get_or_init(|| {
        let flag = Arc::new(AtomicBool::new(false));
        // Without the handlers Ctrl-C still ends the process, only less gracefully.
        let _ = signal_hook::flag::register_conditional_shutdown(SIGINT, 130, Arc::clone(&flag));
        let _ = signal_hook::flag::register(SIGINT, Arc::clone(&flag));
        flag
    })
}
