//! A value in one word.
//!
//! | low bits | holds |
//! |---|---|
//! | `0` | an integer of 63 bits, so that sums and comparisons need no untagging |
//! | `001`, `011` | the heap index of a closure, of a cell |
//! | `101` | an index in the heap's table of wider integers |
//! | `111` | three more bits of tag: a boolean, a function without a closure, and the rest |

use crate::syntax::NodeId;

/// A return word has this much room for the distance to the caller's frame.
pub const MAX_REGISTERS: u32 = (1 << 26) - 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Word(pub i64);

const CLOSURE: i64 = 0b001;
const CELL: i64 = 0b011;
const BIG: i64 = 0b101;

const BOOL: i64 = 0b000_111;
const FUNCTION: i64 = 0b001_111;
const UNBOUND: i64 = 0b010_111;
const UNSET: i64 = 0b011_111;
const RETURN: i64 = 0b100_111;
const MOVED: i64 = 0b101_111;

impl Word {
    pub const TRUE: Word = Word::bool(true);
    pub const UNSET: Word = Word(UNSET);

    pub fn int(n: i64) -> Option<Word> {
        n.checked_mul(2).map(Word)
    }

    pub const fn bool(b: bool) -> Word {
        Word((b as i64) << 6 | BOOL)
    }

    pub fn closure(index: usize) -> Word {
        Word((index as i64) << 3 | CLOSURE)
    }

    pub fn cell(index: usize) -> Word {
        Word((index as i64) << 3 | CELL)
    }

    pub fn big(index: usize) -> Word {
        Word((index as i64) << 3 | BIG)
    }

    /// Also the first word of a closure.
    pub fn function(function: u32) -> Word {
        Word(i64::from(function) << 6 | FUNCTION)
    }

    pub fn unbound(den: NodeId) -> Word {
        Word(i64::from(den.0) << 6 | UNBOUND)
    }

    /// Where a call goes on, and how far below the caller's frame is.
    pub fn return_to(pc: usize, distance: u32) -> Word {
        Word((pc as i64) << 32 | i64::from(distance) << 6 | RETURN)
    }

    /// What the collector leaves in place of an object.
    pub fn moved(index: usize) -> Word {
        Word((index as i64) << 6 | MOVED)
    }

    pub fn is_int(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn as_int(self) -> Option<i64> {
        self.is_int().then_some(self.0 >> 1)
    }

    pub fn as_bool(self) -> Option<bool> {
        self.payload(BOOL, 6).map(|bit| bit != 0)
    }

    pub fn as_closure(self) -> Option<usize> {
        self.payload(CLOSURE, 3)
    }

    pub fn as_cell(self) -> Option<usize> {
        self.payload(CELL, 3)
    }

    pub fn as_big(self) -> Option<usize> {
        self.payload(BIG, 3)
    }

    pub fn as_function(self) -> Option<usize> {
        self.payload(FUNCTION, 6)
    }

    pub fn as_unbound(self) -> Option<NodeId> {
        self.payload(UNBOUND, 6).map(|den| NodeId(den as u32))
    }

    pub fn as_moved(self) -> Option<usize> {
        self.payload(MOVED, 6)
    }

    /// The heap index of what is known to be a closure or a cell.
    pub fn index(self) -> usize {
        (self.0 >> 3) as usize
    }

    /// The index of what is known to be a function.
    pub fn function_index(self) -> usize {
        (self.0 >> 6) as usize
    }

    /// The parts of what is known to be a return word.
    pub fn as_return(self) -> (u32, u32) {
        ((self.0 >> 32) as u32, self.0 as u32 >> 6)
    }

    fn payload(self, tag: i64, tag_bits: u32) -> Option<usize> {
        (self.0 & ((1 << tag_bits) - 1) == tag).then_some((self.0 >> tag_bits) as usize)
    }
}
