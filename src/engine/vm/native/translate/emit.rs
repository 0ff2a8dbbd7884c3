//! Short ways to write Cranelift's instructions and blocks.

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    Block, BlockArg, InstBuilder, InstructionData, MemFlagsData, Opcode, Value,
};

use super::Translator;
use crate::engine::vm::word::Word;

/// Up to this many cases are tried one by one.
const SHORT_SWITCH: usize = 3;

/// The offsets of the context's fields.
pub mod field {
    use std::mem::offset_of;

    use crate::engine::vm::native::context::Context;

    pub const FRAME: i32 = offset_of!(Context, frame) as i32;
    pub const FUEL: i32 = offset_of!(Context, fuel) as i32;
    pub const DEPTH: i32 = offset_of!(Context, depth) as i32;
    pub const MAX_DEPTH: i32 = offset_of!(Context, max_depth) as i32;
    pub const HEAP_TOP: i32 = offset_of!(Context, heap_top) as i32;
    pub const HEAP_LIMIT: i32 = offset_of!(Context, heap_limit) as i32;
    pub const HANDLER: i32 = offset_of!(Context, handler) as i32;
    pub const RAISED_AT: i32 = offset_of!(Context, raised_at) as i32;
    pub const RESULT: i32 = offset_of!(Context, result) as i32;
    pub const BARE_FLOATS: i32 = offset_of!(Context, bare_floats) as i32;
    pub const OPERANDS: i32 = offset_of!(Context, operands) as i32;
    pub const FIRST_FRAME: i32 = offset_of!(Context, first_frame) as i32;
    pub const FLOOR: i32 = offset_of!(Context, floor) as i32;
    pub const LAST_FRAME: i32 = offset_of!(Context, last_frame) as i32;
    pub const HEAP: i32 = offset_of!(Context, heap) as i32;
    pub const WORD_MASK: i32 = offset_of!(Context, word_mask) as i32;
    pub const BYTE_MASK: i32 = offset_of!(Context, byte_mask) as i32;
    pub const NURSERY: i32 = offset_of!(Context, nursery) as i32;
    pub const YOUNG_BOUND: i32 = offset_of!(Context, young_bound) as i32;
    pub const CONSTANTS: i32 = offset_of!(Context, constants) as i32;
    pub const LAYOUTS: i32 = offset_of!(Context, layouts) as i32;
    pub const CALLEES: i32 = offset_of!(Context, callees) as i32;
}

/// An access that is aligned, and has been checked.
pub fn trusted() -> MemFlagsData {
    MemFlagsData::trusted()
}

/// The offset in bytes of a word.
pub fn offset(words: u32) -> i32 {
    8 * words as i32
}

impl Translator<'_> {
    pub(super) fn constant(&mut self, n: i64) -> Value {
        self.cursor.ins().iconst(I64, n)
    }

    /// The word that a value is, if it is a constant.
    pub(super) fn known_word(&self, value: Value) -> Option<Word> {
        let graph = &self.cursor.func.dfg;
        let InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } =
            graph.insts[graph.value_def(value).inst()?]
        else {
            return None;
        };
        Some(Word(imm.bits()))
    }

    pub(super) fn plus(&mut self, value: Value, n: i64) -> Value {
        self.cursor.ins().iadd_imm_s(value, n)
    }

    /// The same for a counter whose old value is of no more use. Cranelift would fold a sum into
    /// later addresses, and so keep both values in registers.
    pub(super) fn moved(&mut self, value: Value, n: i64) -> Value {
        let negated = self.constant(-n);
        self.cursor.ins().isub(value, negated)
    }

    pub(super) fn masked(&mut self, value: Value, mask: i64) -> Value {
        self.cursor.ins().band_imm_s(value, mask)
    }

    pub(super) fn compare(&mut self, condition: IntCC, value: Value, n: i64) -> Value {
        self.cursor.ins().icmp_imm_s(condition, value, n)
    }

    pub(super) fn load(&mut self, address: Value, offset: i32) -> Value {
        self.cursor.ins().load(I64, trusted(), address, offset)
    }

    pub(super) fn store(&mut self, value: Value, address: Value, offset: i32) {
        self.cursor.ins().store(trusted(), value, address, offset);
    }

    /// Compares a value with a field of the context.
    pub(super) fn compare_field(&mut self, condition: IntCC, value: Value, field: i32) -> Value {
        let limit = self.load(self.context, field);
        self.cursor.ins().icmp(condition, value, limit)
    }

    /// It is out of the way if the block that is being written is.
    pub(super) fn block(&mut self) -> Block {
        let (block, current) = (self.cursor.func.dfg.make_block(), self.cursor.current_block());
        if current.is_some_and(|current| self.cursor.func.layout.is_cold(current)) {
            self.cursor.func.layout.set_cold(block);
        }
        block
    }

    /// A block with one parameter.
    pub(super) fn block_with_value(&mut self) -> (Block, Value) {
        let block = self.block();
        (block, self.cursor.func.dfg.append_block_param(block, I64))
    }

    /// A block that is placed out of the way.
    pub(super) fn cold_block(&mut self) -> Block {
        let block = self.block();
        self.cursor.func.layout.set_cold(block);
        block
    }

    pub(super) fn begin(&mut self, block: Block) {
        self.cursor.func.layout.append_block(block);
        self.cursor.goto_bottom(block);
    }

    pub(super) fn jump(&mut self, block: Block, values: &[Value]) {
        let arguments: Vec<BlockArg> = values.iter().copied().map(BlockArg::Value).collect();
        self.cursor.ins().jump(block, &arguments);
    }

    /// Goes to `block` if the condition is not zero. What is written next runs otherwise.
    pub(super) fn divert_if(&mut self, condition: Value, block: Block) {
        let next = self.block();
        self.cursor.ins().brif(condition, block, &[], next, &[]);
        self.begin(next);
    }

    /// What `write` writes runs if the condition is not zero, and must end its block.
    pub(super) fn when(&mut self, condition: Value, block: Block, write: impl FnOnce(&mut Self)) {
        let (next, path) = (self.block(), self.path.clone());
        self.cursor.ins().brif(condition, block, &[], next, &[]);
        self.begin(block);
        write(self);
        self.begin(next);
        self.path = path;
    }

    /// Finds `value` among the sorted keys by bisection, and runs what `write` writes for that case.
    /// With none it goes to `otherwise`. It recurses only as deep as the logarithm of their number.
    pub(super) fn switch<T: Copy>(
        &mut self,
        value: Value,
        cases: &[(i64, T)],
        otherwise: Block,
        write: &impl Fn(&mut Self, T),
    ) {
        if cases.len() <= SHORT_SWITCH {
            self.try_cases(value, cases, write);
            return self.jump(otherwise, &[]);
        }
        let (low, high) = cases.split_at(cases.len() / 2);
        let (is_low, block) = (self.compare(IntCC::SignedLessThan, value, high[0].0), self.block());
        self.when(is_low, block, |this| this.switch(value, low, otherwise, write));
        self.switch(value, high, otherwise, write);
    }

    /// The same one by one. What is written next runs if no case fits.
    pub(super) fn try_cases<T: Copy>(
        &mut self,
        value: Value,
        cases: &[(i64, T)],
        write: &impl Fn(&mut Self, T),
    ) {
        for &(key, case) in cases {
            let (fits, block) = (self.compare(IntCC::Equal, value, key), self.block());
            self.when(fits, block, |this| write(this, case));
        }
    }
}
