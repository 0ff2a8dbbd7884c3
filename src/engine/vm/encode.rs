//! Instructions: the common case of each operation, in a form that is quick to run.
//!
//! A register is one byte, which always indexes within a frame's window of [`WINDOW`] words. So the
//! interpreter needs neither a bounds check nor `unsafe`. What does not fit is `General`.

use super::ir::{Capture, Condition, Demand, Label, Op, Operand, Program, Reg};
use super::word::Word;
use crate::runtime::Options;
use crate::syntax::{BinaryOp, Node, Notation, Tree, UnaryOp};

pub const WINDOW: usize = 1 << u8::BITS;

pub struct Code {
    /// Padded to a power of two, so that masking the program counter is the only check.
    pub instructions: Vec<Instruction>,
}

/// `Imm` marks an integer that is part of the instruction. It is tagged, except as a factor.
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// Left to the general interpreter.
    General,
    Move {
        dst: u8,
        src: u8,
    },
    Load {
        dst: u8,
        word: Word,
    },
    Global {
        dst: u8,
        global: u32,
    },
    Field {
        dst: u8,
        closure: u8,
        field: u32,
    },
    Closure {
        dst: u8,
        running: u8,
        function: u32,
        first_capture: u32,
        fields: u32,
    },
    New {
        dst: u8,
        src: u8,
    },
    Deref {
        dst: u8,
        cell: u8,
    },
    Assign {
        cell: u8,
        src: u8,
    },
    Negate {
        dst: u8,
        a: u8,
    },
    Add {
        dst: u8,
        a: u8,
        b: u8,
    },
    Sub {
        dst: u8,
        a: u8,
        b: u8,
    },
    Mul {
        dst: u8,
        a: u8,
        b: u8,
    },
    Div {
        dst: u8,
        a: u8,
        b: u8,
    },
    Mod {
        dst: u8,
        a: u8,
        b: u8,
    },
    And {
        dst: u8,
        a: u8,
        b: u8,
    },
    Or {
        dst: u8,
        a: u8,
        b: u8,
    },
    AddImm {
        dst: u8,
        a: u8,
        imm: i64,
    },
    MulImm {
        dst: u8,
        a: u8,
        imm: i64,
    },
    DivImm {
        dst: u8,
        a: u8,
        imm: i64,
    },
    ModImm {
        dst: u8,
        a: u8,
        imm: i64,
    },
    Jump {
        target: u32,
    },
    JumpLt {
        a: u8,
        b: u8,
        target: u32,
    },
    JumpLe {
        a: u8,
        b: u8,
        target: u32,
    },
    JumpEq {
        a: u8,
        b: u8,
        target: u32,
    },
    JumpNe {
        a: u8,
        b: u8,
        target: u32,
    },
    JumpLtImm {
        a: u8,
        imm: i64,
        target: u32,
    },
    JumpGtImm {
        a: u8,
        imm: i64,
        target: u32,
    },
    JumpEqImm {
        a: u8,
        imm: i64,
        target: u32,
    },
    JumpNeImm {
        a: u8,
        imm: i64,
        target: u32,
    },
    JumpIf {
        a: u8,
        when: bool,
        takes_int: bool,
        target: u32,
    },
    Repeat {
        target: u32,
    },
    Call {
        frame: u8,
        entry: u32,
    },
    CallValue {
        frame: u8,
        callee: u8,
        args: u8,
    },
    TailCallValue {
        callee: u8,
        args: u8,
    },
    Return {
        src: u8,
    },
    ReturnWord {
        word: Word,
    },
}

pub fn encode(program: &Program, tree: &Tree, options: &Options) -> Code {
    // Under a very low limit even small results must be checked, which only `General` does.
    let encoder = Encoder { program, tree, can_compute: options.max_int_bits >= 64 };
    let mut instructions = Vec::with_capacity(program.ops.len().next_power_of_two());
    instructions
        .extend(program.ops.iter().map(|&op| encoder.op(op).unwrap_or(Instruction::General)));
    instructions.resize(program.ops.len().next_power_of_two(), Instruction::General);
    Code { instructions }
}

impl Code {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.instructions[..])
    }
}

/// The word of a constant that needs no heap.
pub fn constant(operand: Operand, tree: &Tree) -> Option<Word> {
    match operand {
        Operand::Int(n) => Word::int(n.into()),
        Operand::Literal(id) if let Node::Eint(n) = tree[id] => Word::int(n),
        Operand::Bool(b) => Some(Word::bool(b)),
        Operand::Function(function) => Some(Word::function(function)),
        Operand::Unbound(den) => Some(Word::unbound(den)),
        Operand::Unset => Some(Word::UNSET),
        Operand::Reg(_) | Operand::Literal(_) => None,
    }
}

struct Encoder<'p> {
    program: &'p Program,
    tree: &'p Tree,
    can_compute: bool,
}

use Instruction as I;

