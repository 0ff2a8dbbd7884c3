//! The inner loop. An instruction either does its common case in full, or changes nothing and gives
//! `None`. That leaves the loop, and the general interpreter takes the operation.
//!
//! Everything here is inlined into one function, so that the compiler can keep the position in
//! machine registers.

mod encode;
mod fuse;
mod instruction;
mod position;
mod state;

use super::heap::Heap;
use super::ir::Program;
use super::link::Link;
use super::primitives::{quick, quick_order};
use super::word::{Tag, Word};
use super::{Cursor, Vm};
use crate::runtime::primitives::integers::arithmetic;
pub use encode::encode;
pub use instruction::WINDOW;
use instruction::{Instruction as I, Target};
use position::Position;
pub use position::Verified;
use state::{Rare, State};

impl Vm<'_> {
    #[inline(never)]
    pub(super) fn run_common_cases(&mut self) {
        let Cursor { pc, frame, depth, floor, handler, raised_at } = self.at;
        let Some(at) = Position::new(self.code, pc, self.stack, frame) else { return };
        let (at, fuel) = (
            at.with_floor(floor),
            self.budget
                .next_checkpoint()
                .min(self.native.next_chance())
                .saturating_sub(self.budget.steps),
        );
        let mut rare =
            Rare { tree: self.tree, max_depth: self.budget.max_depth, handler, raised_at };
        let mut state =
            State { onward: at.fetch().1, at, depth, rare: std::hint::black_box(&mut rare), fuel };
        let (heap, program) = (&mut *self.heap, &**self.program);
        while state.execute(heap, program).is_some() {}
        let Rare { max_depth, handler, raised_at, .. } = *state.rare;
        self.at = Cursor {
            pc: state.at.pc(),
            frame: state.at.frame_index(),
            depth: state.depth,
            floor,
            handler,
            raised_at,
        };
        self.budget.max_depth = max_depth;
        self.budget.steps += fuel - state.fuel;
    }
}

