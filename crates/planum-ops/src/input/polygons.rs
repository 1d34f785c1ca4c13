//! What counts as a polygon, where an operation needs one.

use planum::geometry::{Builder, GeometryType, Shape};
use planum::{Coord, Geometries};

use super::Layer;
use crate::text::counted;
use crate::{Listener, Result};

/// Whether a part is a line that ends where it starts, or says that it is a ring.
fn is_closed_line<T: Coord>(part: Shape<T>) -> bool {
    let vertices = part.vertices();
    match part.geometry_type() {
        _ if vertices.is_empty() => false,
        Some(GeometryType::LineString) => vertices.first() == vertices.last(),
        other => other == Some(GeometryType::LinearRing),
    }
}

/// The polygons of a shape, and then its closed lines, each of which is a polygon of one ring.
fn areas<T: Coord>(shape: Shape<T>) -> impl Iterator<Item = Shape<T>> + Clone {
    shape.polygons().chain(shape.parts().filter(|&part| is_closed_line(part)))
}

/// The parts of a shape that are lone points or open lines.
fn without_area<T: Coord>(shape: Shape<T>) -> impl Iterator<Item = Shape<T>> {
    shape.parts().filter(|&part| !part.is_empty() && areas(part).next().is_none())
}

/// Adds polygons as one row, of the simplest type that holds them.
fn push_polygons<'a, T: Coord>(
    column: &mut Builder<T>,
    polygons: impl Iterator<Item = Shape<'a, T>> + Clone,
) -> planum::Result<()> {
    let is_one = polygons.clone().take(2).count() == 1;
    let simplest = if is_one { GeometryType::Polygon } else { GeometryType::MultiPolygon };
    column.push(simplest, polygons.map(Shape::chains))
}

fn is_all_polygons<T: Coord>(shapes: &Geometries<T>) -> bool {
    shapes.iter().all(|shape| match shape.geometry_type() {
        Some(GeometryType::Polygon) => !shape.is_empty(),
        Some(GeometryType::MultiPolygon) => {
            shape.parts().len() > 1 && shape.parts().all(|part| !part.is_empty())
        }
        _ => false,
    })
}

impl Layer {
    /// The polygons and closed lines of each row that has any, as a polygon or a multipolygon; and
    /// how many rows have something else, in place of those or besides.
    pub(crate) fn polygons(&self) -> Result<(Self, usize)> {
        with_shapes!(self.shapes(), |shapes| {
            if is_all_polygons(shapes) {
                return Ok((self.clone(), 0));
            }
            let (mut column, mut rows, mut others) = (Builder::new(), Vec::new(), 0);
            for (row, shape) in shapes.iter().enumerate() {
                others += usize::from(without_area(shape).next().is_some());
                if areas(shape).next().is_some() {
                    push_polygons(&mut column, areas(shape))?;
                    rows.push(row);
                }
            }
            Ok((self.with_rows(column.finish()?, &rows), others))
        })
    }

    /// All its polygons, as one row.
    pub(crate) fn merged(&self) -> Result<Self> {
        with_shapes!(self.shapes(), |shapes| {
            let mut column = Builder::new();
            push_polygons(&mut column, shapes.iter().flat_map(Shape::polygons))?;
            let mut merged = Self::new(self.name.clone(), super::Common::any(column.finish()?));
            merged.space = self.space.clone();
            Ok(merged)
        })
    }

    /// Each polygon and closed line as a row of its own, and how many parts were left out. With
    /// `walls`, so is each open line, as a ring that goes there and back, and with `posts` each point.
    pub(crate) fn solids(&self, walls: bool, posts: bool) -> Result<(Self, usize)> {
        with_shapes!(self.shapes(), |shapes| {
            let (mut column, mut rows, mut left_out) = (Builder::new(), Vec::new(), 0);
            for (row, shape) in shapes.iter().enumerate() {
                for polygon in areas(shape) {
                    column.push(GeometryType::Polygon, [polygon.chains()])?;
                    rows.push(row);
                }
                for part in without_area(shape) {
                    let Some(line) = Some(part.vertices())
                        .filter(|_| if part.lines().next().is_some() { walls } else { posts })
                    else {
                        left_out += 1;
                        continue;
                    };
                    column.push(GeometryType::Polygon, [[line.iter().chain(line.iter().rev())]])?;
                    rows.push(row);
                }
            }
            Ok((self.with_rows(column.finish()?, &rows), left_out))
        })
    }

    /// If there are only points, the one ring that they make in order, with a note; or else itself.
    pub fn with_points_joined(self, listener: &dyn Listener) -> Result<Self> {
        with_shapes!(self.shapes(), |shapes| {
            let ring = shapes.vertices();
            if ring.is_empty() || shapes.iter().flat_map(Shape::points).count() < ring.len() {
                return Ok(self);
            }
            let (file, points) = (&self.name, counted(ring.len(), "point"));
            listener.note(format!("{file}: took {points} as one ring, in file order"));
            let mut column = Builder::new();
            column.push(GeometryType::Polygon, [[ring]])?;
            Ok(self.with_rows(column.finish()?, &[0]).unnamed())
        })
    }
}
