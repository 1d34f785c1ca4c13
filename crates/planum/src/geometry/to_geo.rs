//! Shapes as those of the geo crates.

use geo_types::{
    CoordNum, Geometry, GeometryCollection, LineString, MultiLineString, MultiPoint, MultiPolygon,
    Point, Polygon,
};

use super::{GeometryType, Shape};
use crate::Coord;

fn polygon<T: Coord + CoordNum>(shape: Shape<'_, T>) -> Polygon<T> {
    let mut rings = shape.chains().map(|ring| LineString::from(ring.to_vec()));
    Polygon::new(rings.next().unwrap_or(LineString(Vec::new())), rings.collect())
}

impl<T: Coord + CoordNum> Shape<'_, T> {
    /// A copy in geo's types, with the feature `geo-types`; `None` for a null row. An empty point becomes an empty
    /// multipoint, and a linear ring a closed line.
    ///
    /// ```
    /// use planum::geometry::{Builder, GeometryType};
    /// use planum::overlay::{Fill, Options, repair};
    ///
    /// let bow_tie = geo_types::wkt!(POLYGON((0 0, 2 2, 2 0, 0 2)));
    /// let mut column = Builder::new();
    /// column.push(GeometryType::Polygon, [planum::from_geo::rings(&bow_tie)])?;
    /// let mended = repair(&column.finish()?, Fill::EvenOdd, Options::new())?;
    /// let expected = geo_types::wkt!(MULTIPOLYGON(((0 0, 1 1, 0 2)), ((1 1, 2 0, 2 2))));
    /// assert_eq!(mended.get(0).unwrap().to_geo(), Some(expected.into()));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn to_geo(self) -> Option<Geometry<T>> {
        let line = |part: Self| LineString::from(part.vertices().to_vec());
        Some(match self.geometry_type()? {
            GeometryType::Point if !self.is_empty() => Point::from(self.vertices()[0]).into(),
            GeometryType::Point | GeometryType::MultiPoint => {
                MultiPoint::from_iter(self.points()).into()
            }
            GeometryType::LineString => line(self).into(),
            GeometryType::LinearRing => polygon(self).into_inner().0.into(),
            GeometryType::MultiLineString => {
                MultiLineString::from_iter(self.parts().map(line)).into()
            }
            GeometryType::Polygon => polygon(self).into(),
            GeometryType::MultiPolygon => MultiPolygon::from_iter(self.parts().map(polygon)).into(),
            GeometryType::GeometryCollection => Geometry::GeometryCollection(
                GeometryCollection::from_iter(self.members().filter_map(Self::to_geo)),
            ),
        })
    }
}
