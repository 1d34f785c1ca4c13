//! A shape as well-known binary.

use super::shape::{number, padded};
use crate::model::wkb::TYPES;
use planum::Coord;
use planum::geometry::{GeometryType, Shape};

/// Appends a shape as little-endian WKB in two dimensions. A null row appends nothing.
///
/// Coordinates are the nearest `f64`, which differs only for integers above 2^53. Rings keep their
/// direction, but are closed, and short chains are padded, as by
/// [`write_features`](crate::write_features). An empty point is two NaNs, and a linear ring a line.
///
/// ```
/// use planum_io::{AnyGeometries, parse_wkb, parse_wkt, write_wkb};
///
/// let AnyGeometries::Int(plots) = parse_wkt([Some("POLYGON ((0 0, 4 0, 0 3))")])?.column().clone() else { panic!() };
/// let mut bytes = Vec::new();
/// write_wkb(&mut bytes, plots.get(0).unwrap());
/// assert_eq!(parse_wkb([Some(&bytes[..])])?.column(), parse_wkt([Some("POLYGON ((0.0 0, 4 0, 0 3, 0 0))")])?.column());
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn write_wkb<T: Coord>(out: &mut Vec<u8>, shape: Shape<'_, T>) {
    let Some(kind) = shape.geometry_type() else { return };
    let written_as = if kind == GeometryType::LinearRing { GeometryType::LineString } else { kind };
    out.push(1);
    word(out, 1 + TYPES.iter().take_while(|&&known| known != written_as).count());
    let floats = |vertex: [T; 2]| vertex.map(|value| number(value, 0).to_f64());
    let chain = |out: &mut Vec<u8>, chain: &[[T; 2]]| {
        let vertices = padded(chain.iter().copied(), kind);
        let count = vertices.clone().count();
        word(out, count);
        // Room is made once, since an append for each vertex is a call to the host in WebAssembly.
        let start = out.len();
        out.resize(start + 16 * count, 0);
        let mut places = out[start..].as_chunks_mut().0.as_chunks_mut().0.iter_mut();
        vertices.for_each(|vertex| {
            if let Some(place) = places.next() {
                *place = floats(vertex).map(f64::to_le_bytes);
            }
        });
    };
    match written_as {
        GeometryType::Point => {
            let point = shape.points().next().map_or([f64::NAN; 2], floats);
            out.extend_from_slice(point.map(f64::to_le_bytes).as_flattened());
        }
        GeometryType::LineString => chain(out, shape.vertices()),
        GeometryType::Polygon => {
            // Empty rings are left out, since GEOS refuses holes in an empty shell.
            let rings = shape.chains().filter(|ring| !ring.is_empty());
            word(out, rings.clone().count());
            rings.for_each(|ring| chain(out, ring));
        }
        GeometryType::GeometryCollection => {
            word(out, shape.members().count());
            shape.members().for_each(|member| write_wkb(out, member));
        }
        _ => {
            word(out, shape.parts().len());
            shape.parts().for_each(|part| write_wkb(out, part));
        }
    }
}

/// A column has fewer than 2^31 vertices, so every count fits.
fn word(out: &mut Vec<u8>, value: usize) {
    out.extend((value as u32).to_le_bytes());
}
