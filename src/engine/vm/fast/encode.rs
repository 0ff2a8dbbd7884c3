//! Picks an instruction for each operation. What no case here fits is left to `general`.

use super::fuse::fuse;
use super::instruction::{Instruction, Instruction as I, Target};
use super::position::Verified;
use crate::engine::vm::heap::SHORT;
use crate::engine::vm::ir::{
    Capture, Compared, Comparison, Condition, Demand, Label, Op, Operand, Program, Reg, Sequence,
};
use crate::engine::vm::link::{HandlerRecord, Link};
use crate::engine::vm::primitives::{MAX_OPERANDS, is_quick};
use crate::engine::vm::word::Word;
use crate::runtime::Options;
use crate::syntax::{BinaryOp, Notation, Primitive, UnaryOp};

/// Adds the instructions that the code does not have yet.
pub fn encode(program: &Program, options: &Options, code: &mut Verified) {
    // Under a very low limit even small results must be checked, which only `General` does.
    let encoder = Encoder { program, can_compute: options.max_int_bits >= 64 };
    let new = code.instructions().len() - 2..program.ops.len();
    let mut instructions: Vec<I> =
        new.map(|pc| encoder.op(program.ops[pc], pc).unwrap_or(I::General)).collect();
    for at in 1..instructions.len() {
        instructions[at - 1] = fuse(instructions[at - 1], instructions[at]);
    }
    code.extend(instructions);
}

struct Encoder<'p> {
    program: &'p Program,
    can_compute: bool,
}

impl Encoder<'_> {
    fn op(&self, op: Op, pc: usize) -> Option<Instruction> {
        let link = |frame: Reg| r(frame).map(|_| Link::new(pc + 1, frame.0));
        Some(match op {
            Op::Move { dst, src: Operand::Reg(src) } => I::Move { dst: r(dst)?, src: r(src)? },
            Op::Move { dst, src } => I::Load { dst: r(dst)?, word: src.constant()? },
            Op::Global { dst, global } => I::Global { dst: r(dst)?, global: global.0 },
            Op::Constant { dst, slot } => I::Constant { dst: r(dst)?, slot },
            Op::Field { dst, object, word } => I::Field { dst: r(dst)?, object: r(object)?, word },
            Op::SetField { object, word, src } => {
                I::SetField { object: r(object)?, word, src: r(src)? }
            }
            Op::Curry { dst, callee, first } => {
                I::Curry { dst: r(dst)?, callee: r(callee)?, first: r(first)? }
            }
            Op::Closure { dst, function, first_capture, running }
                if let Some(short) = short_closure(
                    dst,
                    function,
                    self.program.captures_of(function, first_capture),
                    running,
                ) =>
            {
                short
            }
            Op::Closure { dst, function, first_capture, running } => {
                let fields = self.program.functions[function as usize].captures;
                I::Closure { dst: r(dst)?, running: r(running)?, function, first_capture, fields }
            }
            Op::Unbox { dst, cell } | Op::Unary { op: UnaryOp::Deref, dst, a: cell } => {
                I::Deref { dst: r(dst)?, cell: r(cell)? }
            }
            Op::Unary { op: UnaryOp::New, dst, a } => I::New { dst: r(dst)?, src: r(a)? },
            Op::Unary { op: UnaryOp::Minus, dst, a } => I::Negate { dst: r(dst)?, a: r(a)? },
            Op::Assign { cell, src } => I::Assign { cell: r(cell)?, src: r(src)? },
            Op::Binary { op, dst, a, b } if self.can_compute => binary(op, r(dst)?, a, b)?,
            Op::Jump(label) => I::Jump { target: self.address(label) },
            Op::Primitive { primitive: which, dst, first_operand } => {
                primitive(which, r(dst)?, self.program.operands_of(which, first_operand))?
            }
            Op::Branch { condition, when, target } => {
                branch(condition, when, self.address(target))?
            }
            Op::ExpectBoolean => I::ExpectBoolean { demander: pc as u32 },
            Op::Repeat(label) => I::Repeat { target: self.address(label) },
            Op::Call { frame, function } => {
                I::Call { link: link(frame)?, target: self.entry(function) }
            }
            Op::TailCall { function } => I::Repeat { target: self.entry(function) },
            Op::PushHandler { record, handler } => {
                r(record.plus(HandlerRecord::WORDS as u32))?;
                I::PushHandler { link: Link::new(self.program.address(handler), record.0) }
            }
            Op::PopHandler { record, .. } => I::PopHandler { record: r(record)? },
            Op::Raise { exception, is_first } => I::Raise { exception: r(exception)?, is_first },
            Op::CallValue { frame, callee, args } => {
                I::CallValue { link: link(frame)?, callee: r(callee)?, args: r(Reg(args + 1))? - 1 }
            }
            Op::TailCallValue { callee, args } => {
                I::TailCallValue { callee: r(callee)?, args: r(Reg(args + 1))? - 1 }
            }
            Op::Return(Operand::Reg(src)) => I::Return { src: r(src)? },
            Op::Return(value) => I::ReturnWord { word: value.constant()? },
            _ => return self.data(op),
        })
    }

    fn data(&self, op: Op) -> Option<Instruction> {
        Some(match op {
            Op::Cons { dst, head, tail } => {
                I::Cons { dst: r(dst)?, head: r(head)?, tail: r(tail)? }
            }
            Op::Record { dst, layout, first, fields } => {
                let (header, end) = (Word::header(layout, fields), r(first.plus(fields))?);
                I::Record { dst: r(dst)?, first: r(first)?, fields: end - r(first)?, header }
            }
            Op::Variant { dst, label, content } => {
                I::Variant { dst: r(dst)?, content: r(content)?, label: Word::label(label) }
            }
            Op::Lazy { dst, function } => I::Lazy { dst: r(dst)?, function: r(function)? },
            Op::Select { dst, record, label } => {
                let column = self.program.layouts.column(label)?;
                I::Select { dst: r(dst)?, record: r(record)?, column }
            }
            Op::Uncons { list, head, tail, otherwise } => {
                let otherwise = self.address(otherwise);
                I::Uncons { list: r(list)?, head: r(head)?, tail: r(tail)?, otherwise }
            }
            Op::Unwrap { dst, variant, label, otherwise } => {
                let (label, otherwise) = (Word::label(label), self.address(otherwise));
                I::Unwrap { dst: r(dst)?, variant: r(variant)?, label, otherwise }
            }
            Op::Force { dst, list, done } => {
                I::Force { dst: r(dst)?, list: r(list)?, done: self.address(done) }
            }
            Op::Remember { list, pair } => I::Remember { list: r(list)?, pair: r(pair)? },
            Op::Layout { dst, block } => I::Layout { dst: r(dst)?, block: r(block)? },
            _ => return None,
        })
    }

    fn entry(&self, function: u32) -> Target {
        Target(self.program.entry(function) as u32)
    }

    fn address(&self, label: Label) -> Target {
        Target(self.program.address(label) as u32)
    }
}

