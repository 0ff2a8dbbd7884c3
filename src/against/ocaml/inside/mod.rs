//! Runs a file in this process, on the machine. The code gets no files, and its limits are counted
//! in steps and bytes, so that a report is the same on every computer.

mod data;
mod declared;
mod journal;
mod locator;
mod watch;

use rustc_hash::FxHashMap;

use super::coverage::{Branch, Trail};
use super::inventory::Inventory;
use super::schema::{PartType, Schema};
use super::sources::Sources;
use super::{Loading, Needs, Runner};
use crate::against::Settings;
use crate::against::call::Candidate;
use crate::against::exp::Exp;
use crate::against::reply::{Mishap, Reply};
use crate::against::toplevel::Obstacle;
use crate::engine::machine::MachineSession;
use crate::engine::session::{Ending, Item, Session};
use crate::ocaml::{Compiler, NoFiles, Phrase};
use crate::runtime::Options;
use crate::syntax::text::ocaml::tokens;
use crate::syntax::{BytesId, Error, ErrorKind, Node, Notation, Span};
use data::{DataBuilder, DataPrinter};
use declared::{Copier, Correspondence};
use journal::{Journal, Prelude};
use locator::Locator;
use watch::{Watched, Watcher};

/// A generated program needs a few thousand.
const FEW_STEPS: u64 = 500_000;
const MANY_STEPS: u64 = 5_000_000;
/// After this many programs have outlasted the many steps too, the few are trusted.
const SECOND_CHANCES: usize = 2;
const STEPS_FOR_A_SECOND: f64 = 20e6;
const DEFAULT_MEMORY: u64 = 64 << 20;

pub struct Inside<'s> {
    compiler: Compiler,
    /// Where the file loads, tests and all.
    session: MachineSession,
    journal: Journal,
    locator: Locator<'s>,
    correspondence: Correspondence,
    installed: Vec<Installed>,
    strings: FxHashMap<String, BytesId>,
    settings: &'s Settings,
    steps: u64,
    second_chances: usize,
    steps_taken: u64,
    has_printed: bool,
}

/// A function, in a session that has only what it needs.
struct Installed {
    session: MachineSession,
    prelude: Prelude,
    is_ready: bool,
    schema: Schema,
    exp: usize,
    result: PartType,
}

/// Why some code defined nothing.
enum Setback {
    Refused(Error),
    Raised,
    Stopped(Mishap),
}

impl<'s> Inside<'s> {
    pub fn new(sources: &'s Sources, settings: &'s Settings) -> Result<Self, Obstacle> {
        let compiler = Compiler::new(
            &Options { max_memory: 1 << 30, ..Options::default() },
            Box::new(NoFiles),
        )
        .map_err(|error| Obstacle::new(error.message()))?;
        let by_time =
            settings.max_time.map(|time| (time.as_secs_f64() * STEPS_FOR_A_SECOND) as u64);
        let steps = settings.max_steps.or(by_time);
        let (session, journal, correspondence, installed, strings) = Default::default();
        Ok(Inside {
            compiler,
            session,
            journal,
            locator: Locator { sources, branches: Vec::new(), branch_of: Vec::new() },
            correspondence,
            installed,
            strings,
            settings,
            steps: steps.unwrap_or(FEW_STEPS),
            second_chances: if steps.is_some() { 0 } else { SECOND_CHANCES },
            steps_taken: 0,
            has_printed: false,
        })
    }

    /// The programs stay in the tree, and must not use up the memory.
    fn limits(&self, steps: u64) -> Options {
        let own = self.settings.max_memory.unwrap_or(DEFAULT_MEMORY);
        let max_memory = own.saturating_add(self.compiler.tree().bytes() as u64);
        Options { max_steps: Some(steps), max_memory, ..Options::default() }
    }

