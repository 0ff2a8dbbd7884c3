//! The rules for choosing an arm.

use crate::engine::machine::Labelled::{Expr2, Expr2Again};
use crate::engine::machine::{Machine, Stage, Value};
use crate::runtime::matching::{self, Chosen};
use crate::runtime::{Fault, operators};
use crate::syntax::NodeId;

impl Machine<'_> {
    pub(super) fn match_arms(&mut self, x: NodeId) -> Result<(), Fault> {
        let subject = match self.take() {
            Value::Lazy(list) if list.is_delayed() => {
                // Force the list first, and then come back to this rule.
                self.cstack.extend([Expr2(x), Expr2Again(Stage::Force, x)]);
                self.give(Value::Lazy(list));
                return Ok(());
            }
            Value::Lazy(list) => list.get(),
            value => value,
        };
        self.try_arms(x, self.tree.arms(x), subject, false)
    }

    /// Pushes a frame for the first arm that fits, as `Let` does for its body. If the arm has a
    /// guard the frame is for that, while the subject and the arm wait among the temporaries.
    pub(super) fn try_arms(
        &mut self,
        x: NodeId,
        arms: &[NodeId],
        subject: Value,
        was_raised: bool,
    ) -> Result<(), Fault> {
        let Some(Chosen { id, arm, values }) =
            matching::first_fit(self.tree, arms, &subject, was_raised)?
        else {
            return if was_raised {
                self.raise_on(subject)
            } else {
                Err(matching::no_arm(self.tree, &subject))
            };
        };
        let env = self.bindlist(self.env().clone(), arm.binders, values);
        if arm.guard.is_some() {
            self.tempvalstack.extend([subject, Value::Delayed(id, env.clone())]);
            self.cstack.push(Expr2Again(Stage::Guard, x));
        }
        self.newframes(x, arm.guard.unwrap_or(arm.body), env);
        Ok(())
    }

    pub(super) fn after_guard(&mut self, x: NodeId, guard: &Value) -> Result<(), Fault> {
        let (Value::Delayed(arm, env), subject) = (self.take(), self.take()) else {
            unreachable!("`try_arms` has left them")
        };
        if !operators::boolean(guard, 0)? {
            let later_arms = matching::arms_after(self.tree.arms(x), arm);
            return self.try_arms(x, later_arms, subject, self.tree.is_handler(arm));
        }
        self.newframes(x, self.tree.arm(arm).body, env);
        Ok(())
    }
}
