//! What the readers of binary formats share: a checked cursor, and a net under libraries.

use crate::base::number::Number;

/// Bytes not yet read. A count is only ever used to take bytes that are there.
pub(crate) struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    pub fn take(&mut self, count: usize, size: usize) -> Result<&'a [u8], String> {
        let taken = count.checked_mul(size).and_then(|length| self.0.split_off(..length));
        taken.ok_or_else(|| "it announces more data than it holds".to_owned())
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], String> {
        Ok(self.take(1, N)?.as_chunks().0[0])
    }

    /// A little-endian 32-bit count.
    #[cfg(any(feature = "shapefile", feature = "flatgeobuf", feature = "arrow"))]
    pub fn count(&mut self) -> Result<usize, String> {
        Ok(u32::from_le_bytes(self.array()?) as usize)
    }
}

pub(crate) fn finite(value: f64) -> Result<Number, String> {
    if value.is_finite() {
        Ok(Number::Float(value))
    } else {
        Err(format!("{value} is not a finite number"))
    }
}

/// Runs a library's decoder, and turns its panic on a damaged file into a fault. The panic hook is
/// the program's, and still sees the panic.
#[cfg(any(feature = "arrow", feature = "flatgeobuf", feature = "parquet", feature = "xlsx"))]
pub(crate) fn guarded<T>(
    what: &str,
    run: impl FnOnce() -> Result<T, super::error::Fault>,
) -> Result<T, super::error::Fault> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(run))
        .unwrap_or_else(|_| Err(super::error::Fault::new(format!("{what} is damaged"))))
}
