//! A set of points, lines and polygons.

use std::fmt;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::tree::{EdgeTree, Edges};
use crate::geometry::{Builder, GeometryType, Shape};
use crate::kernel::point::{check_finite, check_rings};
use crate::locate::Index;
use crate::{AsPoint, BoundingBox, Coord, Geometries, Point, Result};

/// Points, lines and polygons, for [`distance`](super::distance). Each is a part, numbered from 0
/// as it is added; an empty one keeps its number. Parts may cross and overlap.
///
/// The first question indexes only what it needs. The second builds an index of all, which later ones reuse
/// from any thread.
#[derive(Default)]
pub struct Set<T> {
    /// The parts are those of this column, until one is added; and otherwise those of `own`.
    shared: Option<Geometries<T>>,
    own: Builder<T>,
    tree: OnceLock<EdgeTree<T>>,
    was_asked: AtomicBool,
    /// Round the polygons, if there are any.
    bounds: OnceLock<Option<BoundingBox<T>>>,
    /// The polygons, if there are any, with each part as a feature.
    areas: OnceLock<Option<Index<T>>>,
}

/// A place in a [`Set`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Site {
    /// Each coordinate is the nearest `f64` to the true one.
    pub point: Point<f64>,
    /// The number of the part.
    pub part: usize,
    /// Where in that part it lies.
    pub element: Element,
}

/// A piece of a part. Points and lines have only ring 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Element {
    /// A vertex.
    Vertex {
        /// The number of its ring.
        ring: usize,
        /// Its index there.
        index: usize,
    },
    /// An edge, without its ends.
    Edge {
        /// The number of its ring.
        ring: usize,
        /// The index there of the vertex at which it starts.
        index: usize,
    },
    /// The inside of a polygon.
    Interior,
}

impl<T: Coord> Set<T> {
    /// An empty set. See [`distance`](super::distance) for an example.
    pub fn new() -> Self {
        Self::default()
    }

