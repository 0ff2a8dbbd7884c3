//! Making room for an operation, and holding the run to its limits.

use crate::engine::vm::Vm;
use crate::engine::vm::fast::WINDOW;
use crate::engine::vm::heap::Roots;
use crate::engine::vm::ir::Op;
use crate::engine::vm::word::Word;
use crate::runtime::{Fault, Host};

/// The stack is zeroed as it grows, at most this many words at a time.
const STACK_STEP: usize = 1 << 14;

/// The floor is kept about this many words below the running frame.
const FLOOR_STEP: usize = 1 << 9;

/// After a collection that has kept this many words, the limits and Ctrl-C are checked at once.
const SLOW_COLLECTION: usize = 1 << 16;

impl Vm<'_> {
    pub(super) fn prepare(&mut self, op: Op, host: &mut dyn Host) -> Result<(), Fault> {
        if self.stack.len() < self.stack_needed() {
            self.grow_stack()?;
        }
        let words = self.program.effects(op).words as usize;
        if !self.heap.has_room(words) || self.heap.is_due() {
            self.collect(words, false)?;
        }
        // Only slow work is polled after between steps, so the polls are the same whoever runs it.
        let was_slow = self.budget.next_checkpoint() == 0 || self.budget.is_over_memory();
        if op.is_step() && self.budget.is_due() {
            self.budget.checkpoint(self.at.depth, self.bytes(), host)?;
        } else if was_slow {
            self.budget.poll(self.at.depth, self.bytes(), host)?;
        }
        self.budget.steps += u64::from(op.is_step());
        Ok(())
    }

    /// Moves to a lower frame, which the next collection must then look at.
    pub(super) fn descend_to(&mut self, frame: usize) {
        self.at.frame = frame;
        if frame < self.at.floor {
            self.at.floor = frame.saturating_sub(FLOOR_STEP);
        }
    }

    /// No register in use is at or above this.
    fn stack_top(&self) -> usize {
        let top_level = self.program.functions[self.program.top_level].registers as usize;
        top_level.max(self.at.frame + self.program.widest_frame as usize)
    }

    /// With this much, the inner loop or machine code can make a call from the running frame.
    fn stack_needed(&self) -> usize {
        self.stack_top().max(self.at.frame + 2 * WINDOW.max(self.native.frame_words()))
    }

    fn grow_stack(&mut self) -> Result<(), Fault> {
        let length = self.stack_needed() + self.stack.len().min(STACK_STEP);
        if length > self.stack.capacity() {
            self.note_memory();
            let least = length - self.stack.capacity();
            self.budget.afford(least * size_of::<Word>())?;
            let extra =
                (length / 4).min(self.budget.spare_memory() / size_of::<Word>() - least) / 2;
            self.stack.reserve(length + extra)?;
        }
        self.stack.set_len(length);
        Ok(())
    }

    /// Leaves room for so many words.
    pub(super) fn collect(&mut self, words: usize, is_major: bool) -> Result<(), Fault> {
        let (program, top) = (&**self.program, self.stack_top());
        if program.liveness.is_rough {
            // What is above the top will not be updated, so it must not be left to look like a value.
            self.stack.set_len(self.stack.len().min(top + 4 * WINDOW));
            self.stack[top..].fill(Word::default());
        }
        let (at, room) = (self.at, self.note_memory() + self.heap.bytes());
        let end = at.frame + program.functions[program.function_around(at.pc)].registers as usize;
        let (pc, frame, floor, deepest) = (at.pc, at.frame, at.floor, self.stack.len());
        if program.liveness.is_rough {
            self.stack[end..top].fill(Word::default());
        }
        let roots = Roots {
            program,
            stack: &mut self.stack[..end],
            deepest,
            pc,
            frame,
            floor,
            forced: Vec::new(),
        };
        if is_major || self.heap.is_major_due(words) {
            self.heap.collect_all(roots, words, room)?;
            let room = self.note_memory() + self.heap.bytes();
            self.heap.plan_growth(top, room)?;
            self.note_memory();
            if self.heap.kept_words() + top > SLOW_COLLECTION {
                self.budget.check_soon();
            }
        } else {
            self.heap.collect_nursery(roots)?;
        }
        self.at.floor = frame.saturating_sub(FLOOR_STEP);
        Ok(())
    }

    /// Gives how many more bytes the run may take.
    pub(in crate::engine::vm) fn note_memory(&mut self) -> usize {
        self.budget.stats(self.at.depth, self.bytes());
        self.budget.spare_memory()
    }
}
