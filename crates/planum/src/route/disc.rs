//! Routes for a disc: those of its centre, among obstacles that have grown by its radius.

use super::Router;
use crate::buffer::{Options, buffer};
use crate::geometry::{Builder, GeometryType};
use crate::kernel::point::check_rings;
use crate::{AsPoint, Error, Geometries, Result, overlay};

/// How far the polygon round a corner may reach past the disc, in radii.
const TOLERANCE: f64 = 0.001;

fn rings(column: &Geometries<f64>) -> Vec<Vec<&[[f64; 2]]>> {
    column.iter().map(|shape| shape.chains().collect()).collect()
}

impl Router<f64> {
    /// Prepares obstacles, and perhaps a region as for [`Router::within`], for the centre of a disc.
    ///
    /// A route keeps at least `radius` from every obstacle and from the outside of the region, to a few ulps. It is
    /// no longer than the shortest for a disc that is a thousandth larger.
    ///
    /// # Errors
    /// As [`Router::within`], or [`Error::InvalidArgument`] if the radius is not positive and finite.
    ///
    /// ```
    /// let walls = [[[[0, 1], [0, 9]]], [[[0, -1], [0, -9]]]];
    /// let length = |radius| planum::route::Router::for_disc(&walls, None, radius)?.route([-5.0, 0.0], [5.0, 0.0]);
    /// assert_eq!(length(0.9)?.unwrap().length, 10.0);
    /// assert!(length(1.1)?.unwrap().length > 22.0);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn for_disc<P: AsPoint, R: AsRef<[P]>, G: AsRef<[R]>>(
        obstacles: &[G],
        region: Option<&[G]>,
        radius: f64,
    ) -> Result<Self> {
        check_rings(
            obstacles.iter().chain(region.unwrap_or_default()).flat_map(G::as_ref).map(R::as_ref),
        )?;
        let floats = |polygons: &[G]| {
            let ring = |ring: &R| {
                ring.as_ref().iter().map(|point| point.to_point().to_f64().into()).collect()
            };
            polygons.iter().map(|polygon| polygon.as_ref().iter().map(ring).collect()).collect()
        };
        grown(floats(obstacles), region.map(floats), radius)
    }
}

type Polygons = Vec<Vec<Vec<[f64; 2]>>>;

fn grown(obstacles: Polygons, region: Option<Polygons>, radius: f64) -> Result<Router<f64>> {
    if !(radius > 0.0 && radius.is_finite()) {
        return Err(Error::InvalidArgument { name: "the radius", expected: "positive and finite" });
    }
    let mut options = Options::new().tolerance(radius * TOLERANCE);
    options.is_circumscribed = true;
    let mut solids = Builder::new();
    for rings in &obstacles {
        solids.push(GeometryType::Polygon, [rings])?;
    }
    let solids = buffer(&solids.finish()?, radius, options)?;
    let Some(region) = region else { return Router::new(&rings(&solids)) };
    let mut room = Builder::new();
    room.push(GeometryType::MultiPolygon, region)?;
    let room =
        buffer(&overlay::dissolve(&room.finish()?, overlay::Options::new())?, -radius, options)?;
    Router::within(&rings(&solids), &rings(&room))
}
