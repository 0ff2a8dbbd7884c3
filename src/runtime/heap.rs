//! OCaml's values as OCaml lays them out, whichever engine holds them.

use std::rc::Rc;

use crate::syntax::ConstructorId;

/// A way to read an engine's values.
pub trait Heap {
    /// If the engine moves its objects, this is good only until the next allocation.
    type Value: Clone;

    fn layout(&self, value: &Self::Value) -> Layout;

    /// A part of a `Block` or an `Exception`. The index is below its size.
    fn field(&self, value: &Self::Value, index: usize) -> Self::Value;

    /// The content of a value whose layout is `Bytes`.
    fn with_bytes<R>(&self, value: &Self::Value, read: impl FnOnce(&[u8]) -> R) -> R;

    /// Tells a value that is no `Immediate` from all others that are alive.
    fn identity(&self, value: &Self::Value) -> usize;

    /// About `width` characters of it in OCaml's syntax, if this engine's values describe themselves.
    fn own_text(&self, _value: &Self::Value, _width: usize) -> Option<String> {
        None
    }

    /// OCaml's `==`, on two values that are no `Immediate`s, `Float`s or exceptions without parts.
    fn is_same(&self, a: &Self::Value, b: &Self::Value) -> bool {
        self.identity(a) == self.identity(b)
    }
}

/// One level of a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    /// An integer, a character, a boolean, `()`, `[]`, or the tag of a constructor without parts.
    Immediate(i64),
    Float(f64),
    Bytes,
    /// A constructor with parts. A tuple, a record, an array, a cell and `::` have tag 0.
    Block {
        tag: u32,
        size: usize,
    },
    Exception {
        constructor: ConstructorId,
        size: usize,
    },
    Function,
}

/// A value of any engine, with the [`Heap`] that reads it.
#[derive(Clone)]
pub struct Seen<'h>(Rc<dyn Readable<'h> + 'h>);

impl<'h> Seen<'h> {
    /// `heap` is cloned for each part, so it is a reference or little more.
    pub fn new<H: Heap + Clone + 'h>(heap: H, value: H::Value) -> Self {
        Seen(Rc::new((heap, value)))
    }

    pub fn layout(&self) -> Layout {
        self.0.layout()
    }

    /// `None` unless it has this part.
    pub fn field(&self, index: usize) -> Option<Seen<'h>> {
        let (Layout::Block { size, .. } | Layout::Exception { size, .. }) = self.layout() else {
            return None;
        };
        (index < size).then(|| self.0.field(index))
    }

    /// `None` unless it is a string.
    pub fn bytes(&self) -> Option<Vec<u8>> {
        (self.layout() == Layout::Bytes).then(|| self.0.bytes())
    }

    /// See [`Heap::own_text`].
    pub fn own_text(&self, width: usize) -> Option<String> {
        self.0.own_text(width)
    }

    /// Tells a block from all others that are alive.
    pub fn identity(&self) -> usize {
        self.0.identity()
    }
}

/// [`Heap`] without its types.
trait Readable<'h> {
    fn layout(&self) -> Layout;
    fn field(&self, index: usize) -> Seen<'h>;
    fn bytes(&self) -> Vec<u8>;
    fn own_text(&self, width: usize) -> Option<String>;
    fn identity(&self) -> usize;
}

impl<'h, H: Heap + Clone + 'h> Readable<'h> for (H, H::Value) {
    fn layout(&self) -> Layout {
        self.0.layout(&self.1)
    }

    fn field(&self, index: usize) -> Seen<'h> {
        Seen::new(self.0.clone(), self.0.field(&self.1, index))
    }

    fn own_text(&self, width: usize) -> Option<String> {
        self.0.own_text(&self.1, width)
    }

    fn bytes(&self) -> Vec<u8> {
        self.0.with_bytes(&self.1, <[u8]>::to_vec)
    }

    fn identity(&self) -> usize {
        self.0.identity(&self.1)
    }
}
