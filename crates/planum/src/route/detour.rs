//! The textbook detour: the shorter way round the hull of everything.

use super::Route;
use super::root_sum::compare_lengths;
use crate::hull::{Options, convex_hull_with};
use crate::kernel::point::check_finite;
use crate::kernel::predicates::lies_on;
use crate::topology::vertex::Vertex;
use crate::{AsPoint, Coord, End, Error, Point, Result};

/// The shorter way from `start` to `goal` along the hull of both and the obstacles' `vertices`,
/// counter-clockwise on a tie. Which is shorter is decided exactly. It takes O(n log n), and is the
/// shortest route round one obstacle.
///
/// # Errors
/// [`Error::InsideHull`] if an end is strictly inside that hull, [`Error::NonFinite`] with a vertex's
/// index, or [`Error::InvalidArgument`] for an end that is not finite.
///
/// ```
/// let rock = [[3, -4], [3, 9], [4, 0]];
/// assert_eq!(planum::route::hull_detour(&rock, [0, 0], [6, 0])?.length, 10.0);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn hull_detour<T: Coord>(
    vertices: &[impl AsPoint<Coord = T>],
    start: impl AsPoint<Coord = T>,
    goal: impl AsPoint<Coord = T>,
) -> Result<Route<T>> {
    check_finite(vertices)?;
    let [start, goal] = finite_ends(start, goal)?;
    // The ends come first, so that they stand for any vertex at the same place.
    let points: Vec<_> =
        [start, goal].into_iter().chain(vertices.iter().map(AsPoint::to_point)).collect();
    let boundary = convex_hull_with(&points, Options::new().keep_collinear(true))?;
    let ring: Vec<_> = boundary.into_iter().map(|index| points[index]).collect();
    let place =
        |point, end| ring.iter().position(|&on| on == point).ok_or(Error::InsideHull { end });
    let (from, to) = (place(start, End::Start)?, place(goal, End::Goal)?);
    let ways = [1, ring.len() - 1].map(|step| {
        let (mut way, mut at) = (vec![start], from);
        while at != to {
            at = (at + step) % ring.len();
            if let [.., before, last] = way[..]
                && lies_on(last, before, ring[at])
            {
                way.pop();
            }
            way.push(ring[at]);
        }
        way.resize(way.len().max(2), goal);
        way
    });
    let route =
        |way: &Vec<_>| Route::through(&Vec::from_iter(way.iter().copied().map(Vertex::Given)));
    let [counter_clockwise, clockwise] = ways.each_ref().map(route);
    // Each length is within 8 ulps, which are at most 16 of the floats just below a power of two.
    let lengths = [counter_clockwise.length, clockwise.length].map(f64::to_bits);
    let order = if lengths[0].abs_diff(lengths[1]) > 32 {
        lengths[0].cmp(&lengths[1])
    } else {
        compare_lengths([&ways[0], &ways[1]])
    };
    Ok(if order.is_le() { counter_clockwise } else { clockwise })
}

pub(super) fn finite_ends<T: Coord>(
    start: impl AsPoint<Coord = T>,
    goal: impl AsPoint<Coord = T>,
) -> Result<[Point<T>; 2]> {
    let finite = |point: Point<T>, name| {
        if point.is_finite() {
            Ok(point)
        } else {
            Err(Error::InvalidArgument { name, expected: "finite" })
        }
    };
    Ok([finite(start.to_point(), "start")?, finite(goal.to_point(), "goal")?])
}