fn short_closure(dst: Reg, function: u32, captures: &[Capture], running: Reg) -> Option<I> {
    let (mut sources, mut are_fields) = ([0; SHORT], 0);
    for (at, &capture) in captures.iter().enumerate() {
        let (Capture::Reg(Reg(source)) | Capture::Field(source)) = capture;
        *sources.get_mut(at)? = u8::try_from(source).ok()?;
        are_fields |= u8::from(matches!(capture, Capture::Field(_))) << at;
    }
    let fields = captures.len() as u8;
    Some(I::ShortClosure {
        dst: r(dst)?,
        running: r(running)?,
        fields,
        are_fields,
        sources,
        function,
    })
}

fn binary(op: BinaryOp, dst: u8, a: Operand, b: Operand) -> Option<Instruction> {
    use Operand::{Int, Reg};
    Some(match (op, a, b) {
        (BinaryOp::Sum | BinaryOp::Plus, Reg(a), Reg(b)) => I::Add { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::Diff, Reg(a), Reg(b)) => I::Sub { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::Prod, Reg(a), Reg(b)) => I::Mul { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::Div, Reg(a), Reg(b)) => I::Div { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::Mod, Reg(a), Reg(b)) => I::Mod { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::And, Reg(a), Reg(b)) => I::And { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::Or, Reg(a), Reg(b)) => I::Or { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::Sum | BinaryOp::Plus, Reg(a), Int(n))
        | (BinaryOp::Sum | BinaryOp::Plus, Int(n), Reg(a)) => {
            I::AddImm { dst, a: r(a)?, imm: tagged(n) }
        }
        (BinaryOp::Diff, Reg(a), Int(n)) => I::AddImm { dst, a: r(a)?, imm: -tagged(n) },
        (BinaryOp::Prod, Reg(a), Int(n)) | (BinaryOp::Prod, Int(n), Reg(a)) => {
            I::MulImm { dst, a: r(a)?, imm: n.into() }
        }
        (BinaryOp::Div, Reg(a), Int(n @ 1..)) if n.count_ones() == 1 => {
            I::DivShift { dst, a: r(a)?, shift: n.trailing_zeros() as u8 }
        }
        (BinaryOp::Mod, Reg(a), Int(n @ 1..)) if n.count_ones() == 1 => {
            I::ModMask { dst, a: r(a)?, mask: tagged(n) - 1 }
        }
        (BinaryOp::Div, Reg(a), Int(n)) => I::DivImm { dst, a: r(a)?, imm: tagged(n) },
        (BinaryOp::Mod, Reg(a), Int(n)) => I::ModImm { dst, a: r(a)?, imm: tagged(n) },
        _ => return None,
    })
}

