//! Finds the geometry in Arrow data, and how it is encoded.

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, UnionArray};
use arrow_schema::{DataType, Field, Fields};
use planum::Geometries;
use planum::geometry::{Builder, GeometryType, Shape};

use super::native::{self, List, nesting};
use super::{EXTENSION_KEY, Error, NATIVE, Result};
use crate::base::crs::Crs;
use crate::model::column::AnyGeometries;
use crate::model::wkb::parse_wkb;
use crate::model::wkt::parse_wkt;

/// The shapes, and what had to be assumed; or `None` if there is no geometry.
pub fn import(
    field: &Field,
    chunks: &[ArrayRef],
    is_table: bool,
) -> Result<Option<(AnyGeometries, Option<String>)>> {
    if let (DataType::Struct(fields), None) = (field.data_type(), extension(field)) {
        let geo = field.metadata().get("geo").and_then(|text| serde_json::from_str(text).ok());
        if let Some((at, stated)) = geometry_column(fields, &geo.unwrap_or_default()) {
            let column: Vec<_> =
                chunks.iter().map(|chunk| chunk.as_struct().column(at).clone()).collect();
            return read_column(&fields[at], stated.as_deref(), &column);
        } else if is_table {
            return Ok(None);
        }
    }
    read_column(field, None, chunks)
}

/// The coordinate system of the geometry that [`import`] finds.
pub fn crs_of(field: &Field) -> Option<Crs> {
    let DataType::Struct(fields) = field.data_type() else {
        return system(field, &Default::default()).0;
    };
    let geo = field
        .metadata()
        .get("geo")
        .and_then(|text| serde_json::from_str(text).ok())
        .unwrap_or_default();
    let column = geometry_column(fields, &geo).filter(|_| extension(field).is_none());
    system(column.map_or(field, |(at, _)| &fields[at]), &geo).0
}

/// The system of a column, and whether its edges are spherical.
pub(super) fn system(field: &Field, geo: &serde_json::Value) -> (Option<Crs>, bool) {
    let own = field
        .metadata()
        .get("ARROW:extension:metadata")
        .and_then(|text| serde_json::from_str(text).ok());
    match &geo["columns"][field.name()] {
        serde_json::Value::Null => Crs::of_column(&own.unwrap_or_default(), false),
        declared => Crs::of_column(declared, true),
    }
}

/// The column of a table that holds its geometry, and its encoding if GeoParquet's `geo` states one.
pub(super) fn geometry_column(
    fields: &Fields,
    geo: &serde_json::Value,
) -> Option<(usize, Option<String>)> {
    let rank = |at: usize| match &*fields[at].name().to_lowercase() {
        _ if geo["primary_column"] == **fields[at].name() => Some(0),
        "geometry" | "geom" if !is_text(fields[at].data_type()) => Some(1),
        _ => extension(&fields[at]).map(|_| 2),
    };
    let (_, at) = (0..fields.len()).filter_map(|at| Some((rank(at)?, at))).min()?;
    Some((at, geo["columns"][fields[at].name()]["encoding"].as_str().map(str::to_owned)))
}

fn extension(field: &Field) -> Option<&str> {
    let name = field.metadata().get(EXTENSION_KEY)?;
    name.strip_prefix("geoarrow.").or(name.strip_prefix("ogc."))
}

fn is_text(data_type: &DataType) -> bool {
    matches!(data_type, DataType::Utf8 | DataType::LargeUtf8 | DataType::Utf8View)
}

pub(super) type Cells<'a, T> = Box<dyn Iterator<Item = Option<&'a T>> + 'a>;

pub(super) fn binary(array: &dyn Array) -> Option<Cells<'_, [u8]>> {
    Some(match array.data_type() {
        DataType::Binary => Box::new(array.as_binary::<i32>().iter()),
        DataType::LargeBinary => Box::new(array.as_binary::<i64>().iter()),
        _ => Box::new(array.as_binary_view_opt()?.iter()),
    })
}

fn text(array: &dyn Array) -> Option<Cells<'_, str>> {
    Some(match array.data_type() {
        DataType::Utf8 => Box::new(array.as_string::<i32>().iter()),
        DataType::LargeUtf8 => Box::new(array.as_string::<i64>().iter()),
        _ => Box::new(array.as_string_view_opt()?.iter()),
    })
}