    /// The set of all that a column holds. Row after row, it numbers the row's
    /// [points](crate::geometry::Shape::points), then its [lines](crate::geometry::Shape::lines),
    /// then its [polygons](crate::geometry::Shape::polygons), each as one part; so empty ones have
    /// no number. A linear ring is a closed line, with no inside.
    ///
    /// It shares the column's memory, unless that has an empty part or a collection in another
    /// order.
    ///
    /// # Errors
    /// [`Error::TooLarge`](crate::Error::TooLarge).
    ///
    /// ```
    /// use planum::geometry::{Builder, GeometryType};
    /// use planum::proximity::{Set, distance};
    ///
    /// let mut column = Builder::new();
    /// column.push(GeometryType::MultiPoint, [[[[0, 0]]], [[[5, 5]]]])?;
    /// column.push(GeometryType::LineString, [[[[9, 0], [9, 9]]]])?;
    /// let set = Set::from_geometries(&column.finish()?)?;
    /// assert_eq!(distance(&set, Set::new().add_points(&[[8, 1]])?)?.sites[0].part, 2);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn from_geometries(column: &Geometries<T>) -> Result<Self> {
        let dimension = |part: Shape<'_, T>| match part.geometry_type() {
            Some(GeometryType::Point) => 0,
            Some(GeometryType::Polygon) => 2,
            _ => 1,
        };
        let is_numbered_as_stored = column.iter().all(|row| {
            row.parts().all(|part| !part.is_empty()) && row.parts().map(dimension).is_sorted()
        });
        if is_numbered_as_stored {
            return Ok(Self { shared: Some(column.clone()), ..Self::new() });
        }
        let mut own = Builder::new();
        for (row, wanted) in column.iter().flat_map(|row| [(row, 0), (row, 1), (row, 2)]) {
            let mut parts =
                row.parts().filter(|&part| dimension(part) == wanted && !part.is_empty());
            parts.try_for_each(|part| own.push_shape(part))?;
        }
        Ok(Self { own, ..Self::new() })
    }

    /// The set of one row.
    pub(crate) fn of_shape(shape: Shape<'_, T>) -> Result<Self> {
        let mut own = Builder::new();
        own.push_shape(shape)?;
        Ok(Self { own, ..Self::new() })
    }

    /// Adds each point as a part.
    ///
    /// # Errors
    /// [`Error::NonFinite`](crate::Error::NonFinite), with the vertex's index in this call, or
    /// [`Error::TooLarge`](crate::Error::TooLarge) from 2^31 vertices. The set is then unchanged.
    ///
    /// ```
    /// planum::proximity::Set::new().add_points(&[[0, 0], [3, 4]])?;
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn add_points<P: AsPoint<Coord = T>>(&mut self, points: &[P]) -> Result<&mut Self> {
        check_finite(points)?;
        self.edit()?.push(GeometryType::MultiPoint, points.iter().map(|point| [[point]]))?;
        Ok(self)
    }

    /// Adds the line through some vertices.
    ///
    /// # Errors
    /// As [`Set::add_points`].
    ///
    /// ```
    /// planum::proximity::Set::new().add_line(&[[0, 0], [3, 4], [9, 4]])?;
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn add_line<P: AsPoint<Coord = T>>(&mut self, vertices: &[P]) -> Result<&mut Self> {
        check_finite(vertices)?;
        self.edit()?.push(GeometryType::LineString, [[vertices]])?;
        Ok(self)
    }

    /// Adds a polygon: its rings, closed or not, and what they enclose by the even-odd rule.
    ///
    /// # Errors
    /// As [`Set::add_points`].
    ///
    /// ```
    /// let with_hole = [[[0, 0], [9, 0], [0, 9]], [[1, 1], [5, 1], [1, 5]]];
    /// planum::proximity::Set::new().add_polygon(&with_hole)?;
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn add_polygon<P: AsPoint<Coord = T>, R: AsRef<[P]>>(
        &mut self,
        rings: &[R],
    ) -> Result<&mut Self> {
        check_rings(rings.iter().map(R::as_ref))?;
        self.edit()?.push(GeometryType::Polygon, [rings.iter().map(R::as_ref)])?;
        Ok(self)
    }

    /// The parts, to be added to. That outdates the indexes.
    fn edit(&mut self) -> Result<&mut Builder<T>> {
        if let Some(column) = self.shared.take() {
            column.iter().try_for_each(|row| self.own.push_shape(row))?;
        }
        (self.tree, self.areas, self.was_asked, self.bounds) = Default::default();
        Ok(&mut self.own)
    }

    pub(super) fn whole(&self) -> Shape<'_, T> {
        self.shared.as_ref().map_or_else(|| self.own.whole(), Geometries::whole)
    }

    pub(super) fn size(&self) -> usize {
        self.whole().vertices().len()
    }

    /// Whether no question came before this one.
    pub(super) fn is_first_question(&self) -> bool {
        self.tree.get().is_none() && !self.was_asked.swap(true, Relaxed)
    }

    /// How many vertices the next question has to index.
    pub(super) fn unindexed(&self) -> usize {
        if self.tree.get().is_some() { 0 } else { self.size() }
    }

    /// The set is not empty.
    pub(crate) fn tree(&self) -> &EdgeTree<T> {
        self.tree.get_or_init(|| EdgeTree::new(self.whole()))
    }

    pub(crate) fn edges(&self) -> Edges<'_, T> {
        Edges { vertices: self.whole().vertices(), ends: &self.tree().ends }
    }

    /// The site at `point` on an edge, which is the input point `exact` if there is one.
    pub(super) fn site(
        &self,
        edges: Edges<'_, T>,
        edge: u32,
        exact: Option<Point<T>>,
        point: Point<f64>,
    ) -> Site {
        let end = edges.get(edge).iter().position(|&end| Some(end) == exact);
        let vertex = if end == Some(1) { edges.ends[edge as usize] } else { edge };
        let [part, ring, index] = self.whole().address(vertex).map(|number| number as usize);
        let element = match end {
            Some(_) => Element::Vertex { ring, index },
            None => Element::Edge { ring, index },
        };
        Site { point, part, element }
    }

    /// The first chain that starts in a polygon of `other`: the site here, and the site there.
    pub(super) fn start_within(&self, other: &Self) -> Result<Option<[Site; 2]>> {
        let (whole, vertices) = (self.whole(), self.whole().vertices());
        let bounds = other.bounds.get_or_init(|| {
            let areas = other
                .whole()
                .polygons()
                .filter_map(|area| BoundingBox::of_vertices(area.vertices()));
            areas.reduce(|a, b| a.union(&b))
        });
        let Some(bounds) = bounds else { return Ok(None) };
        for chain in whole.chain_ranges().filter(|chain| !chain.is_empty()) {
            let start = vertices[chain.start as usize].to_point();
            if !bounds.contains(start) {
                continue;
            }
            let Some(index) = other.areas()? else { break };
            if let Some(part) = index.locate(start)?.feature() {
                let point = start.to_f64();
                let inside = Site { point, part, element: Element::Interior };
                let [part, ring, index] = whole.address(chain.start).map(|number| number as usize);
                return Ok(Some([
                    Site { point, part, element: Element::Vertex { ring, index } },
                    inside,
                ]));
            }
        }
        Ok(None)
    }

    pub(crate) fn areas(&self) -> Result<&Option<Index<T>>> {
        if let Some(areas) = self.areas.get() {
            return Ok(areas);
        }
        let column = || self.shared.clone().map_or_else(|| self.own.clone().finish(), Ok);
        let column = self.whole().polygons().next().map(|_| column()).transpose()?;
        let index = column.map(|column| Index::of_shapes(&column, column.whole().parts()));
        Ok(self.areas.get_or_init(|| index))
    }
}

/// The copy builds its own index.
impl<T: Coord> Clone for Set<T> {
    fn clone(&self) -> Self {
        Self { shared: self.shared.clone(), own: self.own.clone(), ..Self::default() }
    }
}

impl<T> fmt::Debug for Set<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Set").finish_non_exhaustive()
    }
}
