//! What a session keeps, and how it runs the phrases of a text.

use std::time::Instant;

use super::kept::Kept;
use super::settings::Settings;
use super::statements::{Statement, statements};
use crate::cli::allocator;
use crate::cli::console::Console;
use crate::cli::report::{self, Status};
use crate::cli::tally;
use crate::runtime::{Answer, Host, Stats};
use crate::syntax::spelling::harmless;
use crate::syntax::{Error, ErrorKind, Input, Node, Origin, Reader, SessionReader, Term};

pub struct Session {
    pub settings: Settings,
    pub reader: SessionReader,
    pub kept: Kept,
    /// The highest of the failures so far.
    pub status: Status,
    /// How many inputs have been taken.
    pub inputs: u64,
    is_interactive: bool,
    /// Notes that piped input is told only after an error, which they may explain.
    held_notes: Vec<String>,
}

impl Session {
    pub fn new(settings: Settings, is_interactive: bool) -> Self {
        let (reader, kept, held_notes) = Default::default();
        Session {
            settings,
            reader,
            kept,
            status: Status::SUCCESS,
            inputs: 0,
            is_interactive,
            held_notes,
        }
    }

    /// The reader of the input that is being taken.
    pub fn input_reader(&self) -> Reader {
        self.settings.reading.reader(&format!("<input {}>", self.inputs))
    }

    /// A phrase that fails does not keep the next from running, unless it was interrupted.
    pub fn run_text(
        &mut self,
        reader: &Reader,
        text: &str,
        origin: Origin,
        console: &mut Console,
    ) -> anyhow::Result<()> {
        for input in self.reader.read(reader, text, origin)? {
            match input {
                Input::Evaluate(term) => self.run_phrase(&[Statement::Result(term)], console)?,
                Input::Declare(term) => {
                    self.run_phrase(&[Statement::Declaration(term)], console)?
                }
                Input::Statements { term, declarations } => {
                    self.run_phrase(&statements(&term, declarations), console)?;
                }
                Input::Name(name) => self.acknowledge(&format!("{name} is kept"), console),
                Input::Note(note) => console.settle().map(|()| report::remark(&note))?,
                Input::Refused(error) => console.settle().map(|()| self.report(&error))?,
            }
        }
        Ok(())
    }

    /// A statement that fails ends its phrase. What the earlier ones declared is kept.
    fn run_phrase(&mut self, phrase: &[Statement], console: &mut Console) -> anyhow::Result<()> {
        let (started, mut stats) = (Instant::now(), Stats::default());
        let result = phrase.iter().try_for_each(|statement| match statement {
            Statement::Declaration(term) => self.declare(term, console, &mut stats),
            Statement::Effect(term) => self.evaluate(term, console, &mut stats).map(drop),
            Statement::Result(term) => {
                let answer = self.evaluate(term, console, &mut stats)?;
                console.print_result(&answer)
            }
        });
        let time = started.elapsed();
        allocator::trim_after(stats.peak_memory);
        if let Err(error) = result {
            console.settle()?;
            if error.kind() == ErrorKind::Interrupted {
                return Err(error.into());
            }
            self.report(&error);
        }
        if self.settings.stats {
            console.settle()?;
            report::note(&tally::describe(&stats, time));
        }
        Ok(())
    }

    fn evaluate(
        &mut self,
        term: &Term,
        console: &mut Console,
        stats: &mut Stats,
    ) -> Result<Answer, Error> {
        self.kept.toplevel.evaluate(term, &self.settings.options(), console, stats)
    }

    fn declare(
        &mut self,
        term: &Term,
        console: &mut Console,
        stats: &mut Stats,
    ) -> Result<(), Error> {
        for name in self.kept.declare(term, &self.settings.options(), console, stats)? {
            self.reader.declare(&name, self.kept.number(&name), term.notation);
            if self.is_interactive {
                self.acknowledge(&self.kept.describe(&name), console);
            }
        }
        if let Node::Typedef { name, .. } = term.tree[term.root] {
            self.acknowledge(&format!("type {} is kept", &term.tree[name]), console);
        }
        Ok(())
    }

    pub fn report(&mut self, error: &Error) {
        self.status = self.status.max(report::error(&self.kept.with_suggestion(error)));
        self.held_notes.drain(..).for_each(|note| report::note(&note));
    }

    /// Tells of something that is no failure.
    pub fn mention(&mut self, note: String) {
        if self.is_interactive { report::note(&note) } else { self.held_notes.push(note) }
    }

    /// Piped input gets results alone.
    fn acknowledge(&self, line: &str, console: &mut Console) {
        if self.is_interactive {
            console.print(&harmless(line));
        }
    }
}
