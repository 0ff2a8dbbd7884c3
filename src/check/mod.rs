//! Compares evaluators with each other, on given programs and on random ones.
//!
//! An [`Evaluator`] of your own joins the built-in engines with [`Checker::with`]. This one knows
//! only sums of small integers, and gets them wrong:
//!
//! ```
//! use tristack::check::{Checker, Verdict};
//! use tristack::view::{BinaryOp, Construct, Subterm};
//! use tristack::{Answer, Error, ErrorKind, Evaluator, Host, Options, Outcome, Term};
//!
//! struct Careless;
//!
//! fn value(term: Subterm) -> Option<i64> {
//!     match term.construct() {
//!         Construct::Eint(n) => n.to_i64(),
//!         Construct::Binary(BinaryOp::Sum, a, b) => Some(value(a)? | value(b)?),
//!         _ => None,
//!     }
//! }
//!
//! impl Evaluator for Careless {
//!     fn name(&self) -> &str {
//!         "careless"
//!     }
//!
//!     fn evaluate(&self, term: &Term, _: &Options, _: &mut dyn Host) -> Outcome {
//!         let answer = value(term.root()).map(|n| Answer::Int(n.into()));
//!         answer.ok_or(Error::new(ErrorKind::Unsupported, "not a sum")).into()
//!     }
//! }
//!
//! let (checker, options) = (Checker::new().with(&Careless), Options::default());
//! assert_eq!(checker.compare(&"1 + 2".parse()?, &options).verdict(), Verdict::Agree);
//! assert_eq!(checker.compare(&"1 + 1".parse()?, &options).verdict(), Verdict::Disagree);
//! # Ok::<(), Error>(())
//! ```
//!
//! [`Checker::search`] finds such a program for you, among those of a [`Generator`].

mod comparison;
mod compiled;
mod footprint;
mod generate;
mod mismatch;
pub(crate) mod ocaml;
mod output;
mod run;
mod search;
mod shrink;
mod summary;
pub(crate) mod table;

use std::fmt;

pub use comparison::{Comparison, Verdict};
pub(crate) use compiled::CompiledVm;
pub(crate) use generate::Dice;
pub use generate::{Feature, Generator, Sample, Typing};
pub(crate) use run::TimeLimit;
pub use run::{Ending, Run};
pub(crate) use search::Trial;
pub(crate) use shrink::Case;
pub use summary::{Disagreement, Summary};

use crate::engine::{Engine, Evaluator};
use crate::runtime::{Host, Options};
use crate::syntax::Term;

/// A set of evaluators to compare.
#[derive(Clone)]
#[must_use]
pub struct Checker<'e> {
    evaluators: Vec<&'e (dyn Evaluator + Sync)>,
    time_limit: Option<TimeLimit>,
    threads: Option<usize>,
}

impl<'e> Checker<'e> {
    /// Compares every built-in engine.
    pub fn new() -> Self {
        Engine::ALL.iter().fold(Checker::empty(), |checker, engine| checker.with(engine))
    }

    /// Compares nothing yet.
    pub fn empty() -> Self {
        Checker { evaluators: Vec::new(), time_limit: None, threads: None }
    }

    /// Compares this evaluator too.
    pub fn with(mut self, evaluator: &'e (dyn Evaluator + Sync)) -> Self {
        self.evaluators.push(evaluator);
        self
    }

    /// Compares the vm's machine code too.
    pub(crate) fn with_machine_code(self) -> Self {
        self.with(&CompiledVm)
    }

    /// Searches on this many threads, rather than on one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Checker { threads: Some(threads), ..self }
    }

    /// Gives up on a run after this long, if its evaluator polls its host.
    pub(crate) fn time_limit(self, time_limit: Option<TimeLimit>) -> Self {
        Checker { time_limit, ..self }
    }

    /// Runs `term` on each evaluator that supports `options`. Set [`Options::max_steps`] unless the
    /// term is known to end.
    pub fn compare(&self, term: &Term, options: &Options) -> Comparison {
        self.compare_watched(term, options, &mut ())
    }

    /// `watcher` is polled, and may interrupt the runs. It is not given their output.
    pub(crate) fn compare_watched(
        &self,
        term: &Term,
        options: &Options,
        watcher: &mut dyn Host,
    ) -> Comparison {
        let (mut runs, mut left) = (Vec::new(), options.clone());
        for &evaluator in self.evaluators.iter().filter(|evaluator| evaluator.supports(options)) {
            let max_time = self.time_limit.map(|limit| limit.after(&runs));
            let mut run = Run::new(evaluator, term, &left, max_time, watcher);
            run.share_memory_with(&runs, &mut left);
            runs.push(run);
            if runs.iter().any(|run| run.interruption().is_some()) {
                break;
            }
        }
        Comparison { runs }
    }
}

impl Default for Checker<'_> {
    fn default() -> Self {
        Checker::new()
    }
}

impl fmt::Debug for Checker<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = self.evaluators.iter().map(|evaluator| evaluator.name()).collect();
        f.debug_struct("Checker").field("evaluators", &names).finish_non_exhaustive()
    }
}
