//! Tells whoever owns the allocator that a run's memory is free again. A library does not own it.

use std::sync::OnceLock;

static TRIM: OnceLock<fn(u64)> = OnceLock::new();

/// Has `trim` called with the peak memory of each run that [`trim_after`] hears of.
#[cfg(feature = "cli")]
pub fn trim_with(trim: fn(u64)) {
    TRIM.get_or_init(|| trim);
}

/// Call it when a run that held `peak_memory` has been dropped.
pub fn trim_after(peak_memory: u64) {
    if let Some(trim) = TRIM.get() {
        trim(peak_memory);
    }
}
