//! The inner loop. An instruction either does its common case in full, or changes nothing and gives
//! `None`. That leaves the loop, and the general interpreter takes the operation.

use std::ops::{Index, IndexMut};

use super::encode::{Instruction as I, WINDOW};
use super::ir::{Capture, Function};
use super::word::Word;
use super::{Cursor, Vm};

impl Vm<'_> {
    pub(super) fn run_common_cases(&mut self) {
        let fuel = self.budget.next_checkpoint().saturating_sub(self.budget.steps);
        let mut state = State {
            at: self.at,
            fuel,
            max_depth: self.budget.max_depth,
            heap: &mut self.heap.words,
            heap_top: self.heap.top,
            functions: &self.program.functions,
            captures: &self.program.captures,
        };
        state.run(&self.code.instructions, &mut self.stack);
        self.budget.steps += fuel - state.fuel;
        (self.at, self.budget.max_depth, self.heap.top) =
            (state.at, state.max_depth, state.heap_top);
    }
}

/// Copies of the vm's hot fields, which the compiler can keep in registers.
struct State<'v> {
    at: Cursor,
    /// The steps left before a checkpoint.
    fuel: u64,
    max_depth: usize,
    heap: &'v mut [Word],
    heap_top: usize,
    functions: &'v [Function],
    captures: &'v [Capture],
}

struct Registers<'s>(&'s mut [Word; WINDOW]);

/// What the loop must do after an instruction.
enum Next {
    SameFrame,
    OtherFrame,
    /// Read a register of the top level, which is outside the window.
    Global {
        dst: u8,
        global: u32,
    },
}

