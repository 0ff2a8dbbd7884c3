//! `tristack trace`.

mod writer;

use std::path::PathBuf;

use clap::error::ErrorKind::ArgumentConflict;
use clap::{Args, ValueEnum};

use super::console;
use super::flags::{self, Reading, Semantics};
use super::output::Output;
use super::program::{self, Program};
use super::report::{self, Status};
use crate::engine::Engine;
use crate::ocaml::guess::{FreeNames, Guessed};
use crate::runtime::{Options, TailCalls};
use crate::syntax::{Error, ErrorKind, Term};
use crate::trace::{self, Window};
use writer::Writer;

/// Show each step of the machine, as text, as JSON or as a page to step through
#[derive(Args)]
#[command(after_help = "Examples:
  tristack trace -e '1 + 2'
  tristack trace -o factorial.html examples/factorial.ml
  tristack trace --format calls examples/scope.decl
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

    /// The only phrase to show, counted from 1. In OCaml those before it still run.
    #[arg(long, value_name = "NUMBER", value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..))]
    phrase: Option<usize>,

    /// Show the steps inside OCaml's library, in place of one step for each call
    #[arg(long)]
    enter_library: bool,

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
    /// The activation records, at each call and each result
    Calls,
    /// One object a line for each step
    Json,
    /// A page to step through in a browser
    Html,
}

impl Trace {
    pub fn execute(self) -> anyhow::Result<Status> {
        let Window { from, to, .. } = self.window();
        if from > to {
            let message = format!("--from {from} is after --to {to}\n");
            return Ok(report::usage(&clap::Error::raw(ArgumentConflict, message)));
        }
        self.check_support()?;
        let (text, scope) = (self.program.text(&self.reading)?, self.options().scope);
        let as_ocaml = || text.as_ocaml(&self.reading, scope);
        let mut guessed = text.guess(&self.reading, FreeNames::Suspect, as_ocaml)?;
        match &mut guessed {
            Guessed::Course(document) => {
                document.notes.iter().for_each(report::remark);
                fail_if_all_are_refused(&mut document.phrases)?;
            }
            Guessed::Ocaml(program) => program::show_warnings(program),
        }
        if let Some(path) = self.output.as_ref().filter(|path| self.program.is_at(path)) {
            anyhow::bail!("cannot write {}: it is the program itself", path.display());
        }
        let mut output = Output::open(self.output.as_deref())?;
        let writer = Writer::new(&self, &mut output);
        let status = match &guessed {
            Guessed::Course(document) => writer.course(&document.phrases)?,
            Guessed::Ocaml(program) => writer.ocaml(program, &text.name)?,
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

    fn width(&self) -> usize {
        let usual = || self.output.as_ref().map_or_else(console::width, |_| console::DEFAULT_WIDTH);
        self.width.unwrap_or_else(usual)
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
            enters_library: self.enter_library,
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

/// The last refusal then ends the command, before anything is written.
fn fail_if_all_are_refused(phrases: &mut Vec<Result<Term, Error>>) -> Result<(), Error> {
    if phrases.iter().any(Result::is_ok) {
        return Ok(());
    }
    let last = phrases.pop();
    for error in phrases.iter().filter_map(|phrase| phrase.as_ref().err()) {
        let _ = report::error(error);
    }
    last.transpose().map(drop)
}
