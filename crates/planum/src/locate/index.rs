//! The prepared index.

use std::fmt;

use super::crossing::finite_query;
use super::grid::{Grid, as_boundary_cell};
use super::prepared::Prepared;
use super::{Location, Place};
use crate::error::check_size;
use crate::geometry::{GeometryType, Layout, Shape};
use crate::index::sort::Grouped;
use crate::kernel::point::{check_finite, check_rings};
use crate::{AsPoint, Coord, Geometries, Point, Result, parallel};

const BLOCK: usize = 1 << 9;
const LEAST_BATCH: usize = 1 << 13;
const LARGEST_BATCH: usize = 1 << 18;

/// Polygons prepared for locating many points. It shares the memory of a column, or keeps a copy of
/// slices. Threads can share it.
///
/// It holds features, each a multipolygon. The answer for a point is the first feature that holds
/// it, else the first that it borders, each judged as by [`in_multipolygon`](super::in_multipolygon).
///
/// Building takes O(n log n) time at worst and O(n) memory for n vertices. Most points then take
/// constant time, and those near an edge about O(log n). A polygon whose edges lie close together,
/// such as a spiral or a slanted comb, gets a search tree of O(n log n) memory once enough points
/// have asked for it, and takes O(log² n) a point. Two inputs are slower, at worst O(n) a point:
/// a polygon whose long edges cross one another many times, and thousands of polygons
/// that all wind close to the point.
///
/// ```
/// use planum::locate::{Index, Location};
///
/// let index = Index::of_ring(&[[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]])?;
/// let places = index.locate_all(&[[1.0, 1.0], [5.0, 5.0]])?;
/// assert_eq!(places[0].location(), Location::Inside);
/// assert_eq!(places[1].location(), Location::Outside);
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone)]
pub struct Index<T> {
    prepared: Prepared<T>,
    grid: Grid<T>,
}

impl<T: Coord> Index<T> {
    /// Prepares features, each a slice of polygons. An empty one keeps its number.
    ///
    /// # Errors
    /// [`Error::NonFinite`](crate::Error::NonFinite), with vertices counted through all features;
    /// or [`Error::TooLarge`](crate::Error::TooLarge) from 2^31 vertices or features.
    ///
    /// ```
    /// let triangle = |x| vec![vec![[x, 0], [x + 4, 0], [x, 4]]];
    /// let features = [vec![triangle(0)], vec![triangle(10), triangle(20)]];
    /// let index = planum::locate::Index::of_features(&features)?;
    /// assert_eq!(index.locate([21, 1])?.feature(), Some(1));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn of_features<P, R, G, F>(features: &[F]) -> Result<Self>
    where
        P: AsPoint<Coord = T>,
        R: AsRef<[P]>,
        G: AsRef<[R]>,
        F: AsRef<[G]>,
    {
        check_size(features.len())?;
        let rings = features.iter().flat_map(F::as_ref).flat_map(G::as_ref).map(R::as_ref);
        let count = check_rings(rings.clone())?;
        check_size(count)?;
        let (mut layout, mut vertices) = (Layout::new(), Vec::<[T; 2]>::with_capacity(count));
        for polygons in features.iter().map(F::as_ref) {
            let sizes =
                polygons.iter().map(|rings| rings.as_ref().iter().map(|r| r.as_ref().len()));
            layout.push(GeometryType::MultiPolygon, sizes)?;
        }
        rings.for_each(|ring| vertices.extend(ring.iter().map(|p| <[T; 2]>::from(p.to_point()))));
        Self::from_geometries(&Geometries::new(layout, vertices)?)
    }

