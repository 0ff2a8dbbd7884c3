//! Room for small objects, in pages that each hold objects of one size.
//!
//! A run makes and drops tens of millions of them a second. Here that costs a few instructions,
//! and objects that are made together lie together. An empty page serves any size again.

#![allow(unsafe_code)]

use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use std::cell::Cell;
use std::ptr::{self, NonNull, null_mut};

/// Sizes are multiples of this, and so are addresses.
pub const WORD: usize = 8;
pub const MAX_SIZE: usize = 256;

const PAGE_BYTES: usize = 16 << 10;
const PAGE: Layout = Layout::new::<[u64; PAGE_BYTES / WORD]>();
const FIRST_SLOT: usize = size_of::<Page>().next_multiple_of(WORD);

/// The start of a page. A page is *listed* among those of its size unless it was found to be full.
struct Page {
    /// The slots that were given back. Each holds the address of the next.
    free: *mut u8,
    previous: *mut Page,
    next: *mut Page,
    /// Where the slots that were never used begin.
    fresh: u32,
    used: u32,
    is_listed: bool,
}

struct Pages {
    /// By size in words, the first listed page.
    listed: [Cell<*mut Page>; MAX_SIZE / WORD + 1],
    /// Empty pages, never many more than there are pages in use.
    spare: Cell<*mut Page>,
    spare_count: Cell<usize>,
    in_use: Cell<usize>,
}

thread_local! {
    // It has no destructor, so objects that outlive the thread's other data can still be dropped.
    static PAGES: Pages = const {
        Pages {
            listed: [const { Cell::new(null_mut()) }; MAX_SIZE / WORD + 1],
            spare: Cell::new(null_mut()),
            spare_count: Cell::new(0),
            in_use: Cell::new(0),
        }
    };
    static AT_EXIT: ReleaseEmptyPages = const { ReleaseEmptyPages };
}

/// Room for `size` bytes, and its offset in its page. `size` is from `WORD` to `MAX_SIZE`.
#[inline(always)]
pub fn take(size: usize) -> (NonNull<u8>, u16) {
    let pages = PAGES.with(ptr::from_ref);
    // SAFETY: it has no destructor, so it lasts as long as the thread.
    let page = unsafe { (*pages).listed[size / WORD].get() };
    // SAFETY: a listed page is live, and belongs to this thread and this size.
    unsafe { take_from(page, size) }.unwrap_or_else(|| take_from_another_page(size))
}

/// # Safety
/// These came from one call of [`take`] on this thread, and the room is not used again.
#[inline(always)]
pub unsafe fn give_back(slot: NonNull<u8>, offset: u16, size: usize) {
    // SAFETY: the slot keeps its page live, and has room for an address.
    unsafe {
        let page = slot.as_ptr().sub(offset.into()).cast::<Page>();
        slot.cast::<*mut u8>().write((*page).free);
        (*page).free = slot.as_ptr();
        (*page).used -= 1;
        if !(*page).is_listed || ((*page).used == 0 && !(*page).previous.is_null()) {
            list_or_retire(page, size);
        }
    }
}

#[inline(always)]
unsafe fn take_from(page: *mut Page, size: usize) -> Option<(NonNull<u8>, u16)> {
    // SAFETY: the page is live, and its free slots and its fresh ones lie within it.
    unsafe {
        let mut slot = page.as_ref()?.free;
        if !slot.is_null() {
            (*page).free = slot.cast::<*mut u8>().read();
        } else if (*page).fresh as usize + size <= PAGE_BYTES {
            slot = page.cast::<u8>().add((*page).fresh as usize);
            (*page).fresh += size as u32;
        } else {
            return None;
        }
        (*page).used += 1;
        Some((NonNull::new_unchecked(slot), (slot.addr() - page.addr()) as u16))
    }
}

