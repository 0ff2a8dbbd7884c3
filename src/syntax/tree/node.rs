//! What a tree holds: constructs and binders.

use super::{
    AnnotationId, BigId, BinderId, Binders, BytesId, ConstructorId, FieldId, Float, LabelsId, List,
    NodeId, PatternId, Primitive, Symbol,
};
use crate::syntax::{BinaryOp, Notation, ShortCircuit, Span, UnaryOp};

/// One construct. Where the courses disagree on a construct's meaning, it records its notation.
/// Brace notation means what decl notation does, so its nodes record `Decl`.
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
    /// `()`. It `is_implied` where nothing was written: after an `if` with no `else`, or after a
    /// block's last `let`.
    Unit {
        is_implied: bool,
    },
    Estring(Symbol),
    /// The empty list. `[a, b]` is `a :: b :: nil`, with [`BinaryOp::Cons`].
    Nil,
    /// `head :? tail`, which evaluates neither.
    Lazy(NodeId, NodeId),
    /// One label for each value: see [`super::Tree::labels`].
    Record {
        labels: LabelsId,
        values: List,
    },
    /// `record.label`.
    Field(NodeId, Symbol),
    /// `#label(content)`.
    Variant(Symbol, NodeId),
    /// Each of `arms` is an `Arm`, and there is at least one.
    Match {
        subject: NodeId,
        arms: List,
    },
    /// A part of a `Match` and no expression of its own: see [`super::Tree::arm`].
    Arm {
        pattern: PatternId,
        first_binder: BinderId,
        body: NodeId,
    },
    /// `type name = definition; body`.
    Typedef {
        name: Symbol,
        definition: AnnotationId,
        body: NodeId,
    },
    // Only OCaml notation has the rest.
    Efloat(Float),
    Echar(u8),
    /// A string of OCaml's, which is bytes.
    Ebytes(BytesId),
    /// As many operands as the primitive takes.
    Primitive(Primitive, List),
    /// A tuple, an array, a variant, an exception, or a record with its fields as they are declared.
    Construct(ConstructorId, List),
    /// `record.field`.
    GetField(NodeId, FieldId),
    /// `record.field <- value`.
    SetField(NodeId, FieldId, NodeId),
    /// `parts` is the first value, the last value and the body: see [`super::Tree::for_parts`].
    For {
        binder: BinderId,
        parts: List,
        is_downward: bool,
    },
    /// An arm whose pattern is an `Exception` handles what `body` raises, and any other arm takes
    /// its value. With no such other arm, the value passes through.
    Try {
        body: NodeId,
        arms: List,
    },
    /// The body of an `Arm` that has a guard, and no expression of its own.
    When {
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
    /// On a function's first parameter: the type of its result, as in `fn(x) -> T {…}`.
    pub result: Option<AnnotationId>,
    /// Its `Let` was written in the same `decl` block as the `Let` around it.
    pub continues_block: bool,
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
            Node::Unit { .. } => "Unit",
            Node::Estring(_) | Node::Ebytes(_) => "Estring",
            Node::Nil => "Nil",
            Node::Lazy(..) => "Lazy",
            Node::Record { .. } => "Record",
            Node::Field(..) | Node::GetField(..) => "Field",
            Node::Variant(..) => "Variant",
            Node::Match { .. } => "Match",
            Node::Arm { .. } => "Arm",
            Node::Typedef { .. } => "Typedef",
            Node::Efloat(_) => "Efloat",
            Node::Echar(_) => "Echar",
            Node::Primitive(primitive, _) => primitive.constructor(),
            Node::Construct(ConstructorId::TUPLE | ConstructorId::MATCHED_TUPLE, _) => "Tuple",
            Node::Construct(ConstructorId::ARRAY, _) => "Array",
            Node::Construct(..) => "Construct",
            Node::SetField(..) => "SetField",
            Node::For { .. } => "For",
            Node::Try { .. } => "Try",
            Node::When { .. } => "When",
        }
    }

    /// The name, string or label that it holds itself, apart from binders and lists of labels.
    pub fn symbol(mut self) -> Option<Symbol> {
        self.symbol_mut().copied()
    }

    pub(super) fn symbol_mut(&mut self) -> Option<&mut Symbol> {
        match self {
            Node::Den(symbol, _)
            | Node::Estring(symbol)
            | Node::Field(_, symbol)
            | Node::Variant(symbol, _)
            | Node::Typedef { name: symbol, .. } => Some(symbol),
            _ => None,
        }
    }

    /// Whether one activation may evaluate its parts, and so bind their names, many times.
    pub fn is_loop(self) -> bool {
        matches!(self, Node::While { .. } | Node::For { .. })
    }

    /// Whether it is a literal or a name.
    pub fn is_leaf(self) -> bool {
        use Node::{BigEint, Den, Ebool, Eint, Estring, Nil, Unit};
        matches!(self, Eint(_) | BigEint(_) | Ebool(_) | Den(..) | Unit { .. } | Estring(_) | Nil)
            || matches!(self, Node::Efloat(_) | Node::Echar(_) | Node::Ebytes(_))
            || matches!(self, Node::Construct(_, parts) if parts.len() == 0)
    }
}

/// The pattern of every [`Node`] that only OCaml notation has, for a pass that is never given one.
macro_rules! ocaml_only {
    () => {
        $crate::syntax::Node::Efloat(_)
            | $crate::syntax::Node::Echar(_)
            | $crate::syntax::Node::Ebytes(_)
            | $crate::syntax::Node::Primitive(..)
            | $crate::syntax::Node::Construct(..)
            | $crate::syntax::Node::GetField(..)
            | $crate::syntax::Node::SetField(..)
            | $crate::syntax::Node::For { .. }
            | $crate::syntax::Node::Try { .. }
            | $crate::syntax::Node::When { .. }
    };
}
pub(crate) use ocaml_only;

impl Binder {
    pub fn plain(name: Symbol, span: Span) -> Self {
        Binder { name, span, annotation: None, result: None, continues_block: false }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_node_is_two_words() {
        assert_eq!(size_of::<super::Node>(), 16);
    }
}
