//! The Earth, as a layer above the exact plane.
//!
//! [`settle`] brings the inputs of a question into one coordinate system. On the Earth, an operation then
//! measures along `geodesic`s, or decides in a local projection: see `Plane`.

mod checks;
pub(crate) mod geodesic;
mod local;
mod nearby;
pub(crate) mod pairs;
mod placed;
mod plane;
pub mod rows;
mod settle;
mod space;
mod strip;
pub(crate) mod subdivide;
#[cfg_attr(target_family = "wasm", path = "no_systems.rs")]
mod systems;
mod tree;
pub(crate) mod unwrap;

pub use checks::check_place;
pub(crate) use local::Local;
pub(crate) use nearby::Nearby;
pub use placed::{Change, Placed};
pub(crate) use plane::Plane;
pub use settle::{Wanted, bring, settle};
pub use space::Space;
pub use systems::{fitted, identified, named, on_wgs84};

/// `work` for each item, on the threads that are allowed.
fn map<I: Sync, R: Send>(items: &[I], work: impl Fn(&I) -> R + Sync) -> Vec<R> {
    let batches = planum::map_on_threads(items.chunks(4096).collect(), |batch| {
        batch.iter().map(&work).collect::<Vec<_>>()
    });
    batches.into_iter().flatten().collect()
}
