//! Drops chains of any length on a bounded amount of the call stack.
//!
//! A closure owns an environment, which owns a closure, and so on a million times. Each link's
//! `Drop` hands its contents to [`release`], which follows a few links and queues the rest for the
//! outermost call.

use std::any::Any;
use std::cell::{Cell, RefCell};

const MAX_NESTING: u32 = 16;

thread_local! {
    static NESTING: Cell<u32> = const { Cell::new(0) };
    static ANY_QUEUED: Cell<bool> = const { Cell::new(false) };
    static QUEUE: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Drops `garbage` before the outermost `release` returns.
#[inline(always)]
pub fn release<T: 'static>(garbage: T) {
    let nesting = NESTING.get();
    if nesting == MAX_NESTING {
        return enqueue(garbage);
    }
    NESTING.set(nesting + 1);
    drop(garbage);
    if nesting == 0 && ANY_QUEUED.get() {
        drain();
    }
    NESTING.set(nesting);
}

#[cold]
#[inline(never)]
fn enqueue<T: 'static>(garbage: T) {
    ANY_QUEUED.set(true);
    let mut garbage = Some(Box::new(garbage) as Box<dyn Any>);
    if QUEUE.try_with(|queue| queue.borrow_mut().extend(garbage.take())).is_err() {
        // The thread is ending and its queue is gone. A leak is better than an overflow.
        std::mem::forget(garbage);
    }
}

#[cold]
fn drain() {
    while let Ok(Some(garbage)) = QUEUE.try_with(|queue| queue.borrow_mut().pop()) {
        drop(garbage);
    }
    ANY_QUEUED.set(false);
}
