//! Records what each step changes, by comparing the top frame before it and after.

use serde_json::{Value as Json, json};

use super::MAX_RECORD_BYTES;
use super::before::Before;
use super::code::{Code, Offsets, Table};
use super::heap::Heap;
use crate::engine::machine::{Labelled, Machine, Stage, Value};
use crate::runtime::{Host, Scope};
use crate::syntax::{Node, NodeId, UnaryOp};
use crate::trace::watch::Watch;
use crate::trace::{Ending, Window};

/// The record begins this many steps before the window, to see the scopes that it uses being made.
const LEAD_IN: u64 = 10_000;

/// Of the frames that are older than the record, it has this many below the lowest one it changes.
const FRAMES_BELOW: usize = 40;

pub struct Recorder<'a, 't> {
    watch: Watch<'a, 't>,
    window: Window,
    heap: Heap<'a, 't>,
    /// The steps that were taken and the frames that there were before the record began.
    start: u64,
    depth: usize,
    /// Those frames, from the top down to `lowest_frame`.
    frames: Table,
    lowest_frame: usize,
    changes: Table,
}

impl<'a, 't> Recorder<'a, 't> {
    pub fn new(
        machine: &'a mut Machine<'t>,
        window: Window,
        offsets: &'a Offsets,
        host: &'a mut dyn Host,
    ) -> Self {
        let heap = Heap::new(machine.tree, Code::new(machine.phrase(), offsets));
        let from = window.from.saturating_sub(LEAD_IN);
        let watch = Watch::new(machine, Window { from, ..window }, host);
        let (start, depth) = (watch.machine.stats().steps, watch.machine.envstack.len());
        let (frames, changes) = (Table::default(), Table::default());
        let mut recorder =
            Recorder { watch, window, heap, start, depth, frames, lowest_frame: depth, changes };
        recorder.record_old_frames();
        recorder
    }

    /// Takes a step and records it, unless the window or the run has ended.
    pub fn record_step(&mut self) -> bool {
        if self.watch.machine.result().is_some() {
            return false;
        }
        let before = Before::of(self.watch.machine, &mut self.heap);
        let Some((step, output)) = self.watch.step() else { return false };
        self.heap.step = step.number;
        let mut change = before.top.map_or_else(|| json!({}), |top| self.change(top, &before));
        if let Some(line) = output {
            change["print"] = line.into();
        }
        self.changes.push(&change);
        self.record_old_frames();
        true
    }

    pub fn bytes(&self) -> usize {
        self.frames.bytes() + self.changes.bytes() + self.heap.bytes()
    }

    pub fn ending(&self) -> Ending {
        Ending::of(self.watch.machine)
    }

    pub fn finish(mut self, outcome: Json) -> String {
        let phrase = self.watch.machine.phrase();
        let root = self.heap.code.number(phrase.id);
        let order = self.watch.machine.options().order_for(phrase.notation);
        let Recorder { start, depth, frames, changes, heap, .. } = &self;
        let from = self.window.from.min(self.ending().steps);
        let (constructs, scopes, writes) = (&heap.code.table, &heap.scopes, &heap.writes);
        format!(
            "{{\"root\":{root},\"order\":\"{order}\",\"start\":{start},\"from\":{from},\
             \"depth\":{depth},\"frames\":{frames},\"changes\":{changes},\
             \"constructs\":{constructs},\"scopes\":{scopes},\"writes\":{writes},\
             \"outcome\":{outcome}}}"
        )
    }

