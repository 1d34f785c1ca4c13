//! A column of shapes: the one geometry model, which readers fill and algorithms borrow from.
//!
//! A row of [`Geometries`] is null or a [`Shape`] of some [`GeometryType`], which may be empty. A
//! shape has *parts*: single points, lines and polygons. A part has *chains* of vertices: one for a
//! point or a line, and for a polygon its shell and then its holes. Rings stay as they were given,
//! closed or not and in either winding.
//!
//! The storage is GeoArrow's: one buffer of interleaved coordinates, and offsets from rows to parts,
//! from parts to chains and from chains to vertices. As there, a level at which every item has one
//! child is not stored, and collections do not nest.
//!
//! ```
//! use planum::geometry::{Builder, GeometryType};
//!
//! let mut plots = Builder::new();
//! plots.push(GeometryType::Polygon, [[[[0, 0], [4, 0], [0, 3]]]])?;
//! plots.push_null();
//! plots.push(GeometryType::MultiPoint, [[[[1, 1]]], [[[2, 5]]]])?;
//! let plots = plots.finish()?;
//!
//! let sizes: Vec<_> = plots.iter().map(|shape| shape.vertices().len()).collect();
//! assert_eq!(sizes, [3, 0, 2]);
//! # Ok::<(), planum::Error>(())
//! ```

mod builder;
mod column;
mod geometry_type;
mod layout;
mod shape;
#[cfg(feature = "geo-types")]
mod to_geo;

pub use builder::Builder;
pub use column::Geometries;
pub use geometry_type::GeometryType;
pub use layout::Layout;
pub(crate) use shape::ChainKind;
pub use shape::Shape;
