//! Targets, prepared for many queries.

use std::fmt;
use std::sync::OnceLock;

use super::points::{self, finite_query};
use super::shapes::{self, Forest};
use super::{Neighbours, Options, batch};
use crate::error::check_size;
use crate::geometry::{Builder, GeometryType};
use crate::index::hilbert;
use crate::index::kd_tree::{Item, KdTree};
use crate::kernel::point::check_finite;
use crate::relate::{Indexes, Operand};
use crate::topology::mesh::NONE;
use crate::{AsPoint, Coord, Geometries, Result, parallel};

/// Threads take so many queries at a time.
const BATCH: usize = 256;

/// Points or shapes among which neighbours are sought. Threads can share it.
///
/// Preparing takes O(n log n), and a query usually O(log n + k), however many points are equal. It takes longer if
/// most targets are almost equally far from it, as from the centre of a circle of them.
/// See the [module](super) for an example.
pub struct Index<T> {
    /// If every target is a point.
    tree: Option<KdTree<T>>,
    /// For points, it is made when a shape first asks.
    forest: OnceLock<Forest<T>>,
    /// How many targets there are, with the empty ones.
    len: usize,
}

fn are_points<T: Coord>(column: &Geometries<T>) -> bool {
    column.iter().all(|shape| shape.vertices().len() <= 1)
}

/// The rows that are not empty, in a column of points.
fn filled_rows<T: Coord>(column: &Geometries<T>) -> impl Iterator<Item = u32> {
    column.iter().zip(0..).filter(|(shape, _)| !shape.is_empty()).map(|(_, row)| row)
}

/// Puts the neighbours of some `rows` among those of `len` rows, of which the others have none.
fn spread(found: Neighbours, rows: impl Iterator<Item = u32>, len: usize) -> Neighbours {
    if found.len() == len {
        return found;
    }
    let mut places = vec![None; len];
    rows.enumerate().for_each(|(at, row)| places[row as usize] = Some(at));
    places.into_iter().map(|at| at.into_iter().flat_map(|at| found.of(at))).collect()
}

impl<T: Coord> Index<T> {
    /// Prepares points.
    ///
    /// # Errors
    /// [`Error::NonFinite`](crate::Error::NonFinite) or [`Error::TooLarge`](crate::Error::TooLarge).
    pub fn new<P: AsPoint<Coord = T>>(points: &[P]) -> Result<Self> {
        check_finite(points)?;
        check_size(points.len())?;
        Ok(Self {
            tree: Some(KdTree::new(points.iter().map(P::to_point))),
            forest: OnceLock::new(),
            len: points.len(),
        })
    }

