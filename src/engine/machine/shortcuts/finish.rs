//! The shortcuts for `Expr2`, where the operands' values are on `tempvalstack`.

use super::arms::Entered;
use super::simple::Simple;
use super::table::Kind;
use super::{Fuel, Next};
use crate::engine::machine::Labelled::Expr2Again;
use crate::engine::machine::{Machine, Stage, Value};
use crate::runtime::{Compound, Found, data};
use crate::syntax::NodeId;

impl Machine<'_> {
    /// The step of `Expr2(x)`, in its common cases. That step has been paid for.
    #[inline(always)]
    pub(super) fn finish(&mut self, x: NodeId, simple: &Simple, fuel: &mut Fuel) -> Option<Next> {
        let code = simple.table.code(x);
        let (temps, count) = (self.tempvalstack.items(), code.operands.len());
        let temps = &temps[temps.len().checked_sub(count)?..];
        let operand = |at: usize| &temps[if code.is_right_to_left { count - 1 - at } else { at }];
        let value = match (&code.kind, temps) {
            (Kind::Operation(operation), [a]) => operation.unary(self.tree, a)?,
            (Kind::Operation(operation), [_, _]) => {
                operation.binary(self.tree, operand(0), operand(1))?
            }
            (Kind::Build(label), _) if temps.iter().all(|part| part.check_bound().is_ok()) => {
                let parts = self.tempvalstack.top_mut(count);
                let data = Compound::try_new(*label, count, |at| {
                    let part = &mut parts[if code.is_right_to_left { count - 1 - at } else { at }];
                    Some(std::mem::replace(part, Value::Unit))
                });
                Value::Compound(data?)
            }
            (Kind::Call { .. }, _) => {
                let (function, arg) = (Found::Value(operand(0)), |at| Some(operand(at + 1).copy()));
                let entered = self.enter_function(function, count - 1, arg, self.env(), simple)?;
                self.discard(count);
                return Some(Next::Enter(x, entered));
            }
            (Kind::Match(arms), [subject]) => {
                let entered = arms.enter(simple, subject, self.env())?;
                fuel.spend(entered.steps)?;
                self.discard(1);
                return Some(Next::Enter(x, entered));
            }
            (Kind::Let { name, body }, _) => {
                let env = self.env().clone().bind(*name, self.take());
                return Some(Next::Enter(x, Entered { body: *body, env, steps: 0 }));
            }
            (&Kind::Choice { then, otherwise }, &[Value::Bool(holds)]) => {
                self.discard(1);
                return Some(Next::Start(if holds { then } else { otherwise }));
            }
            (&Kind::Seq(next), _) => {
                self.discard(1);
                return Some(Next::Start(next));
            }
            (&Kind::ShortCircuit { deciding_value, right }, &[Value::Bool(left)]) => {
                if left == deciding_value {
                    return Some(Next::Whatever);
                }
                self.discard(1);
                self.push_check(x);
                return Some(Next::Start(right));
            }
            (&Kind::While(body), [Value::Bool(true)]) => {
                self.discard(1);
                self.cstack.push(Expr2Again(Stage::Loop, x));
                return Some(Next::Start(body));
            }
            (Kind::Assign { gives_value }, _) => {
                let (Value::Cell(cell), value) = (operand(0), operand(1)) else { return None };
                value.check_bound().ok()?;
                self.world.cells.set(cell, value.copy());
                if *gives_value { value.copy() } else { Value::Unit }
            }
            (Kind::SetField(field), _) => data::set_part(
                self.tree,
                operand(0),
                *field,
                operand(1).copy(),
                &mut self.world.cells,
            )
            .ok()?,
            (Kind::SetItem, _) => {
                let (Value::Array(array), Value::Int(at)) = (operand(0), operand(1)) else {
                    return None;
                };
                let at = usize::try_from(*at).ok().filter(|&at| at < array.items().len())?;
                self.world.cells.set_item(array, at, operand(2).copy());
                Value::Unit
            }
            (Kind::Try(_), _) => {
                self.run.handlers.pop();
                return Some(Next::Whatever);
            }
            (Kind::Raise, _) if !self.run.handlers.is_empty() => {
                let exception = self.take();
                return self.raise(x, exception).ok().map(|()| Next::Whatever);
            }
            _ => return None,
        };
        self.discard(count);
        self.give(value);
        Some(Next::Whatever)
    }

    /// The steps that pop constructs and frames, and the one that enters a handler. The first has
    /// been paid for.
    pub(super) fn unwind_quickly(
        &mut self,
        x: NodeId,
        simple: &Simple,
        fuel: &mut Fuel,
    ) -> Option<Next> {
        let Some(handler) = self.handler_on_top() else {
            let exception = self.take();
            self.pop_construct_or_frame();
            while self.handler_on_top().is_none() && fuel.spend(1u8).is_some() {
                self.pop_construct_or_frame();
            }
            self.give(exception);
            self.cstack.push(Expr2Again(Stage::Unwind, x));
            return Some(Next::Whatever);
        };
        let Kind::Try(arms) = &simple.table.code(handler).kind else { return None };
        let entered = arms.enter(simple, self.tempvalstack.items().last()?, self.env())?;
        fuel.spend(entered.steps)?;
        self.pop_handler();
        Some(Next::Enter(handler, entered))
    }

    #[inline(always)]
    pub(super) fn discard(&mut self, count: usize) {
        for _ in 0..count {
            self.take().discard();
        }
    }
}
