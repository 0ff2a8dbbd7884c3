//! OCaml's floats. A result stays in the processor's float register, and becomes a word only when
//! it is stored or passed.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use rustc_hash::FxHashMap;

use super::Translator;
use super::emit::{offset, trusted};
use crate::engine::vm::ir::{Compared, Comparison, Condition, Op, Operand, Program, Reg};
use crate::engine::vm::native::region::Region;
use crate::engine::vm::word::{FLOAT_BIAS, FLOAT_ROTATION, FLOAT_TAG, Tag, Word};
use crate::syntax::Primitive;

/// Only the registers below this hold a bare float, since an exit reports them in one word.
const BARE_REGISTERS: u32 = 64;

/// The primitives that take bare floats.
pub fn takes_floats(primitive: Primitive) -> bool {
    use Primitive::{Fabs, Fadd, Fdiv, Fmul, Fneg, Fsub, IntOfFloat, Sqrt};
    matches!(primitive, Fadd | Fsub | Fmul | Fdiv | Fneg | Fabs | Sqrt | IntOfFloat)
}

/// Whether the operation can read a register that holds a bare float.
pub fn reads_bare_floats(op: Op) -> bool {
    match op {
        Op::Move { .. } | Op::SetField { .. } => true,
        Op::Primitive { primitive, .. } => {
            primitive == Primitive::ArraySet || takes_floats(primitive)
        }
        Op::Branch { condition: Condition::Primitive(primitive, ..), .. } => {
            matches!(Comparison::of_primitive(primitive), Some((_, Compared::Floats)))
        }
        _ => false,
    }
}

/// By operation, a bit for each register.
type Floats = FxHashMap<usize, u64>;

/// The registers that stay bare where paths meet: those in which every path has computed a float, and
/// those that a loop's turn leaves a float in, since a name has one type in every turn.
pub fn computed_floats(program: &Program, region: &Region) -> Floats {
    if !program.is_ocaml {
        return Floats::default();
    }
    let (seen, mut at_loops) = (follow_floats(program, region, None), Floats::default());
    for (&pc, floats) in &seen {
        if let Op::Repeat(label) = program.ops[pc] {
            let (start, live) =
                (program.address(label), program.liveness.before(program.address(label)));
            let is_carried = |&n: &u32| floats >> n & 1 != 0 && live.contains(Reg(n));
            *at_loops.entry(start).or_default() |=
                (0..BARE_REGISTERS).filter(is_carried).fold(0, |bits, n| bits | 1 << n);
        }
    }
    follow_floats(program, region, Some(&at_loops))
}

/// Without what is known at the loops, it also counts the registers that were only read as floats.
fn follow_floats(program: &Program, region: &Region, at_loops: Option<&Floats>) -> Floats {
    let bit = |Reg(n): Reg| 1u64.checked_shl(n).unwrap_or(0);
    let mut functions: Vec<usize> =
        region.operations().map(|pc| program.function_around(pc)).collect();
    functions.dedup();
    let mut pending: Vec<_> =
        functions.into_iter().map(|it| (program.entry(it as u32), 0)).collect();
    let mut known = Floats::default();
    while let Some((pc, floats)) = pending.pop() {
        let given = at_loops.and_then(|it| it.get(&pc)).unwrap_or(&0);
        let mut floats = (floats | given) & known.get(&pc).unwrap_or(&u64::MAX);
        if known.insert(pc, floats) == Some(floats) {
            continue;
        }
        let op = program.ops[pc];
        let gives_float = match op {
            Op::Move { src: Operand::Reg(src), .. } => floats & bit(src) != 0,
            Op::Move { src, .. } => src.constant().and_then(Word::as_float).is_some(),
            Op::Primitive { primitive: Primitive::FloatOfInt, .. } => true,
            Op::Primitive { primitive, .. } if takes_floats(primitive) => {
                program.for_each_read(op, |read| {
                    floats |= if at_loops.is_none() { bit(read) } else { 0 }
                });
                primitive != Primitive::IntOfFloat
            }
            _ => false,
        };
        let written =
            program.effects(op).written.into_iter().flatten().fold(0, |bits, dst| bits | bit(dst));
        let after = match op {
            Op::Call { .. }
            | Op::CallValue { .. }
            | Op::MoveRow { .. }
            | Op::PushHandler { .. } => 0,
            _ if gives_float => floats | written,
            _ => floats & !written,
        };
        pending.extend(program.successors(pc).into_iter().flatten().map(|next| (next, after)));
    }
    known
}