    /// Prepares a column, each row a feature. Only its polygons count, and a row that has none keeps
    /// its number. No vertex is copied.
    ///
    /// # Errors
    /// None at present, as a column is checked when it is made.
    ///
    /// ```
    /// use planum::geometry::{Builder, GeometryType};
    ///
    /// let mut plots = Builder::new();
    /// plots.push_null();
    /// plots.push(GeometryType::Polygon, [[[[0, 0], [4, 0], [0, 4]]]])?;
    /// let index = planum::locate::Index::from_geometries(&plots.finish()?)?;
    /// assert_eq!(index.locate([1, 1])?.feature(), Some(1));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn from_geometries(features: &Geometries<T>) -> Result<Self> {
        Ok(Self::of_shapes(features, features.iter()))
    }

    /// Each of the `features` is a shape of the `column`.
    pub(crate) fn of_shapes<'a>(
        column: &Geometries<T>,
        features: impl Iterator<Item = Shape<'a, T>>,
    ) -> Self {
        let prepared = Prepared::new(column, features);
        Self { grid: Grid::new(&prepared), prepared }
    }

    /// Prepares polygons, each a feature of its own.
    ///
    /// # Errors
    /// As [`Index::of_features`].
    ///
    /// ```
    /// let obstacles = [[[[0, 0], [4, 0], [0, 4]]], [[[5, 0], [9, 0], [5, 4]]]];
    /// let index = planum::locate::Index::of_polygons(&obstacles)?;
    /// assert_eq!(index.locate([6, 1])?.feature(), Some(1));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn of_polygons<P: AsPoint<Coord = T>, R: AsRef<[P]>, G: AsRef<[R]>>(
        polygons: &[G],
    ) -> Result<Self> {
        Self::of_features(polygons.as_chunks::<1>().0)
    }

    /// Prepares one polygon, as feature 0.
    ///
    /// # Errors
    /// As [`Index::of_features`].
    ///
    /// ```
    /// let with_hole = [[[0, 0], [9, 0], [0, 9]], [[1, 1], [5, 1], [1, 5]]];
    /// assert_eq!(planum::locate::Index::of_polygon(&with_hole)?.locate([2, 2])?.feature(), None);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn of_polygon<P: AsPoint<Coord = T>, R: AsRef<[P]>>(rings: &[R]) -> Result<Self> {
        Self::of_polygons(&[rings])
    }

    /// Prepares one ring, as feature 0.
    ///
    /// # Errors
    /// As [`Index::of_features`].
    ///
    /// ```
    /// let index = planum::locate::Index::of_ring(&[(0, 0), (4, 0), (0, 4)])?;
    /// assert_eq!(index.locate((1, 1))?.feature(), Some(0));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn of_ring<P: AsPoint<Coord = T>>(ring: &[P]) -> Result<Self> {
        Self::of_polygon(&[ring])
    }

    /// Where one point lies.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`](crate::Error::InvalidArgument) if it is not finite.
    ///
    /// ```
    /// # use planum::locate::{Index, Location};
    /// let index = Index::of_ring(&[[0, 0], [4, 0], [0, 4]])?;
    /// assert_eq!(index.locate([4, 0])?.location(), Location::Boundary);
    /// # Ok::<(), planum::Error>(())
    /// ```
    #[inline]
    pub fn locate(&self, point: impl AsPoint<Coord = T>) -> Result<Place> {
        finite_query(point).map(|point| self.place(point))
    }

    /// Where each point lies, in order, found on all threads.
    ///
    /// # Errors
    /// [`Error::NonFinite`](crate::Error::NonFinite), with the index of the first such point.
    ///
    /// ```
    /// let index = planum::locate::Index::of_ring(&[[0, 0], [4, 0], [0, 4]])?;
    /// let places = index.locate_all(&[[1, 1], [3, 3], [2, 1]])?;
    /// assert_eq!(places.iter().filter_map(|place| place.feature()).count(), 2);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn locate_all<P: AsPoint<Coord = T>>(&self, points: &[P]) -> Result<Vec<Place>> {
        let mut places = vec![Place::OUTSIDE; points.len()];
        let workers = parallel::workers_for(points.len(), LEAST_BATCH);
        let size = points.len().div_ceil(workers).clamp(1, LARGEST_BATCH);
        let jobs = points.chunks(size).zip(places.chunks_mut(size)).collect();
        let done = parallel::map(jobs, |(points, places)| self.place_batch(points, places));
        if done.contains(&false) {
            check_finite(points)?;
        }
        Ok(places)
    }

    /// Returns whether all the points are finite. If not, the places mean nothing.
    fn place_batch<P: AsPoint<Coord = T>>(&self, points: &[P], places: &mut [Place]) -> bool {
        let (mut finite, mut near_edges, outer) = (true, Vec::new(), self.grid.outer_cell());
        let blocks = points.chunks(BLOCK).zip(places.chunks_mut(BLOCK));
        for ((points, places), first) in blocks.zip((0u32..).step_by(BLOCK)) {
            // With no branch on what a cell holds, the cache misses of many points overlap.
            for (point, place) in points.iter().map(P::to_point).zip(&mut *places) {
                finite &= point.is_finite();
                *place = Place(self.grid.look_up(point));
            }
            if !finite {
                return false;
            }
            for ((point, place), at) in points.iter().zip(places).zip(first..) {
                match as_boundary_cell(place.0) {
                    // Points beyond the frame are not near one another, so grouping gains nothing.
                    Some(cell) if Some(cell) == outer => {
                        *place = self.place_among(cell, point.to_point())
                    }
                    Some(cell) => near_edges.push((cell, at)),
                    None => {}
                }
            }
        }
        // Taken cell by cell, points find the edges that they need in the cache. Consecutive cells
        // share a bucket if there would be more buckets than points.
        let cells = self.grid.boundary_cell_count();
        let shift = (cells / (near_edges.len() + 1) + 1).next_power_of_two().ilog2();
        let keyed = near_edges.iter().map(|&(cell, at)| {
            (cell as usize >> shift, (cell, at, points[at as usize].to_point()))
        });
        for (cell, at, point) in Grouped::new((cells >> shift) + 1, keyed).items {
            places[at as usize] = self.place_among(cell, point);
        }
        true
    }

    #[inline(always)]
    pub(crate) fn place(&self, point: Point<T>) -> Place {
        let found = self.grid.look_up(point);
        as_boundary_cell(found).map_or(Place(found), |cell| self.place_among(cell, point))
    }

    #[inline(never)]
    fn place_among(&self, cell: u32, point: Point<T>) -> Place {
        let cell = self.grid.boundary_cell(cell);
        let (mut holder, mut bordered) = (cell.cover, u32::MAX);
        self.grid.search(cell, point, |polygons, shortcuts| {
            for (at, &polygon) in polygons.iter().enumerate() {
                if polygon >= holder {
                    break;
                }
                let quickly = shortcuts
                    .get(at)
                    .and_then(|&shortcut| self.prepared.locate_by(shortcut, point));
                match quickly.unwrap_or_else(|| self.prepared.locate(polygon, point)) {
                    Location::Inside => holder = polygon,
                    Location::Boundary => bordered = bordered.min(polygon),
                    Location::Outside => {}
                }
            }
            holder
        });
        match [holder, bordered].map(|polygon| self.prepared.polygons.get(polygon as usize)) {
            [Some(polygon), _] => Place::new(Location::Inside, polygon.feature),
            [None, Some(polygon)] => Place::new(Location::Boundary, polygon.feature),
            [None, None] => Place::OUTSIDE,
        }
    }
}

impl<T> fmt::Debug for Index<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Index")
            .field("polygons", &self.prepared.polygons.len())
            .finish_non_exhaustive()
    }
}
