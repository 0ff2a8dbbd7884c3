//! Records what each step changes, by comparing the top frame before it and after.
//!
//! `../stepper/run/record.js` describes the JSON that is written here.

mod change;
mod code;
mod heap;
mod numbering;
mod offsets;
mod table;

use serde_json::{Value as Json, json};

use super::follow::Frame;
use super::names::Names;
use super::transcript::Transcript;
use super::watch::Watch;
use super::{Ending, Window};
use crate::engine::machine::Machine;
use crate::memory::Size;
use crate::runtime::Host;
use crate::syntax::spelling::grouped;
use crate::syntax::{Error, ErrorKind, Node, NodeId, Tree};
use change::Before;
use code::Code;
use heap::Heap;
pub use offsets::Offsets;
use table::Table;

/// The records of one page together. Browsers labour to load more.
pub const MAX_RECORD_BYTES: usize = 64 << 20;

/// One step pushes all of a call's arguments or a `declrec`'s bindings, and is recorded whole.
const MAX_PARTS: usize = 100_000;

/// The record begins this many steps before the window, to see the scopes that it uses being made.
const LEAD_IN: u64 = 10_000;

/// Of the frames that are older than the record, it has this many below the lowest one it changes.
const FRAMES_BELOW: usize = 40;

/// Runs `machine` to the end of the window, and gives its record. Once that is longer than `room`,
/// the run is cut with an error.
pub fn record(
    machine: &mut Machine,
    window: Window,
    room: usize,
    offsets: &Offsets,
    host: &mut dyn Host,
) -> (String, Ending) {
    let mut recorder = Recorder::new(machine, window, offsets, host);
    let mut is_full = false;
    while !is_full && recorder.record_step() {
        is_full = recorder.bytes() > room;
    }
    let mut ending = Ending::of(recorder.watch.machine);
    if is_full {
        let size = Size(MAX_RECORD_BYTES as u64);
        let message =
            format!("the record would be larger than {size}; --from and --to choose fewer steps");
        ending.result = Some(Err(Error::new(ErrorKind::Limit, message)));
    }
    (recorder.finish(&offsets.outcome(&ending)), ending)
}

/// Refuses a phrase of which a single step might overfill a page.
pub fn admit(tree: &Tree) -> Result<(), Error> {
    let parts = |id: NodeId| match tree[id] {
        Node::Appl { args, .. } => args.len(),
        Node::Record { values, .. } | Node::Construct(_, values) => values.len(),
        Node::Declrec { .. } => tree.binders(id).len(),
        _ => 0,
    };
    if tree.node_ids().all(|id| parts(id) <= MAX_PARTS) {
        return Ok(());
    }
    let most = grouped(MAX_PARTS as u64);
    let message = format!(
        "a page takes {most} arguments in a call, fields in a record or names in a `declrec` at most"
    );
    Err(Error::new(ErrorKind::Limit, message)
        .with_help("--format text has no such limit".to_owned()))
}

struct Recorder<'a, 't> {
    watch: Watch<'a, 't>,
    window: Window,
    heap: Heap<'a, 't>,
    /// The steps that were taken and the frames that there were before the record began.
    start: u64,
    depth: usize,
    /// Those frames, from the top down to `lowest_frame`.
    frames: Table,
    lowest_frame: usize,
    /// The calls that have their frames below that one.
    calls_below: usize,
    changes: Table,
}

