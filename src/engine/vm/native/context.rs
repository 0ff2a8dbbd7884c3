//! What machine code is given, and what it gives back.

use crate::engine::vm::heap::Heap;
use crate::engine::vm::primitives::MAX_OPERANDS;
use crate::engine::vm::word::Word;
use crate::syntax::Tree;

/// The address that machine code gives when it has a call's result, but does not return it itself.
pub const RETURNING: u32 = u32::MAX;

/// The address that it gives when it has made the frame of a call, but does not know the callee. The
/// result is then the number of arguments.
pub const ENTERING: u32 = u32::MAX - 1;

const WORD: usize = size_of::<Word>();

/// Machine code reads these fields by their offsets, and updates those in the first group. Places in
/// the heap are counted in bytes.
#[repr(C)]
pub struct Context {
    pub frame: *mut Word,
    /// The steps left before a checkpoint.
    pub fuel: u64,
    pub depth: usize,
    pub max_depth: usize,
    pub heap_top: usize,
    pub heap_limit: usize,
    pub handler: usize,
    pub raised_at: usize,
    pub result: Word,
    /// A bit for each register in which it has left a float's bits, and not its word.
    pub bare_floats: u64,
    pub operands: [Word; MAX_OPERANDS],

    /// A frame may start anywhere from the floor to the last. Globals are counted from the first.
    pub first_frame: *mut Word,
    pub floor: *mut Word,
    pub last_frame: *mut Word,
    pub heap: *mut Word,
    /// These keep any place in the heap. The first also makes it that of a word.
    pub word_mask: usize,
    pub byte_mask: usize,
    pub nursery: usize,
    /// A word that may be young is below this, once it is rotated by one bit.
    pub young_bound: i64,
    pub constants: *const Word,
    /// The program's table of layouts.
    pub layouts: *const u8,
    /// One for each function of the program.
    pub callees: *const Callee,
    /// For the services alone.
    pub whole_heap: *mut Heap,
    pub tree: *const Tree,
}

#[repr(C)]
pub struct Callee {
    pub arity: u32,
    pub entry: u32,
    /// The function that applying it to its first argument gives.
    pub partial: u32,
    pub padding: u32,
}

impl Context {
    #[inline(always)]
    pub fn give_nursery_to(&self, heap: &mut Heap) {
        (heap.top, heap.limit) = (self.heap_top / WORD, self.heap_limit / WORD);
    }

    #[inline(always)]
    pub fn take_nursery_from(&mut self, heap: &Heap) {
        self.heap_limit = heap.limit.min(heap.words.len()) * WORD;
        self.heap_top = self.heap_limit.min(heap.top * WORD);
    }
}