    /// Compiles and runs each item of some code, which is the user's if it has a `passage`.
    fn define(
        &mut self,
        code: &[u8],
        passage: Option<usize>,
        mut keep: impl FnMut(&mut Self, &Phrase),
    ) -> Result<(), Setback> {
        let name = passage.map_or("tristack".to_owned(), locator::name_of);
        for item in self.compiler.read(&name, code) {
            let phrase =
                item.and_then(|item| self.compiler.compile(&item)).map_err(Setback::Refused)?;
            for (_, item) in phrase.own_items().filter(|_| passage.is_some()) {
                self.locator.add_branches(self.compiler.tree(), item.root);
            }
            self.run_phrase(&phrase, passage).inspect_err(|_| self.compiler.forget(&phrase))?;
            keep(self, &phrase);
        }
        Ok(())
    }

    fn run_phrase(&mut self, phrase: &Phrase, passage: Option<usize>) -> Result<(), Setback> {
        let (options, tree) = (self.limits(self.steps.max(MANY_STEPS)), self.compiler.tree());
        let watcher = Watcher {
            tree,
            branch_of: &self.locator.branch_of,
            is_stopped: &self.settings.is_stopped,
        };
        for (at, item) in phrase.items.iter().enumerate() {
            let watched = watcher.run(&mut self.session, item, &options);
            if !matches!(watched.ran.ending, Ending::Value) {
                return Err(watched.mishap(&options).map_or(Setback::Raised, Setback::Stopped));
            }
            let is_own = phrase.own_items().any(|(own, _)| own == at);
            self.journal.add(item, passage.filter(|_| is_own), watched, tree);
        }
        Ok(())
    }

    fn copy_types(&mut self, phrase: &Phrase, passage: usize, inventory: &mut Inventory) {
        Copier::new(self.compiler.types(), inventory, &mut self.correspondence)
            .add(&phrase.entries, passage);
    }

    fn call(&mut self, at: usize, item: &Item, steps: u64) -> (Watched, Option<Mishap>) {
        let (options, roomy) = (self.limits(steps), self.limits(steps.max(MANY_STEPS)));
        let (tree, own) = (self.compiler.tree(), &mut self.installed[at]);
        if !own.is_ready {
            own.session = MachineSession::default();
            own.prelude
                .items
                .iter()
                .for_each(|item| _ = own.session.run(tree, item, &roomy, &mut ()));
            own.is_ready = !own.prelude.has_state;
        }
        let watcher = Watcher {
            tree,
            branch_of: &self.locator.branch_of,
            is_stopped: &self.settings.is_stopped,
        };
        let watched = watcher.run(&mut own.session, item, &options);
        let mishap = watched.mishap(&options);
        (watched, mishap)
    }

    fn reply(&self, at: usize, ending: &Ending) -> Reply {
        let (tree, own) = (self.compiler.tree(), &self.installed[at]);
        match (ending, own.session.result(tree)) {
            (Ending::Exception(error), Some(value)) => {
                let text = data::exception(&value, tree);
                let failure = ["Match_failure", "Assert_failure"]
                    .into_iter()
                    .find(|own| text.starts_with(own));
                Reply::Exception(match (failure, self.locator.line_of(error)) {
                    (Some(name), Some(place)) => format!("{name} at line {}", place.line),
                    _ => text,
                })
            }
            (_, Some(value)) => {
                Reply::Value(DataPrinter::result(&own.schema, own.exp, &value, &own.result))
            }
            (_, None) => Reply::Mishap(Mishap::Crash),
        }
    }

    fn heed_stop(&self) -> Result<(), Obstacle> {
        if (self.settings.is_stopped)() { Err(Obstacle::new("interrupted")) } else { Ok(()) }
    }
}

