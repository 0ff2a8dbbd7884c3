//! Where a collection starts: the constants, and the registers that the run may still read. The
//! others are cleared, so a name keeps its value alive only until its last use.

use std::mem;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Heap;
use super::collector::Collector;
use super::sizes::CACHED_NURSERY;
use crate::engine::vm::ir::{Op, Program, Reg};
use crate::engine::vm::link::Link;
use crate::engine::vm::word::{Tag, Word};
use crate::runtime::Fault;

/// Searching the code for the globals that it reads costs about this much for each operation.
const WORDS_PER_SEARCHED_OP: usize = 16;

/// The state of a run, as the collector needs it.
pub struct Roots<'v> {
    pub program: &'v Program,
    /// It ends with the running frame. Between a session's items it is empty.
    pub stack: &'v mut [Word],
    /// The most words that it has had.
    pub deepest: usize,
    pub pc: usize,
    pub frame: usize,
    /// The frames that start below this are passed over.
    pub floor: usize,
    /// Where the frames hold the lazy lists that they are forcing.
    pub forced: Vec<usize>,
}

impl Heap {
    /// Gives its slot.
    pub fn add_constant(&mut self, value: Word) -> u32 {
        self.constants.push(value);
        self.constants.len() as u32 - 1
    }

    /// One that a function reads is kept for as long as such a function may still run.
    pub fn give_up_constant(&mut self, slot: u32, is_captured: bool) {
        match is_captured {
            true => self.hidden_constants.push(slot),
            false => self.constants[slot as usize] = Word::default(),
        }
    }

    /// The frames below the floor must not have run since the last collection.
    pub fn collect_nursery(&mut self, mut roots: Roots) -> Result<(), Fault> {
        let (mut constants, known, before) =
            (mem::take(&mut self.constants), self.old_constants, self.old_words);
        let collected = self.promote_live(&roots.program.functions, |collector| {
            constants[known..].iter_mut().for_each(|word| *word = collector.keep(*word));
            roots.keep_frames_and_all_globals(collector);
            roots.settle_forced_lists(collector);
        });
        self.constants = constants;
        collected?;
        self.old_constants = self.constants.len();
        self.note_survivors(self.old_words - before);
        Ok(())
    }

    /// Leaves a nursery of at least `needed` words. The whole heap may take `room` bytes.
    pub fn collect_all(
        &mut self,
        mut roots: Roots,
        needed: usize,
        room: usize,
    ) -> Result<(), Fault> {
        let program = roots.program;
        // A small heap is not worth the search, and one that leaks does not stay small.
        let searches_code = (program.globals > 0 || !self.hidden_constants.is_empty())
            && self.old_words > CACHED_NURSERY / 2 + WORDS_PER_SEARCHED_OP * program.ops.len();
        let (mut constants, nursery) =
            (mem::take(&mut self.constants), self.choose_nursery(needed, roots.deepest, room));
        let hidden = if searches_code { self.hidden_constants.clone() } else { Vec::new() };
        roots.floor = 0;
        let collected = self.copy_live(nursery, &program.functions, |collector| {
            collector.is_unseen =
                vec![true; if searches_code { program.functions.len() } else { 0 }];
            let hidden = hidden
                .iter()
                .map(|&slot| (slot, mem::take(&mut constants[slot as usize])))
                .collect();
            constants.iter_mut().for_each(|word| *word = collector.keep(*word));
            match searches_code {
                true => roots.keep_frames_and_what_code_reads(collector, hidden, &mut constants),
                false => roots.keep_frames_and_all_globals(collector),
            }
            roots.settle_forced_lists(collector);
        });
        self.hidden_constants.retain(|&slot| constants[slot as usize].is_object());
        self.constants = constants;
        collected.map(|()| self.old_constants = self.constants.len())
    }
}

