//! How the lengths in a network are measured.

use planum::path::Surface;

use crate::earth::geodesic;
use crate::{Result, Written};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ruler {
    Plane,
    /// Great circles, in metres.
    Sphere,
    /// Geodesics on WGS 84, in metres.
    Ellipsoid,
}

impl Ruler {
    /// What guides a search, and finds the nearest node.
    pub(super) fn surface(self) -> Surface {
        if self == Self::Plane { Surface::Plane } else { Surface::Earth }
    }

    pub(super) fn distance(self, from: Written, to: Written) -> Result<f64> {
        Ok(match (from.whole(), to.whole()) {
            _ if self == Self::Ellipsoid => geodesic::distance(from.nearest(), to.nearest()),
            (Some(from), Some(to)) => self.surface().distance(from, to)?,
            _ => self.surface().distance(from.nearest(), to.nearest())?,
        })
    }

    pub(super) fn length(self, line: &[Written]) -> Result<f64> {
        line.windows(2).map(|edge| self.distance(edge[0], edge[1])).sum()
    }
}
