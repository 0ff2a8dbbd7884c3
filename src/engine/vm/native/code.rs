//! Machine code in executable memory, and the call into it.
//!
//! Only [`Code::new`] makes a `Code`, from what `translate` gives. That code touches no memory but
//! the following, whatever words the stack and the heap hold:
//!
//! 1. **The [`Context`]**, the two tables that the `Code` keeps, and the heap's first `constants`. It
//!    checks each index in the tables.
//! 2. **`frame_words` from a frame, and from the bottom of the stack.** It checks that each frame
//!    that it moves to, and each handler's record, lies between `first_frame` and `last_frame`.
//! 3. **The heap.** It masks each object's index, and stays within the [`MARGIN`] after that. It
//!    allocates only between `heap_top` and `heap_limit`.
//!
//! It calls only the `services`, which call nothing back, so it takes little of the processor's stack.

#![allow(unsafe_code)]

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::TargetIsa;
use memmap2::{Mmap, MmapMut};

use super::context::{Callee, Context, ENTERING, RETURNING};
use super::region::Region;
use super::translate::{Source, translate};
use crate::engine::vm::Cursor;
use crate::engine::vm::heap::{Heap, MARGIN};
use crate::engine::vm::ir::Function;
use crate::engine::vm::word::{TAG_BITS, Word};
use crate::runtime::Budget;
use crate::syntax::Tree;

const PAGE: usize = 1 << 12;

pub struct Code {
    /// It is unmapped when the `Code` is dropped.
    memory: Mmap,
    region: Region,
    /// The operations at which it can start, in order.
    entries: Vec<usize>,
    frame_words: usize,
    constants: usize,
    callees: Vec<Callee>,
    layouts: Vec<u8>,
}

/// Why machine code has stopped.
pub enum Stop {
    /// The next operation is not compiled, or this is not its common case.
    Before,
    /// The same, with a bit for each register that holds the bits of a float.
    WithBareFloats(u64),
    /// The running call has this result.
    Returning(Word),
    /// The running call has so many arguments, and then its callee, which has not started yet.
    Entering(u32),
}

impl Code {
    /// `None` if Cranelift fails, or the system refuses executable memory.
    pub fn new(source: Source, isa: &dyn TargetIsa) -> Option<Code> {
        if *isa.triple() != target_lexicon::HOST {
            return None;
        }
        let translation = translate(source, isa.default_call_conv());
        let mut cranelift = cranelift_codegen::Context::for_function(translation.function);
        let compiled = cranelift.compile(isa, &mut ControlPlane::default()).ok()?;
        if !compiled.buffer.relocs().is_empty() {
            return None;
        }
        let callee = |it: &Function| {
            let partial = source.program.partial(it.arity.saturating_sub(1)).unwrap_or(0);
            Callee { arity: it.arity, entry: it.entry, partial, padding: 0 }
        };
        Some(Code {
            memory: executable(compiled.code_buffer())?,
            region: source.region.clone(),
            entries: translation.entries,
            frame_words: translation.frame_words,
            constants: translation.constants,
            callees: source.program.functions.iter().map(callee).collect(),
            layouts: source.program.layouts.table.clone(),
        })
    }

