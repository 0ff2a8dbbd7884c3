//! Constructors that mirror the term notation, for building a [`Term`] in Rust.
//!
//! ```
//! use tristack::build::*;
//!
//! let term: tristack::Term = Let("x", Eint(2), Sum(Den("x"), Eint(1))).into();
//! assert_eq!(term.to_string(), r#"Let("x", Eint 2, Sum(Den "x", Eint 1))"#);
//! ```

#![allow(non_snake_case)]

use std::collections::VecDeque;

use super::{BinaryOp, Binder, Integer, Node, NodeId, Notation, Span, Term, Tree, UnaryOp};

/// A term being built. `.into()` makes it a [`Term`].
// Kept flat, in postfix order, so that cloning or dropping a deep one does not recurse.
#[derive(Clone, Debug)]
pub struct Exp(VecDeque<Piece>);

#[derive(Clone, Debug)]
enum Piece {
    Eint(Integer),
    Ebool(bool),
    Den(String),
    Unary(UnaryOp),
    Binary(BinaryOp),
    Ifthenelse,
    Let(String),
    Fun(Vec<String>),
    Appl { args: usize },
    Rec(String),
}

/// An integer.
pub fn Eint(n: impl Into<Integer>) -> Exp {
    join([], Piece::Eint(n.into()))
}

/// A boolean.
pub fn Ebool(b: bool) -> Exp {
    join([], Piece::Ebool(b))
}

/// The value that `name` denotes.
pub fn Den(name: &str) -> Exp {
    join([], Piece::Den(name.to_owned()))
}

macro_rules! operators {
    ($kind:ident($op:ident) $operands:tt: $($name:ident $doc:literal,)*) => {
        $(operators!(@one $kind $op $operands $name $doc);)*
    };
    (@one $kind:ident $op:ident ($($operand:ident),*) $name:ident $doc:literal) => {
        #[doc = $doc]
        pub fn $name($($operand: Exp),*) -> Exp {
            join([$($operand),*], Piece::$kind($op::$name))
        }
    };
}

operators! { Unary(UnaryOp) (a):
    Minus "`-a`.",
    Iszero "Whether `a` is zero.",
    Not "The negation of a boolean.",
}

operators! { Binary(BinaryOp) (a, b):
    Sum "`a + b`.",
    Diff "`a - b`.",
    Prod "`a * b`.",
    Div "`a / b`, truncated toward zero.",
    Mod "The remainder of `a / b`, with the sign of `a`.",
    Eq "Whether two integers are equal.",
    LessThan "`a < b`.",
    GreaterThan "`a > b`.",
    Leq "`a <= b`.",
    Geq "`a >= b`.",
    And "Conjunction, which evaluates both operands.",
    Or "Disjunction, which evaluates both operands.",
}

/// A conditional.
pub fn Ifthenelse(guard: Exp, then: Exp, otherwise: Exp) -> Exp {
    join([guard, then, otherwise], Piece::Ifthenelse)
}

/// `body`, with `name` bound to the value of `value`.
pub fn Let(name: &str, value: Exp, body: Exp) -> Exp {
    join([value, body], Piece::Let(name.to_owned()))
}

/// A function.
pub fn Fun<'a>(params: impl IntoIterator<Item = &'a str>, body: Exp) -> Exp {
    join([body], Piece::Fun(params.into_iter().map(str::to_owned).collect()))
}

/// A call.
pub fn Appl(callee: Exp, args: impl IntoIterator<Item = Exp>) -> Exp {
    let parts: Vec<Exp> = [callee].into_iter().chain(args).collect();
    let args = parts.len() - 1;
    join(parts, Piece::Appl { args })
}

/// The function `fun`, which may call itself as `name`.
pub fn Rec(name: &str, fun: Exp) -> Exp {
    join([fun], Piece::Rec(name.to_owned()))
}

/// Short for `Let(name, Rec(name, fun), body)`.
pub fn Letrec(name: &str, fun: Exp, body: Exp) -> Exp {
    Let(name, Rec(name, fun), body)
}

/// Moves the shorter side of each join, so that building takes near-linear time at any shape.
fn join(parts: impl IntoIterator<Item = Exp>, head: Piece) -> Exp {
    let mut whole = VecDeque::new();
    for Exp(mut part) in parts {
        if whole.len() >= part.len() {
            whole.append(&mut part);
        } else {
            whole.into_iter().rev().for_each(|piece| part.push_front(piece));
            whole = part;
        }
    }
    whole.push_back(head);
    Exp(whole)
}

impl From<Exp> for Term {
    fn from(Exp(pieces): Exp) -> Term {
        let mut tree = Tree::default();
        let mut built = Vec::new();
        for piece in pieces {
            let id = piece.add_to(&mut tree, &mut built);
            built.push(id);
        }
        Term::new(tree, built[0], Notation::Term)
    }
}

impl Piece {
    fn add_to(self, tree: &mut Tree, built: &mut Vec<NodeId>) -> NodeId {
        let nowhere = Span::default();
        let mut take = |count: usize| built.split_off(built.len() - count);
        let mut binder = |name: &String| Binder::plain(tree.intern(name), nowhere);
        let node = match self {
            Piece::Eint(n) => return tree.add_integer(n, nowhere),
            Piece::Ebool(b) => Node::Ebool(b),
            Piece::Den(name) => Node::Den(tree.intern(&name), Notation::Term),
            Piece::Unary(op) => Node::Unary(op, take(1)[0]),
            Piece::Binary(op) => {
                let parts = take(2);
                Node::Binary(op, parts[0], parts[1])
            }
            Piece::Ifthenelse => {
                let parts = take(3);
                let (guard, then, otherwise) = (parts[0], parts[1], parts[2]);
                Node::Ifthenelse { guard, then, otherwise, notation: Notation::Term }
            }
            Piece::Let(name) => {
                let (binder, parts) = (binder(&name), take(2));
                Node::Let { binder: tree.add_binder(binder), value: parts[0], body: parts[1] }
            }
            Piece::Fun(params) => {
                let params: Vec<Binder> = params.iter().map(binder).collect();
                Node::Fun { params: tree.add_binders(params), body: take(1)[0] }
            }
            Piece::Appl { args } => {
                let parts = take(args + 1);
                Node::Appl { callee: parts[0], args: tree.add_list(&parts[1..]) }
            }
            Piece::Rec(name) => {
                let binder = binder(&name);
                Node::Rec { binder: tree.add_binder(binder), fun: take(1)[0] }
            }
        };
        tree.add(node, nowhere)
    }
}
