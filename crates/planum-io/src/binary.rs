//! What the readers of binary formats share: a checked cursor, and a net under libraries.

use crate::Number;
use crate::error::Fault;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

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

/// Runs a library's decoder, and turns its panic on a damaged file into a fault.
///
/// A panic is printed before it can be caught, so the hook is wrapped to keep quiet about these.
/// All others reach the hook that was there.
pub(crate) fn guarded<T>(what: &str, run: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    thread_local!(static IS_GUARDED: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    if cfg!(panic = "unwind") && !std::thread::panicking() {
        HOOK.call_once(|| {
            let earlier = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                if !IS_GUARDED.get() {
                    earlier(info);
                }
            }));
        });
    }
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(run));
    IS_GUARDED.set(was_guarded);
    outcome.unwrap_or_else(|_| Err(Fault::new(format!("{what} is damaged"))))
}
