//! A call stack of their own for the few passes that are meant to recurse.

use super::meter::Charge;

/// Enough for one level of any pass in a debug build, with the arithmetic and drops it may start.
const RED_ZONE: usize = 192 << 10;
const SEGMENT: usize = 4 << 20;

/// Runs one level of a recursion, on a new stack segment if the current one is nearly full.
///
/// Segments are charged to the meter. The caller bounds the depth. `None` means that the system has
/// no room for a segment.
#[inline]
pub fn with_room<R>(level: impl FnOnce() -> R) -> Option<R> {
    if stacker::remaining_stack().is_some_and(|left| left >= RED_ZONE) {
        return Some(level());
    }
    // `stacker` panics if it is refused. That can happen within the memory limit, when the allocator
    // still holds what an earlier run has freed.
    drop(memmap2::MmapMut::map_anon(4 * SEGMENT).ok()?);
    let _segment = Charge::new(SEGMENT);
    Some(stacker::grow(SEGMENT, level))
}
