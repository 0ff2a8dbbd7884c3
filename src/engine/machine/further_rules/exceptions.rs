//! The rules for `try` and `raise`.
//!
//! While the body of a `Try` runs, its `Expr2` waits on `cstack` like any other. That is the handler.
//! A value reaches it in the usual way. An exception pops all that lies above it, a step for each
//! construct and each frame.

use crate::engine::machine::Labelled::{Expr1, Expr2, Expr2Again};
use crate::engine::machine::{Machine, Stage, Value};
use crate::runtime::Fault;
use crate::syntax::{Node, NodeId};

impl Machine<'_> {
    pub(super) fn begin_try(&mut self, body: NodeId) {
        self.run.handlers.push(self.tempvalstack.items().len());
        self.cstack.push(Expr1(body));
    }

    /// The body has given a value.
    pub(super) fn end_try(&mut self, x: NodeId) -> Result<(), Fault> {
        self.run.handlers.pop();
        let arms = self.tree.arms(x);
        if arms.iter().all(|&arm| self.tree.is_handler(arm)) {
            return Ok(());
        }
        let value = self.take();
        self.try_arms(x, arms, value, false)
    }

    pub(in crate::engine::machine) fn raise(
        &mut self,
        x: NodeId,
        exception: Value,
    ) -> Result<(), Fault> {
        self.run.note_raise(x);
        self.raise_on(exception)
    }

    /// With no handler left, the run ends at once, and its stacks stay as they are.
    pub(super) fn raise_on(&mut self, exception: Value) -> Result<(), Fault> {
        self.give(exception);
        if self.run.handlers.is_empty() {
            return Err(Fault::Uncaught);
        }
        self.cstack.push(Expr2Again(Stage::Unwind, self.run.raised_at));
        Ok(())
    }

    pub(super) fn unwind(&mut self, x: NodeId, exception: Value) -> Result<(), Fault> {
        if let Some(handler) = self.handler_on_top() {
            self.pop_handler();
            return self.try_arms(handler, self.tree.arms(handler), exception, true);
        }
        self.pop_construct_or_frame();
        self.give(exception);
        self.cstack.push(Expr2Again(Stage::Unwind, x));
        Ok(())
    }

    #[inline]
    pub(in crate::engine::machine) fn handler_on_top(&self) -> Option<NodeId> {
        match self.cstack.top() {
            Some(&Expr2(x)) if matches!(self.tree[x], Node::Try { .. }) => Some(x),
            _ => None,
        }
    }

    /// The temporaries that its body has left go with it.
    pub(in crate::engine::machine) fn pop_handler(&mut self) {
        self.cstack.pop();
        let before_body = self.run.handlers.pop().expect("each handler has its entry");
        self.tempvalstack.discard_top(self.tempvalstack.items().len() - before_body);
    }

    #[inline]
    pub(in crate::engine::machine) fn pop_construct_or_frame(&mut self) {
        if self.cstack.pop_in_frame().is_none() {
            self.tempvalstack.empty_frame();
            self.run.note_abandoned_frame();
            self.return_value();
        }
    }
}
