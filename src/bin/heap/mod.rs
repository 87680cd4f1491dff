//! The commands' allocator. It is not in the library, whose users choose their own.
//!
//! Small blocks come from mimalloc, which takes up to 30% off the time of a search. Large ones
//! come from the system, which grows them without a copy. So do all while memory is capped:
//! mimalloc reserves a gigabyte at once.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering};

use libmimalloc_sys::{mi_free, mi_is_in_heap_region, mi_malloc_aligned, mi_zalloc_aligned};
use neotame::Command;

const MAX_SMALL_BYTES: usize = 32 << 10;

/// A small problem needs fewer blocks than this, and is spared the 8 MB that mimalloc starts with.
const FIRST_BLOCKS: usize = 200_000;

/// From here on, a huge page that is only begun wastes at most a quarter of a block.
const MIN_HUGE_BYTES: usize = 8 << 20;

struct Heap;

#[global_allocator]
static HEAP: Heap = Heap;

fn suits_mimalloc(size: usize) -> bool {
    static BLOCKS: AtomicUsize = AtomicUsize::new(0);
    let blocks = BLOCKS.load(Ordering::Relaxed);
    if blocks < FIRST_BLOCKS {
        BLOCKS.store(blocks + 1, Ordering::Relaxed);
        return false;
    }
    size <= MAX_SMALL_BYTES && Command::is_uncapped()
}

/// Lookups all over a large table would miss the processor's cache of pages nearly every time.
fn on_huge_pages(block: *mut u8, size: usize) -> *mut u8 {
    if size >= MIN_HUGE_BYTES && !block.is_null() {
        #[cfg(target_os = "linux")]
        // SAFETY: this advice changes no contents, and may fail.
        unsafe {
            let ahead = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(
                block.wrapping_sub(ahead).cast(),
                ahead + size,
                libc::MADV_HUGEPAGE,
            );
        }
    }
    block
}

// SAFETY: each block goes back to the allocator that it came from, which mimalloc can tell of any
// address.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe {
            match suits_mimalloc(layout.size()) {
                true => mi_malloc_aligned(layout.size(), layout.align()).cast(),
                false => on_huge_pages(System.alloc(layout), layout.size()),
            }
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe {
            match suits_mimalloc(layout.size()) {
                true => mi_zalloc_aligned(layout.size(), layout.align()).cast(),
                false => on_huge_pages(System.alloc_zeroed(layout), layout.size()),
            }
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe {
            match mi_is_in_heap_region(block.cast()) {
                true => mi_free(block.cast()),
                false => System.dealloc(block, layout),
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe {
            if !mi_is_in_heap_region(block.cast()) {
                return on_huge_pages(System.realloc(block, layout, size), size);
            }
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                ptr::copy_nonoverlapping(block, moved, size.min(layout.size()));
                mi_free(block.cast());
            }
            moved
        }
    }
}

/// C++ lets a program replace its `new` and `delete`. The linked solver calls them for each clause.
/// Their forms for arrays and with sizes call these.
#[cfg(all(feature = "cadical", target_os = "linux", target_pointer_width = "64"))]
mod cxx {
    use super::{mi_free, mi_is_in_heap_region, suits_mimalloc};
    use std::ffi::c_void;

    #[unsafe(export_name = "_Znwm")]
    extern "C" fn new(size: usize) -> *mut c_void {
        // SAFETY: both take any size.
        let block = unsafe {
            match suits_mimalloc(size) {
                true => libmimalloc_sys::mi_malloc(size),
                false => libc::malloc(size.max(1)),
            }
        };
        if block.is_null() {
            // As an exception would, which the solver does not catch.
            std::process::abort();
        }
        block
    }

    #[unsafe(export_name = "_ZdlPv")]
    unsafe extern "C" fn delete(block: *mut c_void) {
        // SAFETY: the block is null, or comes from one of the two.
        unsafe {
            match mi_is_in_heap_region(block) {
                true => mi_free(block),
                false => libc::free(block),
            }
        }
    }
}
