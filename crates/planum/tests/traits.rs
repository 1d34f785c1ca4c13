//! The traits that public types promise.

use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use planum::locate::Index;
use planum::proximity::{ConvexPolygon, Set, distance};
use planum::{Error, Result, hull, pairs, path, route, segment};

const fn shared<T: Debug + Send + Sync>() {}
const fn cloned<T: Clone + Debug + Send + Sync>() {}
const fn unwind_safe<T: UnwindSafe + RefUnwindSafe + Unpin>() {}
const fn key<T: Copy + Default + Eq + Hash>() {}
const fn error<T: std::error::Error + Clone + Eq + Send + Sync + 'static>() {}

const _: () = {
    shared::<route::Router<f64>>();
    cloned::<(Index<f64>, Set<f64>, ConvexPolygon<f64>, hull::Accumulator<f64>)>();
    cloned::<(path::Graph, path::Searcher, path::grid::Grid, path::grid::Searcher)>();
    key::<(hull::Options, segment::Options, pairs::closest::Options, pairs::farthest::Options)>();
    unwind_safe::<(Index<f64>, Set<f64>, route::Router<f64>)>();
    error::<Error>();
};

#[test]
fn a_copy_of_a_set_grows_on_its_own() -> Result<()> {
    let (mut set, mut probe) = (Set::new(), Set::new());
    set.add_polygon(&[[[0, 0], [4, 0], [0, 4]]])?;
    probe.add_points(&[[9, 0]])?;
    let before = distance(&set, &probe)?;
    let mut copy = set.clone();
    assert_eq!(distance(&copy, &probe)?, before);
    let after = distance(copy.add_points(&[[9, 1]])?, &probe)?;
    assert_eq!((after.distance, after.sites[0].part), (1.0, 1));
    assert_eq!(distance(&set, &probe)?.distance, 5.0);
    Ok(())
}

#[test]
fn a_copy_of_a_used_index_gives_the_same_answers() -> Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut point = || [random.i32(0..200), random.i32(0..200)];
    let triangles: Vec<_> = (0..100).map(|_| [[point(), point(), point()]]).collect();
    let points: Vec<_> = (0..20_000).map(|_| point()).collect();
    let index = Index::of_polygons(&triangles)?;
    let places = index.locate_all(&points)?;
    assert_eq!(index.clone().locate_all(&points)?, places);
    Ok(())
}
