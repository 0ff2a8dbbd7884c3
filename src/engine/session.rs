//! Running the top-level items of an OCaml program, one after another.

use super::Engine;
pub use super::kept::Kept;
use super::machine::MachineSession;
use super::recursive::RecursiveSession;
use super::subst::SubstSession;
use super::vm::VmSession;
use crate::runtime::{Host, Options, Seen, Stats};
use crate::syntax::{Error, NodeId, Symbol, Tree};

/// An engine with the names, cells and output that earlier items have left.
///
/// Every call takes the same tree, which may have grown, and the same rules.
pub trait Session {
    /// The step limit is for this item, and the memory limit for all that the session keeps. The
    /// names are defined only if it ends with a value. Whatever the ending, the session can go on.
    fn run(&mut self, tree: &Tree, item: &Item, options: &Options, host: &mut dyn Host) -> Ran;

    /// The value of the latest item, or the exception that it raised.
    fn result<'s>(&'s self, tree: &'s Tree) -> Option<Seen<'s>>;

    fn value_of<'s>(&'s self, tree: &'s Tree, name: Symbol) -> Option<Seen<'s>>;

    /// Gives a host that takes only lines the output that has no line end yet.
    fn finish_line(&mut self, host: &mut dyn Host);
}

/// One top-level definition or expression.
#[derive(Clone, Debug)]
pub struct Item {
    /// It gives the value of the one name, or a tuple for several, or with none any value.
    pub root: NodeId,
    pub defines: Vec<Symbol>,
}

/// How an item ended, and what it took.
#[derive(Clone, Debug)]
pub struct Ran {
    pub ending: Ending,
    pub stats: Stats,
}

#[derive(Clone, Debug)]
pub enum Ending {
    Value,
    /// No `try` caught it. The error has its place and its backtrace.
    Exception(Error),
    Exit(i32),
    Failed(Error),
}

impl Engine {
    /// A session with no names, unless the engine does not support the options.
    pub(crate) fn session(self, options: &Options) -> Result<Box<dyn Session>, Error> {
        self.check_support(options)?;
        Ok(match self {
            Engine::Machine => Box::new(MachineSession::default()),
            Engine::Recursive => Box::new(RecursiveSession::default()),
            Engine::Subst => Box::new(SubstSession::default()),
            Engine::Vm => Box::new(VmSession::new(options)),
        })
    }
}
