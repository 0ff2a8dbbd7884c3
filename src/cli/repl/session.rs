//! What a session keeps, and how it runs the phrases of a text.

use std::cell::RefCell;
use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Instant;

use super::kept::Kept;
use super::ocaml::OcamlSession;
use super::settings::Settings;
use super::statements::{Statement, statements};
use crate::cli::allocator;
use crate::cli::console::Console;
use crate::cli::program::Text;
use crate::cli::report::{self, Status};
use crate::cli::tally::{self, Tally};
use crate::cli::toplevel::{Stop, Turn};
use crate::ocaml::guess;
use crate::runtime::{Answer, Host, Stats};
use crate::syntax::spelling::harmless;
use crate::syntax::{Error, ErrorKind, Input, Node, Origin, Reader, SessionReader, Term};

pub struct Session {
    pub settings: Settings,
    pub reader: SessionReader,
    pub kept: Kept,
    /// What is kept in OCaml notation. It is made for the first input that needs it.
    pub ocaml: RefCell<Option<OcamlSession>>,
    /// What OCaml's `exit` was given.
    pub exit: Option<Status>,
    /// Ctrl-C has stopped an input. The caller may reset this.
    pub was_interrupted: bool,
    /// The highest of the failures so far.
    pub status: Status,
    /// How many inputs have been taken.
    pub inputs: u64,
    is_interactive: bool,
    /// Notes that piped input is told only after an error, which they may explain.
    held_notes: Vec<String>,
    latest_error: Option<Error>,
}

impl Session {
    pub fn new(settings: Settings, is_interactive: bool) -> Self {
        let (reader, kept, held_notes) = Default::default();
        Session {
            settings,
            reader,
            kept,
            ocaml: RefCell::new(None),
            exit: None,
            was_interrupted: false,
            status: Status::SUCCESS,
            inputs: 0,
            is_interactive,
            held_notes,
            latest_error: None,
        }
    }

    /// The reader of the input that is being taken.
    pub fn input_reader(&self) -> Reader {
        self.settings.reading.reader(&self.input_name())
    }

    pub fn input_name(&self) -> String {
        format!("<input {}>", self.inputs)
    }

    pub fn ocaml_session(&mut self) -> Result<&mut OcamlSession, Error> {
        Ok(match self.ocaml.get_mut() {
            Some(session) => session,
            none => none.insert(OcamlSession::new(&self.settings)?),
        })
    }

    pub fn forget_all(&mut self) {
        (self.kept, self.reader, self.ocaml) = Default::default();
    }

    /// Runs an input or a file, in whichever notation. `Break` means that it has called `exit`.
    pub fn run(
        &mut self,
        text: &Text,
        origin: Origin,
        console: &mut Console,
    ) -> anyhow::Result<ControlFlow<()>> {
        let reader = self.settings.reading.reader(&text.name);
        if self.settings.is_ocaml() {
            reader.check_length(text.bytes.len())?;
            return self.run_ocaml(text, console);
        }
        let text = match origin {
            Origin::Typed => String::from_utf8_lossy(&text.bytes).into_owned(),
            Origin::Loaded | Origin::Program => {
                self.reader.closed(&reader, reader.decode(&text.bytes)?)
            }
        };
        self.latest_error = None;
        if let Err(failure) = self.run_course_text(&reader, &text, origin, console) {
            console.settle()?;
            self.report(&failure.downcast()?);
        }
        let is_guessed = self.settings.reading.notation.is_none();
        if self
            .latest_error
            .take()
            .is_some_and(|it| is_guessed && guess::is_rather_ocaml(&text, &it))
        {
            report::note(
                "note: this looks like OCaml; `:set notation ocaml` starts a session in it",
            );
        }
        Ok(Continue(()))
    }

    fn run_ocaml(&mut self, text: &Text, console: &mut Console) -> anyhow::Result<ControlFlow<()>> {
        let (options, tally) =
            (&self.settings.ocaml_options(), &mut Tally::new(self.settings.stats));
        let flow = self.ocaml_session()?.answer(text, &mut Turn { options, console, tally })?;
        self.status = self.status.max(tally.status);
        self.was_interrupted |= flow == Break(Stop::Interrupted);
        let Break(Stop::Exit(status)) = flow else { return Ok(Continue(())) };
        self.exit = Some(status);
        Ok(Break(()))
    }

    /// A phrase that fails does not keep the next from running, unless it was interrupted.
    fn run_course_text(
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
        self.was_interrupted |= error.kind() == ErrorKind::Interrupted;
        self.latest_error = Some(error.clone());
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
