//! OCaml's primitives. Its types are known to fit, so integers are not checked, and they wrap.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Block, InstBuilder, Signature, Value};

use super::Translator;
use super::emit::{field, offset, trusted};
use super::floats::takes_floats;
use crate::engine::vm::ir::{Compared, Comparison, Operand, Reg, Sequence};
use crate::engine::vm::native::services::{self, REFUSED, Service};
use crate::engine::vm::primitives::is_quick;
use crate::engine::vm::word::{LONG_TAG_BITS, LONG_TAG_MASK, TAG_BITS, Tag, Word};
use crate::syntax::Primitive;

/// How machine code does a primitive.
#[derive(Clone, Copy)]
pub enum Way {
    Integers,
    Floats,
    Length(Sequence),
    Item(Sequence),
    SetItem(Sequence),
    Compare,
    /// By calling its shared definition.
    Service,
}

/// All the primitives that machine code supports. It leaves any other to the general interpreter.
pub fn way(primitive: Primitive) -> Option<Way> {
    use Primitive as P;
    Some(match primitive {
        P::Add | P::Sub | P::Mul | P::Div | P::Rem | P::Logand | P::Logor | P::Logxor => {
            Way::Integers
        }
        P::ShiftLeft | P::ShiftRight | P::ShiftRightLogical | P::CompareInt => Way::Integers,
        P::ArrayLength => Way::Length(Sequence::Array),
        P::ArrayGet => Way::Item(Sequence::Array),
        P::ArraySet => Way::SetItem(Sequence::Array),
        P::StringLength => Way::Length(Sequence::Bytes),
        P::StringGet => Way::Item(Sequence::Bytes),
        P::StringSet => Way::SetItem(Sequence::Bytes),
        P::Compare => Way::Compare,
        _ if primitive == P::FloatOfInt || takes_floats(primitive) => Way::Floats,
        _ if is_quick(primitive) => Way::Service,
        _ => return None,
    })
}

