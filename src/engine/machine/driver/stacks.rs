//! A stack of stacks, as one flat vector and the place where each frame begins.

use crate::runtime::Fault;

/// What the steps between two checkpoints push, at four items each.
const HEADROOM: usize = 1 << 14;

pub struct Stacks<T> {
    items: Vec<T>,
    bases: Vec<u32>,
}

impl<T> Stacks<T> {
    /// One empty frame.
    pub fn new() -> Self {
        Stacks { items: Vec::new(), bases: vec![0] }
    }

    /// The items of a frame, counted from the bottom, with the bottom item first.
    pub fn frame(&self, frame: usize) -> &[T] {
        let end = self.bases.get(frame + 1).map_or(self.items.len(), |&next| next as usize);
        &self.items[self.bases[frame] as usize..end]
    }

    /// Every frame's items, the bottom first. Once the last frame has returned, this is its value.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The top item of the top frame.
    #[inline]
    pub fn top(&self) -> Option<&T> {
        if self.frame_is_empty() { None } else { self.items.last() }
    }

    /// The top item of the highest frame that has one.
    #[inline]
    pub fn next_in_any_frame(&mut self) -> Option<&mut T> {
        self.items.last_mut()
    }

    #[inline]
    pub fn frame_is_empty(&self) -> bool {
        self.bases.last().is_none_or(|&base| base as usize == self.items.len())
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    /// With room at hand the item is made in place. `push` would make it aside and copy it.
    #[inline(always)]
    pub fn push_with(&mut self, item: impl FnOnce() -> T) -> &mut T {
        if self.items.len() < self.items.capacity() {
            self.items.push(item());
        } else {
            std::hint::cold_path();
            self.extend([item()]);
        }
        self.items.last_mut().expect("it has just been pushed")
    }

    #[inline]
    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
    }

    /// For when the top frame is known to have an item.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }

    #[inline]
    pub fn pop_in_frame(&mut self) -> Option<T> {
        if self.frame_is_empty() { None } else { self.items.pop() }
    }

    #[inline]
    pub fn discard_top(&mut self, count: usize) {
        self.items.truncate(self.items.len() - count);
    }

    #[inline]
    pub fn drain_top(&mut self, count: usize) -> std::vec::Drain<'_, T> {
        self.items.drain(self.items.len() - count..)
    }

    #[inline]
    pub fn push_frame(&mut self) {
        self.bases.push(self.items.len() as u32);
    }

    #[inline]
    pub fn top_mut(&mut self, count: usize) -> &mut [T] {
        let first = self.items.len() - count;
        &mut self.items[first..]
    }

    pub fn empty_frame(&mut self) {
        self.items.truncate(self.bases.last().map_or(0, |&base| base as usize));
    }

    /// Pops the top frame. Its items stay, on top of the frame below.
    #[inline]
    pub fn merge_frame_down(&mut self) {
        self.bases.pop();
    }

    pub fn bytes(&self) -> usize {
        bytes(&self.items) + bytes(&self.bases)
    }

    /// Keeps the headroom when one step is about to push `count` items. Gives whether the stack has grown.
    pub fn make_room_for(&mut self, count: usize) -> bool {
        let (length, spare) = (self.items.len(), self.items.capacity() - self.items.len());
        let is_short = length + count >= HEADROOM && spare < count + HEADROOM;
        if is_short {
            self.items.reserve_exact(count + 2 * HEADROOM + length / 8);
        }
        is_short
    }

    pub fn make_room(&mut self) -> Result<(), Fault> {
        // Bases are half a word, and no construct has anywhere near the other half as operands.
        if self.items.len() > (u32::MAX - (u32::MAX >> 4)) as usize {
            return Err(Fault::Memory);
        }
        make_room(&mut self.items)?;
        make_room(&mut self.bases)
    }
}

pub fn bytes<T>(stack: &Vec<T>) -> usize {
    stack.capacity() * size_of::<T>()
}

/// Grows a large stack ahead of need, and by an eighth. Left to itself it would double, and abort
/// if the system refused.
pub fn make_room<T>(stack: &mut Vec<T>) -> Result<(), Fault> {
    if stack.len() < HEADROOM || stack.capacity() - stack.len() >= HEADROOM {
        return Ok(());
    }
    stack.try_reserve_exact(2 * HEADROOM + stack.len() / 8).map_err(|_| Fault::Memory)
}
