//! Gathers lines into inputs, and takes each input.
//!
//! Typed, pasted and piped lines all come through here, so they mean the same.

use std::ops::ControlFlow::{self, Break, Continue};

use super::commands::{self, Operand};
use super::ocaml;
use super::session::Session;
use crate::cli::console::Console;
use crate::cli::program::Text;
use crate::syntax::{Origin, Progress, decode};

/// An input is read anew at each of its lines. One longer than this is read only at a `;;`, which
/// keeps the time linear.
const LONG_INPUT: usize = 8 << 10;

pub struct Inputs {
    pub session: Session,
    /// The lines of an input that has not ended.
    pending: String,
    /// The pending text is a whole input already, but the next line may go on with it.
    is_open: bool,
    /// The inputs that have been taken, until the caller clears them.
    pub taken: Vec<String>,
}

impl Inputs {
    pub fn new(session: Session) -> Self {
        let (pending, taken) = Default::default();
        Inputs { session, pending, is_open: false, taken }
    }

    pub fn pending(&self) -> &str {
        &self.pending
    }

    /// OCaml's literals keep what the other notations tidy away.
    pub fn cleaned(&self, text: String) -> String {
        if self.is_ocaml() { text } else { decode::clean(&text) }
    }

    fn is_ocaml(&self) -> bool {
        self.session.settings.is_ocaml()
    }

    /// `line` has its line end. `Break` means that the session is over.
    pub fn add(&mut self, line: &str) -> anyhow::Result<ControlFlow<()>> {
        if !self.pending.is_empty() && self.starts_anew(line) && self.finish()?.is_break() {
            return Ok(Break(()));
        }
        let is_first_line = self.pending.is_empty();
        self.pending += line;
        self.is_open = false;
        if !is_first_line && self.pending.len() > LONG_INPUT && !line.trim_end().ends_with(";;") {
            return Ok(Continue(()));
        }
        if !is_first_line
            && self.is_ocaml()
            && !self.pending.starts_with(':')
            && !line.contains(";;")
        {
            return Ok(Continue(()));
        }
        match self.progress(&self.pending) {
            Progress::Unfinished => {}
            Progress::Open if !is_first_line => self.is_open = true,
            _ => {
                let text = self.drop_pending();
                return self.take(text);
            }
        }
        Ok(Continue(()))
    }

    /// Takes the pending text as it is, since no more of it will come.
    pub fn finish(&mut self) -> anyhow::Result<ControlFlow<()>> {
        let text = self.drop_pending();
        if self.is_ocaml() {
            return self.take(text);
        }
        self.take(self.session.reader.closed(&self.session.input_reader(), text))
    }

    pub fn drop_pending(&mut self) -> String {
        self.is_open = false;
        std::mem::take(&mut self.pending).trim_end().to_owned()
    }

    /// What would end the pending input, if there is one.
    pub fn reminder(&self) -> Option<&'static str> {
        Some(match self.pending.len() {
            0 => return None,
            _ if self.is_ocaml() => "go on, and end the input with ;;",
            _ if self.is_open => "go on, or run it with ;;",
            length if length > LONG_INPUT => "go on, and end this long input with ;;",
            _ if self.lacks_only_its_terminator() => {
                "end it with ;; to keep it, or go on with `in`"
            }
            _ => "go on, or drop it with Ctrl-C",
        })
    }

    /// Whether the pending input ends before `line`.
    fn starts_anew(&self, line: &str) -> bool {
        let cannot_go_on = || self.progress(&[&self.pending, line].concat()) == Progress::Wrong;
        if self.is_ocaml() {
            // A line of OCaml may begin with the colon of an annotation.
            let command = commands::split(line).filter(|_| line.starts_with(':'));
            command.is_some_and(|(name, _)| commands::find(name).is_ok())
        } else if commands::split(line).is_some_and(|(name, _)| !name.is_empty()) {
            true
        } else if self.is_open {
            cannot_go_on()
        } else {
            // Those who know other REPLs leave out the `;;` of `let x = 3`.
            self.lacks_only_its_terminator()
                && (self.command_in(line).is_some()
                    || starts_declaration(line)
                    || self.progress(line) != Progress::Wrong && cannot_go_on())
        }
    }

    fn lacks_only_its_terminator(&self) -> bool {
        let (text, reader) = (&self.pending, &self.session.reader);
        text.len() <= LONG_INPUT
            && starts_declaration(text)
            && reader.closed(&self.session.input_reader(), text.clone()).len() > text.len()
    }

    /// How near `text` is to being a whole input.
    fn progress(&self, text: &str) -> Progress {
        let phrases = match self.command_in(text) {
            None if commands::used_file(text).is_none() => text,
            Some((name, rest)) if commands::operand_of(name) == Some(Operand::Expression) => rest,
            _ => return Progress::Whole,
        };
        match self.is_ocaml() {
            true if phrases.len() == text.len() => ocaml::progress_of_input(text),
            true => ocaml::progress_of_operand(phrases),
            false => self.session.reader.progress(&self.session.input_reader(), phrases),
        }
    }

    /// `help`, `exit` and `quit` are commands too, unless the session has given them a meaning.
    fn command_in<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let Session { kept, reader, ocaml, .. } = &self.session;
        let is_free = |word: &str| {
            !kept.binds(word)
                && !reader.names().iter().any(|name| name == word)
                && !ocaml.borrow().as_ref().is_some_and(|ocaml| ocaml.binds(word))
        };
        let meant = || commands::meant_by(text).filter(|(_, word)| is_free(word));
        commands::split(text).or_else(|| meant().map(|(name, _)| (name, "")))
    }

    /// Obeys a command or runs phrases, and reports any error. Only a failure to write, or
    /// `:quit`, ends the session.
    fn take(&mut self, text: String) -> anyhow::Result<ControlFlow<()>> {
        // A statement that ends in `}` has been taken before a `;` on the next line comes.
        if matches!(text.trim(), "" | ";") {
            return Ok(Continue(()));
        }
        let (command, session) = (self.command_in(&text), &mut self.session);
        session.inputs += 1;
        let console = &mut Console::new().within(&session.settings.options());
        let used_file = commands::used_file(&text).filter(|_| !session.settings.is_ocaml());
        let outcome = match (command, used_file) {
            (Some((name, operand)), _) => session.obey(name, operand, console),
            (None, Some(file)) => session.use_file(file, console),
            (None, None) => {
                session.run(&Text::named(&session.input_name(), &text), Origin::Typed, console)
            }
        };
        self.taken.push(text);
        console.settle()?;
        outcome.or_else(|failure| {
            self.session.report(&failure.downcast()?);
            Ok(Continue(()))
        })
    }
}

fn starts_declaration(text: &str) -> bool {
    matches!(text.split_whitespace().next(), Some("let" | "decl" | "declrec" | "def"))
}
