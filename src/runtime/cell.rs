//! Mutable cells.

use std::cell::{self, RefCell};
use std::rc::{Rc, Weak};

use super::Value;
use crate::memory::{meter, reclaim};

#[derive(Clone)]
pub struct Cell<E: 'static>(Rc<Content<E>>);

struct Content<E: 'static> {
    value: RefCell<Value<E>>,
    is_suspect: cell::Cell<bool>,
}

/// Refers to a cell without keeping it alive.
pub struct WeakCell<E: 'static>(Weak<Content<E>>);

impl<E: Clone> Cell<E> {
    pub fn new(value: Value<E>) -> Self {
        meter::charge(Content::<E>::BYTES);
        Cell(Rc::new(Content { value: RefCell::new(value), is_suspect: false.into() }))
    }

    #[inline]
    pub fn get(&self) -> Value<E> {
        self.0.value.borrow().copy()
    }

    /// The content, if it is a small integer.
    #[inline]
    pub fn word(&self) -> Option<i64> {
        if let Value::Int(n) = *self.0.value.borrow() { Some(n) } else { None }
    }

    /// Whether it holds a suspension that has not been evaluated.
    #[inline]
    pub fn is_delayed(&self) -> bool {
        matches!(*self.0.value.borrow(), Value::Delayed(..))
    }
}

impl<E> Cell<E> {
    /// Tells it from every other cell that is alive.
    pub fn identity(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub(super) fn references(&self) -> usize {
        Rc::strong_count(&self.0)
    }

    #[inline(always)]
    pub fn inspect<R>(&self, look: impl FnOnce(&Value<E>) -> R) -> R {
        look(&self.0.value.borrow())
    }

    /// Only [`Cells`](super::Cells) stores, since it must know of each cell that may be on a cycle.
    #[inline]
    pub(super) fn replace(&self, value: Value<E>) {
        self.0.value.replace(value).discard();
    }

    /// Stores a number in the place of another, which can close no cycle. Gives whether it did.
    #[inline(always)]
    pub fn replace_number(&self, new: &Value<E>) -> bool {
        match (&mut *self.0.value.borrow_mut(), new) {
            (Value::Int(old), Value::Int(new)) => *old = *new,
            (Value::Float(old), Value::Float(new)) => *old = *new,
            _ => return false,
        }
        true
    }

    /// Gives `true` the first time.
    #[inline]
    pub(super) fn become_suspect(&self) -> bool {
        !self.0.is_suspect.replace(true)
    }

    pub(super) fn is_suspect(&self) -> bool {
        self.0.is_suspect.get()
    }

    pub(super) fn downgrade(&self) -> WeakCell<E> {
        WeakCell(Rc::downgrade(&self.0))
    }
}

impl<E> WeakCell<E> {
    pub fn upgrade(&self) -> Option<Cell<E>> {
        self.0.upgrade().map(Cell)
    }
}

impl<E> Content<E> {
    const BYTES: usize = meter::allocation::<Self>(16);
}

impl<E> Drop for Content<E> {
    fn drop(&mut self) {
        meter::refund(Self::BYTES);
        if self.value.get_mut().is_link() {
            reclaim::release(self.value.replace(Value::Unset));
        }
    }
}
