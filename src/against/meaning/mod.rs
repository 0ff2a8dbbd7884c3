//! Checks what the constructors of sets and dictionaries mean, against a plain model.
//!
//! | step | where |
//! |---|---|
//! | the model, its jobs, and examples of each | `model`, `job`, `examples` |
//! | write an example in the file's language | `form`, `rows`, `writer` |
//! | tell each constructor's job | `infer` |
//! | compare | `judge` |

mod examples;
mod form;
mod infer;
mod job;
mod judge;
mod model;
mod rows;
mod writer;

use std::collections::{BTreeMap, BTreeSet};

use super::exp::Exp;
use super::finding::Finding;
use super::interpreter::Interpreter;
use super::role::Role;
pub use form::JobForm;
use infer::JobFinder;
pub use infer::NO_SETS;
pub use job::Job;
pub use model::{Atom, AtomType, Family};
use writer::ExampleWriter;

#[derive(Default)]
pub struct Meanings {
    /// The job of each constructor that has one.
    pub forms: Vec<JobForm>,
    pub findings: Vec<Finding>,
    /// For each of those constructors, the programs that gave the model's result, in order.
    pub passed: BTreeMap<usize, Vec<Exp>>,
}

/// What is known of a file before the meaning is looked at.
pub struct Groundwork<'g> {
    pub constructors: &'g [usize],
    /// The roles in which no fault was found.
    pub sound: &'g BTreeSet<Role>,
    /// The file's own literals.
    pub strings: &'g [String],
    /// The constructors of the extension that make functions.
    pub makers: &'g [usize],
    pub corrections: &'g [(String, Option<Job>)],
}

pub fn check(interpreter: &mut Interpreter, groundwork: &Groundwork) -> Meanings {
    let &Groundwork { constructors, sound, strings, makers, corrections } = groundwork;
    let (forms, written, examples) = Default::default();
    let mut writer = ExampleWriter { interpreter, sound, forms, written };
    JobFinder { writer: &mut writer, strings, makers, corrections, examples }.infer(constructors);
    judge::compare(writer)
}
