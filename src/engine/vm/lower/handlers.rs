//! Lowering OCaml's `try`, and its `match` with `exception` arms.

use super::matching::Matched;
use super::{Goal, Lowering, Task};
use crate::engine::vm::ir::{Label, Op, Reg};
use crate::engine::vm::link::HandlerRecord;
use crate::syntax::{Node, NodeId};

impl Lowering<'_> {
    pub(super) fn try_body(&mut self, id: NodeId, body: NodeId, goal: Goal) {
        let (record, handler) = (self.free, self.label());
        self.emit(Op::PushHandler { record, handler }, id);
        self.set_free(record.plus(HandlerRecord::WORDS as u32));
        self.then([Task::Operand(body), Task::Handle(id, record, handler, goal)]);
    }

    pub(super) fn handle(&mut self, id: NodeId, record: Reg, handler: Label, goal: Goal) {
        let Node::Try { arms, .. } = self.tree[id] else { unreachable!("this is a `try`") };
        let (handlers, others): (Vec<_>, Vec<_>) =
            self.tree[arms].iter().partition(|&&arm| self.tree.is_handler(arm));
        let (value, end) = (self.pop(), self.label());
        self.emit(Op::PopHandler { record, handler }, id);
        let (matched, mut tasks) = (Matched::Whole(record), Vec::new());
        if others.is_empty() {
            self.deliver(value, id, goal);
            tasks.extend((goal != Goal::Return).then_some(Task::Emit(Op::Jump(end), id)));
        } else {
            self.deliver(value, id, Goal::Into(record));
            self.set_free(record.plus(1));
            tasks = self.arms(id, &others, &matched, None, goal, end);
        }
        self.set_free(record.plus(1));
        tasks.push(Task::Place(handler));
        let pass_on = Op::Raise { exception: record, is_first: false };
        tasks.extend(self.arms(id, &handlers, &matched, Some(pass_on), goal, end));
        tasks.push(Task::Place(end));
        self.tasks.extend(tasks.into_iter().rev());
    }
}
