//! Several steps at once, for a run that nobody watches.
//!
//! Most steps only push what the next few will pop. A shortcut skips that traffic, and leaves the
//! machine in exactly the state that those steps would, with the same count. It never fails: where
//! a step might, it changes nothing, and the rules take over. Nothing here adds to the semantics.

mod arms;
mod base_case;
mod finish;
mod frames;
mod operation;
mod simple;
mod table;

use super::Labelled::{Expr1, Expr2, Expr2Again};
use super::{Machine, Stage, Value};
use crate::syntax::NodeId;
use arms::Entered;
use simple::Simple;
use table::Kind;
pub use table::Table;

/// The steps that may still be taken.
struct Fuel(u64);

/// What a shortcut hands on to the next, rather than push it on the stacks.
enum Next {
    /// `Expr1` of this construct is on top of `cstack`.
    Start(NodeId),
    /// The same, where it is known that its operands cannot all be worked out at once.
    Begin(NodeId),
    /// This construct has a frame for its body.
    Enter(NodeId, Entered),
    /// The stacks are as they should be.
    Whatever,
}

impl Machine<'_> {
    /// Takes shortcuts for as long as there is one, without passing `last_step` or a checkpoint.
    #[inline(never)]
    pub(super) fn take_shortcuts(&mut self, table: &Table, last_step: u64) {
        let budget = &self.world.budget;
        let allowed = budget.next_checkpoint().min(last_step).saturating_sub(budget.steps);
        let simple = Simple { table, tree: self.tree, closure_scope: self.run.closure_scope };
        let (mut fuel, mut next) = (Fuel(allowed), Next::Whatever);
        loop {
            next = match next {
                Next::Start(x) => self.start(x, &simple, &mut fuel).unwrap_or(Next::Begin(x)),
                Next::Begin(x) => self.begin(x, &simple, &mut fuel),
                Next::Enter(x, entered) => self.descend(x, entered, &simple, &mut fuel),
                Next::Whatever => match self.resume(&simple, &mut fuel) {
                    Some(next) => next,
                    None => break,
                },
            };
        }
        self.world.budget.steps += allowed - fuel.0;
    }

    /// All the steps of `Expr1(x)` and `Expr2(x)`, if the operands of `x` are simple.
    #[inline(always)]
    fn start(&mut self, x: NodeId, simple: &Simple, fuel: &mut Fuel) -> Option<Next> {
        let code = simple.table.code(x);
        if code.steps == 0 {
            return None;
        } else if code.is_simple {
            return self.give_simple(x, code.steps, simple, fuel).map(|()| Next::Whatever);
        } else if let (&Kind::Choice { then, otherwise }, [guard]) = (&code.kind, &*code.operands) {
            let holds = simple.truth(guard, self.env())?;
            fuel.spend(code.steps)?;
            return Some(Next::Start(if holds { then } else { otherwise }));
        } else if let Kind::Call { .. } = code.kind
            && let Some(next) = self.call_on_words(x, code, simple, fuel)
        {
            return Some(next);
        }
        let entered = self.open(code, self.env(), simple)?;
        fuel.spend(u64::from(code.steps) + entered.steps)?;
        Some(Next::Enter(x, entered))
    }

    /// The step of `Expr1(x)`, and those of its first operands for as long as they are simple.
    #[inline(always)]
    fn begin(&mut self, x: NodeId, simple: &Simple, fuel: &mut Fuel) -> Next {
        let code = simple.table.code(x);
        if fuel.spend(1u8).is_none() {
            self.cstack.push(Expr1(x));
            return Next::Whatever;
        } else if code.operands.is_empty() || matches!(code.kind, Kind::Leaf) {
            self.expr1(x);
            return Next::Whatever;
        }
        self.cstack.push(Expr2(x));
        let count = code.operands.len();
        let in_order =
            |at: usize| &code.operands[if code.is_right_to_left { count - 1 - at } else { at }];
        for at in 0..count {
            let operand = in_order(at);
            if operand.steps > 0
                && self.give_simple(operand.node, operand.steps, simple, fuel).is_some()
            {
                continue;
            }
            for later in (at + 1..count).rev() {
                self.cstack.push(Expr1(in_order(later).node));
            }
            return Next::Start(operand.node);
        }
        Next::Whatever
    }

    #[inline(always)]
    fn give_simple(
        &mut self,
        x: NodeId,
        steps: u8,
        simple: &Simple,
        fuel: &mut Fuel,
    ) -> Option<()> {
        let left = fuel.0.checked_sub(steps.into())?;
        simple.give(&mut self.tempvalstack, x, self.envstack.last()?)?;
        fuel.0 = left;
        Some(())
    }

    /// Goes on from whatever is on top of `cstack`.
    #[inline(always)]
    fn resume(&mut self, simple: &Simple, fuel: &mut Fuel) -> Option<Next> {
        fuel.spend(1u8)?;
        let top = self.cstack.pop_in_frame();
        let next = match top {
            Some(Expr1(x)) => {
                fuel.0 += 1;
                Some(Next::Start(x))
            }
            Some(Expr2(x)) => self.finish(x, simple, fuel),
            // Only the rules end a run.
            None if self.envstack.len() > 1 => {
                self.return_value();
                Some(Next::Whatever)
            }
            Some(Expr2Again(stage, x)) => self.finish_again(stage, x, simple, fuel),
            _ => None,
        };
        if next.is_none() {
            fuel.0 += 1;
            self.cstack.extend(top);
        }
        next
    }

    #[inline(always)]
    fn finish_again(
        &mut self,
        stage: Stage,
        x: NodeId,
        simple: &Simple,
        fuel: &mut Fuel,
    ) -> Option<Next> {
        match (stage, self.tempvalstack.items()) {
            (Stage::Check, [.., Value::Bool(_)]) => {}
            (Stage::Loop, _) => {
                self.discard(1);
                return Some(Next::Start(x));
            }
            (Stage::Count, &[.., Value::Int(number), Value::Int(last), _]) if number != last => {
                let Kind::For { name, body } = simple.table.code(x).kind else { return None };
                let next = number + (last - number).signum();
                let env = self.env().try_bindlist(&[name], |_, out| {
                    out.fill(Value::Int(next));
                    Some(())
                })?;
                self.discard(1);
                self.tempvalstack.top_mut(2)[0].fill(Value::Int(next));
                self.cstack.push(Expr2Again(Stage::Count, x));
                return Some(Next::Enter(x, Entered { body, env, steps: 0 }));
            }
            (Stage::Unwind, _) => return self.unwind_quickly(x, simple, fuel),
            _ => return None,
        }
        Some(Next::Whatever)
    }
}

impl Fuel {
    #[inline(always)]
    fn spend(&mut self, steps: impl Into<u64>) -> Option<()> {
        self.0 = self.0.checked_sub(steps.into())?;
        Some(())
    }
}

#[cfg(test)]
mod tests;
