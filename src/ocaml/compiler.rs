//! Takes top-level items through all the phases, one at a time.

use rustc_hash::FxHashMap;

use super::ast::{self, ItemKind};
use super::lower::{Lowered, Turn};
use super::texts::{Files, Texts};
use super::types::{Ty, Types};
use super::typing::scope::{Entry, Meaning, Value, Visible};
use super::typing::{Checkpoint, TypedItem, Typer};
use crate::engine::session::{Ending, Item, Ran, Session};
use crate::runtime::{Host, Options, Scope, Stats};
use crate::syntax::{Error, Node, Note, Span, Tree};

/// The names, the types and the tree that the items so far have made. It runs nothing itself.
pub struct Compiler {
    pub(super) typer: Typer,
    pub(super) lowered: Lowered,
    /// The number in each `'_weak1` that has been shown.
    pub(super) weak_variables: FxHashMap<Ty, usize>,
    before_latest: Option<Checkpoint>,
    max_memory: u64,
}

/// One top-level item, ready to run.
pub struct Phrase {
    pub span: Span,
    /// It is a bare expression, and no definition.
    pub is_expression: bool,
    pub warnings: Vec<Note>,
    /// What runs, in this order. Among them are the library's definitions that it is the first to need.
    pub items: Vec<Item>,
    /// For each of `items` that is the library's, which definition it is.
    of_library: Vec<Option<Turn>>,
    /// What it defines.
    pub entries: Vec<Entry>,
    /// The type of its value, if that has no name.
    pub shown: Option<Ty>,
    pub(super) visible: Visible,
}

/// Inference can take exponential time, so a phrase gets this many steps, and some for each byte.
const STEPS_FOR_A_PHRASE: u64 = 200_000_000;
const STEPS_FOR_A_BYTE: u64 = 1000;

impl Compiler {
    /// Of the options, only the scope and the memory limit count.
    pub fn new(options: &Options, files: Box<dyn Files>) -> Result<Self, Error> {
        let typer = Typer::new(Texts::new(files), options.scope == Scope::Dynamic)?;
        let max_nodes = options.max_memory.min(1 << 34) / (4 * size_of::<Node>() as u64);
        let lowered =
            Lowered::new(typer.texts.latest(), usize::try_from(max_nodes).unwrap_or(usize::MAX));
        let (weak_variables, max_memory) = (FxHashMap::default(), options.max_memory);
        Ok(Compiler { typer, lowered, weak_variables, before_latest: None, max_memory })
    }

    /// The items of a file or a notebook, with those of another file in place of each `#use`. A file
    /// or a cell that cannot be read is one error.
    pub fn read(&mut self, name: &str, bytes: &[u8]) -> Vec<Result<ast::Item, Error>> {
        self.typer.texts.items(name, bytes)
    }

    /// Types and lowers an item. After an error, all is as it was.
    pub fn compile(&mut self, item: &ast::Item) -> Result<Phrase, Error> {
        let steps =
            STEPS_FOR_A_PHRASE + STEPS_FOR_A_BYTE * u64::from(item.span.end - item.span.start);
        self.before_latest = None;
        let checkpoint = self.typer.begin_phrase(steps.min(self.max_memory.max(1 << 24)));
        let occurrences = self.typer.occurrences.len();
        let phrase = self.typer.top_level_item(item).and_then(|typed| self.lower(item, typed));
        if phrase.is_ok() {
            self.before_latest = Some(checkpoint);
        } else {
            self.lowered.take_definitions(&mut self.typer);
            self.typer.types.take_back_phrase();
            self.typer.go_back(checkpoint);
            self.typer.warnings.clear();
            self.typer.occurrences.truncate(occurrences);
        }
        phrase
    }

