//! Geometries as nested vectors, for callers that want to own them one by one.

use super::column::AnyGeometries;
use planum::geometry::Shape;

/// The points, lines and polygons of one feature.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Geometry<T> {
    /// Lone points.
    pub points: Vec<[T; 2]>,
    /// Lines, each a list of vertices.
    pub lines: Vec<Vec<[T; 2]>>,
    /// Polygons, each a shell followed by its holes.
    pub polygons: Vec<Vec<Vec<[T; 2]>>>,
}

impl<T> Default for Geometry<T> {
    fn default() -> Self {
        Self { points: Vec::new(), lines: Vec::new(), polygons: Vec::new() }
    }
}

impl<T> Geometry<T> {
    /// One point.
    ///
    /// ```
    /// assert_eq!(planum_io::Geometry::point([1, 2]).points, [[1, 2]]);
    /// ```
    pub fn point(point: [T; 2]) -> Self {
        Self { points: vec![point], ..Self::default() }
    }

    /// One line.
    ///
    /// ```
    /// assert_eq!(planum_io::Geometry::line(vec![[0, 0], [3, 4]]).lines, [[[0, 0], [3, 4]]]);
    /// ```
    pub fn line(vertices: Vec<[T; 2]>) -> Self {
        Self { lines: vec![vertices], ..Self::default() }
    }

    /// One polygon: a shell, then its holes.
    ///
    /// ```
    /// let shell = vec![[0, 0], [4, 0], [0, 3]];
    /// assert_eq!(planum_io::Geometry::polygon(vec![shell.clone()]).polygons, [[shell]]);
    /// ```
    pub fn polygon(rings: Vec<Vec<[T; 2]>>) -> Self {
        Self { polygons: vec![rings], ..Self::default() }
    }

    /// Its point, if that is all it has.
    pub(crate) fn lone_point(&self) -> Option<&[T; 2]> {
        let Self { points, lines, polygons } = self;
        points.first().filter(|_| points.len() == 1 && lines.is_empty() && polygons.is_empty())
    }
}

/// One geometry for each feature, all with one type of coordinate.
#[derive(Debug, Clone, PartialEq)]
pub enum Geometries {
    /// Every coordinate is written as a whole number that fits `i64`.
    Int(Vec<Geometry<i64>>),
    /// Each coordinate is the `f64` nearest to what is written.
    Float(Vec<Geometry<f64>>),
}

impl Geometries {
    pub(super) fn copy_of(column: &AnyGeometries) -> Self {
        fn nest<T: Copy>(shape: Shape<'_, T>) -> Geometry<T> {
            let rings = |polygon: Shape<'_, T>| polygon.chains().map(<[_]>::to_vec).collect();
            Geometry {
                points: shape.points().collect(),
                lines: shape.lines().map(<[_]>::to_vec).collect(),
                polygons: shape.polygons().map(rings).collect(),
            }
        }
        match column {
            AnyGeometries::Int(column) => Self::Int(column.iter().map(nest).collect()),
            AnyGeometries::Float(column) => Self::Float(column.iter().map(nest).collect()),
        }
    }
}
