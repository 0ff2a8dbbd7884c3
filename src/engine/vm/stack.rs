//! The vm's stack: a row of words that grows without being copied, where the system allows that.

use std::ops::{Deref, DerefMut};

use super::heap::Space;
use super::word::Word;
use crate::runtime::Fault;

/// The frames, which overlap: see [`ir`](super::ir).
#[derive(Default)]
pub struct Stack {
    space: Space,
    length: usize,
    /// The words from here on are still zeros.
    untouched: usize,
}

impl Stack {
    pub fn capacity(&self) -> usize {
        self.space.len()
    }

    pub fn reserve(&mut self, capacity: usize) -> Result<(), Fault> {
        self.space.resize(capacity, self.untouched)
    }

    /// It must be within the capacity. New words are zeros.
    pub fn set_len(&mut self, length: usize) {
        self.space[self.length.min(length)..self.untouched.min(length)].fill(Word::default());
        (self.length, self.untouched) = (length, self.untouched.max(length));
    }
}

impl Deref for Stack {
    type Target = [Word];

    #[inline(always)]
    fn deref(&self) -> &[Word] {
        &self.space[..self.length]
    }
}

impl DerefMut for Stack {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Word] {
        &mut self.space[..self.length]
    }
}
