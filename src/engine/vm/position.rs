//! Where the inner loop is in the code and on the stack, as two raw pointers.
//!
//! This is the crate's only `unsafe`. It is here because it pays: see `docs/performance.md`. It rests
//! on three invariants, which debug builds also assert at each use.
//!
//! 1. **`instruction` points into the code.** [`Verified::new`] checks, once, that every target is in
//!    range and that the code ends in two `General`s, on which the loop stops. The loop jumps only
//!    to those targets, and any other instruction advances it by at most two. Addresses that come
//!    from values, on returning and on calling a closure, are checked each time.
//! 2. **The `WINDOW` words from `frame` lie in the stack.** Each change of `frame` checks this.
//! 3. **Nothing else touches the stack**, since a `Position` borrows all of it.

#![allow(unsafe_code)]

use std::hint::cold_path;
use std::marker::PhantomData;

use super::instruction::{Instruction, Target, WINDOW};
use super::word::Word;

/// Instructions whose bounds have been checked.
pub struct Verified(Box<[Instruction]>);

pub struct Position<'v> {
    code: &'v [Instruction],
    instruction: *const Instruction,
    frame: *mut Word,
    first_frame: *mut Word,
    last_frame: *mut Word,
    stack: PhantomData<&'v mut [Word]>,
}

impl Verified {
    /// `None` if running them could leave the code.
    pub fn new(instructions: Vec<Instruction>) -> Option<Self> {
        let mut targets = instructions.iter().filter_map(|instruction| instruction.target());
        let is_closed = targets.all(|Target(target)| (target as usize) < instructions.len())
            && matches!(instructions[..], [.., Instruction::General, Instruction::General]);
        is_closed.then(|| Verified(instructions.into()))
    }

    pub fn instructions(&self) -> &[Instruction] {
        &self.0
    }
}

impl<'v> Position<'v> {
    /// `None` if the stack has no room for a window at `frame`.
    #[inline(always)]
    pub fn new(code: &'v Verified, pc: usize, stack: &'v mut [Word], frame: usize) -> Option<Self> {
        let last = stack.len().checked_sub(WINDOW).filter(|&last| frame <= last)?;
        let (code, first_frame) = (&*code.0, stack.as_mut_ptr());
        (pc < code.len()).then(|| Position {
            code,
            instruction: code.as_ptr().wrapping_add(pc),
            frame: first_frame.wrapping_add(frame),
            first_frame,
            last_frame: first_frame.wrapping_add(last),
            stack: PhantomData,
        })
    }

    #[inline(always)]
    pub fn instruction(&self) -> &'v Instruction {
        debug_assert!(self.pc() < self.code.len());
        // SAFETY: invariant 1.
        unsafe { &*self.instruction }
    }

    #[inline(always)]
    pub fn registers(&self) -> &[Word; WINDOW] {
        debug_assert!((self.first_frame..=self.last_frame).contains(&self.frame));
        // SAFETY: invariants 2 and 3.
        unsafe { &*self.frame.cast() }
    }

    #[inline(always)]
    pub fn registers_mut(&mut self) -> &mut [Word; WINDOW] {
        debug_assert!((self.first_frame..=self.last_frame).contains(&self.frame));
        // SAFETY: invariants 2 and 3. The result borrows `self`, so there is only one at a time.
        unsafe { &mut *self.frame.cast() }
    }

    /// A word of the stack, counted from the bottom. `None` if it is above the running frame's start.
    #[inline(always)]
    pub fn below(&self, index: usize) -> Option<Word> {
        // SAFETY: the index is below `frame`, which is in the stack by invariant 2.
        (index < self.frame_index()).then(|| unsafe { *self.first_frame.add(index) })
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        self.instruction = self.instruction.wrapping_add(1);
    }

    /// `target` must be the running instruction's own.
    #[inline(always)]
    pub fn jump(&mut self, Target(target): Target) {
        self.instruction = self.code.as_ptr().wrapping_add(target as usize);
    }

    /// A target for an address that was not verified.
    #[inline(always)]
    pub fn checked_target(&self, pc: u32) -> Option<Target> {
        ((pc as usize) < self.code.len()).then_some(Target(pc))
    }

    /// Moves to the frame that starts at this register, unless the stack must grow first.
    #[inline(always)]
    pub fn raise_frame(&mut self, register: u8) -> Option<()> {
        let frame = self.frame.wrapping_add(register.into());
        if frame > self.last_frame {
            cold_path();
            return None;
        }
        self.frame = frame;
        Some(())
    }

    /// Leaves `result` in register 0, and moves to the frame that is `distance` words below.
    #[inline(always)]
    pub fn leave_frame(&mut self, distance: u32, result: Word) -> Option<()> {
        let bytes = distance as usize * size_of::<Word>();
        if bytes > self.frame.addr() - self.first_frame.addr() {
            cold_path();
            return None;
        }
        self.registers_mut()[0] = result;
        self.frame = self.frame.wrapping_byte_sub(bytes);
        Some(())
    }

    #[inline(always)]
    pub fn pc(&self) -> usize {
        (self.instruction.addr() - self.code.as_ptr().addr()) / size_of::<Instruction>()
    }

    #[inline(always)]
    pub fn frame_index(&self) -> usize {
        (self.frame.addr() - self.first_frame.addr()) / size_of::<Word>()
    }
}

#[cfg(test)]
mod tests {
    use super::Instruction::{General, Jump, Move};
    use super::*;

    #[test]
    fn code_that_could_be_left_is_refused() {
        let jump = |target| Verified::new(vec![Jump { target: Target(target) }, General, General]);
        assert!(jump(2).is_some());
        assert!(jump(3).is_none());
        assert!(Verified::new(vec![General, Move { dst: 1, src: 2 }]).is_none());
        assert!(Verified::new(Vec::new()).is_none());
    }

    #[test]
    fn a_frame_cannot_leave_the_stack() {
        let code = Verified::new(vec![General, General]).unwrap();
        let mut stack = vec![Word::default(); WINDOW + 5];
        assert!(Position::new(&code, 0, &mut stack, 6).is_none());
        assert!(Position::new(&code, 2, &mut stack, 0).is_none());
        let mut position = Position::new(&code, 0, &mut stack, 2).unwrap();
        assert_eq!((position.raise_frame(4), position.raise_frame(3)), (None, Some(())));
        assert_eq!((position.below(5), position.below(4)), (None, Some(Word::default())));
        assert_eq!(position.leave_frame(6, Word::TRUE), None);
        assert_eq!(position.leave_frame(5, Word::TRUE), Some(()));
        assert_eq!(stack[5], Word::TRUE);
    }
}
