//! Allocating in line, finding an object in the heap, and reading and changing its words.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Translator;
use super::emit::{field, offset};
use crate::engine::vm::heap::MARGIN;
use crate::engine::vm::ir::{Capture, Reg};
use crate::engine::vm::word::{TAG_BITS, Tag, VARIANT, Word};

impl Translator<'_> {
    /// Makes an object of a first word, if there is one, and these registers.
    pub(super) fn make(
        &mut self,
        dst: Reg,
        tag: Tag,
        first: Option<Word>,
        rest: impl IntoIterator<Item = Reg>,
    ) {
        let mut words: Vec<Value> = rest.into_iter().map(|register| self.get(register)).collect();
        words.splice(..0, first.map(|first| self.constant(first.0)));
        let object = self.allocate(tag, &words);
        self.set(dst, object);
    }

    pub(super) fn closure(&mut self, dst: Reg, function: u32, first_capture: u32, running: Reg) {
        let mut words = vec![self.constant(Word::function(function).0)];
        for &capture in self.program.captures_of(function, first_capture) {
            words.push(match capture {
                Capture::Reg(register) => self.get(register),
                Capture::Field(field) => {
                    let outer = self.address_in(running);
                    self.load_word(outer, 1 + field)
                }
            });
        }
        let closure = self.allocate(Tag::Block, &words);
        self.set(dst, closure);
    }

    /// Gives the word of a new object of these words.
    pub(super) fn allocate(&mut self, tag: Tag, words: &[Value]) -> Value {
        let exit = self.exit();
        self.allocate_or(exit, tag, words)
    }

    /// The room that it takes is that of the words that it stores, so no count can be wrong.
    pub(super) fn allocate_or(&mut self, full: Block, tag: Tag, words: &[Value]) -> Value {
        let top = self.load(self.context, field::HEAP_TOP);
        let end = self.plus(top, offset(words.len() as u32).into());
        let is_full = self.compare_field(IntCC::UnsignedGreaterThan, end, field::HEAP_LIMIT);
        self.divert_if(is_full, full);
        self.store(end, self.context, field::HEAP_TOP);
        let object = self.cursor.ins().iadd(self.heap, top);
        words.iter().zip(0..).for_each(|(&word, at)| self.store(word, object, offset(at)));
        let doubled = self.cursor.ins().iadd(top, top);
        self.plus(doubled, tag as i64)
    }

    /// Reads a word of an object, then a word of that, and so on.
    pub(super) fn follow(&mut self, dst: Reg, object: Reg, words: impl IntoIterator<Item = u32>) {
        let mut value = None;
        for word in words {
            let address = match value {
                Some(value) => self.address_of(value),
                None => self.address_in(object),
            };
            value = Some(self.load_word(address, word));
        }
        let value = value.unwrap_or_else(|| self.get(object));
        self.set(dst, value);
    }

    pub(super) fn content(&mut self, dst: Reg, cell: Reg, may_be_unset: bool) {
        let object = self.object(cell, Tag::Cell);
        let value = self.load(object, 0);
        if may_be_unset {
            let is_unset = self.compare(IntCC::Equal, value, Word::UNSET.0);
            self.exit_if(is_unset);
        }
        self.set(dst, value);
    }

    /// Stores in a word of the object at this address, as [`Heap::store`] does.
    ///
    /// [`Heap::store`]: crate::engine::vm::heap::Heap::store
    pub(super) fn overwrite(&mut self, object: Value, word: u32, src: Reg) {
        assert!((word as usize) < MARGIN, "a farther word is left to the interpreter");
        let bare = self.path.bare_floats().find(|pair| pair.0 == src);
        if let Some((_, x)) = bare {
            let value = self.word_of_float(x, self.pc, Some((object, word)));
            return self.store(value, object, offset(word));
        }
        let value = self.get(src);
        if !self.path.is_int(value) && self.known_word(value).is_none() {
            let (young, done, exit) = (self.block(), self.block(), self.exit());
            // This makes the words that are no integers negative, so that one test is enough.
            let turned = self.cursor.ins().rotr_imm_u(value, 1);
            let mut may_be_young =
                self.compare_field(IntCC::SignedLessThan, turned, field::YOUNG_BOUND);
            if !self.program.is_ocaml {
                let tag = self.masked(value, (1 << TAG_BITS) - 1);
                let is_variant = self.compare(IntCC::Equal, tag, VARIANT);
                may_be_young = self.cursor.ins().bor(may_be_young, is_variant);
            }
            self.when(may_be_young, young, |this| this.note(object, word, done, exit));
            self.jump(done, &[]);
            self.begin(done);
        }
        self.store(value, object, offset(word));
    }

    pub(super) fn note(&mut self, object: Value, word: u32, done: Block, full: Block) {
        let start = self.cursor.ins().isub(object, self.heap);
        let place = self.plus(start, offset(word).into());
        let is_young = self.compare_field(IntCC::UnsignedLessThan, place, field::NURSERY);
        self.divert_if(is_young, done);
        let limit = self.load(self.context, field::HEAP_LIMIT);
        let is_full = self.compare_field(IntCC::UnsignedLessThanOrEqual, limit, field::HEAP_TOP);
        self.divert_if(is_full, full);
        let (lowered, index) = (self.plus(limit, -8), self.cursor.ins().ushr_imm_u(place, 3));
        self.store(lowered, self.context, field::HEAP_LIMIT);
        let address = self.cursor.ins().iadd(self.heap, lowered);
        self.store(index, address, 0);
        self.jump(done, &[]);
    }

    /// The address of an object that must be of this kind.
    pub(super) fn object(&mut self, register: Reg, tag: Tag) -> Value {
        let value = self.get(register);
        let is_other = self.lacks_tag(value, tag);
        self.exit_if(is_other);
        self.address_in(register)
    }

    /// Is not zero if the value has another tag.
    pub(super) fn lacks_tag(&mut self, value: Value, tag: Tag) -> Value {
        let untagged = self.plus(value, -(tag as i64));
        self.masked(untagged, (1 << TAG_BITS) - 1)
    }

    /// Every word of an object but the first two is read through here.
    pub(super) fn load_word(&mut self, object: Value, word: u32) -> Value {
        if (word as usize) < MARGIN {
            return self.load(object, offset(word));
        }
        let word = self.constant(word.into());
        self.load_far(object, word)
    }

    /// The same for a word at any distance.
    pub(super) fn load_far(&mut self, object: Value, word: Value) -> Value {
        let (start, bytes) =
            (self.cursor.ins().isub(object, self.heap), self.cursor.ins().ishl_imm_u(word, 3));
        let (place, mask) =
            (self.cursor.ins().iadd(start, bytes), self.load(self.context, field::WORD_MASK));
        let place = self.cursor.ins().band(place, mask);
        let address = self.cursor.ins().iadd(self.heap, place);
        self.load(address, 0)
    }

    pub(super) fn address_in(&mut self, register: Reg) -> Value {
        let offset = self.offset_in(register);
        self.cursor.ins().iadd(self.heap, offset)
    }

    /// The offset of the object in a register, which is worked out once on each path.
    pub(super) fn offset_in(&mut self, register: Reg) -> Value {
        let value = self.get(register);
        let offset = self.path.offset(register).unwrap_or_else(|| self.offset_of(value));
        self.path.note_offset(register, offset);
        offset
    }

    /// Whatever the word is, [`MARGIN`] words from this address are in the heap.
    pub(super) fn address_of(&mut self, object: Value) -> Value {
        let offset = self.offset_of(object);
        self.cursor.ins().iadd(self.heap, offset)
    }

    /// In bytes, from the start of the heap.
    pub(super) fn offset_of(&mut self, object: Value) -> Value {
        let (halved, mask) = (
            self.cursor.ins().ushr_imm_u(object, i64::from(TAG_BITS) - 3),
            self.load(self.context, field::WORD_MASK),
        );
        self.cursor.ins().band(halved, mask)
    }
}
