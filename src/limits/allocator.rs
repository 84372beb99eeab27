//! The binary's allocator: mimalloc for small blocks, the system's for the rest, and an account of what they give out.
//!
//! mimalloc keeps pages apart for each size, and each module's tables and arenas have other sizes than the last one's.
//! glibc joins free blocks, so the next module gets the same pages: that saves a quarter of a run's memory and almost
//! half of its page faults.
//!
//! A huge page must be cleared whole when it is first touched. Under small blocks that costs a third of a short run
//! and of a long run's memory, while a large block is filled anyway and saves hundreds of page faults.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::{c_int, c_long, c_void};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use mimalloc as _;

use super::{memory, system};

/// The largest block that mimalloc gives out.
const SMALL: usize = if cfg!(all(target_os = "linux", target_env = "gnu")) { 1 << 10 } else { 32 << 20 };

/// From this size on, a block has a mapping of its own. It then grows without a copy and leaves no hole behind, so
/// the address space in use stays close to the account.
const LARGE: usize = 4 << 20;

// The crate `mimalloc` reaches these only through their slower variants for any alignment.
unsafe extern "C" {
    safe fn mi_option_set(option: c_int, value: c_long);
    safe fn mi_malloc(size: usize) -> *mut c_void;
    fn mi_free(block: *mut c_void);
}

/// Without it as the global allocator, `--max-memory` sees nothing but the stack.
pub struct Allocator;

static IS_CONFIGURED: AtomicBool = AtomicBool::new(false);

/// It must precede the first allocation, which Rust's runtime makes before `main`.
#[cold]
fn configure() {
    const MI_OPTION_ARENA_RESERVE: c_int = 23;
    IS_CONFIGURED.store(true, Relaxed);
    // Under `ulimit`, mimalloc must not set aside a gigabyte at a time, nor glibc 64 MB for each thread.
    let address_space = system::address_space();
    if let Some(bytes) = address_space {
        mi_option_set(MI_OPTION_ARENA_RESERVE, ((bytes / 32).min(1 << 30) >> 10) as c_long);
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        let heaps = address_space.map(|bytes| (libc::M_ARENA_MAX, (bytes >> 30).max(1)));
        let sizes = [(libc::M_MMAP_THRESHOLD, LARGE), (libc::M_TRIM_THRESHOLD, 8 * LARGE), (libc::M_TOP_PAD, 1 << 20)];
        for (setting, value) in sizes.into_iter().chain(heaps) {
            // SAFETY: it takes no pointer, and only sets a number.
            unsafe { libc::mallopt(setting, value as c_int) };
        }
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

/// `mi_malloc` aligns a block as `malloc` does: to 16 bytes, or to less if the block is smaller.
#[inline(always)]
fn is_small(layout: Layout) -> bool {
    layout.size() <= SMALL && layout.align() <= 16 && layout.align() <= layout.size()
}

// SAFETY: a block's layout decides which of the two allocators it belongs to, in every call. Nothing here unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !IS_CONFIGURED.load(Relaxed) {
            configure();
        }
        let size = layout.size();
        booked(if is_small(layout) { mi_malloc(size).cast() } else { unsafe { System.alloc(layout) } }, size)
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if !is_small(layout) {
            return booked(unsafe { System.alloc_zeroed(layout) }, layout.size());
        }
        unsafe {
            let block = self.alloc(layout);
            block.write_bytes(0, layout.size());
            block
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if !is_small(layout) && !is_small(wanted) {
                memory::book(-(layout.size() as isize));
                return booked(System.realloc(block, layout, size), size);
            }
            let moved = self.alloc(wanted);
            moved.copy_from_nonoverlapping(block, size.min(layout.size()));
            self.dealloc(block, layout);
            moved
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        memory::book(-(layout.size() as isize));
        unsafe { if is_small(layout) { mi_free(block.cast()) } else { System.dealloc(block, layout) } }
    }
}
