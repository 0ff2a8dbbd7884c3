//! The heap of closures, cells and data.
//!
//! An object is a few words, laid out as its [`Tag`] says. New objects are made in the *nursery*, by
//! moving a pointer. When that is full, the `collector` copies those that are live to the old ones.
//!
//! | from 0 | from `top` | from `limit` | from `nursery` |
//! |---|---|---|---|
//! | young objects | free | notes | old objects |
//!
//! A *note* is the index of an old word in which a young value was stored. With the notes, a
//! collection of the nursery need not look at the other old objects.

mod collector;
mod roots;
mod sequences;
mod sizes;
mod space;

use std::ops::Range;

use super::ir::{Capture, Program};
use super::word::{CONTENT, TAG_BITS, Tag, Word};
use crate::runtime::{Fault, Value};
pub use roots::Roots;
pub use sizes::MARGIN;
pub use space::Space;

/// The most fields of a closure that [`Heap::new_short_closure`] makes.
pub const SHORT: usize = 4;

#[derive(Default)]
pub struct Heap {
    pub words: Space,
    pub top: usize,
    pub limit: usize,
    pub nursery: usize,
    old_words: usize,
    /// The old words after so many were made in place, and may hold young values without a note.
    scanned_words: usize,
    /// Like notes, for many words at once.
    changed_rows: Vec<Range<usize>>,
    /// The words since the last collection that went past the nursery, or are in those rows.
    overflow: usize,

    /// OCaml's literals that take an object, and the values of a session's names.
    pub constants: Vec<Word>,
    /// So many of them are known to be old.
    old_constants: usize,
    /// The constants that no name has any more, but that some function reads.
    hidden_constants: Vec<u32>,
    /// Wide integers and strings, in the form that the shared operators take.
    boxed: Vec<Value<()>>,

    spare_space: Space,
    /// A major collection is due when there are more old words than this.
    old_allowance: usize,
    /// The meter's reading, plus the bytes of `boxed`, at which they are due for a collection.
    boxed_due_at: usize,
    wanted_nursery: usize,
    affordable_nursery: usize,
    /// Much of the nursery survived the last time.
    is_crowded: bool,
    /// The memory limit leaves no room for a nursery's survivors beyond the allowance.
    is_tight: bool,
}

impl Heap {
    #[inline(always)]
    pub fn has_room(&self, words: usize) -> bool {
        self.top + words <= self.limit
    }

    /// Stores a value in a word of an object. `None`, and no change, if there is no room for a note.
    #[inline(always)]
    pub fn store(&mut self, index: usize, value: Word) -> Option<()> {
        if index >= self.nursery && self.may_be_young(value) {
            self.has_room(1).then_some(())?;
            *self.words.get_mut(self.limit - 1)? = Word(index as i64);
            self.limit -= 1;
        }
        *self.words.get_mut(index)? = value;
        Some(())
    }

    /// Machine code makes the same test.
    #[inline(always)]
    fn may_be_young(&self, value: Word) -> bool {
        !value.is_int()
            && ((value.0 as u64) < (self.nursery as u64) << TAG_BITS || value.is_variant())
    }

    /// `None` if there is no room, as for each kind of object below.
    #[inline(always)]
    pub fn new_object<const N: usize>(&mut self, tag: Tag, words: [Word; N]) -> Option<Word> {
        self.has_room(N).then_some(())?;
        *self.words.get_mut(self.top..)?.first_chunk_mut()? = words;
        self.top += N;
        Some(Word::object(tag, self.top - N))
    }

    #[inline(always)]
    pub fn new_variant(&mut self, label: Word, content: Word) -> Option<Word> {
        if content.fits_in_variant() {
            return Some(label.holding(content));
        }
        Some(label.holding(self.new_object(CONTENT, [content])?))
    }

    #[inline(always)]
    pub fn new_record(&mut self, header: Word, fields: &[Word]) -> Option<Word> {
        match *fields {
            [a] => return self.new_object(Tag::Block, [header, a]),
            [a, b] => return self.new_object(Tag::Block, [header, a, b]),
            [a, b, c, d] => return self.new_object(Tag::Block, [header, a, b, c, d]),
            [a, b, c] => return self.new_object(Tag::Block, [header, a, b, c]),
            _ => {}
        }
        let start = self.has_room(1 + fields.len()).then_some(self.top)?;
        let room = self.words.get_mut(start..)?.get_mut(..=fields.len())?;
        room.iter_mut().zip([&header].into_iter().chain(fields)).for_each(|(to, from)| *to = *from);
        self.top += 1 + fields.len();
        Some(Word::object(Tag::Block, start))
    }

    #[inline(always)]
    pub fn new_closure(
        &mut self,
        function: u32,
        captures: &[Capture],
        registers: &[Word],
        running: Word,
    ) -> Option<Word> {
        let start = self.has_room(1 + captures.len()).then_some(self.top)?;
        *self.words.get_mut(start..)?.get_mut(..=captures.len())?.first_mut()? =
            Word::function(function);
        for (capture, at) in captures.iter().zip(start + 1..) {
            *self.words.get_mut(at)? = match *capture {
                Capture::Reg(register) => *registers.get(register.0 as usize)?,
                Capture::Field(field) => self.word_of(running, 1 + field)?,
            };
        }
        self.top += 1 + captures.len();
        Some(Word::object(Tag::Block, start))
    }

