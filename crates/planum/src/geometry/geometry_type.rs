//! The types of OGC Simple Features.

/// The type of a geometry.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GeometryType {
    /// One point.
    Point,
    /// Any number of points.
    MultiPoint,
    /// One line.
    LineString,
    /// WKT's ring on its own, held as one line.
    LinearRing,
    /// Any number of lines.
    MultiLineString,
    /// One shell with its holes.
    Polygon,
    /// Any number of polygons.
    MultiPolygon,
    /// Any mixture. Nested collections are flattened.
    GeometryCollection,
}

impl GeometryType {
    /// The name as GeoJSON spells it.
    ///
    /// ```
    /// assert_eq!(planum::geometry::GeometryType::MultiPoint.name(), "MultiPoint");
    /// ```
    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "Point",
            Self::MultiPoint => "MultiPoint",
            Self::LineString => "LineString",
            Self::LinearRing => "LinearRing",
            Self::MultiLineString => "MultiLineString",
            Self::Polygon => "Polygon",
            Self::MultiPolygon => "MultiPolygon",
            Self::GeometryCollection => "GeometryCollection",
        }
    }

    /// The type of a multi-geometry's parts. Any other type gives itself.
    ///
    /// ```
    /// use planum::geometry::GeometryType;
    /// assert_eq!(GeometryType::MultiPolygon.part_type(), GeometryType::Polygon);
    /// ```
    #[inline]
    #[must_use]
    pub fn part_type(self) -> Self {
        match self {
            Self::MultiPoint => Self::Point,
            Self::MultiLineString => Self::LineString,
            Self::MultiPolygon => Self::Polygon,
            other => other,
        }
    }
}