#[cold]
#[inline(never)]
fn take_from_another_page(size: usize) -> (NonNull<u8>, u16) {
    PAGES.with(|pages| {
        let first = &pages.listed[size / WORD];
        loop {
            // SAFETY: listed pages are live, and a new one is in no list.
            unsafe {
                match take_from(first.get(), size) {
                    Some(taken) => return taken,
                    None if first.get().is_null() => link(pages.empty_page(), first),
                    None => unlink(first.get(), first),
                }
            }
        }
    })
}

/// The first listed page stays when it is empty, since the next object would need it again.
#[cold]
#[inline(never)]
unsafe fn list_or_retire(page: *mut Page, size: usize) {
    PAGES.with(|pages| {
        let first = &pages.listed[size / WORD];
        // SAFETY: the page is live and of this size. One that is retired holds no object.
        unsafe {
            let displaced = if (*page).is_listed { page } else { first.get() };
            if !(*page).is_listed {
                link(page, first);
            }
            if displaced.as_ref().is_some_and(|page| page.used == 0) {
                unlink(displaced, first);
                pages.retire(displaced);
            }
        }
    });
}

unsafe fn link(page: *mut Page, first: &Cell<*mut Page>) {
    // SAFETY: the page is live and in no list, and the listed ones are live.
    unsafe {
        ((*page).previous, (*page).next, (*page).is_listed) = (null_mut(), first.get(), true);
        if let Some(next) = first.replace(page).as_mut() {
            next.previous = page;
        }
    }
}

unsafe fn unlink(page: *mut Page, first: &Cell<*mut Page>) {
    // SAFETY: the page is in this list, whose pages are live.
    unsafe {
        let (previous, next) = ((*page).previous, (*page).next);
        match previous.as_mut() {
            Some(previous) => previous.next = next,
            None => first.set(next),
        }
        if let Some(next) = next.as_mut() {
            next.previous = previous;
        }
        (*page).is_listed = false;
    }
}

impl Pages {
    fn empty_page(&self) -> *mut Page {
        // It fails only while the thread ends.
        let _ = AT_EXIT.try_with(|_| ());
        self.in_use.set(self.in_use.get() + 1);
        // SAFETY: the layout is not empty.
        let page = self.pop_spare().unwrap_or_else(|| unsafe { alloc(PAGE) }.cast());
        if page.is_null() {
            handle_alloc_error(PAGE);
        }
        let (free, previous, next, fresh) = (null_mut(), null_mut(), null_mut(), FIRST_SLOT as u32);
        // SAFETY: nothing else refers to it.
        unsafe { page.write(Page { free, previous, next, fresh, used: 0, is_listed: false }) };
        page
    }

    /// The page holds no object and is in no list.
    unsafe fn retire(&self, page: *mut Page) {
        // SAFETY: nothing else refers to it.
        unsafe { (*page).next = self.spare.replace(page) };
        self.spare_count.set(self.spare_count.get() + 1);
        self.in_use.set(self.in_use.get() - 1);
        self.keep_spares(self.in_use.get() + 8);
    }

    fn pop_spare(&self) -> Option<*mut Page> {
        self.spare_count.set(self.spare_count.get().checked_sub(1)?);
        // SAFETY: there is a spare page, and those are live.
        Some(self.spare.replace(unsafe { (*self.spare.get()).next }))
    }

    fn keep_spares(&self, most: usize) {
        while self.spare_count.get() > most
            && let Some(page) = self.pop_spare()
        {
            // SAFETY: it came from `alloc` with this layout, and nothing refers to it now.
            unsafe { dealloc(page.cast(), PAGE) };
        }
    }
}

struct ReleaseEmptyPages;

impl Drop for ReleaseEmptyPages {
    fn drop(&mut self) {
        PAGES.with(|pages| {
            for first in &pages.listed {
                let page = first.get();
                // SAFETY: a listed page is live, and this one holds no object.
                unsafe {
                    if page.as_ref().is_some_and(|page| page.used == 0) {
                        unlink(page, first);
                        pages.retire(page);
                    }
                }
            }
            pages.keep_spares(0);
        });
    }
}

#[cfg(test)]
pub fn in_use() -> usize {
    PAGES.with(|pages| pages.in_use.get())
}
