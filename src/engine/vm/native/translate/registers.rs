//! Keeping the vm's registers in the processor's. One is read from the stack when it is first needed,
//! and written back only for a call or an exit.

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Translator;
use super::emit::{field, offset};
use crate::engine::vm::ir::{Operand, Reg};
use crate::engine::vm::word::Word;

/// Each exit writes back at most about this many registers.
const MAX_HELD: usize = 12;

/// What is known on one path through the code.
#[derive(Clone)]
pub struct Path {
    pub frame: Value,
    pub fuel: Value,
    pub depth: Value,
    held: Vec<Held>,
}

#[derive(Clone, Copy)]
struct Held {
    register: Reg,
    /// Its word. A *bare* float has none yet, and this is then the same as `float`.
    value: Value,
    is_on_stack: bool,
    is_int: bool,
    float: Option<Value>,
    /// Where its object is in the heap.
    offset: Option<Value>,
}

impl Held {
    fn new(register: Reg, value: Value, is_on_stack: bool) -> Held {
        Held { register, value, is_on_stack, is_int: false, float: None, offset: None }
    }

    fn is_bare(&self) -> bool {
        self.float == Some(self.value)
    }
}

impl Path {
    pub fn new(frame: Value, fuel: Value, depth: Value) -> Path {
        Path { frame, fuel, depth, held: Vec::new() }
    }

    /// Gives a register a value that is not on the stack.
    pub fn hold(&mut self, register: Reg, value: Value) {
        self.held.retain(|held| held.register != register);
        self.held.push(Held::new(register, value, false));
    }

    pub fn hold_float(&mut self, register: Reg, x: Value) {
        self.hold(register, x);
        self.note_float(register, x);
    }

    pub fn float(&self, register: Reg) -> Option<Value> {
        self.find(register)?.float
    }

    pub fn note_float(&mut self, register: Reg, x: Value) {
        self.held
            .iter_mut()
            .filter(|held| held.register == register)
            .for_each(|held| held.float = Some(x));
    }

    pub fn bare_floats(&self) -> impl Iterator<Item = (Reg, Value)> {
        self.held.iter().filter(|held| held.is_bare()).map(|held| (held.register, held.value))
    }

    pub fn offset(&self, register: Reg) -> Option<Value> {
        self.find(register)?.offset
    }

    pub fn note_offset(&mut self, register: Reg, offset: Value) {
        self.held
            .iter_mut()
            .filter(|held| held.register == register)
            .for_each(|held| held.offset = Some(offset));
    }

    fn find(&self, register: Reg) -> Option<Held> {
        self.held.iter().find(|held| held.register == register).copied()
    }

    /// Counts the registers from this one, as the callee does, and forgets those below.
    pub fn renumber_from(&mut self, frame: Reg) {
        self.held.retain(|held| held.register > frame);
        self.held.iter_mut().for_each(|held| held.register.0 -= frame.0);
    }

    pub fn is_int(&self, value: Value) -> bool {
        self.held.iter().any(|held| held.value == value && held.is_int)
    }

    pub fn note_int(&mut self, value: Value) {
        self.held.iter_mut().filter(|held| held.value == value).for_each(|held| held.is_int = true);
    }
}

