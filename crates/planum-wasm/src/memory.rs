//! Makes the module's memory grow by halves. Rust's allocator takes only the pages that it needs, and JavaScript
//! collects garbage at each growth: beside a large heap, that made a union ten times as slow.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::arch::wasm32::memory_size;

const PAGE: usize = 1 << 16;
const LEAST_SPARE: usize = 16 << 20;
const MOST_SPARE: usize = 256 << 20;

#[global_allocator]
static ALLOCATOR: Roomy = Roomy;

struct Roomy;

#[inline(always)]
fn with_room(allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let (before, block) = (memory_size(0), allocate());
    if memory_size(0) != before {
        spare((before / 2 * PAGE).clamp(LEAST_SPARE, MOST_SPARE));
    }
    block
}

/// The allocator keeps what it has once had. Pages cost nothing until they are written.
#[cold]
fn spare(size: usize) {
    let Ok(layout) = Layout::from_size_align(size, 8) else { return };
    // SAFETY: the size is not zero, and a block that was had is given back with the same layout.
    unsafe {
        let block = std::hint::black_box(System.alloc(layout));
        if !block.is_null() {
            System.dealloc(block, layout);
        }
    }
}

// SAFETY: each call goes to the system's allocator with the same arguments, and so the same contract.
unsafe impl GlobalAlloc for Roomy {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        with_room(|| unsafe { System.alloc(layout) })
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        with_room(|| unsafe { System.realloc(block, layout, size) })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
