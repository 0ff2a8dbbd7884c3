//! A read-only view of a term, for writing evaluators and analyses outside this crate.

use std::fmt;

pub use super::tree::{BinaryOp, ShortCircuit, UnaryOp};
use super::{Binders, Integer, Node, NodeId, Notation, Term, Tree, print, tree};

/// A part of a [`Term`]. It prints in the term's notation.
#[derive(Clone, Copy)]
pub struct Subterm<'t> {
    pub(crate) tree: &'t Tree,
    pub(crate) id: NodeId,
    pub(crate) notation: Notation,
}

/// The outermost construct of a [`Subterm`], with its parts.
///
/// A `decl` or `def` of several bindings is one `Let` or `Declrec` for each, and `Letrec` is a
/// `Let` of a `Rec`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Construct<'t> {
    /// An integer literal.
    Eint(Integer),
    /// A boolean literal.
    Ebool(bool),
    /// A name.
    Den(&'t str),
    /// An operator and its operand.
    Unary(UnaryOp, Subterm<'t>),
    /// An operator and its two operands.
    Binary(BinaryOp, Subterm<'t>, Subterm<'t>),
    /// `&&` or `||`, and its two operands.
    ShortCircuit(ShortCircuit, Subterm<'t>, Subterm<'t>),
    /// The guard and the two branches.
    Ifthenelse(Subterm<'t>, Subterm<'t>, Subterm<'t>),
    /// The name, its right side and the body.
    Let(&'t str, Subterm<'t>, Subterm<'t>),
    /// The parameters and the body.
    Fun(Vec<&'t str>, Subterm<'t>),
    /// The function and the arguments.
    Appl(Subterm<'t>, Vec<Subterm<'t>>),
    /// The function's own name, and the function.
    Rec(&'t str, Subterm<'t>),
    /// Each name with its right side, and the body.
    Declrec(Vec<(&'t str, Subterm<'t>)>, Subterm<'t>),
    /// `a; b`.
    Seq(Subterm<'t>, Subterm<'t>),
    /// The guard and the body.
    While(Subterm<'t>, Subterm<'t>),
    /// `()`, which is also the missing branch of an `if` without `else`.
    Unit,
    /// A string literal.
    Estring(&'t str),
    /// The empty list. `[a, b]` is `a :: b :: nil`, made with [`BinaryOp::Cons`].
    Nil,
    /// The head and the tail of `h :? t`.
    Lazy(Subterm<'t>, Subterm<'t>),
    /// Each field's label and value.
    Record(Vec<(&'t str, Subterm<'t>)>),
    /// The record and the label of `r.a`.
    Field(Subterm<'t>, &'t str),
    /// The label and the content of `#some(a)`.
    Variant(&'t str, Subterm<'t>),
    /// What is matched, and each arm's pattern and body.
    Match(Subterm<'t>, Vec<(Pattern<'t>, Subterm<'t>)>),
    /// The name that `type Name = T; rest` defines, and the rest.
    Typedef(&'t str, Subterm<'t>),
}

/// What an arm of a `match` fits, and the names that it binds. `None` stands for `_`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern<'t> {
    /// The empty list.
    Nil,
    /// A list's head and tail, whether or not it is lazy.
    Cons(Option<&'t str>, Option<&'t str>),
    /// A variant with this label, and its content.
    Variant(&'t str, Option<&'t str>),
    /// Any value.
    Any,
}

impl Term {
    /// The whole term, as a view that can be taken apart.
    pub fn root(&self) -> Subterm<'_> {
        Subterm { tree: &self.tree, id: self.root, notation: self.notation }
    }
}

impl<'t> Subterm<'t> {
    /// Takes it apart by one level.
    pub fn construct(self) -> Construct<'t> {
        let tree = self.tree;
        let sub = |id: NodeId| Subterm { id, ..self };
        let names = |binders: Binders| binders.iter().map(|binder| tree.binder_name(binder));
        match tree[self.id] {
            Node::Eint(n) => Construct::Eint(n.into()),
            Node::BigEint(big) => Construct::Eint(tree[big].clone()),
            Node::Ebool(b) => Construct::Ebool(b),
            Node::Den(name, _) => Construct::Den(&tree[name]),
            Node::Unary(op, a) => Construct::Unary(op, sub(a)),
            Node::Binary(BinaryOp::Plus, a, b) => Construct::Binary(BinaryOp::Sum, sub(a), sub(b)),
            Node::Binary(op, a, b) => Construct::Binary(op, sub(a), sub(b)),
            Node::ShortCircuit(op, a, b) => Construct::ShortCircuit(op, sub(a), sub(b)),
            Node::Ifthenelse { guard, then, otherwise, .. } => {
                Construct::Ifthenelse(sub(guard), sub(then), sub(otherwise))
            }
            Node::Let { binder, value, body } => {
                Construct::Let(tree.binder_name(binder), sub(value), sub(body))
            }
            Node::Fun { params, body } => Construct::Fun(names(params).collect(), sub(body)),
            Node::Appl { callee, args } => {
                Construct::Appl(sub(callee), tree[args].iter().copied().map(sub).collect())
            }
            Node::Rec { binder, fun } => Construct::Rec(tree.binder_name(binder), sub(fun)),
            Node::Declrec { parts, .. } => {
                let (values, body) = tree.declrec_parts(parts);
                let bindings = names(tree.binders(self.id)).zip(values.iter().copied().map(sub));
                Construct::Declrec(bindings.collect(), sub(body))
            }
            Node::Seq(a, b) => Construct::Seq(sub(a), sub(b)),
            Node::While { guard, body } => Construct::While(sub(guard), sub(body)),
            Node::Unit { .. } => Construct::Unit,
            Node::Estring(text) => Construct::Estring(&tree[text]),
            Node::Nil => Construct::Nil,
            Node::Lazy(head, tail) => Construct::Lazy(sub(head), sub(tail)),
            Node::Record { values, .. } => {
                let labels = tree.labels(self.id).iter().map(|&label| &tree[label]);
                Construct::Record(labels.zip(tree[values].iter().copied().map(sub)).collect())
            }
            Node::Field(record, label) => Construct::Field(sub(record), &tree[label]),
            Node::Variant(label, content) => Construct::Variant(&tree[label], sub(content)),
            Node::Match { subject, arms } => Construct::Match(
                sub(subject),
                tree[arms].iter().map(|&arm| self.arm(arm)).collect(),
            ),
            super::ocaml_only!() => unreachable!("no `Term` is in OCaml notation"),
            Node::Arm { .. } => unreachable!("an arm is shown as a part of its `Match`"),
            Node::Typedef { name, body, .. } => Construct::Typedef(&tree[name], sub(body)),
        }
    }

    fn arm(self, id: NodeId) -> (Pattern<'t>, Subterm<'t>) {
        let arm = self.tree.flat_arm(id);
        let [first, second] = arm.binders.map(|binder| Some(self.tree.binder_name(binder?)));
        let pattern = match arm.pattern {
            tree::FlatPattern::Nil => Pattern::Nil,
            tree::FlatPattern::Cons => Pattern::Cons(first, second),
            tree::FlatPattern::Variant(label) => Pattern::Variant(&self.tree[label], first),
            tree::FlatPattern::Any => Pattern::Any,
        };
        (pattern, Subterm { id: arm.body, ..self })
    }
}

impl fmt::Display for Subterm<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&print::whole(self.tree, self.id, self.notation))
    }
}

impl fmt::Debug for Subterm<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
