//! Arithmetic and branches on tagged integers, which are twice their values, and on booleans.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use crate::engine::vm::ir::{Comparison, Condition, Demand, Operand, Reg};
use crate::engine::vm::word::{LONG_TAG_MASK, Tag, Word};
use crate::syntax::{BinaryOp, Notation, Symbol};

/// The operators that machine code supports, beside the comparisons.
pub fn supports(op: BinaryOp) -> bool {
    use BinaryOp::{And, Diff, Div, Mod, Or, Plus, Prod, Sum};
    matches!(op, Sum | Plus | Diff | Prod | Div | Mod | And | Or)
}

impl Translator<'_> {
    pub(super) fn binary(&mut self, op: BinaryOp, dst: Reg, a: Operand, b: Operand) {
        use BinaryOp::{And, Diff, Div, Mod, Or, Plus, Prod, Sum};
        if let And | Or = op {
            let (a, b) = (self.boolean(a), self.boolean(b));
            let both =
                if op == And { self.cursor.ins().band(a, b) } else { self.cursor.ins().bor(a, b) };
            return self.set(dst, both);
        }
        let result = match (op, a, b) {
            (Sum | Plus, a, Operand::Int(n)) | (Sum | Plus, Operand::Int(n), a) => {
                self.add_constant(a, n.into())
            }
            (Diff, a, Operand::Int(n)) => self.add_constant(a, -i64::from(n)),
            (Prod, a, Operand::Int(n)) | (Prod, Operand::Int(n), a) => {
                let (a, n) = (self.int(a), self.constant(n.into()));
                let product = self.cursor.ins().smul_overflow(a, n);
                self.unless_overflow(product)
            }
            (Div | Mod, a, Operand::Int(n @ 1..)) => {
                let a = self.int(a);
                self.divide_by_constant(a, n.into(), op == Mod)
            }
            _ => {
                let (a, b) = (self.int(a), self.int(b));
                self.on_integers(op, a, b)
            }
        };
        self.set_int(dst, result);
    }

    fn on_integers(&mut self, op: BinaryOp, a: Value, b: Value) -> Value {
        if let BinaryOp::Div | BinaryOp::Mod = op {
            // The divisor is even, so it is not -1, the only other on which the processor may trap.
            let is_zero = self.compare(IntCC::Equal, b, 0);
            self.exit_if(is_zero);
        }
        let checked = match op {
            BinaryOp::Sum | BinaryOp::Plus => self.cursor.ins().sadd_overflow(a, b),
            BinaryOp::Diff => self.cursor.ins().ssub_overflow(a, b),
            BinaryOp::Prod => {
                let b = self.cursor.ins().sshr_imm_u(b, 1);
                self.cursor.ins().smul_overflow(a, b)
            }
            BinaryOp::Div => {
                let quotient = self.cursor.ins().sdiv(a, b);
                self.cursor.ins().sadd_overflow(quotient, quotient)
            }
            BinaryOp::Mod => return self.cursor.ins().srem(a, b),
            _ => unreachable!("`supports` lists no other"),
        };
        self.unless_overflow(checked)
    }

    fn unless_overflow(&mut self, (result, overflows): (Value, Value)) -> Value {
        self.exit_if(overflows);
        result
    }

    /// An overflow moves the sum the wrong way, and that is quicker to test than Cranelift's flag.
    fn add_constant(&mut self, a: Operand, n: i64) -> Value {
        let a = self.int(a);
        let sum = self.plus(a, 2 * n);
        let wrong_way = if n < 0 { IntCC::SignedGreaterThan } else { IntCC::SignedLessThan };
        let overflows = self.cursor.ins().icmp(wrong_way, sum, a);
        self.unless_overflow((sum, overflows))
    }

    pub(super) fn divide_by_constant(&mut self, a: Value, n: i64, gives_remainder: bool) -> Value {
        let divisor = 2 * n;
        let sign = self.cursor.ins().sshr_imm_u(a, 63);
        if divisor.count_ones() == 1 {
            // A negative number is first raised, so that it is truncated toward zero.
            let bias = self.masked(sign, divisor - 2);
            let raised = self.cursor.ins().iadd(a, bias);
            let multiple = self.masked(raised, -divisor);
            return match gives_remainder {
                false => self.cursor.ins().sshr_imm_u(multiple, i64::from(n.ilog2())),
                true => self.cursor.ins().isub(a, multiple),
            };
        }
        // Granlund and Montgomery's division by multiplying with the rounded reciprocal.
        let shift = divisor.ilog2();
        let reciprocal = self.constant(((1i128 << (64 + shift)) / i128::from(divisor) + 1) as i64);
        let high = self.cursor.ins().smulhi(a, reciprocal);
        let scaled = self.cursor.ins().iadd(high, a);
        let floor = self.cursor.ins().sshr_imm_u(scaled, i64::from(shift));
        let quotient = self.cursor.ins().isub(floor, sign);
        if !gives_remainder {
            return self.cursor.ins().iadd(quotient, quotient);
        }
        let multiple = self.cursor.ins().imul_imm_s(quotient, divisor);
        self.cursor.ins().isub(a, multiple)
    }

    pub(super) fn branch(&mut self, condition: Condition, when: bool, target: usize) {
        let holds = match condition {
            Condition::Compare(op, a, b) => {
                let (a, b) = self.comparable(op, a, b);
                self.compare_words(
                    Comparison::of_operator(op).expect("otherwise it always leaves"),
                    a,
                    b,
                )
            }
            Condition::Words(comparison, a, b) => {
                let (a, b) = (self.get(a), self.operand(b));
                self.compare_words(comparison, a, b)
            }
            Condition::Primitive(primitive, a, b) => self.primitive_test(primitive, a, b),
            Condition::IsBlock(a) => {
                let value = self.get(a);
                let other_tag = self.lacks_tag(value, Tag::Block);
                self.compare(IntCC::Equal, other_tag, 0)
            }
            Condition::Truth(a, Demand::Guard(Notation::Decl)) => {
                return self.guard(a, when, target);
            }
            Condition::Truth(a, _) => {
                let value = self.boolean(Operand::Reg(a));
                self.compare(IntCC::Equal, value, Word::TRUE.0)
            }
        };
        if when { self.go_to_if(holds, target) } else { self.go_to_unless(holds, target) }
    }

    pub(super) fn compare_words(&mut self, comparison: Comparison, a: Value, b: Value) -> Value {
        let condition = match comparison {
            Comparison::Equal => IntCC::Equal,
            Comparison::NotEqual => IntCC::NotEqual,
            Comparison::Less => IntCC::SignedLessThan,
            Comparison::LessEqual => IntCC::SignedLessThanOrEqual,
            Comparison::Greater => IntCC::SignedGreaterThan,
            Comparison::GreaterEqual => IntCC::SignedGreaterThanOrEqual,
        };
        self.cursor.ins().icmp(condition, a, b)
    }

    /// Decl notation's guard may be an integer too.
    fn guard(&mut self, a: Reg, when: bool, target: usize) {
        let (a, (known, falsehood)) = (self.get(a), self.block_with_value());
        self.exit();
        let (is_other, other) = (self.is_not_bool(a), self.block());
        self.when(is_other, other, |this| {
            this.require_int(a);
            let zero = this.constant(0);
            this.jump(known, &[zero]);
        });
        let word = self.constant(Word::FALSE.0);
        self.jump(known, &[word]);
        self.begin(known);
        let condition = if when { IntCC::NotEqual } else { IntCC::Equal };
        let is_taken = self.cursor.ins().icmp(condition, a, falsehood);
        self.go_to_if(is_taken, target);
    }

    /// Two words that compare as their values do.
    fn comparable(&mut self, op: BinaryOp, a: Operand, b: Operand) -> (Value, Value) {
        let (BinaryOp::Equal | BinaryOp::Ne, Operand::Reg(x), Operand::Reg(y)) = (op, a, b) else {
            return (self.int(a), self.int(b));
        };
        let (x, y) = (self.get(x), self.get(y));
        if self.path.is_int(x) || self.path.is_int(y) {
            return (self.int(a), self.int(b));
        }
        let (others, checked, either) =
            (self.cold_block(), self.block(), self.cursor.ins().bor(x, y));
        let is_other = self.masked(either, 1);
        self.exit();
        self.when(is_other, others, |this| {
            // Two booleans will do, or two strings that are written in the program.
            let [tag, other_tag] = [x, y].map(|word| this.masked(word, LONG_TAG_MASK));
            let differ = this.cursor.ins().icmp(IntCC::NotEqual, tag, other_tag);
            this.exit_if(differ);
            let (tags, exit) = ([(Word::FALSE.0, ()), (Word::text(Symbol(0)).0, ())], this.exit());
            this.switch(tag, &tags, exit, &|this, ()| this.jump(checked, &[]));
        });
        self.jump(checked, &[]);
        self.begin(checked);
        (x, y)
    }

    fn int(&mut self, operand: Operand) -> Value {
        let value = self.operand(operand);
        if !matches!(operand, Operand::Int(_)) {
            self.require_int(value);
        }
        value
    }

    fn require_int(&mut self, value: Value) {
        if !self.path.is_int(value) {
            let is_other = self.masked(value, 1);
            self.exit_if(is_other);
            self.path.note_int(value);
        }
    }

    fn boolean(&mut self, operand: Operand) -> Value {
        let value = self.operand(operand);
        let is_other = self.is_not_bool(value);
        self.exit_if(is_other);
        value
    }

    pub(super) fn is_not_bool(&mut self, value: Value) -> Value {
        let tag = self.masked(value, LONG_TAG_MASK);
        self.compare(IntCC::NotEqual, tag, Word::FALSE.0)
    }
}
