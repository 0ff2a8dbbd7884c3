//! The rules for what gets its value later: suspended arguments, lazy lists and `declrec` names.

use crate::engine::machine::Labelled::{Define, Expr1, Expr2Again};
use crate::engine::machine::{Machine, Stage, Value};
use crate::runtime::{Cell, Fault, data};
use crate::syntax::{BinderId, List, NodeId};

impl Machine<'_> {
    /// Gives the value of a suspension or a slot, or sets about finding it.
    pub(in crate::engine::machine) fn force(
        &mut self,
        x: NodeId,
        pending: Value,
    ) -> Result<(), Fault> {
        match pending.content() {
            Value::Unset => return Err(Fault::TooEarly),
            Value::Delayed(..) => {
                self.cstack.push(Expr2Again(Stage::Force, x));
                self.give(pending);
            }
            value => self.give(value),
        }
        Ok(())
    }

    /// Pushes a frame that evaluates what was suspended, in the environment that it kept.
    pub(super) fn open_suspension(&mut self, x: NodeId, pending: Value) {
        let suspension = match &pending {
            Value::Slot(cell) | Value::Lazy(cell) => {
                self.give(pending.clone());
                self.cstack.push(Expr2Again(Stage::Store, x));
                cell.get()
            }
            by_name => by_name.clone(),
        };
        let Value::Delayed(code, env) = suspension else { unreachable!("it has just been seen") };
        if let Value::Lazy(_) = pending {
            self.new_empty_frames(x, env);
            self.cstack.push(Expr2Again(Stage::Pair, code));
            self.pushargs(code, &self.tree.children(code));
        } else {
            self.newframes(x, code, env);
        }
    }

    pub(super) fn store(&mut self, value: Value) {
        let (Value::Slot(cell) | Value::Lazy(cell)) = self.take() else {
            unreachable!("`open_suspension` has left it")
        };
        let kept = self.world.cells.keep_first(&cell, value);
        self.give(kept);
    }

    pub(super) fn pair(&mut self, x: NodeId, later: Value) {
        self.give(later);
        let [head, tail] = self.take_both(x);
        self.give(data::cons(head, tail));
    }

    pub(super) fn declrec(&mut self, x: NodeId, parts: List) {
        let (tree, names) = (self.tree, self.tree.binders(x));
        let (right_sides, body) = tree.declrec_parts(parts);
        if right_sides.iter().all(|&right_side| tree.is_fun(right_side)) {
            return self.newframes(x, body, self.bind_functions(names, right_sides, self.env()));
        }
        let slots = names.iter().map(|_| Value::Slot(Cell::new(Value::Unset)));
        self.newframes(x, body, self.bindlist(self.env().clone(), names, slots.collect()));
        self.expect_constructs(2 * right_sides.len());
        for (binder, &right_side) in names.iter().zip(right_sides).rev() {
            self.cstack.extend([Define(binder), Expr1(right_side)]);
        }
    }

    pub(in crate::engine::machine) fn define(&mut self, binder: BinderId) {
        let value = self.take();
        if let Some(Value::Slot(slot)) = self.env().lookup(self.tree[binder].name) {
            self.world.cells.set(&slot, value);
        }
    }
}