impl Translator<'_> {
    pub(super) fn primitive(&mut self, primitive: Primitive, dst: Reg, operands: &[Operand]) {
        let registers: Vec<Reg> = operands.iter().filter_map(|it| it.register()).collect();
        let result = match way(primitive).expect("otherwise it always leaves") {
            Way::Floats => return self.float_primitive(primitive, dst, &registers),
            Way::Integers => self.on_wrapping_integers(primitive, operands[0], operands[1]),
            Way::Length(kind) => {
                let (_, length) = self.sequence(kind, registers[0]);
                length
            }
            Way::Item(Sequence::Array) => {
                let place = self.place_of_item(Sequence::Array, registers[0], registers[1]);
                let item = self.load(place, offset(1));
                return self.set(dst, item);
            }
            Way::Item(Sequence::Bytes) => {
                let place = self.place_of_item(Sequence::Bytes, registers[0], registers[1]);
                let byte = self.cursor.ins().uload8(I64, trusted(), place, offset(1));
                self.cursor.ins().iadd(byte, byte)
            }
            Way::SetItem(kind) => {
                let place = self.place_of_item(kind, registers[0], registers[1]);
                if kind == Sequence::Array {
                    self.overwrite(place, 1, registers[2]);
                } else {
                    let byte = self.untagged(registers[2]);
                    self.cursor.ins().istore8(trusted(), byte, place, offset(1));
                }
                self.constant(0)
            }
            Way::Compare => {
                let (a, b) = self.in_order_of_values(registers[0], registers[1]);
                self.three_way(a, b)
            }
            Way::Service => {
                for (&register, at) in registers.iter().zip(0..) {
                    let operand = self.get(register);
                    self.store(operand, self.context, field::OPERANDS + offset(at));
                }
                let row = self.constant(primitive as i64);
                let result = self.serve(services::primitive, [row, row]);
                return self.set(dst, result);
            }
        };
        self.set_int(dst, result);
    }

    fn on_wrapping_integers(&mut self, primitive: Primitive, a: Operand, b: Operand) -> Value {
        use Primitive as P;
        let x = self.operand(a);
        match (primitive, b) {
            (P::Add, Operand::Int(n)) => return self.plus(x, 2 * i64::from(n)),
            (P::Sub, Operand::Int(n)) => return self.plus(x, -2 * i64::from(n)),
            (P::Mul, Operand::Int(n)) => return self.cursor.ins().imul_imm_s(x, i64::from(n)),
            (P::Div, Operand::Int(n @ 1..)) => return self.divide_by_constant(x, n.into(), false),
            (P::Rem, Operand::Int(n @ 1..)) => return self.divide_by_constant(x, n.into(), true),
            _ => {}
        }
        let y = self.operand(b);
        let mut plain = || match b {
            Operand::Int(n) => self.constant(n.into()),
            _ => self.cursor.ins().sshr_imm_u(y, 1),
        };
        let n = matches!(primitive, P::Mul | P::ShiftLeft | P::ShiftRight | P::ShiftRightLogical)
            .then(&mut plain);
        let ins = self.cursor.ins();
        let shifted = match (primitive, n) {
            (P::Add, _) => return ins.iadd(x, y),
            (P::Sub, _) => return ins.isub(x, y),
            (P::Logand, _) => return ins.band(x, y),
            (P::Logor, _) => return ins.bor(x, y),
            (P::Logxor, _) => return ins.bxor(x, y),
            (P::Mul, Some(n)) => return ins.imul(x, n),
            (P::ShiftLeft, Some(n)) => return ins.ishl(x, n),
            (P::ShiftRight, Some(n)) => ins.sshr(x, n),
            (P::ShiftRightLogical, Some(n)) => ins.ushr(x, n),
            (P::CompareInt, _) => return self.three_way(x, y),
            (P::Div | P::Rem, _) => return self.divide(x, y, primitive == P::Rem),
            _ => unreachable!("`way` lists no other"),
        };
        self.masked(shifted, !1)
    }

    fn divide(&mut self, a: Value, b: Value, gives_remainder: bool) -> Value {
        // Whatever word it was, an even divisor is not -1, on which the processor may trap too.
        let b = self.masked(b, !1);
        let is_zero = self.compare(IntCC::Equal, b, 0);
        self.exit_if(is_zero);
        if gives_remainder {
            return self.cursor.ins().srem(a, b);
        }
        let quotient = self.cursor.ins().sdiv(a, b);
        self.cursor.ins().iadd(quotient, quotient)
    }

    /// The word of -1, 0 or 1.
    fn three_way(&mut self, a: Value, b: Value) -> Value {
        let [above, below] = [IntCC::SignedGreaterThan, IntCC::SignedLessThan]
            .map(|it| self.cursor.ins().icmp(it, a, b));
        let sign = self.cursor.ins().isub(above, below);
        let sign = self.cursor.ins().sextend(I64, sign);
        self.cursor.ins().iadd(sign, sign)
    }

    /// Is not zero if a comparing primitive holds.
    pub(super) fn primitive_test(&mut self, primitive: Primitive, a: Reg, b: Reg) -> Value {
        let (comparison, compared) =
            Comparison::of_primitive(primitive).expect("otherwise it always leaves");
        let (a, b) = match compared {
            Compared::Floats => return self.compare_floats(comparison, a, b),
            Compared::Words => (self.get(a), self.get(b)),
            Compared::Values => self.in_order_of_values(a, b),
        };
        self.compare_words(comparison, a, b)
    }

    /// Two integers that compare as the two values do.
    fn in_order_of_values(&mut self, a: Reg, b: Reg) -> (Value, Value) {
        let (a, b) = (self.get(a), self.get(b));
        if self.path.is_int(a) && self.path.is_int(b) {
            return (a, b);
        }
        let ((known, left), others, either) =
            (self.block_with_value(), self.block(), self.cursor.ins().bor(a, b));
        let (right, is_other) =
            (self.cursor.func.dfg.append_block_param(known, I64), self.masked(either, 1));
        self.exit();
        self.when(is_other, others, |this| {
            this.in_order_of_short_strings([a, b], known);
            let (order, zero) = (this.serve(services::order, [a, b]), this.constant(0));
            this.jump(known, &[order, zero]);
        });
        self.jump(known, &[a, b]);
        self.begin(known);
        (left, right)
    }

    /// Goes to `known` with two such integers, if both are strings and their first words decide. What is
    /// written next runs otherwise.
    fn in_order_of_short_strings(&mut self, values: [Value; 2], known: Block) {
        let (others, tags) = (self.block(), values.map(|it| self.plus(it, -(Tag::Block as i64))));
        let either = self.cursor.ins().bor(tags[0], tags[1]);
        let other_tag = self.masked(either, (1 << TAG_BITS) - 1);
        self.divert_if(other_tag, others);
        let blocks = values.map(|it| self.address_of(it));
        let header = self.load(blocks[0], 0);
        let untagged = self.plus(header, -Word::bytes_header(0).0);
        let is_other = self.masked(untagged, LONG_TAG_MASK);
        self.divert_if(is_other, others);
        let words = blocks.map(|it| self.load(it, offset(1)));
        let (differ, first) =
            (self.cursor.ins().icmp(IntCC::NotEqual, words[0], words[1]), self.block());
        self.when(differ, first, |this| {
            let keys = words.map(|word| {
                let as_written = if cfg!(target_endian = "little") {
                    this.cursor.ins().bswap(word)
                } else {
                    word
                };
                this.plus(as_written, i64::MIN)
            });
            this.jump(known, &keys);
        });
        let is_long = self.compare(IntCC::UnsignedGreaterThan, header, Word::bytes_header(8).0);
        self.divert_if(is_long, others);
        let other_header = self.load(blocks[1], 0);
        self.jump(known, &[header, other_header]);
        self.begin(others);
    }

    /// A sequence's offset in the heap, in bytes, and the word of its length.
    fn sequence(&mut self, kind: Sequence, sequence: Reg) -> (Value, Value) {
        let start = self.offset_in(sequence);
        let header = self.cursor.ins().iadd(self.heap, start);
        // An array has layout 0, so its header is the word of its length.
        let word = self.load(header, 0);
        if kind == Sequence::Array {
            return (start, word);
        }
        let odd = self.cursor.ins().ushr_imm_u(word, i64::from(LONG_TAG_BITS) - 1);
        (start, self.masked(odd, !1))
    }

    /// The address that is a word before an item. The header may be anything, so that is masked too.
    fn place_of_item(&mut self, kind: Sequence, sequence: Reg, index: Reg) -> Value {
        let ((start, length), index) = (self.sequence(kind, sequence), self.get(index));
        let is_outside = self.cursor.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, length);
        self.exit_if(is_outside);
        let (bytes, mask) = match kind {
            Sequence::Array => (self.cursor.ins().ishl_imm_u(index, 2), field::WORD_MASK),
            Sequence::Bytes => (self.cursor.ins().ushr_imm_u(index, 1), field::BYTE_MASK),
        };
        let (place, mask) = (self.cursor.ins().iadd(start, bytes), self.load(self.context, mask));
        let place = self.cursor.ins().band(place, mask);
        self.cursor.ins().iadd(self.heap, place)
    }

    pub(super) fn untagged(&mut self, register: Reg) -> Value {
        let word = self.get(register);
        self.cursor.ins().sshr_imm_u(word, 1)
    }

    /// Calls a function of the vm, and leaves if it refuses.
    pub(super) fn serve(&mut self, service: Service, [a, b]: [Value; 2]) -> Value {
        let mut signature = Signature::new(self.cursor.func.signature.call_conv);
        signature.params.extend([AbiParam::new(I64); 3]);
        signature.returns.push(AbiParam::new(I64));
        let (signature, address) =
            (self.cursor.func.import_signature(signature), self.constant(service as usize as i64));
        let call = self.cursor.ins().call_indirect(signature, address, &[self.context, a, b]);
        let result = self.cursor.func.dfg.first_result(call);
        let is_refused = self.compare(IntCC::Equal, result, REFUSED.0);
        self.exit_if(is_refused);
        result
    }
}
