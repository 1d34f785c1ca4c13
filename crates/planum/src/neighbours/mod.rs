//! Nearest neighbours: the `k` nearest, or all within a distance, among points, lines and polygons.
//!
//! Neighbours come in exact order of distance, and then of index. What lies in a polygon is at distance 0 from it.
//!
//! ```
//! use planum::neighbours::{Index, Options};
//!
//! let stations = Index::new(&[[0, 0], [6, 8], [6, 0]])?;
//! let found = stations.nearest_all(&[[3, 4], [7, 0]], Options::new().k(2))?;
//! assert_eq!((found.indices(0), found.distances(0)), (&[0, 1][..], &[5.0, 5.0][..]));
//! assert_eq!(found.indices(1), [2, 0]);
//! # Ok::<(), planum::Error>(())
//! ```

mod batch;
mod found;
mod guess;
mod index;
mod options;
mod points;
mod shapes;
mod shortlist;
mod span;

pub use found::Neighbours;
pub use index::Index;
pub use options::Options;
pub use points::{Step, nearest_observed};
