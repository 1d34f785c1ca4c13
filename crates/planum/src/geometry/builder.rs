//! Filling a column row by row.

use super::{Geometries, GeometryType, Layout, Shape};
use crate::{AsPoint, Coord, Result};

/// Makes [`Geometries`] from nested vertices. See the [module](super) for an example.
#[derive(Clone, Debug, Default)]
pub struct Builder<T> {
    layout: Layout,
    vertices: Vec<[T; 2]>,
}

impl<T: Coord> Builder<T> {
    /// A builder with no rows. See the [module](super) for an example.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a row: its `parts`, each a list of chains, each a list of vertices. With no parts it is
    /// empty, which is how a collection starts. See the [module](super) for an example.
    ///
    /// # Errors
    /// As [`Layout::push`].
    #[inline]
    pub fn push<Part, Chain>(
        &mut self,
        geometry_type: GeometryType,
        parts: impl IntoIterator<Item = Part>,
    ) -> Result<()>
    where
        Part: IntoIterator<Item = Chain>,
        Chain: IntoIterator<Item: AsPoint<Coord = T>>,
    {
        self.add(geometry_type, parts, false)
    }

    /// Adds a row with no geometry. See the [module](super) for an example.
    pub fn push_null(&mut self) {
        self.layout.push_null();
    }

    /// Adds a member to the collection in the last row.
    ///
    /// # Errors
    /// As [`Layout::push_member`].
    ///
    /// ```
    /// use planum::geometry::{Builder, GeometryType};
    ///
    /// let mut column = Builder::new();
    /// column.push_empty(GeometryType::GeometryCollection)?;
    /// column.push_member(GeometryType::Point, [[[[1, 2]]]])?;
    /// column.push_member(GeometryType::LineString, [[[[0, 0], [3, 4]]]])?;
    /// assert_eq!(column.finish()?.get(0).unwrap().members().count(), 2);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn push_member<Part, Chain>(
        &mut self,
        geometry_type: GeometryType,
        parts: impl IntoIterator<Item = Part>,
    ) -> Result<()>
    where
        Part: IntoIterator<Item = Chain>,
        Chain: IntoIterator<Item: AsPoint<Coord = T>>,
    {
        self.add(geometry_type, parts, true)
    }

    /// Adds a row with no parts. See [`Builder::push_member`] for an example.
    ///
    /// # Errors
    /// [`Error::TooLarge`](crate::Error::TooLarge).
    pub fn push_empty(&mut self, geometry_type: GeometryType) -> Result<()> {
        self.layout.push(geometry_type, [[]; 0])
    }

    /// Adds a copy of a shape, as a row.
    ///
    /// # Errors
    /// [`Error::TooLarge`](crate::Error::TooLarge).
    ///
    /// ```
    /// use planum::geometry::{Builder, GeometryType};
    ///
    /// let (mut islands, mut singles) = (Builder::new(), Builder::new());
    /// islands.push(GeometryType::MultiPoint, [[[[1, 1]]], [[[2, 5]]]])?;
    /// for part in islands.finish()?.get(0).unwrap().parts() {
    ///     singles.push_shape(part)?;
    /// }
    /// assert_eq!(singles.finish()?.len(), 2);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn push_shape(&mut self, shape: Shape<'_, T>) -> Result<()> {
        let is_collection = shape.geometry_type() == Some(GeometryType::GeometryCollection);
        match shape.geometry_type() {
            None => self.push_null(),
            Some(geometry_type) if is_collection => self.push_empty(geometry_type)?,
            Some(_) => {}
        }
        for member in shape.members() {
            if let Some(member_type) = member.geometry_type() {
                self.add(member_type, member.parts().map(Shape::chains), is_collection)?;
            }
        }
        Ok(())
    }

    /// The column. See the [module](super) for an example.
    ///
    /// # Errors
    /// [`Error::NonFinite`](crate::Error::NonFinite), with the row.
    pub fn finish(self) -> Result<Geometries<T>> {
        Geometries::new(self.layout, self.vertices)
    }

    /// Adds the rows of another.
    pub(crate) fn append(&mut self, more: Self) -> Result<()> {
        self.layout.append(&more.layout)?;
        self.vertices.extend(more.vertices);
        Ok(())
    }

    /// The parts of all rows so far, as one collection.
    pub(crate) fn whole(&self) -> Shape<'_, T> {
        Shape::of_all(&self.layout, &self.vertices)
    }

    #[inline]
    fn add<Part, Chain>(
        &mut self,
        geometry_type: GeometryType,
        parts: impl IntoIterator<Item = Part>,
        is_member: bool,
    ) -> Result<()>
    where
        Part: IntoIterator<Item = Chain>,
        Chain: IntoIterator<Item: AsPoint<Coord = T>>,
    {
        // The layout asks for each chain's length, which is when its vertices are copied.
        let vertices = std::cell::RefCell::new(&mut self.vertices);
        let copy = |chain: Chain| {
            let mut vertices = vertices.borrow_mut();
            let before = vertices.len();
            vertices.extend(chain.into_iter().map(|vertex| <[T; 2]>::from(vertex.to_point())));
            vertices.len() - before
        };
        let lengths = parts.into_iter().map(|part| part.into_iter().map(copy));
        let added = if is_member {
            self.layout.push_member(geometry_type, lengths)
        } else {
            self.layout.push(geometry_type, lengths)
        };
        self.vertices.truncate(self.layout.vertex_count());
        added
    }
}
