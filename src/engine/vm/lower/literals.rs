//! The literals that are operands, and so take no code.

use crate::engine::vm::ir::Operand;
use crate::engine::vm::word::Word;
use crate::syntax::{ConstructorId, ConstructorKind, Node, NodeId, Tree};

pub fn literal(tree: &Tree, id: NodeId) -> Option<Operand> {
    match tree[id] {
        Node::Eint(n) if tree.is_ocaml() => Some(Operand::of_word(Word::wrapped(n))),
        Node::Ebool(b) if tree.is_ocaml() => Some(Operand::Int(b.into())),
        Node::Unit { .. } | Node::Nil if tree.is_ocaml() => Some(Operand::Int(0)),
        Node::Echar(c) => Some(Operand::Int(c.into())),
        Node::Efloat(x) => Word::float(x.get()).map(Operand::of_word),
        Node::Construct(constructor, parts) if parts.len() == 0 => {
            bare_constructor(tree, constructor)
        }
        Node::Eint(n) => Some(Word::int(n).map_or(Operand::Literal(id), Operand::of_word)),
        Node::BigEint(_) => Some(Operand::Literal(id)),
        Node::Ebool(b) => Some(Operand::Bool(b)),
        Node::Unit { .. } => Some(Operand::Unit),
        Node::Nil => Some(Operand::Nil),
        Node::Estring(text) => Some(Operand::Text(text)),
        _ => None,
    }
}

/// The value of a constructor without parts, unless it is a block.
fn bare_constructor(tree: &Tree, constructor: ConstructorId) -> Option<Operand> {
    match tree[constructor].kind {
        ConstructorKind::Variant => {
            Some(Operand::of_word(Word::wrapped(tree[constructor].tag.into())))
        }
        ConstructorKind::Exception => Some(Operand::of_word(Word::exception(constructor.0))),
        ConstructorKind::Tuple | ConstructorKind::Array | ConstructorKind::Record => None,
    }
}
