//! How a buffer of vertices divides into rows, parts and chains.

use std::ops::Range;

use super::GeometryType;
use crate::error::check_size;
use crate::{Error, Result};

/// Where the children of each item end.
#[derive(Clone, Debug, Default)]
pub(super) struct Offsets {
    len: u32,
    /// From 0, with `len + 1` entries; or empty as long as item `k` has just the child `k`.
    bounds: Vec<u32>,
}

impl Offsets {
    /// Where the children of `item` start, which for the item past the last is their number.
    #[inline(always)]
    pub fn start(&self, item: u32) -> u32 {
        self.bounds.get(item as usize).map_or(item, |&start| start)
    }

    #[inline(always)]
    pub fn children(&self, items: Range<u32>) -> Range<u32> {
        self.start(items.start)..self.start(items.end)
    }

    /// The item that has this child.
    pub fn parent(&self, child: u32) -> u32 {
        let after = self.bounds.partition_point(|&start| start <= child);
        if self.bounds.is_empty() { child } else { after as u32 - 1 }
    }

    #[inline]
    fn total(&self) -> u32 {
        self.start(self.len)
    }

    #[inline]
    fn push(&mut self, end: u32) {
        if self.bounds.is_empty() && end != self.len + 1 {
            self.bounds.extend(0..=self.len);
        }
        if !self.bounds.is_empty() {
            self.bounds.push(end);
        }
        self.len += 1;
    }

    fn truncate(&mut self, len: u32) {
        self.len = len;
        self.bounds.truncate(len as usize + 1);
    }

    fn append(&mut self, more: &Self) {
        if self.bounds.is_empty() && more.bounds.is_empty() {
            self.len += more.len;
        } else {
            let base = self.total();
            (1..=more.len).for_each(|item| self.push(base + more.start(item)));
        }
    }
}

/// The member of its row that a part belongs to. Outside a collection, that is the row itself.
#[derive(Clone, Copy, Debug)]
pub(super) struct Membership {
    pub member_type: GeometryType,
    pub is_first: bool,
}

/// The structure of a column without its coordinates, for vertices that are already in a buffer.
///
/// It is described row by row, with the number of vertices in each chain of each part. Then
/// [`Geometries::new`](super::Geometries::new) joins it to the buffer, with no copy. To give the
/// vertices along with the rows, use a [`Builder`](super::Builder).
///
/// ```
/// use planum::geometry::{Geometries, GeometryType, Layout};
///
/// let mut layout = Layout::new();
/// layout.push(GeometryType::LineString, [[2]])?;
/// layout.push_null();
/// layout.push(GeometryType::GeometryCollection, [[]; 0])?;
/// layout.push_member(GeometryType::Point, [[1]])?;
/// let column = Geometries::new(layout, vec![[0, 0], [3, 4], [9, 9]])?;
/// assert_eq!(column.get(2).unwrap().vertices(), [[9, 9]]);
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub(super) types: Vec<Option<GeometryType>>,
    pub(super) memberships: Vec<Membership>,
    pub(super) row_parts: Offsets,
    pub(super) part_chains: Offsets,
    pub(super) chain_vertices: Offsets,
}

impl Layout {
    /// A layout with no rows. See [`Layout`] for an example.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a row. Each of its `parts` lists the number of vertices in each chain. With no parts it
    /// is empty, which is how a collection starts. See [`Layout`] for an example.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the type cannot have such parts, as a point has at most one
    /// vertex, or [`Error::TooLarge`] from 2^31 vertices. The layout is then unchanged.
    #[inline]
    pub fn push(
        &mut self,
        geometry_type: GeometryType,
        parts: impl IntoIterator<Item = impl IntoIterator<Item = usize>>,
    ) -> Result<()> {
        check_size(self.types.len() + 1)?;
        self.push_parts(geometry_type, parts)?;
        self.end_row(Some(geometry_type));
        Ok(())
    }

    /// Adds a row with no geometry. See [`Layout`] for an example.
    pub fn push_null(&mut self) {
        self.end_row(None);
    }

