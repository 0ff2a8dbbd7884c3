//! What an inference is asked to do, and within which limits.

use super::known::Known;
use crate::analysis::resolve::Resolution;
use crate::syntax::Term;

/// A term to be typed, and the terms on which to type it.
#[derive(Clone, Copy)]
pub struct Problem<'t> {
    pub term: &'t Term,
    pub names: &'t Resolution,
    /// The types of its free names, if it may have any.
    pub known: Option<&'t Known>,
    /// Whether a declaration may have several types. If not, it may still take records that differ
    /// in the fields that it does not read.
    pub is_polymorphic: bool,
    /// A compiler needs no type for the phrase itself, and takes an unknown type name for any type.
    pub is_for_a_compiler: bool,
    pub max_memory: u64,
}

/// How hard an inference tries. A thorough pass is made only of a term that a plain one refuses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pass {
    /// Types must be equal, which takes nearly linear time and gives the most general type.
    Plain,
    /// A written type has subtypes, and a `+` waits for as long as it can.
    Thorough,
}

/// The steps that any phrase may spend on copying and generalising types, and those that each of
/// its nodes adds. The rest of inference takes nearly linear time, and needs no limit.
const BASE_STEPS: u64 = 1 << 22;
const STEPS_PER_NODE: u64 = 16;

/// The most that a step can take, while the tables grow.
const MEMORY_PER_STEP: u64 = 64;

/// The characters that any phrase's type may print as, and those that each of its nodes adds.
const BASE_WIDTH: usize = 1_000_000;
const WIDTH_PER_NODE: usize = 32;

impl Problem<'_> {
    pub fn max_steps(self) -> u64 {
        let by_size = BASE_STEPS + STEPS_PER_NODE * self.term.tree.weight() as u64;
        by_size.min(self.steps_that_fit())
    }

    pub fn steps_that_fit(self) -> u64 {
        self.max_memory / MEMORY_PER_STEP
    }

    pub fn max_width(self) -> usize {
        BASE_WIDTH + WIDTH_PER_NODE * self.term.tree.weight()
    }
}
