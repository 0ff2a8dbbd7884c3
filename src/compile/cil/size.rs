//! How large a method may be. The format allows more, but Mono's own compiler takes time that grows
//! faster than each of these measures, and at these limits it still needs only seconds.

use crate::compile::at_most;
use crate::compile::op::Op;
use crate::syntax::Error;

const MAX_INSTRUCTIONS: usize = 50_000;
const MAX_ARGUMENTS: usize = 1_000;
const MAX_NESTED_LOOPS: usize = 1_000;
const MAX_CARRIED_OPERANDS: usize = 250_000;

#[derive(Default)]
pub struct Size {
    pub instructions: usize,
    open_loops: usize,
    /// The operands that wait on the stack, summed over every jump.
    carried_operands: usize,
}

impl Size {
    /// Takes account of an op that finds `depth` operands on the stack.
    pub fn note(&mut self, op: Op, depth: usize) {
        match op {
            Op::EnterLoop => self.open_loops += 1,
            Op::LeaveLoop => self.open_loops -= 1,
            Op::Jump(_) | Op::Branch { .. } => self.carried_operands += depth,
            _ => {}
        }
    }

    pub fn check(&self) -> Result<(), Error> {
        let holder = "a CIL method";
        at_most(MAX_INSTRUCTIONS, self.instructions, "instructions", holder)?;
        at_most(MAX_NESTED_LOOPS, self.open_loops, "nested loops", holder)?;
        at_most(MAX_CARRIED_OPERANDS, self.carried_operands, "operands waiting at branches", holder)
    }
}

pub fn check_arguments(count: usize) -> Result<(), Error> {
    at_most(MAX_ARGUMENTS, count, "arguments", "a CIL method")
}
