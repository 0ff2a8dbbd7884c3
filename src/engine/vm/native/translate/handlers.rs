//! OCaml's `try` and `raise`. A raise is a jump, like a return, to the frame that has the handler.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;

use super::Translator;
use super::emit::{field, offset, trusted};
use crate::engine::vm::ir::{Op, Reg};
use crate::engine::vm::link::{HandlerRecord, Link};

impl Translator<'_> {
    pub(super) fn push_handler(&mut self, record: Reg, handler: usize) {
        let outer = self.load(self.context, field::HANDLER);
        let link = self.constant(Link::new(handler, record.0).0.0);
        let depth = self.cursor.ins().iadd(self.path.depth, self.path.depth);
        for (word, n) in [outer, link, depth].into_iter().zip(0..) {
            self.set(record.plus(n), word);
            self.save(|register| register == record.plus(n));
        }
        let (address, bottom) = (
            self.plus(self.path.frame, offset(record.0).into()),
            self.load(self.context, field::FIRST_FRAME),
        );
        let place = self.cursor.ins().isub(address, bottom);
        self.store(place, self.context, field::HANDLER);
    }

    pub(super) fn pop_handler(&mut self, record: Reg) {
        let outer = self.get(record);
        self.store(outer, self.context, field::HANDLER);
    }

    pub(super) fn raise(&mut self, exception: Reg, is_first: bool) {
        let (exception, pc) = (self.get(exception), self.constant(self.pc as i64));
        let live = self.program.liveness.before(self.pc);
        self.save(|register| live.contains(register));
        if is_first {
            self.store(pc, self.context, field::RAISED_AT);
        }
        let block = self.raise_dispatch.unwrap_or_else(|| self.block_taking(2));
        self.raise_dispatch = Some(block);
        self.jump_with_path(block, &[exception, pc]);
    }

    /// Goes from the innermost handler's record to its code. With none it stops before the raise.
    pub(super) fn dispatch_raises(&mut self) {
        let Some(block) = self.raise_dispatch else { return };
        let [exception, raiser] = self.begin_with_path(block)[..] else {
            unreachable!("it takes two")
        };
        let (stuck, path) = (self.cold_block(), self.path.clone());
        self.frame_words = self.frame_words.max(HandlerRecord::WORDS);
        let (place, bottom) =
            (self.load(self.context, field::HANDLER), self.load(self.context, field::FIRST_FRAME));
        let place = self.masked(place, -8);
        let (last, before) = (self.load(self.context, field::LAST_FRAME), self.plus(place, -1));
        let room = self.cursor.ins().isub(last, bottom);
        let is_none = self.cursor.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, before, room);
        self.divert_if(is_none, stuck);
        let record = self.cursor.ins().iadd(bottom, place);
        let [address, register] = [0, 1].map(|half| {
            let at =
                offset(1) + if cfg!(target_endian = "little") { 4 * half } else { 4 - 4 * half };
            self.cursor.ins().uload32(trusted(), record, at)
        });
        let distance = self.cursor.ins().ishl_imm_u(register, 3);
        let frame = self.cursor.ins().isub(record, distance);
        let is_below = self.compare_field(IntCC::SignedLessThan, frame, field::FLOOR);
        self.divert_if(is_below, stuck);

        let (outer, depth) = (self.load(record, 0), self.load(record, offset(2)));
        self.store(outer, self.context, field::HANDLER);
        (self.path.frame, self.path.depth) = (frame, self.cursor.ins().ushr_imm_u(depth, 1));
        let handler = |pc: usize| {
            let Op::PushHandler { record, handler } = self.program.ops[pc] else { return None };
            let pc = self.program.address(handler);
            Some((Link::new(pc, 0).0.0, (pc, record)))
        };
        let mut cases: Vec<_> = self.source.region.operations().filter_map(handler).collect();
        cases.sort_unstable();
        let (interpreted, unwound) = (self.cold_block(), self.path.clone());
        self.switch(address, &cases, interpreted, &|this, (pc, record)| {
            this.path.hold(record, exception);
            this.go_to(pc);
        });
        self.begin(interpreted);
        self.path = unwound;
        self.store(exception, record, 0);
        let pc = self.cursor.ins().ushr_imm_u(address, 1);
        self.jump_with_path(self.stop, &[pc]);
        self.begin(stuck);
        self.path = path;
        self.jump_with_path(self.stop, &[raiser]);
    }
}
