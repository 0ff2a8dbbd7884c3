//! Lists, records, variants and the like: the values that hold other values and never change.

use super::Value;
use crate::memory::Block;
use crate::syntax::{ConstructorId, NodeId, Symbol};

#[derive(Clone)]
pub struct Compound<E: 'static>(Block<Label, Value<E>>);

/// What a [`Compound`] is: see [`Parts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Cons,
    Record(NodeId),
    Variant(Symbol),
    Constructed(ConstructorId),
    Partial,
}

/// A [`Compound`], taken apart.
pub enum Parts<'v, E: 'static> {
    /// A head and a tail.
    Cons([&'v Value<E>; 2]),
    /// The `Record` that made it, which has the labels, and a value for each.
    Record(NodeId, &'v [Value<E>]),
    Variant(Symbol, &'v Value<E>),
    /// One of OCaml's tuples, records, variants or exceptions. A mutable field is a `Slot`.
    Constructed(ConstructorId, &'v [Value<E>]),
    /// A function of OCaml's and then its first arguments. Where the function is still being worked
    /// out, it is `Unset`.
    Partial(&'v [Value<E>]),
}

impl<E> Compound<E> {
    #[inline(always)]
    pub fn new(
        label: Label,
        values: impl IntoIterator<Item = Value<E>, IntoIter: ExactSizeIterator>,
    ) -> Self {
        let mut values = values.into_iter();
        Compound(Block::new(label, values.len(), |_| values.next().expect("it knows its length")))
    }

    /// Each part is filled in where it lies: see [`Value::fill`]. `None` if that fails.
    #[inline(always)]
    pub fn try_fill(
        label: Label,
        len: usize,
        fill: impl FnMut(usize, &mut Value<E>) -> Option<()>,
    ) -> Option<Self> {
        Block::try_fill(label, len, |_| Value::Unit, fill).map(Compound)
    }

    #[inline(always)]
    pub fn label(&self) -> Label {
        *self.0.head()
    }

    #[inline(always)]
    pub fn values(&self) -> &[Value<E>] {
        self.0.items()
    }

    #[inline]
    pub fn parts(&self) -> Parts<'_, E> {
        let values = self.values();
        match self.label() {
            Label::Cons => Parts::Cons([&values[0], &values[1]]),
            Label::Record(construct) => Parts::Record(construct, values),
            Label::Variant(label) => Parts::Variant(label, &values[0]),
            Label::Constructed(constructor) => Parts::Constructed(constructor, values),
            Label::Partial => Parts::Partial(values),
        }
    }

    /// Tells it from all other data that is alive.
    pub fn identity(&self) -> usize {
        self.0.identity()
    }

    /// How many values refer to it.
    pub fn references(&self) -> usize {
        self.0.references()
    }
}

#[cfg(test)]
mod tests {
    use super::{Block, Label, Value};
    use crate::runtime::Env;

    #[test]
    fn a_list_cell_is_its_two_values_and_two_words() {
        assert_eq!(Block::<Label, Value<Env>>::size(2), 48);
    }
}
