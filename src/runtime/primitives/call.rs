//! What a primitive needs of the engine that calls it.

use super::Channels;
use crate::runtime::{Fault, Heap, Host};
use crate::syntax::ConstructorId;

/// One call of a primitive. Operands are named by their position as they are written, so that an
/// engine may move its objects whenever it allocates. The readers fail on an operand of another
/// type, which only dynamic scope can bring about.
pub trait Call: Heap {
    fn operand(&self, at: usize) -> Self::Value;

    fn int(&self, at: usize) -> Result<i64, Fault>;

    fn boolean(&self, at: usize) -> Result<bool, Fault>;

    fn character(&self, at: usize) -> Result<u8, Fault>;

    fn float(&self, at: usize) -> Result<f64, Fault>;

    fn string_length(&self, at: usize) -> Result<usize, Fault>;

    fn array_length(&self, at: usize) -> Result<usize, Fault>;

    /// What a cell holds.
    fn content(&self, at: usize) -> Result<Self::Value, Fault>;

    /// Makes the cell that is operand 0 hold operand 1.
    fn assign(&mut self) -> Result<(), Fault>;

    /// The operand is an array that has this index.
    fn set_item(&mut self, at: usize, index: usize, item: Self::Value);

    /// The operand is a string.
    fn change_bytes(&mut self, at: usize, change: impl FnOnce(&mut [u8]));

    /// A cell that holds operand 0.
    fn new_cell(&mut self) -> Result<Self::Value, Fault>;

    /// Makes room within the memory limit, and only then asks for the items.
    fn new_array(
        &mut self,
        length: usize,
        item: impl Fn(&Self, usize) -> Self::Value,
    ) -> Result<Self::Value, Fault>;

    /// Fails unless this many more bytes fit. It moves no object.
    fn afford(&mut self, bytes: usize) -> Result<(), Fault>;

    /// Counts work that has no bound as this many steps, and heeds the limits and the host. It
    /// moves no object.
    fn spend(&mut self, steps: u64) -> Result<(), Fault>;

    fn world(&mut self) -> (&mut dyn Host, &mut Channels);
}

/// What a primitive gives. The engine makes a value of it.
pub enum Given<V> {
    Int(i64),
    Bool(bool),
    Char(u8),
    Unit,
    Float(f64),
    Bytes(Vec<u8>),
    /// An array of strings.
    Strings(Vec<Vec<u8>>),
    Value(V),
}

/// Why a primitive gives nothing.
pub enum Stop {
    /// It raises its operand.
    Raise,
    /// It raises one of the tree's first exceptions, with this string if that has a part.
    Exception(ConstructorId, Option<Vec<u8>>),
    /// This includes [`Fault::Exit`].
    Fault(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Stop::Fault(fault)
    }
}
