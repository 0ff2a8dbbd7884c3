//! Loads a file, learns its types, and calls its functions on programs.
//!
//! A [`Runner`] does that `inside` this process, on the machine, or `outside`, in the real `ocaml`.

pub mod arms;
pub mod coverage;
pub mod inside;
pub mod inventory;
mod outline;
pub mod outside;
pub mod schema;
pub mod sources;

use super::call::Candidate;
use super::exp::Exp;
use super::reply::{Mishap, Reply};
use super::toplevel::Obstacle;
use coverage::{Branch, Trail};
use inventory::Inventory;

pub trait Runner {
    /// Loads the passage of this number, and adds what it defines to the `inventory`.
    fn load(&mut self, passage: usize, inventory: &mut Inventory) -> Result<Loading, Obstacle>;

    /// Loads code of our own, which counts as a part of `passage`. Gives OCaml's objection, if any.
    fn attempt(
        &mut self,
        code: &str,
        passage: usize,
        inventory: &mut Inventory,
    ) -> Result<Option<String>, Obstacle>;

    /// Gets ready to make this call. Gives the number for [`run`](Self::run), if OCaml accepts it.
    fn install(&mut self, candidate: &Candidate) -> Result<Option<usize>, Obstacle>;

    /// Calls an installed function on a program that has been spelled.
    fn run(&mut self, installed: usize, program: &Exp) -> Result<(Reply, Trail), Obstacle>;

    /// The steps that all programs have taken, those apart that did not end. 0 if it cannot count.
    fn steps_taken(&self) -> u64;

    /// Whether each program starts from the same state, so that it always ends in the same way.
    fn is_steady(&self) -> bool;

    /// Whether any program has written to standard output or standard error.
    fn has_printed(&self) -> bool;

    /// What a [`Trail`] counts. There are none if the runner cannot watch the code.
    fn branches(&self) -> &[Branch];

    /// What an installed function needs of the file, if the runner knows.
    fn needs(&self, installed: usize) -> Option<Needs>;
}

pub struct Needs {
    /// Those that define values. The file's tests are not among them.
    pub passages: Vec<usize>,
    /// Whether a program may change what they have made.
    pub has_state: bool,
}

/// How the loading of a passage ended.
pub enum Loading {
    /// An exception is no news: a file's tests raise them on purpose.
    Done,
    /// With a message in OCaml's form.
    Rejected(String),
    /// The same, for good OCaml that tristack does not run.
    Unsupported(String),
    Stopped(Mishap),
}
