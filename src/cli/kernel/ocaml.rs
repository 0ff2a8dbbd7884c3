//! The cells in OCaml notation: the toplevel, and a history of what it has run.

use super::frontend::Frontend;
use super::step::{RecordedSession, Recording};
use crate::cli::console::{self, Console};
use crate::cli::flags::Reading;
use crate::cli::program::{self, Text};
use crate::cli::report;
use crate::cli::tally::Tally;
use crate::cli::toplevel::{Toplevel, Turn};
use crate::cli::world::World;
use crate::engine::session::Ending;
use crate::ocaml::{Compiler, Phrase, ast};
use crate::runtime::{Options, TailCalls};
use crate::syntax::spelling::harmless;
use crate::syntax::{Error, ErrorKind, Notation, Span};
use crate::trace::{self, Window};

/// What ended under the notebook's rules may go on for ever under others.
const MAX_STEPS_AGAIN: u64 = 100_000_000;

pub struct OcamlCells {
    frontend: &'static Frontend,
    toplevel: Toplevel<RecordedSession>,
    history: Vec<RanCell>,
    /// Where the definitions that have run are written.
    definitions: Vec<Span>,
}

/// A cell that has left something behind.
struct RanCell {
    name: String,
    code: String,
    /// The positions of the items that may matter later: definitions, and expressions that gave `()`.
    lasting: Vec<usize>,
    has_definition: bool,
}

impl OcamlCells {
    pub fn new(
        frontend: &'static Frontend,
        reading: &Reading,
        options: &Options,
    ) -> Result<Self, Error> {
        let toplevel = Toplevel {
            compiler: program::compiler(reading, options.scope)?,
            session: RecordedSession::default(),
            world: World::of_session(),
        };
        Ok(OcamlCells { frontend, toplevel, history: Vec::new(), definitions: Vec::new() })
    }

    pub fn compiler(&mut self) -> &mut Compiler {
        &mut self.toplevel.compiler
    }

    /// The name and the code of each cell that has defined something.
    pub fn defining_cells(&self) -> Vec<(String, String)> {
        let cells = self.history.iter().filter(|cell| cell.has_definition);
        cells.map(|cell| (cell.name.clone(), cell.code.clone())).collect()
    }

    pub fn run(
        &mut self,
        cell: &Text,
        options: &Options,
        console: &mut Console,
    ) -> anyhow::Result<()> {
        let items = self.toplevel.compiler.read(&cell.name, &cell.bytes);
        self.answer(cell, items, options, console)
    }

    /// Runs the cell, and gives the record of its steps.
    pub fn step(
        &mut self,
        cell: &Text,
        (options, window): (&Options, Window),
        console: &mut Console,
    ) -> anyhow::Result<Option<Recording>> {
        let items = self.toplevel.compiler.read(&cell.name, &cell.bytes);
        let own = items.iter().flatten().map(|item| item.span);
        let places = self.definitions.iter().copied().chain(own).collect();
        self.toplevel.session.recording = Some(Recording::new(window, Notation::Ocaml, places));
        let answered = self.answer(cell, items, options, console);
        let recording = self.toplevel.session.recording.take();
        answered.map(|()| recording)
    }

    /// The notebook as it would be under other rules. It is made with no files, input or output.
    pub fn under(&self, reading: &Reading, options: &Options) -> Result<OcamlCells, Error> {
        let mut other = OcamlCells::new(self.frontend, reading, options)?;
        let (max_steps, tail_calls) = (Some(MAX_STEPS_AGAIN), TailCalls::Reuse);
        let options = &Options { max_steps, tail_calls, ..options.clone() };
        for RanCell { name, code, lasting, .. } in &self.history {
            let items = other.toplevel.compiler.read(name, code.as_bytes()).into_iter().enumerate();
            for (_, item) in items.filter(|(at, _)| lasting.contains(at)) {
                match item.and_then(|item| other.run_quietly(&item, options)) {
                    Ok(()) => {}
                    Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
                    Err(error) => report::note(&harmless(&format!(
                        "note: a phrase of {name} is left out, since it fails when it is run again: {}",
                        error.message()
                    ))),
                }
            }
        }
        Ok(other)
    }

    fn run_quietly(&mut self, item: &ast::Item, options: &Options) -> Result<(), Error> {
        let Toplevel { compiler, session, .. } = &mut self.toplevel;
        let phrase = compiler.compile(item)?;
        match compiler.run_latest(&phrase, session, options, &mut console::quiet()).ending {
            Ending::Exception(error) | Ending::Failed(error) => return Err(error),
            Ending::Value | Ending::Exit(_) => {}
        }
        self.definitions.extend((!phrase.is_expression).then_some(phrase.span));
        Ok(())
    }

    /// Answers each item, as `run --replies` does.
    fn answer(
        &mut self,
        cell: &Text,
        items: Vec<Result<ast::Item, Error>>,
        options: &Options,
        console: &mut Console,
    ) -> anyhow::Result<()> {
        let turn = &mut Turn { options, console, tally: &mut Tally::new(false) };
        let (mut lasting, earlier_definitions) = (Vec::new(), self.definitions.len());
        for (at, item) in items.into_iter().enumerate() {
            let phrase = match item.and_then(|item| self.toplevel.compiler.compile(&item)) {
                Ok(phrase) => phrase,
                Err(error) => {
                    turn.tally.report(&error, turn.console)?;
                    continue;
                }
            };
            let ending = self.toplevel.reply_to(&phrase, turn)?.ending;
            if let Some(recording) = &mut self.toplevel.session.recording {
                let headings = trace::headings(self.toplevel.compiler.tree(), &phrase);
                recording.entitle(headings.into_iter().map(|heading| heading.title));
            }
            match ending {
                Ending::Value => lasting.extend(self.keep(&phrase).then_some(at)),
                // The reply does not say where it was raised.
                Ending::Exception(error) => turn.tally.report(&error, turn.console)?,
                Ending::Exit(code) => {
                    turn.console.settle()?;
                    report::note(&format!(
                        "`exit {code}` has ended this cell. The definitions stay."
                    ));
                    break;
                }
                Ending::Failed(_) => {}
            }
            if self.frontend.is_interrupted() {
                if !turn.tally.is_interrupted() {
                    let error = Error::new(ErrorKind::Interrupted, "the cell was stopped");
                    turn.tally.report(&error, turn.console)?;
                }
                break;
            }
        }
        if !lasting.is_empty() {
            let (name, code) = (cell.name.clone(), String::from_utf8_lossy(&cell.bytes).into());
            let has_definition = self.definitions.len() > earlier_definitions;
            self.history.push(RanCell { name, code, lasting, has_definition });
        }
        self.toplevel.world.flush_files()
    }

    /// Notes a phrase that has given a value, and gives whether it may matter later.
    fn keep(&mut self, phrase: &Phrase) -> bool {
        self.definitions.extend((!phrase.is_expression).then_some(phrase.span));
        !self.toplevel.compiler.shows_value(phrase, &self.toplevel.session)
    }
}
