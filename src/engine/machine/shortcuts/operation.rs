//! The operators that the shortcuts apply themselves, in the cases that cannot fail.

use std::cmp::Ordering;

use crate::engine::machine::Value;
use crate::runtime::primitives::{self, Values, integers};
use crate::runtime::{Cell, Label, data, operators};
use crate::syntax::{BinaryOp, ConstructorId, FieldId, Node, Primitive, Symbol, Tree, UnaryOp};

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Operation {
    /// The courses' arithmetic, for as long as it stays within a word.
    Exact(BinaryOp),
    /// OCaml's arithmetic on integers.
    Wrapping(Primitive),
    Floats(Primitive),
    /// A bit for each of "less", "equal" and "greater" that makes it true. The courses' comparisons
    /// are taken only on integers.
    Comparison {
        true_when: u8,
        is_ocaml: bool,
    },
    Field(Symbol),
    Part(FieldId),
    Iszero,
    Minus,
    /// Any other that [`Operation::unary`] or [`Operation::binary`] knows.
    Primitive(Primitive),
}

const TUPLE: Label = Label::Constructed(ConstructorId::TUPLE);

const LESS: u8 = 1;
const EQUAL: u8 = 2;
const GREATER: u8 = 4;

impl Operation {
    pub fn of(node: Node) -> Option<Operation> {
        use Primitive as P;
        let ocaml = |true_when| Operation::Comparison { true_when, is_ocaml: true };
        Some(match node {
            Node::Binary(op, ..) if operators::word_arithmetic(op, 1, 1).is_some() => {
                Operation::Exact(op)
            }
            Node::Binary(op, ..) => {
                let holds = |a| operators::word_comparison(op, a, 0).map(u8::from);
                let true_when = holds(-1)? * LESS + holds(0)? * EQUAL + holds(1)? * GREATER;
                Operation::Comparison { true_when, is_ocaml: false }
            }
            Node::Unary(UnaryOp::Iszero, _) => Operation::Iszero,
            Node::Unary(UnaryOp::Minus, _) => Operation::Minus,
            Node::Unary(UnaryOp::Not, _) => Operation::Primitive(P::Not),
            Node::Unary(UnaryOp::New, _) => Operation::Primitive(P::Ref),
            Node::Unary(UnaryOp::Deref, _) => Operation::Primitive(P::Deref),
            Node::Field(_, label) => Operation::Field(label),
            Node::GetField(_, field) => Operation::Part(field),
            Node::Primitive(primitive, _) => match primitive {
                _ if integers::arithmetic(primitive, 1, 1).is_some() => {
                    Operation::Wrapping(primitive)
                }
                P::Fadd | P::Fsub | P::Fmul | P::Fdiv => Operation::Floats(primitive),
                P::Equal | P::EqualInt | P::EqualFloat => ocaml(EQUAL),
                P::NotEqual | P::NotEqualInt | P::NotEqualFloat => ocaml(LESS | GREATER),
                P::Less | P::LessInt | P::LessFloat => ocaml(LESS),
                P::Greater | P::GreaterInt | P::GreaterFloat => ocaml(GREATER),
                P::LessEqual | P::LessEqualInt | P::LessEqualFloat => ocaml(LESS | EQUAL),
                P::GreaterEqual | P::GreaterEqualInt | P::GreaterEqualFloat => {
                    ocaml(GREATER | EQUAL)
                }
                P::Not
                | P::Ref
                | P::Deref
                | P::Neg
                | P::Fneg
                | P::Sqrt
                | P::FloatOfInt
                | P::CharCode
                | P::CharOfCode
                | P::Hash
                | P::ArrayLength
                | P::StringLength
                | P::ArrayGet
                | P::StringGet
                | P::Compare
                | P::CompareInt
                | P::CompareFloat
                | P::Same
                | P::NotSame => Operation::Primitive(primitive),
                _ => return None,
            },
            _ => return None,
        })
    }

