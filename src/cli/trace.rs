//! `tristack trace`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::error::ErrorKind::ArgumentConflict;
use clap::{Args, ValueEnum};

use super::console;
use super::flags::{self, Reading, Semantics};
use super::output::Output;
use super::program::Program;
use super::report::{self, Status};
use crate::engine::Engine;
use crate::engine::machine::Machine;
use crate::runtime::{Options, TailCalls};
use crate::syntax::spelling::grouped;
use crate::syntax::{Error, ErrorKind, Term};
use crate::trace::{self, Derivation, Ending, Page, Window};

/// Show each step of the machine, as text, as JSON or as a page to step through
#[derive(Args)]
#[command(after_help = "Examples:
  tristack trace -e '1 + 2'
  tristack trace -o factorial.html examples/factorial.ml
  tristack trace --engine recursive examples/scope.decl
  tristack trace --from 5,000,000 --to 5,000,003 examples/deep_sum.ml

Without --to or --max-steps, a trace is cut after 200,000 steps.")]
pub struct Trace {
    #[command(flatten)]
    program: Program,

    /// How to write the steps [default: html for -o NAME.html, and else text]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The first step to show of each phrase
    #[arg(long, value_name = "STEP", value_parser = flags::count)]
    from: Option<u64>,

    /// The last step to show of each phrase
    #[arg(long, value_name = "STEP", value_parser = flags::count)]
    to: Option<u64>,

    /// The machine, or an engine whose derivation to show as text
    #[arg(long, value_parser = flags::engine(), default_value_t)]
    engine: Engine,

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
    /// A page to step through in a browser
    Html,
}

/// One that is refused keeps its number.
type Phrase = Result<Term, Error>;

impl Trace {
    pub fn execute(self) -> anyhow::Result<Status> {
        let Window { from, to } = self.window();
        if from > to {
            let message = format!("--from {from} is after --to {to}\n");
            return Ok(report::usage(&clap::Error::raw(ArgumentConflict, message)));
        }
        self.check_support()?;
        let mut terms = self.program.phrases(&self.reading)?;
        if terms.iter().all(Result::is_err) {
            let last = terms.pop();
            for error in terms.iter().filter_map(|term| term.as_ref().err()) {
                let _ = report::error(error);
            }
            last.transpose()?;
        }
        if let Some(path) = self.output.as_ref().filter(|path| self.program.is_at(path)) {
            anyhow::bail!("cannot write {}: it is the program itself", path.display());
        }
        let mut output = Output::open(self.output.as_deref())?;
        let status = match self.format() {
            Format::Text => self.write_text(&terms, &mut output)?,
            Format::Json => self.write_json(&terms, &mut output)?,
            Format::Html => self.write_page(&terms, &mut output)?,
        };
        if status != Status::INTERRUPTED {
            output.finish()?;
        }
        Ok(status)
    }

    fn check_support(&self) -> Result<(), Error> {
        let message = match (self.engine, self.format()) {
            (Engine::Machine, _) | (Engine::Recursive | Engine::Subst, Format::Text) => {
                return self.engine.check_support(&self.options());
            }
            (Engine::Vm, _) => "the vm engine cannot be traced; --engine machine can".to_owned(),
            (engine, _) => format!(
                "the {engine} engine is traced as text alone; --engine machine has every format"
            ),
        };
        Err(Error::new(ErrorKind::Unsupported, message))
    }

    fn write_text(&self, terms: &[Phrase], output: &mut Output) -> anyhow::Result<Status> {
        let (window, options, mut host) = (self.window(), self.options(), console::quiet());
        let default_width =
            self.output.as_ref().map_or_else(console::width, |_| console::DEFAULT_WIDTH);
        let width = self.width.unwrap_or(default_width);
        self.each_phrase(terms, output, |term, phrase, out| {
            if terms.len() > 1 {
                let gap = if phrase > 1 { "\n" } else { "" };
                writeln!(out, "{gap}phrase {phrase} of {}", terms.len())?;
            }
            let term = match term {
                Ok(term) => term,
                Err(error) => {
                    return writeln!(out, "no result: {} error", error.kind()).map(|()| None);
                }
            };
            let ending = match self.engine {
                Engine::Recursive => {
                    Derivation::new(window, width, out, &mut host).recursive(term, &options)?
                }
                Engine::Subst => {
                    Derivation::new(window, width, out, &mut host).subst(term, &options)?
                }
                _ => {
                    let mut machine = Machine::new(term, &options);
                    trace::text(&mut machine, window, width, out, &mut host)?;
                    Ending::of(&machine)
                }
            };
            writeln!(out, "{ending}")?;
            Ok(Some(ending))
        })
    }

    fn write_json(&self, terms: &[Phrase], output: &mut Output) -> anyhow::Result<Status> {
        let (options, mut host) = (self.options(), console::quiet());
        self.each_phrase(terms, output, |term, phrase, out| {
            let Ok(term) = term else { return Ok(None) };
            let mut machine = Machine::new(term, &options);
            trace::json(&mut machine, self.window(), phrase, out, &mut host)?;
            Ok(Some(Ending::of(&machine)))
        })
    }

    fn write_page(&self, terms: &[Phrase], output: &mut Output) -> anyhow::Result<Status> {
        terms.iter().flatten().try_for_each(|term| trace::recorder::admit(&term.tree))?;
        let (options, mut host) = (self.options(), console::quiet());
        let any = terms.iter().flatten().next().expect("not every phrase is refused");
        let mut page = output.write(|out| Page::begin(any, out))?;
        let status = self.each_phrase(terms, output, |term, _, out| match term {
            Ok(term) => {
                page.add_phrase(&mut Machine::new(term, &options), self.window(), out, &mut host)
            }
            Err(error) => page.add_refusal(error, out).map(|()| None),
        })?;
        output.write(|out| page.end(out))?;
        Ok(status)
    }

    /// Has `write` trace each phrase, with its number, until it gives `None`. Reports their errors.
    fn each_phrase(
        &self,
        terms: &[Phrase],
        output: &mut Output,
        mut write: impl FnMut(&Phrase, usize, &mut dyn Write) -> io::Result<Option<Ending>>,
    ) -> anyhow::Result<Status> {
        let mut status = Status::SUCCESS;
        for (term, phrase) in terms.iter().zip(1..) {
            let ending = output.write(|out| write(term, phrase, out))?;
            if let Err(error) = term {
                output.flush()?;
                status = status.max(report::error(error));
                continue;
            }
            let Some(ending) = ending else { break };
            if ending.steps < self.window().from {
                output.flush()?;
                let (last, from) = (grouped(ending.steps), grouped(self.window().from));
                report::note(&format!(
                    "note: phrase {phrase} ends at step {last}, before step {from}"
                ));
            }
            if let Some(Err(error)) = &ending.result {
                output.flush()?;
                status = status.max(report::error(error));
            }
            if status == Status::INTERRUPTED {
                break;
            }
        }
        Ok(status)
    }

    fn format(&self) -> Format {
        let extension = self.output.as_ref().and_then(|path| path.extension());
        let is_page = extension
            .is_some_and(|it| ["html", "htm"].iter().any(|own| it.eq_ignore_ascii_case(own)));
        self.format.unwrap_or(if is_page { Format::Html } else { Format::Text })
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
}
