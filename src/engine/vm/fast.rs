//! The inner loop. An instruction either does its common case in full, or changes nothing and gives
//! `None`. That leaves the loop, and the general interpreter takes the operation.
//!
//! Everything here is inlined into one function, so that the compiler can keep the position in
//! machine registers.

use std::hint::cold_path;

use super::heap::Heap;
use super::instruction::{Instruction as I, Target};
use super::ir::Program;
use super::position::Position;
use super::word::Word;
use super::{Cursor, Vm};

impl Vm<'_> {
    #[inline(never)]
    pub(super) fn run_common_cases(&mut self) {
        let Cursor { pc, frame, depth } = self.at;
        let Some(at) = Position::new(self.code, pc, &mut self.stack, frame) else { return };
        let fuel = self.budget.next_checkpoint().saturating_sub(self.budget.steps);
        let mut state = State { at, depth, max_depth: &mut self.budget.max_depth, fuel };
        let (heap, program) = (&mut self.heap, self.program);
        while state.execute(heap, program).is_some() {}
        self.at = Cursor { pc: state.at.pc(), frame: state.at.frame_index(), depth: state.depth };
        self.budget.steps += fuel - state.fuel;
    }
}

struct State<'v> {
    at: Position<'v>,
    depth: usize,
    max_depth: &'v mut usize,
    /// The steps left before a checkpoint.
    fuel: u64,
}

