//! The WebAssembly module behind the npm package in `js/`: arguments in, one call to `planum-ops`, the answer out.

mod explain;
mod exports;
#[cfg(target_arch = "wasm32")]
mod memory;
mod meshes;
mod options;
mod points;
mod polygons;
mod read;
mod regions;
mod reply;
mod request;

use planum_ops::{Error, Result};

use reply::Reply;
use request::Request;

fn run(operation: &str, request: &Request, reply: &mut Reply) -> Result<()> {
    match operation {
        "check text" if cfg!(feature = "reader") => read::check_text(request),
        _ if cfg!(feature = "reader") => read::read(request, reply),
        "orient" => points::orient(request, reply),
        "hull" => points::hull(request, reply),
        "closest" | "farthest" => points::pair(operation == "closest", request, reply),
        "intersect" => points::intersect(request, reply),
        "measure" => polygons::measure(request, reply),
        "locate" => polygons::locate(request, reply),
        "relate" => polygons::relate(request, reply),
        "route" => polygons::route(request, reply),
        "delaunay" | "triangulate" => meshes::triangulate(operation == "delaunay", request, reply),
        "voronoi" => meshes::voronoi(request, reply),
        "overlay" | "dissolve" | "repair" | "clip" | "buffer" | "simplify" => {
            regions::make(operation, request, reply)
        }
        "explainable" => explain::list_algorithms(reply),
        "row width" => explain::row_width(request, reply),
        "explain" => explain::explain(request, reply),
        _ => Err(Error::Usage(format!("there is no operation {operation}"))),
    }
}
