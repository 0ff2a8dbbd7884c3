//! Compiles hot operations to machine code, and decides when to run it.
//!
//! Machine code is a third way to run the same operations on the same stack and heap. Like `fast`, it
//! does the common case of an operation or changes nothing, and then the interpreters go on.
//!
//! | file | job |
//! |---|---|
//! | `region` | chooses the operations to compile |
//! | `translate` | turns them into one Cranelift function |
//! | `compiler` | runs Cranelift, on a thread of its own |
//! | `code`, `context` | holds the result in executable memory, and calls it |
//! | `services` | what that code calls in turn |

mod code;
#[cfg(test)]
mod code_tests;
mod compiler;
mod context;
mod region;
mod services;
mod translate;

use std::sync::Arc;

use super::ir::Program;
use super::{Turn, Vm};
use crate::runtime::{Fault, Jit, Options};
use code::{Code, Stop};
use compiler::{Compilation, Job};
use region::Region;

pub const CAN_COMPILE: bool = true;

/// A shorter run is not even looked at.
const COLD_STEPS: u64 = 1 << 15;

/// Compiling an operation is worth it after about this many interpreted steps.
const STEPS_PER_OPERATION: u64 = 1 << 12;

/// Outside machine code, so many operations are looked at after every so many steps.
const SAMPLE_LENGTH: u32 = 16;
const SAMPLE_INTERVAL: u64 = 1 << 11;

/// What machine code must save, in steps that it runs, to pay for each operation that it leaves to
/// the general interpreter.
const STEPS_PER_DETOUR: i64 = 4;
const MAX_CREDIT: i64 = 1 << 10;
const SHORTEST_REST: u64 = 1 << 6;
const LONGEST_REST: u64 = 1 << 17;

/// A run that keeps coming back to code that it had left gets all of it compiled in the end.
const FRESH_STARTS: u32 = 4;

#[derive(Default)]
pub struct Native {
    mode: Jit,
    can_compute: bool,
    /// What to compile next: all that is compiled, and what has been seen running since.
    wanted: Region,
    compilation: Option<Compilation>,
    code: Option<Code>,
    /// Until this step only the interpreters run.
    rests_until: u64,
    /// The length of the latest rest.
    rest: u64,
    /// The operations that this sample may still look at.
    sample_left: u32,
    /// The steps that were interpreted for lack of machine code.
    missed_steps: u64,
    /// What machine code has lately saved, less what leaving it has cost.
    credit: i64,
    /// The steps that machine code has run since the latest sample.
    progress: u64,
    /// The steps since it last ran for long.
    idle_steps: u64,
    fresh_starts: u32,
}

impl Native {
    /// Gets ready for the program's latest top level. What a session has compiled stays.
    pub fn begin(&mut self, program: &Program, options: &Options) {
        // An item that only names a constant has nothing to compile.
        let is_trivial = program.is_ocaml && program.operations_of(program.top_level).len() == 1;
        self.rests_until = match options.jit {
            Jit::Auto if self.wanted.is_empty() => COLD_STEPS,
            Jit::Auto => 0,
            Jit::Always if !is_trivial => 0,
            Jit::Always | Jit::Never => u64::MAX,
        };
        if options.jit != Jit::Auto {
            (self.wanted, self.code) = (Region::default(), None);
        }
        (self.mode, self.can_compute) = (options.jit, options.max_int_bits >= 64);
        (self.rest, self.sample_left, self.credit) = (SAMPLE_INTERVAL, SAMPLE_LENGTH, MAX_CREDIT);
        (self.missed_steps, self.fresh_starts) = (self.missed_steps.max(COLD_STEPS), 0);
    }

    fn start(&mut self, program: &Arc<Program>, spare_memory: usize) {
        let job = Job {
            program: Arc::clone(program),
            region: self.wanted.clone(),
            can_compute: self.can_compute,
        };
        self.compilation = job.start(spare_memory);
    }

    /// The step at which `fast` should give machine code another chance.
    pub fn next_chance(&self) -> u64 {
        if self.code.is_some() && self.mode == Jit::Auto { self.rests_until } else { u64::MAX }
    }

    /// How many are compiled.
    pub fn operations(&self) -> usize {
        self.code.as_ref().map_or(0, |code| code.region().len())
    }

    pub fn bytes(&self) -> usize {
        self.code.as_ref().map_or(0, Code::bytes)
    }

    /// The stack must have this many words from the start of a frame.
    pub fn frame_words(&self) -> usize {
        self.code.as_ref().map_or(0, Code::frame_words)
    }

    /// Takes the compiler's result, if it has one. Where that fails once, it is not tried again.
    fn install(&mut self) {
        let must_wait = self.mode == Jit::Always;
        if let Some(compilation) = self.compilation.take_if(|it| must_wait || it.is_finished()) {
            self.code = compilation.finish();
            (self.missed_steps, self.idle_steps, self.credit) = (0, 0, MAX_CREDIT);
            if self.code.is_none() {
                self.rests_until = u64::MAX;
            }
        }
    }

    /// The general interpreter is about to run an operation that is compiled. Code that keeps coming
    /// here is slower than `fast`, and is put aside for longer and longer.
    fn pay_for_detour(&mut self, steps: u64) -> Turn {
        self.credit -= STEPS_PER_DETOUR;
        if self.credit >= 0 || self.mode == Jit::Always {
            return Turn::General;
        }
        self.credit = MAX_CREDIT / 16;
        self.rest_from(steps, (2 * self.rest).clamp(SAMPLE_INTERVAL, LONGEST_REST))
    }

