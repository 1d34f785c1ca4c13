//! One answer for each row of a column of [`Geometries`](crate::Geometries).
//!
//! A row gets the answer that it would get alone from the functions on slices, bit for bit. Rows
//! are spread over all threads (see [`with_threads`](crate::with_threads)), and each thread reuses
//! its memory from row to row. Only rare rows allocate: those with well over a hundred vertices,
//! polygons that are invalid or whose rings touch, and coordinates of wildly different sizes.
//!
//! ```
//! use planum::each;
//! use planum::geometry::{Builder, GeometryType};
//!
//! let mut plots = Builder::new();
//! plots.push(GeometryType::Polygon, [[[[0, 0], [4, 0], [0, 3]]]])?;
//! plots.push(GeometryType::Polygon, [[[[0, 0], [2, 2], [2, 0], [0, 2]]]])?;
//! let plots = plots.finish()?;
//!
//! assert_eq!(each::area(&plots), [6.0, 0.0]);
//! assert_eq!(each::is_valid(&plots), [true, false]);
//! # Ok::<(), planum::Error>(())
//! ```

mod approach;
mod distance;
mod enclose;
mod interior;
mod measure;
mod overlay;
pub(crate) mod parts;
mod relate;
pub(crate) mod rows;
mod simplify;

pub use distance::distance;
pub use enclose::{convex_hull, enclosing_circle, enclosing_rectangle};
pub use interior::interior_point;
pub use measure::{Measures, area, centroid, is_valid, length, measure};
pub use overlay::overlay;
pub use relate::{holds, relate};
pub use rows::map;
pub use simplify::simplify;
