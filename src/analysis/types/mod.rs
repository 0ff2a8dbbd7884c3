//! Hindley-Milner type inference. Nothing here recurses.
//!
//! | file | job |
//! |---|---|
//! | `rules` | the typing rule of each construct |
//! | `graph` | types under union-find, and unification |
//! | `plan` | the value restriction, and which declarations to generalise |
//! | `scheme` | generalisation and instantiation, by levels |
//! | `blame` | finding the first check that failed, and wording the error |
//! | `print` | types as text |
//! | `ground` | one type without variables for each node, for a compiler |

mod blame;
mod graph;
pub mod ground;
mod plan;
mod print;
mod rules;
mod scheme;

use std::fmt;

use super::resolve::Resolution;
use crate::memory::DEFAULT_MAX_MEMORY;
use crate::syntax::spelling::grouped;
use crate::syntax::{Error, ErrorKind, Term};
use print::Printer;
use rules::Inference;

/// The most general type of a [`Term`].
///
/// It prints as `tristack type` prints it: `ref bool`, `(int, int) -> int`, `'a -> 'a`. A variable
/// with two quotes, `''a`, stands for `int` or `bool` alone. Variables are named in the order in
/// which they appear, so types that differ only in those names are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type(String);

/// The steps that any phrase may spend on copying and generalising types, and those that each of
/// its nodes adds. The rest of inference is linear, and needs no limit.
const BASE_STEPS: u64 = 1 << 22;
const STEPS_PER_NODE: u64 = 16;

/// The most that a step can take, while the tables grow.
const MEMORY_PER_STEP: u64 = 64;

/// The characters that any phrase's type may print as, and those that each of its nodes adds.
const BASE_WIDTH: usize = 1_000_000;
const WIDTH_PER_NODE: usize = 8;

impl Term {
    /// Infers the type, and checks the annotations.
    ///
    /// ```
    /// let twice: tristack::Term = "fun f -> fun x -> f(f(x))".parse()?;
    /// assert_eq!(twice.infer_type()?.to_string(), "('a -> 'a) -> 'a -> 'a");
    /// # Ok::<(), tristack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A `type` error, `unbound` for a free name, or `limit` if types grow out of all proportion to
    /// the term.
    pub fn infer_type(&self) -> Result<Type, Error> {
        self.infer_type_within(DEFAULT_MAX_MEMORY)
    }

    pub(crate) fn infer_type_within(&self, max_memory: u64) -> Result<Type, Error> {
        let names = Resolution::new(&self.tree, self.root);
        let problem = Problem { term: self, names: &names, is_polymorphic: true, max_memory };
        let mut solved = problem.solve()?;
        let (whole, width) = (solved.of(self.root), problem.max_width());
        Printer::new(&mut solved.graph).within(whole, width).map(Type).map_err(|_| {
            let width = grouped(width as u64);
            let message = format!("the type's size is over the limit of {width} characters");
            Error::new(ErrorKind::Limit, message).at(self.tree.place_of(self.root))
        })
    }
}

/// A term to be typed, and the terms on which to type it.
#[derive(Clone, Copy)]
struct Problem<'t> {
    term: &'t Term,
    names: &'t Resolution,
    /// Whether declarations are generalised.
    is_polymorphic: bool,
    max_memory: u64,
}

impl<'t> Problem<'t> {
    fn solve(self) -> Result<Inference<'t>, Error> {
        let mut inference = Inference::new(self, u64::MAX);
        match inference.run() {
            Ok(()) if inference.graph.is_finite() => Ok(inference),
            ending => Err(blame::explain(inference, ending.err())),
        }
    }

    fn max_steps(self) -> u64 {
        let by_size = BASE_STEPS + STEPS_PER_NODE * self.term.tree.weight() as u64;
        by_size.min(self.steps_that_fit())
    }

    fn steps_that_fit(self) -> u64 {
        self.max_memory / MEMORY_PER_STEP
    }

    fn max_width(self) -> usize {
        BASE_WIDTH + WIDTH_PER_NODE * self.term.tree.weight()
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
