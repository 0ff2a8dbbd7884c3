//! Hands out a method's local variables, and reuses those that are given back.

use rustc_hash::FxHashMap;

use crate::syntax::NodeId;

#[derive(Default)]
pub struct Locals {
    count: usize,
    /// Those one slot wide, and those two slots wide.
    free: [Vec<usize>; 2],
    /// Each one's first slot and its width.
    held: FxHashMap<Holder, (usize, usize)>,
}

/// What a local variable is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Holder {
    /// The value of an operand that was evaluated ahead of those before it.
    Operand(NodeId),
    /// What a construct keeps while its parts run: a call's function, a scope's frame.
    Construct(NodeId),
}

impl Locals {
    /// The first `reserved` slots are never handed out.
    pub fn after(reserved: usize) -> Self {
        Locals { count: reserved, ..Locals::default() }
    }

    /// The slots that the method needs.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn take(&mut self, holder: Holder, width: usize) -> usize {
        let slot = self.free[width - 1].pop().unwrap_or(self.count);
        self.count = self.count.max(slot + width);
        self.held.insert(holder, (slot, width));
        slot
    }

    pub fn slot(&self, holder: Holder) -> usize {
        self.held[&holder].0
    }

    /// Gives the slot, for one last read.
    pub fn release(&mut self, holder: Holder) -> usize {
        let (slot, width) = self.held.remove(&holder).expect("ops release what they took");
        self.free[width - 1].push(slot);
        slot
    }
}
