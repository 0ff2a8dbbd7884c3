//! The layout of OCaml's patterns.

use super::Piece::{self, BoundName, PatternLiteral, Term, Text};
use super::{Items, Printer, Row, any, enclosed, list, ocaml_literal, row};
use crate::syntax::tree::precedence::Precedence as L;
use crate::syntax::{BinderId, ConstructorId, ConstructorKind, NodeId, Pattern, PatternId};

/// A pattern, with the first binder of its arm.
#[derive(Clone, Copy)]
pub struct InArm(pub PatternId, pub BinderId);

impl<'t> Printer<'t> {
    /// The arm, with `pattern` in the place of its own.
    pub(super) fn ocaml_arm(&self, id: NodeId, pattern: PatternId) -> Row<'t> {
        let arm = self.tree.arm(id);
        let mut pieces = row([Piece::Pattern(InArm(pattern, arm.binders.first()), L::Sequence)]);
        pieces.extend(arm.guard.into_iter().flat_map(|guard| [Text(" when "), any(guard)]));
        pieces.extend([Text(" -> "), Term(arm.body, L::Assignment)]);
        pieces
    }

    /// An arm of `try`, which leaves out the word `exception`.
    pub(super) fn handler(&self, id: NodeId) -> Row<'t> {
        let pattern = self.tree.arm(id).pattern;
        let Pattern::Exception(inner) = self.tree[pattern] else { return row([any(id)]) };
        self.ocaml_arm(id, inner)
    }

    pub(super) fn ocaml_pattern(&self, InArm(id, first): InArm, loosest: L) -> Row<'t> {
        let part = |id, level| Piece::Pattern(InArm(id, first), level);
        let name = |at: u32| BoundName(BinderId(first.0 + at));
        let (level, pieces) = match self.tree[id] {
            Pattern::Any => (L::Atom, row([Text("_")])),
            Pattern::Name(at) => (L::Atom, row([name(at)])),
            Pattern::As(inner, at) => {
                (L::Sequence, row([part(inner, L::Sequence), Text(" as "), name(at)]))
            }
            Pattern::Or(a, b) => (
                L::Disjunction,
                row([part(a, L::Disjunction), Text(" | "), part(b, L::Disjunction)]),
            ),
            Pattern::Int(..0) => (L::Prefix, row([PatternLiteral(id)])),
            Pattern::Int(_) | Pattern::Chars(..) | Pattern::Float(_) | Pattern::Bytes(_) => {
                (L::Atom, row([PatternLiteral(id)]))
            }
            Pattern::Bool(b) => (L::Atom, row([Text(if b { "true" } else { "false" })])),
            Pattern::Unit => (L::Atom, row([Text("()")])),
            Pattern::Nil => (L::Atom, row([Text("[]")])),
            Pattern::Cons(only, tail) if self.tree[tail] == Pattern::Nil => {
                (L::Atom, row([Text("["), part(only, L::Sequence), Text("]")]))
            }
            Pattern::Cons(head, tail) => {
                (L::Cons, row([part(head, L::Sum), Text(" :: "), part(tail, L::Cons)]))
            }
            Pattern::Variant(label, content) => {
                (L::Application, row([Text(&self.tree[label]), Text(" "), part(content, L::Atom)]))
            }
            Pattern::Construct(constructor, parts) => {
                self.constructed_pattern(constructor, &self.tree[parts], first)
            }
            Pattern::Cell(content) => {
                (L::Atom, row([Text("{contents = "), part(content, L::Sequence), Text("}")]))
            }
            Pattern::Exception(inner) => {
                (L::Application, row([Text("exception "), part(inner, L::Application)]))
            }
        };
        if level >= loosest { pieces } else { enclosed("(", pieces, ")") }
    }

    fn constructed_pattern(
        &self,
        constructor: ConstructorId,
        parts: &'t [PatternId],
        first: BinderId,
    ) -> (L, Row<'t>) {
        let (kind, name) = (self.tree[constructor].kind, Text(&self.tree[constructor].name));
        let items = row([list(Items::Patterns(constructor, parts, first))]);
        let mut pieces = match (kind, parts) {
            (ConstructorKind::Tuple, _) => return (L::Atom, enclosed("(", items, ")")),
            (ConstructorKind::Array, _) => return (L::Atom, enclosed("[|", items, "|]")),
            (ConstructorKind::Record, _) => return (L::Atom, enclosed("{", items, "}")),
            (_, []) => return (L::Atom, row([name])),
            _ if !self.tree.fields(constructor).is_empty() => enclosed("{", items, "}"),
            (_, &[only]) => row([Piece::Pattern(InArm(only, first), L::Atom)]),
            _ => enclosed("(", items, ")"),
        };
        pieces.insert_from_slice(0, &[name, Text(" ")]);
        (L::Application, pieces)
    }

    pub(super) fn pattern_literal(&self, id: PatternId) -> String {
        use ocaml_literal::{character, float, string};
        match self.tree[id] {
            Pattern::Int(n) => n.to_string(),
            Pattern::Chars(first, last) if first == last => character(first),
            Pattern::Chars(first, last) => format!("{}..{}", character(first), character(last)),
            Pattern::Float(x) => float(x.get()),
            Pattern::Bytes(bytes) => string(&self.tree[bytes], self.width),
            _ => String::new(),
        }
    }
}