pub(super) fn read_column(
    field: &Field,
    stated: Option<&str>,
    chunks: &[ArrayRef],
) -> Result<Option<(AnyGeometries, Option<String>)>> {
    let (data_type, stated) = (field.data_type(), extension(field).or(stated));
    if is_text(data_type) {
        return Ok(Some((
            parse_wkt(chunks.iter().flat_map(|chunk| text(chunk)).flatten())?.column().clone(),
            None,
        )));
    } else if matches!(data_type, DataType::Binary | DataType::LargeBinary | DataType::BinaryView) {
        return Ok(Some((
            parse_wkb(chunks.iter().flat_map(|chunk| binary(chunk)).flatten())?.column().clone(),
            None,
        )));
    }
    let (mut assumed, mut geometry_type) = (None, None);
    if !matches!(stated, Some("geometry" | "geometrycollection")) {
        let names = nesting(data_type, stated.is_some());
        let mut fitting =
            NATIVE.iter().filter(|known| Some(known.2.len()) == names.as_ref().map(Vec::len));
        let is_meant = |known: &&(&str, _, &[&str])| {
            stated.map_or(Some(known.2) == names.as_deref(), |name| name == known.0)
        };
        geometry_type = match (
            fitting.clone().find(is_meant),
            stated,
            fitting.next(),
            fitting.next(),
        ) {
            (Some(known), ..) | (None, None, Some(known), None) => Some(known.1),
            (None, None, Some(likely), Some(other)) => {
                let (likely_name, other) = (likely.1.name(), other.1.name());
                assumed = Some(format!(
                    "the Arrow data does not say its type; took it as {likely_name}, not {other}"
                ));
                Some(likely.1)
            }
            (None, None, None, _) => return Ok(None),
            (None, Some(name), ..) => return Err(unreadable(name, data_type)),
        };
    }
    let one = |chunk: &ArrayRef| {
        geometry_type.map_or_else(|| mixed(chunk), |known| native::read(chunk, known))
    };
    let shapes = match chunks {
        [only] => one(only)?,
        _ => {
            let (mut column, mut first) = (Builder::new(), 0);
            for chunk in chunks {
                let shapes = one(chunk).map_err(|error| match error {
                    Error::Geometry(planum::Error::NonFinite { index }) => {
                        planum::Error::NonFinite { index: first + index }.into()
                    }
                    other => other,
                })?;
                shapes.iter().try_for_each(|shape| column.push_shape(shape))?;
                first += shapes.len();
            }
            column.finish()?
        }
    };
    Ok(Some((AnyGeometries::Float(shapes), assumed)))
}

fn unreadable(name: &str, data_type: &DataType) -> Error {
    Error::Input(format!("cannot read the Arrow type {data_type} as the geometry encoding {name}"))
}

/// A union of types, or a list of such a union, which is a collection.
fn mixed(array: &dyn Array) -> Result<Geometries<f64>> {
    let mut column = Builder::new();
    if let Some(list) = List::of(array) {
        let members = mixed(list.items)?;
        for row in 0..array.len() {
            if array.is_null(row) {
                column.push_null();
                continue;
            }
            column.push_empty(GeometryType::GeometryCollection)?;
            for member in list
                .children(row..row + 1)
                .filter_map(|at| members.get(at))
                .flat_map(Shape::members)
            {
                let parts = member.parts().map(Shape::chains);
                member.geometry_type().map(|known| column.push_member(known, parts)).transpose()?;
            }
        }
        return Ok(column.finish()?);
    }
    let refuse = || unreadable("geometry", array.data_type());
    let union: &UnionArray = array.as_any().downcast_ref().ok_or_else(refuse)?;
    let mut children = std::collections::HashMap::new();
    for (id, field) in union.fields().iter() {
        // The tens of a type's number say whether it has z and m.
        let known = usize::try_from(id % 10 - 1).ok().and_then(|at| NATIVE.get(at));
        let depth = nesting(field.data_type(), true).map(|names| names.len());
        let shapes = match known {
            Some(known) if depth == Some(known.2.len()) => native::read(union.child(id), known.1)?,
            None if id % 10 == 7 => mixed(union.child(id))?,
            _ => return Err(refuse()),
        };
        children.insert(id, shapes);
    }
    for row in 0..union.len() {
        let shape = children
            .get(&union.type_id(row))
            .and_then(|shapes| shapes.get(union.value_offset(row)));
        column.push_shape(shape.ok_or_else(refuse)?)?;
    }
    Ok(column.finish()?)
}
