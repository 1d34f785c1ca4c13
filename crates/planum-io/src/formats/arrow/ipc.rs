//! Arrow IPC files and streams, which Feather version 2 is too.

use super::import::{binary, geometry_column, read_column, system};
use super::values::Batches;
use crate::base::allowance::Allowance;
use crate::base::binary::{Cursor, guarded};
use crate::base::error::Fault;
use crate::base::format::ARROW_MAGIC;
use crate::base::note::{NoteKind, Notes};
use crate::base::options::{ReadOptions, Want};
use crate::model::attributes::Records;
use crate::model::collector::{Collector, Drafted};
use crate::model::column::AnyGeometries;
use crate::model::draft::Draft;
use crate::model::rows::Rows;
use crate::model::wkb;
use crate::table::{Coordinates, Stored, sample_of};
use arrow_array::{ArrayRef, RecordBatch};
use arrow_ipc::reader::{FileReader, StreamReader};
use arrow_schema::{DataType, Field, SchemaRef};
use planum::geometry::Shape;
use std::sync::Arc;

fn damaged(cause: impl std::fmt::Display) -> Fault {
    let cause = cause.to_string();
    let first_line = cause.lines().next().unwrap_or_default();
    Fault::new(format!("the Arrow file is damaged or cut short ({first_line})"))
}

/// Holds the next message against the file and the limit, since the library allocates whatever it
/// claims. It is false at the mark that ends a stream.
fn check_message(cursor: &mut Cursor, allowance: &Allowance) -> Result<bool, Fault> {
    cursor.0 = cursor.0.strip_prefix(&[0xff; 4]).unwrap_or(cursor.0);
    let length = cursor.count().map_err(damaged)?;
    if length == 0 {
        return Ok(false);
    }
    let message =
        arrow_ipc::root_as_message(cursor.take(length, 1).map_err(damaged)?).map_err(damaged)?;
    let body = cursor.take(message.bodyLength() as usize, 1).map_err(damaged)?;
    let batch =
        message.header_as_record_batch().or_else(|| message.header_as_dictionary_batch()?.data());
    let Some(batch) = batch else { return Ok(true) };
    // Rows of nulls take no bytes.
    batch
        .nodes()
        .into_iter()
        .flatten()
        .try_for_each(|node| allowance.spend(node.length() as u64))?;
    for buffer in batch
        .buffers()
        .into_iter()
        .flatten()
        .filter(|buffer| batch.compression().is_some() && buffer.length() > 0)
    {
        let size = Cursor(body.get(buffer.offset() as usize..).unwrap_or_default())
            .array()
            .map_err(damaged)?;
        allowance.spend(i64::from_le_bytes(size).max(0) as u64)?;
    }
    Ok(true)
}

fn batches(bytes: &[u8], allowance: &Allowance) -> Result<(SchemaRef, Vec<RecordBatch>), Fault> {
    if !bytes.starts_with(ARROW_MAGIC) {
        let mut cursor = Cursor(bytes);
        while !cursor.0.is_empty() && check_message(&mut cursor, allowance)? {}
        let reader = StreamReader::try_new(bytes, None).map_err(damaged)?;
        return Ok((reader.schema(), reader.collect::<Result<_, _>>().map_err(damaged)?));
    }
    let (rest, &end) = bytes.split_last_chunk().ok_or_else(|| damaged("it has no footer"))?;
    let length = arrow_ipc::reader::read_footer_length(end).map_err(damaged)?;
    let start = rest.len().checked_sub(length).ok_or_else(|| damaged("it has no footer"))?;
    let footer = arrow_ipc::root_as_footer(&rest[start..]).map_err(damaged)?;
    for block in footer.dictionaries().into_iter().chain(footer.recordBatches()).flatten() {
        let mut cursor = Cursor(bytes.get(block.offset() as usize..).unwrap_or_default());
        let length = (block.metaDataLength() as usize).saturating_add(block.bodyLength() as usize);
        let whole = cursor.take(length, 1).map_err(damaged)?;
        allowance.spend(length as u64)?;
        check_message(&mut Cursor(whole), allowance)?;
    }
    let reader = FileReader::try_new(std::io::Cursor::new(bytes), None).map_err(damaged)?;
    Ok((reader.schema(), reader.collect::<Result<_, _>>().map_err(damaged)?))
}

