//! Walks through the parts and their row groups, a bounded number of rows at a time.

use super::cells::Cells;
use super::pages::{Pages, Store};
use super::parts::Parts;
use super::schema::Storage;
use crate::base::allowance::Allowance;
use crate::base::binary::guarded;
use crate::base::error::Fault;
use crate::base::input::{Opened, Progress};
use crate::base::value::Value;
use parquet::basic::Compression;
use parquet::column::reader::{ColumnReader, get_column_reader};
use parquet::errors::ParquetError;
use parquet::file::metadata::{ParquetMetaData, ParquetMetaDataReader};
use parquet::file::reader::Length;
use parquet::schema::types::ColumnDescPtr;
use std::collections::BTreeSet;
use std::sync::Arc;

const WHAT: &str = "the Parquet file";

fn damaged(error: ParquetError) -> Fault {
    let detail = error.to_string();
    let detail = detail.trim_start_matches("Parquet error: ");
    if detail.contains("--max-unpacked") {
        return Fault::new(detail);
    }
    Fault::new(format!("{WHAT} is damaged or cut short ({detail})"))
}

/// Consecutive rows of some columns.
#[derive(Debug)]
pub(super) struct Batch {
    pub first_row: u64,
    pub rows: usize,
    /// By the number of the leaf; `None` for those that were not read.
    leaves: Vec<Option<Cells>>,
    partition: Vec<Value>,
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
        match column {
            Storage::Flat(leaf) | Storage::Floats(leaf) => {
                self.leaves[leaf].as_ref().map_or(Value::Null, |cells| cells.value(row))
            }
            Storage::Partition(key) => self.partition[key].clone(),
            _ => Value::Null,
        }
    }
}

pub(super) struct Batches {
    store: Arc<Store>,
    pub metadata: ParquetMetaData,
    /// None but for a folder.
    pub parts: Parts,
    part: usize,
    progress: Progress,
    allowance: Allowance,
    wanted: Vec<Storage>,
    readers: Vec<(usize, ColumnReader)>,
    next_group: usize,
    left_in_group: usize,
    /// The first row of the part, and the next one to read.
    first_row: u64,
    next_row: u64,
}

fn open_file(path: &std::path::Path, progress: &Progress) -> Result<Store, Fault> {
    let file = std::fs::File::open(path)?;
    let length = file.metadata()?.len();
    Ok(Store::File(file, length, progress.clone()))
}

fn metadata(store: &Store) -> Result<ParquetMetaData, Fault> {
    guarded(WHAT, || ParquetMetaDataReader::new().parse_and_finish(store).map_err(damaged))
}

impl Batches {
    /// The index of a file is at its end, so one that cannot seek is held whole.
    pub fn open(mut input: Opened) -> Result<Self, Fault> {
        let parts = input
            .path
            .as_deref()
            .filter(|path| path.is_dir())
            .map(Parts::of)
            .transpose()?
            .unwrap_or_default();
        let store = match parts.files.first().or(input.file.as_ref()) {
            Some(path) => open_file(path, &input.progress)?,
            None => Store::Memory(input.read_all()?.into()),
        };
        let size = if input.file.is_some() { store.len() } else { parts.size };
        Ok(Self {
            metadata: metadata(&store).map_err(|fault| parts.blame(0, fault))?,
            store: Arc::new(store),
            parts,
            part: 0,
            allowance: input.allowance.for_size(size),
            progress: input.progress,
            wanted: Vec::new(),
            readers: Vec::new(),
            next_group: 0,
            left_in_group: 0,
            first_row: 0,
            next_row: 0,
        })
    }

    fn open_part(&mut self, part: usize) -> Result<(), Fault> {
        self.part = part;
        let store = open_file(&self.parts.files[part], &self.progress)?;
        let metadata = metadata(&store)?;
        let (new, known) =
            (metadata.file_metadata().schema_descr(), self.metadata.file_metadata().schema_descr());
        let shape = |column: &ColumnDescPtr| {
            (column.path().clone(), column.physical_type(), column.max_rep_level())
        };
        if !new.columns().iter().map(shape).eq(known.columns().iter().map(shape)) {
            return Err(Fault::new("its columns differ from those of the parts before it"));
        }
        (self.store, self.metadata, self.next_group, self.first_row) =
            (Arc::new(store), metadata, 0, self.next_row);
        Ok(())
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
    pub fn restart(&mut self, columns: impl Iterator<Item = Storage>) -> Result<(), Fault> {
        self.wanted = columns.collect();
        (self.next_group, self.left_in_group, self.next_row) = (0, 0, 0);
        if self.part > 0 { self.open_part(0) } else { Ok(()) }
    }

    pub fn next(&mut self, most_rows: usize) -> Result<Option<Batch>, Fault> {
        guarded(WHAT, || self.read(most_rows)).map_err(|fault| self.parts.blame(self.part, fault))
    }

    fn read(&mut self, most_rows: usize) -> Result<Option<Batch>, Fault> {
        while self.left_in_group == 0 {
            let (announced, found) =
                (self.metadata.file_metadata().num_rows(), self.next_row - self.first_row);
            if self.next_group < self.metadata.num_row_groups() {
                self.open_group()?;
            } else if found != announced as u64 {
                return Err(damaged(ParquetError::General(format!(
                    "it announces {announced} rows but has {found}"
                ))));
            } else if self.part + 1 < self.parts.files.len() {
                self.open_part(self.part + 1)?;
            } else {
                return Ok(None);
            }
        }
        let (rows, schema) = (most_rows.min(self.left_in_group), self.metadata.file_metadata());
        let columns = schema.schema_descr().columns();
        let mut leaves: Vec<_> = columns.iter().map(|_| None).collect();
        for (leaf, reader) in &mut self.readers {
            let mut cells = Cells::read(reader, columns[*leaf].clone(), rows).map_err(damaged)?;
            // Runs and dictionaries pack too, so what comes out of a page may be far more than the page.
            self.allowance.spend(cells.size() / 2 + 2 * rows as u64)?;
            if self
                .wanted
                .iter()
                .any(|column| matches!(column, Storage::Floats(own) if own == leaf))
            {
                cells.index_lists();
            }
            leaves[*leaf] = Some(cells);
        }
        let batch = Batch {
            first_row: self.next_row,
            rows,
            leaves,
            partition: self.parts.values(self.part),
        };
        self.left_in_group -= rows;
        self.next_row += rows as u64;
        Ok(Some(batch))
    }

    fn open_group(&mut self) -> Result<(), Fault> {
        let group = self.metadata.row_group(self.next_group);
        self.next_group += 1;
        self.left_in_group = usize::try_from(group.num_rows()).unwrap_or(usize::MAX);
        self.readers.clear();
        let wanted: BTreeSet<usize> =
            self.wanted.iter().flat_map(|column| column.leaves()).collect();
        for (leaf, chunk) in wanted.into_iter().map(|leaf| (leaf, group.column(leaf))) {
            if matches!(chunk.compression(), Compression::BROTLI(_) | Compression::LZO) {
                return Err(Fault::new(
                    "Brotli and LZO are not read; write the file with Snappy, gzip, zstd or LZ4",
                ));
            }
            let pages = Pages::open(&self.store, chunk, self.left_in_group, self.allowance.clone())
                .map_err(damaged)?;
            self.readers.push((leaf, get_column_reader(chunk.column_descr_ptr(), Box::new(pages))));
        }
        Ok(())
    }
}
