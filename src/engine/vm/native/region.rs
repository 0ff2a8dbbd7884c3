//! The operations that are compiled together.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::engine::vm::ir::{Op, Program, Role};

/// Cranelift's time and memory grow faster than the code, so a region has at most this many.
const MAX_OPERATIONS: usize = 1 << 12;

/// A program, function or loop of at most this many operations is taken whole.
const WHOLE: usize = 1 << 8;

/// Anything else is taken in pieces of this many.
const PIECE: usize = 1 << 5;

/// Every frame must have room for the widest that is compiled.
const MAX_REGISTERS: u32 = 1 << 12;

#[derive(Clone, Default, PartialEq)]
pub struct Region(BTreeSet<u32>);

impl Region {
    /// The top level and the functions that it leads to. Those come first, since it is run only once.
    pub fn all_that_fits(program: &Program) -> Region {
        Region::from_function_on(program.top_level, program)
    }

    /// The same with all the functions from this one on.
    pub fn from_function_on(first: usize, program: &Program) -> Region {
        let (mut region, top_level) = (Region::default(), program.top_level);
        let mut functions: BTreeSet<usize> =
            (first..program.functions.len()).filter(|&it| it != top_level).collect();
        let mut pending: Vec<usize> = (first..program.functions.len()).collect();
        while let Some(function) = pending.pop().filter(|_| functions.len() < MAX_OPERATIONS) {
            for &op in &program.ops[program.operations_of(function)] {
                let adapter =
                    if let Op::CallValue { args, .. } | Op::TailCallValue { args, .. } = op {
                        program.adapter(args)
                    } else {
                        None
                    };
                let named = op.function_named().or(adapter).map(|it| it as usize);
                pending.extend(named.filter(|&it| functions.insert(it)));
            }
        }
        for function in functions.into_iter().chain([top_level]) {
            let operations = program.operations_of(function);
            let room = MAX_OPERATIONS - region.len();
            region.add(operations.start..operations.end.min(operations.start + room), program);
        }
        region
    }

    /// Adds an operation that was seen running, with those that are likely to run with it, unless
    /// the region is full.
    pub fn add_around(&mut self, pc: usize, program: &Program) {
        if self.contains(pc) || self.len() + 2 * WHOLE > MAX_OPERATIONS {
            return;
        }
        if !program.is_ocaml && program.ops.len() - program.operations_of(0).end <= WHOLE {
            (1..program.functions.len()).for_each(|f| self.add(program.operations_of(f), program));
        }
        let function = program.function_around(pc);
        let whole = program.operations_of(function);
        let piece = whole.start.max(pc / PIECE * PIECE)..whole.end.min((pc / PIECE + 1) * PIECE);
        match program.functions[function].role != Role::TopLevel && whole.len() <= WHOLE {
            true => self.add(whole, program),
            false => self.add(loop_around(pc, whole, program).unwrap_or(piece), program),
        }
    }

    fn add(&mut self, operations: Range<usize>, program: &Program) {
        if can_hold(operations.start, program) {
            self.0.extend(operations.map(|pc| pc as u32));
        }
    }

    pub fn contains(&self, pc: usize) -> bool {
        self.0.contains(&(pc as u32))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// In the order of the program.
    pub fn operations(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|&pc| pc as usize)
    }
}

/// Whether a region may have this operation.
pub fn can_hold(pc: usize, program: &Program) -> bool {
    program.functions[program.function_around(pc)].registers <= MAX_REGISTERS
}

/// The outermost loop around an operation that is short enough to take whole.
fn loop_around(pc: usize, function: Range<usize>, program: &Program) -> Option<Range<usize>> {
    (pc..function.end.min(pc + WHOLE)).rev().find_map(|end| {
        let Op::Repeat(label) = program.ops[end] else { return None };
        let operations = program.address(label)..end + 1;
        let fits = operations.start >= function.start && operations.len() <= WHOLE;
        (fits && operations.contains(&pc)).then_some(operations)
    })
}
