//! Instructions: the common case of each operation, in a form that is quick to run.
//!
//! A register is one byte, so it always lies within a window of [`WINDOW`] words from the frame's
//! start, and needs no bounds check. An operation that does not fit this form is `General`.

use crate::engine::vm::heap::SHORT;
use crate::engine::vm::ir::{Comparison, Sequence};
use crate::engine::vm::link::Link;
use crate::engine::vm::primitives::MAX_OPERANDS;
use crate::engine::vm::word::Word;
use crate::syntax::Primitive;

pub const WINDOW: usize = 1 << u8::BITS;

/// The index of an instruction.
#[derive(Clone, Copy, Debug)]
pub struct Target(pub u32);

/// `Imm` marks an integer that is part of the instruction; it is tagged, except as a factor.
#[rustfmt::skip]
#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// Left to the general interpreter.
    General,
    Move { dst: u8, src: u8 },
    Load { dst: u8, word: Word },
    Global { dst: u8, global: u32 },
    Constant { dst: u8, slot: u32 },
    Field { dst: u8, object: u8, word: u32 },
    SetField { object: u8, word: u32, src: u8 },
    Curry { dst: u8, callee: u8, first: u8 },
    Closure { dst: u8, running: u8, function: u32, first_capture: u32, fields: u32 },
    /// The sources are registers, or fields of `running` where the bit of `are_fields` is set.
    ShortClosure { dst: u8, running: u8, fields: u8, are_fields: u8, sources: [u8; SHORT], function: u32 },
    New { dst: u8, src: u8 },
    Deref { dst: u8, cell: u8 },
    Assign { cell: u8, src: u8 },

    Cons { dst: u8, head: u8, tail: u8 },
    Record { dst: u8, first: u8, fields: u8, header: Word },
    Variant { dst: u8, content: u8, label: Word },
    Lazy { dst: u8, function: u8 },
    Select { dst: u8, record: u8, column: u32 },
    Uncons { list: u8, head: u8, tail: u8, otherwise: Target },
    Unwrap { dst: u8, variant: u8, label: Word, otherwise: Target },
    Force { dst: u8, list: u8, done: Target },
    Remember { list: u8, pair: u8 },
    Layout { dst: u8, block: u8 },

    Negate { dst: u8, a: u8 },
    Add { dst: u8, a: u8, b: u8 },
    Sub { dst: u8, a: u8, b: u8 },
    Mul { dst: u8, a: u8, b: u8 },
    Div { dst: u8, a: u8, b: u8 },
    Mod { dst: u8, a: u8, b: u8 },
    And { dst: u8, a: u8, b: u8 },
    Or { dst: u8, a: u8, b: u8 },
    AddImm { dst: u8, a: u8, imm: i64 },
    MulImm { dst: u8, a: u8, imm: i64 },
    DivImm { dst: u8, a: u8, imm: i64 },
    ModImm { dst: u8, a: u8, imm: i64 },
    DivShift { dst: u8, a: u8, shift: u8 },
    ModMask { dst: u8, a: u8, mask: i64 },

    // OCaml's primitives. Its sums and quotients use those above, and wrap in `general`.
    Times { dst: u8, a: u8, b: u8 },
    Arithmetic { primitive: Primitive, dst: u8, a: u8, b: u8 },
    ArithmeticImm { primitive: Primitive, dst: u8, a: u8, n: i32 },
    AddFloats { dst: u8, a: u8, b: u8 },
    SubFloats { dst: u8, a: u8, b: u8 },
    MulFloats { dst: u8, a: u8, b: u8 },
    DivFloats { dst: u8, a: u8, b: u8 },
    Length { kind: Sequence, dst: u8, sequence: u8 },
    Item { kind: Sequence, dst: u8, sequence: u8, index: u8 },
    SetItem { kind: Sequence, dst: u8, sequence: u8, index: u8, item: u8 },
    Primitive { primitive: Primitive, dst: u8, operands: [u8; MAX_OPERANDS] },

    Jump { target: Target },
    JumpLt { a: u8, b: u8, target: Target },
    JumpLe { a: u8, b: u8, target: Target },
    JumpEq { a: u8, b: u8, target: Target },
    JumpNe { a: u8, b: u8, target: Target },
    JumpLtImm { a: u8, imm: i64, target: Target },
    JumpGtImm { a: u8, imm: i64, target: Target },
    JumpEqImm { a: u8, imm: i64, target: Target },
    JumpNeImm { a: u8, imm: i64, target: Target },
    JumpIs { a: u8, word: Word, target: Target },
    JumpIsNot { a: u8, word: Word, target: Target },
    JumpSame { a: u8, b: u8, when: bool, target: Target },
    JumpBlock { a: u8, when: bool, target: Target },
    JumpFloats { comparison: Comparison, a: u8, b: u8, when: bool, target: Target },
    JumpValues { comparison: Comparison, a: u8, b: u8, when: bool, target: Target },
    JumpIf { a: u8, when: bool, takes_int: bool, target: Target },

    Repeat { target: Target },
    Call { link: Link, target: Target },
    CallValue { link: Link, callee: u8, args: u8 },
    TailCallValue { callee: u8, args: u8 },
    ExpectBoolean { demander: u32 },
    Return { src: u8 },
    ReturnWord { word: Word },
    PushHandler { link: Link },
    PopHandler { record: u8 },
    Raise { exception: u8, is_first: bool },

    // Common pairs, which save a dispatch. The second instruction stays where it is, for jumps to
    // it and for the general interpreter.
    FieldField { dst: u8, object: u8, word: u32, then_dst: u8, then_word: u32 },
    MoveMove { dst: u8, src: u8, then_dst: u8, then_src: u8 },
    MoveRepeat { dst: u8, src: u8, target: Target },
    MoveCall { dst: u8, src: u8, link: Link, target: Target },
    AddImmRepeat { dst: u8, a: u8, imm: i64, target: Target },
    AddImmCall { dst: u8, a: u8, imm: i8, link: Link, target: Target },
    ConsReturn { head: u8, tail: u8 },
    VariantReturn { content: u8, label: Word },
    AddReturn { a: u8, b: u8 },
    AddImmReturn { a: u8, imm: i64 },
    JumpLtOrReturn { a: u8, b: u8, src: u8, target: Target },
    JumpLeOrReturn { a: u8, b: u8, src: u8, target: Target },
    JumpGtImmOrReturn { a: u8, imm: i64, src: u8, target: Target },
    JumpNeImmOrReturn { a: u8, imm: i64, src: u8, target: Target },
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_instruction_is_two_words() {
        assert_eq!(size_of::<super::Instruction>(), 16);
    }
}
