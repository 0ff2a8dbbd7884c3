//! The six comparisons, and which operators and primitives are one of them.

use std::cmp::Ordering;

use crate::syntax::{BinaryOp, Primitive};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

/// What a primitive compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compared {
    /// Integers, or any two values for being the same.
    Words,
    Floats,
    Values,
}

use Comparison::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};

impl Comparison {
    /// What the operator does on two integers, if it compares them.
    pub fn of_operator(op: BinaryOp) -> Option<Comparison> {
        match op {
            BinaryOp::Eq | BinaryOp::Equal => Some(Equal),
            BinaryOp::Ne => Some(NotEqual),
            BinaryOp::LessThan => Some(Less),
            BinaryOp::Leq => Some(LessEqual),
            BinaryOp::GreaterThan => Some(Greater),
            BinaryOp::Geq => Some(GreaterEqual),
            BinaryOp::Sum | BinaryOp::Plus | BinaryOp::Diff | BinaryOp::Prod => None,
            BinaryOp::Div | BinaryOp::Mod | BinaryOp::And | BinaryOp::Or => None,
            BinaryOp::Assign | BinaryOp::Cons | BinaryOp::Concat => None,
        }
    }

    /// A primitive that is not listed is run like any other, by its shared definition.
    #[inline]
    pub fn of_primitive(primitive: Primitive) -> Option<(Comparison, Compared)> {
        use Compared::{Floats, Values, Words};
        use Primitive as P;
        Some(match primitive {
            P::EqualInt | P::Same => (Equal, Words),
            P::NotEqualInt | P::NotSame => (NotEqual, Words),
            P::LessInt => (Less, Words),
            P::LessEqualInt => (LessEqual, Words),
            P::GreaterInt => (Greater, Words),
            P::GreaterEqualInt => (GreaterEqual, Words),
            P::EqualFloat => (Equal, Floats),
            P::NotEqualFloat => (NotEqual, Floats),
            P::LessFloat => (Less, Floats),
            P::LessEqualFloat => (LessEqual, Floats),
            P::GreaterFloat => (Greater, Floats),
            P::GreaterEqualFloat => (GreaterEqual, Floats),
            P::Equal => (Equal, Values),
            P::NotEqual => (NotEqual, Values),
            P::Less => (Less, Values),
            P::LessEqual => (LessEqual, Values),
            P::Greater => (Greater, Values),
            P::GreaterEqual => (GreaterEqual, Values),
            _ => return None,
        })
    }

    /// `None` stands for two values without an order, such as `nan` and any float.
    #[inline(always)]
    pub fn accepts(self, order: Option<Ordering>) -> bool {
        // One bit each for less, equal, greater and neither.
        let accepted = match self {
            Equal => 0b0010,
            NotEqual => 0b1101,
            Less => 0b0001,
            LessEqual => 0b0011,
            Greater => 0b0100,
            GreaterEqual => 0b0110,
        };
        accepted >> order.map_or(3, |order| order as i32 + 1) & 1 != 0
    }

    /// The one that holds of two integers exactly when this does not.
    pub fn opposite(self) -> Comparison {
        match self {
            Equal => NotEqual,
            NotEqual => Equal,
            Less => GreaterEqual,
            LessEqual => Greater,
            Greater => LessEqual,
            GreaterEqual => Less,
        }
    }

    /// The same with its operands swapped.
    pub fn turned(self) -> Comparison {
        match self {
            Equal | NotEqual => self,
            Less => Greater,
            LessEqual => GreaterEqual,
            Greater => Less,
            GreaterEqual => LessEqual,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Equal => "=",
            NotEqual => "<>",
            Less => "<",
            LessEqual => "<=",
            Greater => ">",
            GreaterEqual => ">=",
        }
    }
}
