//! `Hashtbl.hash`, which looks at a bounded part of a value and is the same on every engine.

use crate::runtime::{Heap, Layout};

/// As in OCaml, it stops after this many integers, floats and strings.
const MAX_LEAVES: u32 = 10;
const MAX_BLOCKS: u32 = 24;

/// From 0 to 2³⁰ - 1. Values that `compare` finds equal have the same.
pub fn hash<H: Heap>(heap: &H, value: &H::Value) -> i64 {
    let mut hasher = Hasher { state: 0, leaves: MAX_LEAVES, blocks: MAX_BLOCKS };
    hasher.value(heap, value, heap.layout(value));
    hasher.mix(hasher.state >> 32);
    (hasher.state >> 34) as i64
}

struct Hasher {
    state: u64,
    leaves: u32,
    blocks: u32,
}

impl Hasher {
    fn value<H: Heap>(&mut self, heap: &H, value: &H::Value, layout: Layout) {
        match layout {
            Layout::Immediate(n) => self.leaf(n as u64),
            Layout::Float(x) if x.is_nan() => self.leaf(1),
            // This makes -0. and 0. alike.
            Layout::Float(x) => self.leaf((x + 0.0).to_bits()),
            Layout::Bytes => heap.with_bytes(value, |bytes| {
                for chunk in bytes.chunks(8) {
                    self.mix(chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
                }
                self.leaf(bytes.len() as u64);
            }),
            Layout::Block { tag, size } => self.block(heap, value, tag, size),
            Layout::Exception { constructor, size } => self.block(heap, value, constructor.0, size),
            Layout::Function => {}
        }
    }

    /// Its own leaves come first, so that a deep first part does not hide them.
    fn block<H: Heap>(&mut self, heap: &H, block: &H::Value, tag: u32, size: usize) {
        self.blocks -= 1;
        self.mix((size as u64) << 32 | u64::from(tag));
        let mut nested = 0u32;
        for index in 0..size.min(MAX_BLOCKS as usize) {
            let part = heap.field(block, index);
            match heap.layout(&part) {
                _ if self.leaves == 0 => return,
                Layout::Block { .. } | Layout::Exception { .. } => nested |= 1 << index,
                leaf => self.value(heap, &part, leaf),
            }
        }
        while nested != 0 && self.leaves > 0 && self.blocks > 0 {
            let part = heap.field(block, nested.trailing_zeros() as usize);
            self.value(heap, &part, heap.layout(&part));
            nested &= nested - 1;
        }
    }

    fn leaf(&mut self, word: u64) {
        self.leaves -= 1;
        self.mix(word);
    }

    fn mix(&mut self, word: u64) {
        self.state = (self.state.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }
}
