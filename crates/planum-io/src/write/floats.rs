//! Geometries for the formats that hold only floats.

use crate::base::number::Number;
use planum::geometry::{Builder, GeometryType};
use std::io;

pub(super) fn is_float(value: i64) -> bool {
    value as f64 as i128 == i128::from(value)
}

/// A member of a geometry: its type, and the chains of its parts.
type Member<'a, T> = (GeometryType, Vec<Vec<&'a [[T; 2]]>>);

/// Adds one row: a collection, a geometry that is its own one member, or with no member a null.
pub(super) fn push_members<T: Copy>(
    column: &mut Builder<f64>,
    is_collection: bool,
    members: Vec<Member<T>>,
    number: impl Fn(T) -> Number,
) -> io::Result<()> {
    if is_collection {
        column.push_empty(GeometryType::GeometryCollection).map_err(io::Error::other)?;
    } else if members.is_empty() {
        column.push_null();
    }
    for (kind, parts) in members {
        for value in parts.iter().flatten().flat_map(|chain| chain.as_flattened()) {
            if let Number::Int(whole) = number(*value)
                && !is_float(whole)
            {
                let cause = format!(
                    "this format holds only floats, which would round {whole}; write .geojson, .csv or .wkt"
                );
                return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
            }
        }
        let float = |vertex: &[T; 2]| vertex.map(|value| number(value).to_f64());
        let parts = parts.iter().map(|chains| chains.iter().map(|chain| chain.iter().map(float)));
        if is_collection { column.push_member(kind, parts) } else { column.push(kind, parts) }
            .map_err(io::Error::other)?;
    }
    Ok(())
}
