//! A counted object with a head and any number of items, behind a pointer of one word.
//!
//! `Rc<[T]>` would take two words, which would make every value half as large again. A block counts
//! itself on the meter, and a chain of any length is dropped on a bounded call stack.

#![allow(unsafe_code)]

use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ptr::{self, NonNull};

use super::pages::{self, MAX_SIZE, WORD};
use super::{meter, reclaim};

/// It never changes once it is made, and never leaves its thread.
pub struct Block<H: 'static, T: 'static>(NonNull<Header<H>>, PhantomData<T>);

/// The items follow it.
#[repr(C, align(8))]
struct Header<H> {
    references: Cell<u32>,
    /// The number of items, or `LARGE`: then it is in the word before the header.
    len: u16,
    offset_in_page: u16,
    head: H,
}

const LARGE: u16 = u16::MAX;

impl<H, T> Block<H, T> {
    #[inline(always)]
    pub fn new(head: H, len: usize, mut item: impl FnMut(usize) -> T) -> Self {
        let block = Self::allocate(head, len);
        for at in 0..len {
            // SAFETY: there is room for it. A panic leaks the block, which is then never read.
            unsafe { block.0.add(1).cast::<T>().add(at).write(item(at)) };
        }
        ManuallyDrop::into_inner(block)
    }

    /// Each item begins as `blank`, and is filled in where it lies. `None` if filling one fails.
    #[inline(always)]
    pub fn try_fill(
        head: H,
        len: usize,
        blank: impl Fn(usize) -> T,
        mut fill: impl FnMut(usize, &mut T) -> Option<()>,
    ) -> Option<Self> {
        let block = Self::allocate(head, len);
        for at in 0..len {
            // SAFETY: as in `new`. Nothing else refers to the block, and only what is written is dropped.
            unsafe {
                let mut item = block.0.add(1).cast::<T>().add(at);
                item.write(blank(at));
                if fill(at, item.as_mut()).is_none() {
                    Self::abandon(block.0, at + 1, len);
                    return None;
                }
            }
        }
        Some(ManuallyDrop::into_inner(block))
    }

    /// The same as dropping it, but quicker if most items own nothing.
    #[inline(always)]
    pub fn discard(self, owns_nothing: impl Fn(&T) -> bool) {
        let block = ManuallyDrop::new(self);
        let references = &block.header().references;
        if references.get() > 1 {
            return references.set(references.get() - 1);
        }
        // SAFETY: this is the last reference, and each item is dropped once at most.
        unsafe {
            let len = Self::len(block.0);
            for item in (0..len).map(|at| block.0.add(1).cast::<T>().add(at)) {
                if !owns_nothing(item.as_ref()) {
                    item.drop_in_place();
                }
            }
            Self::destroy(block.0, 0, len);
        }
    }

    /// Its items are yet to be written.
    #[inline(always)]
    fn allocate(head: H, len: usize) -> ManuallyDrop<Self> {
        const { assert!(align_of::<Header<H>>() == WORD && align_of::<T>() <= WORD) };
        let size = Self::size(len);
        let (room, offset_in_page, short_len) = match size {
            ..=MAX_SIZE => {
                let (room, offset) = pages::take(size);
                (room, offset, len as u16)
            }
            _ => (allocate_large(size, len), 0, LARGE),
        };
        meter::charge(size);
        let header = room.cast::<Header<H>>();
        // SAFETY: there is room for the header.
        unsafe {
            header.write(Header { references: Cell::new(1), len: short_len, offset_in_page, head })
        };
        ManuallyDrop::new(Block(header, PhantomData))
    }

    #[inline(always)]
    pub fn head(&self) -> &H {
        &self.header().head
    }

    #[inline(always)]
    pub fn items(&self) -> &[T] {
        // SAFETY: that many items follow the header, for as long as a reference is counted.
        unsafe { std::slice::from_raw_parts(self.0.add(1).cast().as_ptr(), Self::len(self.0)) }
    }

    /// Tells it from every other block that is alive.
    #[inline(always)]
    pub fn identity(&self) -> usize {
        self.0.addr().get()
    }

    pub fn references(&self) -> usize {
        self.header().references.get() as usize
    }

    /// The bytes of a block with this many items.
    #[inline(always)]
    pub const fn size(len: usize) -> usize {
        const { assert!(size_of::<T>().is_multiple_of(WORD) && size_of::<T>() > 0) };
        len.saturating_mul(size_of::<T>()).saturating_add(size_of::<Header<H>>())
    }