impl Encoder<'_> {
    fn op(&self, op: Op) -> Option<Instruction> {
        Some(match op {
            Op::Move { dst, src: Operand::Reg(src) } => I::Move { dst: r(dst)?, src: r(src)? },
            Op::Move { dst, src } => I::Load { dst: r(dst)?, word: constant(src, self.tree)? },
            Op::Global { dst, global } => I::Global { dst: r(dst)?, global: global.0 },
            Op::Field { dst, closure, field } => {
                I::Field { dst: r(dst)?, closure: r(closure)?, field }
            }
            Op::Closure { dst, function, first_capture, running } => {
                let captures = self.program.captures_of(function, first_capture);
                let fits =
                    |capture: &Capture| !matches!(capture, Capture::Reg(far) if r(*far).is_none());
                let fields = captures.iter().all(fits).then_some(captures.len() as u32)?;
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
            Op::Branch { condition: Condition::Compare(op, a, b), when, target } => {
                compare(if when { op } else { opposite(op) }, a, b, self.address(target))?
            }
            Op::Branch { condition: Condition::Truth(a, demand), when, target } => {
                let takes_int = demand == Demand::Guard(Notation::Decl);
                I::JumpIf { a: r(a)?, when, takes_int, target: self.address(target) }
            }
            Op::Repeat(label) => I::Repeat { target: self.address(label) },
            Op::Call { frame, function } => {
                I::Call { frame: r(frame)?, entry: self.address(Label(function)) }
            }
            Op::CallValue { frame, callee, args } => {
                r(frame.plus(args + 1))?;
                I::CallValue { frame: r(frame)?, callee: r(callee)?, args: args as u8 }
            }
            Op::TailCallValue { callee, args } => {
                I::TailCallValue { callee: r(callee)?, args: r(Reg(args + 1))? - 1 }
            }
            Op::Return(Operand::Reg(src)) => I::Return { src: r(src)? },
            Op::Return(value) => I::ReturnWord { word: constant(value, self.tree)? },
            _ => return None,
        })
    }

    fn address(&self, label: Label) -> u32 {
        self.program.address(label) as u32
    }
}

fn binary(op: BinaryOp, dst: u8, a: Operand, b: Operand) -> Option<Instruction> {
    use Operand::{Int, Reg};
    Some(match (op, a, b) {
        (BinaryOp::Sum, Reg(a), Reg(b)) => I::Add { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::Diff, Reg(a), Reg(b)) => I::Sub { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::Prod, Reg(a), Reg(b)) => I::Mul { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::Div, Reg(a), Reg(b)) => I::Div { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::Mod, Reg(a), Reg(b)) => I::Mod { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::And, Reg(a), Reg(b)) => I::And { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::Or, Reg(a), Reg(b)) => I::Or { dst, a: r(a)?, b: r(b)? },
        (BinaryOp::Sum, Reg(a), Int(n)) | (BinaryOp::Sum, Int(n), Reg(a)) => {
            I::AddImm { dst, a: r(a)?, imm: tagged(n) }
        }
        (BinaryOp::Diff, Reg(a), Int(n)) => I::AddImm { dst, a: r(a)?, imm: -tagged(n) },
        (BinaryOp::Prod, Reg(a), Int(n)) | (BinaryOp::Prod, Int(n), Reg(a)) => {
            I::MulImm { dst, a: r(a)?, imm: n.into() }
        }
        (BinaryOp::Div, Reg(a), Int(n)) => I::DivImm { dst, a: r(a)?, imm: tagged(n) },
        (BinaryOp::Mod, Reg(a), Int(n)) => I::ModImm { dst, a: r(a)?, imm: tagged(n) },
        _ => return None,
    })
}

/// A jump that is taken if `a op b` holds.
fn compare(op: BinaryOp, a: Operand, b: Operand, target: u32) -> Option<Instruction> {
    use BinaryOp::{Eq, Equal, Geq, GreaterThan, Leq, LessThan, Ne};
    use Operand::{Int, Reg};
    Some(match (op, a, b) {
        (LessThan, Reg(a), Reg(b)) | (GreaterThan, Reg(b), Reg(a)) => {
            I::JumpLt { a: r(a)?, b: r(b)?, target }
        }
        (Leq, Reg(a), Reg(b)) | (Geq, Reg(b), Reg(a)) => I::JumpLe { a: r(a)?, b: r(b)?, target },
        (Eq | Equal, Reg(a), Reg(b)) => I::JumpEq { a: r(a)?, b: r(b)?, target },
        (Ne, Reg(a), Reg(b)) => I::JumpNe { a: r(a)?, b: r(b)?, target },
        (LessThan, Reg(a), Int(n)) | (GreaterThan, Int(n), Reg(a)) => {
            I::JumpLtImm { a: r(a)?, imm: tagged(n), target }
        }
        (Leq, Reg(a), Int(n)) | (Geq, Int(n), Reg(a)) => {
            I::JumpLtImm { a: r(a)?, imm: tagged(n) + 1, target }
        }
        (GreaterThan, Reg(a), Int(n)) | (LessThan, Int(n), Reg(a)) => {
            I::JumpGtImm { a: r(a)?, imm: tagged(n), target }
        }
        (Geq, Reg(a), Int(n)) | (Leq, Int(n), Reg(a)) => {
            I::JumpGtImm { a: r(a)?, imm: tagged(n) - 1, target }
        }
        (Eq | Equal, Reg(a), Int(n)) | (Eq | Equal, Int(n), Reg(a)) => {
            I::JumpEqImm { a: r(a)?, imm: tagged(n), target }
        }
        (Ne, Reg(a), Int(n)) | (Ne, Int(n), Reg(a)) => {
            I::JumpNeImm { a: r(a)?, imm: tagged(n), target }
        }
        _ => return None,
    })
}

/// The comparison that holds of two integers exactly when `op` does not.
fn opposite(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::LessThan => BinaryOp::Geq,
        BinaryOp::Geq => BinaryOp::LessThan,
        BinaryOp::GreaterThan => BinaryOp::Leq,
        BinaryOp::Leq => BinaryOp::GreaterThan,
        BinaryOp::Ne => BinaryOp::Eq,
        _ => BinaryOp::Ne,
    }
}

fn r(register: Reg) -> Option<u8> {
    u8::try_from(register.0).ok()
}

fn tagged(n: i32) -> i64 {
    2 * i64::from(n)
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_instruction_is_two_words() {
        assert_eq!(size_of::<super::Instruction>(), 16);
    }
}
