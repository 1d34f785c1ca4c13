//! NumPy's .npy arrays, read a run of rows at a time.

use crate::base::error::{Fault, quoted};
use crate::base::format::NPY_MAGIC;
use crate::base::input::{Opened, Reader};
use crate::base::note::{NoteKind, Notes};
use crate::base::number::Values;
use crate::base::options::{Column, ReadOptions};
use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

const HEADER_LIMIT: u64 = 1 << 20;
const CHUNK_BYTES: u64 = 256 << 10;

#[derive(Clone, Copy)]
enum Element {
    I32,
    I64,
    F32,
    F64,
}

pub(crate) struct Array {
    /// One reader in C order; one for each coordinate column in Fortran order.
    readers: Vec<Reader>,
    element: Element,
    size: u64,
    big_endian: bool,
    fortran: bool,
    width: u64,
    columns: Vec<usize>,
    rows: u64,
    rows_read: u64,
    skip_invalid: bool,
    bytes: Vec<u8>,
}

fn cut_short() -> Fault {
    Fault::new("the .npy file is cut short: it holds less than its header announces")
}

/// Appends `count` bytes. The buffer grows as they arrive, so a false count allocates nothing.
fn take(reader: &mut Reader, count: u64, bytes: &mut Vec<u8>) -> Result<(), Fault> {
    let read = reader.take(count).read_to_end(bytes)?;
    if read as u64 == count { Ok(()) } else { Err(cut_short()) }
}

/// The header's text and where the data starts.
fn read_header(reader: &mut Reader) -> Result<(String, u64), Fault> {
    let mut bytes = Vec::new();
    take(reader, 8, &mut bytes)?;
    let length_bytes = match bytes.strip_prefix(NPY_MAGIC) {
        Some([1, _]) => 2,
        Some([2 | 3, _]) => 4,
        _ => return Err(Fault::new("this is not a .npy file of version 1, 2 or 3")),
    };
    take(reader, length_bytes, &mut bytes)?;
    let length = bytes[8..].iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
    if length > HEADER_LIMIT {
        return Err(Fault::new("the .npy header is longer than the limit of 1 MiB"));
    }
    bytes.clear();
    take(reader, length, &mut bytes)?;
    Ok((String::from_utf8_lossy(&bytes).replace('"', "'"), 8 + length_bytes + length))
}

/// What follows a key in the header's Python dictionary.
fn after_key<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    Some(header.split_once(&format!("'{key}'"))?.1.trim_start().strip_prefix(':')?.trim_start())
}

fn shape(header: &str) -> Option<Vec<u64>> {
    let inside = after_key(header, "shape")?.strip_prefix('(')?.split_once(')')?.0;
    let sizes = inside.split(',').map(str::trim).filter(|size| !size.is_empty());
    sizes.map(|size| size.trim_end_matches('L').parse().ok()).collect()
}

