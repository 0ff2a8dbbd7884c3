//! The operations that can be reached in more than one way, and the jumps between operations.

use std::collections::{BTreeMap, BTreeSet};

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Translator;
use super::floats::computed_floats;
use crate::engine::vm::ir::{Op, Reg};

/// At most this many registers stay in the processor's across a join.
pub const MAX_CARRIED: usize = 8;

#[derive(Default)]
pub struct Joins {
    /// Each join's block, and the registers that it takes as parameters.
    blocks: BTreeMap<usize, (Block, Vec<Reg>)>,
    /// For each operation, a bit for each register that a join there takes as a bare float.
    floats: FxHashMap<usize, u64>,
    /// The joins at which the interpreters may hand over.
    entries: BTreeSet<usize>,
    /// For each operation that follows a call, the block that takes the result.
    pub returns: BTreeMap<usize, Block>,
}

impl Translator<'_> {
    pub(super) fn find_joins(&mut self) {
        let (program, region) = (self.program, self.source.region);
        let (mut reached, mut joins) = (FxHashSet::default(), BTreeSet::new());
        self.joins.floats = computed_floats(program, region);
        for pc in region.operations() {
            let starts_function = program.operations_of(program.function_around(pc)).start == pc;
            if starts_function
                || !region.contains(pc - 1)
                || !self.source.supports(program.ops[pc - 1])
                    && program.successors(pc - 1)[0].is_some()
            {
                self.joins.entries.insert(pc);
            }
            if !starts_function && program.ops[pc - 1].callee_frame().is_some() {
                let block = self.block_taking(1);
                self.joins.returns.insert(pc, block);
            }
            if let Op::Repeat(label) | Op::PushHandler { handler: label, .. } = program.ops[pc] {
                self.joins.entries.insert(program.address(label));
            }
            let successors = program.successors(pc).into_iter().flatten();
            joins.extend(successors.filter(|&next| !reached.insert(next)));
        }
        self.joins.entries.retain(|&pc| region.contains(pc));
        joins.extend(&self.joins.entries);
        for pc in joins.into_iter().filter(|&pc| region.contains(pc)) {
            let carried = self.carried_into(pc);
            let block = self.block_taking(0);
            for &register in &carried {
                let ty = if self.is_bare_at(pc, register) { F64 } else { I64 };
                self.cursor.func.dfg.append_block_param(block, ty);
            }
            self.joins.blocks.insert(pc, (block, carried));
        }
    }

    /// The highest live registers, since the newest names are the likeliest to be used.
    fn carried_into(&self, pc: usize) -> Vec<Reg> {
        let live = self.program.liveness.before(pc);
        let registers = self.program.functions[self.program.function_around(pc)].registers;
        let live = (1..registers).rev().map(Reg).filter(|&register| live.contains(register));
        live.filter(|&register| !self.is_global(pc, register)).take(MAX_CARRIED).collect()
    }

    fn is_bare_at(&self, pc: usize, Reg(register): Reg) -> bool {
        let floats = self.joins.floats.get(&pc).and_then(|floats| floats.checked_shr(register));
        floats.is_some_and(|floats| floats & 1 != 0)
    }

    /// Goes from the function's start to the operation that it is asked for. Gives all such.
    pub(super) fn dispatch_entries(&mut self, start: Value) -> Vec<usize> {
        let mut entries = self.joins.entries.clone();
        entries.extend(self.joins.returns.keys());
        let cases: Vec<_> = entries.iter().map(|&pc| (pc as i64, pc)).collect();
        let (start, nowhere) = (self.cursor.ins().uextend(I64, start), self.cold_block());
        let path = self.path.clone();
        self.switch(
            start,
            &cases,
            nowhere,
            &|this, pc| match this.joins.blocks.contains_key(&pc) {
                true => this.go_to(pc),
                false => this.resume_after_call(pc),
            },
        );
        self.begin(nowhere);
        self.path = path;
        self.jump_with_path(self.stop, &[start]);
        entries.into_iter().collect()
    }

    /// Ends the path that is being written with a jump to this operation.
    pub(super) fn go_to(&mut self, pc: usize) {
        if !self.source.region.contains(pc) {
            return self.stop_before(pc);
        }
        let Some((block, carried)) = self.joins.blocks.get(&pc).cloned() else {
            let unfinished = self.cursor.current_block().expect("a block is being written");
            let earlier = self.waiting.insert(pc, (unfinished, self.path.clone()));
            return assert!(earlier.is_none(), "an operation with two ways in is a join");
        };
        let live = self.program.liveness.before(pc);
        let bare: Vec<Reg> =
            carried.iter().copied().filter(|&it| self.is_bare_at(pc, it)).collect();
        self.wrap_floats(pc, |register| live.contains(register) && !bare.contains(&register));
        self.save(|register| live.contains(register) && !carried.contains(&register));
        let values: Vec<Value> = carried
            .iter()
            .map(|&it| if bare.contains(&it) { self.float(it) } else { self.get(it) })
            .collect();
        self.jump_with_path(block, &values);
    }

    pub(super) fn go_to_if(&mut self, condition: Value, pc: usize) {
        let block = self.block();
        self.when(condition, block, |this| this.go_to(pc));
    }

    pub(super) fn go_to_unless(&mut self, condition: Value, pc: usize) {
        let (block, next, path) = (self.block(), self.block(), self.path.clone());
        self.cursor.ins().brif(condition, next, &[], block, &[]);
        self.begin(block);
        self.go_to(pc);
        self.begin(next);
        self.path = path;
    }

    /// Starts to write the operation at `pc`, unless nothing leads to it.
    pub(super) fn arrive(&mut self) -> bool {
        if let Some((block, carried)) = self.joins.blocks.get(&self.pc).cloned() {
            let values = self.begin_with_path(block);
            for (register, value) in carried.into_iter().zip(values) {
                match self.is_bare_at(self.pc, register) {
                    true => self.path.hold_float(register, value),
                    false => self.path.hold(register, value),
                }
            }
            return true;
        }
        let Some((block, path)) = self.waiting.remove(&self.pc) else { return false };
        self.cursor.goto_bottom(block);
        self.path = path;
        true
    }
}
