//! OCaml's arrays and strings: the values of any length that can change.

use std::cell::{self, Ref, RefCell};
use std::rc::{Rc, Weak};
use std::sync::Arc;

use super::Value;
use crate::memory::meter::{self, Charge};
use crate::memory::reclaim;

#[derive(Clone)]
pub struct Array<E: 'static>(Rc<Items<E>>);

struct Items<E: 'static> {
    items: RefCell<Box<[Value<E>]>>,
    is_suspect: cell::Cell<bool>,
    _charge: Charge,
}

/// Refers to an array without keeping it alive.
pub struct WeakArray<E: 'static>(Weak<Items<E>>);

/// A string, or `bytes`.
#[derive(Clone)]
pub struct Bytes(Rc<(RefCell<Content>, Charge)>);

enum Content {
    /// The tree's, and so paid for. They are copied before they change.
    Literal(Arc<[u8]>),
    Own(Box<[u8]>),
}

impl<E> Array<E> {
    pub fn new(items: Box<[Value<E>]>) -> Self {
        let _charge = Charge::new(meter::allocation::<Items<E>>(32) + size_of_val(&*items));
        Array(Rc::new(Items { items: RefCell::new(items), is_suspect: false.into(), _charge }))
    }

    #[inline]
    pub fn items(&self) -> Ref<'_, [Value<E>]> {
        Ref::map(self.0.items.borrow(), |items| &**items)
    }

    /// Tells it from every other array that is alive.
    pub fn identity(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub(super) fn references(&self) -> usize {
        Rc::strong_count(&self.0)
    }

    /// Only [`Cells`](super::Cells) stores, since it must know of each array that may be on a cycle.
    #[inline]
    pub(super) fn replace(&self, index: usize, item: Value<E>) {
        let old = std::mem::replace(&mut self.0.items.borrow_mut()[index], item);
        old.discard();
    }

    /// Breaks the cycles through an array that is garbage.
    pub fn empty(&self) {
        reclaim::release(self.0.items.take());
    }

    /// Gives `true` the first time.
    #[inline]
    pub(super) fn become_suspect(&self) -> bool {
        !self.0.is_suspect.replace(true)
    }

    pub(super) fn is_suspect(&self) -> bool {
        self.0.is_suspect.get()
    }

    pub(super) fn downgrade(&self) -> WeakArray<E> {
        WeakArray(Rc::downgrade(&self.0))
    }
}

impl<E> WeakArray<E> {
    pub fn upgrade(&self) -> Option<Array<E>> {
        self.0.upgrade().map(Array)
    }
}

impl<E> Drop for Items<E> {
    fn drop(&mut self) {
        reclaim::release(self.items.take());
    }
}

impl Bytes {
    const OWN_BYTES: usize = meter::allocation::<(RefCell<Content>, Charge)>(16);

    pub fn new(bytes: Vec<u8>) -> Self {
        let charge = Charge::new(Bytes::OWN_BYTES + meter::allocation::<()>(bytes.len()));
        Bytes(Rc::new((RefCell::new(Content::Own(bytes.into())), charge)))
    }

    pub fn literal(bytes: &Arc<[u8]>) -> Self {
        let content = Content::Literal(Arc::clone(bytes));
        Bytes(Rc::new((RefCell::new(content), Charge::new(Bytes::OWN_BYTES))))
    }

    #[inline]
    pub fn get(&self) -> Ref<'_, [u8]> {
        Ref::map(self.0.0.borrow(), |content| match content {
            Content::Literal(bytes) => &**bytes,
            Content::Own(bytes) => &**bytes,
        })
    }

    pub fn change(&self, change: impl FnOnce(&mut [u8])) {
        let content = &mut *self.0.0.borrow_mut();
        if let Content::Literal(bytes) = content {
            *content = Content::Own(Box::from(&**bytes));
        }
        if let Content::Own(bytes) = content {
            change(bytes);
        }
    }

    /// As in OCaml, a literal is the same string each time that it is evaluated.
    pub fn identity(&self) -> usize {
        match &*self.0.0.borrow() {
            Content::Literal(bytes) => Arc::as_ptr(bytes).addr(),
            Content::Own(_) => Rc::as_ptr(&self.0).addr(),
        }
    }
}
