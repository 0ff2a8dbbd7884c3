//! The bytecode engine. Static scope lets every name be resolved before the run, so there are no
//! environments: a value is in a register, in a closure, or a constant.
//!
//! | part | job |
//! |---|---|
//! | `lower` | turns the tree into the register operations of `ir` |
//! | `general` | runs one operation in full: big integers, strings, errors, output, limits |
//! | `fast` | runs compact instructions until one meets anything but its common case |
//! | `native` | compiles hot operations to machine code, which does the same common cases |
//! | `word`, `link`, `stack`, `heap` | one-word values and return addresses, and where they are kept |
//! | `primitives` | lets OCaml's shared primitives work on that heap |
//! | `session` | runs OCaml's items one after another |
//!
//! All three work on one stack and one heap, and number the operations alike, so they can take turns.

// Some of what the operations can tell is asked only by the compiler.
#![cfg_attr(not(feature = "jit"), allow(dead_code))]

mod disassemble;
mod fast;
mod general;
mod heap;
mod ir;
mod link;
mod listing;
mod lower;
// These are the systems for which Cranelift is a dependency.
#[cfg_attr(
    not(all(
        feature = "jit",
        any(all(unix, target_arch = "aarch64"), all(any(unix, windows), target_arch = "x86_64"))
    )),
    path = "native/absent.rs"
)]
mod native;
mod primitives;
mod session;
mod stack;
mod word;

use std::sync::Arc;

use crate::runtime::primitives::Channels;
use crate::runtime::{Budget, Context, Fault, Host, Options, Outcome, Stats};
use crate::syntax::{Error, Node, NodeId, Term, Tree};
pub use disassemble::{Form, disassemble, disassemble_items};
use fast::Verified;
use heap::{Heap, Roots};
use ir::{Operand, Program, Role};
use link::Link;
use lower::Defined;
pub use native::CAN_COMPILE;
use native::Native;
pub use session::VmSession;
use stack::Stack;
use word::Word;

pub fn run(term: &Term, options: &Options, host: &mut dyn Host) -> Outcome {
    let (context, mut kept) = (Context::new(term, options), Kept::new(options));
    let mut vm = match kept.load(context) {
        Ok(vm) => vm,
        Err(fault) => return Err(context.explain(fault, term.root, std::iter::empty())).into(),
    };
    let result = vm.run(host).and_then(|halted| match halted {
        Halted::With(result) => vm.answer(result),
        Halted::Raising(_) => unreachable!("only OCaml has exceptions"),
    });
    Outcome { stats: vm.stats(), result: result.map_err(|fault| vm.explain(fault, context)) }
}

/// All that outlasts one phrase or item.
struct Kept {
    /// The compiler's thread may share it.
    program: Arc<Program>,
    code: Verified,
    native: Native,
    stack: Stack,
    heap: Heap,
    defined: Defined,
    budget: Budget,
    channels: Channels,
}

/// A run of one phrase or item.
struct Vm<'p> {
    tree: &'p Tree,
    program: &'p Arc<Program>,
    code: &'p Verified,
    native: &'p mut Native,
    at: Cursor,
    stack: &'p mut Stack,
    heap: &'p mut Heap,
    budget: &'p mut Budget,
    channels: &'p mut Channels,
}

#[derive(Clone, Copy, Default)]
struct Cursor {
    pc: usize,
    /// Where the running function's register 0 is on the stack.
    frame: usize,
    depth: usize,
    /// No frame that starts below this has run since the last collection, so none holds a young value.
    floor: usize,
    /// Where the innermost handler's record is on the stack, in bytes, or 0 if there is none.
    handler: usize,
    /// The operation that raised the latest exception.
    raised_at: usize,
}

/// How a run that has not failed ends.
enum Halted {
    With(Operand),
    /// No handler is left for this exception.
    Raising(Word),
}

/// The interpreter that goes on after machine code.
#[derive(PartialEq)]
enum Turn {
    Fast,
    /// One operation at a time, so that machine code can soon take over again.
    General,
}

impl Kept {
    fn new(options: &Options) -> Self {
        Kept {
            program: Arc::default(),
            code: Verified::new(Vec::new()),
            native: Native::default(),
            stack: Stack::default(),
            heap: Heap::default(),
            defined: Defined::default(),
            budget: Budget::new(options),
            channels: Channels::default(),
        }
    }

