//! The bytecode engine. Static scope lets every name be resolved before the run, so there are no
//! environments: a value is in a register, in a closure, or a constant.
//!
//! | file | job |
//! |---|---|
//! | `closures` | decides where each name lives, and what each function captures |
//! | `lower` | turns the tree into the register operations of `ir` |
//! | `encode` | picks a compact `instruction` for the common case of each operation |
//! | `fast`, `position` | runs instructions until one meets anything but its common case |
//! | `general` | runs one operation in full: big integers, errors, output, limits |
//! | `word`, `heap` | one-word values, and the collected heap of closures and cells |
//!
//! Instruction `n` encodes operation `n`, so the two interpreters can take turns at any point.

mod closures;
mod encode;
mod fast;
mod general;
mod heap;
mod instruction;
mod ir;
mod listing;
mod lower;
mod position;
mod word;

use crate::runtime::{Answer, Budget, Context, Fault, Host, Options, Outcome};
use crate::syntax::{NodeId, Term, Tree};
use heap::Heap;
use ir::Program;
pub use listing::disassemble;
use position::Verified;
use word::Word;

pub fn run(term: &Term, options: &Options, host: &mut dyn Host) -> Outcome {
    let context = Context::new(term, options);
    let program = match lower::lower(term, options) {
        Ok(program) => program,
        Err(fault) => return Err(context.explain(fault, term.root, std::iter::empty())).into(),
    };
    let code = encode::encode(&program, &term.tree, options);
    let mut vm = Vm {
        tree: &term.tree,
        program: &program,
        code: &code,
        at: Cursor::default(),
        stack: Vec::new(),
        heap: Heap::default(),
        budget: Budget::new(options),
    };
    let result = vm.run(host);
    let stats = vm.budget.stats(vm.at.depth, vm.bytes());
    let explain = |fault: Fault| context.explain(fault, program.sites[vm.at.pc], vm.calls());
    Outcome { result: result.map_err(explain), stats }
}

struct Vm<'p> {
    tree: &'p Tree,
    program: &'p Program,
    code: &'p Verified,
    at: Cursor,
    /// The frames, which overlap: see [`ir`]. Every word here is a valid value, even in a register
    /// that is not in use, so the collector needs no map of them.
    stack: Vec<Word>,
    heap: Heap,
    budget: Budget,
}

#[derive(Clone, Copy, Default)]
struct Cursor {
    pc: usize,
    /// Where the running function's register 0 is on the stack.
    frame: usize,
    depth: usize,
}

impl Vm<'_> {
    fn run(&mut self, host: &mut dyn Host) -> Result<Answer, Fault> {
        loop {
            self.run_common_cases();
            if let Some(answer) = self.run_one_operation(host)? {
                return Ok(answer);
            }
        }
    }

    /// The pending calls, the innermost first.
    fn calls(&self) -> impl Iterator<Item = NodeId> {
        let mut frame = self.at.frame;
        (0..self.at.depth).map(move |_| {
            let (pc, distance) = self.stack[frame].as_return();
            frame -= distance as usize;
            self.program.sites[pc as usize - 1]
        })
    }

    fn bytes(&self) -> usize {
        let code = self.tree.bytes() + self.program.bytes() + size_of_val(self.code.instructions());
        code + self.stack.capacity() * size_of::<Word>() + self.heap.bytes()
    }
}
