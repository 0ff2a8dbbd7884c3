//! The terminal as a run's host: standard output, the progress line and Ctrl-C.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use anyhow::Context;
use signal_hook::consts::SIGINT;

use super::progress::Progress;
use super::streams::{self, Stream};
use crate::runtime::{Answer, Host, Options, Stats, Until};
use crate::syntax::{Error, ErrorKind};

/// A run that lasts longer than this shows its progress.
pub const LONG_RUN: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);

type Sink<'s> = &'s mut dyn FnMut(&[u8]) -> ControlFlow<()>;

pub struct Console {
    stdout: BufWriter<Stream>,
    is_terminal: bool,
    /// The first write that failed. The run stops at its next poll.
    failure: Option<io::Error>,
    started: Instant,
    refreshed: Instant,
    progress: Progress,
    /// A line was not finished, and the run has not been stopped for that yet.
    is_cut_short: bool,
    /// The terminal shows the start of a line, which the progress line must not overwrite.
    is_within_line: bool,
}

impl Console {
    /// From here on Ctrl-C stops the run, and only a second one the process.
    pub fn new() -> Self {
        interruption().store(false, Ordering::Relaxed);
        Console {
            stdout: BufWriter::new(Stream::Out),
            is_terminal: io::stdout().is_terminal(),
            failure: None,
            started: Instant::now(),
            refreshed: Instant::now(),
            progress: Progress::default(),
            is_cut_short: false,
            is_within_line: false,
        }
    }

    /// Lets the progress line name the limits of the runs.
    pub fn within(mut self, options: &Options) -> Self {
        self.progress.options = options.clone();
        self
    }

    /// Lets the progress line say that the vm would be faster.
    pub fn mentioning_vm(mut self, mentions_vm: bool) -> Self {
        self.progress.mentions_vm = mentions_vm;
        self
    }

    /// Prints a phrase's result, which may be too long to hold in memory. Ctrl-C is an error.
    pub fn print_result(&mut self, answer: &Answer) -> Result<(), Error> {
        self.print_labelled_result("", answer)
    }

    pub fn print_labelled_result(&mut self, label: &str, answer: &Answer) -> Result<(), Error> {
        let written = self.stdout.write_all(label.as_bytes());
        self.record(written);
        match answer {
            _ if self.is_cut_short => {}
            Answer::Data(_) => self.write_long_line(answer),
            Answer::String(text) => self.print(text),
            _ => self.print(&answer.to_string()),
        }
        self.finish_result()
    }

