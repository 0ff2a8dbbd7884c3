//! The choice of each construct, and the literals and operators.

use super::names::Role;
use super::types::Type;
use super::{Dice, Writer};
use crate::syntax::{BinaryOp as Op, Integer, Node, NodeId, ShortCircuit, Span, UnaryOp};

#[derive(Clone, Copy)]
enum Form {
    /// An operator, function or cell, as the type demands.
    Own,
    Name,
    Observation,
    Declaration,
    Conditional,
    Call,
    Effect,
    Fault,
}

impl Writer<'_> {
    /// An expression of this type, with roughly `size` constructs.
    pub(super) fn expression(&mut self, ty: &Type, size: usize) -> NodeId {
        if size <= 1 {
            return self.leaf(ty);
        }
        let when = |applies: bool, weight: usize| if applies { weight } else { 0 };
        let form = self.random.weighted(&[
            (12, Form::Own),
            (if size > 20 { 3 } else { 8 }, Form::Name),
            (when(*ty == Type::Int, 8), Form::Observation),
            (when(size > 3, 8), Form::Declaration),
            (3, Form::Conditional),
            (3, Form::Call),
            (when(self.is_decl(), 9), Form::Effect),
            (when(self.faults_left > 0, 3), Form::Fault),
        ]);
        let written = match form {
            Form::Own => None,
            Form::Name => self.use_name_as(ty, size - 1),
            Form::Observation => self.observation(size),
            Form::Declaration => Some(self.declaration(ty, size)),
            Form::Conditional => Some(self.conditional(ty, size)),
            Form::Call => Some(self.call(ty, size)),
            Form::Effect => Some(self.effect(ty, size)),
            Form::Fault => Some(self.fault(ty, size)),
        };
        written.unwrap_or_else(|| self.own_form(ty, size))
    }

    pub(super) fn leaf(&mut self, ty: &Type) -> NodeId {
        let wants_name = matches!(ty, Type::Variable(_)) || !self.random.one_in(4);
        let named = wants_name.then(|| self.find(|b| b.role == Role::Plain && b.ty == *ty));
        match (named.flatten(), ty) {
            (Some(binding), _) => self.den(binding.name),
            (None, Type::Int) => self.integer(),
            (None, Type::Bool) => {
                let truth = self.random.one_in(2);
                self.add(Node::Ebool(truth))
            }
            (None, Type::Cell(_) | Type::Function(..)) => self.own_form(ty, 0),
            (None, Type::Unbound | Type::Variable(_)) => {
                let name = self.free_name();
                self.den(name)
            }
        }
    }

    fn own_form(&mut self, ty: &Type, size: usize) -> NodeId {
        match ty {
            Type::Int => self.arithmetic(size),
            Type::Bool => self.logic(size),
            Type::Function(params, result) => self.function(params, result, size),
            Type::Cell(content) => {
                let content = self.expression(content, size.saturating_sub(1));
                self.unary(UnaryOp::New, content)
            }
            Type::Variable(_) | Type::Unbound => self.leaf(ty),
        }
    }

    /// Mostly small, and otherwise next to where some representation of integers overflows.
    pub(super) fn integer(&mut self) -> NodeId {
        if !self.random.one_in(9) {
            let small = self.random.below(13) as i64 - 3;
            return self.int(small);
        }
        let edge = 1i128 << self.random.pick(&[7, 15, 31, 31, 32, 62, 62, 63, 63, 63, 64]);
        let n = self.random.pick(&[edge, -edge]) + self.random.pick(&[-2, -1, -1, 0, 0, 1]);
        self.tree.add_integer(Integer(n.into()), Span::default())
    }

    fn observation(&mut self, size: usize) -> Option<NodeId> {
        let (first, rest) = self.split(size);
        let observed = self.observe_name(first)?;
        Some(if rest > 2 { self.combined(observed, rest) } else { observed })
    }

    /// An integer that depends on `a`, with `a` on either side of an operator.
    pub(super) fn combined(&mut self, a: NodeId, size: usize) -> NodeId {
        let b = self.expression(&Type::Int, size);
        let op = self.random.pick(&[Op::Sum, Op::Sum, Op::Diff, Op::Diff, Op::Prod]);
        if self.random.one_in(2) { self.binary(op, a, b) } else { self.binary(op, b, a) }
    }

    fn arithmetic(&mut self, size: usize) -> NodeId {
        if self.random.one_in(12) {
            return self.unary_on(UnaryOp::Minus, &Type::Int, size);
        }
        let ops = [(4, Op::Sum), (4, Op::Diff), (3, Op::Prod), (1, Op::Div), (1, Op::Mod)];
        let op = self.random.weighted(&ops);
        // A computed divisor is zero too often.
        if matches!(op, Op::Div | Op::Mod) && !self.random.one_in(4) {
            let dividend = self.expression(&Type::Int, size - 1);
            let divisor = self.random.pick(&[-1, -1, 1, 2, -2, 3, 7, 1 << 31, i64::MIN]);
            return self.with_literal(op, dividend, divisor);
        }
        let (a, b) = self.operands(&Type::Int, size);
        self.binary(op, a, b)
    }

    fn logic(&mut self, size: usize) -> NodeId {
        let (op, operand) = match (self.random.below(10), self.is_decl()) {
            (0, _) => return self.unary_on(UnaryOp::Not, &Type::Bool, size),
            (1..=3, true) => {
                let op = self.random.pick(&[ShortCircuit::AndAlso, ShortCircuit::OrElse]);
                let (a, b) = self.operands(&Type::Bool, size);
                return self.add(Node::ShortCircuit(op, a, b));
            }
            (1..=3, false) => (self.random.pick(&[Op::And, Op::Or]), Type::Bool),
            (4, true) => (self.random.pick(&[Op::Equal, Op::Ne]), Type::Bool),
            (4, false) => return self.unary_on(UnaryOp::Iszero, &Type::Int, size),
            (5..=6, true) => (self.random.pick(&[Op::Equal, Op::Ne]), Type::Int),
            (5..=6, false) => (Op::Eq, Type::Int),
            _ => (self.random.pick(&[Op::LessThan, Op::GreaterThan, Op::Leq, Op::Geq]), Type::Int),
        };
        let (a, b) = self.operands(&operand, size);
        self.binary(op, a, b)
    }

    fn conditional(&mut self, ty: &Type, size: usize) -> NodeId {
        let tested = if self.is_decl() && self.random.one_in(5) { Type::Int } else { Type::Bool };
        let guard = self.expression(&tested, size / 3);
        let (then, otherwise) = self.operands(ty, size - size / 3);
        self.if_then_else(guard, then, otherwise)
    }

    pub(super) fn unary_on(&mut self, op: UnaryOp, operand: &Type, size: usize) -> NodeId {
        let a = self.expression(operand, size.saturating_sub(1));
        self.unary(op, a)
    }

    fn operands(&mut self, ty: &Type, size: usize) -> (NodeId, NodeId) {
        let (first, second) = self.split(size);
        (self.expression(ty, first), self.expression(ty, second))
    }
}
