//! What is asked of a mesh.

use crate::{Error, Result};

/// How good the triangles must be. By default no point is added for that.
///
/// Refinement always ends. It leaves a triangle [bad](super::Triangulation::bad) at a corner of the input that is
/// too sharp, where the coordinates have no room for another point, or when its budget is spent.
///
/// ```
/// use planum::delaunay::{Options, triangulate_with};
///
/// let options = Options::new().min_angle(30.0).max_area(0.01).max_added(10);
/// let mesh = triangulate_with(&[[0, 0], [1, 0], [0, 1]], options)?;
/// assert!(mesh.added().len() == 10 && mesh.is_over_budget());
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct Options {
    pub(super) min_angle: f64,
    pub(super) max_area: Option<f64>,
    max_added: Option<usize>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The least angle of a triangle, in degrees from 0 to 30. It is raised by a few ulps, and then held exactly.
    pub fn min_angle(self, degrees: f64) -> Self {
        Self { min_angle: degrees, ..self }
    }

    /// The greatest area of a triangle, which must be positive.
    pub fn max_area(self, area: f64) -> Self {
        Self { max_area: Some(area), ..self }
    }

    /// The most points that refinement may add. By default that is 100,000, plus 100 for each point of the input,
    /// plus 2 for each `max_area` of the region; and at most 20 million.
    pub fn max_added(self, points: usize) -> Self {
        Self { max_added: Some(points), ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        if !(0.0..=30.0).contains(&self.min_angle) {
            Err(Error::InvalidArgument {
                name: "the least angle",
                expected: "from 0 to 30 degrees",
            })
        } else if self.max_area.is_some_and(|area| !(area > 0.0 && area.is_finite())) {
            Err(Error::InvalidArgument {
                name: "the greatest area",
                expected: "positive and finite",
            })
        } else {
            Ok(())
        }
    }

    pub(super) fn refines(&self) -> bool {
        self.min_angle > 0.0 || self.max_area.is_some()
    }

    pub(super) fn budget(&self, points: usize, area: f64) -> usize {
        let for_area = self.max_area.map_or(0.0, |most| 2.0 * area / most);
        let usual = (1e5 + 100.0 * points as f64 + for_area).min(2e7) as usize;
        self.max_added.unwrap_or(usual).min(super::MOST_VERTICES - points)
    }
}
