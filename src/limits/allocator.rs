//! The binary's allocator: mimalloc, with huge pages for large blocks only, and an account of what it gives out.
//!
//! A huge page must be cleared whole when it is first touched. Under small blocks that costs a third of a short run
//! and of a long run's memory, while a large block is filled anyway and saves hundreds of page faults.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::{c_int, c_long};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use mimalloc::MiMalloc;

use super::{memory, system};

const LARGE: usize = 4 << 20;

/// From this size on, a block has a mapping of its own. It then grows without a copy and leaves no hole behind, so
/// the address space in use stays close to the account.
const MAPPED: usize = 32 << 20;

/// Without it as the global allocator, `--max-memory` sees nothing but the stack.
pub struct Allocator;

static IS_FITTED: AtomicBool = AtomicBool::new(false);

/// Under `ulimit`, keeps mimalloc from setting aside a gigabyte at a time, and glibc 64 MB for each thread.
/// It must precede the first allocation, which Rust's runtime makes before `main`.
#[cold]
fn fit_address_space() {
    const MI_OPTION_ARENA_RESERVE: c_int = 23;
    unsafe extern "C" {
        safe fn mi_option_set(option: c_int, value: c_long);
    }
    IS_FITTED.store(true, Relaxed);
    if let Some(bytes) = system::address_space() {
        let kibibytes = (bytes / 32).min(1 << 30) >> 10;
        mi_option_set(MI_OPTION_ARENA_RESERVE, kibibytes as c_long);
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        // SAFETY: it takes no pointer, and only sets a number.
        unsafe {
            libc::mallopt(libc::M_ARENA_MAX, 1)
        };
    }
}

#[inline(always)]
fn booked(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() {
        memory::give_up(memory::REFUSED);
    }
    memory::book(size as isize);
    #[cfg(target_os = "linux")]
    if size >= LARGE {
        // Whole pages: advice on a part of a mapping would split it, and then it could not be moved.
        let before = block.addr() % 4096;
        // SAFETY: the pages hold the block, and the advice changes no content. It may be refused.
        unsafe { libc::madvise(block.wrapping_sub(before).cast(), before + size, libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: a block's size decides which of the two allocators it belongs to, in every call. Nothing here unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !IS_FITTED.load(Relaxed) {
            fit_address_space();
        }
        let size = layout.size();
        booked(unsafe { if size < MAPPED { MiMalloc.alloc(layout) } else { System.alloc(layout) } }, size)
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let size = layout.size();
        booked(unsafe { if size < MAPPED { MiMalloc.alloc_zeroed(layout) } else { System.alloc_zeroed(layout) } }, size)
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let moved = match (layout.size() < MAPPED, size < MAPPED) {
            (true, true) => unsafe { MiMalloc.realloc(block, layout, size) },
            (false, false) => unsafe { System.realloc(block, layout, size) },
            _ => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
                return moved;
            },
        };
        memory::book(-(layout.size() as isize));
        booked(moved, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        memory::book(-(layout.size() as isize));
        unsafe { if layout.size() < MAPPED { MiMalloc.dealloc(block, layout) } else { System.dealloc(block, layout) } }
    }
}