impl State<'_> {
    #[inline(always)]
    fn execute(&mut self, heap: &mut Heap, program: &Program) -> Option<()> {
        match *self.at.instruction() {
            I::General => None,
            I::Move { dst, src } => self.set(dst, self.get(src)),
            I::Load { dst, word } => self.set(dst, word),
            I::Global { dst, global } => self.set(dst, self.at.below(global as usize)?),
            I::Field { dst, closure, field } => {
                self.set(dst, heap.field(self.get(closure), field)?)
            }
            I::Closure { dst, running, function, first_capture, fields } => {
                let captures =
                    program.captures.get(first_capture as usize..)?.get(..fields as usize)?;
                let closure =
                    heap.new_closure(function, captures, self.at.registers(), self.get(running));
                self.set(dst, closure?)
            }
            I::ShortClosure { dst, running, fields, are_fields, ref sources, function } => {
                let closure = heap.new_short_closure(function, fields.into(), |heap, at| {
                    match are_fields >> at & 1 {
                        0 => Some(self.get(sources[at])),
                        _ => heap.field(self.get(running), sources[at].into()),
                    }
                });
                self.set(dst, closure?)
            }
            I::New { dst, src } => self.set(dst, heap.new_cell(self.get(src))?),
            I::Deref { dst, cell } => {
                self.set(dst, *heap.content(self.get(cell)).filter(|word| **word != Word::UNSET)?)
            }
            I::Assign { cell, src } => {
                *heap.content(self.get(cell))? = self.get(src);
                self.next()
            }

            I::Negate { dst, a } => self.set_int(dst, self.int(a)?.checked_neg()),
            I::Add { dst, a, b } => self.set_int(dst, self.int(a)?.checked_add(self.int(b)?)),
            I::Sub { dst, a, b } => self.set_int(dst, self.int(a)?.checked_sub(self.int(b)?)),
            I::Mul { dst, a, b } => self.set_int(dst, self.int(a)?.checked_mul(self.int(b)? >> 1)),
            I::Div { dst, a, b } => self.set_int(dst, quotient(self.int(a)?, self.int(b)?)),
            I::Mod { dst, a, b } => self.set_int(dst, self.int(a)?.checked_rem(self.int(b)?)),
            I::And { dst, a, b } => self.set(dst, Word::bool(self.bool(a)? & self.bool(b)?)),
            I::Or { dst, a, b } => self.set(dst, Word::bool(self.bool(a)? | self.bool(b)?)),
            I::AddImm { dst, a, imm } => self.set_int(dst, self.int(a)?.checked_add(imm)),
            I::MulImm { dst, a, imm } => self.set_int(dst, self.int(a)?.checked_mul(imm)),
            I::DivImm { dst, a, imm } => self.set_int(dst, quotient(self.int(a)?, imm)),
            I::ModImm { dst, a, imm } => self.set_int(dst, self.int(a)?.checked_rem(imm)),
            I::DivShift { dst, a, shift } => self.set(dst, shifted_down(self.int(a)?, shift)),
            I::ModMask { dst, a, mask } => self.set(dst, low_bits(self.int(a)?, mask)),

            I::Jump { target } => self.jump_if(true, target),
            I::JumpLt { a, b, target } => self.jump_if(self.int(a)? < self.int(b)?, target),
            I::JumpLe { a, b, target } => self.jump_if(self.int(a)? <= self.int(b)?, target),
            I::JumpEq { a, b, target } => self.jump_if(self.int(a)? == self.int(b)?, target),
            I::JumpNe { a, b, target } => self.jump_if(self.int(a)? != self.int(b)?, target),
            I::JumpLtImm { a, imm, target } => self.jump_if(self.int(a)? < imm, target),
            I::JumpGtImm { a, imm, target } => self.jump_if(self.int(a)? > imm, target),
            I::JumpEqImm { a, imm, target } => self.jump_if(self.int(a)? == imm, target),
            I::JumpNeImm { a, imm, target } => self.jump_if(self.int(a)? != imm, target),
            I::JumpIf { a, when, takes_int, target } => {
                self.jump_if(self.truth(a, takes_int)? == when, target)
            }

            I::Repeat { target } => self.repeat(target),
            I::Call { link, target } => self.call(link, target),
            I::CallValue { link, callee, args } => {
                let closure = self.get(callee);
                self.call(link, self.at.checked_target(heap.entry(closure, args, program)?)?)?;
                self.pass_closure(closure, args)
            }
            I::TailCallValue { callee, args } => {
                let closure = self.get(callee);
                self.repeat(self.at.checked_target(heap.entry(closure, args, program)?)?)?;
                self.pass_closure(closure, args)
            }
            I::Return { src } => self.leave(self.get(src)),
            I::ReturnWord { word } => self.leave(word),

            I::FieldField { dst, closure, field, then_dst, then_field } => {
                self.set(dst, heap.field(self.get(closure), field)?)?;
                self.set(then_dst, heap.field(self.get(closure), then_field)?)
            }
            I::MoveMove { dst, src, then_dst, then_src } => {
                self.set(dst, self.get(src))?;
                self.set(then_dst, self.get(then_src))
            }
            I::MoveRepeat { dst, src, target } => {
                self.set(dst, self.get(src))?;
                self.repeat(target)
            }
            I::MoveCall { dst, src, link, target } => {
                self.set(dst, self.get(src))?;
                self.call(link, target)
            }
            I::AddImmRepeat { dst, a, imm, target } => {
                self.set_int(dst, self.int(a)?.checked_add(imm))?;
                self.repeat(target)
            }
            I::AddImmCall { dst, a, imm, link, target } => {
                self.set_int(dst, self.int(a)?.checked_add(imm.into()))?;
                self.call(link, target)
            }
            I::AddReturn { a, b } => self.leave(Word(self.int(a)?.checked_add(self.int(b)?)?)),
            I::AddImmReturn { a, imm } => self.leave(Word(self.int(a)?.checked_add(imm)?)),
            I::JumpLtOrReturn { a, b, src, target } => {
                self.jump_or(self.int(a)? < self.int(b)?, target, src)
            }
            I::JumpLeOrReturn { a, b, src, target } => {
                self.jump_or(self.int(a)? <= self.int(b)?, target, src)
            }
            I::JumpGtImmOrReturn { a, imm, src, target } => {
                self.jump_or(self.int(a)? > imm, target, src)
            }
            I::JumpNeImmOrReturn { a, imm, src, target } => {
                self.jump_or(self.int(a)? != imm, target, src)
            }
        }
    }

    #[inline(always)]
    fn next(&mut self) -> Option<()> {
        self.at.advance();
        Some(())
    }

    #[inline(always)]
    fn set(&mut self, dst: u8, word: Word) -> Option<()> {
        self.at.registers_mut()[usize::from(dst)] = word;
        self.next()
    }

    /// Takes a tagged integer, or `None` for an overflow.
    #[inline(always)]
    fn set_int(&mut self, dst: u8, tagged: Option<i64>) -> Option<()> {
        self.set(dst, Word(tagged?))
    }

    #[inline(always)]
    fn jump_if(&mut self, is_taken: bool, target: Target) -> Option<()> {
        if !is_taken {
            // Without the hint this becomes a conditional move, and the next fetch must wait for it.
            cold_path();
            return self.next();
        }
        self.at.jump(target);
        Some(())
    }

    /// Jumps, or else returns what is in `src`.
    #[inline(always)]
    fn jump_or(&mut self, is_taken: bool, target: Target, src: u8) -> Option<()> {
        if is_taken { self.jump_if(true, target) } else { self.leave(self.get(src)) }
    }

    #[inline(always)]
    fn repeat(&mut self, target: Target) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        self.jump_if(true, target)
    }

    #[inline(always)]
    fn call(&mut self, link: Word, target: Target) -> Option<()> {
        let fuel = self.fuel.checked_sub(1)?;
        self.at.raise_frame(link.as_return().1 as u8)?;
        self.at.registers_mut()[0] = link;
        (self.fuel, self.depth) = (fuel, self.depth + 1);
        if self.depth > *self.max_depth {
            cold_path();
            *self.max_depth = self.depth;
        }
        self.jump_if(true, target)
    }

    #[inline(always)]
    fn pass_closure(&mut self, closure: Word, args: u8) -> Option<()> {
        self.at.registers_mut()[usize::from(args.wrapping_add(1))] = closure;
        Some(())
    }

    #[inline(always)]
    fn leave(&mut self, result: Word) -> Option<()> {
        let (pc, distance) = self.get(0).as_return();
        let target = self.at.checked_target(pc)?;
        self.at.leave_frame(distance, result)?;
        self.depth -= 1;
        self.jump_if(true, target)
    }

    #[inline(always)]
    fn get(&self, register: u8) -> Word {
        self.at.registers()[usize::from(register)]
    }

    /// The register's integer, still tagged.
    #[inline(always)]
    fn int(&self, register: u8) -> Option<i64> {
        if !self.get(register).is_int() {
            cold_path();
            return None;
        }
        Some(self.get(register).0)
    }

    #[inline(always)]
    fn bool(&self, register: u8) -> Option<bool> {
        self.get(register).as_bool()
    }

    #[inline(always)]
    fn truth(&self, register: u8, takes_int: bool) -> Option<bool> {
        self.bool(register).or_else(|| self.int(register).filter(|_| takes_int).map(|n| n != 0))
    }
}

/// The tags of the two cancel, so the result is tagged again.
#[inline(always)]
fn quotient(a: i64, b: i64) -> Option<i64> {
    a.checked_div(b)?.checked_mul(2)
}

/// A tagged integer over a power of two, truncated toward zero.
#[inline(always)]
fn shifted_down(n: i64, shift: u8) -> Word {
    let bias = (n >> 63) & ((2 << shift) - 2);
    Word((n + bias) >> shift & !1)
}

/// A tagged integer's remainder by a power of two, with the integer's sign.
#[inline(always)]
fn low_bits(n: i64, mask: i64) -> Word {
    let bias = (n >> 63) & mask & !1;
    Word(((n + bias) & mask) - bias)
}
