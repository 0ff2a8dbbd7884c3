//! A value in one word.
//!
//! | low bits | holds |
//! |---|---|
//! | `0` | an integer of 63 bits, so that sums and comparisons need no untagging |
//! | a [`Tag`] | the heap index of an object |
//! | `111` | a float of ordinary size: see [`Word::float`] |
//! | `0101` | a variant: its label, and above that its content, so that it needs no object |
//! | `1101` | four more bits of tag: a boolean, a function without a closure, an index in the heap's table of wider integers and strings, and the rest |
//!
//! In OCaml a boolean, a character, `()` and a constructor without parts are integers.

use crate::syntax::{NodeId, Symbol};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Word(pub i64);

/// The kinds of object, each with the words that it takes in the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    /// A head and a tail.
    Cons = 0b0001,
    /// Its content.
    Cell = 0b0011,
    /// A first word that tells what follows. After a [`Word::function`] come a closure's captures,
    /// after a [`Word::header`] the fields, and after a [`Word::bytes_header`] or
    /// [`Word::FLOAT_HEADER`] bits that are no values.
    Block = 0b1001,
    /// A function that gives the head and tail, until it is replaced by what it gave.
    Lazy = 0b1011,
}

/// Inside a variant's word, this tag marks a content that did not fit there.
pub const CONTENT: Tag = Tag::Lazy;

pub const TAG_BITS: u32 = 4;
pub const VARIANT: i64 = 0b0101;

pub const FLOAT_TAG: i64 = 0b111;
pub const FLOAT_BIAS: i64 = 1 << 58;
pub const FLOAT_ROTATION: u32 = 5;

/// The bits of a variant that are below its content.
pub const LABEL_BITS: u32 = 26;
pub const MAX_LABELS: u32 = 1 << (LABEL_BITS - TAG_BITS);

/// In a heap of this many words, every object fits in a variant's word.
pub const MAX_HEAP_WORDS: u64 = 1 << (63 - LABEL_BITS - TAG_BITS);

/// With fewer functions than this, a closure's first word looks like a header of layout 0.
pub const MAX_FUNCTIONS: usize = 1 << (32 - LONG_TAG_BITS);
pub const MAX_FIELDS: usize = (1 << 31) - 1;

/// The layout of an OCaml block is its constructor's tag, or this plus an exception's identity.
pub const FIRST_EXCEPTION: u32 = 1 << 30;

pub const LONG_TAG_BITS: u32 = 8;
pub const LONG_TAG_MASK: i64 = (1 << LONG_TAG_BITS) - 1;
const BOOL: i64 = 0x0d;
const FUNCTION: i64 = 0x1d;
const UNBOUND: i64 = 0x2d;
const TEXT: i64 = 0x3d;
const MOVED: i64 = 0x4d;
const BOXED: i64 = 0x8d;
const EXCEPTION: i64 = 0x9d;
const BYTES_HEADER: i64 = 0xad;

impl Word {
    pub const TRUE: Word = Word::bool(true);
    pub const FALSE: Word = Word::bool(false);
    pub const UNSET: Word = Word(0x5d);
    pub const UNIT: Word = Word(0x6d);
    pub const NIL: Word = Word(0x7d);
    pub const FLOAT_HEADER: Word = Word(0xbd);

    pub fn int(n: i64) -> Option<Word> {
        n.checked_mul(2).map(Word)
    }

    /// The low 63 bits.
    #[inline]
    pub fn wrapped(n: i64) -> Word {
        Word(n << 1)
    }

    /// A float holds its own tag, if three bits of its exponent are rotated to the bottom. They are
    /// alike in zero, the infinities, `nan` and all from about 1e-19 to 3e19. Other floats give
    /// `None`, and take a block.
    #[inline]
    pub fn float(x: f64) -> Option<Word> {
        let word = (x.to_bits() as i64).wrapping_sub(FLOAT_BIAS).rotate_left(FLOAT_ROTATION);
        (word & FLOAT_TAG == FLOAT_TAG).then_some(Word(word))
    }

    /// An exception without parts.
    pub fn exception(identity: u32) -> Word {
        Word(i64::from(identity) << LONG_TAG_BITS | EXCEPTION)
    }

    pub fn bytes_header(length: usize) -> Word {
        Word((length as i64) << LONG_TAG_BITS | BYTES_HEADER)
    }

    pub const fn bool(b: bool) -> Word {
        Word((b as i64) << LONG_TAG_BITS | BOOL)
    }

    pub fn object(tag: Tag, index: usize) -> Word {
        Word((index as i64) << TAG_BITS | tag as i64)
    }

    pub fn boxed(index: usize) -> Word {
        Word((index as i64) << LONG_TAG_BITS | BOXED)
    }

