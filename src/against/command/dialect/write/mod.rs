//! Writes a program in a dialect.
//!
//! The students' grammars disagree on precedence, and on what may stand where. So this writes more
//! parentheses than any one of them needs.

mod binding;
mod data;

use super::Dialect;
use super::construct::Construct::{self, *};
use super::demands::shadowing_binders;
use super::template::{self, Fillings};
use super::types::Types;
use crate::syntax::{BinaryOp, BinderId, Node, NodeId, ShortCircuit, Term, Tree, UnaryOp};

#[derive(Clone, Copy, PartialEq)]
pub enum Parentheses {
    All,
    /// For a program that has none itself, and is there to try the precedence of operators.
    None,
}

/// The program's text, which shows its result, and the constructs in it, the outermost first.
pub fn write(
    term: &Term,
    types: &Types,
    dialect: &Dialect,
    parentheses: Parentheses,
) -> Option<(String, Vec<Construct>)> {
    let (tree, shadowing) = (&*term.tree, shadowing_binders(term));
    let mut writer = Writer { tree, types, dialect, parentheses, shadowing, used: Vec::new() };
    let text = writer.at(term.root, Place { room: Room::Block, is_shown: true })?;
    Some((text, writer.used))
}

struct Writer<'t> {
    tree: &'t Tree,
    types: &'t Types,
    dialect: &'t Dialect,
    parentheses: Parentheses,
    shadowing: Vec<BinderId>,
    used: Vec<Construct>,
}

/// What may stand in a hole without parentheses, in every grammar. Each takes those before it too.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Room {
    /// A name or a literal.
    Operand,
    /// Arithmetic, or a call.
    Argument,
    /// A comparison, a new cell or a function.
    Value,
    /// A part of a sequence.
    Statement,
    /// A `let` that reaches to the end of its block.
    Block,
}

#[derive(Clone, Copy)]
struct Place {
    room: Room,
    /// Its value is the program's result.
    is_shown: bool,
}

