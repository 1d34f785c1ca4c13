//! The columns of Arrow batches as attributes.

use super::native::List;
use crate::base::value::Value;
use crate::model::attributes::Records;
use arrow_array::cast::AsArray;
use arrow_array::types as t;
use arrow_array::{Array, RecordBatch};
use arrow_schema::{DataType, Schema, TimeUnit};

#[derive(Debug)]
pub(super) struct Batches {
    names: Vec<String>,
    /// For each name, its column, and its field if that is a struct.
    pub paths: Vec<(usize, Option<usize>)>,
    batches: Vec<RecordBatch>,
    /// The rows up to the end of each batch.
    ends: Vec<usize>,
}

impl Batches {
    /// A struct gives a column for each field, unless it is the `geometry`.
    pub fn new(schema: &Schema, batches: Vec<RecordBatch>, geometry: Option<usize>) -> Self {
        let (mut names, mut paths) = (Vec::new(), Vec::new());
        for (column, field) in schema.fields().iter().enumerate() {
            match field.data_type() {
                DataType::Struct(inner) if Some(column) != geometry => {
                    names.extend(
                        inner.iter().map(|inner| format!("{}.{}", field.name(), inner.name())),
                    );
                    paths.extend((0..inner.len()).map(|inner| (column, Some(inner))));
                }
                _ => {
                    names.push(field.name().clone());
                    paths.push((column, None));
                }
            }
        }
        let ends = batches.iter().scan(0_usize, |rows, batch| {
            *rows = rows.saturating_add(batch.num_rows());
            Some(*rows)
        });
        Self { names, paths, ends: ends.collect(), batches }
    }

    pub fn len(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }
}

impl Records for Batches {
    fn keys(&self) -> Option<&[String]> {
        Some(&self.names)
    }

    fn values(&self, row: usize) -> Option<Vec<Value>> {
        (0..self.names.len()).map(|column| self.value(row, column)).collect()
    }

    fn value(&self, row: usize, column: usize) -> Option<Value> {
        let (&(column, field), at) =
            (self.paths.get(column)?, self.ends.partition_point(|&end| end <= row));
        let (array, row) =
            (self.batches[at].column(column), row + self.batches[at].num_rows() - self.ends[at]);
        Some(match field {
            Some(field) if array.is_valid(row) => value(array.as_struct().column(field), row),
            _ => value(array, row),
        })
    }
}

fn per_second(unit: &TimeUnit) -> i64 {
    match unit {
        TimeUnit::Second => 1,
        TimeUnit::Millisecond => 1_000,
        TimeUnit::Microsecond => 1_000_000,
        TimeUnit::Nanosecond => 1_000_000_000,
    }
}

/// Lists and structs are JSON. A type with no such form, as an interval, is null.
fn value(array: &dyn Array, row: usize) -> Value {
    macro_rules! of {
        ($type:ident) => {
            array.as_primitive::<t::$type>().value(row)
        };
    }
    // Times of every unit are stored as integers of their width.
    let count = || match array.to_data() {
        data if array.data_type().primitive_width() == Some(4) => data.buffer::<i32>(0)[row].into(),
        data => data.buffer::<i64>(0)[row],
    };
    let json = |open: char, items: &mut dyn Iterator<Item = (Option<&str>, Value)>, close: char| {
        let mut text = String::from(open);
        for (at, (key, item)) in items.enumerate() {
            text.extend((at > 0).then_some(','));
            if let Some(key) = key {
                Value::Text(key.to_owned()).push_json(&mut text);
                text.push(':');
            }
            item.push_json(&mut text);
        }
        Value::Json(format!("{text}{close}"))
    };
    let list = |items: &dyn Array, rows: std::ops::Range<usize>| {
        json('[', &mut rows.map(|at| (None, value(items, at))), ']')
    };
    match array.data_type() {
        _ if array.is_null(row) => Value::Null,
        DataType::Boolean => Value::Bool(array.as_boolean().value(row)),
        DataType::Int8 => Value::Int(of!(Int8Type).into()),
        DataType::Int16 => Value::Int(of!(Int16Type).into()),
        DataType::Int32 => Value::Int(of!(Int32Type).into()),
        DataType::Int64 => Value::Int(of!(Int64Type)),
        DataType::UInt8 => Value::Int(of!(UInt8Type).into()),
        DataType::UInt16 => Value::Int(of!(UInt16Type).into()),
        DataType::UInt32 => Value::Int(of!(UInt32Type).into()),
        DataType::UInt64 => of!(UInt64Type)
            .try_into()
            .map_or_else(|_| Value::Json(of!(UInt64Type).to_string()), Value::Int),
        DataType::Float16 => Value::Float(of!(Float16Type).into()),
        DataType::Float32 => Value::of_single(of!(Float32Type)),
        DataType::Float64 => Value::Float(of!(Float64Type)),
        &DataType::Decimal32(_, scale) | &DataType::Decimal64(_, scale) => {
            Value::of_decimal(&count().to_string(), scale.into())
        }
        &DataType::Decimal128(_, scale) => {
            Value::of_decimal(&of!(Decimal128Type).to_string(), scale.into())
        }
        &DataType::Decimal256(_, scale) => {
            Value::of_decimal(&of!(Decimal256Type).to_string(), scale.into())
        }
        DataType::Date32 => Value::of_instant(count().saturating_mul(86_400), 1, "%F"),
        DataType::Date64 => Value::of_instant(count(), 1_000, "%F"),
        DataType::Time32(unit) | DataType::Time64(unit) => {
            Value::of_instant(count(), per_second(unit), "%T%.f")
        }
        DataType::Timestamp(unit, None) => Value::of_instant(count(), per_second(unit), "%FT%T%.f"),
        DataType::Timestamp(unit, Some(_)) => {
            Value::of_instant(count(), per_second(unit), "%FT%T%.fZ")
        }
        DataType::Duration(_) => Value::Int(count()),
        DataType::Utf8 => Value::Text(array.as_string::<i32>().value(row).to_owned()),
        DataType::LargeUtf8 => Value::Text(array.as_string::<i64>().value(row).to_owned()),
        DataType::Utf8View => Value::Text(array.as_string_view().value(row).to_owned()),
        DataType::Binary => Value::of_bytes(array.as_binary::<i32>().value(row)),
        DataType::LargeBinary => Value::of_bytes(array.as_binary::<i64>().value(row)),
        DataType::BinaryView => Value::of_bytes(array.as_binary_view().value(row)),
        DataType::FixedSizeBinary(_) => Value::of_bytes(array.as_fixed_size_binary().value(row)),
        DataType::Dictionary(..) => {
            let dictionary = array.as_any_dictionary();
            let Value::Int(key) = value(dictionary.keys(), row) else { return Value::Null };
            value(dictionary.values(), key as usize)
        }
        &DataType::FixedSizeList(_, size) => list(
            array.as_fixed_size_list().values(),
            row * size as usize..(row + 1) * size as usize,
        ),
        DataType::Map(..) => {
            let entries = array.as_map().value(row);
            list(&entries, 0..entries.len())
        }
        DataType::Struct(fields) => {
            let members = fields.iter().zip(array.as_struct().columns());
            json(
                '{',
                &mut members
                    .map(|(field, column)| (Some(field.name().as_str()), value(column, row))),
                '}',
            )
        }
        _ => List::of(array).map_or(Value::Null, |all| list(all.items, all.children(row..row + 1))),
    }
}