    /// Prepares the rows of a column. A null or empty one is nobody's neighbour.
    ///
    /// # Errors
    /// [`Error::TooLarge`](crate::Error::TooLarge).
    ///
    /// ```
    /// use planum::geometry::{Builder, GeometryType};
    /// use planum::neighbours::{Index, Options};
    ///
    /// let mut roads = Builder::new();
    /// roads.push(GeometryType::LineString, [[[[0, 0], [10, 0]]]])?;
    /// roads.push(GeometryType::LineString, [[[[0, 5], [10, 5]]]])?;
    /// let roads = roads.finish()?;
    /// let index = Index::from_geometries(&roads)?;
    /// assert_eq!(index.nearest([4, 3], Options::new())?, [(1, 2.0)]);
    /// assert_eq!(index.nearest_others(Options::new())?.distances(0), [5.0]);
    /// assert_eq!(index.nearest_to_shapes(&roads, Options::new())?.distances(0), [0.0]);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn from_geometries(column: &Geometries<T>) -> Result<Self> {
        if are_points(column) {
            let points = column.vertices().iter().zip(filled_rows(column));
            let items = points.map(|(&at, index)| Item { at: at.into(), index }).collect();
            return Ok(Self {
                tree: Some(KdTree::of_items(items)),
                forest: OnceLock::new(),
                len: column.len(),
            });
        }
        Ok(Self { tree: None, forest: Forest::new(column.clone()).into(), len: column.len() })
    }

    /// The index and the distance of each neighbour of one point. See [`Options`] for an example.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`](crate::Error::InvalidArgument) for an option, or a query that is not finite.
    pub fn nearest(
        &self,
        query: impl AsPoint<Coord = T>,
        options: Options,
    ) -> Result<Vec<(usize, f64)>> {
        let (query, options) = (finite_query(query.to_point())?, options.checked()?);
        let wide = |(index, distance): (u32, f64)| (index as usize, distance);
        if let Some(tree) = &self.tree {
            let mut search = points::Search::new(tree, options);
            search.run(query, NONE, &mut ());
            return Ok(search.results().map(wide).collect());
        }
        let mut search = shapes::Search::new(self.forest()?, options);
        search.run(&Operand::unindexed(column_of(&[query])?.row(0)), NONE)?;
        Ok(search.results().map(wide).collect())
    }

    /// The neighbours of many points, on all threads. See the [module](super) for an example.
    ///
    /// # Errors
    /// As [`Index::new`] for the queries, or [`Error::InvalidArgument`](crate::Error::InvalidArgument) for an option.
    pub fn nearest_all<P: AsPoint<Coord = T>>(
        &self,
        queries: &[P],
        options: Options,
    ) -> Result<Neighbours> {
        check_finite(queries)?;
        check_size(queries.len())?;
        let (options, query) = (options.checked()?, |at: usize| queries[at].to_point());
        match &self.tree {
            Some(tree) => Ok(batch::search(tree, queries.len(), &query, &|_| NONE, options)),
            None => self.among_shapes(&column_of(queries)?, false, options),
        }
    }

    /// The neighbours of each row of a column. A null or empty one has none. See [`Index::from_geometries`] for an
    /// example.
    ///
    /// # Errors
    /// As [`Index::nearest_all`].
    pub fn nearest_to_shapes(
        &self,
        queries: &Geometries<T>,
        options: Options,
    ) -> Result<Neighbours> {
        if are_points(queries) {
            let found = self.nearest_all(queries.vertices(), options)?;
            return Ok(spread(found, filled_rows(queries), queries.len()));
        }
        self.among_shapes(queries, false, options.checked()?)
    }

    /// The neighbours of each target among the others. See [`Index::from_geometries`] for an example.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`](crate::Error::InvalidArgument) for an option.
    pub fn nearest_others(&self, options: Options) -> Result<Neighbours> {
        let options = options.checked()?;
        if let Some(tree) = &self.tree {
            let points = by_row(tree, self.len);
            let found = batch::search(
                tree,
                points.len(),
                &|at| points[at].at,
                &|at| points[at].index,
                options,
            );
            return Ok(spread(found, points.iter().map(|point| point.index), self.len));
        }
        self.among_shapes(&self.forest()?.targets.column, true, options)
    }

    fn forest(&self) -> Result<&Forest<T>> {
        if let Some(forest) = self.forest.get() {
            return Ok(forest);
        }
        let mut column = Builder::new();
        let points = self.tree.iter().flat_map(|tree| by_row(tree, self.len));
        let mut points = points.peekable();
        for row in 0..self.len as u32 {
            match points.next_if(|point| point.index == row) {
                Some(point) => column.push(GeometryType::Point, [[[point.at]]])?,
                None => column.push_null(),
            }
        }
        let column = column.finish()?;
        Ok(self.forest.get_or_init(|| Forest::new(column)))
    }

    /// If the `queries` are the targets, none is its own neighbour.
    fn among_shapes(
        &self,
        queries: &Geometries<T>,
        are_targets: bool,
        options: Options,
    ) -> Result<Neighbours> {
        // Along a Hilbert curve, each query finds the trees cached.
        let starts = queries.iter().zip(0..).filter_map(|(shape, index)| {
            Some(Item { at: (*shape.vertices().first()?).into(), index })
        });
        let (forest, mut order) = (self.forest()?, Vec::from_iter(starts));
        hilbert::sort(&mut order);
        let parts = parallel::map(order.chunks(BATCH).collect(), |batch| {
            let (mut search, mut found) =
                (shapes::Search::new(forest, options), Neighbours::default());
            for &Item { index, .. } in batch {
                let own = if are_targets { index } else { NONE };
                search.run(
                    &Operand::new(queries.row(index as usize), queries, &Indexes::default()),
                    own,
                )?;
                found.push(search.results());
            }
            Ok(found)
        });
        let (parts, mut places) =
            (parts.into_iter().collect::<Result<Vec<_>>>()?, vec![None; queries.len()]);
        order.iter().enumerate().for_each(|(at, item)| places[item.index as usize] = Some(at));
        Ok(places
            .into_iter()
            .map(|at| at.into_iter().flat_map(|at| parts[at / BATCH].of(at % BATCH)))
            .collect())
    }
}

fn column_of<P: AsPoint>(points: &[P]) -> Result<Geometries<P::Coord>> {
    let mut column = Builder::new();
    points.iter().try_for_each(|point| column.push(GeometryType::Point, [[[point.to_point()]]]))?;
    column.finish()
}

/// The points of a tree, in the order of their indices, which are under `len`.
fn by_row<T: Coord>(tree: &KdTree<T>, len: usize) -> Vec<Item<T>> {
    let mut points = vec![Item { at: Default::default(), index: NONE }; len];
    tree.all_items().iter().for_each(|item| points[item.index as usize] = *item);
    points.retain(|point| point.index != NONE);
    points
}

impl<T> fmt::Debug for Index<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Index").finish_non_exhaustive()
    }
}
