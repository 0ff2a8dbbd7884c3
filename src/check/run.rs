//! One evaluator's run of one term, recorded.

use std::any::Any;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};
use std::{fmt, io};

use super::footprint::footprint;
use super::output::{Output, text_of};
use crate::engine::Evaluator;
use crate::memory::allocator;
use crate::runtime::{Answer, Host, Options, Stats};
use crate::syntax::spelling::clip;
use crate::syntax::{Error, ErrorKind, Term};

/// Integers wider than this are described rather than written out.
const SHOWN_BITS: u64 = 1 << 12;
/// The characters that are shown of an OCaml value.
const SHOWN_WIDTH: usize = 60;

/// What one evaluator made of a term.
#[derive(Clone, Debug)]
pub struct Run {
    name: String,
    ending: Ending,
    stats: Stats,
    pub(super) output: Output,
    /// What OCaml's toplevel would say to each definition and each exception.
    pub(super) replies: Output,
}

/// How a [`Run`] ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Ending {
    /// With a value.
    Value(Answer),
    /// With the value of an OCaml program, as it prints. Only the command runs those.
    #[doc(hidden)]
    Shown(String),
    /// With an error in the program.
    Error(Error),
    /// With a `limit`, `unsupported` or `interrupted` error, which says nothing of the program.
    Inconclusive(Error),
    /// With a panic that had this message. That agrees with nothing.
    Panic(String),
}

/// How long each of several runs of one term may take.
#[derive(Clone, Copy)]
pub struct TimeLimit {
    pub usual: Duration,
    /// For a term that has been run, but never to its end. It probably has none.
    pub if_endless: Duration,
}

/// Keeps the output, and watches the clock.
pub(super) struct Recorder<'w> {
    output: Output,
    replies: Output,
    deadline: Option<Instant>,
    is_late: bool,
    watcher: &'w mut dyn Host,
}

impl Run {
    pub(crate) fn new(
        evaluator: &dyn Evaluator,
        term: &Term,
        options: &Options,
        max_time: Option<Duration>,
        watcher: &mut dyn Host,
    ) -> Run {
        Run::record(evaluator.name(), max_time, watcher, |recorder| {
            let outcome = evaluator.evaluate(term, options, recorder);
            (Ending::of(outcome.result), outcome.stats)
        })
    }

    /// The run has the watcher's standard input, and no files. Its clock stands still.
    pub(super) fn record(
        name: &str,
        max_time: Option<Duration>,
        watcher: &mut dyn Host,
        run: impl FnOnce(&mut Recorder) -> (Ending, Stats),
    ) -> Run {
        let deadline = max_time.and_then(|time| Instant::now().checked_add(time));
        let (output, replies) = Default::default();
        let mut recorder = Recorder { output, replies, deadline, is_late: false, watcher };
        let evaluate = AssertUnwindSafe(|| run(&mut recorder));
        let (ending, stats) = match panic::catch_unwind(evaluate) {
            Ok((ending, stats)) => match max_time.filter(|_| recorder.is_late) {
                Some(time) => (Ending::Inconclusive(out_of_time(time)), stats),
                None => (ending, stats),
            },
            Err(payload) => (Ending::Panic(message_of(&*payload)), Stats::default()),
        };
        allocator::trim_after(stats.peak_memory);
        let Recorder { output, replies, .. } = recorder;
        Run { name: name.to_owned(), ending, stats, output, replies }
    }

    /// Keeps one copy of a value that an earlier run had too, and takes what is still held out of the
    /// memory that later runs may use.
    pub(crate) fn share_memory_with(&mut self, earlier: &[Run], later: &mut Options) {
        let Ending::Value(own) = &mut self.ending else { return };
        let same = earlier.iter().find_map(|run| match &run.ending {
            Ending::Value(answer) if answer == own => Some(answer),
            _ => None,
        });
        match same {
            Some(answer) => *own = answer.clone(),
            None => later.max_memory = later.max_memory.saturating_sub(footprint(own)),
        }
        allocator::trim_after(self.stats.peak_memory);
    }