fn primitive(primitive: Primitive, dst: u8, operands: &[Operand]) -> Option<Instruction> {
    use Primitive as P;
    let mut registers = [0; MAX_OPERANDS];
    for (register, operand) in registers.iter_mut().zip(operands) {
        *register = operand.register().map_or(Some(0), r)?;
    }
    let [a, b, c, ..] = registers;
    let as_operator = |op: BinaryOp| binary(op, dst, operands[0], operands[1]);
    let kind = if let P::ArrayLength | P::ArrayGet | P::ArraySet = primitive {
        Sequence::Array
    } else {
        Sequence::Bytes
    };
    Some(match primitive {
        P::Add => as_operator(BinaryOp::Sum)?,
        P::Sub => as_operator(BinaryOp::Diff)?,
        P::Div => as_operator(BinaryOp::Div)?,
        P::Rem => as_operator(BinaryOp::Mod)?,
        P::Mul
        | P::Logand
        | P::Logor
        | P::Logxor
        | P::ShiftLeft
        | P::ShiftRight
        | P::ShiftRightLogical => match operands[1] {
            Operand::Int(n) => I::ArithmeticImm { primitive, dst, a, n },
            _ if primitive == P::Mul => I::Times { dst, a, b },
            _ => I::Arithmetic { primitive, dst, a, b },
        },
        P::Fadd => I::AddFloats { dst, a, b },
        P::Fsub => I::SubFloats { dst, a, b },
        P::Fmul => I::MulFloats { dst, a, b },
        P::Fdiv => I::DivFloats { dst, a, b },
        P::ArrayLength | P::StringLength => I::Length { kind, dst, sequence: a },
        P::ArrayGet | P::StringGet => I::Item { kind, dst, sequence: a, index: b },
        P::ArraySet | P::StringSet => I::SetItem { kind, dst, sequence: a, index: b, item: c },
        _ if is_quick(primitive) => I::Primitive { primitive, dst, operands: registers },
        _ => return None,
    })
}

fn branch(condition: Condition, when: bool, target: Target) -> Option<Instruction> {
    let taken = |comparison: Comparison| if when { comparison } else { comparison.opposite() };
    Some(match condition {
        Condition::Compare(op, a, b) => compare(taken(Comparison::of_operator(op)?), a, b, target)?,
        Condition::Truth(a, demand) => {
            I::JumpIf { a: r(a)?, when, takes_int: demand == Demand::Guard(Notation::Decl), target }
        }
        Condition::Words(comparison, a, b) => match (taken(comparison), b) {
            (it @ (Comparison::Equal | Comparison::NotEqual), Operand::Reg(b)) => {
                I::JumpSame { a: r(a)?, b: r(b)?, when: it == Comparison::Equal, target }
            }
            (Comparison::Equal, _) => I::JumpIs { a: r(a)?, word: b.constant()?, target },
            (Comparison::NotEqual, _) => I::JumpIsNot { a: r(a)?, word: b.constant()?, target },
            (order, _) => compare(order, Operand::Reg(a), b, target)?,
        },
        Condition::Primitive(primitive, a, b) => match Comparison::of_primitive(primitive)? {
            (comparison, Compared::Floats) => {
                I::JumpFloats { comparison, a: r(a)?, b: r(b)?, when, target }
            }
            (comparison, Compared::Values) => {
                I::JumpValues { comparison, a: r(a)?, b: r(b)?, when, target }
            }
            (comparison, Compared::Words) => {
                branch(Condition::Words(comparison, a, Operand::Reg(b)), when, target)?
            }
        },
        Condition::IsBlock(a) => I::JumpBlock { a: r(a)?, when, target },
    })
}

/// A jump that is taken if the comparison holds of two integers.
fn compare(comparison: Comparison, a: Operand, b: Operand, target: Target) -> Option<Instruction> {
    use Comparison::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
    let Operand::Reg(a) = a else {
        return compare(comparison.turned(), Operand::Reg(b.register()?), a, target);
    };
    if let Operand::Reg(b) = b {
        let (a, b) = (r(a)?, r(b)?);
        return Some(match comparison {
            Equal => I::JumpEq { a, b, target },
            NotEqual => I::JumpNe { a, b, target },
            Less => I::JumpLt { a, b, target },
            LessEqual => I::JumpLe { a, b, target },
            Greater => I::JumpLt { a: b, b: a, target },
            GreaterEqual => I::JumpLe { a: b, b: a, target },
        });
    }
    let (a, Word(imm)) = (r(a)?, b.constant().filter(|word| word.is_int())?);
    Some(match comparison {
        Equal => I::JumpEqImm { a, imm, target },
        NotEqual => I::JumpNeImm { a, imm, target },
        Less => I::JumpLtImm { a, imm, target },
        LessEqual => I::JumpLtImm { a, imm: imm + 1, target },
        Greater => I::JumpGtImm { a, imm, target },
        GreaterEqual => I::JumpGtImm { a, imm: imm.checked_sub(1)?, target },
    })
}

fn r(register: Reg) -> Option<u8> {
    u8::try_from(register.0).ok()
}

fn tagged(n: i32) -> i64 {
    2 * i64::from(n)
}
