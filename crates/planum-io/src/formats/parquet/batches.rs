//! Walks through the row groups, a bounded number of rows at a time.

use super::cells::Cells;
use super::pages::{Pages, Store};
use super::schema::Storage;
use crate::base::binary::guarded;
use crate::base::error::Fault;
use crate::base::input::Opened;
use crate::base::value::Value;
use parquet::basic::Compression;
use parquet::column::reader::{ColumnReader, get_column_reader};
use parquet::errors::ParquetError;
use parquet::file::metadata::{ParquetMetaData, ParquetMetaDataReader};
use parquet::file::reader::Length;
use std::sync::Arc;

const WHAT: &str = "the Parquet file";

fn damaged(error: ParquetError) -> Fault {
    let detail = error.to_string();
    let detail = detail.trim_start_matches("Parquet error: ");
    Fault::new(format!("{WHAT} is damaged or cut short ({detail})"))
}

/// Consecutive rows of some columns.
#[derive(Debug)]
pub(super) struct Batch {
    pub first_row: u64,
    pub rows: usize,
    /// By the number of the leaf; `None` for those that were not read.
    leaves: Vec<Option<Cells>>,
}

impl Batch {
    pub fn leaf(&self, leaf: usize) -> &Cells {
        self.leaves[leaf].as_ref().expect("the leaves in use are read")
    }

    pub fn free(&mut self, column: Storage) {
        column.leaves().into_iter().for_each(|leaf| self.leaves[leaf] = None);
    }

    /// Null for geometries and for columns that were not read.
    pub fn value(&self, column: Storage, row: usize) -> Value {
        let Storage::Flat(leaf) = column else { return Value::Null };
        self.leaves[leaf].as_ref().map_or(Value::Null, |cells| cells.value(row))
    }
}

pub(super) struct Batches {
    store: Arc<Store>,
    pub metadata: ParquetMetaData,
    wanted: Vec<usize>,
    readers: Vec<ColumnReader>,
    next_group: usize,
    left_in_group: usize,
    next_row: u64,
}

impl Batches {
    /// The index of a file is at its end, so one that cannot seek is held whole.
    pub fn open(input: Opened) -> Result<Self, Fault> {
        let store = match &input.file {
            Some(path) => {
                let file = std::fs::File::open(path)?;
                let length = file.metadata()?.len();
                Store::File(file, length, input.progress)
            }
            None => Store::Memory(input.read_all()?.into()),
        };
        let parse = || ParquetMetaDataReader::new().parse_and_finish(&store).map_err(damaged);
        Ok(Self {
            metadata: guarded(WHAT, parse)?,
            store: Arc::new(store),
            wanted: Vec::new(),
            readers: Vec::new(),
            next_group: 0,
            left_in_group: 0,
            next_row: 0,
        })
    }

    /// About how many bytes a leaf unpacks to. The file's claim counts for at most twice its size.
    pub fn unpacked_size(&self, leaf: usize) -> usize {
        let chunks =
            self.metadata.row_groups().iter().filter_map(|group| group.columns().get(leaf));
        let claimed =
            chunks.map(|chunk| chunk.uncompressed_size() as u64).fold(0, u64::saturating_add);
        claimed.min(2 * self.store.len()) as usize
    }

    /// Goes back to the first row, to read these columns.
    pub fn restart(&mut self, columns: impl Iterator<Item = Storage>) {
        self.wanted = columns.flat_map(Storage::leaves).collect();
        self.wanted.sort_unstable();
        self.wanted.dedup();
        (self.next_group, self.left_in_group, self.next_row) = (0, 0, 0);
    }

    pub fn next(&mut self, most_rows: usize) -> Result<Option<Batch>, Fault> {
        guarded(WHAT, || {
            while self.left_in_group == 0 {
                if self.next_group == self.metadata.num_row_groups() {
                    let announced = self.metadata.file_metadata().num_rows();
                    let cause = format!("it announces {announced} rows but has {}", self.next_row);
                    let is_complete = self.next_row == announced as u64;
                    return is_complete
                        .then_some(None)
                        .ok_or(damaged(ParquetError::General(cause)));
                }
                self.open_group()?;
            }
            let (rows, schema) = (most_rows.min(self.left_in_group), self.metadata.file_metadata());
            let columns = schema.schema_descr().columns();
            let mut leaves: Vec<_> = columns.iter().map(|_| None).collect();
            for (&leaf, reader) in self.wanted.iter().zip(&mut self.readers) {
                let cells = Cells::read(reader, columns[leaf].clone(), rows);
                leaves[leaf] = Some(cells.map_err(damaged)?);
            }
            let batch = Batch { first_row: self.next_row, rows, leaves };
            self.left_in_group -= rows;
            self.next_row += rows as u64;
            Ok(Some(batch))
        })
    }

    fn open_group(&mut self) -> Result<(), Fault> {
        let group = self.metadata.row_group(self.next_group);
        self.next_group += 1;
        self.left_in_group = usize::try_from(group.num_rows()).unwrap_or(usize::MAX);
        self.readers.clear();
        for chunk in self.wanted.iter().map(|&leaf| group.column(leaf)) {
            if matches!(chunk.compression(), Compression::BROTLI(_) | Compression::LZO) {
                return Err(Fault::new(
                    "Brotli and LZO are not read; write the file with Snappy, gzip, zstd or LZ4",
                ));
            }
            let pages = Pages::open(&self.store, chunk, self.left_in_group).map_err(damaged)?;
            self.readers.push(get_column_reader(chunk.column_descr_ptr(), Box::new(pages)));
        }
        Ok(())
    }
}
