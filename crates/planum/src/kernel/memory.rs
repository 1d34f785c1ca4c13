//! Large buffers. On Linux they ask for huge pages, as NumPy's do: touching a buffer for the first time can
//! otherwise take as long as filling it.

/// Smaller buffers are left alone.
#[cfg(target_os = "linux")]
const LARGE: usize = 4 << 20;

pub(crate) fn with_capacity<E>(capacity: usize) -> Vec<E> {
    advised(Vec::with_capacity(capacity))
}

/// Numbers that are zero. Their memory is not touched until they are used.
pub(crate) fn zeroed<E: Clone + Default>(len: usize) -> Vec<E> {
    advised(vec![E::default(); len])
}

#[cfg(target_os = "linux")]
fn advised<E>(mut buffer: Vec<E>) -> Vec<E> {
    /// A multiple of every size of ordinary page.
    const PAGE: usize = 1 << 16;
    let (start, size) = (buffer.as_mut_ptr().cast::<u8>(), buffer.capacity() * size_of::<E>());
    if size >= LARGE {
        let skipped = start.addr().next_multiple_of(PAGE) - start.addr();
        let (start, size) = (start.wrapping_add(skipped), (size - skipped) / PAGE * PAGE);
        #[allow(unsafe_code)]
        // SAFETY: the range is within the buffer, and this advice changes no contents. A refusal is harmless.
        unsafe {
            libc::madvise(start.cast(), size, libc::MADV_HUGEPAGE);
        }
    }
    buffer
}

#[cfg(not(target_os = "linux"))]
fn advised<E>(buffer: Vec<E>) -> Vec<E> {
    buffer
}