    /// Prints an OCaml value, which `write` gives piece by piece, and a line end. Ctrl-C is an error.
    pub fn print_pieces(&mut self, write: impl FnOnce(Sink)) -> Result<(), Error> {
        write(&mut |piece| {
            self.write_bytes(piece);
            self.is_cut_short = self.failure.is_some() || is_interrupted();
            if self.is_cut_short { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.print("");
        self.finish_result()
    }

    /// Prints what OCaml's toplevel answers, which has its line ends.
    pub fn print_reply(&mut self, reply: &[u8]) {
        if let Some(diversion) = streams::diversion() {
            self.make_way();
            return diversion.reply(reply);
        }
        self.write_bytes(reply);
        self.show_soon();
    }

    fn finish_result(&mut self) -> Result<(), Error> {
        if !std::mem::take(&mut self.is_cut_short) {
            return Ok(());
        }
        interruption().store(false, Ordering::Relaxed);
        Err(Error::new(ErrorKind::Interrupted, "stopped while printing"))
    }

    /// Clears the progress line and writes out all that was printed. Call it before writing to
    /// standard error, so that the two streams stay in order.
    pub fn settle(&mut self) -> anyhow::Result<()> {
        self.progress.hide();
        let flushed = self.failure.take().map_or_else(|| self.stdout.flush(), Err);
        if std::mem::take(&mut self.is_within_line) && io::stderr().is_terminal() {
            let _ = writeln!(io::stderr());
        }
        flushed.context(WRITE_FAILED)
    }

    /// Prints exactly these bytes, which need not be text or end a line.
    pub fn write_bytes(&mut self, bytes: &[u8]) {
        let written = self.stdout.write_all(bytes);
        self.record(written);
        if let Some(&last) = bytes.last().filter(|_| self.is_terminal) {
            self.progress.hide();
            self.is_within_line = last != b'\n';
        }
    }

    /// A terminal gets what was printed at once. A pipe or a file gets it at a later poll, which
    /// spares a system call for each line.
    pub fn show_soon(&mut self) {
        if self.is_terminal {
            self.make_way();
        }
    }

    /// As [`settle`](Self::settle), within a run, which a failure stops at its next poll.
    pub fn make_way(&mut self) {
        self.progress.hide();
        let flushed = self.stdout.flush();
        self.record(flushed);
    }

    /// Time spent waiting for input does not make a run a long one.
    pub fn restart_clock(&mut self) {
        self.started = Instant::now();
    }

    /// Writes `data` and a line end, a piece at a time, until Ctrl-C or a failure cuts it short.
    fn write_long_line(&mut self, data: &Answer) {
        self.progress.hide();
        let written = write!(Interruptible(&mut self.stdout), "{data}");
        self.is_cut_short = written.is_err();
        let own_failure =
            written.or_else(|cause| if is_interrupted() { Ok(()) } else { Err(cause) });
        self.record(own_failure);
        self.print("");
    }

    fn record(&mut self, written: io::Result<()>) {
        self.failure = self.failure.take().or(written.err());
    }
}

impl Host for Console {
    fn print(&mut self, line: &str) {
        let mut written = writeln!(self.stdout, "{line}");
        if self.is_terminal {
            self.is_within_line = false;
            self.progress.hide();
            written = written.and_then(|()| self.stdout.flush());
        }
        self.record(written);
    }

    fn stream(&mut self, data: &Answer) -> bool {
        self.write_long_line(data);
        true
    }

    fn poll(&mut self, stats: &Stats) -> ControlFlow<()> {
        if self.refreshed.elapsed() >= REFRESH {
            self.refreshed = Instant::now();
            let flushed = self.stdout.flush();
            self.record(flushed);
            let is_long = self.started.elapsed() >= LONG_RUN;
            if is_long && !self.is_within_line && io::stderr().is_terminal() {
                self.progress.show(stats);
            }
        }
        // Lowering the flag lets a session outlive another Ctrl-C while this run is cleared away.
        if self.failure.is_some() || interruption().swap(false, Ordering::Relaxed) {
            self.is_cut_short = false;
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

/// A writer that fails after Ctrl-C.
struct Interruptible<W>(W);

impl<W: Write> Write for Interruptible<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if is_interrupted() { Err(io::Error::other("interrupted")) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// A host that heeds Ctrl-C and shows nothing, for a command that writes while its program runs.
pub fn quiet() -> Until<'static> {
    interruption().store(false, Ordering::Relaxed);
    Until(interruption())
}

/// For a `wait` that does not poll. With the flag raised, the first Ctrl-C counts as the second.
pub fn while_ctrl_c_ends_the_process<T>(wait: impl FnOnce() -> T) -> T {
    let was_interrupted = interruption().swap(true, Ordering::Relaxed);
    let result = wait();
    interruption().store(was_interrupted, Ordering::Relaxed);
    result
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
    let mut stdout = BufWriter::new(Stream::Out);
    let written = lines.into_iter().try_for_each(|line| writeln!(stdout, "{line}"));
    written.and_then(|()| stdout.flush()).context(WRITE_FAILED)
}

/// A shell stops a loop or a script only if the command that Ctrl-C reached has ended by the signal.
/// Off a terminal this returns, and the exit code tells of the interruption.
pub fn pass_on_the_interruption() {
    if is_on_a_terminal() {
        let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
    }
}

fn is_on_a_terminal() -> bool {
    let streams =
        [io::stdin().is_terminal(), io::stdout().is_terminal(), io::stderr().is_terminal()];
    cfg!(unix) && streams.contains(&true)
}

fn is_interrupted() -> bool {
    interruption().load(Ordering::Relaxed)
}

/// The flag that Ctrl-C sets.
pub fn interruption() -> &'static AtomicBool {
    static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();
    FLAG.get_or_init(|| {
        let flag = Arc::new(AtomicBool::new(false));
        // Without the handlers Ctrl-C still ends the process, only less gracefully.
        let _ = match is_on_a_terminal() {
            true => signal_hook::flag::register_conditional_default(SIGINT, Arc::clone(&flag)),
            false => {
                signal_hook::flag::register_conditional_shutdown(SIGINT, 130, Arc::clone(&flag))
            }
        };
        let _ = signal_hook::flag::register(SIGINT, Arc::clone(&flag));
        flag
    })
}
