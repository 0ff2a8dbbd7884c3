//! Patterns, and the arms of a `match` or a `try`.

use super::{
    Binders, BytesId, ConstructorId, Float, Node, NodeId, PatternId, Patterns, Symbol, Tree,
};
use crate::syntax::Span;

/// The values that an arm fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// `_`.
    Any,
    /// A name, by its position among the arm's binders.
    Name(u32),
    /// `p as name`.
    As(PatternId, u32),
    /// `p | q`. Both bind the same names.
    Or(PatternId, PatternId),
    Int(i64),
    /// The characters from the first to the second.
    Chars(u8, u8),
    Float(Float),
    Bytes(BytesId),
    Bool(bool),
    Unit,
    Nil,
    Cons(PatternId, PatternId),
    /// `#label(p)`, which OCaml notation does not have.
    Variant(Symbol, PatternId),
    /// A pattern for every part. With [`ConstructorId::ARRAY`], an array of just that length.
    Construct(ConstructorId, Patterns),
    /// `{contents = p}`.
    Cell(PatternId),
    /// `exception p`. It is only ever the whole pattern of an arm of a `Try`.
    Exception(PatternId),
}

/// One arm, taken apart.
#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub pattern: PatternId,
    /// One for each name of the pattern.
    pub binders: Binders,
    pub guard: Option<NodeId>,
    pub body: NodeId,
}

impl Tree {
    /// Takes apart a node from the arms of a `Match` or a `Try`.
    #[inline]
    pub fn arm(&self, id: NodeId) -> Arm {
        let Node::Arm { pattern, first_binder, body } = self[id] else {
            unreachable!("the arms of a `Match` are `Arm`s")
        };
        let binders =
            Binders { start: first_binder.0, len: self.pattern_names[pattern.0 as usize] };
        match self[body] {
            Node::When { guard, body } => Arm { pattern, binders, guard: Some(guard), body },
            _ => Arm { pattern, binders, guard: None, body },
        }
    }

    /// The arms of a `Match` or a `Try`. Other nodes have none.
    pub fn arms(&self, id: NodeId) -> &[NodeId] {
        if let Node::Match { arms, .. } | Node::Try { arms, .. } = self[id] {
            &self[arms]
        } else {
            &[]
        }
    }

    /// Whether this arm of a `Try` takes an exception, rather than a value.
    pub fn is_handler(&self, arm: NodeId) -> bool {
        matches!(self[self.arm(arm).pattern], Pattern::Exception(_))
    }

    pub fn add_arm(&mut self, arm: Arm, span: Span) -> NodeId {
        let Arm { pattern, binders, guard, body } = arm;
        debug_assert_eq!(binders.len, self.pattern_names[pattern.0 as usize]);
        let body = guard.map_or(body, |guard| self.add(Node::When { guard, body }, span));
        self.add(Node::Arm { pattern, first_binder: binders.first(), body }, span)
    }

    pub fn add_pattern(&mut self, mut pattern: Pattern) -> PatternId {
        if let Pattern::Construct(tuple @ ConstructorId::MATCHED_TUPLE, _) = &mut pattern {
            *tuple = ConstructorId::TUPLE;
        }
        let of = |part: PatternId| self.pattern_names[part.0 as usize];
        let names = match pattern {
            Pattern::Any | Pattern::Int(_) | Pattern::Chars(..) | Pattern::Float(_) => 0,
            Pattern::Bytes(_) | Pattern::Bool(_) | Pattern::Unit | Pattern::Nil => 0,
            Pattern::Name(at) => at + 1,
            Pattern::As(part, at) => of(part).max(at + 1),
            Pattern::Or(a, b) | Pattern::Cons(a, b) => of(a).max(of(b)),
            Pattern::Variant(_, part) | Pattern::Cell(part) | Pattern::Exception(part) => of(part),
            Pattern::Construct(_, parts) => self[parts].iter().copied().map(of).max().unwrap_or(0),
        };
        self.patterns.push(pattern);
        self.pattern_names.push(names);
        PatternId(self.patterns.len() as u32 - 1)
    }

    pub fn add_patterns(&mut self, parts: &[PatternId]) -> Patterns {
        let start = self.pattern_lists.len() as u32;
        self.pattern_lists.extend(parts);
        Patterns { start, len: parts.len() as u32 }
    }
}
