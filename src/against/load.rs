//! Loads a file, a passage at a time, and learns what it defines.

use std::cell::RefCell;
use std::rc::Rc;

use super::ocaml::inventory::Inventory;
use super::ocaml::sources::Sources;
use super::ocaml::{Loading, Runner};
use super::toplevel::Obstacle;
use crate::syntax::spelling::{counted, quoted};
use crate::syntax::text::ocaml::tokens;

/// After this many of the file's own tests have not ended, the others are not run.
const MAX_ENDLESS_TESTS: usize = 2;

/// A file's evaluators and its type checker share one.
pub type SharedRunner<'s> = Rc<RefCell<dyn Runner + 's>>;

pub struct Loaded<'s> {
    pub sources: &'s Sources,
    pub runner: SharedRunner<'s>,
    pub inventory: Inventory,
    pub refusals: Vec<Refusal>,
    /// What went wrong on the way, in sentences for the report.
    pub remarks: Vec<String>,
}

/// A passage that was not loaded.
pub struct Refusal {
    pub passage: usize,
    pub message: String,
    /// The real OCaml may accept it.
    pub is_unsupported: bool,
}

impl<'s> Loaded<'s> {
    pub fn new(sources: &'s Sources, runner: impl Runner + 's) -> Result<Self, Obstacle> {
        let (inventory, refusals, remarks) = Default::default();
        let runner = Rc::new(RefCell::new(runner));
        let mut loaded = Loaded { sources, runner, inventory, refusals, remarks };
        let mut endless = 0;
        for (at, passage) in sources.passages.iter().enumerate() {
            if endless >= MAX_ENDLESS_TESTS && sources.defines_nothing(passage) {
                continue;
            }
            let loading = loaded.runner.borrow_mut().load(at, &mut loaded.inventory)?;
            let is_unsupported = matches!(loading, Loading::Unsupported(_));
            match loading {
                Loading::Done => {}
                Loading::Rejected(message) | Loading::Unsupported(message) => {
                    loaded.refusals.push(Refusal { passage: at, message, is_unsupported });
                }
                Loading::Stopped(mishap) => {
                    let place = sources.start_of(at);
                    loaded
                        .remarks
                        .push(format!("While the file loads, the code at {place} {mishap}."));
                    endless += usize::from(mishap.is_endless());
                }
            }
        }
        loaded.remark_on_refusals(false, "OCaml rejects");
        loaded.remark_on_refusals(true, "tristack does not run");
        let missing = sources.missing.iter();
        loaded.remarks.extend(missing.map(|name| format!("#use cannot find {}.", quoted(name))));
        Ok(loaded)
    }

    fn remark_on_refusals(&mut self, is_unsupported: bool, opening: &str) {
        let mut refusals = self.refusals.iter().filter(|own| own.is_unsupported == is_unsupported);
        if let Some(first) = refusals.next() {
            self.remarks.push(format!(
                "{opening} {} of the file, and the check went on without. The first starts at {}.",
                counted(1 + refusals.count() as u64, "phrase"),
                self.sources.start_of(first.passage)
            ));
        }
    }

    /// Loads code of our own. Gives OCaml's objection, if it has one.
    pub fn attempt(&mut self, code: &str, passage: usize) -> Result<Option<String>, Obstacle> {
        self.runner.borrow_mut().attempt(code, passage, &mut self.inventory)
    }

    /// The first definition outside tristack's subset that the code up to `last` may need.
    pub fn unsupported_definition(&self, last: usize) -> Option<&Refusal> {
        self.refusals.iter().find(|refusal| {
            refusal.is_unsupported
                && refusal.passage <= last
                && !self.sources.defines_nothing(&self.sources.passages[refusal.passage])
        })
    }

    /// The last passage that would have defined `eval` or `sem`, had it been accepted.
    pub fn lost_evaluator(&self) -> Option<usize> {
        let defines_one = |&at: &usize| {
            let text = self.sources.text(&self.sources.passages[at]);
            let words: Vec<&str> = tokens(text).map(|token| token.text).collect();
            words.windows(2).any(|pair| matches!(pair, ["rec" | "and", "eval" | "sem"]))
        };
        self.refusals.iter().rev().map(|refusal| refusal.passage).find(defines_one)
    }

    pub fn compile_error(&self) -> Option<Obstacle> {
        let first = self.refusals.first()?;
        let cause = match first.is_unsupported {
            true => "it is outside the OCaml that tristack runs",
            false => "OCaml cannot compile it",
        };
        let obstacle = Obstacle::new(cause).with_detail(&first.message);
        Some(match self.sources.missing.first() {
            Some(name) => obstacle.with_help(format!("#use cannot find {}", quoted(name))),
            None => obstacle,
        })
    }
}
