//! A shape as it is related to others, with the indexes that a large one gets when they are first wanted.

use std::iter::once;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::cells::Profile;
use crate::geometry::{GeometryType, Shape};
use crate::locate::{self, Location, in_shape};
use crate::topology::mask::Mask;
use crate::{BoundingBox, Coord, Geometries, Point};

/// A shape of up to this many vertices gets no index.
pub(super) const SMALL: usize = 32;
/// An index for points costs about as much as so many scans of the edges.
const SCANS: u32 = 32;
/// Among many shapes, a scan of so many vertices is no slower than fetching an index.
const LONGEST_SCAN: usize = 160;

#[derive(Default)]
pub(crate) struct Indexes<T> {
    mask: OnceLock<Mask<T>>,
    areas: OnceLock<Box<locate::Index<T>>>,
    scans: AtomicU32,
    pub(super) profile: OnceLock<Box<Profile<T>>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Operand<'a, T> {
    pub shape: Shape<'a, T>,
    /// `None` if it is empty.
    pub bounds: Option<BoundingBox<T>>,
    /// If it is large: its column too.
    pub(super) indexes: Option<(&'a Geometries<T>, &'a Indexes<T>)>,
    /// Whether those outlast the question at hand.
    pub(super) is_prepared: bool,
}

impl<'a, T: Coord> Operand<'a, T> {
    /// A shape of the `column`, for one question.
    #[inline]
    pub fn new(shape: Shape<'a, T>, column: &'a Geometries<T>, indexes: &'a Indexes<T>) -> Self {
        Self {
            indexes: (shape.vertices().len() > SMALL).then_some((column, indexes)),
            ..Self::unindexed(shape)
        }
    }

    #[inline]
    pub fn unindexed(shape: Shape<'a, T>) -> Self {
        Self {
            shape,
            bounds: BoundingBox::of_vertices(shape.vertices()),
            indexes: None,
            is_prepared: false,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.shape.vertices().len()
    }

    #[inline]
    pub(super) fn is_polygonal(&self) -> bool {
        self.shape.geometry_type().map(GeometryType::part_type) == Some(GeometryType::Polygon)
    }

    pub(super) fn mask(&self) -> Option<&'a Mask<T>> {
        let (column, indexes) = self.indexes?;
        Some(indexes.mask.get_or_init(|| Mask::new(column, once(self.shape), |_, _| true)))
    }

    /// Where a point lies among its polygons.
    #[inline]
    pub fn locate(&self, point: Point<T>) -> Location {
        if !self.bounds.is_some_and(|bounds| bounds.contains(point)) {
            return Location::Outside;
        }
        match self.indexes {
            Some((column, Indexes { areas, scans, .. }))
                if self.len() > LONGEST_SCAN
                    && (areas.get().is_some() || scans.fetch_add(1, Relaxed) >= SCANS) =>
            {
                let areas = areas
                    .get_or_init(|| Box::new(locate::Index::of_shapes(column, once(self.shape))));
                areas.place(point).location()
            }
            _ => in_shape(point, self.shape),
        }
    }
}

/// The rows of a column, each for many questions.
pub(crate) struct Operands<T> {
    pub column: Geometries<T>,
    /// The large rows, ascending, each with its box and its indexes.
    rows: Vec<u32>,
    large: Vec<(Option<BoundingBox<T>>, Indexes<T>)>,
}

impl<T: Coord> Operands<T> {
    pub fn new(column: Geometries<T>) -> Self {
        let large = column.iter().map(Shape::vertices).zip(0..).filter(|row| row.0.len() > SMALL);
        let (rows, large) = large
            .map(|(vertices, row)| (row, (BoundingBox::of_vertices(vertices), Indexes::default())))
            .unzip();
        Self { column, rows, large }
    }

    #[inline]
    pub fn get(&self, row: usize) -> Operand<'_, T> {
        self.with_bounds(row, BoundingBox::of_vertices)
    }

    /// As [`Self::get`], where the box of a small row comes from its vertices by `bounds`.
    #[inline]
    pub fn with_bounds(
        &self,
        row: usize,
        bounds: impl FnOnce(&[[T; 2]]) -> Option<BoundingBox<T>>,
    ) -> Operand<'_, T> {
        let shape = self.column.row(row);
        if shape.vertices().len() <= SMALL {
            return Operand {
                shape,
                bounds: bounds(shape.vertices()),
                indexes: None,
                is_prepared: true,
            };
        }
        let is_direct = self.rows.len() == self.column.len();
        let (bounds, indexes) = &self.large
            [if is_direct { row } else { self.rows.partition_point(|&own| (own as usize) < row) }];
        Operand {
            shape,
            bounds: *bounds,
            indexes: Some((&self.column, indexes)),
            is_prepared: true,
        }
    }
}
