//! `planum._core`: the operations behind plain arrays and tuples. The package in `python/planum`
//! converts the input and names the results.
//!
//! A function that takes `draw` gives the picture of its answer instead, when that is set.

#![allow(clippy::type_complexity, reason = "results cross to Python as plain tuples")]

mod arrays;
mod arrow;
mod call;
mod cells;
mod column;
mod each;
mod earth;
mod explain;
mod files;
mod meshes;
mod points;
mod polygons;
mod regions;
mod relations;
mod routes;
mod searches;
mod segments;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::arrays::stack;
    #[pymodule_export]
    use crate::cells::{cell_fingerprints, cell_members, repeated_fingerprints};
    #[pymodule_export]
    use crate::column::Column;
    #[pymodule_export]
    use crate::each::{each_circle, each_distance, each_is_valid, each_measure, each_shape};
    #[pymodule_export]
    use crate::explain::{algorithms, explain, explain_input};
    #[pymodule_export]
    use crate::files::{EdgeColumns, command, find_columns, find_edge_columns, read, read_cells};
    #[pymodule_export]
    use crate::meshes::{Mesh, Targets, concave_hull, mesh, spanning_tree, voronoi};
    #[pymodule_export]
    use crate::points::{connect, convex_hull, enclose, hull, orient, pair};
    #[pymodule_export]
    use crate::polygons::{Polygons, distance, is_simple, measure};
    #[pymodule_export]
    use crate::regions::regions;
    #[pymodule_export]
    use crate::relations::{each_holds, each_relate, join_pairs, relation, satisfies};
    #[pymodule_export]
    use crate::routes::Scene;
    #[pymodule_export]
    use crate::searches::{World, join_lines};
    #[pymodule_export]
    use crate::segments::{collide, collide_bodies, count_intersections, intersections};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