    /// The evaluator's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How it ended.
    pub fn ending(&self) -> &Ending {
        &self.ending
    }

    /// What it took.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// The beginning of what it printed: a thousand lines at most, with long ones clipped. Runs
    /// are compared on all of it.
    pub fn output(&self) -> &[String] {
        self.output.kept()
    }

    pub(crate) fn brief_output(&self) -> String {
        self.output.brief()
    }

    /// Whether it ended in a value or in an error of the program.
    pub(crate) fn is_finished(&self) -> bool {
        matches!(self.ending, Ending::Value(_) | Ending::Shown(_) | Ending::Error(_))
    }

    pub(crate) fn interruption(&self) -> Option<&Error> {
        match &self.ending {
            Ending::Inconclusive(error) if error.kind() == ErrorKind::Interrupted => Some(error),
            _ => None,
        }
    }
}

impl TimeLimit {
    pub fn fixed(time: Duration) -> Self {
        TimeLimit { usual: time, if_endless: time }
    }

    pub fn after(self, earlier: &[Run]) -> Duration {
        let seems_endless = !earlier.is_empty() && !earlier.iter().any(Run::is_finished);
        if seems_endless { self.if_endless } else { self.usual }
    }
}

impl Ending {
    pub(super) fn of(result: Result<Answer, Error>) -> Ending {
        use ErrorKind::{Interrupted, Limit, Unsupported};
        match result {
            Ok(answer) => Ending::Value(answer),
            Err(error) if matches!(error.kind(), Limit | Unsupported | Interrupted) => {
                Ending::Inconclusive(error)
            }
            Err(error) => Ending::Error(error),
        }
    }
}

fn out_of_time(time: Duration) -> Error {
    let seconds = time.as_secs_f64();
    let message = format!("the run needs more than {seconds} s; --max-time raises the limit");
    Error::new(ErrorKind::Limit, message)
}

fn message_of(panic: &(dyn Any + Send)) -> String {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message").to_owned()
}

impl Recorder<'_> {
    pub(super) fn note_replies(&mut self, replies: &[u8]) {
        text_of(replies).lines().for_each(|line| self.replies.push(line));
    }
}

impl Host for Recorder<'_> {
    fn read(&mut self, channel: u32) -> io::Result<Vec<u8>> {
        let start = self.deadline.map(|_| Instant::now());
        let bytes = self.watcher.read(channel);
        // Waiting for input is not the run's time.
        self.deadline =
            self.deadline.zip(start).and_then(|(end, start)| end.checked_add(start.elapsed()));
        bytes
    }

    fn print(&mut self, line: &str) {
        self.output.push(line);
    }

    fn poll(&mut self, stats: &Stats) -> ControlFlow<()> {
        self.watcher.poll(stats)?;
        self.is_late = self.deadline.is_some_and(|deadline| Instant::now() > deadline);
        if self.is_late { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ending::Value(Answer::Int(n)) if n.bits() <= SHOWN_BITS => n.fmt(f),
            Ending::Value(answer) => f.pad(&answer.abbreviated()),
            Ending::Shown(text) => f.pad(&clip(text, SHOWN_WIDTH)),
            Ending::Error(error) => match error.position() {
                Some(position) => write!(f, "{error}, at {position}"),
                None => error.fmt(f),
            },
            Ending::Inconclusive(error) => write!(f, "inconclusive: {}", error.message()),
            Ending::Panic(message) => write!(f, "panic: {message}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::{Options, Run, TimeLimit};
    use crate::engine::Engine;

    #[test]
    fn time_is_short_only_while_no_run_has_ended() {
        let run = |max_steps| {
            let options = Options { max_steps, ..Options::default() };
            Run::new(&Engine::Machine, &"1".parse().unwrap(), &options, None, &mut ())
        };
        let limit = TimeLimit { usual: Duration::MAX, if_endless: Duration::ZERO };
        assert_eq!(limit.after(&[]), limit.usual);
        assert_eq!(limit.after(&[run(Some(1))]), limit.if_endless);
        assert_eq!(limit.after(&[run(None), run(Some(1))]), limit.usual);
    }
}
