//! The heap of closures, cells and wide integers, with a copying collector.
//!
//! A cell is one word. A closure is its function's word and then its fields. Allocating moves a
//! pointer, and a collection takes time for what is live alone, cycles included. The collector is
//! Cheney's, which needs no stack.

use std::mem;

use super::instruction::SHORT;
use super::ir::{Capture, Function, Program};
use super::word::Word;
use crate::memory::meter;
use crate::runtime::{Fault, Value};

/// The heap starts small, and stops at this size while little is live: it then stays in the cache.
const FIRST_WORDS: usize = 1 << 8;
const CACHED_WORDS: usize = 1 << 14;

#[derive(Default)]
pub struct Heap {
    /// Those from `top` on are free.
    pub words: Vec<Word>,
    pub top: usize,
    integers: Vec<Value<()>>,
    /// The meter's reading, plus the bytes of `integers`, at which they are due for a collection.
    integers_due_at: usize,
}

impl Heap {
    pub fn has_room(&self, words: usize) -> bool {
        self.words.len() - self.top >= words
    }

    /// `None` if there is no room.
    #[inline(always)]
    pub fn new_cell(&mut self, content: Word) -> Option<Word> {
        *self.words.get_mut(self.top)? = content;
        self.top += 1;
        Some(Word::cell(self.top - 1))
    }

    /// `None` if there is no room.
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
        Some(Word::closure(start))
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
        Some(Word::closure(start))
    }

    /// `None` if it is no cell.
    #[inline(always)]
    pub fn content(&mut self, cell: Word) -> Option<&mut Word> {
        self.words.get_mut(cell.as_cell()?)
    }

    #[inline(always)]
    pub fn field(&self, closure: Word, field: u32) -> Option<Word> {
        self.words.get(closure.index() + 1 + field as usize).copied()
    }

    /// The index of a function or of a closure's function.
    #[inline(always)]
    pub fn function(&self, callee: Word) -> Option<usize> {
        match callee.as_closure() {
            Some(index) => Some(self.words.get(index)?.function_index()),
            None => callee.as_function(),
        }
    }

    /// Where `callee` starts, if it is a function of this many arguments.
    #[inline(always)]
    pub fn entry(&self, callee: Word, args: u8, program: &Program) -> Option<u32> {
        let function = program.functions.get(self.function(callee)?)?;
        (function.arity == u32::from(args)).then_some(function.entry)
    }

    pub fn integer(&self, index: usize) -> &Value<()> {
        &self.integers[index]
    }

    pub fn add_integer(&mut self, integer: Value<()>) -> Word {
        self.integers.push(integer);
        Word::big(self.integers.len() - 1)
    }

    pub fn integers_are_due(&self) -> bool {
        !self.integers.is_empty() && self.integer_bytes() > self.integers_due_at
    }

    fn integer_bytes(&self) -> usize {
        meter::live() + size_of_val(&self.integers[..])
    }

    /// Counts the space that a collection would copy into.
    pub fn bytes(&self) -> usize {
        let integers = self.integers.capacity() * (size_of::<Value<()>>() + size_of::<Word>());
        2 * (self.words.capacity() * size_of::<Word>() + integers)
    }

    /// Keeps what `roots` reach.
    pub fn collect(&mut self, roots: &mut [Word], functions: &[Function]) -> Result<(), Fault> {
        let mut new = Heap::default();
        new.words.try_reserve_exact(self.words.len()).map_err(|_| Fault::Memory)?;
        let mut moved_integers = vec![None; self.integers.len()];
        let mut copy = |word: Word, new: &mut Heap| match word.as_big() {
            Some(index) => *moved_integers[index].get_or_insert_with(|| {
                new.add_integer(mem::replace(&mut self.integers[index], Value::Unset))
            }),
            None => evacuate(word, &mut self.words, &mut new.words, functions),
        };
        roots.iter_mut().for_each(|root| *root = copy(*root, &mut new));
        while let Some(&word) = new.words.get(new.top) {
            let copied = copy(word, &mut new);
            new.words[new.top] = copied;
            new.top += 1;
        }
        *self = new;
        Ok(())
    }

    /// After a collection, makes room for `needed` words and enough more that the next collection
    /// is paid for, within `spare` more bytes.
    pub fn resize(&mut self, needed: usize, roots: usize, spare: usize) -> Result<(), Fault> {
        let (live, capacity) = (self.top + needed, self.words.capacity());
        let work = live + self.integers.len() + roots / 2;
        let wanted = (live + work).max((2 * capacity).clamp(FIRST_WORDS, CACHED_WORDS));
        let size = wanted.min(capacity + spare / 2 / (2 * size_of::<Word>()));
        if size < live + work / 8 {
            return Err(Fault::Memory);
        }
        self.words.try_reserve_exact(size - self.top).map_err(|_| Fault::Memory)?;
        self.words.resize(size, Word::default());
        self.words.shrink_to_fit();
        let integers: usize = self.integers.iter().map(Value::digit_bytes).sum();
        let allowance = (work.max(CACHED_WORDS) * size_of::<Word>() + integers).min(spare / 4);
        self.integers_due_at = self.integer_bytes() + allowance;
        Ok(())
    }
}

/// The same value in the new space. What it refers to is copied later, when the scan reaches it.
#[inline]
fn evacuate(word: Word, old: &mut [Word], new: &mut Vec<Word>, functions: &[Function]) -> Word {
    let (index, is_cell) = match (word.as_cell(), word.as_closure()) {
        (Some(index), _) => (index, true),
        (_, Some(index)) => (index, false),
        _ => return word,
    };
    let new_index = old[index].as_moved().unwrap_or_else(|| {
        let function = old[index].as_function().filter(|_| !is_cell);
        let fields = function.map_or(0, |function| functions[function].captures as usize);
        let new_index = new.len();
        new.extend_from_slice(&old[index..=index + fields]);
        old[index] = Word::moved(new_index);
        new_index
    });
    if is_cell { Word::cell(new_index) } else { Word::closure(new_index) }
}
