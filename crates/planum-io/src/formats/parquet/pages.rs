//! Hands the pages of a file to the library, which allocates whatever their headers claim, and
//! may panic if that is false. Each claim is first held against the bytes that are there.
//!
//! That adds 0.04 ms to the pages of 1M rows of three columns. Without it, one false size in a file of
//! 436 bytes makes `parquet` 60 fill 2 GB.

use crate::base::allowance::Allowance;
use crate::base::input::Progress;
use bytes::Bytes;
use parquet::basic::{Compression, Encoding, Type};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::{ParquetError, Result};
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::reader::{ChunkReader, Length};
use parquet::file::serialized_reader::SerializedPageReader;
use parquet::schema::types::ColumnDescPtr;
use std::fs::File;
use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Writers put some thousands of values in a page, or at most a row group's.
const MOST_PAGE_VALUES: u32 = 1 << 27;

fn require(is_sound: bool) -> Result<()> {
    let cause = || ParquetError::General("a header announces more data than there is".to_owned());
    is_sound.then_some(()).ok_or_else(cause)
}

/// The bytes of the file.
pub(super) enum Store {
    File(File, u64, Progress),
    Memory(Bytes),
}

impl Length for Store {
    fn len(&self) -> u64 {
        match self {
            Self::File(_, length, _) => *length,
            Self::Memory(bytes) => bytes.len() as u64,
        }
    }
}

impl ChunkReader for Store {
    type T = Box<dyn Read>;

    fn get_read(&self, start: u64) -> Result<Self::T> {
        Ok(match self {
            Self::File(file, ..) => Box::new(file.get_read(start)?),
            Self::Memory(bytes) => Box::new(bytes.get_read(start)?),
        })
    }

    fn get_bytes(&self, start: u64, length: usize) -> Result<Bytes> {
        require(start.saturating_add(length as u64) <= self.len())?;
        match self {
            Self::File(file, _, progress) => {
                progress.advance(length as u64);
                file.get_bytes(start, length)
            }
            Self::Memory(bytes) => bytes.get_bytes(start, length),
        }
    }
}

/// The file, as the reader of one column chunk sees it.
struct Chunk {
    store: Arc<Store>,
    /// The most that the codec can expand its input.
    ratio: u64,
    next_header: AtomicU64,
    allowance: Allowance,
}

impl Length for Chunk {
    fn len(&self) -> u64 {
        self.store.len()
    }
}

impl ChunkReader for Chunk {
    type T = Box<dyn Read>;

    fn get_read(&self, start: u64) -> Result<Self::T> {
        if start == self.next_header.load(Relaxed) {
            let mut head = Vec::new();
            self.store.get_read(start)?.take(33).read_to_end(&mut head)?;
            // A header starts with its type and two sizes, each a Thrift tag and a doubled number.
            let mut rest = &head[..];
            let mut field = || (*rest.split_off_first()? == 0x15).then(|| varint(&mut rest))?;
            if let (Some(_), Some(unpacked), Some(packed)) = (field(), field(), field()) {
                require(unpacked <= packed.saturating_mul(self.ratio))?;
                self.allowance
                    .spend(unpacked / 2)
                    .map_err(|fault| ParquetError::General(fault.cause))?;
            }
        }
        self.store.get_read(start)
    }

    fn get_bytes(&self, start: u64, length: usize) -> Result<Bytes> {
        self.next_header.store(start.saturating_add(length as u64), Relaxed);
        self.store.get_bytes(start, length)
    }
}

pub(super) struct Pages {
    inner: SerializedPageReader<Chunk>,
    column: ColumnDescPtr,
    has_dictionary: bool,
}

impl Pages {
    pub fn open(
        store: &Arc<Store>,
        chunk: &ColumnChunkMetaData,
        rows: usize,
        allowance: Allowance,
    ) -> Result<Self> {
        let start = chunk.dictionary_page_offset().unwrap_or(chunk.data_page_offset());
        require(start >= 0 && chunk.compressed_size() >= 0)?;
        // The longest run that each format can write, over the bytes that it takes.
        let ratio = match chunk.compression() {
            Compression::SNAPPY => 22,
            Compression::LZ4 | Compression::LZ4_RAW => 256,
            Compression::GZIP(_) => 1032,
            _ => 1 << 15,
        };
        let bytes =
            Chunk { store: store.clone(), ratio, next_header: (start as u64).into(), allowance };
        let inner = SerializedPageReader::new(Arc::new(bytes), chunk, rows, None)?;
        Ok(Self { inner, column: chunk.column_descr_ptr(), has_dictionary: false })
    }

    fn is_sound(&self, page: &Page) -> Option<bool> {
        let (mut data, count) = (&page.buffer()[..], page.num_values());
        let lists = match page.encoding() {
            _ if page.is_dictionary_page() => {
                let has_lengths = self.column.physical_type() == Type::BYTE_ARRAY;
                return Some(
                    count as usize <= data.len().max(2)
                        && (!has_lengths || (0..count).all(|_| skip_prefixed(&mut data).is_some())),
                );
            }
            Encoding::PLAIN_DICTIONARY | Encoding::RLE_DICTIONARY => {
                return Some(self.has_dictionary);
            }
            Encoding::DELTA_LENGTH_BYTE_ARRAY => 1,
            Encoding::DELTA_BYTE_ARRAY => 2,
            _ => return Some(true),
        };
        if let Page::DataPageV2 { def_levels_byte_len, rep_levels_byte_len, .. } = *page {
            data.split_off(..def_levels_byte_len.checked_add(rep_levels_byte_len)? as usize)?;
        } else {
            for deepest in [self.column.max_rep_level(), self.column.max_def_level()] {
                if deepest > 0 {
                    skip_prefixed(&mut data)?;
                }
            }
        }
        Some(data.is_empty() || (0..lists).all(|_| skip_lengths(&mut data, count).is_some()))
    }
}

/// Steps over a 32-bit length and that many bytes.
fn skip_prefixed(data: &mut &[u8]) -> Option<()> {
    let length = u32::from_le_bytes(*data.split_off(..4)?.first_chunk()?);
    data.split_off(..length as usize).map(drop)
}

/// Steps over a delta-packed list, unless it claims more than `most` entries.
fn skip_lengths(data: &mut &[u8], most: u32) -> Option<()> {
    let (block, parts, count) = (varint(data)?, varint(data)?, varint(data)?);
    let per_part = block.checked_div(parts).filter(|_| count <= u64::from(most))?;
    let (_first, mut left) = (varint(data)?, count.saturating_sub(1));
    while left > 0 {
        let _least = varint(data)?;
        for &bits in data.split_off(..parts as usize)? {
            if left > 0 {
                data.split_off(..(per_part.checked_mul(bits.into())? / 8) as usize)?;
                left = left.saturating_sub(per_part);
            }
        }
    }
    Some(())
}

fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let last = bytes.iter().take(10).position(|byte| byte & 0x80 == 0)?;
    let groups = bytes.split_off(..=last)?.iter().rev();
    Some(groups.fold(0, |value, byte| value << 7 | u64::from(byte & 0x7f)))
}

impl Iterator for Pages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Result<Page>> {
        self.get_next_page().transpose()
    }
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        let page = self.inner.get_next_page()?;
        if let Some(page) = &page {
            require(page.num_values() <= MOST_PAGE_VALUES && self.is_sound(page) == Some(true))?;
            self.has_dictionary |= page.is_dictionary_page();
        }
        Ok(page)
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        self.inner.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.inner.skip_next_page()
    }

    fn at_record_boundary(&mut self) -> Result<bool> {
        self.inner.at_record_boundary()
    }
}
