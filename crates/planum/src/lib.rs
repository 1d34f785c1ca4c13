//! Exact and fast computational geometry in the plane.
//!
//! Every decision is exact for all `i32`, `i64`, and finite `f32` and `f64` coordinates. Functions
//! borrow slices of anything that is [`AsPoint`] and return indices into them. The plain call is
//! the fast one; the textbook algorithms sit beside it by name, and report their steps to an
//! [`Observer`].
//!
//! ```
//! let points = [[0.0, 0.0], [2.0, 0.0], [1.0, 1.0], [2.0, 2.0], [0.0, 2.0]];
//! assert_eq!(planum::convex_hull(&points)?, [0, 1, 3, 4]);
//!
//! // Far too small for a floating-point determinant.
//! let turn = planum::orient([0.0, 0.0], [1e-200, 0.0], [0.0, 1e-200])?;
//! assert_eq!(turn, planum::Turn::Left);
//! # Ok::<(), planum::Error>(())
//! ```
//!
//! The y axis points up, so a left turn is counter-clockwise. `-0.0` equals `0.0`. Ties go to the
//! lowest index, whatever the algorithm, processor or number of threads. A measure beyond the
//! range of `f64` is returned as infinity. A coordinate that is NaN or infinite is an [`Error`].
//!
//! # Modules
//!
//! | Module | Question | Start with |
//! |---|---|---|
//! | this one | Which way do three points turn? How far is a point from a line? | [`orient`], [`Point`], [`Vector`] |
//! | [`geometry`] | How do I hold a table of shapes? | [`Geometries`] |
//! | [`each`] | What is the area, hull or distance in each row of that table? | [`each::area`], [`each::measure`] |
//! | [`hull`] | What is the convex hull? | [`convex_hull`] |
//! | [`pairs`] | Which two points are closest, or farthest apart? | [`closest_pair`], [`farthest_pair`] |
//! | [`enclose`] | What is the least rectangle, strip or circle round the points? | [`enclose::circle`] |
//! | [`segment`] | Which segments meet, and where? | [`intersections`] |
//! | [`polygon`] | What are its area and centroid? Is it simple, convex, valid? | [`polygon::area`], [`polygon::find_problem`] |
//! | [`locate`] | Which polygon holds each point? | [`locate::in_polygon`], [`locate::Index`] |
//! | [`proximity`] | Do two shapes meet, and how far apart are they? | [`proximity::distance`] |
//! | [`neighbours`] | Which points or shapes are nearest to each of these? | [`neighbours::Index`] |
//! | [`delaunay`] | How do I cut points or a polygon into good triangles? | [`delaunay::triangulate`], [`delaunay::triangulate_polygon`] |
//! | [`voronoi`] | Which part of a region is nearest to each site? | [`voronoi::cells`] |
//! | [`overlay`] | What is their union or intersection? How do I dissolve, repair or clip? | [`overlay::overlay`], [`overlay::clip`] |
//! | [`buffer`] | What is within a distance of these shapes? | [`buffer::buffer`] |
//! | [`relate`] | Does this shape contain, touch or cross that one? | [`relate::relate`], [`relate::holds`] |
//! | [`join`] | For which pairs of rows of two tables does it? | [`join::pairs`] |
//! | [`simplify`] | How do I drop vertices, and keep what meets what? | [`simplify::simplify`] |
//! | [`motion`] | When do moving segments first meet? | [`motion::earliest_collision`] |
//! | [`path`] | What is the shortest path in a graph or on a grid? | [`path::Graph`], [`path::grid::Grid`] |
//! | [`route`] | What is the shortest way round obstacles? | [`shortest_route`], [`route::Router`] |
//!
//! A function that ends in `_with` takes its module's `Options`. One that ends in `_observed`
//! reports its module's `Step`s.
//!
//! # Features
//!
//! | Feature | Default | Effect |
//! |---|---|---|
//! | `parallel` | on | Spreads large inputs over Rayon's threads. See [`with_threads`]. |
//! | `geo-types` | off | Takes the points and lines of the geo crates as they are, and their polygons through the module `from_geo`. |
//! | `serde` | off | `Serialize` and `Deserialize` for points, vectors, segments, boxes, results, steps and the enums that name a choice. |
//!
//! With `serde`, fields keep their names and variants are in snake case, as in `"counter_clockwise"`.
//! A [`BoundingBox`] and a [`locate::Place`] are checked as they are read. Options, errors and
//! prepared structures, such as an index or a router, are not serialized: store their input. JSON
//! has no infinity, so a measure that overflowed does not read back from it.

pub mod buffer;
pub mod delaunay;
pub mod each;
pub mod enclose;
mod error;
#[cfg(feature = "geo-types")]
pub mod from_geo;
pub mod geometry;
pub mod hull;
mod index;
pub mod join;
mod kernel;
pub mod locate;
pub mod motion;
pub mod neighbours;
pub mod overlay;
pub mod pairs;
mod parallel;
pub mod path;
pub mod polygon;
pub mod proximity;
pub mod relate;
pub mod route;
pub mod segment;
pub mod simplify;
mod topology;
mod trace;
pub mod voronoi;

pub use error::{End, Error, Result};
pub use geometry::Geometries;
pub use hull::convex_hull;
pub use kernel::bounds::BoundingBox;
pub use kernel::coord::Coord;
pub use kernel::measure::{
    distance_to_line, distance_to_segment, signed_distance_to_line, signed_triangle_area,
    triangle_area,
};
pub use kernel::metric::{Metric, distance};
pub use kernel::point::{AsPoint, Point};
pub use kernel::predicates::{Side, Turn, compare_angles, on_segment, orient, side_of_line};
pub use kernel::vector::Vector;
pub use pairs::closest::closest_pair;
pub use pairs::farthest::farthest_pair;
#[doc(hidden)]
pub use parallel::map as map_on_threads;
pub use parallel::with_threads;
pub use route::shortest_route;
pub use segment::intersections;
pub use trace::Observer;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
