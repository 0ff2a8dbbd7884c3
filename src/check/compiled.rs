//! The vm's machine code, as an evaluator of its own.

use crate::engine::{Engine, Evaluator, vm};
use crate::runtime::{Host, Jit, Options, Outcome};
use crate::syntax::Term;

/// The vm under `--jit always`. Most programs end before the plain vm would compile anything.
pub struct CompiledVm;

impl CompiledVm {
    pub const NAME: &str = "vm-jit";

    /// Whether it runs the program of this number among many: the first ten of each thousand.
    /// Compiling a small program takes thirty times as long as all its other runs together.
    pub fn takes_its_turn(number: u64, options: &Options) -> bool {
        options.jit == Jit::Always || number % 1000 < 10
    }
}

impl Evaluator for CompiledVm {
    fn name(&self) -> &str {
        Self::NAME
    }

    fn supports(&self, options: &Options) -> bool {
        vm::CAN_COMPILE && options.jit != Jit::Never && Engine::Vm.supports(options)
    }

    fn evaluate(&self, term: &Term, options: &Options, host: &mut dyn Host) -> Outcome {
        Engine::Vm.run(term, &Options { jit: Jit::Always, ..options.clone() }, host)
    }
}
