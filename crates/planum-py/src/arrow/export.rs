//! A column as GeoArrow: in its native encoding where its vertices can stay as they are, else as WKB.

use std::sync::Arc;

use arrow_array::builder::LargeBinaryBuilder;
use arrow_array::{ArrayRef, FixedSizeListArray, Float64Array, ListArray};
use arrow_buffer::{Buffer, NullBuffer, OffsetBuffer};
use arrow_schema::{ArrowError, Field};
use planum::Geometries;
use planum::geometry::{GeometryType, Shape};
use planum_io::{OutputFormat, write_wkb};
use planum_ops::earth::{Space, fitted};
use planum_ops::{Error, Result};

use super::{EXTENSION_KEY, NATIVE};

pub fn export(shapes: &Geometries<f64>, space: &Space) -> Result<(Field, ArrayRef)> {
    let first = shapes.iter().find(|row| !row.is_empty()).and_then(Shape::geometry_type);
    let known = NATIVE
        .iter()
        .find(|known| Some(known.1) == first && shapes.iter().all(|row| fits(row, known.1)));
    let (name, array) = match known {
        Some(&(name, _, items)) => {
            (name, native(shapes, items).map_err(|error| Error::Input(error.to_string()))?)
        }
        None => ("wkb", wkb(shapes)),
    };
    let crs = space.crs.as_ref().and_then(|crs| fitted(crs, OutputFormat::Parquet));
    let crs = crs.map(|crs| format!(r#""crs":{},"crs_type":"projjson""#, crs.definition()));
    let edges = space.has_spherical_edges.then(|| r#""edges":"spherical""#.to_owned());
    let metadata = [
        (EXTENSION_KEY, format!("geoarrow.{name}")),
        (
            "ARROW:extension:metadata",
            format!("{{{}}}", Vec::from_iter(crs.into_iter().chain(edges)).join(",")),
        ),
    ];
    let metadata: std::collections::HashMap<_, _> =
        metadata.map(|(key, value)| (key.to_owned(), value)).into();
    Ok((Field::new("geometry", array.data_type().clone(), true).with_metadata(metadata), array))
}

/// Whether a row has the type, and the vertices that readers demand: one for every point, even a
/// null, and two for a line or four for a ring, which must be closed. A polygon among several has a ring.
fn fits(row: Shape<f64>, geometry_type: GeometryType) -> bool {
    let Some(own) = row.geometry_type() else { return geometry_type != GeometryType::Point };
    own == geometry_type
        && match own.part_type() {
            GeometryType::Point => {
                row.vertices().len() == row.parts().len().max((own == GeometryType::Point).into())
            }
            GeometryType::LineString => row.chains().all(|line| line.len() != 1),
            _ => {
                row.parts().all(|part| !part.is_empty())
                    && row.chains().all(|ring| ring.len() >= 4 && ring.first() == ring.last())
            }
        }
}

struct Coordinates(Geometries<f64>);

impl AsRef<[u8]> for Coordinates {
    fn as_ref(&self) -> &[u8] {
        bytemuck::cast_slice(self.0.vertices())
    }
}

fn native(shapes: &Geometries<f64>, items: &[&str]) -> Result<ArrayRef, ArrowError> {
    let values = Buffer::from(bytes::Bytes::from_owner(Coordinates(shapes.clone()))).into();
    let item =
        |name: &str, array: &ArrayRef| Arc::new(Field::new(name, array.data_type().clone(), false));
    let mut array: ArrayRef = Arc::new(Float64Array::new(values, None));
    array = Arc::new(FixedSizeListArray::try_new(item("xy", &array), 2, array, None)?);
    let (rows, parts) = (|| shapes.iter(), || shapes.iter().flat_map(Shape::parts));
    for (depth, &name) in items.iter().enumerate().rev() {
        let offsets = match (depth, name) {
            (0, "vertices") => OffsetBuffer::from_lengths(rows().map(|row| row.vertices().len())),
            (0, "rings") => OffsetBuffer::from_lengths(rows().map(|row| row.chains().len())),
            (0, _) => OffsetBuffer::from_lengths(rows().map(|row| row.parts().len())),
            (_, "rings") => OffsetBuffer::from_lengths(parts().map(|part| part.chains().len())),
            _ if items[0] == "linestrings" => {
                OffsetBuffer::from_lengths(parts().map(|part| part.vertices().len()))
            }
            _ => OffsetBuffer::from_lengths(rows().flat_map(Shape::chains).map(<[_]>::len)),
        };
        let nulls = (depth == 0)
            .then(|| rows().map(|row| row.geometry_type().is_some()).collect::<NullBuffer>());
        array = Arc::new(ListArray::try_new(item(name, &array), offsets, array, nulls)?);
    }
    Ok(array)
}

fn wkb(shapes: &Geometries<f64>) -> ArrayRef {
    let (mut cells, mut bytes) = (LargeBinaryBuilder::new(), Vec::new());
    for shape in shapes.iter() {
        bytes.clear();
        cells.append_option(shape.geometry_type().map(|_| {
            write_wkb(&mut bytes, shape);
            &bytes
        }));
    }
    Arc::new(cells.finish())
}