    /// A frame that has not been on top since the record began is still as it was then.
    fn record_old_frames(&mut self) {
        let (machine, heap) = (&*self.watch.machine, &mut self.heap);
        // A step pops one construct, so those that lie much deeper than this never come into view.
        let last_step = self.window.to.min(machine.options().max_steps.unwrap_or(u64::MAX));
        let reach = last_step.saturating_sub(self.start).saturating_add(LEAD_IN);
        let reach = usize::try_from(reach).unwrap_or(usize::MAX);
        while self.lowest_frame > machine.envstack.len().saturating_sub(FRAMES_BELOW) {
            self.lowest_frame -= 1;
            let frame = self.lowest_frame;
            let (all, temps) = (machine.cstack.frame(frame), machine.tempvalstack.frame(frame));
            // Nor do those that come after the page is full.
            let entry = |&e| (heap.bytes() <= MAX_RECORD_BYTES).then(|| heap.code.entry(e));
            let top_first: Vec<Json> = all.iter().rev().take(reach).map_while(entry).collect();
            let omitted = all.len() - top_first.len();
            let constructs: Table = top_first.into_iter().rev().collect();
            let temps: Table = temps.iter().map(|value| heap.value(value)).collect();
            let scope = heap.scope(&machine.envstack[frame]);
            self.frames.push(&format_args!(
                "{{\"constructs\":{constructs},\"omitted\":{omitted},\
                 \"temps\":{temps},\"scope\":{scope}}}"
            ));
        }
    }

    /// What an `Expr1` or an `Expr2` has done, besides popping `top`.
    fn change(&mut self, top: Labelled, before: &Before) -> Json {
        let mut change = json!({});
        let scope = self.scope_of_new_frame(top, before);
        let machine = &*self.watch.machine;
        let mut pushed = &machine.cstack.items()[before.constructs - 1..];
        // A step leaves either a value or something to evaluate.
        let gives = !matches!(top, Labelled::Expr1(_) | Labelled::Define(_))
            && !pushed.iter().any(|entry| matches!(entry, Labelled::Expr1(_)));
        let mut entries = |entries: &[Labelled]| {
            entries.iter().map(|&e| self.heap.code.entry(e)).collect::<Json>()
        };
        if let Some(scope) = scope {
            let in_frame = machine.cstack.frame(machine.envstack.len() - 1);
            let reused = machine.envstack.len() == before.depth;
            change["frame"] = json!({ "constructs": entries(in_frame), "scope": scope });
            if reused {
                change["reused"] = true.into();
            }
            pushed = &pushed[..pushed.len() - in_frame.len()];
        }
        if !pushed.is_empty() {
            change["push"] = entries(pushed);
        }
        let temps = machine.tempvalstack.items();
        let taken = before.temps + usize::from(gives) - temps.len();
        if taken > 0 {
            change["take"] = taken.into();
        }
        if let Some(value) = temps.last().filter(|_| gives).cloned() {
            self.note_new_value(top, &value, before);
            change["give"] = self.heap.value(&value);
        }
        if let Some(cell) = &before.target {
            self.heap.add_write(cell);
        }
        change
    }

    fn scope_of_new_frame(&mut self, top: Labelled, before: &Before) -> Option<usize> {
        let machine = &*self.watch.machine;
        let env = machine.envstack.last()?;
        let opens_frame = |x: NodeId| {
            matches!(machine.tree[x], Node::Let { .. } | Node::Appl { .. } | Node::Declrec { .. })
        };
        match top {
            Labelled::Expr2(x) if opens_frame(x) && before.names.len() == 0 => {
                self.heap.add_alias(env, before.parent);
                Some(before.parent)
            }
            Labelled::Expr2(x) if opens_frame(x) => {
                Some(self.heap.add_scope(env, before.parent, x, before.names))
            }
            Labelled::Expr2Again(Stage::Force, _) => Some(self.heap.scope(env)),
            _ => None,
        }
    }

    fn note_new_value(&mut self, top: Labelled, value: &Value, before: &Before) {
        let (Labelled::Expr2(x), machine) = (top, &*self.watch.machine) else { return };
        match (machine.tree[x], value) {
            (Node::Unary(UnaryOp::New, _), Value::Cell(cell)) => self.heap.add_cell(cell),
            _ if machine.options().scope == Scope::Dynamic => {}
            (Node::Fun { .. }, Value::Fun(_, env)) => self.heap.add_alias(env, before.scope),
            (Node::Rec { .. }, Value::Fun(_, env)) => {
                self.heap.add_scope(env, before.scope, x, before.names);
            }
            _ => {}
        }
    }
}
