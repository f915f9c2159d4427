//! Running out of memory is an error with an exit code, where Rust would abort.
//!
//! The reader bounds what one file can take. This is for a cap on memory below that bound.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering};

const MESSAGE: &str = "error: out of memory; allow calcert more, or give it smaller files or fewer --jobs\n";

/// Cleaning up takes a lock that the failing thread may hold, so it gets only this long.
const CLEANUP_SECONDS: u32 = 10;

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: each call goes to the system's allocator unchanged, and none unwinds.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { give_up() } else { block }
}

#[cold]
fn give_up() -> ! {
    static GIVEN_UP: AtomicBool = AtomicBool::new(false);
    extern "C" fn leave(_signal: libc::c_int) {
        signal_hook::low_level::exit(super::UNDECIDED.into())
    }
    if GIVEN_UP.swap(true, Ordering::Relaxed) {
        leave(0);
    }
    // SAFETY: the message outlives the call, and the handler only ends the process.
    unsafe {
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::signal(libc::SIGALRM, leave as *const () as libc::sighandler_t);
        libc::alarm(CLEANUP_SECONDS);
    }
    crate::interrupt::exit(super::UNDECIDED.into())
}
