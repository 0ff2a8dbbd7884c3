//! The small arithmetic expressions of a program, laid out for the shortcuts to work out in one go.

use crate::runtime::{Env, Found, Value, operators};
use crate::syntax::{BinaryOp, Node, NodeId, Symbol, Tree, UnaryOp};

/// Bounds a formula's size, and so how deeply [`Formulas::word`] recurses.
const MAX_STEPS: u8 = 32;

/// The formula of each node that has one.
pub struct Formulas(Vec<Option<Formula>>);

/// `a op b`. A lone operand is `a + 0`.
#[derive(Clone, Copy)]
pub struct Formula {
    op: BinaryOp,
    a: Operand,
    b: Operand,
    /// It is a comparison, so its value is a boolean.
    pub is_test: bool,
    /// The rules take two steps for each of its nodes.
    pub steps: u8,
}

#[derive(Clone, Copy)]
enum Operand {
    Literal(i32),
    Name(Symbol),
    /// `!name`.
    Content(Symbol),
    Formula(NodeId),
}

impl Formulas {
    pub fn new(tree: &Tree) -> Self {
        let mut formulas = Formulas(Vec::with_capacity(tree.node_count()));
        for id in tree.node_ids() {
            formulas
                .0
                .push(formulas.of_node(tree, id).filter(|formula| formula.steps <= MAX_STEPS));
        }
        formulas
    }

    pub fn bytes_for(tree: &Tree) -> usize {
        tree.node_count() * size_of::<Option<Formula>>()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    #[inline(always)]
    pub fn get(&self, x: NodeId) -> Option<&Formula> {
        self.0.get(x.0 as usize)?.as_ref()
    }

    /// `None` unless it is arithmetic, its names hold small integers, and so does its result.
    #[inline(always)]
    pub fn word(&self, formula: &Formula, env: &Env) -> Option<i64> {
        operators::word_arithmetic(
            formula.op,
            self.operand(formula.a, env)?,
            self.operand(formula.b, env)?,
        )
    }

    /// The same for a comparison.
    #[inline(always)]
    pub fn truth(&self, formula: &Formula, env: &Env) -> Option<bool> {
        operators::word_comparison(
            formula.op,
            self.operand(formula.a, env)?,
            self.operand(formula.b, env)?,
        )
    }

    #[inline(always)]
    fn operand(&self, operand: Operand, env: &Env) -> Option<i64> {
        match operand {
            Operand::Literal(n) => Some(n.into()),
            Operand::Name(name) => env.find_word(name),
            rarer => self.rarer_operand(rarer, env),
        }
    }

    #[inline(never)]
    fn rarer_operand(&self, operand: Operand, env: &Env) -> Option<i64> {
        match operand {
            Operand::Content(name) if let Found::Value(Value::Cell(cell)) = env.find(name)? => {
                cell.word()
            }
            Operand::Formula(inner) => self.word(self.get(inner)?, env),
            _ => None,
        }
    }

    fn of_node(&self, tree: &Tree, id: NodeId) -> Option<Formula> {
        let zero = (Operand::Literal(0), 0);
        let (op, (a, a_steps), (b, b_steps)) = match tree[id] {
            Node::Binary(op, a, b) => (op, self.as_operand(tree, a)?, self.as_operand(tree, b)?),
            Node::Unary(UnaryOp::Iszero, a) => (BinaryOp::Eq, self.as_operand(tree, a)?, zero),
            Node::Unary(UnaryOp::Minus, a) => (BinaryOp::Diff, zero, self.as_operand(tree, a)?),
            _ => {
                let (a, steps) = leaf(tree, id)?;
                return Some(Formula { op: BinaryOp::Sum, a, b: zero.0, is_test: false, steps });
            }
        };
        let is_test = op.is_comparison();
        let takes_words = is_test || operators::word_arithmetic(op, 1, 1).is_some();
        takes_words.then_some(Formula { op, a, b, is_test, steps: 2 + a_steps + b_steps })
    }

    fn as_operand(&self, tree: &Tree, id: NodeId) -> Option<(Operand, u8)> {
        leaf(tree, id).or_else(|| Some((Operand::Formula(id), self.get(id)?.steps)))
    }
}

fn leaf(tree: &Tree, id: NodeId) -> Option<(Operand, u8)> {
    match tree[id] {
        Node::Eint(n) => Some((Operand::Literal(n.try_into().ok()?), 2)),
        Node::Den(name, _) => Some((Operand::Name(name), 2)),
        Node::Unary(UnaryOp::Deref, cell) if let Node::Den(name, _) = tree[cell] => {
            Some((Operand::Content(name), 4))
        }
        _ => None,
    }
}
