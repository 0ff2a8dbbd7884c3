//! The memory of a heap: words that start as zeros, and can also be seen as bytes.
//!
//! A large space has pages of its own. They cost nothing until they are touched, so its length can
//! be rounded up, as machine code needs.

#![allow(unsafe_code)]

use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use crate::engine::vm::word::Word;
use crate::runtime::Fault;

/// Up to this length the allocator is quicker than the system.
#[cfg(any(unix, windows))]
const SMALL_WORDS: usize = 1 << 13;

pub struct Space {
    /// All the memory of `owner`, which nothing else reads or writes.
    words: NonNull<[Word]>,
    owner: Owner,
}

enum Owner {
    Allocator(
        #[cfg_attr(not(test), expect(dead_code, reason = "it is kept to be dropped"))] Vec<Word>,
    ),
    #[cfg(any(unix, windows))]
    System(memmap2::MmapMut),
}

impl Space {
    pub fn new(length: usize) -> Result<Space, Fault> {
        #[cfg(any(unix, windows))]
        if length > SMALL_WORDS {
            let bytes = length.checked_mul(size_of::<Word>()).ok_or(Fault::Memory)?;
            return Ok(Space::mapped(memmap2::MmapMut::map_anon(bytes).or(Err(Fault::Memory))?));
        }
        let mut vector = Vec::new();
        vector.try_reserve_exact(length).or(Err(Fault::Memory))?;
        vector.resize(length, Word::default());
        let words = std::ptr::slice_from_raw_parts_mut(vector.as_mut_ptr(), length);
        Ok(Space {
            words: NonNull::new(words).ok_or(Fault::Memory)?,
            owner: Owner::Allocator(vector),
        })
    }

    #[cfg(any(unix, windows))]
    fn mapped(mut pages: memmap2::MmapMut) -> Space {
        // Most of the time of a growing heap goes to faults on new pages, so fewer are better.
        #[cfg(target_os = "linux")]
        if pages.len() > 4 << 20 {
            let _ = pages.advise(memmap2::Advice::HugePage);
        }
        let length = pages.len() / size_of::<Word>();
        let start = NonNull::from(&mut pages[..]).cast();
        Space { words: NonNull::slice_from_raw_parts(start, length), owner: Owner::System(pages) }
    }

    /// Changes the length, and keeps the first `kept` words.
    pub fn resize(&mut self, length: usize, kept: usize) -> Result<(), Fault> {
        if length == self.len() {
            return Ok(());
        }
        #[cfg(target_os = "linux")]
        if let Owner::System(pages) = &mut self.owner {
            let bytes = length.checked_mul(size_of::<Word>()).ok_or(Fault::Memory)?;
            // SAFETY: no file is behind these pages, and `words` is renewed before it is used.
            unsafe { pages.remap(bytes, memmap2::RemapOptions::new().may_move(true)) }
                .or(Err(Fault::Memory))?;
            if let Owner::System(pages) = std::mem::take(self).owner {
                *self = Space::mapped(pages);
            }
            return Ok(());
        }
        let mut resized = Space::new(length)?;
        resized[..kept].copy_from_slice(&self[..kept]);
        *self = resized;
        Ok(())
    }

    /// It stays good through later borrows, until the space is resized or dropped.
    pub fn as_raw(&mut self) -> *mut Word {
        self.words.as_ptr().cast()
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: as in `deref`, and a word has no padding.
        unsafe { std::slice::from_raw_parts(self.words.as_ptr().cast(), size_of_val(&**self)) }
    }

    #[inline(always)]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: as in `deref_mut`, and any bytes make a word.
        unsafe { std::slice::from_raw_parts_mut(self.words.as_ptr().cast(), size_of_val(&**self)) }
    }
}

#[cfg(test)]
impl Space {
    /// Hides the words before and after this range.
    pub fn narrow(&mut self, range: std::ops::Range<usize>) {
        assert!(range.end <= self.len());
        let start = NonNull::new(self.as_raw().wrapping_add(range.start)).unwrap();
        self.words = NonNull::slice_from_raw_parts(start, range.len());
    }

    /// The hidden words of a small space.
    pub fn outside(&self) -> impl Iterator<Item = &Word> {
        let Owner::Allocator(all) = &self.owner else { panic!("the space is not small") };
        all.iter().filter(|&word| !self.as_ptr_range().contains(&std::ptr::from_ref(word)))
    }
}

impl Default for Space {
    fn default() -> Self {
        let words = NonNull::slice_from_raw_parts(NonNull::dangling(), 0);
        Space { words, owner: Owner::Allocator(Vec::new()) }
    }
}

impl Deref for Space {
    type Target = [Word];

    #[inline(always)]
    fn deref(&self) -> &[Word] {
        // SAFETY: the owner's memory is aligned and initialised, and stays where it is.
        unsafe { self.words.as_ref() }
    }
}

impl DerefMut for Space {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Word] {
        // SAFETY: the same, and the result borrows the whole space.
        unsafe { self.words.as_mut() }
    }
}
