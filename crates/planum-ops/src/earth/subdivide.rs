//! An edge that is straight in degrees is bent in a projection, and the other way round. Short ones bend little.

use planum::Geometries;
use planum::geometry::{Builder, GeometryType, Shape};

use super::unwrap::jumps;
use crate::Result;

/// A piece this long strays by about 10 m times the tangent of the latitude.
const METRES: f64 = 25e3;
const DEGREES: f64 = 0.15;

/// Shapes in degrees, ready to be projected. An edge over the antimeridian stays whole.
pub(crate) fn in_degrees(shapes: &Geometries<f64>) -> Result<Geometries<f64>> {
    subdivided(shapes, |edge| if jumps(edge) { 1.0 } else { length(edge) / DEGREES })
}

/// Shapes in a projection, ready to be taken back to degrees.
pub(crate) fn in_metres(shapes: &Geometries<f64>) -> Result<Geometries<f64>> {
    subdivided(shapes, |edge| length(edge) / METRES)
}

fn length([from, to]: [[f64; 2]; 2]) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

/// Cuts each edge into at least so many equal pieces, at the same points whichever way it runs.
fn subdivided(
    shapes: &Geometries<f64>,
    pieces: impl Fn([[f64; 2]; 2]) -> f64 + Copy,
) -> Result<Geometries<f64>> {
    if shapes.iter().flat_map(Shape::edges).all(|edge| pieces(edge) <= 1.0) {
        return Ok(shapes.clone());
    }
    let cut = |[from, to]: [[f64; 2]; 2]| {
        let count = pieces([from, to]).ceil().max(1.0);
        (0..count as u32).map(f64::from).map(move |step| {
            let (a, b, step) =
                if from < to || step == 0.0 { (from, to, step) } else { (to, from, count - step) };
            [0, 1].map(|k| a[k] + (b[k] - a[k]) * (step / count))
        })
    };
    let chains = |part: Shape<f64>| {
        let is_ring = part.geometry_type() != Some(GeometryType::LineString);
        let chain = |chain: &[[f64; 2]]| {
            let closing = chain.first().filter(|&first| is_ring && Some(first) != chain.last());
            let edges = chain.iter().zip(chain.iter().skip(1).chain(closing));
            edges
                .flat_map(|(&from, &to)| cut([from, to]))
                .chain(closing.or(chain.last()).copied())
                .collect()
        };
        part.chains().map(chain).collect::<Vec<Vec<_>>>()
    };
    let mut column = Builder::new();
    for shape in shapes.iter() {
        match shape.geometry_type() {
            None => column.push_null(),
            Some(collection @ GeometryType::GeometryCollection) => {
                column.push_empty(collection)?;
                for member in shape.members() {
                    column.push_member(
                        member.geometry_type().unwrap_or(collection),
                        member.parts().map(chains),
                    )?;
                }
            }
            Some(own) => column.push(own, shape.parts().map(chains))?,
        }
    }
    Ok(column.finish()?)
}
