//! `tristack trace`.

use std::fmt;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::error::ErrorKind::ArgumentConflict;
use clap::{Args, ValueEnum};

use super::console::{self, Quiet};
use super::flags::{self, Reading, Semantics};
use super::output::Output;
use super::program::Program;
use super::report::{self, Status};
use crate::engine::machine::Machine;
use crate::runtime::{Answer, Options, TailCalls};
use crate::syntax::spelling::{counted, grouped};
use crate::syntax::{Error, ErrorKind, Term};
use crate::trace::{self, Window};

/// Show each step of the machine, as text, as JSON or as a page to step through
#[derive(Args)]
#[command(after_help = "Examples:
  tristack trace -e '1 + 2'
  tristack trace --from 5,000,000 --to 5,000,003 examples/deep_sum.ml

Without --to or --max-steps, a trace is cut after 200,000 steps.")]
pub struct Trace {
    #[command(flatten)]
    program: Program,

    /// How to write the steps
    #[arg(long, value_enum, default_value = "text")]
    format: Format,

    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The first step to show of each phrase
    #[arg(long, value_name = "STEP", value_parser = flags::count)]
    from: Option<u64>,

    /// The last step to show of each phrase
    #[arg(long, value_name = "STEP", value_parser = flags::count)]
    to: Option<u64>,

    /// The width of a text trace [default: the terminal's, or 100]
    #[arg(long, value_name = "COLUMNS")]
    width: Option<usize>,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    semantics: Semantics,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// The three stacks side by side
    Text,
    /// One object a line for each step
    Json,
}

/// How far one phrase got. It has no result if the window ended first.
struct Ending {
    steps: u64,
    result: Option<Result<Answer, Error>>,
}

impl Trace {
    pub fn execute(self) -> anyhow::Result<Status> {
        if let Window { from, to } = self.window()
            && from > to
        {
            let message = format!("--from {from} is after --to {to}\n");
            return Ok(report::usage(&clap::Error::raw(ArgumentConflict, message)));
        }
        let terms = self.program.read(&self.reading)?;
        let (options, mut host, mut status) = (self.options(), Quiet::new(), Status::SUCCESS);
        let mut output = Output::open(self.output.as_deref())?;
        for (term, phrase) in terms.iter().zip(1..) {
            let ending = output.write(|out| match self.format {
                Format::Text => {
                    if terms.len() > 1 {
                        let gap = if phrase > 1 { "\n" } else { "" };
                        writeln!(out, "{gap}phrase {phrase} of {}", terms.len())?;
                    }
                    self.write_text(term, &options, out, &mut host)
                }
                Format::Json => {
                    let mut machine = Machine::new(term, &options);
                    trace::json(&mut machine, self.window(), phrase, out, &mut host)?;
                    Ok(Ending::of(&machine))
                }
            })?;
            status = status.max(self.report(&ending, phrase, &mut output)?);
            if status == Status::INTERRUPTED {
                return Ok(status);
            }
        }
        output.finish()?;
        Ok(status)
    }

    fn window(&self) -> Window {
        Window {
            from: self.from.unwrap_or(Window::ALL.from),
            to: self.to.unwrap_or(Window::ALL.to),
        }
    }

    fn options(&self) -> Options {
        let unwatched = self.window().from.saturating_sub(1);
        let default_limit = unwatched.saturating_add(trace::DEFAULT_MAX_STEPS);
        Options {
            tail_calls: self.semantics.tail_calls.unwrap_or(TailCalls::Keep),
            max_steps: self.semantics.max_steps.or(self.to.is_none().then_some(default_limit)),
            ..self.semantics.options(&self.reading)
        }
    }

    fn write_text(
        &self,
        term: &Term,
        options: &Options,
        out: &mut dyn Write,
        host: &mut Quiet,
    ) -> io::Result<Ending> {
        let default_width =
            if self.output.is_some() { console::DEFAULT_WIDTH } else { console::width() };
        let width = self.width.unwrap_or(default_width);
        let mut machine = Machine::new(term, options);
        trace::text(&mut machine, self.window(), width, out, host)?;
        let ending = Ending::of(&machine);
        writeln!(out, "{ending}")?;
        Ok(ending)
    }

    fn report(
        &self,
        ending: &Ending,
        phrase: usize,
        output: &mut Output,
    ) -> anyhow::Result<Status> {
        if ending.steps < self.window().from {
            output.flush()?;
            let (last, from) = (grouped(ending.steps), grouped(self.window().from));
            report::note(&format!("note: phrase {phrase} ends at step {last}, before step {from}"));
        }
        let Some(Err(error)) = &ending.result else { return Ok(Status::SUCCESS) };
        output.flush()?;
        Ok(report::error(error))
    }
}

impl Ending {
    fn of(machine: &Machine) -> Self {
        Ending { steps: machine.stats().steps, result: machine.result().cloned() }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = counted(self.steps, "step");
        match self.result.as_ref().map(|result| result.as_ref().map_err(Error::kind)) {
            Some(Ok(answer)) => write!(f, "result: {answer}"),
            Some(Err(ErrorKind::Limit)) => write!(f, "no result: cut at a limit after {steps}"),
            Some(Err(kind)) => write!(f, "no result: {kind} error after {steps}"),
            None => write!(f, "no result yet: --to stops the run after {steps}"),
        }
    }
}
