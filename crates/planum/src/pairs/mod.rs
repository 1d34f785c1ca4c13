//! The closest and the farthest pair of points.

pub mod closest;
pub mod farthest;

use crate::kernel::coord::ordered;
use crate::{AsPoint, Metric};

/// Two of the points, and how far apart they are.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Pair {
    /// Their indices, the lesser first. Among pairs that tie exactly, this is the least.
    pub indices: [usize; 2],
    /// Their distance, within 4 ulps; infinite past the range of `f64`.
    pub distance: f64,
}

impl Pair {
    fn new<P: AsPoint>(points: &[P], a: usize, b: usize, metric: Metric) -> Self {
        let distance = metric.measure(points[a].to_point(), points[b].to_point());
        Self { indices: ordered(a, b).into(), distance }
    }
}
