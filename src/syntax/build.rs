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

use rustc_hash::FxHashSet;

use super::view::Pattern;
use super::{BinaryOp, Binder, Integer, Node, NodeId, Notation, Span, Term, Tree, UnaryOp, tree};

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
    Appl {
        args: usize,
    },
    Rec(String),
    Estring(String),
    /// A node with no parts and no symbol.
    Leaf(Node),
    Lazy,
    Record(Vec<String>),
    Field(String),
    Variant(String),
    Match {
        arms: usize,
    },
    Arm {
        pattern: tree::FlatPattern,
        label: Option<String>,
        names: [Option<String>; 2],
    },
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
    Eq "Whether two integers or two strings are equal.",
    LessThan "`a < b`.",
    GreaterThan "`a > b`.",
    Leq "`a <= b`.",
    Geq "`a >= b`.",
    And "Conjunction, which evaluates both operands.",
    Or "Disjunction, which evaluates both operands.",
    Concat "Two strings, joined.",
    Cons "The list `a :: b`.",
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

/// A string.
pub fn Estring(text: &str) -> Exp {
    join([], Piece::Estring(text.to_owned()))
}

/// `()`.
pub fn Unit() -> Exp {
    join([], Piece::Leaf(Node::Unit { is_implied: false }))
}

/// The empty list.
pub fn Nil() -> Exp {
    join([], Piece::Leaf(Node::Nil))
}

/// The lazy list `head :? tail`.
pub fn Lazy(head: Exp, tail: Exp) -> Exp {
    join([head, tail], Piece::Lazy)
}

/// A record. Of two fields with one label, the later is left out.
pub fn Record<'a>(fields: impl IntoIterator<Item = (&'a str, Exp)>) -> Exp {
    let mut seen = FxHashSet::default();
    let distinct = fields.into_iter().filter(|&(label, _)| seen.insert(label));
    let (labels, values): (_, Vec<_>) =
        distinct.map(|(label, value)| (label.to_owned(), value)).unzip();
    join(values, Piece::Record(labels))
}

/// The field `record.label`.
pub fn Field(record: Exp, label: &str) -> Exp {
    join([record], Piece::Field(label.to_owned()))
}

/// The variant `#label(content)`.
pub fn Variant(label: &str, content: Exp) -> Exp {
    join([content], Piece::Variant(label.to_owned()))
}

/// The body of the first arm whose pattern fits `subject`. There is always a first arm.
///
/// ```
/// use tristack::build::*;
/// use tristack::view::Pattern;
///
/// let list = Cons(Eint(7), Nil());
/// let head = (Pattern::Cons(Some("h"), None), Den("h"));
/// let term = Match(list, head, [(Pattern::Nil, Eint(0))]).into();
/// let outcome = tristack::Engine::Machine.run(&term, &Default::default(), &mut ());
/// assert_eq!(outcome.result?.to_string(), "7");
/// # Ok::<(), tristack::Error>(())
/// ```
pub fn Match<'a>(
    subject: Exp,
    first: (Pattern<'a>, Exp),
    others: impl IntoIterator<Item = (Pattern<'a>, Exp)>,
) -> Exp {
    let arms = [first].into_iter().chain(others).map(|(pattern, body)| join([body], arm(pattern)));
    let parts: Vec<Exp> = [subject].into_iter().chain(arms).collect();
    let arms = parts.len() - 1;
    join(parts, Piece::Match { arms })
}

fn arm(pattern: Pattern) -> Piece {
    let (pattern, label, names) = match pattern {
        Pattern::Nil => (tree::FlatPattern::Nil, None, [None, None]),
        Pattern::Cons(head, tail) => (tree::FlatPattern::Cons, None, [head, tail]),
        Pattern::Variant(label, content) => (tree::FlatPattern::Any, Some(label), [content, None]),
        Pattern::Any => (tree::FlatPattern::Any, None, [None, None]),
    };
    Piece::Arm {
        pattern,
        label: label.map(str::to_owned),
        names: names.map(|name| name.map(str::to_owned)),
    }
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
            Piece::Estring(text) => Node::Estring(tree.intern(&text)),
            Piece::Leaf(node) => node,
            Piece::Lazy => {
                let parts = take(2);
                Node::Lazy(parts[0], parts[1])
            }
            Piece::Record(labels) => {
                let labels: Vec<_> = labels.iter().map(|label| tree.intern(label)).collect();
                return tree.add_record(&labels, &take(labels.len()), nowhere);
            }
            Piece::Field(label) => Node::Field(take(1)[0], tree.intern(&label)),
            Piece::Variant(label) => Node::Variant(tree.intern(&label), take(1)[0]),
            Piece::Match { arms } => {
                let parts = take(arms + 1);
                Node::Match { subject: parts[0], arms: tree.add_list(&parts[1..]) }
            }
            Piece::Arm { pattern, label, names } => {
                let binders: Vec<Binder> = names.iter().flatten().map(binder).collect();
                let (binders, is_named) =
                    (tree.add_binders(binders), names.map(|name| name.is_some()));
                let pattern =
                    label.map_or(pattern, |label| tree::FlatPattern::Variant(tree.intern(&label)));
                return tree.add_flat_arm(pattern, is_named, binders, take(1)[0], nowhere);
            }
        };
        tree.add(node, nowhere)
    }
}
