//! Counts the bytes that this thread's run-time objects hold.
//!
//! A library cannot choose the allocator, so objects report their own size when they are made and
//! dropped. They never leave their thread, which keeps the count a plain integer.

use std::cell::Cell;

thread_local! {
    static LIVE: Cell<usize> = const { Cell::new(0) };
}

/// The bytes charged and not yet refunded.
#[inline]
pub fn live() -> usize {
    LIVE.get()
}

#[inline]
pub fn charge(bytes: usize) {
    LIVE.set(LIVE.get() + bytes);
}

#[inline]
pub fn refund(bytes: usize) {
    LIVE.set(LIVE.get() - bytes);
}

/// What the allocator takes for a `T` behind `counters` bytes of reference counts.
pub const fn allocation<T>(counters: usize) -> usize {
    (size_of::<T>() + counters + size_of::<usize>()).next_multiple_of(16)
}

/// Bytes that stay charged for as long as this value lives.
#[derive(Debug)]
pub struct Charge(usize);

impl Charge {
    pub fn new(bytes: usize) -> Self {
        charge(bytes);
        Charge(bytes)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        refund(self.0);
    }
}
