//! Cheney's copying collector. It takes time for what is live alone, frees cycles, and needs no stack.
//!
//! A *minor* collection copies from the nursery to the end of the old objects. A *major* one copies
//! from both to a new space.

use std::mem;
use std::ops::Range;

use super::Heap;
use crate::engine::vm::ir::Function;
use crate::engine::vm::word::{Tag, Word};
use crate::runtime::{Fault, Value};

/// A collection in progress.
pub struct Collector<'h> {
    /// The objects that must move to stay alive.
    from: &'h mut [Word],
    /// The old objects. Word 0 has the heap index `start`.
    to: &'h mut [Word],
    start: usize,
    /// The objects in `to` end at `top`. Those from `scanned` on may still refer to `from`.
    top: usize,
    scanned: usize,
    is_major: bool,
    /// A minor collection leaves these three empty.
    old_boxed: Vec<Value<()>>,
    new_boxed: Vec<Value<()>>,
    moved_boxed: Vec<Option<Word>>,
    functions: &'h [Function],
    /// By function, whether no live value has been seen to hold it. It is empty if nobody asks.
    pub is_unseen: Vec<bool>,
    /// The functions seen since this list was last emptied.
    pub newly_seen: Vec<usize>,
}

impl Heap {
    /// Empties the nursery, but for what the old objects and `visit_roots` keep.
    pub(super) fn promote_live(
        &mut self,
        functions: &[Function],
        visit_roots: impl FnOnce(&mut Collector),
    ) -> Result<(), Fault> {
        self.reserve_old(self.top)?;
        let (from, to) = self.words.split_at_mut(self.nursery);
        let mut collector = Collector::new(from, to, self.nursery, functions);
        (collector.top, collector.scanned) = (self.old_words, self.scanned_words);
        for note in self.limit..self.nursery {
            let slot = collector.from[note].0 as usize;
            collector.keep_row(slot..slot + 1);
        }
        self.changed_rows.drain(..).for_each(|row| collector.keep_row(row));
        visit_roots(&mut collector);
        collector.scan();
        self.old_words = collector.top;
        self.empty_nursery();
        Ok(())
    }

    /// Frees all that is not reached from the words that `visit_roots` keeps. The new space has a
    /// nursery of this size.
    pub(super) fn copy_live(
        &mut self,
        nursery: usize,
        functions: &[Function],
        visit_roots: impl FnOnce(&mut Collector),
    ) -> Result<(), Fault> {
        let mut space = self.take_space(nursery + self.old_words + self.top)?;
        let (mut moved_boxed, mut new_boxed) = (Vec::new(), Vec::new());
        let reserved = moved_boxed.try_reserve_exact(self.boxed.len());
        reserved.and(new_boxed.try_reserve_exact(self.boxed.len())).or(Err(Fault::Memory))?;
        moved_boxed.resize(self.boxed.len(), None);
        let mut collector = Collector {
            is_major: true,
            old_boxed: mem::take(&mut self.boxed),
            new_boxed,
            moved_boxed,
            ..Collector::new(&mut self.words, &mut space[nursery..], nursery, functions)
        };
        visit_roots(&mut collector);
        collector.scan();
        (self.old_words, self.boxed) = (collector.top, collector.new_boxed);
        self.replace_space(space, nursery);
        self.empty_nursery();
        Ok(())
    }

    fn empty_nursery(&mut self) {
        (self.top, self.limit, self.scanned_words) = (0, self.nursery, self.old_words);
        (self.changed_rows, self.overflow) = (Vec::new(), 0);
    }
}

impl<'h> Collector<'h> {
    fn new(from: &'h mut [Word], to: &'h mut [Word], start: usize, all: &'h [Function]) -> Self {
        Collector {
            from,
            to,
            start,
            top: 0,
            scanned: 0,
            is_major: false,
            old_boxed: Vec::new(),
            new_boxed: Vec::new(),
            moved_boxed: Vec::new(),
            functions: all,
            is_unseen: Vec::new(),
            newly_seen: Vec::new(),
        }
    }

    /// The same value after the collection. What it refers to is copied later, by `scan`.
    #[inline(always)]
    pub fn keep(&mut self, word: Word) -> Word {
        if word.is_object() {
            return self.keep_object(word);
        }
        if word.is_variant() {
            let held = word.held();
            let kept = if held.is_object() { self.keep_object(held) } else { self.keep_rest(held) };
            return word.holding(kept);
        }
        self.keep_rest(word)
    }

    /// It says yes when in doubt.
    #[inline(always)]
    pub fn may_change(&self, word: Word) -> bool {
        !word.is_int() && (self.is_major || word.index() < self.from.len() || word.is_variant())
    }

    /// The same object after the collection, if something has kept it. Call it after `scan`.
    pub fn survivor(&self, object: Word) -> Option<Word> {
        match self.from.get(object.index()) {
            Some(first) => first.as_moved().map(|index| object.with_index(index)),
            None => Some(object),
        }
    }

    /// Copies all that the kept values reach.
    pub fn scan(&mut self) {
        let mut at = self.scanned;
        while at < self.top {
            let word = self.to[at];
            if word.is_object() {
                self.to[at] = self.keep_object(word);
            } else if !word.is_int() {
                self.to[at] = self.keep(word);
                at += word.raw_words();
            }
            at += 1;
        }
        self.scanned = at;
    }

    /// Keeps the values at these heap indices, which are in old objects.
    #[inline]
    fn keep_row(&mut self, row: Range<usize>) {
        for at in row.start - self.start..row.end - self.start {
            self.to[at] = self.keep(self.to[at]);
        }
    }

    #[inline(always)]
    fn keep_object(&mut self, object: Word) -> Word {
        let (from, to) = (object.index(), self.top);
        let Some(&first) = self.from.get(from) else { return object };
        if let Some(index) = first.as_moved() {
            return object.with_index(index);
        }
        (self.to[to], self.from[from]) = (first, Word::moved(self.start + to));
        self.top += if object.is(Tag::Cons) {
            self.to[to + 1] = self.from[from + 1];
            2
        } else if object.is(Tag::Block) {
            1 + self.copy_fields(first, from + 1, to + 1)
        } else {
            1
        };
        object.with_index(self.start + to)
    }

    /// Gives their number.
    #[inline(always)]
    fn copy_fields(&mut self, first: Word, from: usize, to: usize) -> usize {
        let count = match first.as_function() {
            _ if first.is_int() => first.as_header().1,
            Some(function) => self.functions[function].captures as usize,
            None => first.raw_words(),
        };
        // Copying a few words too many is quicker than a loop, and the next object overwrites them.
        match (self.from[from..].first_chunk::<4>(), self.to[to..].first_chunk_mut()) {
            (Some(fields), Some(room)) if count <= fields.len() => *room = *fields,
            _ => self.to[to..][..count].copy_from_slice(&self.from[from..][..count]),
        }
        count
    }

    #[inline(always)]
    fn keep_rest(&mut self, word: Word) -> Word {
        if let Some(index) = word.as_boxed().filter(|&index| index < self.moved_boxed.len()) {
            return self.move_boxed(index);
        }
        if let Some(function) = word.as_function()
            && self.is_unseen.get_mut(function).is_some_and(mem::take)
        {
            self.newly_seen.push(function);
        }
        word
    }

    #[cold]
    fn move_boxed(&mut self, index: usize) -> Word {
        *self.moved_boxed[index].get_or_insert_with(|| {
            self.new_boxed.push(mem::replace(&mut self.old_boxed[index], Value::Unset));
            Word::boxed(self.new_boxed.len() - 1)
        })
    }
}
