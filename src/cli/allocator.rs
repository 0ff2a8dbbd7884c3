//! Suits the GNU allocator to runs that make millions of small objects.
//!
//! Such a run leaves a wide gap in the heap. Two things keep that gap from counting twice in a
//! later run: [`trim_after`] hands its pages back to the system, and [`Allocator`] keeps large
//! blocks out of it. A stack that outgrew the gap would be copied, and leave its old pages behind.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// After a smaller run it is not worth the time.
const LARGE_RUN: u64 = 8 << 20;
const LARGE_BLOCK: usize = 2 << 20;
/// A block above this size that fits no gap always gets pages of its own.
const MAPPED_BLOCK: usize = 32 << 20;

/// No gap in the heap is this wide. It is 0 until a large run has ended.
static GAP_BOUND: AtomicUsize = AtomicUsize::new(0);

/// Turns off the allocator's "fast bins". They hand small blocks out again without merging them, so
/// each new list is more scattered than the last. Recursion over a million items then takes three
/// times as long. Without them, `subst` is about 15% slower.
pub fn merge_freed_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::ffi::c_int;
        /// The setting for the largest block that goes to a fast bin.
        const M_MXFAST: c_int = 1;
        unsafe extern "C" {
            fn mallopt(setting: c_int, value: c_int) -> c_int;
        }
        // SAFETY: this is glibc's signature, and 0 is a documented value of this setting.
        unsafe { mallopt(M_MXFAST, 0) };
    }
}

/// Call it when a run that held `peak_memory` has been dropped.
pub fn trim_after(peak_memory: u64) {
    if peak_memory >= LARGE_RUN && cfg!(all(target_os = "linux", target_env = "gnu")) {
        let bound = usize::try_from(peak_memory + peak_memory / 4).unwrap_or(0);
        GAP_BOUND.fetch_max(bound.saturating_add(MAPPED_BLOCK), Relaxed);
        trim();
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn trim() {
    // SAFETY: this is glibc's signature, and any thread may call it with any argument.
    unsafe extern "C" {
        safe fn malloc_trim(spare_bytes: usize) -> std::ffi::c_int;
    }
    malloc_trim(0);
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn trim() {}

/// The command's allocator. Until a large run has ended it is just the system's.
pub struct Allocator;

// SAFETY: every block comes from `System`, and goes back to it with the layout that it has there.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let apart = (layout.size() >= LARGE_BLOCK).then(|| outside_the_heap(layout)).flatten();
        // SAFETY: the caller's promises are passed on, here and in the next two methods.
        apart.unwrap_or_else(|| unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { System.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let becomes_large = layout.size() < LARGE_BLOCK && size >= LARGE_BLOCK;
        let apart = becomes_large
            .then(|| outside_the_heap(Layout::from_size_align(size, layout.align()).ok()?));
        // SAFETY: `block` is live with this layout, and `larger` is new and has room for it.
        unsafe {
            let Some(larger) = apart.flatten() else { return System.realloc(block, layout, size) };
            larger.copy_from_nonoverlapping(block, layout.size());
            System.dealloc(block, layout);
            larger
        }
    }
}

/// Asks for more than any gap holds, and gives the excess back untouched. What is left has pages of
/// its own, so it grows without a copy, and returns to the system when it is freed.
#[cold]
fn outside_the_heap(layout: Layout) -> Option<*mut u8> {
    let bound = Some(GAP_BOUND.load(Relaxed)).filter(|&bound| bound > layout.size())?;
    let oversized = Layout::from_size_align(bound, layout.align()).ok()?;
    // SAFETY: neither size is zero, and `block` is used only while it is live with that layout.
    unsafe {
        let block = Some(System.alloc(oversized)).filter(|block| !block.is_null())?;
        let fitted = Some(System.realloc(block, oversized, layout.size()));
        fitted.filter(|fitted| !fitted.is_null()).or_else(|| {
            System.dealloc(block, oversized);
            None
        })
    }
}
