//! The binary's allocator: mimalloc, with huge pages for large blocks only.
//!
//! A huge page must be cleared whole when it is first touched. Under small blocks that costs a third of a short run
//! and of a long run's memory, while a large block is filled anyway and saves hundreds of page faults.

use std::alloc::{GlobalAlloc, Layout};

use mimalloc::MiMalloc;

const LARGE: usize = 4 << 20;

pub(crate) struct Allocator;

#[inline(always)]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    #[cfg(target_os = "linux")]
    if size >= LARGE && !block.is_null() {
        let skipped = block.align_offset(1 << 16);
        // SAFETY: the range is within the block, and the advice changes no content. It may be refused.
        unsafe { libc::madvise(block.add(skipped).cast(), size - skipped, libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: every call is passed to mimalloc as it is, and its result is returned as it is.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { MiMalloc.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { MiMalloc.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { MiMalloc.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}
