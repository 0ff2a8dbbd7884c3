//! Which parts of the file's code a program ran.

use std::ops::Range;
use std::rc::Rc;

/// Code that runs or does not: the body of an arm or a function, or a side of an `if`.
#[derive(Clone)]
pub struct Branch {
    pub file: usize,
    /// Its offset in the file. For an arm, that of the pattern.
    pub start: usize,
    /// Of an arm, with its guard.
    pub pattern: Option<Range<usize>>,
    /// The branch that it is written in.
    pub outer: Option<usize>,
}

/// The number of each branch that a program ran, in the order in which it first did.
pub type Trail = Rc<[u32]>;

/// The branch of this number, and those around it, from the inside out.
pub fn outward(branches: &[Branch], number: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(number), |&inner| branches[inner].outer)
}
