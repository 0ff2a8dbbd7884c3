//! Common pairs of instructions as one, which saves a dispatch.

use super::instruction::{Instruction, Instruction as I};

/// What stands in the place of `first`. The second stays where it is.
pub fn fuse(first: Instruction, second: Instruction) -> Instruction {
    match (first, second) {
        (
            I::Field { dst, object, word },
            I::Field { dst: then_dst, object: same, word: then_word },
        ) if object == same => I::FieldField { dst, object, word, then_dst, then_word },
        (I::Move { dst, src }, I::Move { dst: then_dst, src: then_src }) => {
            I::MoveMove { dst, src, then_dst, then_src }
        }
        (I::Move { dst, src }, I::Repeat { target }) => I::MoveRepeat { dst, src, target },
        (I::Move { dst, src }, I::Call { link, target }) => I::MoveCall { dst, src, link, target },
        (I::AddImm { dst, a, imm }, I::Repeat { target }) => {
            I::AddImmRepeat { dst, a, imm, target }
        }
        (I::AddImm { dst, a, imm }, I::Call { link, target })
            if let Ok(imm) = i8::try_from(imm) =>
        {
            I::AddImmCall { dst, a, imm, link, target }
        }
        (I::Cons { dst, head, tail }, I::Return { src }) if dst == src => {
            I::ConsReturn { head, tail }
        }
        (I::Variant { dst, content, label }, I::Return { src }) if dst == src => {
            I::VariantReturn { content, label }
        }
        (I::Add { dst, a, b }, I::Return { src }) if dst == src => I::AddReturn { a, b },
        (I::AddImm { dst, a, imm }, I::Return { src }) if dst == src => I::AddImmReturn { a, imm },
        (I::JumpLe { a, b, target }, I::Return { src }) => I::JumpLeOrReturn { a, b, src, target },
        (I::JumpLt { a, b, target }, I::Return { src }) => I::JumpLtOrReturn { a, b, src, target },
        (I::JumpGtImm { a, imm, target }, I::Return { src }) => {
            I::JumpGtImmOrReturn { a, imm, src, target }
        }
        (I::JumpNeImm { a, imm, target }, I::Return { src }) => {
            I::JumpNeImmOrReturn { a, imm, src, target }
        }
        _ => first,
    }
}
