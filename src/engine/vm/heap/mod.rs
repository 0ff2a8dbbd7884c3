//! The heap of closures, cells and data.
//!
//! An object is a few words, laid out as its [`Tag`] says. Allocating moves a pointer, and when
//! there is no room the `collector` copies what is live to a second space.

mod collector;
mod roots;

use super::ir::{Capture, Program};
use super::word::{MAX_HEAP_WORDS, Tag, Word};
use crate::memory::meter;
use crate::runtime::{Fault, Value};
pub use roots::Roots;

/// The most fields of a closure that [`Heap::new_short_closure`] makes.
pub const SHORT: usize = 4;

/// The heap starts small, and stops at this size while little is live: it then stays in the cache.
const FIRST_WORDS: usize = 1 << 8;
const CACHED_WORDS: usize = 1 << 14;

/// Up to this many more free words are worth their memory, since they make collections rarer.
const GENEROUS_WORDS: usize = 1 << 22;

#[derive(Default)]
pub struct Heap {
    /// Those from `top` on are free.
    pub words: Vec<Word>,
    pub top: usize,
    /// What the next collection copies into. It is kept because fresh memory is slow to touch.
    second_space: Vec<Word>,
    /// Wide integers and strings, in the form that the shared operators take.
    boxed: Vec<Value<()>>,
    /// The meter's reading, plus the bytes of `boxed`, at which they are due for a collection.
    boxed_due_at: usize,
}

impl Heap {
    pub fn has_room(&self, words: usize) -> bool {
        self.words.len() - self.top >= words
    }

    /// `None` if there is no room, as for each kind of object below.
    #[inline(always)]
    pub fn new_object<const N: usize>(&mut self, tag: Tag, words: [Word; N]) -> Option<Word> {
        *self.words.get_mut(self.top..)?.first_chunk_mut()? = words;
        self.top += N;
        Some(Word::object(tag, self.top - N))
    }

    #[inline(always)]
    pub fn new_variant(&mut self, label: Word, content: Word) -> Option<Word> {
        if content.fits_in_variant() {
            return Some(label.holding(content));
        }
        Some(label.holding(self.new_object(Tag::Content, [content])?))
    }

    #[inline(always)]
    pub fn new_record(&mut self, header: Word, fields: &[Word]) -> Option<Word> {
        match *fields {
            [a] => return self.new_object(Tag::Record, [header, a]),
            [a, b] => return self.new_object(Tag::Record, [header, a, b]),
            [a, b, c] => return self.new_object(Tag::Record, [header, a, b, c]),
            _ => {}
        }
        let start = self.top;
        let room = self.words.get_mut(start..)?.get_mut(..=fields.len())?;
        room.iter_mut().zip([&header].into_iter().chain(fields)).for_each(|(to, from)| *to = *from);
        self.top += 1 + fields.len();
        Some(Word::object(Tag::Record, start))
    }

    #[inline(always)]
    pub fn new_closure(
        &mut self,
        function: u32,
        captures: &[Capture],
        registers: &[Word],
        running: Word,
    ) -> Option<Word> {
        let start = self.top;
        *self.words.get_mut(start..)?.get_mut(..=captures.len())?.first_mut()? =
            Word::function(function);
        for (capture, at) in captures.iter().zip(start + 1..) {
            *self.words.get_mut(at)? = match *capture {
                Capture::Reg(register) => *registers.get(register.0 as usize)?,
                Capture::Field(field) => self.field(running, field)?,
            };
        }
        self.top += 1 + captures.len();
        Some(Word::object(Tag::Closure, start))
    }

    /// The same for at most `SHORT` fields, in a loop that the compiler unrolls.
    #[inline(always)]
    pub fn new_short_closure(
        &mut self,
        function: u32,
        fields: usize,
        field: impl Fn(&Heap, usize) -> Option<Word>,
    ) -> Option<Word> {
        let start = self.top;
        *self.words.get_mut(start..)?.first_chunk_mut::<{ SHORT + 1 }>()?.first_mut()? =
            Word::function(function);
        for at in (0..SHORT).take_while(|&at| at < fields) {
            self.words[start + 1 + at] = field(self, at)?;
        }
        self.top += 1 + fields;
        Some(Word::object(Tag::Closure, start))
    }

    /// The one word of a cell or of a lazy list. `None` if the value is not of that kind.
    #[inline(always)]
    pub fn content(&mut self, tag: Tag, value: Word) -> Option<&mut Word> {
        self.words.get_mut(value.as_object(tag)?)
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
        held.as_object(Tag::Content).map_or(Some(held), |index| self.words.get(index).copied())
    }

