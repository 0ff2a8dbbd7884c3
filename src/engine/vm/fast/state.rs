//! What the inner loop keeps in the processor's registers, and the moves that instructions share.

use std::hint::cold_path;

use super::instruction::{Instruction as I, Target};
use super::position::{Onward, Position};
use crate::engine::vm::link::{HandlerRecord, Link};
use crate::engine::vm::word::Word;
use crate::syntax::Tree;

pub struct State<'v, 't> {
    pub at: Position<'v>,
    /// The way past the running instruction.
    pub onward: Onward<'v>,
    pub depth: usize,
    pub rare: &'v mut Rare<'t>,
    /// The steps left before a checkpoint.
    pub fuel: u64,
}

/// What few instructions need, and so stays in memory.
pub struct Rare<'v> {
    pub tree: &'v Tree,
    pub max_depth: usize,
    pub handler: usize,
    pub raised_at: usize,
}

impl State<'_, '_> {
    #[inline(always)]
    pub fn next(&mut self) -> Option<()> {
        self.at.advance(self.onward)
    }

    #[inline(always)]
    pub fn set(&mut self, dst: u8, word: Word) -> Option<()> {
        self.at.registers_mut()[usize::from(dst)] = word;
        self.next()
    }

    /// The same for the second instruction of a pair.
    #[inline(always)]
    pub fn then_set(&mut self, dst: u8, word: Word) -> Option<()> {
        self.at.registers_mut()[usize::from(dst)] = word;
        self.at.advance_twice(self.onward)
    }

    /// Takes a tagged integer, or `None` for an overflow.
    #[inline(always)]
    pub fn set_int(&mut self, dst: u8, tagged: Option<i64>) -> Option<()> {
        self.set(dst, Word(tagged?))
    }

    #[inline(always)]
    pub fn jump_if(&mut self, is_taken: bool, target: Target) -> Option<()> {
        if !is_taken {
            // Without the hint this becomes a conditional move, and the next fetch must wait for it.
            cold_path();
            return self.next();
        }
        self.at.jump(target)
    }

    /// Jumps, or else returns what is in `src`.
    #[inline(always)]
    pub fn jump_or(&mut self, is_taken: bool, target: Target, src: u8) -> Option<()> {
        if is_taken { self.jump_if(true, target) } else { self.leave(self.get(src)) }
    }

    #[inline(always)]
    pub fn repeat(&mut self, target: Target) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        self.jump_if(true, target)
    }

    #[inline(always)]
    pub fn call(&mut self, link: Link, target: Target) -> Option<()> {
        let fuel = self.fuel.checked_sub(1)?;
        self.at.raise_frame(link.distance() as u8)?;
        self.at.registers_mut()[0] = link.0;
        (self.fuel, self.depth) = (fuel, self.depth + 1);
        if self.depth > self.rare.max_depth {
            cold_path();
            self.rare.max_depth = self.depth;
        }
        self.jump_if(true, target)
    }

    #[inline(always)]
    pub fn pass_closure(&mut self, closure: Word, args: u8) -> Option<()> {
        self.at.registers_mut()[usize::from(args.wrapping_add(1))] = closure;
        Some(())
    }

    #[inline(always)]
    pub fn leave(&mut self, result: Word) -> Option<()> {
        let mut link = Link(self.get(0));
        if link.marked_address() as usize >= self.at.code().len() {
            cold_path();
            // The link expects a boolean. The call's instruction has the link as it was before.
            result.as_bool()?;
            link = match *self.at.code().get(link.address().wrapping_sub(1))? {
                I::Call { link, .. } | I::CallValue { link, .. } => link,
                _ => return None,
            };
        }
        self.at.leave_frame(link.distance(), result)?;
        self.depth -= 1;
        self.at.jump(Target(link.marked_address()))
    }

    #[inline(always)]
    pub fn push_handler(&mut self, link: Link) -> Option<()> {
        let (record, first) = (
            HandlerRecord { outer: self.rare.handler, link, depth: self.depth },
            link.distance() as usize,
        );
        *self.at.registers_mut().get_mut(first..)?.first_chunk_mut()? = record.words();
        self.rare.handler = (self.at.frame_index() + first) * size_of::<Word>();
        self.next()
    }

    #[inline(always)]
    pub fn raise(&mut self, exception: Word, is_first: bool) -> Option<()> {
        let at = Some(self.rare.handler / size_of::<Word>()).filter(|&at| at > 0)?;
        let words = [self.at.below(at)?, self.at.below(at + 1)?, self.at.below(at + 2)?];
        let HandlerRecord { outer, link, depth } = HandlerRecord::from_words(words);
        let record = u8::try_from(link.distance()).ok()?;
        self.at.descend_to(at.checked_sub(record.into())?)?;
        if is_first {
            self.rare.raised_at = self.at.pc();
        }
        self.at.registers_mut()[usize::from(record)] = exception;
        (self.rare.handler, self.depth) = (outer, depth);
        self.at.jump(Target(link.marked_address()))
    }

    #[inline(always)]
    pub fn get(&self, register: u8) -> Word {
        self.at.registers()[usize::from(register)]
    }

    /// The register's integer, still tagged.
    #[inline(always)]
    pub fn int(&self, register: u8) -> Option<i64> {
        if !self.get(register).is_int() {
            cold_path();
            return None;
        }
        Some(self.get(register).0)
    }

    #[inline(always)]
    pub fn bool(&self, register: u8) -> Option<bool> {
        self.get(register).as_bool()
    }

    #[inline(always)]
    pub fn truth(&self, register: u8, takes_int: bool) -> Option<bool> {
        self.bool(register).or_else(|| self.int(register).filter(|_| takes_int).map(|n| n != 0))
    }
}