    fn lower(
        &mut self,
        item: &ast::Item,
        TypedItem { entries, shown }: TypedItem,
    ) -> Result<Phrase, Error> {
        let variable = |entry: &Entry| match entry {
            Entry::Value(_, Value { meaning: Meaning::Variable(variable), .. }) => Some(*variable),
            _ => None,
        };
        let variables: Vec<_> = entries.iter().filter_map(variable).collect();
        let parts = self.lowered.phrase(&mut self.typer, &variables)?;
        let (items, of_library) =
            parts.into_iter().map(|part| (part.item, part.of_library)).unzip();
        let (warnings, visible) =
            (std::mem::take(&mut self.typer.warnings), self.typer.scope().visible());
        let is_expression = matches!(item.kind, ItemKind::Expression(_));
        Ok(Phrase {
            span: item.span,
            is_expression,
            warnings,
            items,
            of_library,
            entries,
            shown,
            visible,
        })
    }

    pub fn tree(&self) -> &Tree {
        &self.lowered.tree
    }

    pub fn types(&self) -> &Types {
        &self.typer.types
    }

    /// Runs the latest phrase. Unless that ends with a value, its names are forgotten.
    pub fn run_latest(
        &mut self,
        phrase: &Phrase,
        session: &mut dyn Session,
        options: &Options,
        host: &mut dyn Host,
    ) -> Ran {
        let (ran, finished) = phrase.run_counting(self.tree(), session, options, host);
        if !matches!(ran.ending, Ending::Value) {
            self.forget_names(phrase, finished);
        }
        ran
    }

    /// Takes back the latest phrase, which has not run.
    pub fn forget(&mut self, phrase: &Phrase) {
        self.typer.types.take_back_phrase();
        self.forget_names(phrase, 0);
    }

    /// What the phrase has done to weak types stays, since it may have filled their cells.
    fn forget_names(&mut self, phrase: &Phrase, finished: usize) {
        phrase.of_library[finished..]
            .iter()
            .flatten()
            .for_each(|&turn| self.lowered.let_wait(turn));
        if let Some(checkpoint) = self.before_latest.take() {
            self.typer.go_back(checkpoint);
        }
    }
}

impl Phrase {
    /// Runs its items until one gives no value. The library's own take none of the phrase's steps.
    pub fn run(
        &self,
        tree: &Tree,
        session: &mut dyn Session,
        options: &Options,
        host: &mut dyn Host,
    ) -> Ran {
        self.run_counting(tree, session, options, host).0
    }

    /// Also gives how many items have finished.
    fn run_counting(
        &self,
        tree: &Tree,
        session: &mut dyn Session,
        options: &Options,
        host: &mut dyn Host,
    ) -> (Ran, usize) {
        let mut stats = Stats::default();
        for (at, item) in self.items.iter().enumerate() {
            let is_own = self.of_library[at].is_none();
            let max_steps =
                options.max_steps.filter(|_| is_own).map(|most| most.saturating_sub(stats.steps));
            let ran = session.run(tree, item, &Options { max_steps, ..options.clone() }, host);
            if is_own {
                let (steps, max_depth) =
                    (stats.steps + ran.stats.steps, stats.max_depth.max(ran.stats.max_depth));
                stats = Stats {
                    steps,
                    max_depth,
                    peak_memory: stats.peak_memory.max(ran.stats.peak_memory),
                    ..ran.stats
                };
            }
            if !matches!(ran.ending, Ending::Value) {
                return (Ran { ending: ran.ending, stats }, at);
            }
        }
        (Ran { ending: Ending::Value, stats }, self.items.len())
    }

    /// The items that the user has written, each with its position in `items`.
    pub fn own_items(&self) -> impl Iterator<Item = (usize, &Item)> {
        self.items.iter().enumerate().filter(|&(at, _)| self.of_library[at].is_none())
    }
}

/// Whole texts, all typed before anything runs.
pub struct Program {
    pub compiler: Compiler,
    pub phrases: Vec<Phrase>,
}

impl Program {
    /// Each text is a file's name and its bytes. A syntax error anywhere comes before a type error.
    pub fn new(mut compiler: Compiler, texts: &[(String, Vec<u8>)]) -> Result<Self, Error> {
        let items = texts.iter().flat_map(|(name, bytes)| compiler.read(name, bytes));
        let items: Vec<ast::Item> = items.collect::<Result<_, _>>()?;
        let phrases =
            items.into_iter().map(|item| compiler.compile(&item)).collect::<Result<_, _>>()?;
        Ok(Program { compiler, phrases })
    }
}
