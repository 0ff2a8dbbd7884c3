//! `%%step`: its flags, and the page that a cell's runs are recorded in.

use std::io;
use std::sync::Arc;

use clap::Args;

use crate::cli::flags::{self, Reading, Semantics};
use crate::engine::machine::{Machine, MachineSession};
use crate::engine::session::{Item, Ran, Session};
use crate::runtime::{Host, Options, Seen, TailCalls};
use crate::syntax::{Notation, Source, Span, Symbol, Tree};
use crate::trace::{self, Page, Window};

/// Run this cell, and show the stepper for it
#[derive(Args)]
#[command(mut_arg("jit", |flag| flag.hide(true)))]
pub struct StepFlags {
    /// The first step to show of each phrase
    #[arg(long, value_name = "STEP", value_parser = flags::count)]
    from: Option<u64>,

    /// The last step to show of each phrase
    #[arg(long, value_name = "STEP", value_parser = flags::count)]
    to: Option<u64>,

    /// Show the steps inside OCaml's library, in place of one step for each call
    #[arg(long)]
    enter_library: bool,

    #[command(flatten)]
    semantics: Semantics,
}

impl StepFlags {
    /// Whether the cell would mean something else than the notebook's other cells.
    pub fn changes_the_rules(&self) -> bool {
        let Semantics { scope, passing, order, .. } = self.semantics;
        scope.is_some() || passing.is_some() || order.is_some()
    }

    pub fn window(&self) -> Window {
        Window {
            from: self.from.unwrap_or(Window::ALL.from),
            to: self.to.unwrap_or(Window::ALL.to),
            enters_library: self.enter_library,
        }
    }

    pub fn options(&self, reading: &Reading) -> Options {
        let unwatched = self.window().from.saturating_sub(1);
        let default_limit = unwatched.saturating_add(trace::DEFAULT_MAX_STEPS);
        Options {
            tail_calls: self.semantics.tail_calls.unwrap_or(TailCalls::Keep),
            max_steps: self.semantics.max_steps.or(self.to.is_none().then_some(default_limit)),
            ..self.semantics.options(reading)
        }
    }
}

/// The runs of one cell, as they are recorded.
pub struct Recording {
    window: Window,
    notation: Notation,
    /// A place in each text that the page shows.
    places: Vec<Span>,
    /// It is begun at the first run, when the tree knows those texts.
    page: Option<(Page, Vec<Arc<Source>>)>,
    records: Vec<u8>,
    /// One for each record.
    titles: Vec<String>,
}

impl Recording {
    pub fn new(window: Window, notation: Notation, places: Vec<Span>) -> Self {
        Recording { window, notation, places, page: None, records: Vec::new(), titles: Vec::new() }
    }

    /// Takes `machine` to its end, even if the window ends or the page is full before that.
    pub fn add(&mut self, machine: &mut Machine, host: &mut dyn Host) {
        self.record(machine, host).expect("writing to memory does not fail");
        machine.run_for(u64::MAX, host);
    }

    /// Names the records that have no title yet, in their order.
    pub fn entitle(&mut self, titles: impl IntoIterator<Item = String>) {
        let untitled = self.titles.iter_mut().filter(|title| title.is_empty());
        untitled.zip(titles).for_each(|(blank, title)| *blank = title);
    }

    /// The page opens at its last phrase. There is none if nothing has run.
    pub fn finish(self) -> io::Result<Option<String>> {
        let Some((page, sources)) = self.page else { return Ok(None) };
        let sources: Vec<&Source> = sources.iter().map(|source| &**source).collect();
        let titles = self.titles.iter().map(String::as_str).filter(|title| !title.is_empty());
        let (titles, mut html) = (Vec::from_iter(titles), Vec::new());
        Page::begin(&sources, self.notation, &titles, self.titles.len() - 1, &mut html)?;
        html.extend(self.records);
        page.end(&mut html)?;
        Ok(Some(String::from_utf8_lossy(&html).into_owned()))
    }

    fn record(&mut self, machine: &mut Machine, host: &mut dyn Host) -> io::Result<()> {
        let (page, _) = match &mut self.page {
            Some(begun) => begun,
            none => {
                let sources = sources_at(machine.tree, &self.places);
                let shown: Vec<&Source> = sources.iter().map(|source| &**source).collect();
                // The page's head is written at the end, when the titles are known.
                none.insert((Page::begin(&shown, self.notation, &[], 0, &mut io::sink())?, sources))
            }
        };
        let ending = page.add_phrase(machine, self.window, &mut self.records, host)?;
        self.titles.extend(ending.map(|_| String::new()));
        Ok(())
    }
}

fn sources_at(tree: &Tree, places: &[Span]) -> Vec<Arc<Source>> {
    let mut sources: Vec<_> =
        places.iter().filter_map(|&at| Some(tree.place(at)?.source)).collect();
    sources.sort_by_key(|source| source.base());
    sources.dedup_by_key(|source| source.base());
    sources
}

/// The machine's session, which adds the user's items to a recording while there is one.
#[derive(Default)]
pub struct RecordedSession {
    machine: MachineSession,
    pub recording: Option<Recording>,
}

impl AsMut<dyn Session> for RecordedSession {
    fn as_mut(&mut self) -> &mut (dyn Session + 'static) {
        self
    }
}

impl Session for RecordedSession {
    fn run(&mut self, tree: &Tree, item: &Item, options: &Options, host: &mut dyn Host) -> Ran {
        match self.recording.as_mut().filter(|_| !tree.is_library(item.root)) {
            None => self.machine.run(tree, item, options, host),
            Some(recording) => {
                let record = |machine: &mut Machine| recording.add(machine, host);
                let ((), ran) = self.machine.with_machine(tree, item, options, record);
                ran.expect("it has run to its end")
            }
        }
    }

    fn result<'s>(&'s self, tree: &'s Tree) -> Option<Seen<'s>> {
        self.machine.result(tree)
    }

    fn value_of<'s>(&'s self, tree: &'s Tree, name: Symbol) -> Option<Seen<'s>> {
        self.machine.value_of(tree, name)
    }

    fn finish_line(&mut self, host: &mut dyn Host) {
        self.machine.finish_line(host);
    }
}