impl<'a, 't> Recorder<'a, 't> {
    fn new(
        machine: &'a mut Machine<'t>,
        window: Window,
        offsets: &'a Offsets,
        host: &'a mut dyn Host,
    ) -> Self {
        let (phrase, names) = (machine.phrase(), Names::new(machine, window.enters_library));
        let mut heap = Heap::new(machine.tree, Code::new(phrase, offsets, names));
        let (from, definitions) =
            (window.from.saturating_sub(LEAD_IN), machine.envstack[0].clone());
        let watch = Watch::new(machine, Window { from, ..window }, host);
        if phrase.tree.is_ocaml() {
            heap.add_definitions(phrase.id, &definitions);
        }
        let (start, depth) = (watch.machine.stats().steps, watch.machine.envstack.len());
        let (frames, changes) = (Table::default(), Table::default());
        let old_frames = &watch.follower.frames;
        let calls_below = (0..depth).filter(|&at| begins_a_call(old_frames, at)).count();
        let mut recorder = Recorder {
            watch,
            window,
            heap,
            start,
            depth,
            frames,
            lowest_frame: depth,
            calls_below,
            changes,
        };
        recorder.record_old_frames();
        recorder
    }

    /// Takes a step and records it, unless the window or the run has ended.
    fn record_step(&mut self) -> bool {
        if self.watch.machine.result().is_some() {
            return false;
        }
        let steps = self.watch.machine.stats().steps;
        let before = Before::of(self.watch.machine, &mut self.heap);
        let Some(effect) = self.watch.step() else { return false };
        let spent = effect.step.number - steps - 1;
        self.heap.step = effect.step.number;
        let is_hidden = self.watch.follower.is_hidden();
        let mut change = before.change(self.watch.machine, &effect, is_hidden, &mut self.heap);
        if spent > 0 {
            change["spent"] = spent.into();
        }
        let output = self.watch.take_output();
        if !output.is_empty() {
            let mut printed = Transcript::default();
            printed.add(&output);
            change["print"] = printed.json();
        }
        self.changes.push(&change);
        self.record_old_frames();
        true
    }

    fn bytes(&self) -> usize {
        self.frames.bytes() + self.changes.bytes() + self.heap.bytes()
    }

    fn finish(mut self, outcome: &Json) -> String {
        let (phrase, options) = (self.watch.machine.phrase(), self.watch.machine.options());
        let root = self.heap.code.number(phrase.id);
        let rules = json!({
            "scope": options.scope.to_string(),
            "passing": options.passing.to_string(),
            "order": options.order_for(phrase.notation).to_string(),
            "tailCalls": options.tail_calls.to_string(),
        });
        let Recorder { start, depth, frames, changes, heap, watch, .. } = &self;
        let printed = watch.earlier.json();
        let calls_below = self.calls_below;
        let from = self.window.from.min(watch.machine.stats().steps).max(*start);
        let Heap { code: Code { table: constructs, .. }, scopes, data, writes, forcings, .. } =
            heap;
        let Heap { updates, edits, definitions, .. } = heap;
        let is_ocaml = phrase.tree.is_ocaml();
        format!(
            "{{\"root\":{root},\"rules\":{rules},\"start\":{start},\"from\":{from},\
             \"depth\":{depth},\"frames\":{frames},\"callsBelow\":{calls_below},\
             \"printed\":{printed},\"changes\":{changes},\
             \"constructs\":{constructs},\"scopes\":{scopes},\"data\":{data},\
             \"writes\":{writes},\"forcings\":{forcings},\"updates\":{updates},\
             \"edits\":{edits},\"definitions\":{definitions},\"isOcaml\":{is_ocaml},\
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
            let (origin, kinds) = (machine.origins()[frame], &self.watch.follower.frames);
            let mut rest = format!(",\"library\":{}", kinds[frame].is_hidden);
            if begins_a_call(kinds, frame) {
                self.calls_below -= 1;
                let call = json!({ "name": heap.code.names.of_call(None, origin) });
                rest += &format!(",\"call\":{call},\"origin\":{}", heap.code.number(origin));
            }
            self.frames.push(&format_args!(
                "{{\"constructs\":{constructs},\"omitted\":{omitted},\
                 \"temps\":{temps},\"scope\":{scope}{rest}}}"
            ));
        }
    }
}

/// A hidden function of the library counts as one call, however many it makes of its own.
fn begins_a_call(frames: &[Frame], at: usize) -> bool {
    frames[at].is_call && !(frames[at].is_hidden && at > 0 && frames[at - 1].is_hidden)
}