    /// Adds a member to the collection in the last row. See [`Layout`] for an example.
    ///
    /// # Errors
    /// As [`Layout::push`], or if the last row is no collection, or the member is one.
    pub fn push_member(
        &mut self,
        geometry_type: GeometryType,
        parts: impl IntoIterator<Item = impl IntoIterator<Item = usize>>,
    ) -> Result<()> {
        const COLLECTION: GeometryType = GeometryType::GeometryCollection;
        if self.types.last() != Some(&Some(COLLECTION)) || geometry_type == COLLECTION {
            let expected = "a geometry other than a collection, added to a collection";
            return Err(Error::InvalidArgument { name: "a member", expected });
        }
        let before = self.memberships.len();
        self.push_parts(geometry_type, parts)?;
        if self.memberships.len() == before {
            // Parts mark where members start, so an empty member keeps one with no chains.
            self.push_parts(geometry_type, [[]])?;
        }
        self.row_parts.truncate(self.row_parts.len - 1);
        self.row_parts.push(self.part_chains.len);
        Ok(())
    }

    /// Adds the rows of another layout, whose vertices follow these in the buffer.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
    ///
    /// ```
    /// let mut layout = planum::geometry::Layout::new();
    /// layout.push_null();
    /// layout.append(&layout.clone())?;
    /// assert_eq!(planum::Geometries::<f64>::new(layout, [])?.len(), 2);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn append(&mut self, more: &Self) -> Result<()> {
        let sizes = |layout: &Self| {
            let chains = &layout.chain_vertices;
            [layout.row_parts.len, layout.part_chains.len, chains.len, chains.total()]
        };
        for (own, added) in sizes(self).into_iter().zip(sizes(more)) {
            check_size(own as usize + added as usize)?;
        }
        self.types.extend(&more.types);
        self.memberships.extend(&more.memberships);
        self.row_parts.append(&more.row_parts);
        self.part_chains.append(&more.part_chains);
        self.chain_vertices.append(&more.chain_vertices);
        Ok(())
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.chain_vertices.total() as usize
    }

    #[inline]
    fn end_row(&mut self, geometry_type: Option<GeometryType>) {
        self.types.push(geometry_type);
        self.row_parts.push(self.part_chains.len);
    }

    /// Adds all the parts of one member, or none.
    #[inline]
    fn push_parts(
        &mut self,
        member_type: GeometryType,
        parts: impl IntoIterator<Item = impl IntoIterator<Item = usize>>,
    ) -> Result<()> {
        let (parts_before, chains_before) = (self.part_chains.len, self.chain_vertices.len);
        let mut parts = parts.into_iter().enumerate();
        let pushed =
            parts.try_for_each(|(at, chains)| self.push_part(member_type, at == 0, chains));
        if pushed.is_err() {
            self.memberships.truncate(parts_before as usize);
            self.part_chains.truncate(parts_before);
            self.chain_vertices.truncate(chains_before);
        }
        pushed
    }

    #[inline]
    fn push_part(
        &mut self,
        member_type: GeometryType,
        is_first: bool,
        chains: impl IntoIterator<Item = usize>,
    ) -> Result<()> {
        let refuse = |name, expected| Err(Error::InvalidArgument { name, expected });
        let part_type = member_type.part_type();
        if member_type == GeometryType::GeometryCollection {
            return refuse("a collection", "filled member by member");
        } else if part_type == member_type && !is_first {
            return refuse("a point, line or polygon", "one part");
        }
        for (at, vertices) in chains.into_iter().enumerate() {
            if at > 0 && part_type != GeometryType::Polygon {
                return refuse("a point or a line", "one chain");
            } else if vertices > 1 && part_type == GeometryType::Point {
                return refuse("a point", "one vertex");
            }
            let end = self.vertex_count().saturating_add(vertices);
            check_size(end.max(self.chain_vertices.len as usize + 1))?;
            self.chain_vertices.push(end as u32);
        }
        check_size(self.memberships.len() + 1)?;
        self.memberships.push(Membership { member_type, is_first });
        self.part_chains.push(self.chain_vertices.len);
        Ok(())
    }
}
