//! mimalloc, because mlua gives Lua's memory to Rust's allocator, and glibc's is slow with many
//! small blocks. The `mimalloc` crate would ask for every block's alignment explicitly, which
//! takes a slow path for any size that is not a power of two.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc, mi_realloc_aligned};

/// As with C's `malloc`, a block has any alignment up to this that does not exceed its size.
const NATURAL_ALIGNMENT: usize = 16;

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: every block is mimalloc's, and has at least the size and alignment of its layout.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: an alignment is a power of two.
        unsafe {
            match layout.align() {
                align @ ..=NATURAL_ALIGNMENT => mi_malloc(layout.size().max(align)).cast(),
                align => mi_malloc_aligned(layout.size(), align).cast(),
            }
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the block is ours, with this layout.
        unsafe {
            match layout.align() {
                align @ ..=NATURAL_ALIGNMENT => mi_realloc(block.cast(), size.max(align)).cast(),
                align => mi_realloc_aligned(block.cast(), size, align).cast(),
            }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the caller promises that the block is ours.
        unsafe { mi_free(block.cast()) }
    }
}
