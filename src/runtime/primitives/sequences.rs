//! The primitives on strings and arrays.

use std::ops::Range;

use super::{Call, Given, Gives, Stop, invalid_argument};
use crate::runtime::Fault;

/// Copying this many items counts as a step, so that a step limit bounds the time.
const ITEMS_PER_STEP: usize = 256;

pub fn string_make<C: Call>(call: &mut C) -> Gives<C> {
    let (length, fill) = (new_length(call)?, call.character(1)?);
    let mut bytes = room_for(call, length)?;
    bytes.resize(length, fill);
    Ok(Given::Bytes(bytes))
}

pub fn string_get<C: Call>(call: &mut C) -> Gives<C> {
    let index = within(call.string_length(0)?, call.int(1)?, 1)?.start;
    Ok(Given::Char(call.with_bytes(&call.operand(0), |bytes| bytes[index])))
}

pub fn string_set<C: Call>(call: &mut C) -> Gives<C> {
    let (index, byte) =
        (within(call.string_length(0)?, call.int(1)?, 1)?.start, call.character(2)?);
    call.change_bytes(0, |bytes| bytes[index] = byte);
    Ok(Given::Unit)
}

pub fn string_sub<C: Call>(call: &mut C) -> Gives<C> {
    let range = within(call.string_length(0)?, call.int(1)?, call.int(2)?)?;
    Ok(Given::Bytes(copy_of(call, range)?))
}

pub fn string_append<C: Call>(call: &mut C) -> Gives<C> {
    let mut bytes = room_for(call, call.string_length(0)? + call.string_length(1)?)?;
    for at in 0..2 {
        call.with_bytes(&call.operand(at), |part| bytes.extend_from_slice(part));
    }
    Ok(Given::Bytes(bytes))
}

pub fn string_blit<C: Call>(call: &mut C) -> Gives<C> {
    let from = within(call.string_length(0)?, call.int(1)?, call.int(4)?)?;
    let to = within(call.string_length(2)?, call.int(3)?, call.int(4)?)?;
    let copy = copy_of(call, from)?;
    call.change_bytes(2, |bytes| bytes[to].copy_from_slice(&copy));
    Ok(Given::Unit)
}

pub fn array_make<C: Call>(call: &mut C) -> Gives<C> {
    new_array(call, new_length(call)?, |call, _| call.operand(1))
}

pub fn array_get<C: Call>(call: &mut C) -> Gives<C> {
    let index = within(call.array_length(0)?, call.int(1)?, 1)?.start;
    Ok(Given::Value(call.field(&call.operand(0), index)))
}

pub fn array_set<C: Call>(call: &mut C) -> Gives<C> {
    let index = within(call.array_length(0)?, call.int(1)?, 1)?.start;
    call.set_item(0, index, call.operand(2));
    Ok(Given::Unit)
}

pub fn array_sub<C: Call>(call: &mut C) -> Gives<C> {
    let range = within(call.array_length(0)?, call.int(1)?, call.int(2)?)?;
    new_array(call, range.len(), |call, index| call.field(&call.operand(0), range.start + index))
}

pub fn array_append<C: Call>(call: &mut C) -> Gives<C> {
    let (first, second) = (call.array_length(0)?, call.array_length(1)?);
    new_array(call, first + second, |call, index| match index.checked_sub(first) {
        None => call.field(&call.operand(0), index),
        Some(index) => call.field(&call.operand(1), index),
    })
}

pub fn array_blit<C: Call>(call: &mut C) -> Gives<C> {
    let from = within(call.array_length(0)?, call.int(1)?, call.int(4)?)?;
    let to = within(call.array_length(2)?, call.int(3)?, call.int(4)?)?;
    count_work(call, from.len())?;
    for step in 0..from.len() {
        // The two ranges may overlap, so an item is read before its place is written.
        let offset = if to.start <= from.start { step } else { from.len() - 1 - step };
        call.set_item(2, to.start + offset, call.field(&call.operand(0), from.start + offset));
    }
    Ok(Given::Unit)
}

/// `count` positions from `start`, if all lie within `length`.
#[inline]
fn within(length: usize, start: i64, count: i64) -> Result<Range<usize>, Stop> {
    if start < 0 || count < 0 || start + count > length as i64 {
        return Err(invalid_argument("index out of bounds"));
    }
    Ok(start as usize..(start + count) as usize)
}

fn new_length(call: &impl Call) -> Result<usize, Stop> {
    match call.int(0)? {
        ..0 => Err(invalid_argument("index out of bounds")),
        length => Ok(usize::try_from(length).map_err(|_| Fault::Memory)?),
    }
}

fn new_array<C: Call>(
    call: &mut C,
    length: usize,
    item: impl Fn(&C, usize) -> C::Value,
) -> Gives<C> {
    call.afford(length.saturating_mul(size_of::<C::Value>()))?;
    count_work(call, length)?;
    Ok(Given::Value(call.new_array(length, item)?))
}

/// A part of the string that is operand 0.
fn copy_of(call: &mut impl Call, range: Range<usize>) -> Result<Vec<u8>, Fault> {
    let mut copy = room_for(call, range.len())?;
    call.with_bytes(&call.operand(0), |bytes| copy.extend_from_slice(&bytes[range]));
    Ok(copy)
}

/// An empty string with room for `length` bytes.
pub fn room_for(call: &mut impl Call, length: usize) -> Result<Vec<u8>, Fault> {
    call.afford(length)?;
    count_work(call, length / 16)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length).map_err(|_| Fault::Memory)?;
    Ok(bytes)
}

fn count_work(call: &mut impl Call, items: usize) -> Result<(), Fault> {
    if items < ITEMS_PER_STEP { Ok(()) } else { call.spend((items / ITEMS_PER_STEP) as u64) }
}