    /// What a `match` looks at, and whether that is still the function of a lazy list.
    #[inline(always)]
    pub fn force(&mut self, value: Word) -> (Word, bool) {
        self.content(Tag::Lazy, value).map_or((value, false), |held| (*held, !held.is(Tag::Cons)))
    }

    /// A record's field, by its label's column in the table of layouts.
    #[inline(always)]
    pub fn select(&self, record: Word, column: u32, program: &Program) -> Option<Word> {
        let index = record.as_object(Tag::Record)?;
        let (layout, _) = self.words.get(index)?.as_record_header();
        let offset = program.layouts.table.get(column as usize + layout).filter(|&&at| at > 0)?;
        self.words.get(index + usize::from(*offset)).copied()
    }

    #[inline(always)]
    pub fn field(&self, closure: Word, field: u32) -> Option<Word> {
        self.words.get(closure.index() + 1 + field as usize).copied()
    }

    /// The index of a function or of a closure's function.
    #[inline(always)]
    pub fn function(&self, callee: Word) -> Option<usize> {
        match callee.as_object(Tag::Closure) {
            Some(index) => Some(self.words.get(index)?.function_index()),
            None => callee.as_function(),
        }
    }

    /// Where `callee` starts, if it is a function of this many arguments.
    #[inline(always)]
    pub fn entry(&self, callee: Word, args: u32, program: &Program) -> Option<u32> {
        let function = program.functions.get(self.function(callee)?)?;
        (function.arity == args).then_some(function.entry)
    }

    pub fn boxed(&self, index: usize) -> &Value<()> {
        &self.boxed[index]
    }

    pub fn add_boxed(&mut self, value: Value<()>) -> Word {
        self.boxed.push(value);
        Word::boxed(self.boxed.len() - 1)
    }

    pub fn is_empty(&self) -> bool {
        self.top == 0 && self.boxed.is_empty()
    }

    pub fn boxed_are_due(&self) -> bool {
        !self.boxed.is_empty() && self.boxed_reading() > self.boxed_due_at
    }

    fn boxed_reading(&self) -> usize {
        meter::live() + size_of_val(&self.boxed[..])
    }

    /// Counts the space that a collection would copy into.
    pub fn bytes(&self) -> usize {
        let boxed = self.boxed.capacity() * (size_of::<Value<()>>() + size_of::<Word>());
        2 * (self.words.capacity() * size_of::<Word>() + boxed)
    }

    /// After a collection, makes room for `needed` words and enough more that the next collection
    /// is paid for, within `spare` more bytes.
    pub fn resize(&mut self, needed: usize, roots: usize, spare: usize) -> Result<(), Fault> {
        let (live, old_size) = (self.top + needed, self.words.len());
        let work = live + self.boxed.len() + roots / 2;
        let least = (live + work).max((2 * old_size).clamp(FIRST_WORDS, CACHED_WORDS));
        let most = least + GENEROUS_WORDS.min(spare / 16 / size_of::<Word>());
        // What is live rises and falls, so a heap that is large enough stays as it is.
        let wanted = if live + 2 * work > old_size { live + 3 * work } else { old_size };
        let wanted = wanted.clamp(least, most);
        let size = wanted.min(old_size + spare / 2 / (2 * size_of::<Word>()));
        if size < live + work / 8 || size as u64 > MAX_HEAP_WORDS {
            return Err(Fault::Memory);
        }
        if size > old_size || size < old_size / 2 {
            set_length(&mut self.words, size)?;
            self.second_space.truncate(size);
            self.second_space.shrink_to_fit();
        }
        let boxed: usize = self.boxed.iter().map(outside_bytes).sum();
        let allowance = (work.max(CACHED_WORDS) * size_of::<Word>() + boxed).min(spare / 4);
        self.boxed_due_at = self.boxed_reading() + allowance;
        Ok(())
    }
}

fn set_length(words: &mut Vec<Word>, length: usize) -> Result<(), Fault> {
    words.try_reserve_exact(length.saturating_sub(words.len())).map_err(|_| Fault::Memory)?;
    words.resize(length, Word::default());
    words.shrink_to_fit();
    Ok(())
}

/// The size of an integer's digits, or of a string's characters.
fn outside_bytes(value: &Value<()>) -> usize {
    if let Value::Str(string) = value { string.len() } else { value.digit_bytes() }
}