    /// Notes an operation that is not compiled, and starts the compiler once that is worth it.
    fn sample(
        &mut self,
        program: &Arc<Program>,
        pc: usize,
        steps: u64,
        spare_memory: usize,
    ) -> Turn {
        if self.mode == Jit::Always {
            return Turn::Fast;
        }
        if !region::can_hold(pc, program) {
            return self.rest_from(steps, SAMPLE_INTERVAL);
        }
        if self.idle_steps > COLD_STEPS
            && self.fresh_starts < FRESH_STARTS
            && self.code.is_some()
            && self.compilation.is_none()
        {
            // The run has moved on, so the old region would only make the next compilation longer.
            (self.code, self.wanted, self.fresh_starts) =
                (None, Region::default(), self.fresh_starts + 1);
        }
        self.wanted.add_around(pc, program);
        if self.compilation.is_none() {
            self.missed_steps += STEPS_PER_DETOUR as u64;
            if self.missed_steps >= STEPS_PER_OPERATION * self.wanted.len() as u64 {
                self.missed_steps = 0;
                if self.code.as_ref().is_some_and(|code| *code.region() == self.wanted) {
                    // The region is full, and the run has moved on. What is still hot is seen again.
                    self.wanted = Region::default();
                }
                self.start(program, spare_memory);
            }
        }
        self.sample_left -= 1;
        if self.sample_left > 0 {
            return Turn::General;
        }
        // If machine code has just been busy, what it lacks is likely to be short.
        let was_busy = std::mem::take(&mut self.progress) >= SHORTEST_REST;
        let rest = if was_busy {
            SHORTEST_REST
        } else {
            (2 * self.rest).clamp(SHORTEST_REST, SAMPLE_INTERVAL)
        };
        self.idle_steps = if was_busy || self.code.is_none() { 0 } else { self.idle_steps + rest };
        self.missed_steps += rest;
        self.rest_from(steps, rest)
    }

    fn rest_from(&mut self, steps: u64, rest: u64) -> Turn {
        (self.rest, self.sample_left) = (rest, SAMPLE_LENGTH);
        self.rests_until = self.rests_until.max(steps + rest);
        Turn::Fast
    }
}

impl Vm<'_> {
    /// Runs machine code if there is some for the next operation, and tells who goes on.
    #[inline]
    pub(super) fn run_machine_code(&mut self) -> Result<Turn, Fault> {
        if self.budget.steps < self.native.rests_until {
            return Ok(Turn::Fast);
        }
        self.compile_or_enter()
    }

    fn compile_or_enter(&mut self) -> Result<Turn, Fault> {
        if self.native.mode == Jit::Always && self.native.wanted.is_empty() {
            self.native.wanted = Region::all_that_fits(self.program);
            let spare_memory = self.note_memory();
            self.native.start(self.program, spare_memory);
            if self.native.compilation.is_none() {
                self.native.rests_until = u64::MAX;
            }
        }
        self.native.install();
        if self.native.code.is_some() {
            self.heap.reserve_old(0)?;
        }
        loop {
            match self.enter() {
                Some(Stop::Returning(result)) => self.at.pc = self.return_word(result)?,
                Some(Stop::Entering(args)) => {
                    let callee = self.stack[self.at.frame + 1 + args as usize];
                    self.at.pc =
                        self.heap.entry(callee, args, self.program).expect("the program is typed")
                            as usize;
                }
                Some(Stop::WithBareFloats(registers)) => break self.wrap_floats(registers)?,
                Some(Stop::Before) | None => break,
            }
        }
        let (pc, steps) = (self.at.pc, self.budget.steps);
        if self.native.code.as_ref().is_some_and(|code| code.region().contains(pc)) {
            return Ok(self.native.pay_for_detour(steps));
        }
        let spare_memory = self.note_memory();
        Ok(self.native.sample(self.program, pc, steps, spare_memory))
    }

    /// `None` if machine code cannot start here.
    fn enter(&mut self) -> Option<Stop> {
        let (native, steps, depth) = (&mut self.native, self.budget.steps, self.at.depth);
        let code = native.code.as_ref()?;
        let stop = code.run(&mut self.at, self.stack, self.heap, self.budget, self.tree)?;
        let progress = self.budget.steps - steps + depth.saturating_sub(self.at.depth) as u64;
        native.progress += progress;
        native.credit = (native.credit + progress as i64).min(MAX_CREDIT);
        if native.credit == MAX_CREDIT {
            native.rest = 0;
        }
        Some(stop)
    }

    /// Turns the bits that machine code has left in these registers into words.
    fn wrap_floats(&mut self, registers: u64) -> Result<(), Fault> {
        for at in (0..64).filter(|n| registers >> n & 1 != 0).map(|n| self.at.frame + n) {
            self.stack[at] =
                self.heap.new_float_anywhere(f64::from_bits(self.stack[at].0 as u64))?;
        }
        Ok(())
    }
}

/// The machine code of as much of the program as fits a region, as text.
pub fn assembly(program: &Arc<Program>, options: &Options) -> Option<String> {
    let (region, can_compute) = (Region::from_function_on(0, program), options.max_int_bits >= 64);
    Job { program: Arc::clone(program), region, can_compute }.assembly()
}
