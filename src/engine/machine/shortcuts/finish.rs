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
        let mut result = Value::Unit;
        match (&code.kind, temps) {
            (Kind::Operation(operation), &[Value::Int(lower), Value::Int(upper)])
                if let (a, b) =
                    if code.is_right_to_left { (upper, lower) } else { (lower, upper) }
                    && let Some(n) = operation.on_words(a, b) =>
            {
                self.discard(1);
                self.tempvalstack.top_mut(1)[0].fill(Value::Int(n));
                return Some(Next::Whatever);
            }
            (Kind::Operation(operation), [a]) => operation.unary(self.tree, a, &mut result)?,
            (Kind::Operation(operation), [_, _]) => {
                operation.binary(self.tree, operand(0), operand(1), &mut result)?
            }
            (Kind::Build(label), _) => {
                let data = Compound::try_fill(
                    *label,
                    count,
                    #[inline(always)]
                    |at, out| {
                        out.fill_from(operand(at));
                        out.check_bound().ok()
                    },
                )?;
                self.discard(count);
                self.tempvalstack.push_with(|| Value::Compound(data));
                return Some(Next::Whatever);
            }
            (Kind::Call { .. }, _) => {
                let entered = self.enter_function(
                    Found::Value(operand(0)),
                    count - 1,
                    self.env(),
                    simple,
                    #[inline(always)]
                    |at, out| {
                        out.fill_from(operand(at + 1));
                        Some(())
                    },
                )?;
                self.discard(count);
                return Some(Next::Enter(x, entered));
            }
            (Kind::Match(arms), [subject]) => {
                let entered = arms.enter(simple, subject, self.env())?;
                fuel.spend(entered.steps)?;
                self.discard(1);
                return Some(Next::Enter(x, entered));
            }
            (Kind::Let { name, body }, [value]) => {
                let env = self.env().try_bindlist(&[*name], |_, out| {
                    out.fill_from(value);
                    Some(())
                })?;
                self.discard(1);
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
                if !cell.replace_number(value) {
                    self.world.cells.set(cell, value.copy());
                }
                if *gives_value {
                    result.fill_from(value);
                }
            }
            (Kind::SetField(field), _) => {
                let Value::Slot(slot) = data::part(self.tree, operand(0), *field).ok()? else {
                    return None;
                };
                if !slot.replace_number(operand(1)) {
                    self.world.cells.set(slot, operand(1).copy());
                }
            }
            (Kind::SetItem, _) => {
                let (Value::Array(array), Value::Int(at)) = (operand(0), operand(1)) else {
                    return None;
                };
                let at = usize::try_from(*at).ok().filter(|&at| at < array.items().len())?;
                self.world.cells.set_item(array, at, operand(2).copy());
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
        }
        self.discard(count);
        self.tempvalstack.push_with(|| Value::Unit).fill_from(&result);
        result.discard();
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
            match self.tempvalstack.items() {
                [.., top] if top.owns_nothing() => std::mem::forget(self.tempvalstack.pop()),
                _ => self.tempvalstack.discard_top(1),
            }
        }
    }
}