    /// `None`, and no change, if it cannot start at this operation or the stack must grow first.
    #[inline]
    pub fn run(
        &self,
        at: &mut Cursor,
        stack: &mut [Word],
        heap: &mut Heap,
        budget: &mut Budget,
        tree: &Tree,
    ) -> Option<Stop> {
        self.entries.binary_search(&at.pc).ok()?;
        let last = stack.len().checked_sub(self.frame_words).filter(|&last| at.frame <= last)?;
        let masked = heap.words.len().saturating_sub(MARGIN);
        assert!(masked.is_power_of_two(), "the heap has been reserved");
        (heap.constants.len() >= self.constants).then_some(())?;
        let fuel = budget.next_checkpoint().saturating_sub(budget.steps);
        let (first_frame, bytes) = (stack.as_mut_ptr(), masked * size_of::<Word>());
        let mut context = Context {
            frame: first_frame.wrapping_add(at.frame),
            fuel,
            depth: at.depth,
            max_depth: budget.max_depth,
            heap_top: 0,
            heap_limit: 0,
            handler: at.handler,
            raised_at: at.raised_at,
            result: Word::default(),
            bare_floats: 0,
            operands: Default::default(),
            first_frame,
            floor: first_frame.wrapping_add(at.floor.min(at.frame)),
            last_frame: first_frame.wrapping_add(last),
            heap: heap.words.as_raw(),
            word_mask: bytes - size_of::<Word>(),
            byte_mask: bytes - 1,
            nursery: heap.nursery * size_of::<Word>(),
            young_bound: i64::MIN + ((heap.nursery as i64) << (TAG_BITS - 1)),
            constants: heap.constants.as_ptr(),
            layouts: self.layouts.as_ptr(),
            callees: self.callees.as_ptr(),
            whole_heap: std::ptr::null_mut(),
            tree,
        };
        context.take_nursery_from(heap);
        context.whole_heap = heap;
        // SAFETY: the memory holds a function of this signature, for this processor. It keeps within
        // the bounds above, and the stack and the heap are borrowed until it returns.
        let pc = unsafe {
            let function: unsafe extern "C" fn(*mut Context, u32) -> u32 =
                std::mem::transmute(self.memory.as_ptr());
            function(&raw mut context, at.pc as u32)
        };
        at.frame = (context.frame.addr() - first_frame.addr()) / size_of::<Word>();
        (at.depth, budget.max_depth) = (context.depth, context.max_depth);
        (at.handler, at.raised_at) = (context.handler, context.raised_at);
        context.give_nursery_to(heap);
        budget.steps += fuel - context.fuel;
        if pc == RETURNING {
            return Some(Stop::Returning(context.result));
        }
        if pc == ENTERING {
            return Some(Stop::Entering(context.result.0 as u32));
        }
        at.pc = pc as usize;
        Some(if context.bare_floats == 0 {
            Stop::Before
        } else {
            Stop::WithBareFloats(context.bare_floats)
        })
    }

    /// Call it on the thread that will run the code. AArch64 may have fetched instructions ahead,
    /// from before the compiler's thread wrote these, and only the fetching processor can drop them.
    pub fn flush_pipeline(&self) {
        #[cfg(target_arch = "aarch64")]
        // SAFETY: the instruction touches no memory, register or flag.
        unsafe {
            std::arch::asm!("isb", options(nostack, preserves_flags))
        };
    }

    #[cfg(test)]
    pub fn entries(&self) -> &[usize] {
        &self.entries
    }

    pub fn region(&self) -> &Region {
        &self.region
    }

    pub fn frame_words(&self) -> usize {
        self.frame_words
    }

    pub fn bytes(&self) -> usize {
        let tables =
            size_of_val(&self.entries[..]) + size_of_val(&self.callees[..]) + self.layouts.len();
        self.memory.len().next_multiple_of(PAGE) + tables + self.region.len() * size_of::<usize>()
    }
}

/// The pages are first writable and then executable, and never both.
fn executable(bytes: &[u8]) -> Option<Mmap> {
    let mut memory = MmapMut::map_anon(bytes.len()).ok()?;
    memory.copy_from_slice(bytes);
    let memory = memory.make_exec().ok()?;
    #[cfg(target_arch = "aarch64")]
    {
        unsafe extern "C" {
            fn __clear_cache(start: *const u8, end: *const u8);
        }
        // SAFETY: this is the C runtime's signature, and the range is mapped. This processor does not
        // see new instructions without it.
        unsafe { __clear_cache(memory.as_ptr_range().start, memory.as_ptr_range().end) };
    }
    Some(memory)
}
