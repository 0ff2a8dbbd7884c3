//! What one step has changed, found by comparing the top of the stacks before it and after.

use serde_json::{Value as Json, json};

use super::heap::{Extension, Heap};
use crate::engine::machine::{Labelled, Machine, Stage, Value};
use crate::runtime::{Env, Parts, Scope};
use crate::syntax::{BinaryOp, Node, NodeId, Primitive, Symbol, UnaryOp};
use crate::trace::follow::{Effect, Opening, is_unwinding, operand, temporary};

/// What has to be known of the state that the next step is about to change.
pub struct Before {
    temps: usize,
    /// The construct under the top one, in whichever frame.
    second: Option<Labelled>,
    scope: usize,
    /// In OCaml under dynamic scope, the environment of the program's latest call.
    passed_on: Option<Env>,
    /// The cell, field, array, string or lazy list that it fills.
    target: Option<Value>,
}

impl Before {
    /// `machine` has not ended.
    pub fn of(machine: &Machine, heap: &mut Heap) -> Self {
        let env = &machine.envstack[machine.envstack.len() - 1];
        let is_passing_on = machine.options().scope == Scope::Dynamic
            && machine
                .cstack
                .top()
                .and_then(|it| it.node())
                .is_some_and(|x| machine.tree.is_library(x));
        let passed_on = match is_passing_on.then(|| env.lookup(Symbol::OTHER_SCOPE)) {
            Some(Some(Value::Delayed(_, other))) => Some(other),
            _ => None,
        };
        Before {
            temps: machine.tempvalstack.items().len(),
            second: machine.cstack.items().iter().nth_back(1).copied(),
            scope: heap.scope(env),
            passed_on,
            target: target(machine),
        }
    }

    /// What the step has done, besides popping its construct.
    pub fn change(
        &self,
        machine: &Machine,
        effect: &Effect,
        is_hidden: bool,
        heap: &mut Heap,
    ) -> Json {
        let mut change = json!({});
        let Some(top) = effect.top else { return change };
        let (constructs, depth) = (machine.cstack.items(), machine.envstack.len());
        let mut pushed = &constructs[effect.kept..];
        let (held, gives) = temporaries_left(top, pushed);
        if let Some(opening) = &effect.opening {
            let in_frame = machine.cstack.frame(depth - 1);
            change["frame"] = self.frame(machine, opening, is_hidden, heap);
            change["frame"]["constructs"] =
                in_frame.iter().map(|&it| heap.code.entry(it)).collect();
            if depth == effect.depth_before {
                change["reused"] = true.into();
            }
            if let Some(arm) = opening.arm {
                change["arm"] = arm.into();
            }
            pushed = &pushed[..pushed.len() - in_frame.len()];
        }
        if !pushed.is_empty() {
            change["push"] = pushed.iter().map(|&entry| heap.code.entry(entry)).collect();
        }
        let second = effect.kept.checked_sub(1).map(|at| constructs[at]);
        if is_unwinding(Some(top)) {
            change["unwinds"] =
                if depth < effect.depth_before { "frame" } else { "construct" }.into();
        } else if let Some(check) = second.filter(|_| second != self.second) {
            // A check that would follow another takes that one's place.
            change["replace"] = heap.code.entry(check);
        }
        let temps = machine.tempvalstack.items();
        let (kept, new) = temps.split_at(temps.len() - held - usize::from(gives));
        if self.temps > kept.len() {
            change["take"] = (self.temps - kept.len()).into();
        }
        if held > 0 {
            new[..held]
                .iter()
                .filter(|it| is_partial(it))
                .for_each(|it| heap.add_data(it, self.scope));
            change["hold"] = new[..held].iter().map(|value| heap.value(value)).collect();
        }
        if let Some(value) = new.get(held) {
            if let (Value::Slot(argument), 1) = (value, held) {
                heap.add_argument(argument);
            }
            self.note_given(machine, top, value, heap);
            change["give"] = heap.value(value);
        }
        if let Some(target) = &self.target {
            heap.add_write(target);
        }
        change
    }

