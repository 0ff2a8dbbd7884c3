//! Hindley-Milner type inference, with rows for records and variants. Nothing here recurses.
//!
//! | file | job |
//! |---|---|
//! | `rules` | the typing rule of each construct: start here |
//! | `graph` | types under union-find, unification, subtyping, and polymorphism by levels |
//! | `generalisation` | the value restriction, and which declarations to generalise |
//! | `dropped` | the places where a value is not used |
//! | `problem`, `stop` | what an inference is given, and why it may end early |
//! | `solve`, `blame`, `hints` | finding the first check that failed, and wording the error |
//! | `known` | typing a phrase of a session, given the types of the kept names |
//! | `print` | types as text |
//! | `monomorphic` | one type without variables for each node, for a compiler |

mod blame;
mod dropped;
mod generalisation;
mod graph;
mod hints;
mod known;
pub mod monomorphic;
mod print;
mod problem;
mod rules;
mod solve;
mod stop;

use std::fmt;

use super::resolve::Resolution;
use crate::memory::DEFAULT_MAX_MEMORY;
use crate::syntax::spelling::grouped;
use crate::syntax::{Error, ErrorKind, Term};
pub use known::SettledType;
use print::Printer;
use problem::Problem;
use solve::solve;

/// The most general type of a [`Term`].
///
/// It prints as `tristack type` prints it: `ref bool`, `(int, int) -> int`, `'a -> 'a`,
/// `list {a: int}`. A variable with two quotes, `''a`, stands for a type that `=` compares.
/// Variables are named in the order in which they appear, and labels are sorted, so types that
/// differ only in those ways are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type(String);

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
        let problem = Problem {
            term: self,
            names: &names,
            known: None,
            is_polymorphic: true,
            is_for_a_compiler: false,
            max_memory,
        };
        let mut solved = solve(problem)?;
        let (whole, width) = (solved.of(self.root), problem.max_width());
        Printer::new(&mut solved.graph, &self.tree).within(whole, width).map(Type).map_err(|_| {
            let width = grouped(width as u64);
            let message = format!("the type's size is over the limit of {width} characters");
            Error::new(ErrorKind::Limit, message).at(self.tree.place_of(self.root))
        })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
