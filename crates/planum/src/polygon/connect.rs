//! A simple polygon through given points, by sorting them about an extreme one.

use super::Step;
use crate::index::ordering::Sort;
use crate::kernel::point::check_finite;
use crate::kernel::predicates::cross_sign;
use crate::trace::report;
use crate::{AsPoint, Error, Observer, Result};

/// The indices of a simple ring through every distinct point, in O(n log n).
///
/// It starts at the least point by x, then y, visits the others by their angle about it, runs
/// counter-clockwise, and is not closed. Of equal points, the lowest index is used.
///
/// # Errors
/// [`Error::NonFinite`], or [`Error::AllCollinear`] if no three of the points make a triangle.
///
/// ```
/// let points = [[0, 1], [2, 0], [0, 0], [0, 2], [1, 0]];
/// assert_eq!(planum::polygon::connect(&points), Ok(vec![2, 4, 1, 3, 0]));
/// ```
pub fn connect<P: AsPoint>(points: &[P]) -> Result<Vec<usize>> {
    connect_observed(points, &mut ())
}

/// [`connect`], reporting its steps.
///
/// # Errors
/// As for [`connect`].
///
/// ```
/// use planum::polygon::{Step, connect_observed};
///
/// let mut steps = Vec::new();
/// connect_observed(&[[4, 0], [0, 0], [1, 3]], &mut steps)?;
/// assert_eq!(steps[..2], [Step::Pivot { point: 1 }, Step::Sorted { order: vec![0, 2] }]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn connect_observed<P: AsPoint>(
    points: &[P],
    observer: &mut impl Observer<Step>,
) -> Result<Vec<usize>> {
    check_finite(points)?;
    let numbered = points.iter().map(P::to_point).enumerate();
    let (start, pivot) =
        numbered.clone().min_by(|a, b| a.1.order(b.1)).ok_or(Error::AllCollinear)?;
    report(observer, || Step::Pivot { point: start });

    // All others lie within a half-turn, and along a ray the lesser point is the nearer.
    let by_angle = |a, b| cross_sign(pivot, b, pivot, a);
    let mut others: Vec<_> = numbered.filter(|&(_, point)| point != pivot).collect();
    others.sort_with(|&(i, a), &(j, b)| by_angle(a, b).then_with(|| a.order(b).then(i.cmp(&j))));
    others.dedup_by_key(|&mut (_, point)| point);
    let mut ring: Vec<_> = [start].into_iter().chain(others.iter().map(|other| other.0)).collect();
    report(observer, || Step::Sorted { order: ring[1..].to_vec() });

    let &(_, last) = others.last().ok_or(Error::AllCollinear)?;
    let before_last_ray = others.partition_point(|&(_, point)| by_angle(point, last).is_lt());
    if before_last_ray == 0 {
        return Err(Error::AllCollinear);
    }
    let last_ray = &mut ring[1 + before_last_ray..];
    if last_ray.len() > 1 {
        last_ray.reverse();
        report(observer, || Step::ReverseLastRay { points: last_ray.to_vec() });
    }
    for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        report(observer, || Step::Edge { from, to });
    }
    Ok(ring)
}