impl State<'_> {
    #[inline(always)]
    fn run(&mut self, code: &[I], stack: &mut [Word]) -> Option<()> {
        let mask = code.len().checked_sub(1)?;
        loop {
            let mut r = Registers(stack.get_mut(self.at.frame..)?.first_chunk_mut()?);
            loop {
                match self.execute(&code[self.at.pc & mask], &mut r)? {
                    Next::SameFrame => {}
                    Next::OtherFrame => break,
                    Next::Global { dst, global } => {
                        stack[self.at.frame + usize::from(dst)] = stack[global as usize];
                        self.at.pc += 1;
                        break;
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn execute(&mut self, instruction: &I, r: &mut Registers) -> Option<Next> {
        match *instruction {
            I::General => return None,
            I::Move { dst, src } => r[dst] = r[src],
            I::Load { dst, word } => r[dst] = word,
            I::Global { dst, global } => return Some(Next::Global { dst, global }),
            I::Field { dst, closure, field } => r[dst] = self.field(r[closure], field)?,
            I::Closure { dst, running, function, first_capture, fields } => {
                r[dst] = self.closure(function, first_capture, fields, r[running], r)?;
            }
            I::New { dst, src } => {
                *self.heap.get_mut(self.heap_top)? = r[src];
                r[dst] = Word::cell(self.heap_top);
                self.heap_top += 1;
            }
            I::Deref { dst, cell } => {
                r[dst] = *self.heap.get(r[cell].as_cell()?).filter(|&&word| word != Word::UNSET)?;
            }
            I::Assign { cell, src } => *self.heap.get_mut(r[cell].as_cell()?)? = r[src],
            I::Negate { dst, a } => r[dst] = Word(r.int(a)?.checked_neg()?),
            I::Add { dst, a, b } => r[dst] = Word(r.int(a)?.checked_add(r.int(b)?)?),
            I::Sub { dst, a, b } => r[dst] = Word(r.int(a)?.checked_sub(r.int(b)?)?),
            I::Mul { dst, a, b } => r[dst] = Word(r.int(a)?.checked_mul(r.int(b)? >> 1)?),
            I::Div { dst, a, b } => r[dst] = Word::int(r.int(a)?.checked_div(r.int(b)?)?)?,
            I::Mod { dst, a, b } => r[dst] = Word(r.int(a)?.checked_rem(r.int(b)?)?),
            I::And { dst, a, b } => r[dst] = Word::bool(r[a].as_bool()? & r[b].as_bool()?),
            I::Or { dst, a, b } => r[dst] = Word::bool(r[a].as_bool()? | r[b].as_bool()?),
            I::AddImm { dst, a, imm } => r[dst] = Word(r.int(a)?.checked_add(imm)?),
            I::MulImm { dst, a, imm } => r[dst] = Word(r.int(a)?.checked_mul(imm)?),
            I::DivImm { dst, a, imm } => r[dst] = Word::int(r.int(a)?.checked_div(imm)?)?,
            I::ModImm { dst, a, imm } => r[dst] = Word(r.int(a)?.checked_rem(imm)?),
            I::Jump { target } => return self.jump_if(true, target),
            I::JumpLt { a, b, target } => return self.jump_if(r.int(a)? < r.int(b)?, target),
            I::JumpLe { a, b, target } => return self.jump_if(r.int(a)? <= r.int(b)?, target),
            I::JumpEq { a, b, target } => return self.jump_if(r.int(a)? == r.int(b)?, target),
            I::JumpNe { a, b, target } => return self.jump_if(r.int(a)? != r.int(b)?, target),
            I::JumpLtImm { a, imm, target } => return self.jump_if(r.int(a)? < imm, target),
            I::JumpGtImm { a, imm, target } => return self.jump_if(r.int(a)? > imm, target),
            I::JumpEqImm { a, imm, target } => return self.jump_if(r.int(a)? == imm, target),
            I::JumpNeImm { a, imm, target } => return self.jump_if(r.int(a)? != imm, target),
            I::JumpIf { a, when, takes_int, target } => {
                let truth = match r[a] {
                    Word::TRUE => true,
                    Word::FALSE => false,
                    _ => r.int(a).filter(|_| takes_int)? != 0,
                };
                return self.jump_if(truth == when, target);
            }
            I::Repeat { target } => return self.repeat(target),
            I::Call { frame, entry } => return self.call(frame, entry, r),
            I::CallValue { frame, callee, args } => {
                let entry = self.entry(r[callee], args).filter(|_| self.fuel > 0)?;
                r[frame.wrapping_add(args).wrapping_add(1)] = r[callee];
                return self.call(frame, entry, r);
            }
            I::TailCallValue { callee, args } => {
                let next = self.repeat(self.entry(r[callee], args)?)?;
                r[args.wrapping_add(1)] = r[callee];
                return Some(next);
            }
            I::Return { src } => return self.leave(r[src], r),
            I::ReturnWord { word } => return self.leave(word, r),
        }
        self.at.pc += 1;
        Some(Next::SameFrame)
    }

    #[inline(always)]
    fn jump_if(&mut self, is_taken: bool, target: u32) -> Option<Next> {
        if is_taken {
            self.at.pc = target as usize;
        } else {
            // Without the hint this becomes a conditional move, and the next fetch must wait for it.
            std::hint::cold_path();
            self.at.pc += 1;
        }
        Some(Next::SameFrame)
    }

    #[inline(always)]
    fn repeat(&mut self, target: u32) -> Option<Next> {
        self.fuel = self.fuel.checked_sub(1)?;
        self.at.pc = target as usize;
        Some(Next::SameFrame)
    }

    #[inline(always)]
    fn call(&mut self, frame: u8, entry: u32, r: &mut Registers) -> Option<Next> {
        self.fuel = self.fuel.checked_sub(1)?;
        r[frame] = Word::return_to(self.at.pc + 1, frame.into());
        self.at.pc = entry as usize;
        self.at.frame += usize::from(frame);
        self.at.depth += 1;
        self.max_depth = self.max_depth.max(self.at.depth);
        Some(Next::OtherFrame)
    }

    #[inline(always)]
    fn leave(&mut self, result: Word, r: &mut Registers) -> Option<Next> {
        let (pc, distance) = r[0].as_return();
        r[0] = result;
        self.at = Cursor { pc, frame: self.at.frame - distance, depth: self.at.depth - 1 };
        Some(Next::OtherFrame)
    }

    /// Where `callee` starts, if it is a function of this many arguments.
    #[inline(always)]
    fn entry(&self, callee: Word, args: u8) -> Option<u32> {
        let code =
            if let Some(index) = callee.as_closure() { *self.heap.get(index)? } else { callee };
        let function = self.functions.get(code.as_function()?)?;
        (function.arity == u32::from(args)).then_some(function.entry)
    }

    #[inline(always)]
    fn field(&self, closure: Word, field: u32) -> Option<Word> {
        self.heap.get(closure.index() + 1 + field as usize).copied()
    }

    #[inline(always)]
    fn closure(
        &mut self,
        function: u32,
        first_capture: u32,
        fields: u32,
        running: Word,
        r: &Registers,
    ) -> Option<Word> {
        let (start, fields) = (self.heap_top, fields as usize);
        let (used, free) = self.heap.split_at_mut_checked(start)?;
        let (code, slots) = free.get_mut(..=fields)?.split_first_mut()?;
        *code = Word::function(function);
        for (slot, capture) in slots.iter_mut().zip(self.captures.get(first_capture as usize..)?) {
            *slot = match *capture {
                Capture::Reg(register) => r[register.0 as u8],
                Capture::Field(field) => *used.get(running.index() + 1 + field as usize)?,
            };
        }
        self.heap_top += 1 + fields;
        Some(Word::closure(start))
    }
}

impl Registers<'_> {
    /// The register's integer, still tagged.
    #[inline(always)]
    fn int(&self, register: u8) -> Option<i64> {
        self[register].is_int().then_some(self[register].0)
    }
}

impl Index<u8> for Registers<'_> {
    type Output = Word;

    #[inline(always)]
    fn index(&self, register: u8) -> &Word {
        &self.0[usize::from(register)]
    }
}

impl IndexMut<u8> for Registers<'_> {
    #[inline(always)]
    fn index_mut(&mut self, register: u8) -> &mut Word {
        &mut self.0[usize::from(register)]
    }
}