impl Translator<'_> {
    pub(super) fn float_primitive(&mut self, primitive: Primitive, dst: Reg, operands: &[Reg]) {
        if primitive == Primitive::FloatOfInt {
            let n = self.untagged(operands[0]);
            let x = self.cursor.ins().fcvt_from_sint(F64, n);
            return self.set_float(dst, x);
        }
        let (a, b) = (self.float(operands[0]), self.float(operands[operands.len() - 1]));
        let ins = self.cursor.ins();
        let x = match primitive {
            Primitive::Fadd => ins.fadd(a, b),
            Primitive::Fsub => ins.fsub(a, b),
            Primitive::Fmul => ins.fmul(a, b),
            Primitive::Fdiv => ins.fdiv(a, b),
            Primitive::Fneg => ins.fneg(a),
            Primitive::Fabs => ins.fabs(a),
            Primitive::Sqrt => ins.sqrt(a),
            Primitive::IntOfFloat => return self.int_of_float(dst, a),
            _ => unreachable!("`takes_floats` lists no other"),
        };
        self.set_float(dst, x);
    }

    fn int_of_float(&mut self, dst: Reg, x: Value) {
        let n = self.cursor.ins().fcvt_to_sint_sat(I64, x);
        let is_too_large = self.compare(IntCC::Equal, n, i64::MAX);
        self.exit_if(is_too_large);
        let word = self.cursor.ins().iadd(n, n);
        self.set_int(dst, word);
    }

    pub(super) fn compare_floats(&mut self, comparison: Comparison, a: Reg, b: Reg) -> Value {
        let condition = match comparison {
            Comparison::Equal => FloatCC::Equal,
            Comparison::NotEqual => FloatCC::NotEqual,
            Comparison::Less => FloatCC::LessThan,
            Comparison::LessEqual => FloatCC::LessThanOrEqual,
            Comparison::Greater => FloatCC::GreaterThan,
            Comparison::GreaterEqual => FloatCC::GreaterThanOrEqual,
        };
        let (a, b) = (self.float(a), self.float(b));
        self.cursor.ins().fcmp(condition, a, b)
    }

    /// The bare float of a register.
    pub(super) fn float(&mut self, register: Reg) -> Value {
        if let Some(x) = self.path.float(register) {
            return x;
        }
        let word = self.get(register);
        if let Some(x) = self.known_word(word).and_then(Word::as_float) {
            return self.cursor.ins().f64const(x);
        }
        let (done, boxed) = (self.block(), self.cold_block());
        let (x, is_boxed) =
            (self.cursor.func.dfg.append_block_param(done, F64), self.is_no_float(word));
        self.when(is_boxed, boxed, |this| {
            let block = this.address_of(word);
            let held = this.cursor.ins().load(F64, trusted(), block, offset(1));
            this.jump(done, &[held]);
        });
        let turned = self.cursor.ins().rotr_imm_u(word, i64::from(FLOAT_ROTATION));
        let bits = self.plus(turned, FLOAT_BIAS);
        let own = self.cursor.ins().bitcast(F64, MemFlagsData::new(), bits);
        self.jump(done, &[own]);
        self.begin(done);
        self.path.note_float(register, x);
        x
    }

    pub(super) fn set_float(&mut self, register: Reg, x: Value) {
        if register.0 < BARE_REGISTERS {
            return self.path.hold_float(register, x);
        }
        let word = self.word_of_float(x, self.pc, None);
        self.set(register, word);
    }

    /// Gives each of these registers a word, if it has only a bare float. Where that takes a block and
    /// there is no room, the code stops before the operation `pc`.
    pub(super) fn wrap_floats(&mut self, pc: usize, is_wanted: impl Fn(Reg) -> bool) {
        for (register, x) in
            self.path.bare_floats().filter(|pair| is_wanted(pair.0)).collect::<Vec<_>>()
        {
            let word = self.word_of_float(x, pc, None);
            self.path.hold(register, word);
            self.path.note_float(register, x);
        }
    }

    /// With the address and the word of an object that will hold it, a block also gets its note.
    pub(super) fn word_of_float(
        &mut self,
        x: Value,
        pc: usize,
        holder: Option<(Value, u32)>,
    ) -> Value {
        let bits = self.cursor.ins().bitcast(I64, MemFlagsData::new(), x);
        let lowered = self.plus(bits, -FLOAT_BIAS);
        let own = self.cursor.ins().rotl_imm_u(lowered, i64::from(FLOAT_ROTATION));
        let ((done, word), boxed, is_boxed) =
            (self.block_with_value(), self.cold_block(), self.is_no_float(own));
        let exit = self.exit_before(pc);
        self.when(is_boxed, boxed, |this| {
            let header = this.constant(Word::FLOAT_HEADER.0);
            let block = this.allocate_or(exit, Tag::Block, &[header, x]);
            if let Some((object, word)) = holder {
                let noted = this.block();
                this.note(object, word, noted, exit);
                this.begin(noted);
            }
            this.jump(done, &[block]);
        });
        self.jump(done, &[own]);
        self.begin(done);
        word
    }

    fn is_no_float(&mut self, word: Value) -> Value {
        let raised = self.plus(word, 1);
        self.masked(raised, FLOAT_TAG)
    }
}
