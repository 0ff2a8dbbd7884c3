//! OCaml's structural and physical comparisons, on data of any depth.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Call, Stop, invalid_argument};
use crate::runtime::{Heap, Layout};
use crate::syntax::Tree;

/// Cyclic data is compared for ever, so the work counts: one step for this many pairs.
const PAIRS_PER_STEP: u64 = 4;
const PAIRS_BETWEEN_CHECKS: u64 = 1 << 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    /// `compare`: NaN equals itself and is less than any other float, and a value equals itself.
    Total,
    /// `=`, `<` and the others: NaN is unordered.
    Partial,
}

/// Compares the two operands. `None` means that they are unordered.
pub fn compare<C: Call>(
    call: &mut C,
    tree: &Tree,
    how: Comparison,
) -> Result<Option<Ordering>, Stop> {
    // Two blocks, the index of their next parts, and their size.
    let mut pending = SmallVec::<[(C::Value, C::Value, usize, usize); 4]>::new();
    let (mut a, mut b, mut pairs) = (call.operand(0), call.operand(1), 0);
    loop {
        match compare_one_level(call, tree, &a, &b, how)? {
            (Some(Ordering::Equal), 0) => {}
            (Some(Ordering::Equal), size) => pending.push((a, b, 0, size)),
            (decided, _) => return Ok(decided),
        }
        let Some((left, right, next, size)) = pending.last_mut() else {
            return Ok(Some(Ordering::Equal));
        };
        (a, b) = (call.field(left, *next), call.field(right, *next));
        *next += 1;
        if next == size {
            pending.pop();
        }
        pairs += 1;
        if pairs % PAIRS_BETWEEN_CHECKS == 0 {
            call.afford(3 * size_of_val(&pending[..]))?;
            call.spend(PAIRS_BETWEEN_CHECKS / PAIRS_PER_STEP)?;
        }
    }
}

/// Also gives the number of parts that are left to compare.
#[inline(always)]
fn compare_one_level<H: Heap>(
    heap: &H,
    tree: &Tree,
    a: &H::Value,
    b: &H::Value,
    how: Comparison,
) -> Result<(Option<Ordering>, usize), Stop> {
    let is_skipped = || how == Comparison::Total && heap.is_same(a, b);
    let ordering = match (heap.layout(a), heap.layout(b)) {
        (Layout::Immediate(x), Layout::Immediate(y)) => x.cmp(&y),
        (Layout::Float(x), Layout::Float(y)) => match (x.partial_cmp(&y), how) {
            (None, Comparison::Total) => y.is_nan().cmp(&x.is_nan()),
            (ordering, _) => return Ok((ordering, 0)),
        },
        (Layout::Bytes, Layout::Bytes) => heap.with_bytes(a, |x| heap.with_bytes(b, |y| x.cmp(y))),
        (Layout::Block { tag, size }, Layout::Block { tag: other_tag, size: other_size }) => {
            let ordering = (tag, size).cmp(&(other_tag, other_size));
            return Ok((Some(ordering), if is_skipped() { 0 } else { size }));
        }
        (
            Layout::Exception { constructor: x, size },
            Layout::Exception { constructor: y, size: other },
        ) => {
            // In OCaml an exception with parts is a block of tag 0, and one without has a high tag.
            let mut ordering = (size == 0, size, x).cmp(&(other == 0, other, y));
            if ordering.is_eq() && tree[x].is_stamped {
                let [a, b] =
                    [a, b].map(|exception| heap.identity(&heap.field(exception, size - 1)));
                ordering = a.cmp(&b);
            }
            return Ok((Some(ordering), size));
        }
        (Layout::Function, Layout::Function) if is_skipped() => Ordering::Equal,
        (Layout::Function, Layout::Function) => {
            return Err(invalid_argument("compare: functional value"));
        }
        (x, y) => rank(x).cmp(&rank(y)),
    };
    Ok((Some(ordering), 0))
}

/// Within one type, this only puts constructors without parts before those with.
fn rank(layout: Layout) -> u8 {
    match layout {
        Layout::Immediate(_) => 0,
        Layout::Block { .. } => 1,
        Layout::Exception { .. } => 2,
        Layout::Function => 3,
        Layout::Bytes => 4,
        Layout::Float(_) => 5,
    }
}

/// `a == b`. Floats have no identity here, so equal ones are the same.
pub fn is_same<H: Heap>(heap: &H, a: &H::Value, b: &H::Value) -> bool {
    match (heap.layout(a), heap.layout(b)) {
        (Layout::Float(x), Layout::Float(y)) => x.to_bits() == y.to_bits(),
        (
            x @ (Layout::Immediate(_)
            | Layout::Block { size: 0, .. }
            | Layout::Exception { size: 0, .. }),
            y,
        ) => x == y,
        (x, y) => x == y && heap.is_same(a, b),
    }
}
