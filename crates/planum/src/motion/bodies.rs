//! The earliest collision among whole shapes that move without turning.

use super::earliest::earliest;
use super::tree::Scene;
use super::{Collision, MovingSegment};
use crate::geometry::Builder;
use crate::kernel::point::check_finite;
use crate::locate::{Index, Location};
use crate::proximity::{Set, distance};
use crate::relate::Predicate;
use crate::segment::Segment;
use crate::{AsPoint, Coord, Error, Geometries, Result, join};

/// The first two bodies to meet from time 0 up to `until`, which may be infinite. Among pairs that meet at
/// exactly that time, it is the least.
///
/// Each row is a body of any points, lines and polygons, which moves at its own velocity, `[vx, vy]`. Its parts
/// never collide with one another. What starts inside another body's polygon meets it at time 0; what starts in
/// a hole does not. It takes as long as [`earliest_collision`](super::earliest_collision) on all the edges.
///
/// # Errors
/// [`Error::NonFinite`] with the index of a velocity, or [`Error::InvalidArgument`] unless there is one for
/// each row, or if `until` is negative or NaN.
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
/// use planum::motion::earliest_body_collision;
///
/// let mut bodies = Builder::new();
/// bodies.push(GeometryType::Polygon, [[[[0, 0], [2, 0], [2, 2], [0, 2]]]])?;
/// bodies.push(GeometryType::Polygon, [[[[8, 1], [9, 0], [9, 2]]]])?;
/// let found = earliest_body_collision(&bodies.finish()?, &[[1, 0], [-2, 0]], f64::INFINITY)?.unwrap();
/// assert_eq!((found.time, found.at), (2.0, [4.0, 1.0].into()));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn earliest_body_collision<T: Coord>(
    bodies: &Geometries<T>,
    velocities: &[impl AsPoint<Coord = T>],
    until: f64,
) -> Result<Option<Collision>> {
    check_finite(velocities)?;
    if velocities.len() != bodies.len() {
        return Err(Error::InvalidArgument { name: "velocities", expected: "one for each body" });
    }
    let (mut segments, mut owners) = (Vec::new(), Vec::new());
    for ((shape, velocity), body) in bodies.iter().zip(velocities).zip(0..) {
        let velocities = [velocity.to_point().to_vector(); 2];
        let edges = shape.edges().chain(shape.points().map(|point| [point; 2]));
        segments
            .extend(edges.map(|[a, b]| MovingSegment { segment: Segment::new(a, b), velocities }));
        owners.resize(segments.len(), body);
    }
    let scene = Scene { segments: &segments, bodies: &owners };
    let Some(indices) = least_nested(bodies)? else { return earliest(&scene, until) };
    // Only edges that meet at time 0 can come before it. A bad limit is still refused.
    let touching = earliest(&scene, if until > 0.0 { 0.0 } else { until })?;
    if touching.is_some_and(|found| found.indices <= indices) {
        return Ok(touching);
    }
    let [first, second] = indices.map(|row| bodies.get(row).map_or(Ok(Set::new()), Set::of_shape));
    Ok(Some(Collision { indices, time: 0.0, at: distance(&first?, &second?)?.sites[0].point }))
}

/// A pair that meets at time 0, and is no greater than any in which one body has a whole chain inside the other.
fn least_nested<T: Coord>(bodies: &Geometries<T>) -> Result<Option<[usize; 2]>> {
    let (areas, mut pairs) = (Index::of_shapes(bodies, bodies.iter()), Vec::new());
    let (mut overlapping, mut rows) = (Builder::new(), Vec::new());
    for (body, shape) in bodies.iter().enumerate() {
        let mut holds_itself = false;
        for &start in shape.chains().filter_map(<[_]>::first) {
            let hit = areas.locate(start)?;
            match hit.feature().filter(|_| hit.location() == Location::Inside) {
                Some(holder) if holder == body => holds_itself = true,
                Some(holder) => pairs.push([holder.min(body), holder.max(body)]),
                None => {}
            }
        }
        if holds_itself {
            overlapping.push_shape(shape)?;
            rows.push(body);
        }
    }
    // A body whose own parts overlap hides any later holder from the index.
    if !rows.is_empty() {
        let meeting = join::pairs(&overlapping.finish()?, Predicate::Intersects, bodies)?;
        pairs.extend(
            meeting.into_iter().map(|[own, other]| [rows[own], other]).filter(|[a, b]| a < b),
        );
    }
    Ok(pairs.into_iter().min())
}