    fn frame(
        &self,
        machine: &Machine,
        opening: &Opening,
        is_hidden: bool,
        heap: &mut Heap,
    ) -> Json {
        let (env, by) = (&machine.envstack[machine.envstack.len() - 1], opening.by);
        let fun = opening.callee.as_ref().map(|(fun, _)| *fun);
        let parent = match (&opening.callee, &self.passed_on) {
            _ if is_hidden => self.scope,
            (Some((fun, own)), _)
                if machine.options().scope == Scope::Static || machine.tree.is_library(*fun) =>
            {
                heap.scope_of_closure(*fun, own)
            }
            (Some(_), Some(other)) => heap.scope(other),
            _ => self.scope,
        };
        let scope = match opening.names {
            None => heap.scope(env),
            // The library's own scopes are not drawn, so its frames stay in that of their caller.
            Some(_) if is_hidden => heap.add_alias(env, parent),
            Some(names) => {
                let callee = fun.map(|fun| (fun, opening.named_by));
                heap.add_scope(env, Extension { parent, by, names, callee })
            }
        };
        let mut frame = json!({ "scope": scope });
        if is_hidden {
            frame["library"] = true.into();
        }
        if fun.is_some() && !(is_hidden && heap.code.names.hides(by)) {
            frame["call"] =
                json!({ "name": heap.code.names.of_call(fun, opening.named_by), "outer": parent });
        }
        frame
    }

    /// An object that has just been made may have the address of an older one.
    fn note_given(&self, machine: &Machine, top: Labelled, value: &Value, heap: &mut Heap) {
        let (Labelled::Expr2(x)
        | Labelled::Expr2Again(Stage::Pair | Stage::Argument | Stage::Rest, x)) = top
        else {
            return;
        };
        let is_static = machine.options().scope == Scope::Static;
        match (machine.tree[x], value) {
            (Node::Den(name, _), _) => heap.note_use(x, name, value),
            (
                Node::Unary(UnaryOp::New, _) | Node::Primitive(Primitive::Ref, _),
                Value::Cell(cell),
            ) => {
                heap.add_cell(cell);
            }
            (Node::Fun { .. }, Value::Fun(_, env)) if is_static || machine.tree.is_ocaml() => {
                heap.add_alias(env, self.scope);
            }
            (Node::Rec { .. }, Value::Fun(_, env)) if is_static => {
                let names = machine.tree.binders(x);
                heap.add_scope(env, Extension { parent: self.scope, by: x, names, callee: None });
            }
            _ if makes_data(machine, x) => heap.add_data(value, self.scope),
            _ => {}
        }
    }
}

/// How many temporaries the entries that were pushed keep for later, and whether a value follows.
fn temporaries_left(top: Labelled, pushed: &[Labelled]) -> (usize, bool) {
    let held = |entry: &Labelled| match entry {
        Labelled::Expr2Again(Stage::Guard | Stage::Count, _) => 2,
        Labelled::Expr2Again(Stage::Argument | Stage::Rest, _) => 1,
        _ => 0,
    };
    // A step leaves either a value or something to evaluate.
    let gives = !matches!(top, Labelled::Expr1(_) | Labelled::Define(_))
        && !matches!(pushed.last(), Some(Labelled::Expr1(_)));
    (pushed.iter().map(held).sum(), gives)
}

/// Whether what the `Expr2` of `x` has just given is new data, and no part of older data.
fn makes_data(machine: &Machine, x: NodeId) -> bool {
    match machine.tree[x] {
        Node::Binary(BinaryOp::Cons, ..) | Node::Lazy(..) | Node::Record { .. } => true,
        Node::Variant(..) | Node::Construct(..) => true,
        Node::Appl { .. } => {
            !matches!(machine.cstack.top(), Some(Labelled::Expr2Again(Stage::Force | Stage::Argument, own)) if *own == x)
        }
        Node::Primitive(Primitive::Raise, _) => false,
        Node::Primitive(Primitive::Deref | Primitive::ArrayGet, _) => {
            is_unwinding(machine.cstack.top().copied())
        }
        Node::Primitive(..) => true,
        _ => false,
    }
}

fn is_partial(value: &Value) -> bool {
    matches!(value, Value::Compound(data) if matches!(data.parts(), Parts::Partial([Value::Fun(..) | Value::Unset, ..])))
}

fn target(machine: &Machine) -> Option<Value> {
    let tree = machine.tree;
    let x = match *machine.cstack.top()? {
        Labelled::Expr2(x) => x,
        Labelled::Expr2Again(Stage::Store, _) => return temporary(machine, 1).cloned(),
        Labelled::Define(binder) => return machine.envstack.last()?.lookup(tree[binder].name),
        _ => return None,
    };
    let (at, count) = match tree[x] {
        Node::Binary(BinaryOp::Assign, ..) | Node::Primitive(Primitive::Assign, _) => (0, 2),
        Node::Primitive(Primitive::ArraySet | Primitive::StringSet, _) => (0, 3),
        Node::Primitive(Primitive::ArrayBlit | Primitive::StringBlit, _) => (2, 5),
        Node::SetField(_, field, _) if let Value::Compound(record) = operand(machine, x, 0, 2)? => {
            return record.values().get(tree[field].index as usize).cloned();
        }
        _ => return None,
    };
    operand(machine, x, at, count).cloned()
}
