//! The state of a program that is being written, and shorthand for adding nodes to it.

use quickcheck::Gen;

use super::names::Binding;
use super::types::Type;
use super::{Dice, Typing};
use crate::syntax::{BinaryOp, Binder, Node, NodeId, Notation, Span, Symbol, Tree, UnaryOp, print};

/// Its methods recurse, but each level takes a share of a small size.
pub struct Writer<'g> {
    pub random: &'g mut Gen,
    pub notation: Notation,
    pub typing: Typing,
    pub tree: Tree,
    /// The names in scope, the innermost last.
    pub scope: Vec<Binding>,
    /// The type variables of the polymorphic functions that are open.
    pub variables: Vec<usize>,
    pub faults_left: usize,
}

impl<'g> Writer<'g> {
    pub fn new(random: &'g mut Gen, notation: Notation, typing: Typing) -> Self {
        let faults_left = match typing {
            Typing::Untyped => 1 + random.below(2),
            _ => random.one_in(8).into(),
        };
        let (tree, scope, variables) = (Tree::default(), Vec::new(), Vec::new());
        Writer { random, notation, typing, tree, scope, variables, faults_left }
    }

    /// The text of a whole program.
    pub fn program(mut self) -> String {
        let size = 4 + self.random.below(self.random.size().max(1));
        // An integer shows more of what happened than `<fun>` does.
        let ty = if self.random.one_in(8) { self.any_type(1) } else { Type::Int };
        let root = match self.random.one_in(3) {
            true => self.expression(&ty, size),
            false => self.declaration(&ty, size),
        };
        print::whole(&self.tree, root, self.notation)
    }

    pub fn is_decl(&self) -> bool {
        self.notation == Notation::Decl
    }

    /// Two shares of what is left of `size` after one construct.
    pub fn split(&mut self, size: usize) -> (usize, usize) {
        let rest = size.saturating_sub(1);
        let first = rest / 4 + self.random.below(rest / 2 + 1);
        (first, rest - first)
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        self.tree.add(node, Span::default())
    }

    pub fn int(&mut self, n: i64) -> NodeId {
        self.add(Node::Eint(n))
    }

    pub fn den(&mut self, name: Symbol) -> NodeId {
        self.add(Node::Den(name, self.notation))
    }

    pub fn unary(&mut self, op: UnaryOp, a: NodeId) -> NodeId {
        self.add(Node::Unary(op, a))
    }

    pub fn binary(&mut self, op: BinaryOp, a: NodeId, b: NodeId) -> NodeId {
        self.add(Node::Binary(op, a, b))
    }

    /// `a op n`.
    pub fn with_literal(&mut self, op: BinaryOp, a: NodeId, n: i64) -> NodeId {
        let b = self.int(n);
        self.binary(op, a, b)
    }

    pub fn if_then_else(&mut self, guard: NodeId, then: NodeId, otherwise: NodeId) -> NodeId {
        self.add(Node::Ifthenelse { guard, then, otherwise, notation: self.notation })
    }

    pub fn let_in(&mut self, binder: Binder, value: NodeId, body: NodeId) -> NodeId {
        let binder = self.tree.add_binder(binder);
        self.add(Node::Let { binder, value, body })
    }

    pub fn fun(&mut self, params: Vec<Binder>, body: NodeId) -> NodeId {
        let params = self.tree.add_binders(params);
        self.add(Node::Fun { params, body })
    }

    pub fn appl(&mut self, callee: NodeId, args: &[NodeId]) -> NodeId {
        let args = self.tree.add_list(args);
        self.add(Node::Appl { callee, args })
    }

    pub fn rec(&mut self, name: Symbol, fun: NodeId) -> NodeId {
        let binder = self.tree.add_binder(plain(name));
        self.add(Node::Rec { binder, fun })
    }

    pub fn declrec(&mut self, binders: Vec<Binder>, values: &[NodeId], body: NodeId) -> NodeId {
        let first_binder = self.tree.add_binders(binders).first();
        let parts = self.tree.add_list(&[values, &[body]].concat());
        self.add(Node::Declrec { first_binder, parts })
    }
}

pub fn plain(name: Symbol) -> Binder {
    Binder::plain(name, Span::default())
}
