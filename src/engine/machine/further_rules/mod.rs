//! The rules for what the Pisa lecture's machine does not have.
//!
//! This file has the short ones, and leads to the rest.

mod arms;
mod curried;
mod exceptions;
mod loops;
mod suspensions;

use super::Labelled::{Expr1, Expr2Again};
use super::{Machine, Value};
use crate::runtime::primitives::{self, Thrown};
use crate::runtime::{Bytes, Fault, Host, TailCalls, data, operators};
use crate::syntax::{Node, NodeId};

/// Which further `Expr2` a construct waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The right operand of `&&` or `||` must be a boolean too.
    Check,
    /// A `While` drops its body's value, and tests its guard again.
    Loop,
    /// A `Den` has found a suspension, or a `Match` a lazy list. It gets a frame of its own.
    Force,
    /// A suspension that was passed by need, or a lazy list, keeps its value.
    Store,
    /// A `Lazy` that is being forced puts its head and its tail together.
    Pair,
    /// A `For` drops its body's value, and goes on to the next number.
    Count,
    /// An arm's guard has its value. The arm runs, or the next ones are tried.
    Guard,
    /// The exception that this construct has raised is on its way to a handler.
    Unwind,
    /// A suspended argument of a library function has its value.
    Argument,
    /// A call's result is called on the arguments that were left over.
    Rest,
}