fn choose_columns(
    width: u64,
    count: usize,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<usize>, Fault> {
    if options.columns.is_empty() {
        if (width, count) == (3, 2) {
            notes.assume("ignored the third column; --columns chooses otherwise".to_owned());
        } else if width != count as u64 {
            let hint = if width > count as u64 { "; choose them with --columns" } else { "" };
            return Err(Fault::new(format!(
                "the array is {width} wide, but {count} columns are needed{hint}"
            )));
        }
        return Ok((0..count).collect());
    }
    let position = |column: &Column| match *column {
        Column::Number(number) if (1..=width).contains(&(number as u64)) => Some(number - 1),
        _ => None,
    };
    let columns: Option<Vec<usize>> = options.columns.iter().map(position).collect();
    columns.filter(|columns| columns.len() == count).ok_or_else(|| {
        Fault::new(format!("--columns needs {count} numbers from 1 to {width} for this array"))
    })
}

impl Array {
    pub fn open(
        mut input: Opened,
        count: usize,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Self, Fault> {
        let (header, data_start) = read_header(&mut input.reader)?;
        let broken = || Fault::new("the .npy header is damaged");
        let descr = after_key(&header, "descr").ok_or_else(broken)?;
        let descr = descr.strip_prefix('\'').and_then(|d| d.split('\'').next()).unwrap_or("record");
        let (element, size) = match descr.strip_prefix(['<', '>']) {
            Some("i4") => (Element::I32, 4),
            Some("i8") => (Element::I64, 8),
            Some("f4") => (Element::F32, 4),
            Some("f8") => (Element::F64, 8),
            _ => {
                let found = quoted(descr.as_bytes());
                return Err(Fault::new(format!(
                    "the array's type is {found}; save it as int32, int64, float32 or float64"
                )));
            }
        };
        let fortran = after_key(&header, "fortran_order").ok_or_else(broken)?.starts_with("True");
        let shape = shape(&header).ok_or_else(broken)?;
        let (rows, width) = match shape[..] {
            [0] => (0, count as u64),
            // OpenCV's contours have the middle axis of length 1.
            [rows, width] | [rows, 1, width] => (rows, width),
            // Two ends of two coordinates each.
            [rows, 2, 2] if count == 4 => (rows, 4),
            ref other => {
                return Err(Fault::new(format!(
                    "the array's shape is {other:?}, but it must be (n, {count})"
                )));
            }
        };
        let mut columns = choose_columns(width, count, options, notes)?;
        if fortran && shape.get(1..) == Some(&[2, 2]) {
            columns.iter_mut().for_each(|column| *column = *column / 2 + *column % 2 * 2);
        }
        let total = width.checked_mul(size).and_then(|row| row.checked_mul(rows));
        let total = total.filter(|&total| total < 1 << 62).ok_or_else(cut_short)?;
        let mut readers: Vec<Reader> = Vec::new();
        let column_start = |column: usize| column as u64 * rows * size;
        if !fortran {
            readers.push(input.reader);
        } else if let Some(path) = &input.file {
            if std::fs::metadata(path)?.len() < data_start + total {
                return Err(cut_short());
            }
            for &column in &columns {
                let mut file = File::open(path)?;
                file.seek(SeekFrom::Start(data_start + column_start(column)))?;
                readers.push(input.progress.watch(Box::new(file)));
            }
        } else {
            let mut bytes = Vec::new();
            take(&mut input.reader, total, &mut bytes)?;
            let bytes: std::sync::Arc<[u8]> = bytes.into();
            for &column in &columns {
                let mut cursor = Cursor::new(bytes.clone());
                cursor.seek(io::SeekFrom::Start(column_start(column)))?;
                readers.push(Box::new(cursor));
            }
        }
        Ok(Self {
            readers,
            element,
            size,
            big_endian: descr.starts_with('>'),
            fortran,
            width,
            columns,
            rows,
            rows_read: 0,
            skip_invalid: options.skip_invalid,
            bytes: Vec::new(),
        })
    }

    /// Reads the next rows into the empty `values`; false at the end of the array.
    pub fn next<const N: usize>(
        &mut self,
        values: &mut Values,
        skipped: &mut Vec<(usize, NoteKind)>,
        notes: &mut Notes,
    ) -> Result<bool, Fault> {
        let row_bytes = if self.fortran { self.size } else { self.size * self.width };
        let rows = (CHUNK_BYTES / row_bytes).max(1).min(self.rows - self.rows_read);
        if rows == 0 {
            return Ok(false);
        }
        self.bytes.clear();
        for reader in &mut self.readers {
            take(reader, rows * row_bytes, &mut self.bytes)?;
        }
        if matches!(self.element, Element::F32 | Element::F64) {
            values.make_float();
        }
        let count = rows as usize;
        match (&mut *values, self.size) {
            (Values::Int(out), 4) => {
                self.decode::<_, N, 4>(count, out, |b| i32::from_le_bytes(b).into())
            }
            (Values::Int(out), _) => self.decode::<_, N, 8>(count, out, i64::from_le_bytes),
            (Values::Typed(_), _) => unreachable!("an array holds no text"),
            (Values::Float(out), 4) => {
                self.decode::<_, N, 4>(count, out, |b| f32::from_le_bytes(b).into())
            }
            (Values::Float(out), _) => self.decode::<_, N, 8>(count, out, f64::from_le_bytes),
        }
        if let Values::Float(out) = values
            && !out.iter().fold(true, |finite, value| finite & value.is_finite())
        {
            for (row, index) in std::mem::take(out).chunks(N).zip(self.rows_read..) {
                if let Some(bad) = row.iter().find(|value| !value.is_finite()) {
                    let cause = format!("the row at index {index}: {bad} is not a finite number");
                    notes.skip_or_fail(self.skip_invalid, Fault::new(cause))?;
                    skipped.push((out.len() / N, NoteKind::Invalid));
                } else {
                    out.extend_from_slice(row);
                }
            }
        }
        self.rows_read += rows;
        Ok(true)
    }

    fn decode<T, const N: usize, const SIZE: usize>(
        &self,
        rows: usize,
        out: &mut Vec<T>,
        from_le: impl Fn([u8; SIZE]) -> T,
    ) {
        let elements = self.bytes.as_chunks::<SIZE>().0;
        let value = |&(mut bytes): &[u8; SIZE]| {
            if self.big_endian {
                bytes.reverse();
            }
            from_le(bytes)
        };
        let width = self.width as usize;
        if self.fortran {
            out.extend((0..rows * N).map(|at| value(&elements[at % N * rows + at / N])));
        } else if self.columns.iter().copied().eq(0..width) {
            out.extend(elements.iter().map(value));
        } else {
            out.extend(
                (0..rows * N).map(|at| value(&elements[at / N * width + self.columns[at % N]])),
            );
        }
    }
}
