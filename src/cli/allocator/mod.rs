//! The commands' allocator. mlua gives Lua's memory to Rust's, and glibc's is slow with many small blocks.
//! So blocks come from a [`pool`] while that lasts, and then small ones from mimalloc. Large ones are left
//! to the system, since mimalloc would open a huge page for each size of them.
#![allow(unsafe_code)]

mod pool;

use std::alloc::{GlobalAlloc, Layout, System};

use libmimalloc_sys::{mi_free, mi_malloc};

/// As with C's `malloc`, a block of mimalloc's has any alignment up to this that does not exceed its size.
/// The `mimalloc` crate would ask for it explicitly, which takes a slow path for most sizes.
const NATURAL_ALIGNMENT: usize = 16;
const MAX_SMALL: usize = 2048;

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

#[inline]
fn is_small(layout: Layout) -> bool {
    layout.size() <= MAX_SMALL && layout.align() <= NATURAL_ALIGNMENT
}

// SAFETY: each source gives blocks that fit their layouts. A block goes back to the one that it came
// from, which its address and its layout tell.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller promises that the size is not zero.
        unsafe {
            match pool::take(layout) {
                Some(block) => block.as_ptr(),
                None if is_small(layout) => mi_malloc(layout.size().max(layout.align())).cast(),
                None => System.alloc(layout),
            }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller promises that the block is ours, with this layout.
        unsafe {
            if pool::contains(block) {
                pool::give_back(block, layout.size());
            } else if is_small(layout) {
                mi_free(block.cast());
            } else {
                System.dealloc(block, layout);
            }
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the block is ours, with this layout, and that the size is valid.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if pool::contains(block) {
                if pool::are_alike(layout.size(), size) {
                    return block;
                }
            } else if !is_small(layout) && !is_small(wanted) {
                return System.realloc(block, layout, size);
            }
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}
