//! The cells in OCaml notation: the toplevel, and a record of what it has run.

use super::frontend::Frontend;
use crate::cli::console::Console;
use crate::cli::program::{self, Text};
use crate::cli::repl::Settings;
use crate::cli::report;
use crate::cli::tally::Tally;
use crate::cli::toplevel::{Toplevel, Turn};
use crate::cli::world::World;
use crate::engine::Engine;
use crate::engine::session::Ending;
use crate::ocaml::Compiler;
use crate::runtime::Options;
use crate::syntax::{Error, ErrorKind};

pub struct OcamlCells {
    toplevel: Toplevel,
    options: Options,
}

impl OcamlCells {
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let options = settings.ocaml_options();
        let compiler = program::compiler(&settings.reading, options.scope)?;
        let (session, world) = (Engine::Machine.session(&options)?, World::of_session());
        Ok(OcamlCells { toplevel: Toplevel { compiler, session, world }, options })
    }

    pub fn compiler(&mut self) -> &mut Compiler {
        &mut self.toplevel.compiler
    }

    /// Answers each item, as `run --replies` does. An exception is also an error, with its place.
    pub fn run(
        &mut self,
        cell: &Text,
        frontend: &Frontend,
        console: &mut Console,
    ) -> anyhow::Result<()> {
        let turn = &mut Turn { options: &self.options, console, tally: &mut Tally::new(false) };
        for item in self.toplevel.compiler.read(&cell.name, &cell.bytes) {
            let phrase = match item.and_then(|item| self.toplevel.compiler.compile(&item)) {
                Ok(phrase) => phrase,
                Err(error) => {
                    turn.tally.report(&error, turn.console)?;
                    continue;
                }
            };
            match self.toplevel.reply_to(&phrase, turn)?.ending {
                Ending::Value | Ending::Failed(_) => {}
                Ending::Exception(error) => turn.tally.report(&error, turn.console)?,
                Ending::Exit(code) => {
                    turn.console.settle()?;
                    report::note(&format!(
                        "`exit {code}` has ended this cell. The definitions stay."
                    ));
                    break;
                }
            }
            if frontend.is_interrupted() {
                if !turn.tally.is_interrupted() {
                    turn.tally.report(
                        &Error::new(ErrorKind::Interrupted, "the cell was stopped"),
                        turn.console,
                    )?;
                }
                break;
            }
        }
        self.toplevel.world.flush_files()
    }
}