    /// The same for at most `SHORT` fields, in a loop that the compiler unrolls.
    #[inline(always)]
    pub fn new_short_closure(
        &mut self,
        function: u32,
        fields: usize,
        field: impl Fn(&Heap, usize) -> Option<Word>,
    ) -> Option<Word> {
        let start = self.has_room(1 + fields).then_some(self.top)?;
        *self.words.get_mut(start..)?.first_chunk_mut::<{ SHORT + 1 }>()?.first_mut()? =
            Word::function(function);
        for at in (0..SHORT).take_while(|&at| at < fields) {
            self.words[start + 1 + at] = field(self, at)?;
        }
        self.top += 1 + fields;
        Some(Word::object(Tag::Block, start))
    }

    /// The one word of a cell or of a lazy list. `None` if the value is not of that kind.
    #[inline(always)]
    pub fn content(&self, tag: Tag, value: Word) -> Option<Word> {
        self.words.get(value.as_object(tag)?).copied()
    }

    /// The head and the tail of a list that is not empty.
    #[inline(always)]
    pub fn uncons(&self, list: Word) -> Option<[Word; 2]> {
        let index = list.as_object(Tag::Cons)?;
        self.words.get(index..index + 2)?.first_chunk().copied()
    }

    /// The content of a variant, if it has this label.
    #[inline(always)]
    pub fn unwrap(&self, variant: Word, label: Word) -> Option<Word> {
        let held = (variant.without_content() == label).then_some(variant.held())?;
        held.as_object(CONTENT).map_or(Some(held), |index| self.words.get(index).copied())
    }

    /// What a `match` looks at, and whether that is still the function of a lazy list.
    #[inline(always)]
    pub fn force(&self, value: Word) -> (Word, bool) {
        self.content(Tag::Lazy, value).map_or((value, false), |held| (held, !held.is(Tag::Cons)))
    }

    /// Keeps in a lazy list the pair that its function gave, and gives the pair that it has. That is
    /// another if the function has forced the list itself. A list that nobody else held is gone.
    #[inline(always)]
    pub fn remember(&mut self, list: Word, pair: Word) -> Option<Word> {
        match self.content(Tag::Lazy, list) {
            Some(held) if held.is(Tag::Cons) => Some(held),
            Some(_) => self.store(list.index(), pair).map(|()| pair),
            None => Some(pair),
        }
    }

    /// A record's field, by its label's column in the table of layouts.
    #[inline(always)]
    pub fn select(&self, record: Word, column: u32, program: &Program) -> Option<Word> {
        let index = record.as_object(Tag::Block)?;
        let (layout, _) = self.words.get(index)?.as_header();
        let offset = program.layouts.table.get(column as usize + layout).filter(|&&at| at > 0)?;
        self.words.get(index + usize::from(*offset)).copied()
    }

    /// One of an object's words, counted from its first.
    #[inline(always)]
    pub fn word_of(&self, object: Word, word: u32) -> Option<Word> {
        self.words.get(object.index().wrapping_add(word as usize)).copied()
    }

    /// The index of a function or of a closure's function.
    #[inline(always)]
    pub fn function(&self, callee: Word) -> Option<usize> {
        match callee.as_object(Tag::Block) {
            Some(index) => self.words.get(index)?.as_function(),
            None => callee.as_function(),
        }
    }

    /// Where a call of `callee` with this many arguments starts, if it takes them.
    #[inline(always)]
    pub fn entry(&self, callee: Word, args: u32, program: &Program) -> Option<u32> {
        let function = program.functions.get(self.function(callee)?)?;
        if function.arity == args {
            return Some(function.entry);
        }
        Some(program.functions.get(program.adapter(args)? as usize)?.entry)
    }

    /// The function that takes the rest of `callee`'s arguments, after this first one.
    #[inline(always)]
    pub fn new_partial(&mut self, callee: Word, first: Word, program: &Program) -> Option<Word> {
        let arity = program.functions.get(self.function(callee)?)?.arity;
        let partial = program.partial(arity.checked_sub(1)?)?;
        self.new_object(Tag::Block, [Word::function(partial), callee, first])
    }

    #[inline(always)]
    pub fn float(&self, value: Word) -> Option<f64> {
        value.as_float().or_else(|| {
            let [header, bits] = *self.words.get(value.as_object(Tag::Block)?..)?.first_chunk()?;
            (header == Word::FLOAT_HEADER).then_some(f64::from_bits(bits.0 as u64))
        })
    }

    #[inline(always)]
    pub fn new_float(&mut self, x: f64) -> Option<Word> {
        let block = [Word::FLOAT_HEADER, Word(x.to_bits() as i64)];
        Word::float(x).or_else(|| self.new_object(Tag::Block, block))
    }

    pub fn boxed(&self, index: usize) -> &Value<()> {
        &self.boxed[index]
    }

    pub fn add_boxed(&mut self, value: Value<()>) -> Result<Word, Fault> {
        if self.boxed.len() == self.boxed.capacity() {
            self.boxed.try_reserve_exact(16 + self.boxed.len() / 4).or(Err(Fault::Memory))?;
        }
        self.boxed.push(value);
        Ok(Word::boxed(self.boxed.len() - 1))
    }
}
