//! The limit on what a file may unpack to.
//!
//! Real data packs to a tenth or so, and runs of one byte to a thousandth or less. So the default
//! grows with the file: no real one is too large, and a small one cannot fill the memory.

use crate::base::error::Fault;
use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const FOR_ANY_FILE: u64 = 512 << 20;
const FOR_EACH_BYTE: u64 = 100;

/// Clones share what has been spent.
#[derive(Debug, Clone)]
pub(crate) struct Allowance {
    stated: Option<u64>,
    /// The packed bytes that have been read.
    read: Arc<AtomicU64>,
    /// The packed bytes of a file that is not read in order.
    size: u64,
    spent: Arc<AtomicU64>,
}

impl Allowance {
    pub fn new(stated: Option<u64>, read: Arc<AtomicU64>) -> Self {
        Self { stated, read, size: 0, spent: Arc::default() }
    }

    /// The same for a file of this size, however little of it has been read.
    #[cfg(any(feature = "geopackage", feature = "parquet"))]
    pub fn for_size(&self, size: u64) -> Self {
        Self { size, ..self.clone() }
    }

    pub fn limit(&self) -> u64 {
        let packed = self.size.max(self.read.load(Relaxed));
        self.stated.unwrap_or(FOR_ANY_FILE.saturating_add(packed.saturating_mul(FOR_EACH_BYTE)))
    }

    /// Whether so many bytes are within the limit, whatever was spent before.
    pub fn check(&self, bytes: u64) -> Result<(), Fault> {
        if bytes <= self.limit() { Ok(()) } else { Err(self.refusal()) }
    }

    pub fn spend(&self, bytes: u64) -> Result<(), Fault> {
        self.check(bytes)?;
        self.check(self.spent.fetch_add(bytes, Relaxed).saturating_add(bytes))
    }

    pub fn refusal(&self) -> Fault {
        let limit = match self.limit() {
            small @ ..0x10_0000 => format!("{small} bytes"),
            large => format!("{} MiB", large >> 20),
        };
        Fault::new(format!(
            "it unpacks to more than the limit of {limit}; if it is meant to, raise --max-unpacked"
        ))
    }

    /// Spends whatever is read from a decompressor.
    pub fn watch(self, unpacked: impl Read + Send + 'static) -> Box<dyn Read + Send> {
        Box::new(Spending(unpacked, self))
    }
}

struct Spending<R>(R, Allowance);

impl<R: Read> Read for Spending<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.spend(count as u64).map_err(|fault| io::Error::other(fault.cause))?;
        Ok(count)
    }
}
