//! One geometry, borrowed from a column.

use std::fmt;
use std::ops::Range;

use super::{GeometryType, Layout};
use crate::Point;

/// A row of [`Geometries`](super::Geometries), or a member or part of one. It borrows the column,
/// and none of its methods allocates.
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
///
/// let mut column = Builder::new();
/// column.push(GeometryType::MultiLineString, [[[[0, 0], [3, 4]]], [[[5, 5], [6, 6]]]])?;
/// let column = column.finish()?;
///
/// let roads = column.get(0).unwrap();
/// assert_eq!(roads.geometry_type(), Some(GeometryType::MultiLineString));
/// assert_eq!((roads.is_empty(), roads.vertices().len()), (false, 4));
/// assert_eq!((roads.members().count(), roads.parts().count(), roads.chains().len()), (1, 2, 2));
/// assert_eq!((roads.points().count(), roads.polygons().count()), (0, 0));
/// assert_eq!(roads.lines().last().unwrap(), [[5, 5], [6, 6]]);
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Shape<'a, T> {
    layout: &'a Layout,
    /// Those of the whole column.
    buffer: &'a [[T; 2]],
    geometry_type: Option<GeometryType>,
    first_part: u32,
    end_part: u32,
}

/// What a list of vertices stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChainKind {
    Point,
    Line,
    /// A line that ends where it starts, whether or not that vertex is repeated.
    Loop,
    /// Of a polygon.
    Ring,
}

impl<'a, T: Copy> Shape<'a, T> {
    #[inline(always)]
    pub(super) fn of_row(layout: &'a Layout, buffer: &'a [[T; 2]], row: usize) -> Self {
        let Range { start, end } = layout.row_parts.children(row as u32..row as u32 + 1);
        Self { layout, buffer, geometry_type: layout.types[row], first_part: start, end_part: end }
    }

    /// The parts of all rows, as one collection.
    #[inline(always)]
    pub(super) fn of_all(layout: &'a Layout, buffer: &'a [[T; 2]]) -> Self {
        let geometry_type = Some(GeometryType::GeometryCollection);
        Self {
            layout,
            buffer,
            geometry_type,
            first_part: 0,
            end_part: layout.memberships.len() as u32,
        }
    }

    /// The number in the column of its first part.
    pub(crate) fn first_part(self) -> u32 {
        self.first_part
    }

    /// The part with this number in the column.
    #[inline(always)]
    pub(crate) fn part(self, part: u32) -> Self {
        let part_type = self.layout.memberships[part as usize].member_type.part_type();
        Self { geometry_type: Some(part_type), first_part: part, end_part: part + 1, ..self }
    }

    /// That of the chains of a part.
    #[inline(always)]
    pub(crate) fn chain_kind(self) -> ChainKind {
        match self.geometry_type {
            Some(GeometryType::Point) => ChainKind::Point,
            Some(GeometryType::LineString) => ChainKind::Line,
            Some(GeometryType::LinearRing) => ChainKind::Loop,
            _ => ChainKind::Ring,
        }
    }

    /// The numbers in the column of the vertices of each chain.
    pub(crate) fn chain_ranges(self) -> impl Iterator<Item = Range<u32>> {
        self.chain_range().map(move |chain| self.layout.chain_vertices.children(chain..chain + 1))
    }

    /// For a vertex of the column: its part, its chain in that part, and its index in that chain.
    pub(crate) fn address(self, vertex: u32) -> [u32; 3] {
        let Layout { part_chains, chain_vertices, .. } = self.layout;
        let chain = chain_vertices.parent(vertex);
        let part = part_chains.parent(chain);
        [part, chain - part_chains.start(part), vertex - chain_vertices.start(chain)]
    }

    /// Its type, or `None` for a null row. See [`Shape`] for an example.
    #[inline]
    pub fn geometry_type(self) -> Option<GeometryType> {
        self.geometry_type
    }

