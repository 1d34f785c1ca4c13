//! All that is within a distance of points, lines and polygons; or with a negative one, all of a polygon that is
//! at least so far from its outside.
//!
//! A round buffer holds every point within the distance less the [tolerance](Options::tolerance), and none beyond the
//! distance, to a few ulps. For a negative distance the same holds of what is taken away. Polygons are read, and
//! results are valid and ordered, as in [`overlay`]; and an edge of a polygon is part of it, even with no area beside it.
//!
//! ```
//! use planum::buffer::{Cap, Options, buffer};
//! use planum::geometry::{Builder, GeometryType};
//!
//! let mut roads = Builder::new();
//! roads.push(GeometryType::LineString, [[[[0, 0], [10, 0]]]])?;
//! let verges = buffer(&roads.finish()?, 2.0, Options::new().cap(Cap::Flat))?;
//! assert_eq!(planum::each::area(&verges), [40.0]);
//! # Ok::<(), planum::Error>(())
//! ```

mod cascade;
mod offset;
mod options;
mod pieces;

pub use options::{Cap, Join, Options};

use crate::each::rows::{batches, build_with};
use crate::geometry::{Builder, GeometryType};
use crate::overlay::{self, job::cast};
use crate::{Coord, Error, Geometries, Result, parallel};
use offset::Style;
use pieces::Maker;

/// The buffer of each row, or with [`Options::dissolve`] one row for all. Where nothing is left, a row is empty.
/// Whole numbers past 2^53 are rounded to `f64` first. See the [module](self) for an example.
///
/// # Errors
/// [`Error::InvalidArgument`] for a distance that is not finite or a bad tolerance, [`Error::RowOverflow`], or
/// [`Error::TooLarge`].
pub fn buffer<T: Coord>(
    shapes: &Geometries<T>,
    distance: f64,
    options: Options,
) -> Result<Geometries<f64>> {
    of_floats(&cast(shapes)?, distance, options)
}

#[inline(never)]
fn of_floats(shapes: &Geometries<f64>, distance: f64, options: Options) -> Result<Geometries<f64>> {
    let style = &Style::new(distance, options)?;
    let in_row = |row: usize| {
        move |error| if error == Error::Overflow { Error::RowOverflow { row } } else { error }
    };
    // A vertex makes many, so small inputs are worth more threads than their size says.
    let size = shapes.vertices().len().saturating_mul(8);
    if options.dissolve && distance > 0.0 {
        let made = parallel::map(batches(shapes.len(), size), |rows| {
            let mut maker = Maker::default();
            rows.into_iter()
                .try_for_each(|row| maker.add(shapes.row(row), style, true).map_err(in_row(row)))?;
            Ok(maker.pieces)
        });
        let (mut maker, mut column) = (Maker::default(), Builder::new());
        for pieces in made {
            maker.pieces.extend::<Vec<_>>(pieces?);
        }
        maker.unite(style)?;
        maker.engine.push_row(&mut column, GeometryType::Polygon)?;
        return column.finish();
    }
    let each = build_with(shapes.len(), size, |maker: &mut Maker, row, column| {
        let shape = shapes.row(row);
        if shape.geometry_type().is_none() {
            return column.push_shape(shape);
        }
        maker.add(shape, style, false).map_err(in_row(row))?;
        maker.unite(style)?;
        maker.engine.push_row(column, GeometryType::Polygon)
    })?;
    if options.dissolve { overlay::dissolve(&each, overlay::Options::new()) } else { Ok(each) }
}
