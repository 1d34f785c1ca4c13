//! `planum._core`: the library behind plain arrays and tuples. The package in `python/planum`
//! converts the input and names the results.

#![allow(clippy::type_complexity, reason = "results cross to Python as plain tuples")]

#[macro_use]
mod arrays;
mod pictures;
mod points;
mod polygons;
mod routes;
mod searches;
mod segments;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::pictures::{algorithms, draw, explain};
    #[pymodule_export]
    use crate::points::{
        circle, closest_pair, connect, convex_hull, farthest_pair, orient, rectangle, strip,
    };
    #[pymodule_export]
    use crate::polygons::{Index, distance, is_simple, measure, ring_measures};
    #[pymodule_export]
    use crate::routes::{Router, hull_detour};
    #[pymodule_export]
    use crate::searches::{Graph, Grid, join_lines, lengths, nearest_node};
    #[pymodule_export]
    use crate::segments::{collide, count_intersections, intersections};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