pub(crate) fn read<const N: usize>(
    bytes: Vec<u8>,
    allowance: &Allowance,
    want: Want,
    options: &ReadOptions,
) -> Result<Rows<N>, Fault> {
    guarded("the Arrow file", || {
        let (schema, batches) = batches(&bytes, allowance)?;
        drop(bytes);
        let geo = schema.metadata().get("geo").and_then(|text| serde_json::from_str(text).ok());
        let geo = geo.unwrap_or_default();
        let declared = geometry_column(schema.fields(), &geo);
        let is_text = |at: usize| {
            matches!(
                schema.field(at).data_type(),
                DataType::Utf8 | DataType::LargeUtf8 | DataType::Utf8View
            )
        };
        let is_meant = |at: usize| match &options.columns[..] {
            [crate::base::options::Column::Name(name)] => name == schema.field(at).name(),
            others => others.is_empty() || want == Want::Edges,
        };
        let Some((at, encoding)) = declared.filter(|&(at, _)| !is_text(at) && is_meant(at)) else {
            let records = Batches::new(&schema, batches, None);
            let rows = records.len();
            return Stored::new(Arc::new(records), rows, want, options, Notes::default())?
                .into_rows(options);
        };
        let chunks: Vec<_> = batches.iter().map(|batch| batch.column(at).clone()).collect();
        let mut features = Collector::new(options, Notes::default());
        let (crs, is_spherical) = system(schema.field(at), &geo);
        features.notes.declare(crs);
        is_spherical.then(|| features.notes.count(NoteKind::SphericalEdges, None));
        add_geometries(schema.field(at), encoding.as_deref(), &chunks, &mut features)?;
        let records = Batches::new(&schema, batches, Some(at));
        let column = records.paths.iter().position(|path| path.0 == at).unwrap_or(0);
        let name = sample_of(&records, records.len())
            .name_column(&[column], options)
            .map_err(Fault::new)?;
        features.attributes.header = Coordinates::Geometry(column).header(records.keys(), name);
        features.keep(records);
        Rows::of_features(features.finish()?)
    })
}

fn add_geometries(
    field: &Field,
    encoding: Option<&str>,
    chunks: &[ArrayRef],
    features: &mut Collector,
) -> Result<(), Fault> {
    if matches!(field.data_type(), DataType::Binary | DataType::LargeBinary | DataType::BinaryView)
    {
        return chunks.iter().flat_map(|chunk| binary(chunk)).flatten().try_for_each(|cell| {
            let drafted = wkb::read_field(cell.unwrap_or_default(), &mut features.draft);
            features.add_numbered("feature", drafted)
        });
    }
    let found = read_column(field, encoding, chunks).map_err(|error| match error {
        super::Error::Geometry(error) => error.into(),
        super::Error::Cell(error) => Fault::new(error.cause),
        super::Error::Input(cause) => Fault::new(cause),
    })?;
    let Some((AnyGeometries::Float(shapes), assumed)) = found else {
        return Err(Fault::new(format!("the column {} is in no GeoArrow encoding", field.name())));
    };
    assumed.into_iter().for_each(|remark| features.notes.assume(remark));
    features.draft.has_z = has_z(field);
    shapes.iter().try_for_each(|shape| {
        let drafted = draft(shape, &mut features.draft);
        features.add_numbered("feature", drafted)
    })
}

fn has_z(field: &Field) -> bool {
    match field.data_type() {
        DataType::List(item) | DataType::LargeList(item) | DataType::FixedSizeList(item, _) => {
            has_z(item)
        }
        DataType::Struct(axes) => axes.find("z").is_some(),
        _ => field.name().starts_with("xyz"),
    }
}

fn draft(shape: Shape<'_, f64>, draft: &mut Draft) -> Drafted {
    for member in shape.members() {
        member
            .geometry_type()
            .map(|kind| draft.add_member(kind, member.parts().map(Shape::chains)))
            .transpose()?;
    }
    Ok(shape.geometry_type())
}