impl Translator<'_> {
    pub(super) fn get(&mut self, register: Reg) -> Value {
        if let Some(held) = self.path.find(register) {
            assert!(!held.is_bare(), "an operation's floats are wrapped before it");
            return held.value;
        }
        let offset = self.frame_offset(register);
        let value = self.load(self.path.frame, offset);
        if register != Reg(0) {
            self.path.held.push(Held::new(register, value, true));
        }
        value
    }

    pub(super) fn operand(&mut self, operand: Operand) -> Value {
        match (operand, operand.constant()) {
            (Operand::Reg(register), _) => self.get(register),
            (_, word) => self.constant(word.expect("other operations always leave").0),
        }
    }

    pub(super) fn set(&mut self, register: Reg, value: Value) {
        let is_int = self.path.is_int(value);
        self.path.hold(register, value);
        if is_int {
            self.path.note_int(value);
        }
        if self.is_global(self.pc, register) {
            self.save(|saved| saved == register);
        }
    }

    pub(super) fn set_int(&mut self, register: Reg, value: Value) {
        self.set(register, value);
        self.path.note_int(value);
    }

    pub(super) fn copy(&mut self, dst: Reg, src: Operand) {
        if let Some(held) =
            src.register().and_then(|src| self.path.find(src)).filter(|held| held.float.is_some())
        {
            if held.is_bare() {
                return self.set_float(dst, held.value);
            }
            self.set(dst, held.value);
            return self.path.note_float(dst, held.float.unwrap_or(held.value));
        }
        let value = self.operand(src);
        match src.constant().is_some_and(Word::is_int) {
            true => self.set_int(dst, value),
            false => self.set(dst, value),
        }
    }

    pub(super) fn global(&mut self, dst: Reg, global: Reg) {
        let (bottom, offset) =
            (self.load(self.context, field::FIRST_FRAME), self.frame_offset(global));
        let value = self.load(bottom, offset);
        self.set(dst, value);
    }

    pub(super) fn read_constant(&mut self, dst: Reg, slot: u32) {
        self.constants = self.constants.max(slot as usize + 1);
        let constants = self.load(self.context, field::CONSTANTS);
        let address = self.plus(constants, 8 * i64::from(slot));
        let value = self.load(address, 0);
        self.set(dst, value);
    }

    /// Functions read a global from the stack, so it is always kept there.
    pub(super) fn is_global(&self, pc: usize, register: Reg) -> bool {
        (1..=self.program.globals).contains(&register.0) && self.program.function_around(pc) == 0
    }

    /// Writes these registers to the stack, unless they are there. Only an exit may have bare floats.
    pub(super) fn save(&mut self, is_wanted: impl Fn(Reg) -> bool) {
        for at in 0..self.path.held.len() {
            let Held { register, value, is_on_stack, .. } = self.path.held[at];
            if !is_on_stack && is_wanted(register) {
                let offset = self.frame_offset(register);
                self.store(value, self.path.frame, offset);
                self.path.held[at].is_on_stack = true;
            }
        }
    }

    pub(super) fn forget_dead_registers(&mut self) {
        let live = self.program.liveness.before(self.pc);
        self.path.held.retain(|held| live.contains(held.register));
        while self.path.held.len() > MAX_HELD {
            let oldest = self.path.held[0].register;
            self.wrap_floats(self.pc, |register| register == oldest);
            self.save(|register| register == oldest);
            self.path.held.retain(|held| held.register != oldest);
        }
    }

    /// Every access to the stack but a link's goes through here, so that `frame_words` covers it.
    fn frame_offset(&mut self, Reg(register): Reg) -> i32 {
        self.frame_words = self.frame_words.max(register as usize + 1);
        offset(register)
    }

    /// A block whose parameters are the frame, the fuel, the depth, and this many more values.
    pub(super) fn block_taking(&mut self, values: usize) -> Block {
        let block = self.cursor.func.dfg.make_block();
        for _ in 0..3 + values {
            self.cursor.func.dfg.append_block_param(block, I64);
        }
        block
    }

    pub(super) fn jump_with_path(&mut self, block: Block, values: &[Value]) {
        let Path { frame, fuel, depth, .. } = self.path;
        self.jump(block, &[&[frame, fuel, depth], values].concat());
    }

    /// Starts to write such a block, and gives its further values.
    pub(super) fn begin_with_path(&mut self, block: Block) -> Vec<Value> {
        self.begin(block);
        let values = self.cursor.func.dfg.block_params(block);
        self.path = Path::new(values[0], values[1], values[2]);
        values[3..].to_vec()
    }

    /// Leaves machine code before this operation, unless the condition is zero.
    pub(super) fn exit_if(&mut self, condition: Value) {
        let exit = self.exit();
        self.divert_if(condition, exit);
    }

    /// The operation must not have changed anything yet.
    pub(super) fn exit(&mut self) -> Block {
        let block = self.exit.unwrap_or_else(|| self.exit_before(self.pc));
        *self.exit.insert(block)
    }

    /// A block that stops before this operation, with the registers as they are now.
    pub(super) fn exit_before(&mut self, pc: usize) -> Block {
        let block = self.cold_block();
        self.exits.push((block, pc, self.path.clone()));
        block
    }

    pub(super) fn stop_before(&mut self, pc: usize) {
        let live = self.program.liveness.before(pc);
        self.save(|register| live.contains(register));
        let bare = self
            .path
            .bare_floats()
            .filter(|pair| live.contains(pair.0))
            .fold(0, |bits, (Reg(n), _)| bits | 1 << n);
        if bare != 0 {
            let bits = self.constant(bare);
            self.store(bits, self.context, field::BARE_FLOATS);
        }
        let pc = self.constant(pc as i64);
        self.jump_with_path(self.stop, &[pc]);
    }

    pub(super) fn write_exits(&mut self) {
        for (block, pc, path) in std::mem::take(&mut self.exits) {
            self.begin(block);
            self.path = path;
            self.stop_before(pc);
        }
        self.cursor.func.layout.set_cold(self.stop);
        let pc = self.begin_with_path(self.stop)[0];
        self.store(self.path.frame, self.context, field::FRAME);
        self.store(self.path.fuel, self.context, field::FUEL);
        self.store(self.path.depth, self.context, field::DEPTH);
        let pc = self.cursor.ins().ireduce(I32, pc);
        self.cursor.ins().return_(&[pc]);
    }
}
