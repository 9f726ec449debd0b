//! The first megabytes of the heap, which are all that most scripts need. Blocks of all sizes lie side by
//! side in huge pages, and so cost a few page faults where mimalloc's sparse pages would take hundreds.
//!
//! A freed block waits for another of its size class. Nothing is merged or returned to the system, which
//! wastes no more than the pool's capacity.

use std::alloc::Layout;
use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::session::sys;

const HUGE_PAGE: usize = 2 << 20;
const CAPACITY: usize = 4 * HUGE_PAGE;
/// Of every block. The smallest classes are its multiples.
const ALIGNMENT: usize = 16;
const MAX_BLOCK: usize = 32 << 10;
const CLASSES: usize = Class::of(MAX_BLOCK).index + 1;

/// With room to start at a huge page.
static mut MEMORY: MaybeUninit<[u8; CAPACITY + HUGE_PAGE]> = MaybeUninit::uninit();
static USED: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// For each class, the last block that this thread has freed. It holds the address of the one before.
    static FREE: [Cell<*mut u8>; CLASSES] = const { [const { Cell::new(ptr::null_mut()) }; CLASSES] };
}

#[derive(PartialEq)]
struct Class {
    index: usize,
    size: usize,
}

impl Class {
    /// There are eight classes from one power of two to the next.
    #[inline]
    const fn of(size: usize) -> Class {
        let shift = ((size - 1) | (8 * ALIGNMENT)).ilog2() - 3;
        let steps = (size - 1) >> shift;
        Class {
            index: 8 * (shift - ALIGNMENT.ilog2()) as usize + steps,
            size: (steps + 1) << shift,
        }
    }
}

#[inline]
fn start() -> *mut u8 {
    (&raw mut MEMORY).cast::<u8>().map_addr(|address| address.next_multiple_of(HUGE_PAGE))
}

#[inline]
pub fn contains(block: *mut u8) -> bool {
    block.addr().wrapping_sub(start().addr()) < CAPACITY
}

/// Whether a block that was taken for one size would serve for the other.
#[inline]
pub fn are_alike(size: usize, other: usize) -> bool {
    Class::of(size) == Class::of(other)
}

/// A block for a layout whose size is not zero, if the pool has one.
#[inline]
pub fn take(layout: Layout) -> Option<NonNull<u8>> {
    if layout.size() > MAX_BLOCK || layout.align() > ALIGNMENT {
        return None;
    }
    let class = Class::of(layout.size());
    FREE.with(|lists| {
        let last = lists.get(class.index)?;
        let Some(block) = NonNull::new(last.get()) else { return take_unused(class.size) };
        // SAFETY: `give_back` has written an address there.
        last.set(unsafe { block.cast::<*mut u8>().read() });
        Some(block)
    })
}

#[inline]
fn take_unused(size: usize) -> Option<NonNull<u8>> {
    let claim = |used: usize| (used + size <= CAPACITY).then_some(used + size);
    let offset = USED.try_update(Relaxed, Relaxed, claim).ok()?;
    if offset == 0 {
        sys::prefer_huge_pages(start(), CAPACITY);
    }
    NonNull::new(start().wrapping_add(offset))
}

/// # Safety
/// `block` is from [`take`], for a size like this one, and is not used again.
#[inline]
pub unsafe fn give_back(block: *mut u8, size: usize) {
    FREE.with(|lists| {
        if let Some(last) = lists.get(Class::of(size).index) {
            // SAFETY: every block has the size and alignment of an address.
            unsafe { block.cast::<*mut u8>().write(last.replace(block)) }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_size_has_an_aligned_class_that_holds_it_with_little_to_spare() {
        let mut sizes = [None; CLASSES];
        for size in 1..=MAX_BLOCK {
            let class = Class::of(size);
            assert!(class.size.is_multiple_of(ALIGNMENT), "{size}");
            assert!((size..size + ALIGNMENT.max(size / 8)).contains(&class.size), "{size}");
            assert_eq!(*sizes[class.index].get_or_insert(class.size), class.size, "{size}");
        }
    }

    #[test]
    fn larger_or_more_aligned_blocks_are_declined() {
        assert_eq!(take(Layout::from_size_align(MAX_BLOCK + 1, 1).unwrap()), None);
        assert_eq!(take(Layout::from_size_align(64, 2 * ALIGNMENT).unwrap()), None);
    }
}
