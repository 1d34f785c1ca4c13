//! Polygons and their rings.
//!
//! A ring is a slice of points, in either winding. Its last point may repeat the first, or not. A
//! polygon is a slice of rings: the shell, then its holes. The functions of [`multi`] take a slice
//! of polygons. The index of an [`Error::NonFinite`](crate::Error::NonFinite) counts points through
//! all the rings, in order.
//!
//! ```
//! use planum::polygon;
//!
//! let shell = vec![[0, 0], [6, 0], [6, 6], [0, 6]];
//! let hole = vec![[1, 1], [3, 1], [1, 3]];
//! assert!(polygon::is_simple(&shell)?);
//!
//! let rings = [shell, hole];
//! assert_eq!(polygon::area(&rings)?, 34.0);
//! assert_eq!(polygon::find_problem(&rings)?, None);
//! # Ok::<(), planum::Error>(())
//! ```

mod area;
mod blocks;
mod centroid;
mod connect;
mod lattice;
mod outline;
mod pairwise;
mod problem;
mod ring;
mod ring_sum;
mod step;
mod sweep;
mod touch;
mod validity;

pub use area::{area, signed_area};
pub(crate) use area::{area_of, four_areas};
pub use centroid::{centroid, collection_centroid, line_centroid, mean_point, ring_centroid};
pub(crate) use centroid::{centroid_of, four_centroids};
pub use connect::{connect, connect_observed};
pub use lattice::{LatticePoints, lattice_points};
pub(crate) use outline::Rings;
pub use problem::{Problem, ProblemKind, RingIndex};
pub(crate) use ring::{
    Edge, area_and_winding, edges, is_convex_ring, length_of, open_len, winding_of,
};
pub use ring::{
    Winding, is_convex, perimeter, ring_area, ring_perimeter, signed_ring_area,
    signed_ring_area_observed, winding,
};
pub(crate) use ring_sum::{FourRings, SMALL_RING};
pub use step::Step;
pub(crate) use validity::Validator;
pub use validity::{find_problem, is_simple, is_valid};

/// The same questions for a multipolygon: a slice of polygons, which are called its parts.
pub mod multi {
    pub use super::area::multi_area as area;
    pub use super::centroid::multi_centroid as centroid;
    pub use super::lattice::multi_lattice_points as lattice_points;
    pub use super::ring::multi_perimeter as perimeter;
    pub use super::validity::{multi_find_problem as find_problem, multi_is_valid as is_valid};
}
