//! Where the inner loop is in the code and on the stack, as two raw pointers.
//!
//! The `unsafe` is here because it pays: see `docs/internals/vm.md`. No use of the safe interface can
//! break its three invariants, which debug builds also assert at each use.
//!
//! 1. **`instruction` points into [`Verified`] code.** A jump checks its target. The only other way
//!    to move is by an [`Onward`], which leads past any instruction but `General`. Verified code
//!    ends in two of those, so two more instructions follow.
//! 2. **The `WINDOW` words from `frame` lie in the stack.** Each change of `frame` checks this.
//! 3. **Nothing else touches the stack**, since a `Position` borrows all of it.

#![allow(unsafe_code)]

use std::hint::cold_path;
use std::marker::PhantomData;
use std::mem::{Discriminant, discriminant};

use super::instruction::{Instruction, Target, WINDOW};
use crate::engine::vm::word::Word;

/// Instructions that end in two `General`s.
pub struct Verified(Vec<Instruction>);

pub struct Position<'v> {
    code: &'v [Instruction],
    instruction: *const Instruction,
    frame: *mut Word,
    first_frame: *mut Word,
    /// It moves to no frame below this, which is not above `frame`.
    floor: *mut Word,
    last_frame: *mut Word,
    stack: PhantomData<&'v mut [Word]>,
}

/// The right to move past an instruction that has been fetched.
#[derive(Clone, Copy)]
pub struct Onward<'v> {
    fetched: *const Instruction,
    /// The inner loop has matched on it by the time it is tested, so the test is optimised away.
    kind: Discriminant<Instruction>,
    code: PhantomData<&'v [Instruction]>,
}

impl Verified {
    pub fn new(mut instructions: Vec<Instruction>) -> Self {
        instructions.reserve_exact(2);
        instructions.extend([Instruction::General; 2]);
        Verified(instructions)
    }

    /// Adds more instructions, before the two at the end.
    pub fn extend(&mut self, more: Vec<Instruction>) {
        self.0.splice(self.0.len() - 2..self.0.len() - 2, more);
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
            floor: first_frame,
            last_frame: first_frame.wrapping_add(last),
            stack: PhantomData,
        })
    }

    #[inline(always)]
    pub fn with_floor(self, floor: usize) -> Self {
        Position { floor: self.first_frame.wrapping_add(floor.min(self.frame_index())), ..self }
    }

    #[inline(always)]
    pub fn fetch(&self) -> (&'v Instruction, Onward<'v>) {
        debug_assert!(self.pc() < self.code.len());
        // SAFETY: invariant 1.
        let instruction = unsafe { &*self.instruction };
        let kind = discriminant(instruction);
        (instruction, Onward { fetched: self.instruction, kind, code: PhantomData })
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

    /// A word of the stack, counted from the bottom. `None` if it is above the running frame's window.
    #[inline(always)]
    pub fn below(&self, index: usize) -> Option<Word> {
        // SAFETY: the window ends in the stack, by invariant 2.
        (index < self.frame_index() + WINDOW).then(|| unsafe { *self.first_frame.add(index) })
    }

    /// Moves to the instruction after the fetched one. `None`, and no move, if that is `General`.
    #[inline(always)]
    pub fn advance(&mut self, onward: Onward<'v>) -> Option<()> {
        self.advance_by(onward, 1)
    }

    /// The same, past one more instruction.
    #[inline(always)]
    pub fn advance_twice(&mut self, onward: Onward<'v>) -> Option<()> {
        self.advance_by(onward, 2)
    }

    #[inline(always)]
    fn advance_by(&mut self, onward: Onward<'v>, count: usize) -> Option<()> {
        (onward.kind != discriminant(&Instruction::General))
            .then(|| self.instruction = onward.fetched.wrapping_add(count))
    }

    /// `None`, and no move, if the target is outside the code.
    #[inline(always)]
    pub fn jump(&mut self, Target(target): Target) -> Option<()> {
        if target as usize >= self.code.len() {
            cold_path();
            return None;
        }
        self.instruction = self.code.as_ptr().wrapping_add(target as usize);
        Some(())
    }

    #[inline(always)]
    pub fn code(&self) -> &'v [Instruction] {
        self.code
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
        if bytes > self.frame.addr() - self.floor.addr() {
            cold_path();
            return None;
        }
        self.registers_mut()[0] = result;
        self.frame = self.frame.wrapping_byte_sub(bytes);
        Some(())
    }

    /// Moves to the frame at this index, unless that is above the running one or below the floor.
    #[inline(always)]
    pub fn descend_to(&mut self, frame: usize) -> Option<()> {
        let frame = (frame <= self.frame_index()).then(|| self.first_frame.wrapping_add(frame))?;
        (frame >= self.floor).then(|| self.frame = frame)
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
    use super::Instruction::Move;
    use super::*;

    #[test]
    fn a_position_cannot_leave_the_code() {
        let code = Verified::new(vec![Move { dst: 1, src: 2 }]);
        let mut stack = vec![Word::default(); WINDOW];
        let mut position = Position::new(&code, 0, &mut stack, 0).unwrap();
        let (_, onward) = position.fetch();
        assert!((0..5).all(|_| position.advance_twice(onward).is_some()));
        assert_eq!(position.pc(), 2);
        assert_eq!(position.advance(position.fetch().1), None);
        assert_eq!((position.jump(Target(3)), position.pc()), (None, 2));
        assert_eq!((position.jump(Target(1)), position.pc()), (Some(()), 1));
    }

    #[test]
    fn a_frame_cannot_leave_the_stack() {
        let code = Verified::new(Vec::new());
        let mut stack = vec![Word::default(); WINDOW + 5];
        assert!(Position::new(&code, 0, &mut stack, 6).is_none());
        assert!(Position::new(&code, 2, &mut stack, 0).is_none());
        let mut position = Position::new(&code, 0, &mut stack, 2).unwrap();
        assert_eq!((position.raise_frame(4), position.raise_frame(3)), (None, Some(())));
        assert_eq!(
            (position.below(WINDOW + 5), position.below(WINDOW + 4)),
            (None, Some(Word::default()))
        );
        assert_eq!(position.leave_frame(6, Word::TRUE), None);
        assert_eq!(position.leave_frame(5, Word::TRUE), Some(()));
        assert_eq!(stack[5], Word::TRUE);
    }
}
