//! Ends the command with one line when memory runs out, where Rust would abort it.

#![allow(unsafe_code, reason = "stable Rust has no other hook for a failed allocation")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[global_allocator]
static ALLOCATOR: Watched = Watched;
/// The Python package links this too, and a library must not end the program that called it.
static IS_COMMAND: AtomicBool = AtomicBool::new(false);

pub fn exit_when_exhausted() {
    IS_COMMAND.store(true, Relaxed);
}

struct Watched;

#[inline]
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        exhausted();
    }
    block
}

#[cold]
fn exhausted() {
    static TOLD: Once = Once::new();
    if IS_COMMAND.load(Relaxed) {
        // Any other thread that gets here waits for the end.
        TOLD.call_once(|| {
            let _ = std::io::stderr().write_all(
                b"error: out of memory; the input is too large for this machine or its limit\n",
            );
            std::process::exit(1);
        });
    }
}

// SAFETY: each call goes to the system's allocator with the same arguments, and so the same contract.
// `checked` returns what it is given, and neither allocates nor unwinds.
unsafe impl GlobalAlloc for Watched {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
