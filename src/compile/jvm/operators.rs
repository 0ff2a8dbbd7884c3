//! The instructions for the operators. The types say which, so nothing is boxed or tested.

use super::code::{BOOLEAN, Code, LONG, OBJECT, STRING, VOID, width};
use super::types::PhraseTypes;
use crate::analysis::types::monomorphic::Shape;
use crate::compile::op::{Label, Op};
use crate::compile::phrase::Phrase;
use crate::syntax::{BinaryOp, NodeId, UnaryOp};

pub struct Operators<'o, 'c> {
    pub phrase: &'o Phrase<'o>,
    pub types: &'o PhraseTypes,
    pub code: &'o mut Code<'c>,
}

impl Operators<'_, '_> {
    pub fn unary(&mut self, op: UnaryOp, x: NodeId) {
        let a = self.phrase.tree.children(x)[0];
        let (operand, result) = (self.types.of(a), self.types.of(x));
        match op {
            UnaryOp::Minus => self.checked("minus", &[LONG, STRING], x),
            UnaryOp::Iszero => return self.comparison(Op::Unary(op), x),
            UnaryOp::Not => self.negate(),
            UnaryOp::New => {
                self.code.call_static(
                    &result.name,
                    "of",
                    &[&operand.descriptor],
                    &result.descriptor,
                );
            }
            UnaryOp::Deref => self.code.get(&operand.name, "content", &result.descriptor),
            UnaryOp::Print => {
                self.code.duplicate(&operand.descriptor);
                self.print(a);
            }
        }
        self.code.listing.note(&self.phrase.excerpt(x));
    }

    pub fn binary(&mut self, op: BinaryOp, x: NodeId) {
        match op {
            _ if self.compares(Op::Binary(op), x) => return self.comparison(Op::Binary(op), x),
            BinaryOp::And => self.code.plain(-1, "iand"),
            BinaryOp::Or => self.code.plain(-1, "ior"),
            BinaryOp::Eq | BinaryOp::Equal | BinaryOp::Ne => self.equality(op != BinaryOp::Ne, x),
            BinaryOp::Assign => self.assign(x),
            BinaryOp::Plus | BinaryOp::Concat if self.types.shape(x) == Shape::String => {
                self.join(x)
            }
            BinaryOp::Sum
            | BinaryOp::Plus
            | BinaryOp::Diff
            | BinaryOp::Prod
            | BinaryOp::Div
            | BinaryOp::Mod => {
                self.checked(&op.constructor().to_lowercase(), &[LONG, LONG, STRING], x);
            }
            BinaryOp::LessThan
            | BinaryOp::GreaterThan
            | BinaryOp::Leq
            | BinaryOp::Geq
            | BinaryOp::Concat
            | BinaryOp::Cons => unreachable!("these compare, join, or are refused"),
        }
        self.code.listing.note(&self.phrase.excerpt(x));
    }

    /// Whether the op compares integers.
    pub fn compares(&self, op: Op, x: NodeId) -> bool {
        jumps(op).is_some() && self.types.shape(self.phrase.tree.children(x)[0]) == Shape::Int
    }

    /// A comparison that is a guard needs no boolean of its own.
    pub fn compare_and_jump(&mut self, op: Op, x: NodeId, when: bool, to: Label) {
        let [if_true, if_false] = jumps(op).expect("the op is a comparison");
        if op == Op::Unary(UnaryOp::Iszero) {
            self.code.long(0);
        }
        self.code.plain(-3, "lcmp");
        self.code.listing.note(&self.phrase.excerpt(x));
        self.code.jump(-1, if when { if_true } else { if_false }, to);
    }

    pub fn branch(&mut self, guard: NodeId, when: bool, to: Label) {
        if self.types.shape(guard) == Shape::Int {
            self.code.long(0);
            self.code.plain(-3, "lcmp");
        }
        self.code.jump(-1, if when { "ifne" } else { "ifeq" }, to);
    }

    /// Pops a node's value and prints it.
    pub fn print(&mut self, x: NodeId) {
        let descriptor = &*self.types.of(x).descriptor;
        if let LONG | BOOLEAN = descriptor {
            return self.code.call_static("Host", "print", &[descriptor], VOID);
        }
        self.code.show(self.types.shape(x), descriptor);
        self.code.call_static("Host", "print", &[STRING], VOID);
    }

    fn comparison(&mut self, op: Op, x: NodeId) {
        let [fails, end] = ["False", "EndCompare"].map(|word| Label(word, x.0));
        self.compare_and_jump(op, x, false, fails);
        self.code.plain(1, "iconst_1");
        self.code.jump(0, "goto", end);
        self.code.label(fails);
        self.code.plain(1, "iconst_0");
        self.code.label(end);
    }

    /// Of anything but integers.
    fn equality(&mut self, if_equal: bool, x: NodeId) {
        let gives_if_equal = if self.types.shape(self.phrase.tree.children(x)[0]) == Shape::Bool {
            self.code.plain(-1, "ixor");
            false
        } else {
            // `()` is null, which this method allows.
            self.code.call_static("java/util/Objects", "equals", &[OBJECT, OBJECT], BOOLEAN);
            true
        };
        if gives_if_equal != if_equal {
            self.negate();
        }
    }

    /// Each operand is turned into a string while it is on top.
    fn join(&mut self, x: NodeId) {
        let operands = self.phrase.tree.children(x);
        let (a, b) = (operands[0], operands[1]);
        self.code.show(self.types.shape(b), &self.types.of(b).descriptor);
        if self.types.shape(a) != Shape::String {
            if self.types.shape(a) == Shape::Int {
                self.code.plain(1, "dup_x2");
                self.code.discard(STRING);
            } else {
                self.code.plain(0, "swap");
            }
            self.code.show(self.types.shape(a), &self.types.of(a).descriptor);
            self.code.plain(0, "swap");
        }
        self.code.call_static("Text", "join", &[STRING, STRING], STRING);
    }

    /// The value is copied beneath the cell, since it is also the result.
    fn assign(&mut self, x: NodeId) {
        let cell = self.types.of(self.phrase.tree.children(x)[0]);
        let content = &*self.types.of(x).descriptor;
        self.code.plain(width(content), if content == LONG { "dup2_x1" } else { "dup_x1" });
        self.code.put(&cell.name, "content", content);
    }

    fn negate(&mut self) {
        self.code.plain(1, "iconst_1");
        self.code.plain(-1, "ixor");
    }

    fn checked(&mut self, method: &str, params: &[&str], x: NodeId) {
        self.code.string(&self.phrase.position(x).to_string());
        self.code.call_static("Op", method, params, LONG);
    }
}

/// The jumps that follow `lcmp`: the one taken if the comparison holds, and the one if it does not.
fn jumps(op: Op) -> Option<[&'static str; 2]> {
    Some(match op {
        Op::Unary(UnaryOp::Iszero) | Op::Binary(BinaryOp::Eq | BinaryOp::Equal) => ["ifeq", "ifne"],
        Op::Binary(BinaryOp::Ne) => ["ifne", "ifeq"],
        Op::Binary(BinaryOp::LessThan) => ["iflt", "ifge"],
        Op::Binary(BinaryOp::GreaterThan) => ["ifgt", "ifle"],
        Op::Binary(BinaryOp::Leq) => ["ifle", "ifgt"],
        Op::Binary(BinaryOp::Geq) => ["ifge", "iflt"],
        _ => return None,
    })
}
