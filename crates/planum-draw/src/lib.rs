//! Draws the geometry and the answers of Planum.
//!
//! A [`Plot`] collects layers, each with a [`Role`] that picks its look, and renders them with
//! axes, a legend and labels. A [`PointCloud`] stands in for points too many to keep.
//! The picture is SVG, or PNG with the feature `png`.
//!
//! ```
//! use planum_draw::{Plot, Role};
//!
//! let points = [[0.0, 0.0], [4.0, 0.0], [2.0, 1.0], [2.0, 3.0]];
//! let corners = [points[0], points[1], points[3]];
//! let svg = Plot::new("Convex hull")
//!     .subtitle("3 corners, area 6")
//!     .points(Role::Input, "4 points", points)
//!     .polygon(Role::Answer, "hull", corners)
//!     .points(Role::Answer, "hull", corners)
//!     .label(points[3], "summit")
//!     .to_svg();
//! assert!(svg.contains("summit"));
//! ```

#[cfg(feature = "png")]
mod bitmap;
mod bounds;
mod cells;
mod cloud;
mod frame;
mod labels;
mod layer;
mod legend;
mod marks;
mod page;
mod plot;
mod raster;
mod role;
mod text;
mod ticks;

pub use cloud::PointCloud;
pub use plot::Plot;
pub use role::Role;

/// A position, in the data or in pixels.
type Xy = [f64; 2];

/// Appends a formatted line to a `String`, which cannot fail.
macro_rules! emit {
    ($out:expr, $($format:tt)*) => {{
        use std::fmt::Write as _;
        let _ = writeln!($out, $($format)*);
    }};
}
use emit;
