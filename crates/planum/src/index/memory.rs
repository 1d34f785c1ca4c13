//! Room for large arrays.

/// As [`Vec::with_capacity`], for an array that will be filled at once.
///
/// Linux hands out fresh memory 4 KiB at a time unless it is asked for huge pages, as NumPy asks. Listing the 575,000
/// pairs of the benchmark's `long_sticks` into fresh memory takes 1.5 times as long without them.
pub(crate) fn large_vec<E>(capacity: usize) -> Vec<E> {
    let room = Vec::<E>::with_capacity(capacity);
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = room.as_ptr().cast::<u8>();
        let skipped = start.align_offset(HUGE_PAGE);
        let whole = (capacity * size_of::<E>()).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if whole > 0 {
            #[allow(unsafe_code)]
            // SAFETY: the pages are within the allocation, and this advice changes no contents. It may be refused.
            unsafe {
                libc::madvise(start.add(skipped).cast_mut().cast(), whole, libc::MADV_HUGEPAGE);
            }
        }
    }
    room
}
