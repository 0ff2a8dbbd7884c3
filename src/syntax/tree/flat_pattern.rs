//! The patterns of the courses' notations, whose parts can only be names or `_`.

use super::{Arm, BinderId, Binders, NodeId, Pattern, PatternId, Symbol, Tree};
use crate::syntax::Span;

/// An [`Arm`] of the courses' notations, in the form that suits a pass which knows only those.
#[derive(Clone, Copy, Debug)]
pub struct FlatArm {
    pub pattern: FlatPattern,
    /// What binds a list's head and tail, or a variant's content. A `_` binds nothing.
    pub binders: [Option<BinderId>; 2],
    pub body: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlatPattern {
    /// `nil` or `[]`.
    Nil,
    /// `h :: t` or `h :? t`. Either fits both kinds of list.
    Cons,
    /// `#label(x)`.
    Variant(Symbol),
    /// `_`.
    Any,
}

impl Tree {
    /// Takes apart an arm of a tree that is not OCaml's.
    pub fn flat_arm(&self, id: NodeId) -> FlatArm {
        let Arm { pattern, binders, body, .. } = self.arm(id);
        let binder = |part: PatternId| match self[part] {
            Pattern::Name(at) => binders.get(at as usize),
            _ => None,
        };
        let (pattern, binders) = match self[pattern] {
            Pattern::Any => (FlatPattern::Any, [None, None]),
            Pattern::Nil => (FlatPattern::Nil, [None, None]),
            Pattern::Cons(head, tail) => (FlatPattern::Cons, [binder(head), binder(tail)]),
            Pattern::Variant(label, part) => (FlatPattern::Variant(label), [binder(part), None]),
            _ => unreachable!("only OCaml notation has other patterns"),
        };
        FlatArm { pattern, binders, body }
    }

    /// `binders` has one binder for each part that `is_named`.
    pub fn add_flat_arm(
        &mut self,
        pattern: FlatPattern,
        is_named: [bool; 2],
        binders: Binders,
        body: NodeId,
        span: Span,
    ) -> NodeId {
        let mut part = |at: usize| {
            let position = u32::from(at == 1 && is_named[0]);
            self.add_pattern(if is_named[at] { Pattern::Name(position) } else { Pattern::Any })
        };
        let pattern = match pattern {
            FlatPattern::Nil => Pattern::Nil,
            FlatPattern::Cons => Pattern::Cons(part(0), part(1)),
            FlatPattern::Variant(label) => Pattern::Variant(label, part(0)),
            FlatPattern::Any => Pattern::Any,
        };
        let pattern = self.add_pattern(pattern);
        self.add_arm(Arm { pattern, binders, guard: None, body }, span)
    }
}
