//! Some rows of one leaf column, and what their values mean.

use crate::base::number::Number;
use crate::base::text;
use crate::base::value::Value;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{ByteArray, DataType};
use parquet::errors::{ParquetError, Result};
use parquet::schema::types::ColumnDescPtr;

/// The values that are not null.
#[derive(Debug)]
pub(super) enum Data {
    Bool(Vec<bool>),
    Int(Vec<i64>),
    Single(Vec<f32>),
    Double(Vec<f64>),
    /// The old form of timestamps, in microseconds.
    Instant(Vec<i64>),
    Bytes(Vec<ByteArray>),
}

#[derive(Debug)]
pub(super) struct Cells {
    pub column: ColumnDescPtr,
    pub data: Data,
    /// Parquet's definition and repetition levels. Empty for a flat column without nulls.
    pub defined: Vec<i16>,
    pub repeated: Vec<i16>,
    /// For a flat column with nulls, the number of values before each row.
    before: Vec<u32>,
}

impl Cells {
    pub fn read(reader: &mut ColumnReader, column: ColumnDescPtr, rows: usize) -> Result<Self> {
        let data = Data::Bool(Vec::new());
        let mut cells = Self { column, data, defined: vec![], repeated: vec![], before: vec![] };
        let is_unsigned = cells.column.converted_type() == ConvertedType::UINT_32;
        let widen = |value: i32| if is_unsigned { (value as u32).into() } else { value.into() };
        cells.data = match reader {
            ColumnReader::BoolColumnReader(reader) => Data::Bool(cells.fill(reader, rows)?),
            ColumnReader::Int32ColumnReader(reader) => {
                Data::Int(cells.fill(reader, rows)?.into_iter().map(widen).collect())
            }
            ColumnReader::Int64ColumnReader(reader) => Data::Int(cells.fill(reader, rows)?),
            ColumnReader::Int96ColumnReader(reader) => {
                Data::Instant(cells.fill(reader, rows)?.iter().map(|at| at.to_micros()).collect())
            }
            ColumnReader::FloatColumnReader(reader) => Data::Single(cells.fill(reader, rows)?),
            ColumnReader::DoubleColumnReader(reader) => Data::Double(cells.fill(reader, rows)?),
            ColumnReader::ByteArrayColumnReader(reader) => Data::Bytes(cells.fill(reader, rows)?),
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                Data::Bytes(cells.fill(reader, rows)?.into_iter().map(Into::into).collect())
            }
        };
        Ok(cells)
    }

    fn fill<T: DataType>(
        &mut self,
        reader: &mut ColumnReaderImpl<T>,
        rows: usize,
    ) -> Result<Vec<T::T>> {
        let mut values = Vec::new();
        let (defined, repeated) = (Some(&mut self.defined), Some(&mut self.repeated));
        let (read, ..) = reader.read_records(rows, defined, repeated, &mut values)?;
        if read != rows || self.repeated.first().is_some_and(|&level| level != 0) {
            return Err(ParquetError::General("a column lacks some of its rows".to_owned()));
        }
        if self.repeated.is_empty() && values.len() == rows {
            self.defined = Vec::new();
        } else if self.repeated.is_empty() {
            let mut count = 0;
            for &level in &self.defined {
                self.before.push(count);
                count += u32::from(level == self.column.max_def_level());
            }
        }
        Ok(values)
    }

    /// Where a row of a flat column has its value; `None` for a null.
    pub fn slot(&self, row: usize) -> Option<usize> {
        match self.defined.get(row) {
            None => Some(row),
            Some(&level) => {
                (level == self.column.max_def_level()).then(|| self.before[row] as usize)
            }
        }
    }

    pub fn bytes(&self, row: usize) -> &[u8] {
        match (&self.data, self.slot(row)) {
            (Data::Bytes(values), Some(slot)) => values[slot].data(),
            _ => &[],
        }
    }

    /// Whether its integers stand for themselves.
    pub fn is_plain(&self) -> bool {
        use ConvertedType::{INT_8, INT_16, INT_32, INT_64, NONE, UINT_8, UINT_16, UINT_32};
        match self.column.converted_type() {
            NONE => self.column.logical_type_ref().is_none(),
            kind => matches!(kind, INT_8 | INT_16 | INT_32 | INT_64 | UINT_8 | UINT_16 | UINT_32),
        }
    }

    /// A row as a coordinate, if it is a finite number that needs no detour through text.
    pub fn number(&self, row: usize, is_decimal: bool) -> Option<Number> {
        let slot = self.slot(row).filter(|_| self.repeated.is_empty())?;
        let number = match &self.data {
            Data::Double(values) => Number::Float(values[slot]),
            Data::Single(values) if !is_decimal => Number::Float(values[slot].into()),
            Data::Int(values) if self.is_plain() => Number::Int(values[slot]),
            _ => return None,
        };
        number.to_f64().is_finite().then_some(number)
    }

    /// About how much memory its values take once they are handed out.
    pub fn size(&self) -> u64 {
        let bytes = match &self.data {
            Data::Bytes(values) => values.iter().map(|value| value.len() as u64).sum(),
            _ => 0,
        };
        bytes + 2 * (self.defined.len() + self.repeated.len()) as u64
    }

    /// Finds where each row starts, in a column of short lists of floats.
    pub fn index_lists(&mut self) {
        let mut count = 0;
        for (&defined, &repeated) in self.defined.iter().zip(&self.repeated) {
            self.before.extend((repeated == 0).then_some(count));
            count += u32::from(defined == self.column.max_def_level());
        }
        self.before.push(count);
    }

    pub fn value(&self, row: usize) -> Value {
        if let (Data::Double(values), false) = (&self.data, self.repeated.is_empty()) {
            let list = &values[self.before[row] as usize..self.before[row + 1] as usize];
            return if list.is_empty() { Value::Null } else { Value::of_json(format!("{list:?}")) };
        }
        let Some(slot) = self.slot(row) else { return Value::Null };
        match &self.data {
            Data::Bool(values) => Value::Bool(values[slot]),
            Data::Int(values) => self.integer(values[slot]),
            Data::Single(values) => Value::of_single(values[slot]),
            Data::Double(values) => Value::Float(values[slot]),
            Data::Instant(values) => Value::of_instant(values[slot], 1_000_000, "%FT%T%.f"),
            Data::Bytes(values) => self.binary(values[slot].data()),
        }
    }

    fn integer(&self, value: i64) -> Value {
        let per_second = |unit| match unit {
            TimeUnit::MILLIS => 1_000,
            TimeUnit::MICROS => 1_000_000,
            TimeUnit::NANOS => 1_000_000_000,
        };
        match (self.column.logical_type_ref(), self.column.converted_type()) {
            (Some(LogicalType::Timestamp(time)), _) => {
                let pattern = if time.is_adjusted_to_u_t_c { "%FT%T%.fZ" } else { "%FT%T%.f" };
                Value::of_instant(value, per_second(time.unit), pattern)
            }
            (Some(LogicalType::Time(time)), _) => {
                Value::of_instant(value, per_second(time.unit), "%T%.f")
            }
            (_, ConvertedType::TIMESTAMP_MILLIS) => Value::of_instant(value, 1_000, "%FT%T%.fZ"),
            (_, ConvertedType::TIMESTAMP_MICROS) => {
                Value::of_instant(value, 1_000_000, "%FT%T%.fZ")
            }
            (_, ConvertedType::DATE) => Value::of_instant(value.saturating_mul(86_400), 1, "%F"),
            (_, ConvertedType::DECIMAL) => self.decimal(value.into()),
            (_, ConvertedType::UINT_64) if value < 0 => Value::Json((value as u64).to_string()),
            _ => Value::Int(value),
        }
    }

    fn binary(&self, bytes: &[u8]) -> Value {
        match (self.column.logical_type_ref(), self.column.converted_type(), bytes) {
            (_, ConvertedType::DECIMAL, _) => {
                let unscaled =
                    num_bigint::BigInt::from_signed_bytes_be(&bytes[..bytes.len().min(64)]);
                self.decimal(unscaled)
            }
            (Some(LogicalType::Float16), _, &[low, high]) => {
                Value::Float(half::f16::from_le_bytes([low, high]).into())
            }
            (_, ConvertedType::UTF8, _) => Value::Text(text::decode(bytes).into_owned()),
            (_, ConvertedType::JSON, _) => Value::of_json(text::decode(bytes).into_owned()),
            _ => Value::of_bytes(bytes),
        }
    }

    fn decimal(&self, unscaled: num_bigint::BigInt) -> Value {
        Value::of_decimal(&unscaled.to_string(), self.column.type_scale())
    }
}
