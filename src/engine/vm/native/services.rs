//! The functions that machine code calls, for work that is short but too long to write in line.
//!
//! They reach the heap only through its checked interface, and never move or collect it.

#![allow(unsafe_code)]

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::context::Context;
use crate::engine::vm::primitives::{is_quick, quick, quick_order};
use crate::engine::vm::word::Word;
use crate::syntax::Primitive;

/// The context must be that of the running call of machine code.
pub type Service = unsafe extern "C" fn(*mut Context, Word, Word) -> Word;

/// Nothing has changed, and the general interpreter must take the operation.
pub const REFUSED: Word = Word::UNSET;

/// The word of -1, 0 or 1.
pub unsafe extern "C" fn order(context: *mut Context, a: Word, b: Word) -> Word {
    // SAFETY: `Code::run` has lent the heap to machine code, which waits for this call.
    let heap = unsafe { &*(*context).whole_heap };
    quick_order(heap, a, b).map_or(REFUSED, |order| Word::wrapped(order as i64))
}

/// Applies the primitive in this row of the table to the context's operands.
pub unsafe extern "C" fn primitive(context: *mut Context, Word(row): Word, _: Word) -> Word {
    // SAFETY: the same, and it has lent the tree too.
    let (context, heap, tree) =
        unsafe { (&mut *context, &mut *(*context).whole_heap, &*(*context).tree) };
    let Some(&primitive) = Primitive::ALL.get(row as usize) else { return REFUSED };
    debug_assert!(is_quick(primitive));
    context.give_nursery_to(heap);
    // A panic must not unwind into machine code. The general interpreter will meet it again.
    let result = catch_unwind(AssertUnwindSafe(|| quick(primitive, &context.operands, heap, tree)));
    context.take_nursery_from(heap);
    result.ok().flatten().unwrap_or(REFUSED)
}