    /// Whether it has no vertices, as a null row has none. See [`Shape`] for an example.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.vertices().is_empty()
    }

    /// All its vertices, chain after chain. See [`Shape`] for an example.
    #[inline]
    pub fn vertices(self) -> &'a [[T; 2]] {
        self.vertices_of(self.chain_range())
    }

    /// The vertices of each point, line and ring. A polygon gives its shell, then its holes.
    /// See [`Shape`] for an example.
    #[inline]
    pub fn chains(self) -> impl ExactSizeIterator<Item = &'a [[T; 2]]> + Clone {
        self.chain_range().map(move |chain| self.vertices_of(chain..chain + 1))
    }

    /// Its single points, lines and polygons, empty ones too. See [`Shape`] for an example.
    #[inline]
    pub fn parts(self) -> impl ExactSizeIterator<Item = Self> + Clone {
        (self.first_part..self.end_part).map(move |part| self.part(part))
    }

    /// The members of a collection. Any other shape is its own one member, and a null row has none.
    /// See [`Shape`] for an example.
    pub fn members(self) -> impl Iterator<Item = Self> + Clone {
        let is_collection = self.geometry_type == Some(GeometryType::GeometryCollection);
        let membership = move |part: u32| self.layout.memberships[part as usize];
        let parts = if is_collection { self.first_part..self.end_part } else { 0..0 };
        let starts = parts.filter(move |&part| membership(part).is_first);
        let members = starts.map(move |first_part| {
            let next = (first_part + 1..self.end_part).find(|&part| membership(part).is_first);
            let geometry_type = Some(membership(first_part).member_type);
            let end_part = next.unwrap_or(self.end_part);
            let member = Self { geometry_type, first_part, end_part, ..self };
            // The part that only marks an empty member is not one of its own.
            if member.chain_range().is_empty() {
                Self { end_part: first_part, ..member }
            } else {
                member
            }
        });
        members.chain(self.geometry_type.filter(|_| !is_collection).map(|_| self))
    }

    /// Its lone points. See [`Shape`] for an example.
    #[inline]
    pub fn points(self) -> impl Iterator<Item = [T; 2]> + Clone {
        self.filled(|part| part == GeometryType::Point).map(|point| point.vertices()[0])
    }

    /// Its lines that are not empty, linear rings among them. See [`Shape`] for an example.
    #[inline]
    pub fn lines(self) -> impl Iterator<Item = &'a [[T; 2]]> + Clone {
        let is_line = |part| matches!(part, GeometryType::LineString | GeometryType::LinearRing);
        self.filled(is_line).map(Self::vertices)
    }

    /// Its polygons that are not empty. See [`Shape`] for an example.
    #[inline]
    pub fn polygons(self) -> impl Iterator<Item = Self> + Clone {
        self.filled(|part| part == GeometryType::Polygon)
    }

    /// The edges of its lines and rings, in order. A ring that is left open gets its closing edge,
    /// and a chain of one vertex an edge of no length. Lone points have none.
    ///
    /// ```
    /// let mut column = planum::geometry::Builder::new();
    /// column.push(planum::geometry::GeometryType::Polygon, [[[[0, 0], [4, 0], [0, 3]]]])?;
    /// assert_eq!(column.finish()?.get(0).unwrap().edges().last(), Some([[0, 3], [0, 0]]));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn edges(self) -> impl Iterator<Item = [[T; 2]; 2]> + Clone
    where
        T: PartialEq,
    {
        self.filled(|part| part != GeometryType::Point).flat_map(|part| {
            let is_ring = part.geometry_type != Some(GeometryType::LineString);
            part.chains().flat_map(move |chain| {
                let ends = chain.last().zip(chain.first()).map(|(&last, &first)| [last, first]);
                let closing = ends.filter(|[a, b]| chain.len() == 1 || (is_ring && a != b));
                chain.windows(2).map(|pair| [pair[0], pair[1]]).chain(closing)
            })
        })
    }

    /// The first that `test` gives for one of its [edges](Self::edges), in some order, or for a lone point as an
    /// edge of no length. It is quicker than that iterator on small shapes.
    #[inline(always)]
    pub(crate) fn find_edge<R>(self, mut test: impl FnMut([Point<T>; 2]) -> Option<R>) -> Option<R>
    where
        T: crate::Coord,
    {
        for part in self.parts() {
            for chain in part.chains() {
                let Some((&first, &last)) = chain.first().zip(chain.last()) else { continue };
                let skips_first =
                    chain.len() > 1 && (part.chain_kind() == ChainKind::Line || first == last);
                let mut from = Point::from(if skips_first { first } else { last });
                for &to in &chain[usize::from(skips_first)..] {
                    if let Some(found) = test([std::mem::replace(&mut from, to.into()), to.into()])
                    {
                        return Some(found);
                    }
                }
            }
        }
        None
    }

    /// Its ring, if it is a polygon with no holes.
    #[inline(always)]
    pub(crate) fn lone_ring(self) -> Option<&'a [[T; 2]]> {
        let chains = self.chain_range();
        (self.geometry_type == Some(GeometryType::Polygon) && chains.len() == 1)
            .then(|| self.vertices_of(chains))
    }

    /// The rings of its polygons, each with the polygon's number among them and its own in that.
    /// Nested iterators would do, but take longer than the area of a small ring.
    #[inline(always)]
    pub(crate) fn rings(self) -> impl Iterator<Item = ([u32; 2], &'a [[T; 2]])> + Clone {
        let (mut parts, mut polygons) = (self.first_part..self.end_part, 0);
        let (mut chains, mut shell) = (0..0, 0);
        std::iter::from_fn(
            #[inline(always)]
            move || loop {
                if let Some(chain) = Range::<u32>::next(&mut chains) {
                    return Some((
                        [polygons - 1, chain - shell],
                        self.vertices_of(chain..chain + 1),
                    ));
                }
                let part = parts.next()?;
                let member_type = self.layout.memberships[part as usize].member_type;
                if matches!(member_type, GeometryType::Polygon | GeometryType::MultiPolygon) {
                    chains = self.layout.part_chains.children(part..part + 1);
                    (polygons, shell) = (polygons + 1, chains.start);
                }
            },
        )
    }

    #[inline]
    fn filled(
        self,
        is_wanted: impl Fn(GeometryType) -> bool + Copy,
    ) -> impl Iterator<Item = Self> + Clone {
        self.parts()
            .filter(move |part| part.geometry_type.is_some_and(is_wanted) && !part.is_empty())
    }

    #[inline(always)]
    fn chain_range(self) -> Range<u32> {
        self.layout.part_chains.children(self.first_part..self.end_part)
    }

    #[inline(always)]
    fn vertices_of(self, chains: Range<u32>) -> &'a [[T; 2]] {
        let Range { start, end } = self.layout.chain_vertices.children(chains);
        &self.buffer[start as usize..end as usize]
    }
}

/// Shapes are equal if their types, their structure and their vertices are.
impl<T: Copy + PartialEq> PartialEq for Shape<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        let structure = |shape: Self| {
            shape.members().flat_map(|member| {
                let parts = member.parts().map(|part| part.chains().len());
                [member.geometry_type.map_or(0, |kind| kind as usize), parts.len()]
                    .into_iter()
                    .chain(parts)
            })
        };
        self.geometry_type == other.geometry_type
            && structure(*self).eq(structure(*other))
            && self.chains().eq(other.chains())
    }
}

impl<T: Copy + fmt::Debug> fmt::Debug for Shape<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.geometry_type.map_or("Null", GeometryType::name))?;
        let parts = self.parts().map(|part| part.chains().collect::<Vec<_>>());
        f.debug_list().entries(parts).finish()
    }
}
