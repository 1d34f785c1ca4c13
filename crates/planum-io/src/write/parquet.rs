//! GeoParquet 1.1.

use super::held::{Column, Held, Type, bounds, types};
use super::times::{self, Clock};
use super::wkb::write_wkb;
use crate::base::value::Value;
use parquet::basic::{Compression, LogicalType, Repetition, TimeUnit, Type as Physical};
use parquet::data_type::{
    BoolType, ByteArray, ByteArrayType, DataType, DoubleType, Int32Type, Int64Type,
};
use parquet::errors::Result;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::types::Type as Field;
use planum::Geometries;
use serde_json::{Value as Json, json};
use std::io::{self, Write};
use std::sync::Arc;

const GEOMETRY: &str = "geometry";
const GROUP_ROWS: usize = 1 << 16;

pub(super) fn write(held: Held, out: &mut dyn Write) -> io::Result<()> {
    // A system that is left out means WGS 84, while a null one is unknown.
    let described =
        match held.crs.as_ref().map(|crs| (crs, serde_json::from_str::<Json>(crs.definition()))) {
            None => json!({ "crs": null }),
            Some((_, Ok(crs @ Json::Object(_)))) => json!({ "crs": crs }),
            Some((crs, _)) if crs.is_wgs84() => json!({}),
            Some((crs, _)) => {
                return Err(io::Error::new(
                    io::ErrorKind::InvalidInput,
                    format!("GeoParquet needs {crs} as PROJJSON"),
                ));
            }
        };
    let (shapes, columns) = held.finish(&[GEOMETRY])?;
    out.write_all(&file(&shapes, &columns, described).map_err(io::Error::other)?)
}

fn field(name: &str, of: Option<Type>) -> Result<Arc<Field>> {
    let (physical, logical) = match of {
        Some(Type::Bool) => (Physical::BOOLEAN, None),
        Some(Type::Int) => (Physical::INT64, None),
        Some(Type::Float) => (Physical::DOUBLE, None),
        Some(Type::Time(Clock::None)) => (Physical::INT32, Some(LogicalType::Date)),
        Some(Type::Time(clock)) => {
            (Physical::INT64, Some(LogicalType::timestamp(clock == Clock::Utc, TimeUnit::MICROS)))
        }
        Some(Type::Json) => (Physical::BYTE_ARRAY, Some(LogicalType::Json)),
        Some(Type::Text) => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
        None => (Physical::BYTE_ARRAY, None),
    };
    let field = Field::primitive_type_builder(name, physical).with_repetition(Repetition::OPTIONAL);
    field.with_logical_type(logical).build().map(Arc::new)
}

fn file(shapes: &Geometries<f64>, columns: &[Column], mut described: Json) -> Result<Vec<u8>> {
    (described["encoding"], described["geometry_types"]) = (json!("WKB"), json!(types(shapes)));
    if let Some(bounds) = bounds(shapes.vertices()) {
        described["bbox"] = bounds.to_vec().into();
    }
    let geo = json!({ "version": "1.1.0", "primary_column": GEOMETRY, "columns": { GEOMETRY: described } });
    let fields = columns
        .iter()
        .map(|column| field(&column.name, Some(column.of)))
        .chain([field(GEOMETRY, None)]);
    let schema =
        Field::group_type_builder("schema").with_fields(fields.collect::<Result<_>>()?).build()?;
    let properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_column_dictionary_enabled(GEOMETRY.into(), false)
        .set_column_statistics_enabled(GEOMETRY.into(), EnabledStatistics::None)
        .set_key_value_metadata(Some(vec![KeyValue::new("geo".to_owned(), geo.to_string())]));
    let mut file =
        SerializedFileWriter::new(Vec::new(), Arc::new(schema), Arc::new(properties.build()))?;
    for first in (0..shapes.len()).step_by(GROUP_ROWS) {
        let (rows, mut group) =
            (first..shapes.len().min(first + GROUP_ROWS), file.next_row_group()?);
        for column in columns {
            let values = column.values[rows.clone()].iter();
            macro_rules! put {
                ($type:ty, $variant:ident($own:ident) => $value:expr) => {
                    put::<$type>(
                        &mut group,
                        values.map(|value| {
                            if let Value::$variant($own) = value { Some($value) } else { None }
                        }),
                    )
                };
            }
            match column.of {
                Type::Bool => put!(BoolType, Bool(value) => *value),
                Type::Int => put!(Int64Type, Int(value) => *value),
                Type::Float => put!(DoubleType, Float(value) => *value),
                Type::Time(Clock::None) => {
                    put!(Int32Type, Text(text) => times::count(text)?.1 as i32)
                }
                Type::Time(_) => put!(Int64Type, Text(text) => times::count(text)?.1),
                Type::Json | Type::Text => put!(ByteArrayType, Text(text) => text.as_str().into()),
            }?;
        }
        let wkb = |row| {
            let mut bytes = Vec::new();
            write_wkb(&mut bytes, shapes.get(row)?);
            (!bytes.is_empty()).then(|| ByteArray::from(bytes))
        };
        put::<ByteArrayType>(&mut group, rows.map(wkb))?;
        group.close()?;
    }
    file.into_inner()
}

/// Writes the next column.
fn put<T: DataType>(
    group: &mut SerializedRowGroupWriter<Vec<u8>>,
    cells: impl Iterator<Item = Option<T::T>>,
) -> Result<()> {
    let mut levels = Vec::new();
    let values: Vec<_> =
        cells.inspect(|cell| levels.push(i16::from(cell.is_some()))).flatten().collect();
    let mut column = group.next_column()?.expect("the schema has a field for each column");
    column.typed::<T>().write_batch(&values, Some(&levels), None)?;
    column.close()
}
