//! The operators and primitives. `table.rs` lists them, and this file says what a row means.

mod table;

use super::precedence::Precedence;
pub use table::{BinaryOp, Primitive, ShortCircuit, UnaryOp};

/// All that is known of an operator without running it.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// The constructor of term notation, or the name in the OCaml library's module `Primitive`.
    pub name: &'static str,
    pub written: Written,
    /// Its type, as OCaml writes types. No operand is a function.
    pub ty: &'static str,
    pub arity: usize,
}

/// How a program writes an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Written {
    /// Between its operands, grouping to the left.
    Left(&'static str, Precedence),
    /// Between its operands, grouping to the right.
    Right(&'static str, Precedence),
    Prefix(&'static str),
    /// As a call of a function of this name.
    Called(&'static str),
    /// Only as a constructor of term notation.
    Constructor,
}

impl Row {
    const fn new(name: &'static str, written: Written, ty: &'static str) -> Row {
        let (mut arity, mut at) = (0, 0);
        while at < ty.len() {
            arity += (ty.as_bytes()[at] == b'>') as usize;
            at += 1;
        }
        Row { name, written, ty, arity }
    }

    /// How a program writes it, or its name where a program cannot.
    pub fn symbol(&self) -> &'static str {
        self.written.sign().unwrap_or(self.name)
    }
}

impl Written {
    pub fn sign(self) -> Option<&'static str> {
        match self {
            Written::Left(sign, _)
            | Written::Right(sign, _)
            | Written::Prefix(sign)
            | Written::Called(sign) => Some(sign),
            Written::Constructor => None,
        }
    }
}

impl UnaryOp {
    pub(crate) fn constructor(self) -> &'static str {
        self.row().name
    }
}

impl BinaryOp {
    pub(crate) fn constructor(self) -> &'static str {
        self.row().name
    }

    pub(crate) fn is_comparison(self) -> bool {
        let ty = self.row().ty;
        ty.ends_with("bool") && !ty.starts_with("bool")
    }
}

impl ShortCircuit {
    pub(crate) fn constructor(self) -> &'static str {
        self.row().name
    }

    /// The value of the left operand that makes the right one needless.
    pub(crate) fn deciding_value(self) -> bool {
        self == ShortCircuit::OrElse
    }
}

impl Primitive {
    /// The primitive that the OCaml library calls `Primitive.name`.
    pub fn named(name: &str) -> Option<Primitive> {
        Primitive::ALL.iter().copied().find(|primitive| primitive.row().name == name)
    }

    /// What traces call it: the lecture's constructor, where the lecture has the operator.
    pub fn constructor(self) -> &'static str {
        use Primitive as P;
        match self {
            P::Add => "Sum",
            P::Sub => "Diff",
            P::Mul => "Prod",
            P::Div => "Div",
            P::Rem => "Mod",
            P::Neg => "Minus",
            P::Not => "Not",
            P::Equal | P::EqualInt | P::EqualFloat => "Eq",
            P::NotEqual | P::NotEqualInt | P::NotEqualFloat => "Ne",
            P::Less | P::LessInt | P::LessFloat => "LessThan",
            P::Greater | P::GreaterInt | P::GreaterFloat => "GreaterThan",
            P::LessEqual | P::LessEqualInt | P::LessEqualFloat => "Leq",
            P::GreaterEqual | P::GreaterEqualInt | P::GreaterEqualFloat => "Geq",
            P::Ref => "New",
            P::Deref => "Deref",
            P::Assign => "Assign",
            P::Raise => "Raise",
            _ => "Primitive",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{BinaryOp, Primitive, ShortCircuit, UnaryOp};

    #[test]
    fn a_type_has_an_arrow_for_each_operand() {
        assert!(UnaryOp::ALL.iter().all(|op| op.row().arity == 1));
        assert!(BinaryOp::ALL.iter().all(|op| op.row().arity == 2));
        assert!(ShortCircuit::ALL.iter().all(|op| op.row().arity == 2));
    }

    #[test]
    fn each_primitive_has_a_name_of_its_own() {
        assert!(Primitive::ALL.iter().all(|&own| Primitive::named(own.row().name) == Some(own)));
    }
}
