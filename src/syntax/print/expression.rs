//! The layout of what decl and brace notation share: operators, calls and data.

use super::Piece::{Binder, Digits, Name, RestOfCons, RestOfList, Str, Term, Text};
use super::{Items, Piece, Printer, Row, any, enclosed, is_negative, list, row};
use crate::syntax::tree::precedence::{Infix, Precedence};
use crate::syntax::{BinaryOp, FlatPattern, Node, NodeId, Notation, UnaryOp};

/// A layout, with the level at which it binds.
pub type Form<'t> = (Precedence, Row<'t>);

impl<'t> Printer<'t> {
    pub(super) fn expression(&self, id: NodeId, loosest: Precedence) -> Row<'t> {
        let is_brace = self.notation == Notation::Brace;
        let block = is_brace.then(|| self.brace_block(id)).flatten();
        let (level, pieces) = (block.or_else(|| self.operation(id, loosest)))
            .unwrap_or_else(|| (Precedence::Atom, self.atom(id)));
        match level {
            _ if level >= loosest => pieces,
            Precedence::Sequence if is_brace => enclosed("{ ", pieces, " }"),
            _ => enclosed("(", pieces, ")"),
        }
    }

    fn operation(&self, id: NodeId, loosest: Precedence) -> Option<Form<'t>> {
        Some(match self.tree[id] {
            Node::Eint(_) | Node::BigEint(_) if is_negative(self.tree, id) => {
                (Precedence::Prefix, row([Digits(id)]))
            }
            Node::Unary(UnaryOp::Not, a) if loosest <= Precedence::Negation => {
                (Precedence::Negation, row([Text("not "), Term(a, Precedence::Negation)]))
            }
            Node::Unary(UnaryOp::Not, a) => prefix("~", a),
            Node::Unary(UnaryOp::Print, a) => prefix("println ", a),
            Node::Unary(op @ (UnaryOp::Minus | UnaryOp::Deref), a) => prefix(op.symbol(), a),
            Node::Binary(BinaryOp::Eq | BinaryOp::And | BinaryOp::Or | BinaryOp::Concat, ..) => {
                return None;
            }
            Node::Binary(BinaryOp::Cons, head, tail) if self.ends_in_nil(tail) => {
                let head = self.first_item(head);
                (Precedence::Atom, row([Text("["), head, RestOfList(tail)]))
            }
            Node::Binary(BinaryOp::Cons, ..) => (Precedence::Cons, self.rest_of_cons(id)),
            Node::Binary(op, a, b) => infix(Infix::Binary(op), [" ", op.symbol()], a, b),
            Node::ShortCircuit(op, a, b) => {
                infix(Infix::ShortCircuit(op), [" ", op.symbol()], a, b)
            }
            Node::Lazy(a, b) => infix(Infix::Lazy, [" ", ":?"], a, b),
            Node::Seq(a, b) => infix(Infix::Seq, ["", ";"], a, b),
            Node::Typedef { body, .. } => (Precedence::Atom, row([Term(body, loosest)])),
            _ => return None,
        })
    }

    fn atom(&self, id: NodeId) -> Row<'t> {
        let tree = self.tree;
        match tree[id] {
            Node::Eint(_) | Node::BigEint(_) => row([Digits(id)]),
            Node::Ebool(b) => row([Text(if b { "true" } else { "false" })]),
            Node::Den(..) => row([Name(id)]),
            Node::Unit { .. } => row([Text("()")]),
            Node::Estring(text) => row([Str(&tree[text])]),
            // Unlike `nil`, this cannot be a name.
            Node::Nil => row([Text("[]")]),
            Node::Unary(UnaryOp::New, a) => row([Text("var("), any(a), Text(")")]),
            Node::Appl { callee, args } => {
                let args = list(Items::Terms(&tree[args]));
                row([Term(callee, Precedence::Atom), Text("("), args, Text(")")])
            }
            Node::Record { .. } => row([Text("{"), list(Items::Fields(id)), Text("}")]),
            // `1.a` would be read as a float.
            Node::Field(number, label)
                if matches!(tree[number], Node::Eint(_) | Node::BigEint(_)) =>
            {
                row([Text("("), any(number), Text(")."), Text(&tree[label])])
            }
            Node::Field(record, label) => {
                row([Term(record, Precedence::Atom), Text("."), Text(&tree[label])])
            }
            Node::Variant(label, content) => {
                row([Text("#"), Text(&tree[label]), Text("("), self.argument(content), Text(")")])
            }
            Node::Match { subject, arms } => {
                let (subject, arms) = (Term(subject, Precedence::Whole), Items::Arms(&tree[arms]));
                row([Text("match "), subject, Text(" { "), list(arms), Text(" }")])
            }
            Node::Arm { body, .. } => {
                self.pattern(id).into_iter().chain([Text(" -> "), any(body)]).collect()
            }
            _ => self.decl_block(id).unwrap_or_else(|| self.constructor(id)),
        }
    }

    pub(super) fn pattern(&self, arm: NodeId) -> Row<'t> {
        let arm = self.tree.flat_arm(arm);
        let [first, second] = arm.binders.map(|binder| binder.map_or(Text("_"), Binder));
        match arm.pattern {
            FlatPattern::Nil => row([Text("nil")]),
            FlatPattern::Any => row([Text("_")]),
            FlatPattern::Cons => row([first, Text(" :: "), second]),
            FlatPattern::Variant(label) => {
                row([Text("#"), Text(&self.tree[label]), Text("("), first, Text(")")])
            }
        }
    }

    /// Brace notation puts statements in a block, even between parentheses.
    pub(super) fn argument(&self, id: NodeId) -> Piece<'t> {
        if self.notation == Notation::Brace { Term(id, Precedence::Assignment) } else { any(id) }
    }

    /// A list that is too long to be shown is taken to end in `nil`.
    pub(super) fn ends_in_nil(&self, mut tail: NodeId) -> bool {
        for _ in 0..self.width {
            match self.tree[tail] {
                Node::Binary(BinaryOp::Cons, _, next) => tail = next,
                last => return last == Node::Nil,
            }
        }
        true
    }

    /// `[a = b]` is a record, so a first item that begins with such a comparison is set apart.
    fn first_item(&self, item: NodeId) -> Piece<'t> {
        let (mut leftmost, mut is_compared) = (item, false);
        for _ in 0..self.width {
            let (Node::Binary(_, left, _) | Node::ShortCircuit(_, left, _)) = self.tree[leftmost]
            else {
                break;
            };
            is_compared = matches!(self.tree[leftmost], Node::Binary(BinaryOp::Equal, ..));
            if matches!(self.tree[leftmost], Node::Binary(BinaryOp::Cons, ..)) {
                break;
            }
            leftmost = left;
        }
        let is_word = matches!(self.tree[leftmost], Node::Den(..));
        let looks_like_field = is_compared && is_word && self.notation == Notation::Decl;
        Term(item, if looks_like_field { Precedence::Comparison } else { Precedence::Assignment })
    }

    pub(super) fn rest_of_list(&self, tail: NodeId) -> Row<'t> {
        match self.tree[tail] {
            Node::Binary(BinaryOp::Cons, head, tail) => {
                let separator = if self.notation == Notation::Ocaml { "; " } else { ", " };
                row([Text(separator), Term(head, Precedence::Assignment), RestOfList(tail)])
            }
            _ => row([Text("]")]),
        }
    }

    pub(super) fn rest_of_cons(&self, tail: NodeId) -> Row<'t> {
        match self.tree[tail] {
            Node::Binary(BinaryOp::Cons, head, tail) => {
                row([Term(head, Precedence::Sum), Text(" :: "), RestOfCons(tail)])
            }
            _ => row([Term(tail, Precedence::Cons)]),
        }
    }
}

fn prefix(sign: &str, a: NodeId) -> Form<'_> {
    (Precedence::Prefix, row([Text(sign), Term(a, Precedence::Prefix)]))
}

pub fn infix(form: Infix, [blank, sign]: [&str; 2], a: NodeId, b: NodeId) -> Form<'_> {
    let [left, own, right] = form.levels();
    (own, row([Term(a, left), Text(blank), Text(sign), Text(" "), Term(b, right)]))
}