    #[inline(always)]
    fn header(&self) -> &Header<H> {
        // SAFETY: it is live for as long as a reference is counted.
        unsafe { self.0.as_ref() }
    }

    /// The header is live.
    #[inline(always)]
    unsafe fn len(header: NonNull<Header<H>>) -> usize {
        // SAFETY: a large block has its length in the word before it.
        unsafe {
            match header.as_ref().len {
                LARGE => {
                    std::hint::cold_path();
                    header.byte_sub(WORD).cast().read()
                }
                len => len.into(),
            }
        }
    }

    /// Nothing refers to the block. It has room for `len` items, and holds the first `written`.
    #[inline(always)]
    unsafe fn destroy(header: NonNull<Header<H>>, written: usize, len: usize) {
        let size = Self::size(len);
        meter::refund(size);
        // SAFETY: each part is dropped once, and the room goes back to where it came from.
        unsafe {
            ptr::slice_from_raw_parts_mut(header.add(1).cast::<T>().as_ptr(), written)
                .drop_in_place();
            let Header { len, offset_in_page, head, .. } = header.read();
            match len {
                LARGE => dealloc(header.byte_sub(WORD).cast().as_ptr(), large_layout(size)),
                _ => pages::give_back(header.cast(), offset_in_page, size),
            }
            drop(head);
        }
    }

    /// As `destroy`.
    #[cold]
    #[inline(never)]
    unsafe fn abandon(header: NonNull<Header<H>>, written: usize, len: usize) {
        // SAFETY: the caller's promise is passed on.
        unsafe { Self::destroy(header, written, len) }
    }

    #[inline(never)]
    fn drop_last_reference(header: NonNull<Header<H>>) {
        reclaim::release(Unreferenced::<H, T>(header, PhantomData));
    }
}

fn large_layout(size: usize) -> Layout {
    Layout::from_size_align(size.saturating_add(WORD), WORD).expect("its items exist already")
}

#[cold]
fn allocate_large(size: usize, len: usize) -> NonNull<u8> {
    let layout = large_layout(size);
    // SAFETY: the layout is not empty, and begins with a word for the length.
    unsafe {
        let room = NonNull::new(alloc(layout)).unwrap_or_else(|| handle_alloc_error(layout));
        room.cast().write(len);
        room.add(WORD)
    }
}

impl<H, T> Clone for Block<H, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        let references = &self.header().references;
        references.set(references.get().checked_add(1).expect("that many would take 32 GiB"));
        Block(self.0, PhantomData)
    }
}

impl<H, T> Drop for Block<H, T> {
    #[inline(always)]
    fn drop(&mut self) {
        let references = &self.header().references;
        references.set(references.get() - 1);
        if references.get() == 0 {
            Self::drop_last_reference(self.0);
        }
    }
}

/// A block whose count has reached 0.
struct Unreferenced<H: 'static, T: 'static>(NonNull<Header<H>>, PhantomData<T>);

impl<H, T> Drop for Unreferenced<H, T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: it is whole, and this is all that refers to it.
        unsafe {
            let len = Block::<H, T>::len(self.0);
            Block::<H, T>::destroy(self.0, len, len);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use quickcheck::{Gen, QuickCheck};

    use super::{Block, meter, pages};

    /// Each edit replaces a few hundred neighbours, so that pages fill, empty and change size.
    fn blocks_keep_their_items(edits: Vec<(u16, u8, u8)>) -> bool {
        let (token, mut all) = (Rc::new(()), vec![None; 4096]);
        for (serial, (start, count, len)) in edits.into_iter().enumerate() {
            let len = usize::from(len) % 20;
            for at in (usize::from(start)..).take(4 * usize::from(count)) {
                let blank = |index| (serial + index, Rc::clone(&token));
                let new = Block::try_fill((serial, len), len, blank, |index, _| {
                    (index != 17).then_some(())
                });
                if let Some(old) =
                    std::mem::replace(&mut all[at % 4096], new).filter(|_| at % 2 == 0)
                {
                    old.discard(|_| false);
                }
            }
        }
        let is_whole = all.iter().flatten().all(|block| {
            let (serial, len) = *block.head();
            block.items().iter().map(|item| item.0).eq(serial..serial + len)
        });
        drop(all);
        is_whole && Rc::strong_count(&token) == 1 && meter::live() == 0 && pages::in_use() <= 20
    }

    #[test]
    fn blocks_of_any_size_come_and_go_in_any_order() {
        let property: fn(_) -> _ = blocks_keep_their_items;
        QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).tests(20).quickcheck(property);
    }
}
