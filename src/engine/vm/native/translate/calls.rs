//! Calls and returns, as jumps that move the frame on the vm's own stack.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::emit::{field, offset, trusted};
use super::joins::MAX_CARRIED;
use crate::engine::vm::ir::{Op, Operand, Reg, Role};
use crate::engine::vm::link::Link;
use crate::engine::vm::native::context::{Callee, ENTERING, RETURNING};
use crate::engine::vm::word::{LONG_TAG_BITS, Tag, Word};

/// A return tries at most this many of its function's callers before the shared search.
const LIKELY_CALLERS: usize = 4;

/// The bit of a link's word that is set if it expects a boolean.
const EXPECTS_BOOLEAN: i64 = (Link::EXPECTS_BOOLEAN as i64) << 1;

impl Translator<'_> {
    pub(super) fn repeat(&mut self, target: usize) {
        self.check_fuel();
        self.path.fuel = self.moved(self.path.fuel, -1);
        self.go_to(target);
    }

    pub(super) fn call(&mut self, frame: Reg, function: u32) {
        self.check_fuel();
        self.push_frame(frame);
        self.path.fuel = self.moved(self.path.fuel, -1);
        self.go_to(self.program.functions[function as usize].entry as usize);
    }

    /// A tail call has no frame.
    pub(super) fn call_value(&mut self, frame: Option<Reg>, callee: Reg, args: u32) {
        let closure = self.get(callee);
        let function = self.function_in(closure);
        if !self.program.is_ocaml {
            let index = self.index_of_function(function, Self::exit_if);
            let differs = self.takes_others(index, args);
            self.exit_if(differs);
        }
        self.check_fuel();
        if let Some(frame) = frame {
            self.push_frame(frame);
        }
        self.path.fuel = self.moved(self.path.fuel, -1);
        self.path.hold(Reg(args + 1), closure);
        let carried = carried_arguments(args);
        self.save(|Reg(n)| n > carried && n <= args + 1);
        let mut values: Vec<Value> = (1..=carried).map(|n| self.get(Reg(n))).collect();
        values.push(function);
        let known = self.call_dispatch.get(&args).copied();
        let block = known.unwrap_or_else(|| self.block_taking(values.len()));
        self.call_dispatch.insert(args, block);
        self.jump_with_path(block, &values);
    }

    /// The value if it is no block, and otherwise its first word. For a function, that tells which.
    fn function_in(&mut self, callee: Value) -> Value {
        let ((found, word), plain) = (self.block_with_value(), self.block());
        let is_plain = self.lacks_tag(callee, Tag::Block);
        self.when(is_plain, plain, |this| this.jump(found, &[callee]));
        let closure = self.address_of(callee);
        let first = self.load(closure, 0);
        self.jump(found, &[first]);
        self.begin(found);
        word
    }

    /// `refuse` gets the condition that the word is no function's.
    fn index_of_function(&mut self, word: Value, refuse: impl FnOnce(&mut Self, Value)) -> Value {
        // Another tag ends up in the high bits.
        let untagged = self.plus(word, -Word::function(0).0);
        let function = self.cursor.ins().rotr_imm_u(untagged, i64::from(LONG_TAG_BITS));
        let count = self.program.functions.len() as i64;
        let is_unknown = self.compare(IntCC::UnsignedGreaterThanOrEqual, function, count);
        refuse(self, is_unknown);
        function
    }

    fn takes_others(&mut self, function: Value, args: u32) -> Value {
        let arity = self.callee_field(function, std::mem::offset_of!(Callee, arity));
        self.compare(IntCC::NotEqual, arity, args.into())
    }

    pub(super) fn curry(&mut self, dst: Reg, callee: Reg, first: Reg) {
        let (callee, first) = (self.get(callee), self.get(first));
        let word = self.function_in(callee);
        let function = self.index_of_function(word, Self::exit_if);
        let partial = self.callee_field(function, std::mem::offset_of!(Callee, partial));
        let raised = self.cursor.ins().ishl_imm_u(partial, i64::from(LONG_TAG_BITS));
        let header = self.plus(raised, Word::function(0).0);
        let closure = self.allocate(Tag::Block, &[header, callee, first]);
        self.set(dst, closure);
    }

    fn callee_field(&mut self, function: Value, field: usize) -> Value {
        let table = self.load(self.context, field::CALLEES);
        let scaled = self.cursor.ins().ishl_imm_u(function, i64::from(size_of::<Callee>().ilog2()));
        let address = self.cursor.ins().iadd(table, scaled);
        self.cursor.ins().uload32(trusted(), address, field as i32)
    }

    /// For each arity, goes from a function's word to its code.
    pub(super) fn dispatch_calls(&mut self) {
        let program = self.program;
        let mut is_value: Vec<bool> =
            program.functions.iter().map(|it| it.role == Role::Partial).collect();
        for op in program.ops.iter().filter(|op| op.function_called().is_none()) {
            op.function_named().into_iter().for_each(|f| is_value[f as usize] = true);
        }
        for (args, block) in std::mem::take(&mut self.call_dispatch) {
            let cases: Vec<(i64, usize)> = (program.functions.iter().zip(0..))
                .filter(|&(function, index)| is_value[index as usize] && function.arity == args)
                .map(|(function, index)| (Word::function(index).0, function.entry as usize))
                .filter(|&(_, entry)| self.source.region.contains(entry))
                .collect();
            let mut values = self.begin_with_path(block);
            let function = values.pop().expect("the function comes last");
            values.into_iter().zip(1..).for_each(|(value, n)| self.path.hold(Reg(n), value));
            let (other, path) = (self.block(), self.path.clone());
            self.switch(function, &cases, other, &Self::go_to);
            self.begin(other);
            self.path = path;
            self.call_other(function, args);
        }
    }

    /// The callee is not compiled, or takes another number of arguments, or is newer than this code.
    fn call_other(&mut self, word: Value, args: u32) {
        let (unknown, path) = (self.cold_block(), self.path.clone());
        let function =
            self.index_of_function(word, |this, is_unknown| this.divert_if(is_unknown, unknown));
        if let Some(adapter) = self.program.adapter(args) {
            let differs = self.takes_others(function, args);
            self.go_to_if(differs, self.program.entry(adapter));
        }
        self.save(|_| true);
        let entry = self.callee_field(function, std::mem::offset_of!(Callee, entry));
        self.jump_with_path(self.stop, &[entry]);
        self.begin(unknown);
        self.path = path;
        self.save(|_| true);
        let [args, entering] = [args, ENTERING].map(|it| self.constant(it.into()));
        self.store(args, self.context, field::RESULT);
        self.jump_with_path(self.stop, &[entering]);
    }

    fn check_fuel(&mut self) {
        let is_spent = self.compare(IntCC::Equal, self.path.fuel, 0);
        self.exit_if(is_spent);
    }

    fn push_frame(&mut self, frame: Reg) {
        let (distance, full) = (i64::from(offset(frame.0)), self.cold_block());
        let live = self.program.liveness.before(self.pc + 1);
        self.save(|register| register < frame && live.contains(register));
        // The frame moves first and is put back on failure, so it can stay in one register.
        self.path.frame = self.moved(self.path.frame, distance);
        let is_full =
            self.compare_field(IntCC::UnsignedGreaterThan, self.path.frame, field::LAST_FRAME);
        self.when(is_full, full, |this| {
            this.path.frame = this.moved(this.path.frame, -distance);
            this.stop_before(this.pc);
        });
        let link = self.constant(Link::new(self.pc + 1, frame.0).0.0);
        self.store(link, self.path.frame, 0);
        self.path.renumber_from(frame);
        self.path.depth = self.moved(self.path.depth, 1);

        let (record, next) = (self.cold_block(), self.block());
        let is_deepest =
            self.compare_field(IntCC::UnsignedGreaterThan, self.path.depth, field::MAX_DEPTH);
        self.when(is_deepest, record, |this| {
            this.store(this.path.depth, this.context, field::MAX_DEPTH);
            this.jump(next, &[]);
        });
        self.jump(next, &[]);
        self.begin(next);
    }

    pub(super) fn expect_boolean(&mut self) {
        let address = self.marked_address();
        let demand = self.constant(Link::new(0, 0).expecting_boolean(self.pc).0.0);
        let link = self.cursor.ins().bor(address, demand);
        self.store(link, self.path.frame, 0);
    }

    pub(super) fn return_operand(&mut self, result: Operand) {
        let (result, function) = (self.operand(result), self.program.function_around(self.pc));
        let calls_it = |&pc: &usize| matches!(self.program.ops[pc - 1], Op::Call { function: f, .. } if f as usize == function);
        let mut callers: Vec<usize> = self.joins.returns.keys().copied().filter(calls_it).collect();
        // A function that calls itself mostly returns to itself.
        callers.sort_by_key(|&pc| self.program.function_around(pc) != function);
        let cases: Vec<_> = callers.into_iter().take(LIKELY_CALLERS).map(return_case).collect();
        let address = self.marked_address();
        self.try_cases(address, &cases, &|this, pc| {
            this.jump_with_path(this.joins.returns[&pc], &[result])
        });
        self.jump_with_path(self.return_dispatch, &[result]);
    }

    /// Goes from the link to the operation after its call.
    pub(super) fn dispatch_returns(&mut self) {
        let result = self.begin_with_path(self.return_dispatch)[0];
        let (interpreted, path) = (self.cold_block(), self.path.clone());
        let mut address = self.marked_address();
        if self.program.ops.iter().any(|op| matches!(op, Op::ExpectBoolean)) {
            // A boolean meets the demand. With any other result the mark stays, and no case fits.
            let (is_other, unmarked) =
                (self.is_not_bool(result), self.masked(address, EXPECTS_BOOLEAN - 1));
            address = self.cursor.ins().select(is_other, address, unmarked);
        }
        let cases: Vec<_> = self.joins.returns.keys().copied().map(return_case).collect();
        self.switch(address, &cases, interpreted, &|this, pc| {
            this.jump_with_path(this.joins.returns[&pc], &[result])
        });
        self.begin(interpreted);
        self.path = path;
        self.stop_returning(result);
    }

    /// If the operation follows a call, writes the block that returns lead to.
    pub(super) fn receive_result(&mut self) {
        let Some(&block) = self.joins.returns.get(&self.pc) else { return };
        let (result, frame) = (self.begin_with_path(block)[0], self.frame_of_call_before(self.pc));
        let distance = i64::from(offset(frame.0));
        self.path.frame = self.moved(self.path.frame, -distance);
        let is_outside = self.compare_field(IntCC::SignedLessThan, self.path.frame, field::FLOOR);
        let outside = self.cold_block();
        self.when(is_outside, outside, |this| {
            this.path.frame = this.moved(this.path.frame, distance);
            this.stop_returning(result);
        });
        self.path.depth = self.moved(self.path.depth, -1);
        self.set(frame, result);
        self.go_to(self.pc);
    }

    /// Starts after a call that the interpreter has returned from, by returning from it again.
    pub(super) fn resume_after_call(&mut self, pc: usize) {
        let frame = self.frame_of_call_before(pc);
        let result = self.get(frame);
        self.path.frame = self.moved(self.path.frame, offset(frame.0).into());
        self.path.depth = self.moved(self.path.depth, 1);
        self.jump_with_path(self.joins.returns[&pc], &[result]);
    }

    fn frame_of_call_before(&self, pc: usize) -> Reg {
        self.program.ops[pc - 1].callee_frame().expect("the operation follows a call")
    }

    fn stop_returning(&mut self, result: Value) {
        self.store(result, self.context, field::RESULT);
        let returning = self.constant(RETURNING.into());
        self.jump_with_path(self.stop, &[returning]);
    }

    /// The low half of the running call's link.
    fn marked_address(&mut self) -> Value {
        let low_half = if cfg!(target_endian = "little") { 0 } else { 4 };
        self.cursor.ins().uload32(trusted(), self.path.frame, low_half)
    }
}

fn return_case(pc: usize) -> (i64, usize) {
    (Link::new(pc, 0).0.0, pc)
}

/// How many of the arguments and the closure stay in the processor's registers.
fn carried_arguments(args: u32) -> u32 {
    (args + 1).min(MAX_CARRIED as u32)
}