    /// Adds a phrase or an item to the program, and gives a run that is about to start it.
    fn load<'p>(&'p mut self, context: Context<'p>) -> Result<Vm<'p>, Fault> {
        let Kept { program, code, native, stack, heap, defined, budget, channels } = self;
        let spare_memory = budget.max_memory().saturating_sub(program.bytes());
        lower::lower(context, Arc::make_mut(program), heap, defined, spare_memory)?;
        fast::encode(program, context.options, code);
        native.begin(program, context.options);
        let at = Cursor { pc: program.entry(program.top_level as u32), ..Cursor::default() };
        Ok(Vm { tree: context.tree, program, code, native, at, stack, heap, budget, channels })
    }

    /// Frees what a failed item has left, which may be all the memory that the next one can have.
    fn tidy(&mut self, tree: &Tree) {
        let room = self.budget.max_memory().saturating_sub(tree.bytes() + self.program.bytes());
        let roots = Roots {
            program: &self.program,
            stack: &mut [],
            deepest: 0,
            pc: 0,
            frame: 0,
            floor: 0,
            forced: Vec::new(),
        };
        // If this fails too, the next item will say so.
        let _ = self.heap.collect_all(roots, 0, room).and_then(|()| self.heap.plan_growth(0, room));
    }
}

impl Vm<'_> {
    fn run(&mut self, host: &mut dyn Host) -> Result<Halted, Fault> {
        loop {
            if self.run_machine_code()? == Turn::Fast {
                self.run_common_cases();
            }
            if let Some(halted) = self.run_one_operation(host)? {
                return Ok(halted);
            }
        }
    }

    fn stats(&mut self) -> Stats {
        Stats {
            operations: self.program.ops.len() as u64,
            compiled_operations: self.native.operations() as u64,
            machine_code_bytes: self.native.bytes() as u64,
            ..self.budget.stats(self.at.depth, self.bytes())
        }
    }

    fn explain(&self, fault: Fault, context: Context) -> Error {
        let mut constructs = self.constructs(self.at.pc);
        context.explain(
            fault,
            constructs.next().unwrap_or(context.root),
            self.calls_among(constructs),
        )
    }

    /// The construct that raised the latest exception, and the calls that are still pending.
    fn place_of_raise(&self) -> (NodeId, impl Iterator<Item = NodeId>) {
        let (raised_at, pc) = (self.at.raised_at, self.at.pc);
        let earlier = self.constructs_at(raised_at).filter(move |_| raised_at != pc);
        let constructs = earlier.chain(self.constructs(pc));
        (self.program.sites[raised_at], self.calls_among(constructs.skip(1)))
    }

    /// The construct of an operation of the running frame, and then those that wait for it.
    fn constructs(&self, pc: usize) -> impl Iterator<Item = NodeId> {
        let mut frame = self.at.frame;
        let waiting = (0..self.at.depth).map(move |_| {
            let link = Link(self.stack[frame]);
            frame -= self.program.distance(link);
            link.address() - 1
        });
        std::iter::once(pc).chain(waiting).flat_map(|pc| self.constructs_at(pc))
    }

    fn constructs_at(&self, pc: usize) -> impl Iterator<Item = NodeId> {
        let role = || self.program.functions[self.program.function_around(pc)].role;
        let is_shown = !self.program.is_ocaml || matches!(role(), Role::TopLevel | Role::Written);
        is_shown
            .then_some(self.program.sites[pc])
            .into_iter()
            .chain(self.program.calls_inlined_at(pc))
    }

    /// A `match` that forces a lazy list makes a call too, but the program does not show it.
    fn calls_among(
        &self,
        constructs: impl Iterator<Item = NodeId>,
    ) -> impl Iterator<Item = NodeId> {
        constructs.filter(|&site| matches!(self.tree[site], Node::Appl { .. }))
    }

    fn bytes(&self) -> usize {
        let code = self.tree.bytes() + self.program.bytes() + size_of_val(self.code.instructions());
        let code = code + self.native.bytes() + self.channels.bytes();
        code + self.stack.capacity() * size_of::<Word>() + self.heap.bytes()
    }
}
