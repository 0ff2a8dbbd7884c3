//! Running OCaml's phrases, and showing what each one gives.

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Instant;

use super::console::Console;
use super::program::Text;
use super::report::{self, Status};
use super::tally::Tally;
use super::world::{Running, World};
use crate::engine::machine::MachineSession;
use crate::engine::session::{Ending, Ran, Session};
use crate::ocaml::{Compiler, Phrase};
use crate::runtime::Options;
use crate::syntax::{Error, ErrorKind};

pub struct Toplevel<S = Box<dyn Session>> {
    pub compiler: Compiler,
    pub session: S,
    pub world: World,
}

/// What a phrase is run with.
pub struct Turn<'t> {
    pub options: &'t Options,
    pub console: &'t mut Console,
    pub tally: &'t mut Tally,
}

/// Why no further phrase runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    Exit(Status),
    Interrupted,
    FailedDefinition,
}

/// Whether the items that `#use` brings in are answered. An exception always is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UsedFiles {
    Reply,
    Silent,
}

pub type Flow = anyhow::Result<ControlFlow<Stop>>;

impl<S: AsMut<dyn Session>> Toplevel<S> {
    /// Runs a phrase of a whole program, and prints its value if it is a bare expression.
    pub fn run(&mut self, phrase: &Phrase, turn: &mut Turn) -> Flow {
        let (compiler, session, started) =
            (&mut self.compiler, self.session.as_mut(), Instant::now());
        let host = &mut Running { world: &mut self.world, console: turn.console };
        let mut ran = phrase.run(compiler.tree(), session, turn.options, host);
        let time = started.elapsed();
        if matches!(ran.ending, Ending::Value) && compiler.shows_value(phrase, session) {
            let printed =
                turn.console.print_pieces(|sink| compiler.write_result(phrase, session, sink));
            ran.ending = printed.map_or_else(Ending::Failed, |()| Ending::Value);
        }
        let error = match &ran.ending {
            Ending::Exception(error) | Ending::Failed(error) => Some(error),
            Ending::Value | Ending::Exit(_) => None,
        };
        turn.tally.count(error, (&ran.stats, time), turn.console)?;
        Ok(match stop_after(&ran, turn.tally) {
            Continue(()) if error.is_some() && !phrase.is_expression => {
                Break(Stop::FailedDefinition)
            }
            flow => flow,
        })
    }

    /// Answers each item of a text. One that fails costs only itself, and `keep` hears of the others.
    pub fn answer(
        &mut self,
        text: &Text,
        used_files: UsedFiles,
        turn: &mut Turn,
        mut keep: impl FnMut(&mut Compiler, &Phrase),
    ) -> Flow {
        for item in self.compiler.read(&text.name, &text.bytes) {
            match item.and_then(|item| self.compiler.compile(&item)) {
                Err(error) => turn.tally.report(&error, turn.console)?,
                Ok(phrase) => {
                    let place = self.compiler.tree().place(phrase.span);
                    let is_used = place.is_some_and(|place| place.source.name() != text.name);
                    let shows_value = used_files == UsedFiles::Reply || !is_used;
                    let ran = self.run_latest(&phrase, shows_value, turn)?;
                    if matches!(ran.ending, Ending::Value) {
                        keep(&mut self.compiler, &phrase);
                    }
                    if let Break(stop) = stop_after(&ran, turn.tally) {
                        return Ok(Break(stop));
                    }
                }
            }
        }
        Ok(Continue(()))
    }

    pub fn reply_to(&mut self, phrase: &Phrase, turn: &mut Turn) -> anyhow::Result<Ran> {
        self.run_latest(phrase, true, turn)
    }

    fn run_latest(
        &mut self,
        phrase: &Phrase,
        shows_value: bool,
        turn: &mut Turn,
    ) -> anyhow::Result<Ran> {
        for warning in &phrase.warnings {
            turn.console.settle()?;
            report::remark(warning);
        }
        let (compiler, session, started) =
            (&mut self.compiler, self.session.as_mut(), Instant::now());
        let host = &mut Running { world: &mut self.world, console: turn.console };
        let ran = compiler.run_latest(phrase, session, turn.options, host);
        let (time, mut error) = (started.elapsed(), None::<&Error>);
        match &ran.ending {
            Ending::Value if shows_value => {
                turn.console.print_reply(&compiler.replies(phrase, session))
            }
            Ending::Exception(_) => {
                turn.console.print_reply(&compiler.exception_reply(phrase, session));
                turn.tally.status = turn.tally.status.max(Status::of(ErrorKind::Exception));
            }
            Ending::Failed(failure) => error = Some(failure),
            Ending::Value | Ending::Exit(_) => {}
        }
        turn.tally.count(error, (&ran.stats, time), turn.console)?;
        Ok(ran)
    }
}

impl AsMut<dyn Session> for MachineSession {
    fn as_mut(&mut self) -> &mut (dyn Session + 'static) {
        self
    }
}

fn stop_after(ran: &Ran, tally: &mut Tally) -> ControlFlow<Stop> {
    match &ran.ending {
        &Ending::Exit(code) => {
            tally.status = tally.status.max(Status::of_exit(code));
            Break(Stop::Exit(Status::of_exit(code)))
        }
        Ending::Failed(error) if error.kind() == ErrorKind::Interrupted => Break(Stop::Interrupted),
        Ending::Value | Ending::Exception(_) | Ending::Failed(_) => Continue(()),
    }
}
