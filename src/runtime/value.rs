//! The values that engines compute with.

use std::rc::Rc;

use super::{Answer, Cell, Kind};
use crate::memory::meter::{self, Charge};
use crate::syntax::{Integer, NodeId};

/// A value, for an engine whose environments are `E`.
#[derive(Clone)]
pub enum Value<E: 'static> {
    Int(i64),
    Bool(bool),
    /// What term notation gives for this `Den`, whose name has no binding.
    Unbound(NodeId),
    /// A `declrec` name whose right side has not finished. It is only ever inside a `Slot`.
    Unset,
    /// An integer that does not fit `Int`.
    Big(Rc<Big>),
    /// A `Fun` and its environment, which is empty under dynamic scope.
    Fun(NodeId, E),
    Cell(Cell<E>),
    /// An argument, suspended with the caller's environment.
    Delayed(NodeId, E),
    /// A binding that is filled in later: an argument passed by need, or a `declrec` name.
    Slot(Cell<E>),
}

pub struct Big {
    pub integer: Integer,
    _charge: Charge,
}

impl<E: Clone> Value<E> {
    pub fn from_integer(integer: Integer) -> Self {
        integer.to_i64().map(Value::Int).unwrap_or_else(|| {
            let digits = integer.bits() as usize / 8;
            let _charge = Charge::new(meter::allocation::<Big>(16) + digits + digits / 8);
            Value::Big(Rc::new(Big { integer, _charge }))
        })
    }

    pub fn answer(&self) -> Answer {
        match self {
            Value::Int(n) => Answer::Int((*n).into()),
            Value::Big(big) => Answer::Int(big.integer.clone()),
            Value::Bool(b) => Answer::Bool(*b),
            Value::Fun(..) => Answer::Function,
            Value::Cell(_) => Answer::Cell,
            Value::Unbound(_) | Value::Unset => Answer::Unbound,
            Value::Delayed(..) => Answer::Suspension,
            Value::Slot(slot) => slot.get().answer(),
        }
    }

    /// The size of an integer's digits, if they are not in the value itself.
    pub fn digit_bytes(&self) -> usize {
        if let Value::Big(big) = self { big.integer.bits() as usize / 8 } else { 0 }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Value::Int(_) | Value::Big(_) => Kind::Int,
            Value::Bool(_) => Kind::Bool,
            Value::Fun(..) => Kind::Function,
            Value::Cell(_) => Kind::Cell,
            Value::Unbound(_) | Value::Unset | Value::Delayed(..) | Value::Slot(_) => Kind::Other,
        }
    }
}

impl<E> Value<E> {
    /// Whether other values may be reached through it.
    #[inline]
    pub fn is_link(&self) -> bool {
        matches!(self, Value::Fun(..) | Value::Cell(_) | Value::Delayed(..) | Value::Slot(_))
    }
}