impl Runner for Inside<'_> {
    fn load(&mut self, at: usize, inventory: &mut Inventory) -> Result<Loading, Obstacle> {
        let sources = self.locator.sources;
        let passage = &sources.passages[at];
        let code = sources.encoded(passage.file, &sources.code(passage));
        let outcome =
            self.define(&code, Some(at), |own, phrase| own.copy_types(phrase, at, inventory));
        self.heed_stop()?;
        Ok(match outcome {
            Ok(()) | Err(Setback::Raised) => Loading::Done,
            Err(Setback::Stopped(mishap)) => Loading::Stopped(mishap),
            Err(Setback::Refused(error)) if error.kind() == ErrorKind::Unsupported => {
                Loading::Unsupported(self.locator.message(&error))
            }
            Err(Setback::Refused(error)) => Loading::Rejected(self.locator.message(&error)),
        })
    }

    fn attempt(
        &mut self,
        code: &str,
        passage: usize,
        inventory: &mut Inventory,
    ) -> Result<Option<String>, Obstacle> {
        let code = self.locator.sources.encoded(0, code);
        Ok(
            match self.define(&code, None, |own, phrase| own.copy_types(phrase, passage, inventory))
            {
                Ok(()) => None,
                Err(Setback::Refused(error)) => Some(self.locator.message(&error)),
                Err(Setback::Raised) => Some("It raises an exception.".to_owned()),
                Err(Setback::Stopped(mishap)) => Some(format!("It {mishap}.")),
            },
        )
    }

    fn install(&mut self, candidate: &Candidate) -> Result<Option<usize>, Obstacle> {
        let (sources, Candidate { call, schema, exp, result }) = (self.locator.sources, candidate);
        let code = sources.encoded(0, &format!("let tristack_run = {}", call.function()));
        if self.define(&code, None, |_, _| ()).is_err() {
            return Ok(None);
        }
        let prelude = self.journal.prelude(|branch| {
            let Branch { file, pattern, .. } = &self.locator.branches[branch as usize];
            let pattern = pattern.clone().map_or("", |own| &sources.files[*file].text[own]);
            tokens(pattern)
                .any(|word| schema.constructors_of(*exp).any(|(_, own)| own.name == word.text))
        });
        let (session, schema, result) = (MachineSession::default(), schema.clone(), result.clone());
        self.installed.push(Installed {
            session,
            prelude,
            is_ready: false,
            schema,
            exp: *exp,
            result,
        });
        Ok(Some(self.installed.len() - 1))
    }

    fn run(&mut self, at: usize, program: &Exp) -> Result<(Reply, Trail), Obstacle> {
        let (compiler, strings, own) = (&mut self.compiler, &mut self.strings, &self.installed[at]);
        let declarations = &self.correspondence.declarations;
        let argument =
            DataBuilder { compiler, schema: &own.schema, declarations, strings }.node(program);
        let tree = self.compiler.tree_mut();
        let name = tree.intern("tristack_run");
        let (callee, args) = (
            tree.add(Node::Den(name, Notation::Ocaml), Span::default()),
            tree.add_list(&[argument]),
        );
        let item = Item {
            root: tree.add(Node::Appl { callee, args }, Span::default()),
            defines: Vec::new(),
        };
        let (mut watched, mut mishap) = self.call(at, &item, self.steps);
        if mishap.is_some_and(|own| own.is_endless() && own != Mishap::OutOfMemory)
            && self.second_chances > 0
        {
            (watched, mishap) = self.call(at, &item, MANY_STEPS);
            match mishap {
                Some(_) => self.second_chances -= 1,
                None => self.steps = MANY_STEPS,
            }
        }
        self.heed_stop()?;
        self.steps_taken += if mishap.is_none() { watched.ran.stats.steps } else { 0 };
        self.has_printed |= watched.has_printed;
        let reply = mishap.map_or_else(|| self.reply(at, &watched.ran.ending), Reply::Mishap);
        Ok((reply, watched.branches.into()))
    }

    fn steps_taken(&self) -> u64 {
        self.steps_taken
    }

    fn is_steady(&self) -> bool {
        true
    }

    fn has_printed(&self) -> bool {
        self.has_printed
    }

    fn branches(&self) -> &[Branch] {
        &self.locator.branches
    }

    fn needs(&self, installed: usize) -> Option<Needs> {
        let Prelude { passages, has_state, .. } = &self.installed[installed].prelude;
        Some(Needs { passages: passages.clone(), has_state: *has_state })
    }
}
