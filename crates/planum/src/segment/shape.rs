//! Segments, and the types that can stand for one.

use crate::error::check_size;
use crate::{AsPoint, BoundingBox, Coord, Error, Point, Result};

/// The points from `start` to `end`, both included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C)]
pub struct Segment<T> {
    /// One end.
    pub start: Point<T>,
    /// The other end, which may be the same.
    pub end: Point<T>,
}

impl<T: Coord> Segment<T> {
    /// The segment between two points.
    ///
    /// ```
    /// assert_eq!(planum::segment::Segment::new([0, 0], [4, 2]).end.x, 4);
    /// ```
    #[inline(always)]
    pub fn new<P: AsPoint<Coord = T>>(start: P, end: P) -> Self {
        Self { start: start.to_point(), end: end.to_point() }
    }

    /// The same segment, starting at its lesser end.
    #[inline(always)]
    pub(crate) fn rightwards(self) -> Self {
        let ends = [self.start, self.end];
        let first = usize::from(self.end.precedes(self.start));
        Self { start: ends[first], end: ends[1 - first] }
    }

    #[inline(always)]
    pub(crate) fn bounds(self) -> BoundingBox<T> {
        BoundingBox::spanning(self.start, self.end)
    }

    /// Whether it converts to `f64` exactly.
    #[inline(always)]
    pub(crate) fn fits_f64(self) -> bool {
        self.start.x.fits_f64()
            & self.start.y.fits_f64()
            & self.end.x.fits_f64()
            & self.end.y.fits_f64()
    }

    /// `[x1, y1, x2, y2]`, each the nearest `f64`.
    #[inline(always)]
    pub(crate) fn approx(self) -> [f64; 4] {
        [self.start.x.approx(), self.start.y.approx(), self.end.x.approx(), self.end.y.approx()]
    }
}

/// Anything that is a segment: [`Segment`], `[x1, y1, x2, y2]`, two points in an array or a tuple,
/// or a type of your own.
///
/// ```
/// use planum::segment::intersects;
///
/// assert!(intersects([0, 0, 2, 2], [0, 2, 2, 0])?);
/// assert!(intersects([[0, 0], [2, 2]], [[0, 2], [2, 0]])?);
/// # Ok::<(), planum::Error>(())
/// ```
pub trait AsSegment: Sync {
    /// The type of its coordinates.
    type Coord: Coord;

    /// Its ends. This is called often, so it must be cheap, and the same every time.
    fn to_segment(&self) -> Segment<Self::Coord>;
}

impl<T: Coord> AsSegment for Segment<T> {
    type Coord = T;

    #[inline(always)]
    fn to_segment(&self) -> Self {
        *self
    }
}

impl<T: Coord> AsSegment for [T; 4] {
    type Coord = T;

    #[inline(always)]
    fn to_segment(&self) -> Segment<T> {
        Segment::new([self[0], self[1]], [self[2], self[3]])
    }
}

impl<P: AsPoint> AsSegment for [P; 2] {
    type Coord = P::Coord;

    #[inline(always)]
    fn to_segment(&self) -> Segment<P::Coord> {
        Segment::new(&self[0], &self[1])
    }
}

impl<P: AsPoint> AsSegment for (P, P) {
    type Coord = P::Coord;

    #[inline(always)]
    fn to_segment(&self) -> Segment<P::Coord> {
        Segment::new(&self.0, &self.1)
    }
}

impl<S: AsSegment> AsSegment for &S {
    type Coord = S::Coord;

    #[inline(always)]
    fn to_segment(&self) -> Segment<S::Coord> {
        S::to_segment(self)
    }
}

/// Fails with the first segment that is not finite, or if there are too many to index.
#[inline]
pub(crate) fn check_segments<S: AsSegment>(segments: &[S]) -> Result<()> {
    check_size(segments.len())?;
    let finite = |Segment { start, end }: Segment<_>| start.is_finite() & end.is_finite();
    let first_bad = segments.iter().position(|segment| !finite(segment.to_segment()));
    first_bad.map_or(Ok(()), |index| Err(Error::NonFinite { index }))
}