    #[inline(always)]
    pub fn on_words(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Operation::Exact(BinaryOp::Plus) => a.checked_add(b),
            Operation::Exact(BinaryOp::Diff) => a.checked_sub(b),
            Operation::Wrapping(Primitive::Add) => Some(integers::wrap(a.wrapping_add(b))),
            Operation::Wrapping(Primitive::Sub) => Some(integers::wrap(a.wrapping_sub(b))),
            Operation::Exact(op) => operators::word_arithmetic(op, a, b),
            Operation::Wrapping(primitive) => integers::arithmetic(primitive, a, b),
            _ => None,
        }
    }

    /// Fills `out` with the result.
    #[inline(always)]
    pub fn unary(self, tree: &Tree, a: &Value, out: &mut Value) -> Option<()> {
        use Primitive as P;
        match (self, a) {
            (Operation::Field(label), _) => out.fill_from(data::field(tree, a, label).ok()?),
            (Operation::Part(field), _) => out.fill_from_content(data::part(tree, a, field).ok()?),
            (Operation::Iszero, Value::Int(n)) => out.fill(Value::Bool(*n == 0)),
            (Operation::Minus, Value::Int(n)) => out.fill(Value::Int(n.checked_neg()?)),
            (Operation::Primitive(primitive), _) => match (primitive, a) {
                (P::Deref, Value::Cell(cell)) => cell.inspect(|content| out.fill_from(content)),
                (P::Not, Value::Bool(b)) => out.fill(Value::Bool(!b)),
                (P::Ref, _) if a.check_bound().is_ok() => {
                    out.fill(Value::Cell(Cell::new(a.copy())))
                }
                (P::Neg, Value::Int(n)) => out.fill(Value::Int(integers::wrap(-n))),
                (P::Fneg, Value::Float(x)) => out.fill(Value::Float(-x)),
                (P::Sqrt, Value::Float(x)) => out.fill(Value::Float(x.sqrt())),
                (P::FloatOfInt, Value::Int(n)) => out.fill(Value::Float(*n as f64)),
                (P::CharCode, Value::Char(c)) => out.fill(Value::Int((*c).into())),
                (P::CharOfCode, Value::Int(n)) => out.fill(Value::Char(*n as u8)),
                (P::ArrayLength, Value::Array(array)) => {
                    out.fill(Value::Int(array.items().len() as i64))
                }
                (P::StringLength, Value::Bytes(bytes)) => {
                    out.fill(Value::Int(bytes.get().len() as i64))
                }
                (P::Hash, _) => out.fill(Value::Int(primitives::hash(&Values::new(tree), a))),
                _ => return None,
            },
            _ => return None,
        }
        Some(())
    }

    #[inline(always)]
    pub fn binary(self, tree: &Tree, a: &Value, b: &Value, out: &mut Value) -> Option<()> {
        use Primitive as P;
        match (self, a, b) {
            (Operation::Exact(_) | Operation::Wrapping(_), Value::Int(a), Value::Int(b)) => {
                out.fill(Value::Int(self.on_words(*a, *b)?));
            }
            (Operation::Floats(primitive), Value::Float(a), Value::Float(b)) => {
                out.fill(Value::Float(on_floats(primitive, *a, *b)?));
            }
            (Operation::Comparison { true_when, .. }, Value::Int(a), Value::Int(b)) => {
                out.fill(Value::Bool(holds(true_when, a.cmp(b))));
            }
            (Operation::Comparison { true_when, is_ocaml: true }, ..) => {
                out.fill(Value::Bool(holds(true_when, quick_order(tree, a, b, true)?)));
            }
            (Operation::Primitive(primitive), ..) => match (primitive, a, b) {
                (P::ArrayGet, Value::Array(array), Value::Int(at)) => {
                    out.fill_from(array.items().get(usize::try_from(*at).ok()?)?);
                }
                (P::StringGet, Value::Bytes(bytes), Value::Int(at)) => {
                    out.fill(Value::Char(*bytes.get().get(usize::try_from(*at).ok()?)?));
                }
                (P::Compare | P::CompareInt | P::CompareFloat, ..) => {
                    out.fill(Value::Int(quick_order(tree, a, b, true)? as i64))
                }
                (P::Same | P::NotSame, ..) => {
                    out.fill(Value::Bool(
                        primitives::is_same(&Values::new(tree), a, b) == (primitive == P::Same),
                    ));
                }
                _ => return None,
            },
            _ => return None,
        }
        Some(())
    }
}

#[inline(always)]
pub fn holds(true_when: u8, ordering: Ordering) -> bool {
    true_when >> (ordering as i8 + 1) & 1 == 1
}

#[inline(always)]
pub fn on_floats(primitive: Primitive, a: f64, b: f64) -> Option<f64> {
    match primitive {
        Primitive::Fadd => Some(a + b),
        Primitive::Fsub => Some(a - b),
        Primitive::Fmul => Some(a * b),
        Primitive::Fdiv => Some(a / b),
        _ => None,
    }
}

/// OCaml's order on values that hold no others, and on short tuples of those.
fn quick_order(tree: &Tree, a: &Value, b: &Value, may_descend: bool) -> Option<Ordering> {
    Some(match (a, b) {
        (Value::Int(a), Value::Int(b)) => a.cmp(b),
        (Value::Char(a), Value::Char(b)) => a.cmp(b),
        (Value::Bool(a), Value::Bool(b)) => a.cmp(b),
        (Value::Float(a), Value::Float(b)) => a.partial_cmp(b)?,
        (Value::Bytes(a), Value::Bytes(b)) if a.get().len() < 256 => a.get().cmp(&b.get()),
        (Value::Nil, Value::Nil) => Ordering::Equal,
        (Value::Compound(_), Value::Nil) => Ordering::Greater,
        (Value::Constant(a), Value::Constant(b)) => tree[*a].tag.cmp(&tree[*b].tag),
        (Value::Compound(a), Value::Compound(b))
            if may_descend
                && [a, b].map(|it| it.label()) == [TUPLE; 2]
                && a.values().len() <= 8 =>
        {
            let mut parts =
                a.values().iter().zip(b.values()).map(|(a, b)| quick_order(tree, a, b, false));
            parts.find(|&order| order != Some(Ordering::Equal)).unwrap_or(Some(Ordering::Equal))?
        }
        _ => return None,
    })
}