impl Roots<'_> {
    fn keep_frames_and_all_globals(&mut self, collector: &mut Collector) {
        if self.keep_frames(collector, |_| {}).is_some() {
            let globals = &mut self.stack[1..][..self.program.globals as usize];
            globals.iter_mut().for_each(|global| *global = collector.keep(*global));
        }
    }

    /// Keeps the live registers but for the globals, and gives `resumes` each frame's next operation.
    /// The top level's is the result, unless that is below the floor.
    fn keep_frames(
        &mut self,
        collector: &mut Collector,
        mut resumes: impl FnMut(usize),
    ) -> Option<usize> {
        let (mut pc, mut frame, mut end) = (self.pc, self.frame, self.stack.len());
        while frame >= self.floor && end > 0 {
            resumes(pc);
            if self.stack[frame..end].iter().any(|&word| collector.may_change(word)) {
                self.keep_frame(collector, pc, frame..end);
            }
            if frame == 0 {
                return Some(pc);
            }
            let link = Link(self.stack[frame]);
            (pc, end) = (link.address(), frame);
            frame -= self.program.distance(link);
        }
        None
    }

    #[inline]
    fn keep_frame(&mut self, collector: &mut Collector, pc: usize, words: Range<usize>) {
        let (live, frame) = (self.program.liveness.before(pc), words.start);
        let first = if frame == 0 { 1 + self.program.globals } else { 1 };
        let forced = self.list_that_only_waits(pc, frame).filter(|list| list.0 >= first);
        for (word, n) in self.stack[words][first as usize..].iter_mut().zip(first..) {
            if !word.is_int() && forced != Some(Reg(n)) {
                *word = if live.contains(Reg(n)) { collector.keep(*word) } else { Word(0) };
            }
        }
        if let Some(list) = forced {
            self.forced.push(frame + list.0 as usize);
        }
    }

    /// The register of a lazy list that the frame is forcing, and needs only to store the result in.
    #[inline]
    fn list_that_only_waits(&self, pc: usize, frame: usize) -> Option<Reg> {
        if !self.program.has_lazy {
            return None;
        }
        let Op::Remember { list, .. } = self.program.ops[pc] else { return None };
        let is_lazy = self.stack[frame + list.0 as usize].is(Tag::Lazy);
        (is_lazy && !self.program.liveness.before(pc + 1).contains(list)).then_some(list)
    }

    /// Such a list is kept only if something else holds it. Otherwise its function's captures would
    /// live until it ends, and a filter would keep all the items that it skips.
    fn settle_forced_lists(&mut self, collector: &mut Collector) {
        collector.scan();
        for &at in &self.forced {
            self.stack[at] = collector.survivor(self.stack[at]).unwrap_or_default();
        }
    }

    /// Functions read globals and constants without capturing them. So a global, or a `hidden`
    /// constant, is needed if code that may still run reads it: the rest of each pending call, each
    /// live function, and what those name in turn.
    fn keep_frames_and_what_code_reads(
        &mut self,
        collector: &mut Collector,
        mut hidden: FxHashMap<u32, Word>,
        constants: &mut [Word],
    ) {
        let program = self.program;
        let mut search = Search { is_new: vec![true; program.ops.len()], pending: Vec::new() };
        let top_level = self.keep_frames(collector, |pc| search.add(pc));

        let mut globals = vec![None; 1 + program.globals as usize];
        let mut keep = |Reg(n): Reg, collector: &mut Collector| {
            globals[n as usize].get_or_insert_with(|| collector.keep(self.stack[n as usize]));
        };
        let is_live = |&global: &Reg| {
            top_level.is_some_and(|pc| program.liveness.before(pc).contains(global))
        };
        (1..=program.globals).map(Reg).filter(is_live).for_each(|global| keep(global, collector));
        loop {
            while let Some(pc) = search.pending.pop() {
                if let Op::Global { global, .. } = program.ops[pc] {
                    keep(global, collector);
                } else if let Op::Constant { slot, .. } = program.ops[pc]
                    && let Some(value) = hidden.remove(&slot)
                {
                    constants[slot as usize] = collector.keep(value);
                }
                let named = program.ops[pc].function_named();
                let entry =
                    named.map(|function| program.functions[function as usize].entry as usize);
                program
                    .successors(pc)
                    .into_iter()
                    .chain([entry])
                    .flatten()
                    .for_each(|pc| search.add(pc));
            }
            collector.scan();
            if collector.newly_seen.is_empty() {
                break;
            }
            collector
                .newly_seen
                .drain(..)
                .for_each(|f| search.add(program.functions[f].entry as usize));
        }
        self.stack
            .iter_mut()
            .zip(globals)
            .for_each(|(word, kept)| *word = kept.unwrap_or_default());
    }
}

/// Visits each operation at most once.
struct Search {
    is_new: Vec<bool>,
    pending: Vec<usize>,
}

impl Search {
    fn add(&mut self, pc: usize) {
        if self.is_new.get_mut(pc).is_some_and(mem::take) {
            self.pending.push(pc);
        }
    }
}