    /// Also the first word of a closure.
    pub fn function(function: u32) -> Word {
        Word(i64::from(function) << LONG_TAG_BITS | FUNCTION)
    }

    pub fn unbound(den: NodeId) -> Word {
        Word(i64::from(den.0) << LONG_TAG_BITS | UNBOUND)
    }

    /// A string that is written in the program.
    pub fn text(text: Symbol) -> Word {
        Word(i64::from(text.0) << LONG_TAG_BITS | TEXT)
    }

    /// A variant that lacks its content.
    pub fn label(label: Symbol) -> Word {
        Word(i64::from(label.0) << TAG_BITS | VARIANT)
    }

    /// A variant with the label of this one. The content must fit.
    pub fn holding(self, content: Word) -> Word {
        Word(content.0 << LABEL_BITS | self.without_content().0)
    }

    /// It looks like an integer, so the collector passes over it.
    pub fn header(layout: u32, fields: u32) -> Word {
        Word(i64::from(layout) << 32 | i64::from(fields) << 1)
    }

    /// What the collector leaves in place of an object.
    pub fn moved(index: usize) -> Word {
        Word((index as i64) << LONG_TAG_BITS | MOVED)
    }

    pub fn is_int(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn is(self, tag: Tag) -> bool {
        self.low_bits() == tag as i64
    }

    pub fn is_object(self) -> bool {
        self.0 & 0b101 == 0b001
    }

    pub fn is_variant(self) -> bool {
        self.low_bits() == VARIANT
    }

    pub fn fits_in_variant(self) -> bool {
        self.0 << LABEL_BITS >> LABEL_BITS == self.0 && !self.is_variant() && !self.is(CONTENT)
    }

    /// Equals a [`Word::label`] if this is a variant with that label.
    pub fn without_content(self) -> Word {
        Word(self.0 & ((1 << LABEL_BITS) - 1))
    }

    /// What is known to be a variant holds: its content, or a [`CONTENT`].
    pub fn held(self) -> Word {
        Word(self.0 >> LABEL_BITS)
    }

    pub fn as_int(self) -> Option<i64> {
        self.is_int().then_some(self.0 >> 1)
    }

    pub fn as_bool(self) -> Option<bool> {
        self.payload(BOOL).map(|_| self != Word::FALSE)
    }

    /// The heap index of an object of this kind.
    pub fn as_object(self, tag: Tag) -> Option<usize> {
        self.is(tag).then_some(self.index())
    }

    pub fn as_boxed(self) -> Option<usize> {
        self.payload(BOXED)
    }

    pub fn as_function(self) -> Option<usize> {
        self.payload(FUNCTION)
    }

    pub fn as_unbound(self) -> Option<NodeId> {
        self.payload(UNBOUND).map(|den| NodeId(den as u32))
    }

    pub fn as_text(self) -> Option<Symbol> {
        self.payload(TEXT).map(|text| Symbol(text as u32))
    }

    #[inline]
    pub fn as_float(self) -> Option<f64> {
        let bits = self.0.rotate_right(FLOAT_ROTATION).wrapping_add(FLOAT_BIAS);
        (self.0 & FLOAT_TAG == FLOAT_TAG).then_some(f64::from_bits(bits as u64))
    }

    pub fn as_exception(self) -> Option<u32> {
        self.payload(EXCEPTION).map(|identity| identity as u32)
    }

    /// The length in a [`Word::bytes_header`].
    pub fn as_bytes_header(self) -> Option<usize> {
        self.payload(BYTES_HEADER)
    }

    /// How many words that are no values come after this one in the heap.
    #[inline]
    pub fn raw_words(self) -> usize {
        let float = usize::from(self == Word::FLOAT_HEADER);
        self.as_bytes_header().map_or(float, |length| length / size_of::<Word>() + 1)
    }

    pub fn as_moved(self) -> Option<usize> {
        self.payload(MOVED)
    }

    /// The heap index of what is known to be an object.
    pub fn index(self) -> usize {
        (self.0 as u64 >> TAG_BITS) as usize
    }

    /// The same kind of object, at another index.
    pub fn with_index(self, index: usize) -> Word {
        Word((index as i64) << TAG_BITS | self.low_bits())
    }

    /// A variant's label.
    pub fn as_label(self) -> Option<Symbol> {
        self.is_variant().then_some(Symbol(self.without_content().index() as u32))
    }

    /// The layout and the number of fields in what is known to be a header.
    pub fn as_header(self) -> (usize, usize) {
        ((self.0 >> 32) as usize, (self.0 as u32 >> 1) as usize)
    }

    fn low_bits(self) -> i64 {
        self.0 & ((1 << TAG_BITS) - 1)
    }

    fn payload(self, tag: i64) -> Option<usize> {
        (self.0 & LONG_TAG_MASK == tag).then_some((self.0 >> LONG_TAG_BITS) as usize)
    }
}
