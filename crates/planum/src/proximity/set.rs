//! A set of points, lines and polygons.

use std::fmt;
use std::sync::OnceLock;

use super::capsule::Edge;
use super::tree::Tree;
use crate::error::check_size;
use crate::locate::Index;
use crate::{AsPoint, Coord, Error, Geometries, Point, Result};

/// Points, lines and polygons, for [`distance`](super::distance). Each is a part, numbered from 0
/// as it is added; an empty one keeps its number. Parts may cross and overlap.
///
/// The first question builds an index, which later ones reuse from any thread.
#[derive(Default)]
pub struct Set<T> {
    /// Chain after chain. Rings are closed, and a lone point is there twice.
    vertices: Vec<Point<T>>,
    chains: Vec<Chain>,
    parts: usize,
    tree: OnceLock<Tree<T>>,
    /// The polygons, and the part of each.
    areas: OnceLock<(Index<T>, Vec<u32>)>,
}

/// A point, a line or a ring: the vertices `first..=last`, of which the caller gave `given`.
#[derive(Clone)]
struct Chain {
    first: u32,
    last: u32,
    given: u32,
    part: u32,
    ring: u32,
    encloses: bool,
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
    /// no number. A linear ring is the line through its vertices as they are stored.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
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
        let mut set = Self::new();
        for row in column.iter() {
            row.points().try_for_each(|point| set.add_points(&[point]).map(drop))?;
            row.lines().try_for_each(|line| set.add_line(line).map(drop))?;
            for polygon in row.polygons() {
                set.add_polygon(&polygon.chains().collect::<Vec<_>>())?;
            }
        }
        Ok(set)
    }

    /// Adds each point as a part.
    ///
    /// # Errors
    /// [`Error::NonFinite`], with the vertex's index in this call, or [`Error::TooLarge`] from
    /// about 2^30 vertices. The set is then unchanged.
    ///
    /// ```
    /// planum::proximity::Set::new().add_points(&[[0, 0], [3, 4]])?;
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn add_points<P: AsPoint<Coord = T>>(&mut self, points: &[P]) -> Result<&mut Self> {
        self.admit(&[points])?;
        points.chunks(1).for_each(|point| self.push(&[point], false));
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
        self.admit(&[vertices])?;
        self.push(&[vertices], false);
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
        self.admit(rings)?;
        self.push(rings, true);
        Ok(self)
    }

    /// Checks new vertices, and drops the indexes that they outdate.
    fn admit<P: AsPoint, R: AsRef<[P]>>(&mut self, chains: &[R]) -> Result<()> {
        let all = || chains.iter().flat_map(R::as_ref);
        if let Some(index) = all().position(|vertex| !vertex.to_point().is_finite()) {
            return Err(Error::NonFinite { index });
        }
        check_size(self.vertices.len().max(self.parts) + 2 * all().count() + chains.len())?;
        (self.tree, self.areas) = Default::default();
        Ok(())
    }

    fn push<P: AsPoint<Coord = T>, R: AsRef<[P]>>(&mut self, chains: &[R], encloses: bool) {
        for (chain, ring) in chains.iter().map(R::as_ref).zip(0..) {
            let Some(start) = chain.first().map(P::to_point) else { continue };
            let first = self.vertices.len() as u32;
            self.vertices.reserve(chain.len() + 1);
            self.vertices.extend(chain.iter().map(P::to_point));
            if chain.len() == 1 || (encloses && self.vertices.last() != Some(&start)) {
                self.vertices.push(start);
            }
            let (last, given) = (self.vertices.len() as u32 - 1, chain.len() as u32);
            self.chains.push(Chain { first, last, given, part: self.parts as u32, ring, encloses });
        }
        self.parts += 1;
    }

    pub(super) fn size(&self) -> usize {
        self.vertices.len()
    }

    /// How many vertices the next question has to index.
    pub(super) fn unindexed(&self) -> usize {
        if self.tree.get().is_some() { 0 } else { self.size() }
    }

    /// The set is not empty.
    pub(super) fn tree(&self) -> &Tree<T> {
        let chains = self.chains.iter().map(|chain| chain.first..chain.last);
        self.tree.get_or_init(|| Tree::new(&self.vertices, chains))
    }

    pub(super) fn edge(&self, edge: u32) -> Edge<T> {
        [self.vertices[edge as usize], self.vertices[edge as usize + 1]]
    }

    /// The site at `point` on an edge, which is the input point `exact` if there is one.
    pub(super) fn site(&self, edge: u32, exact: Option<Point<T>>, point: Point<f64>) -> Site {
        let chain = &self.chains[self.chains.partition_point(|chain| chain.last <= edge)];
        let (ring, index) = (chain.ring as usize, (edge - chain.first) as usize);
        let element = match self.edge(edge).iter().position(|&end| Some(end) == exact) {
            Some(end) => Element::Vertex { ring, index: (index + end) % chain.given as usize },
            None => Element::Edge { ring, index },
        };
        Site { point, part: chain.part as usize, element }
    }

    /// The first chain that starts in a polygon of `other`: the site here, and the site there.
    pub(super) fn start_within(&self, other: &Self) -> Result<Option<[Site; 2]>> {
        let bounds = other.tree().nodes.last().map(|root| root.capsule.bounds);
        for chain in &self.chains {
            let start = self.vertices[chain.first as usize];
            if !bounds.is_some_and(|bounds| bounds.contains(start)) {
                continue;
            }
            let (index, parts) = other.areas()?;
            if parts.is_empty() {
                break;
            }
            if let Some(polygon) = index.locate(start)?.feature() {
                let (point, part) = (start.to_f64(), parts[polygon] as usize);
                let inside = Site { point, part, element: Element::Interior };
                return Ok(Some([self.site(chain.first, Some(start), point), inside]));
            }
        }
        Ok(None)
    }

    fn areas(&self) -> Result<&(Index<T>, Vec<u32>)> {
        if let Some(areas) = self.areas.get() {
            return Ok(areas);
        }
        let ring = |chain: &Chain| &self.vertices[chain.first as usize..=chain.last as usize];
        let parts = self.chains.chunk_by(|a, b| a.part == b.part).filter(|part| part[0].encloses);
        let (polygons, numbers): (Vec<Vec<_>>, _) =
            parts.map(|part| (part.iter().map(ring).collect(), part[0].part)).unzip();
        let index = Index::of_polygons(&polygons)?;
        Ok(self.areas.get_or_init(|| (index, numbers)))
    }
}

/// The copy builds its own index, at its first question.
impl<T: Coord> Clone for Set<T> {
    fn clone(&self) -> Self {
        let (vertices, chains) = (self.vertices.clone(), self.chains.clone());
        Self { vertices, chains, parts: self.parts, ..Self::default() }
    }
}

impl<T> fmt::Debug for Set<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Set").field("parts", &self.parts).finish_non_exhaustive()
    }
}
