//! How large the heap is, and when each kind of collection is due.

use std::mem;

use super::{Heap, Space};
use crate::engine::vm::CAN_COMPILE;
use crate::engine::vm::word::{MAX_HEAP_WORDS, Word};
use crate::memory::meter;
use crate::runtime::{Fault, Value};

/// The nursery starts small, and stops at this size while little survives: it then stays in the cache.
const FIRST_NURSERY: usize = 1 << 8;
pub(super) const CACHED_NURSERY: usize = 1 << 15;
const LARGE_NURSERY: usize = 1 << 19;

/// Each collection looks at the part of the stack that is new, so a deep one is worth a larger nursery.
const NURSERY_PER_STACK_WORD: usize = 3;
const LARGEST_NURSERY: usize = 1 << 23;

/// The nursery grows if more than one part in so many survives.
const TOLERABLE_SURVIVAL: usize = 32;

/// Up to this many more free words are worth their memory, since they make collections rarer.
const GENEROUS_WORDS: usize = 1 << 20;

/// Machine code masks an index in place of testing it. So a space is a power of two long, plus a
/// margin for the fields of an object that starts at its end.
pub const MARGIN: usize = 1 << 7;

const WORD: usize = size_of::<Word>();

impl Heap {
    /// Counts the space that a collection would copy into.
    pub fn bytes(&self) -> usize {
        let boxed = self.boxed.capacity() * (size_of::<Value<()>>() + WORD);
        let words = self.nursery + self.old_words.max(self.old_allowance);
        2 * (words * WORD + boxed) + size_of_val(&self.constants[..])
    }

    /// Whether something other than a full nursery calls for a collection.
    #[inline]
    pub fn is_due(&self) -> bool {
        self.overflow > self.nursery / 8 || self.boxed_are_due()
    }

    /// The part of `bytes` that is set aside for old objects yet to come.
    pub fn allowed_bytes(&self) -> usize {
        2 * WORD * self.old_allowance.saturating_sub(self.old_words)
    }

    /// Gives that part up, so the next collection is a major one.
    pub fn forgo_growth(&mut self) {
        self.old_allowance = 0;
    }

    /// Whether a minor collection would not do, to make room for so many words.
    pub fn is_major_due(&self, needed: usize) -> bool {
        self.old_words + if self.is_tight { self.top } else { 0 } > self.old_allowance
            || self.boxed_are_due()
            || self.nursery < self.wanted_nursery.max(needed).max(1)
    }

    /// The words that the last collection kept.
    pub fn kept_words(&self) -> usize {
        self.old_words + self.boxed.len()
    }

    #[inline]
    fn boxed_are_due(&self) -> bool {
        !self.boxed.is_empty() && self.boxed_reading() > self.boxed_due_at
    }

    fn boxed_reading(&self) -> usize {
        meter::live() + size_of_val(&self.boxed[..])
    }

    /// After a minor collection. A larger nursery takes a major one, so a large heap waits for that.
    pub(super) fn note_survivors(&mut self, words: usize) {
        self.is_crowded = words > self.nursery / TOLERABLE_SURVIVAL;
        if self.old_words < CACHED_NURSERY {
            self.wanted_nursery = self.next_nursery(0).min(self.affordable_nursery);
        }
    }

    fn next_nursery(&self, stack: usize) -> usize {
        let large = (NURSERY_PER_STACK_WORD * stack)
            .clamp(LARGE_NURSERY, LARGEST_NURSERY)
            .max(self.nursery);
        let most = if self.is_crowded { large } else { CACHED_NURSERY.max(self.nursery) };
        (4 * self.nursery).clamp(FIRST_NURSERY, most)
    }

    /// The nursery that a major collection should leave, within `room` bytes for the whole heap.
    pub(super) fn choose_nursery(&mut self, needed: usize, stack: usize, room: usize) -> usize {
        let free = (room / (2 * WORD)).saturating_sub(self.old_words / 2);
        self.affordable_nursery = 1 << (free / 8).max(FIRST_NURSERY).ilog2();
        self.wanted_nursery = self.next_nursery(stack).min(self.affordable_nursery);
        self.wanted_nursery.max(needed)
    }

    /// After a major collection, allows enough growth to pay for the next, within `room` bytes for
    /// the whole heap. With too little for that, the run would do nothing but collect.
    pub fn plan_growth(&mut self, roots: usize, room: usize) -> Result<(), Fault> {
        self.old_allowance = 0;
        let spare = room.checked_sub(self.bytes()).ok_or(Fault::Memory)?;
        let work = self.kept_words() + roots / 2;
        let wanted = work.max(self.nursery.min(LARGE_NURSERY))
            + (2 * work).min(GENEROUS_WORDS).min(spare / 16 / WORD);
        let growth = wanted.min(spare / 2 / (2 * WORD));
        self.old_allowance = self.old_words + growth;
        self.is_tight = wanted + self.nursery > spare / 2 / (2 * WORD);

        let boxed_work = self
            .boxed
            .iter()
            .map(outside_bytes)
            .fold((work + CACHED_NURSERY / 2) * WORD, usize::saturating_add);
        let boxed_growth = boxed_work.min(spare / 4);
        self.boxed_due_at = self.boxed_reading() + boxed_growth;
        if growth < work / 16 || boxed_growth < work * WORD / 16 {
            return Err(Fault::Memory);
        }
        Ok(())
    }

    /// Makes the space long enough for so many more old words. Every index stays as it is.
    #[inline]
    pub fn reserve_old(&mut self, words: usize) -> Result<(), Fault> {
        let used = self.nursery + self.old_words;
        let length = space_length(used.checked_add(words).ok_or(Fault::Memory)?)?;
        if length <= self.words.len() { Ok(()) } else { self.words.resize(length, used) }
    }

    /// A space to copy into.
    pub(super) fn take_space(&mut self, words: usize) -> Result<Space, Fault> {
        let spare = mem::take(&mut self.spare_space);
        if spare.len() >= words + MARGIN {
            return Ok(spare);
        }
        drop(spare);
        Space::new(space_length(words)?)
    }

    /// Takes the space that a major collection has filled. Fresh memory is slow to touch, so a small
    /// space is kept for the next one, and few survivors go back to the space that they came from.
    pub(super) fn replace_space(&mut self, space: Space, nursery: usize) {
        let (survivors, is_alike) = (nursery..nursery + self.old_words, nursery == self.nursery);
        self.nursery = nursery;
        if is_alike
            && nursery >= LARGE_NURSERY
            && self.old_words <= nursery
            && (survivors.end + MARGIN..=8 * nursery + MARGIN).contains(&self.words.len())
        {
            return self.words[survivors.clone()].copy_from_slice(&space[survivors]);
        }
        let old = mem::replace(&mut self.words, space);
        if old.len() <= 4 * CACHED_NURSERY + MARGIN {
            self.spare_space = old;
        }
    }
}

fn space_length(words: usize) -> Result<usize, Fault> {
    if words as u64 > MAX_HEAP_WORDS {
        return Err(Fault::Memory);
    }
    // Without machine code it is rounded only so that it grows in few steps.
    let unit = if CAN_COMPILE {
        words.checked_next_power_of_two()
    } else {
        Some(1 << (words / 8).max(1).ilog2())
    };
    unit.and_then(|unit| words.max(1).checked_next_multiple_of(unit)?.checked_add(MARGIN))
        .ok_or(Fault::Memory)
}

/// The size of an integer's digits, or of a string's characters.
fn outside_bytes(value: &Value<()>) -> usize {
    if let Value::Str(string) = value { string.len() } else { value.digit_bytes() }
}
