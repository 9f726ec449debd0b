//! mimalloc, because mlua gives Lua's memory to Rust's allocator, and glibc's is slow with many
//! small blocks. The `mimalloc` crate would ask for every block's alignment explicitly, which
//! takes a slow path for any size that is not a power of two.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc};

/// As with C's `malloc`, a block has any alignment up to this that does not exceed its size.
const NATURAL_ALIGNMENT: usize = 16;

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

/// How far into its block a buffer starts. Large blocks all start alike within a page, and a Lua string's
/// text just after that. AMD's processors copy ten times slower between two such places.
#[inline]
fn stagger(layout: Layout) -> usize {
    let may_be_buffer = layout.size() >= 2048 && layout.size().is_power_of_two();
    if may_be_buffer { layout.align().max(128) } else { 0 }
}

// SAFETY: every block is mimalloc's, and past its stagger has at least the size and alignment of its layout.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let size = layout.size() + stagger(layout);
        // SAFETY: an alignment is a power of two, and the block is longer than the stagger.
        unsafe {
            let block = match layout.align() {
                align @ ..=NATURAL_ALIGNMENT => mi_malloc(size.max(align)),
                align => mi_malloc_aligned(size, align),
            };
            if block.is_null() { block.cast() } else { block.cast::<u8>().add(stagger(layout)) }
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the block is ours, with this layout, and that the size is valid.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if layout.align() <= NATURAL_ALIGNMENT && stagger(layout) + stagger(wanted) == 0 {
                return mi_realloc(block.cast(), size.max(layout.align())).cast();
            }
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller promises that the block is ours, with this layout.
        unsafe { mi_free(block.sub(stagger(layout)).cast()) }
    }
}