impl Machine<'_> {
    /// `Expr2(x)` has been pushed.
    pub(super) fn further_expr1(&mut self, x: NodeId) {
        let tree = self.tree;
        match tree[x] {
            Node::ShortCircuit(_, first, _)
            | Node::Seq(first, _)
            | Node::While { guard: first, .. }
            | Node::Field(first, _)
            | Node::GetField(first, _)
            | Node::Variant(_, first)
            | Node::Match { subject: first, .. } => self.cstack.push(Expr1(first)),
            Node::Record { values: operands, .. }
            | Node::Primitive(_, operands)
            | Node::Construct(_, operands) => self.pushargs(x, &tree[operands]),
            Node::SetField(record, _, value) => self.pushargs(x, &[record, value]),
            Node::For { parts, .. } => self.pushargs(x, &tree[parts][..2]),
            Node::Try { body, .. } => self.begin_try(body),
            Node::BigEint(_)
            | Node::Efloat(_)
            | Node::Echar(_)
            | Node::Estring(_)
            | Node::Ebytes(_) => {}
            Node::Unit { .. }
            | Node::Nil
            | Node::Lazy(..)
            | Node::Declrec { .. }
            | Node::Typedef { .. } => {}
            Node::Arm { .. } | Node::When { .. } => unreachable!("these are parts of a `Match`"),
            Node::Eint(_)
            | Node::Ebool(_)
            | Node::Den(..)
            | Node::Fun { .. }
            | Node::Rec { .. }
            | Node::Unary(..)
            | Node::Binary(..)
            | Node::Ifthenelse { .. }
            | Node::Let { .. }
            | Node::Appl { .. } => unreachable!("the lecture has these"),
        }
    }

    pub(super) fn further_expr2(&mut self, x: NodeId, host: &mut dyn Host) -> Result<(), Fault> {
        let tree = self.tree;
        let value = match tree[x] {
            Node::BigEint(n) => operators::checked_integer(tree[n].clone(), &self.world.budget)?,
            Node::Efloat(number) => Value::Float(number.get()),
            Node::Echar(c) => Value::Char(c),
            Node::Estring(text) => Value::from_literal(tree.shared_text(text)),
            Node::Ebytes(bytes) => Value::Bytes(Bytes::literal(tree.shared_bytes(bytes))),
            Node::Unit { .. } => Value::Unit,
            Node::Nil => Value::Nil,
            Node::Lazy(..) => Value::lazy(x, self.env().captured()),
            Node::Variant(label, _) => data::variant(label, self.take()),
            Node::Record { values, .. } => {
                data::record(x, self.getargs(x, values.len()).into_iter())
            }
            Node::Construct(constructor, parts) => {
                data::construct(tree, constructor, self.getargs(x, parts.len()).into_iter())
            }
            Node::Field(_, label) => data::field(tree, &self.take(), label)?.clone(),
            Node::GetField(_, field) => data::part(tree, &self.take(), field)?.content(),
            Node::SetField(_, field, _) => {
                let [record, value] = self.take_both(x);
                data::set_part(tree, &record, field, value, &mut self.world.cells)?
            }
            Node::Primitive(primitive, operands) => {
                let operands = self.getargs(x, operands.len());
                match primitives::on_values(primitive, &operands, tree, &mut self.world, host) {
                    Ok(value) => value,
                    Err(Thrown::Exception(exception)) => return self.raise(x, exception),
                    Err(Thrown::Fault(fault)) => return Err(fault),
                }
            }
            _ => return self.go_on(x),
        };
        self.give(value);
        Ok(())
    }

    /// The `Expr2` of the constructs that decide what is evaluated next.
    fn go_on(&mut self, x: NodeId) -> Result<(), Fault> {
        match self.tree[x] {
            Node::Seq(_, next) => {
                self.take();
                self.cstack.push(Expr1(next));
            }
            Node::ShortCircuit(op, _, right) => match operators::boolean(&self.take(), 0)? {
                left if left == op.deciding_value() => self.give(Value::Bool(left)),
                _ => {
                    self.push_check(x);
                    self.cstack.push(Expr1(right));
                }
            },
            Node::Typedef { body, .. } => self.cstack.push(Expr1(body)),
            Node::Declrec { parts, .. } => self.declrec(x, parts),
            Node::While { body, .. } => self.turn_of_while(x, body)?,
            Node::For { is_downward, .. } => self.begin_for(x, is_downward)?,
            Node::Match { .. } => self.match_arms(x)?,
            Node::Try { .. } => self.end_try(x)?,
            Node::Appl { args, .. } => {
                let (function, args) = self.take_call(x, args);
                self.apply_curried(x, function, args)?;
            }
            Node::BigEint(_)
            | Node::Efloat(_)
            | Node::Echar(_)
            | Node::Estring(_)
            | Node::Ebytes(_)
            | Node::Unit { .. }
            | Node::Nil
            | Node::Lazy(..)
            | Node::Variant(..)
            | Node::Record { .. }
            | Node::Construct(..)
            | Node::Field(..)
            | Node::GetField(..)
            | Node::SetField(..)
            | Node::Primitive(..)
            | Node::Eint(_)
            | Node::Ebool(_)
            | Node::Den(..)
            | Node::Fun { .. }
            | Node::Rec { .. }
            | Node::Unary(..)
            | Node::Binary(..)
            | Node::Ifthenelse { .. }
            | Node::Let { .. }
            | Node::Arm { .. }
            | Node::When { .. } => unreachable!("the callers have these"),
        }
        Ok(())
    }

    pub(super) fn expr2_again(&mut self, stage: Stage, x: NodeId) -> Result<(), Fault> {
        let value = self.take();
        match stage {
            Stage::Check => self.give(Value::Bool(operators::boolean(&value, 1)?)),
            Stage::Loop => self.cstack.push(Expr1(x)),
            Stage::Count => self.next_turn_of_for(x),
            Stage::Force => self.open_suspension(x, value),
            Stage::Store => self.store(value),
            Stage::Pair => self.pair(x, value),
            Stage::Guard => self.after_guard(x, &value)?,
            Stage::Unwind => self.unwind(x, value)?,
            Stage::Argument | Stage::Rest => self.complete_call(x, value)?,
        }
        Ok(())
    }

    /// Leaves the check that the right operand of `x` is a boolean. If another check would get that
    /// boolean next, it could not fail, so under `Reuse` this one replaces it.
    #[inline]
    pub(super) fn push_check(&mut self, x: NodeId) {
        let may_replace = self.rules.tail_calls_at(self.tree, x) == TailCalls::Reuse;
        match self.cstack.next_in_any_frame() {
            Some(Expr2Again(Stage::Check, outer)) if may_replace => *outer = x,
            _ => self.cstack.push(Expr2Again(Stage::Check, x)),
        }
    }
}
