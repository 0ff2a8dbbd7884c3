//! Lists, records and variants: the values that hold other values and never change.

use std::mem;

use rclite::Rc;

use super::Value;
use crate::memory::{meter, reclaim};
use crate::syntax::{ConstructorId, NodeId, Symbol};

#[derive(Clone)]
pub struct Compound<E: 'static>(Rc<Parts<E>>);

pub enum Parts<E: 'static> {
    /// A head and a tail.
    Cons([Value<E>; 2]),
    /// The `Record` that made it, which has the labels, and a value for each.
    Record(NodeId, Box<[Value<E>]>),
    Variant(Symbol, Value<E>),
    /// One of OCaml's tuples, records, variants or exceptions. A mutable field is a `Slot`.
    Constructed(ConstructorId, Box<[Value<E>]>),
    /// A function of OCaml's and then its first arguments. Where the function is still being worked
    /// out, it is `Unset`.
    Partial(Box<[Value<E>]>),
}

impl<E> Compound<E> {
    #[inline]
    pub fn new(parts: Parts<E>) -> Self {
        meter::charge(parts.bytes());
        Compound(Rc::new(parts))
    }

    #[inline]
    pub fn parts(&self) -> &Parts<E> {
        &self.0
    }

    /// Tells it from all other data that is alive.
    pub fn identity(&self) -> usize {
        std::ptr::from_ref(self.parts()).addr()
    }

    /// How many values refer to it.
    pub fn references(&self) -> usize {
        self.0.strong_count()
    }
}

impl<E> Parts<E> {
    #[inline]
    pub fn values(&self) -> &[Value<E>] {
        match self {
            Parts::Cons(values) => values,
            Parts::Record(_, values) | Parts::Constructed(_, values) | Parts::Partial(values) => {
                values
            }
            Parts::Variant(_, content) => std::slice::from_ref(content),
        }
    }

    #[inline]
    fn bytes(&self) -> usize {
        let own = meter::allocation::<Self>(size_of::<u32>());
        match self {
            Parts::Record(_, values) | Parts::Constructed(_, values) | Parts::Partial(values) => {
                own + meter::allocation::<()>(size_of_val(&**values))
            }
            _ => own,
        }
    }
}

impl<E> Drop for Parts<E> {
    fn drop(&mut self) {
        meter::refund(self.bytes());
        let values = match self {
            Parts::Cons(values) => values,
            Parts::Record(_, values) | Parts::Constructed(_, values) | Parts::Partial(values) => {
                &mut **values
            }
            Parts::Variant(_, content) => std::slice::from_mut(content),
        };
        for value in values.iter_mut().filter(|value| value.is_link()) {
            reclaim::release(mem::replace(value, Value::Unset));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::runtime::Env;

    #[test]
    fn a_list_cell_is_its_two_values() {
        assert_eq!(size_of::<super::Parts<Env>>(), 32);
    }
}