impl State<'_, '_> {
    #[inline(always)]
    fn execute(&mut self, heap: &mut Heap, program: &Program) -> Option<()> {
        let instruction;
        (instruction, self.onward) = self.at.fetch();
        match *instruction {
            I::General => None,
            I::Move { dst, src } => self.set(dst, self.get(src)),
            I::Load { dst, word } => self.set(dst, word),
            I::Global { dst, global } => self.set(dst, self.at.below(global as usize)?),
            I::Constant { dst, slot } => self.set(dst, *heap.constants.get(slot as usize)?),
            I::Field { dst, object, word } => self.set(dst, heap.word_of(self.get(object), word)?),
            I::SetField { object, word, src } => {
                heap.store(self.get(object).index() + word as usize, self.get(src))?;
                self.next()
            }
            I::Curry { dst, callee, first } => {
                self.set(dst, heap.new_partial(self.get(callee), self.get(first), program)?)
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
                        _ => heap.word_of(self.get(running), 1 + u32::from(sources[at])),
                    }
                });
                self.set(dst, closure?)
            }
            I::New { dst, src } => self.set(dst, heap.new_object(Tag::Cell, [self.get(src)])?),
            I::Deref { dst, cell } => self.set(
                dst,
                heap.content(Tag::Cell, self.get(cell)).filter(|word| *word != Word::UNSET)?,
            ),
            I::Assign { cell, src } => {
                heap.store(self.get(cell).as_object(Tag::Cell)?, self.get(src))?;
                self.next()
            }

            I::Cons { dst, head, tail } => {
                self.set(dst, heap.new_object(Tag::Cons, [self.get(head), self.get(tail)])?)
            }
            I::Record { dst, first, fields, header } => {
                let values = self.at.registers()[first.into()..].get(..fields.into())?;
                let record = heap.new_record(header, values)?;
                self.set(dst, record)
            }
            I::Variant { dst, content, label } => {
                self.set(dst, heap.new_variant(label, self.get(content))?)
            }
            I::Lazy { dst, function } => {
                self.set(dst, heap.new_object(Tag::Lazy, [self.get(function)])?)
            }
            I::Select { dst, record, column } => {
                self.set(dst, heap.select(self.get(record), column, program)?)
            }
            I::Uncons { list, head, tail, otherwise } => match heap.uncons(self.get(list)) {
                Some([first, rest]) => self.set(head, first).and_then(|()| self.set(tail, rest)),
                None => self.at.jump(otherwise),
            },
            I::Unwrap { dst, variant, label, otherwise } => {
                match heap.unwrap(self.get(variant), label) {
                    Some(content) => self.set(dst, content),
                    None => self.at.jump(otherwise),
                }
            }
            I::Force { dst, list, done } => {
                let (word, is_pending) = heap.force(self.get(list));
                self.set(dst, word)?;
                self.jump_if(!is_pending, done)
            }
            I::Remember { list, pair } => {
                self.set(pair, heap.remember(self.get(list), self.get(pair))?)
            }
            I::Layout { dst, block } => {
                self.set(dst, Word::wrapped(heap.word_of(self.get(block), 0)?.0 >> 32))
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

            I::Times { dst, a, b } => {
                self.set(dst, Word(self.get(a).0.wrapping_mul(self.get(b).0 >> 1)))
            }
            I::Arithmetic { primitive, dst, a, b } => self.set(
                dst,
                Word::wrapped(arithmetic(primitive, self.get(a).0 >> 1, self.get(b).0 >> 1)?),
            ),
            I::ArithmeticImm { primitive, dst, a, n } => {
                self.set(dst, Word::wrapped(arithmetic(primitive, self.get(a).0 >> 1, n.into())?))
            }
            I::AddFloats { dst, a, b } => self.on_floats(heap, [dst, a, b], |a, b| a + b),
            I::SubFloats { dst, a, b } => self.on_floats(heap, [dst, a, b], |a, b| a - b),
            I::MulFloats { dst, a, b } => self.on_floats(heap, [dst, a, b], |a, b| a * b),
            I::DivFloats { dst, a, b } => self.on_floats(heap, [dst, a, b], |a, b| a / b),
            I::Length { kind, dst, sequence } => {
                self.set(dst, heap.length(kind, self.get(sequence))?)
            }
            I::Item { kind, dst, sequence, index } => {
                self.set(dst, heap.item(kind, self.get(sequence), self.get(index))?)
            }
            I::SetItem { kind, dst, sequence, index, item } => {
                heap.set_item(kind, self.get(sequence), self.get(index), self.get(item))?;
                self.set(dst, Word::default())
            }
            I::Primitive { primitive, dst, operands } => self.set(
                dst,
                quick(primitive, &operands.map(|it| self.get(it)), heap, self.rare.tree)?,
            ),

            I::Jump { target } => self.jump_if(true, target),
            I::JumpLt { a, b, target } => self.jump_if(self.int(a)? < self.int(b)?, target),
            I::JumpLe { a, b, target } => self.jump_if(self.int(a)? <= self.int(b)?, target),
            I::JumpEq { a, b, target } => self.jump_if(self.int(a)? == self.int(b)?, target),
            I::JumpNe { a, b, target } => self.jump_if(self.int(a)? != self.int(b)?, target),
            I::JumpLtImm { a, imm, target } => self.jump_if(self.int(a)? < imm, target),
            I::JumpGtImm { a, imm, target } => self.jump_if(self.int(a)? > imm, target),
            I::JumpEqImm { a, imm, target } => self.jump_if(self.int(a)? == imm, target),
            I::JumpNeImm { a, imm, target } => self.jump_if(self.int(a)? != imm, target),
            I::JumpIs { a, word, target } => self.jump_if(self.get(a) == word, target),
            I::JumpIsNot { a, word, target } => self.jump_if(self.get(a) != word, target),
            I::JumpSame { a, b, when, target } => {
                self.jump_if((self.get(a) == self.get(b)) == when, target)
            }
            I::JumpBlock { a, when, target } => {
                self.jump_if(self.get(a).is(Tag::Block) == when, target)
            }
            I::JumpFloats { comparison, a, b, when, target } => {
                let order = heap.float(self.get(a))?.partial_cmp(&heap.float(self.get(b))?);
                self.jump_if(comparison.accepts(order) == when, target)
            }
            I::JumpValues { comparison, a, b, when, target } => {
                let order = quick_order(heap, self.get(a), self.get(b))?;
                self.jump_if(comparison.accepts(Some(order)) == when, target)
            }
            I::JumpIf { a, when, takes_int, target } => {
                self.jump_if(self.truth(a, takes_int)? == when, target)
            }

            I::Repeat { target } => self.repeat(target),
            I::Call { link, target } => self.call(link, target),
            I::CallValue { link, callee, args } => {
                let closure = self.get(callee);
                self.call(link, Target(heap.entry(closure, args.into(), program)?))?;
                self.pass_closure(closure, args)
            }
            I::TailCallValue { callee, args } => {
                let closure = self.get(callee);
                self.repeat(Target(heap.entry(closure, args.into(), program)?))?;
                self.pass_closure(closure, args)
            }
            I::ExpectBoolean { demander } => {
                self.set(0, Link(self.get(0)).expecting_boolean(demander as usize).0)
            }
            I::Return { src } => self.leave(self.get(src)),
            I::ReturnWord { word } => self.leave(word),
            I::PushHandler { link } => self.push_handler(link),
            I::PopHandler { record } => {
                self.rare.handler = self.get(record).0 as usize;
                self.next()
            }
            I::Raise { exception, is_first } => self.raise(self.get(exception), is_first),

            I::FieldField { dst, object, word, then_dst, then_word } => {
                self.set(dst, heap.word_of(self.get(object), word)?)?;
                self.then_set(then_dst, heap.word_of(self.get(object), then_word)?)
            }
            I::MoveMove { dst, src, then_dst, then_src } => {
                self.set(dst, self.get(src))?;
                self.then_set(then_dst, self.get(then_src))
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
            I::ConsReturn { head, tail } => {
                self.leave(heap.new_object(Tag::Cons, [self.get(head), self.get(tail)])?)
            }
            I::VariantReturn { content, label } => {
                self.leave(heap.new_variant(label, self.get(content))?)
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
    fn on_floats(
        &mut self,
        heap: &mut Heap,
        [dst, a, b]: [u8; 3],
        work: impl Fn(f64, f64) -> f64,
    ) -> Option<()> {
        let x = work(heap.float(self.get(a))?, heap.float(self.get(b))?);
        self.set(dst, heap.new_float(x)?)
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
