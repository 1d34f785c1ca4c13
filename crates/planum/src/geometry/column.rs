//! The finished column.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::{Layout, Shape};
use crate::error::check_size;
use crate::kernel::point::check_finite;
use crate::{Coord, Error, Result};

/// A column of points, lines, polygons and collections, with its empty and null rows.
///
/// Its coordinates are checked once, when it is made, and it never changes afterwards. A clone
/// shares its memory. Make one with a [`Builder`](super::Builder), or from a [`Layout`] and a buffer.
/// See the [module](super) for an example.
#[derive(Clone)]
pub struct Geometries<T> {
    layout: Arc<Layout>,
    buffer: Arc<dyn AsRef<[[T; 2]]> + Send + Sync>,
}

impl<T: Coord> Geometries<T> {
    /// The column that `layout` describes. It takes over the `vertices` with no copy: a `Vec`, or
    /// any other owner of a slice that stays the same. See [`Layout`] for an example.
    ///
    /// # Errors
    /// [`Error::NonFinite`] with the row, [`Error::InvalidArgument`] if the layout has another number
    /// of vertices, or [`Error::TooLarge`].
    pub fn new(
        layout: Layout,
        vertices: impl AsRef<[[T; 2]]> + Send + Sync + 'static,
    ) -> Result<Self> {
        check_size(layout.types.len())?;
        Self::checked(Arc::new(layout), Arc::new(vertices))
    }

    fn checked(
        layout: Arc<Layout>,
        buffer: Arc<dyn AsRef<[[T; 2]]> + Send + Sync>,
    ) -> Result<Self> {
        let column = Self { layout, buffer };
        if column.vertices().len() != column.layout.vertex_count() {
            let expected = "as many as the layout counts";
            return Err(Error::InvalidArgument { name: "the vertices", expected });
        }
        if check_finite(column.vertices()).is_err() {
            let index =
                column.iter().take_while(|row| check_finite(row.vertices()).is_ok()).count();
            return Err(Error::NonFinite { index });
        }
        Ok(column)
    }

    /// The number of rows. See [`Layout::append`] for an example.
    #[inline]
    pub fn len(&self) -> usize {
        self.layout.types.len()
    }

    /// Whether there are no rows.
    ///
    /// ```
    /// assert!(planum::Geometries::<f64>::default().is_empty());
    /// ```
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The shape in a row, or `None` past the last. See [`Layout`] for an example.
    #[inline]
    pub fn get(&self, row: usize) -> Option<Shape<'_, T>> {
        (row < self.len()).then(|| self.row(row))
    }

    /// The shape of each row. See the [module](super) for an example.
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Shape<'_, T>> + Clone {
        self.rows(0..self.len())
    }

    /// The shapes of some rows that exist.
    #[inline]
    pub(crate) fn rows(
        &self,
        rows: std::ops::Range<usize>,
    ) -> impl ExactSizeIterator<Item = Shape<'_, T>> + Clone {
        let (layout, buffer) = (&*self.layout, self.vertices());
        rows.map(move |row| Shape::of_row(layout, buffer, row))
    }

    /// A row that is known to be there.
    #[inline]
    pub(crate) fn row(&self, row: usize) -> Shape<'_, T> {
        Shape::of_row(&self.layout, self.vertices(), row)
    }

    /// The parts of all rows, as one collection.
    #[inline]
    pub(crate) fn whole(&self) -> Shape<'_, T> {
        Shape::of_all(&self.layout, self.vertices())
    }

    /// Whether it is a clone of `other`.
    pub(crate) fn is_shared_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.layout, &other.layout) && std::ptr::eq(self.vertices(), other.vertices())
    }

    /// The vertices of all rows, in order. See [`Geometries::map`] for an example.
    #[inline]
    pub fn vertices(&self) -> &[[T; 2]] {
        (*self.buffer).as_ref()
    }

    /// The same shapes with every vertex changed, perhaps to another type.
    ///
    /// # Errors
    /// [`Error::NonFinite`], with the row.
    ///
    /// ```
    /// use planum::geometry::{Builder, GeometryType};
    ///
    /// let mut wells = Builder::new();
    /// wells.push(GeometryType::Point, [[[[1, 2]]]])?;
    /// let halved = wells.finish()?.map(|vertex| vertex.map(|value| f64::from(value) / 2.0))?;
    /// assert_eq!(halved.vertices(), [[0.5, 1.0]]);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn map<U: Coord>(&self, change: impl FnMut([T; 2]) -> [U; 2]) -> Result<Geometries<U>> {
        let vertices: Vec<_> = self.vertices().iter().copied().map(change).collect();
        Geometries::checked(Arc::clone(&self.layout), Arc::new(vertices))
    }
}

/// The parts of all rows, as one collection.
impl<'a, T: Coord> From<&'a Geometries<T>> for Shape<'a, T> {
    fn from(column: &'a Geometries<T>) -> Self {
        column.whole()
    }
}

// A column never changes, so a panic cannot leave it half changed.
impl<T> UnwindSafe for Geometries<T> {}
impl<T> RefUnwindSafe for Geometries<T> {}

impl<T: Coord> Default for Geometries<T> {
    fn default() -> Self {
        Self { layout: Arc::default(), buffer: Arc::new([]) }
    }
}

impl<T: Coord> PartialEq for Geometries<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<T: Coord> fmt::Debug for Geometries<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
