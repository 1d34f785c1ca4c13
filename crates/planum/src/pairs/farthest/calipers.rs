//! Rotating calipers: half a turn of two parallel lines round the hull.

use std::cmp::Ordering;

use super::search::{Search, Step};
use crate::kernel::predicates::cross_sign;
use crate::{AsPoint, Observer, Result, convex_hull};

/// Offers each antipodal pair: two corners that the jaws hold throughout some range of angles.
///
/// Every farthest pair is one: the lines perpendicular to it touch the hull at its ends alone. A
/// corner has the lowest index among its copies, so the least pair is among them too.
pub(super) fn rotate<P: AsPoint>(
    points: &[P],
    search: &mut Search<P::Coord, impl Observer<Step>>,
) -> Result<()> {
    let mut hull = convex_hull(points)?;
    search.report(|| Step::Hull { corners: hull.clone() });
    let count = hull.len();
    if count < 2 {
        return Ok(());
    }
    let ring: Vec<_> = hull.iter().chain(&hull[..1]).map(|&at| points[at].to_point()).collect();
    hull.push(hull[0]);
    let greatest = ring.windows(2).take_while(|edge| edge[0].precedes(edge[1])).count();
    let (mut low, mut high) = (0, greatest);
    while low < greatest || high < count {
        search.offer([hull[low], hull[high]], [ring[low], ring[high]]);
        let first = match (low < greatest, high < count) {
            (true, true) => cross_sign(ring[low], ring[low + 1], ring[high], ring[high + 1]),
            (true, false) => Ordering::Less,
            (false, _) => Ordering::Greater,
        };
        if first.is_le() {
            search
                .report(|| Step::Rotate { edge: [hull[low], hull[low + 1]], opposite: hull[high] });
        }
        low += usize::from(first.is_le());
        if first.is_ge() {
            search.report(|| Step::Rotate {
                edge: [hull[high], hull[high + 1]],
                opposite: hull[low],
            });
        }
        high += usize::from(first.is_ge());
    }
    Ok(())
}
