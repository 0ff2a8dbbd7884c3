//! The evaluators, and the one interface that they share.

pub mod bookkeeping;
mod kept;
pub mod machine;
pub mod recursive;
pub mod session;
pub mod subst;
pub mod vm;

use std::fmt;

use crate::runtime::{Host, Options, Outcome, Passing, Scope, forget_dropped_maps};
use crate::syntax::{Error, ErrorKind, Term};
use bookkeeping::Unwatched;
use machine::Machine;

/// Anything that evaluates terms. The cross-checker compares evaluators through this trait.
pub trait Evaluator {
    /// What reports call it.
    fn name(&self) -> &str;

    /// Whether it implements the scope and passing rule of `options`.
    fn supports(&self, options: &Options) -> bool {
        let _ = options;
        true
    }

    /// Evaluates `term`, and gives `host` what it prints. A run that may not end has to heed
    /// [`Options::max_steps`], with a [`Limit`](ErrorKind::Limit) error.
    fn evaluate(&self, term: &Term, options: &Options, host: &mut dyn Host) -> Outcome;
}

/// The evaluators of this crate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The iterative [`Machine`], under every scope and passing rule.
    #[default]
    Machine,
    /// The course's recursive definition, under every scope and passing rule.
    Recursive,
    /// Evaluation by substitution: static scope, by value or by name.
    Subst,
    /// Compiled bytecode, the fastest: static scope, by value.
    Vm,
}

impl Engine {
    /// Every engine, the machine first.
    pub const ALL: &'static [Engine] =
        &[Engine::Machine, Engine::Recursive, Engine::Subst, Engine::Vm];

    /// Evaluates `term`, and gives `host` what it prints. Options that the engine does not support
    /// give an [`Unsupported`](ErrorKind::Unsupported) error.
    pub fn run(self, term: &Term, options: &Options, host: &mut dyn Host) -> Outcome {
        if let Err(error) = self.check_support(options) {
            return Err(error).into();
        }
        let outcome = match self {
            Engine::Machine => Machine::new(term, options).run(host),
            Engine::Vm => vm::run(term, options, host),
            Engine::Recursive => recursive::run(term, options, &mut Unwatched(host)),
            Engine::Subst => subst::run(term, options, &mut Unwatched(host)),
        };
        forget_dropped_maps();
        outcome
    }

    pub(crate) fn check_support(self, options: &Options) -> Result<(), Error> {
        let flag = match (self, options.scope, options.passing) {
            (Engine::Subst | Engine::Vm, Scope::Dynamic, _) => "--scope dynamic",
            (Engine::Subst | Engine::Vm, _, Passing::Need) => "--passing need",
            (Engine::Vm, _, Passing::Name) => "--passing name",
            _ => return Ok(()),
        };
        let message = format!("the {self} engine does not support {flag}; --engine machine does");
        Err(Error::new(ErrorKind::Unsupported, message))
    }
}

impl Evaluator for Engine {
    fn name(&self) -> &str {
        match self {
            Engine::Machine => "machine",
            Engine::Recursive => "recursive",
            Engine::Subst => "subst",
            Engine::Vm => "vm",
        }
    }

    fn supports(&self, options: &Options) -> bool {
        self.check_support(options).is_ok()
    }

    fn evaluate(&self, term: &Term, options: &Options, host: &mut dyn Host) -> Outcome {
        self.run(term, options, host)
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