impl Writer<'_> {
    fn within(&mut self, id: NodeId, room: Room) -> Option<String> {
        self.at(id, Place { room, is_shown: false })
    }

    fn at(&mut self, id: NodeId, Place { room, is_shown }: Place) -> Option<String> {
        let node = self.tree[id];
        let is_binding = matches!(node, Node::Let { .. } | Node::Declrec { .. });
        let show = self.dialect.show.as_deref().unwrap_or("$a");
        if is_shown && show != "$a" && !is_binding && !matches!(node, Node::Seq(..)) {
            let value = self.within(id, room_in(show, "a"))?;
            return template::fill(show, &vec![("a", value)], &[]);
        }
        let (text, needed) = self.bare(id, is_shown)?;
        let is_statement = matches!(
            node,
            Node::Seq(..)
                | Node::While { .. }
                | Node::Binary(BinaryOp::Assign, ..)
                | Node::Unary(UnaryOp::Print, _)
        );
        if needed <= room || self.parentheses == Parentheses::None {
            return Some(text);
        }
        if is_statement {
            let group = self.spelling(Group)?;
            return template::fill(&group, &vec![("body", text)], &[]);
        }

        Some(format!("({text})"))
    }

    /// A node's text, and the room that it needs.
    fn bare(&mut self, id: NodeId, is_shown: bool) -> Option<(String, Room)> {
        use Room::{Argument, Block, Operand, Statement, Value};
        let tree = self.tree;
        Some(match tree[id] {
            Node::Eint(n) if n < 0 => self.negative(n.unsigned_abs())?,
            Node::Eint(n) => (n.to_string(), Operand),
            Node::Ebool(truth) => (self.spelling(if truth { True } else { False })?, Operand),
            Node::Den(name, _) => (tree[name].to_owned(), Operand),
            Node::Unary(UnaryOp::Minus, a) if let Node::Eint(n @ 0..) = tree[a] => {
                self.negative(n.unsigned_abs())?
            }
            Node::Unary(op, a) => {
                let (construct, needed) = unary(op)?;
                let spelling = self.spelling(construct)?;
                let a = self.within(a, room_in(&spelling, "a"))?;
                (template::fill(&spelling, &vec![("a", a)], &[])?, needed)
            }
            Node::Binary(BinaryOp::Assign, a, b) => {
                (self.form(Assign, &[("a", a, Operand), ("b", b, Argument)])?, Statement)
            }
            Node::Binary(op, a, b) => {
                let (construct, needed) = binary(op)?;
                (self.infix(construct, a, b)?, needed)
            }
            Node::ShortCircuit(ShortCircuit::AndAlso, a, b) => (self.infix(And, a, b)?, Value),
            Node::ShortCircuit(ShortCircuit::OrElse, a, b) => (self.infix(Or, a, b)?, Value),
            Node::Ifthenelse { guard, then, otherwise, .. } => {
                let parts =
                    [("guard", guard, Value), ("then", then, Block), ("else", otherwise, Block)];
                (self.form(If, &parts)?, Statement)
            }
            Node::While { guard, body } => {
                (self.form(While, &[("guard", guard, Value), ("body", body, Block)])?, Statement)
            }
            Node::Seq(first, rest) => {
                let spelling = self.spelling(Sequence)?;
                let first = self.within(first, Statement)?;
                let rest = self.at(rest, Place { room: Statement, is_shown })?;
                (template::fill(&spelling, &vec![("a", first), ("b", rest)], &[])?, Statement)
            }
            Node::Let { .. } | Node::Declrec { .. } => self.declaration(id, is_shown)?,
            Node::Fun { .. } => (self.function(id)?, Value),
            Node::Appl { callee, args } => {
                let spelling = self.spelling(Call)?;
                let function = vec![("function", self.within(callee, Operand)?)];
                let argument = |&arg| Some(vec![("argument", self.within(arg, Argument)?)]);
                let arguments: Option<Vec<Fillings>> = tree[args].iter().map(argument).collect();
                (template::fill(&spelling, &function, &arguments?)?, Argument)
            }
            _ => self.data(id)?,
        })
    }

    fn negative(&mut self, magnitude: u64) -> Option<(String, Room)> {
        let digits = vec![("digits", magnitude.to_string())];
        Some((template::fill(&self.spelling(NegativeNumber)?, &digits, &[])?, Room::Argument))
    }

    fn infix(&mut self, construct: Construct, a: NodeId, b: NodeId) -> Option<String> {
        self.form(construct, &[("a", a, Room::Operand), ("b", b, Room::Operand)])
    }

    fn form(&mut self, form: Construct, parts: &[(&'static str, NodeId, Room)]) -> Option<String> {
        let spelling = self.spelling(form)?;
        let filling = |&(hole, id, room)| Some((hole, self.within(id, room)?));
        template::fill(&spelling, &parts.iter().map(filling).collect::<Option<_>>()?, &[])
    }

    /// Notes that the program uses the construct.
    fn spelling(&mut self, construct: Construct) -> Option<String> {
        self.used.push(construct);
        self.dialect.spelling(construct).map(str::to_owned)
    }
}

/// A hole that has parentheses of its own needs no more.
fn room_in(spelling: &str, hole: &str) -> Room {
    if spelling.contains(&format!("(${hole})")) { Room::Value } else { Room::Operand }
}

fn unary(op: UnaryOp) -> Option<(Construct, Room)> {
    Some(match op {
        UnaryOp::Minus => (Negate, Room::Argument),
        UnaryOp::Deref => (Read, Room::Argument),
        UnaryOp::Not => (Not, Room::Value),
        UnaryOp::New => (New, Room::Value),
        UnaryOp::Print => (Print, Room::Statement),
        _ => return None,
    })
}

fn binary(op: BinaryOp) -> Option<(Construct, Room)> {
    Some(match op {
        BinaryOp::Plus => (Add, Room::Argument),
        BinaryOp::Diff => (Subtract, Room::Argument),
        BinaryOp::Prod => (Multiply, Room::Argument),
        BinaryOp::Div => (Divide, Room::Argument),
        BinaryOp::Mod => (Remainder, Room::Argument),
        BinaryOp::LessThan => (Less, Room::Value),
        BinaryOp::Leq => (AtMost, Room::Value),
        BinaryOp::GreaterThan => (Greater, Room::Value),
        BinaryOp::Geq => (AtLeast, Room::Value),
        BinaryOp::Equal => (Equal, Room::Value),
        BinaryOp::Ne => (Unequal, Room::Value),
        BinaryOp::Cons => (Cons, Room::Value),
        _ => return None,
    })
}
