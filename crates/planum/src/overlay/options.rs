//! What is asked of an overlay.

/// What two regions make.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// What is in either.
    Union,
    /// What is in both.
    Intersection,
    /// What is in the first and not in the second.
    Difference,
    /// What is in just one.
    Xor,
}

impl Operation {
    /// Whether it keeps a face, given a bit for each region that covers it.
    #[inline(always)]
    pub(super) fn keeps(self, cover: u8) -> bool {
        let table = match self {
            Self::Union => 0b1110,
            Self::Intersection => 0b1000,
            Self::Difference => 0b0010,
            Self::Xor => 0b0110,
        };
        table >> cover & 1 == 1
    }
}

/// Which points are inside a polygon whose rings cross or nest in any way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fill {
    /// Those that its rings go round an odd number of times.
    #[default]
    EvenOdd,
    /// Those that its rings do not go round equally often in each direction.
    NonZero,
}

/// How a result is rounded. By default that is to the nearest values of its type.
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
/// use planum::overlay::{Options, dissolve};
///
/// let mut plots = Builder::new();
/// plots.push(GeometryType::Polygon, [[[[0.0, 0.0], [0.3, 0.0], [0.3, 1.0]]]])?;
/// plots.push(GeometryType::Polygon, [[[[0.1 + 0.2, 0.0], [1.0, 0.0], [0.1 + 0.2, 1.0]]]])?;
/// let plots = plots.finish()?;
/// let parts = |options| dissolve(&plots, options).map(|all| all.get(0).unwrap().parts().len());
/// assert_eq!((parts(Options::new())?, parts(Options::new().grid(0.001))?), (2, 1));
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct Options {
    pub(super) grid: Option<f64>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Rounds the input, and then the result, to multiples of a positive `step`. That joins borders whose vertices
    /// differ in their last digits. For whole numbers the step must be whole.
    pub fn grid(self, step: f64) -> Self {
        Self { grid: Some(step) }
    }
}
