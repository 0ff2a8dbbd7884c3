//! The rules for `while` and `for`.

use crate::engine::machine::Labelled::{Expr1, Expr2Again};
use crate::engine::machine::{Machine, Stage, Value};
use crate::runtime::{Fault, operators};
use crate::syntax::{Node, NodeId};

impl Machine<'_> {
    pub(super) fn turn_of_while(&mut self, x: NodeId, body: NodeId) -> Result<(), Fault> {
        match operators::loop_guard(self.tree, &self.take())? {
            true => self.cstack.extend([Expr2Again(Stage::Loop, x), Expr1(body)]),
            false => self.give(operators::after_loop(self.tree)),
        }
        Ok(())
    }

    pub(super) fn begin_for(&mut self, x: NodeId, is_downward: bool) -> Result<(), Fault> {
        let (first, last) = operators::bounds(&self.take_both(x))?;
        match if is_downward { first >= last } else { first <= last } {
            true => self.turn_of_for(x, first, last),
            false => self.give(Value::Unit),
        }
        Ok(())
    }

    pub(super) fn next_turn_of_for(&mut self, x: NodeId) {
        let (Value::Int(last), Value::Int(number)) = (self.take(), self.take()) else {
            unreachable!("the turn has left them")
        };
        match (last - number).signum() {
            0 => self.give(Value::Unit),
            toward_last => self.turn_of_for(x, number + toward_last, last),
        }
    }

    /// The body gets a frame in which the name is bound. Both numbers wait among the temporaries.
    fn turn_of_for(&mut self, x: NodeId, number: i64, last: i64) {
        let Node::For { binder, parts, .. } = self.tree[x] else { unreachable!("it is a `For`") };
        let [.., body] = self.tree.for_parts(parts);
        self.tempvalstack.extend([Value::Int(number), Value::Int(last)]);
        self.cstack.push(Expr2Again(Stage::Count, x));
        let env = self.env().clone().bind(self.tree[binder].name, Value::Int(number));
        self.newframes(x, body, env);
    }
}
