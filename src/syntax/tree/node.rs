//! What a tree holds: constructs, binders and written types.

use super::{AnnotationId, BigId, BinderId, Binders, List, NodeId, Symbol};
use crate::syntax::{BinaryOp, Notation, ShortCircuit, Span, UnaryOp};

/// One construct. Where the courses disagree on a construct's meaning, it records its notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    Eint(i64),
    /// A literal too wide for `Eint`.
    BigEint(BigId),
    Ebool(bool),
    Den(Symbol, Notation),
    Unary(UnaryOp, NodeId),
    Binary(BinaryOp, NodeId, NodeId),
    ShortCircuit(ShortCircuit, NodeId, NodeId),
    Ifthenelse {
        guard: NodeId,
        then: NodeId,
        otherwise: NodeId,
        notation: Notation,
    },
    Let {
        binder: BinderId,
        value: NodeId,
        body: NodeId,
    },
    Fun {
        params: Binders,
        body: NodeId,
    },
    Appl {
        callee: NodeId,
        args: List,
    },
    Rec {
        binder: BinderId,
        fun: NodeId,
    },
    /// `parts` is the right side of each binder, and then the body: see [`super::Tree::declrec_parts`].
    Declrec {
        first_binder: BinderId,
        parts: List,
    },
    Seq(NodeId, NodeId),
    While {
        guard: NodeId,
        body: NodeId,
    },
}

/// An occurrence of a name that binds it.
#[derive(Clone, Copy, Debug)]
pub struct Binder {
    pub name: Symbol,
    pub span: Span,
    pub annotation: Option<AnnotationId>,
    /// Its `Let` was written in the same `decl` block as the `Let` around it.
    pub continues_block: bool,
}

/// A type as it was written. Its parts come before it, as a node's children do.
#[derive(Clone, Debug)]
pub enum Annotation {
    Int,
    Bool,
    Ref(AnnotationId),
    Function(Box<[AnnotationId]>, AnnotationId),
}

impl Node {
    /// The main spelling of the constructor, which traces use in either notation.
    pub fn constructor(self) -> &'static str {
        match self {
            Node::Eint(_) | Node::BigEint(_) => "Eint",
            Node::Ebool(_) => "Ebool",
            Node::Den(..) => "Den",
            Node::Unary(op, _) => op.constructor(),
            Node::Binary(op, ..) => op.constructor(),
            Node::ShortCircuit(op, ..) => op.constructor(),
            Node::Ifthenelse { .. } => "Ifthenelse",
            Node::Let { .. } => "Let",
            Node::Fun { .. } => "Fun",
            Node::Appl { .. } => "Appl",
            Node::Rec { .. } => "Rec",
            Node::Declrec { .. } => "Declrec",
            Node::Seq(..) => "Seq",
            Node::While { .. } => "While",
        }
    }
}

impl Binder {
    pub fn plain(name: Symbol, span: Span) -> Self {
        Binder { name, span, annotation: None, continues_block: false }
    }
}

impl Annotation {
    pub fn parts(&self) -> impl Iterator<Item = AnnotationId> {
        let (first, last): (&[AnnotationId], _) = match self {
            Annotation::Int | Annotation::Bool => (&[], None),
            Annotation::Ref(content) => (&[], Some(*content)),
            Annotation::Function(params, result) => (params, Some(*result)),
        };
        first.iter().copied().chain(last)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_node_is_two_words() {
        assert_eq!(size_of::<super::Node>(), 16);
    }
}
