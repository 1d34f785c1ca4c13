//! geo and tg. Each prepares polygons one by one, so an R-tree finds those to ask.

use std::path::PathBuf;

use anyhow::{Result, bail};
use geo::Contains;
use geo::indexed::IntervalTreeMultiPolygon;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree, RTreeObject};
use tg_sys::{GeometryConstructors, GeometryPredicates, PolyFuncs, RingFuncs, tg_geom, tg_index};

use super::scenes::Xy;
use crate::cache;
use crate::peer::Report;
use crate::timing::Timer;

struct Polygon {
    feature: f64,
    rings: Vec<Vec<Xy>>,
}

pub fn run(algorithm: &str, timer: Timer, inputs: &[PathBuf]) -> Result<Report> {
    let points = cache::read::<2>(&inputs[0])?;
    let mut vertices = cache::read::<2>(&inputs[1])?.into_iter();
    let mut polygons: Vec<Polygon> = Vec::new();
    for [feature, place, size] in cache::read(&inputs[2])? {
        let ring = vertices.by_ref().take(size as usize).collect();
        match polygons.last_mut() {
            Some(polygon) if place > 0.0 => polygon.rings.push(ring),
            _ => polygons.push(Polygon { feature, rings: vec![ring] }),
        }
    }
    let in_order = algorithm.ends_with(" in order");
    let algorithm = algorithm.trim_end_matches(" in order");
    Ok(match algorithm {
        "geo" => {
            let shapes: Vec<_> = polygons.iter().map(to_geo).collect();
            timer.time(|| {
                let trees: Vec<_> = shapes.iter().map(IntervalTreeMultiPolygon::new).collect();
                locate(&polygons, &points, in_order, |at, xy| {
                    trees[at].contains(&geo::Coord::from(xy))
                })
            })
        }
        "natural" | "ystripes" => timer.time(|| {
            let prepare = |polygon| Tg::new(polygon, algorithm == "ystripes");
            let prepared: Vec<_> = polygons.iter().map(prepare).collect();
            locate(&polygons, &points, in_order, |at, xy| prepared[at].meets(xy))
        }),
        _ => bail!("no locate peer {algorithm}"),
    })
}

/// Where features overlap, they are asked `in_order`, each after a test of its box.
fn locate(
    polygons: &[Polygon],
    points: &[Xy],
    in_order: bool,
    holds: impl Fn(usize, Xy) -> bool,
) -> Vec<f64> {
    if let [only] = polygons {
        return points.iter().map(|&xy| if holds(0, xy) { only.feature } else { -1.0 }).collect();
    }
    let boxed = |(at, polygon): (usize, &Polygon)| {
        GeomWithData::new(Rectangle::from_aabb(AABB::from_points(&polygon.rings[0])), at)
    };
    let boxes: Vec<_> = polygons.iter().enumerate().map(boxed).collect();
    if in_order {
        let holder = |xy: &Xy| {
            boxes.iter().position(|own| own.envelope().contains_point(xy) && holds(own.data, *xy))
        };
        return points
            .iter()
            .map(|xy| holder(xy).map_or(-1.0, |at| polygons[at].feature))
            .collect();
    }
    let tree = RTree::bulk_load(boxes);
    // The features do not overlap, so the search may stop at the first.
    let first = |xy: &Xy| {
        let found = tree.locate_all_at_point_int(*xy, |near| match holds(near.data, *xy) {
            true => std::ops::ControlFlow::Break(polygons[near.data].feature),
            false => std::ops::ControlFlow::Continue(()),
        });
        found.break_value().unwrap_or(-1.0)
    };
    points.iter().map(first).collect()
}

fn to_geo(polygon: &Polygon) -> geo::MultiPolygon {
    let ring = |ring: &Vec<Xy>| geo::LineString::from(ring.clone());
    geo::Polygon::new(ring(&polygon.rings[0]), polygon.rings[1..].iter().map(ring).collect()).into()
}

struct Tg(*mut tg_geom);

impl Tg {
    /// Straight from the vertices, with nothing to parse.
    fn new(polygon: &Polygon, stripes: bool) -> Self {
        // SAFETY: a `tg_point` is two doubles, and tg copies them. It counts references, so what is freed here
        // lives on in the geometry.
        let geometry = unsafe {
            let ring = |ring: &Vec<Xy>| {
                let index = if stripes { tg_index::TG_YSTRIPES } else { tg_index::TG_NATURAL };
                RingFuncs::tg_ring_new_ix(ring.as_ptr().cast(), ring.len() as _, index)
            };
            let rings: Vec<_> = polygon.rings.iter().map(ring).collect();
            assert!(rings.iter().all(|ring| !ring.is_null()), "tg is out of memory");
            let whole = PolyFuncs::tg_poly_new(
                rings[0],
                rings[1..].as_ptr().cast(),
                (rings.len() - 1) as _,
            );
            let geometry = GeometryConstructors::tg_geom_new_polygon(whole);
            PolyFuncs::tg_poly_free(whole);
            rings.into_iter().for_each(|ring| RingFuncs::tg_ring_free(ring));
            geometry
        };
        assert!(!geometry.is_null(), "tg is out of memory");
        Self(geometry)
    }

    fn meets(&self, [x, y]: Xy) -> bool {
        // SAFETY: the geometry lives until `self` is dropped.
        unsafe { GeometryPredicates::tg_geom_intersects_xy(self.0, x, y) }
    }
}

impl Drop for Tg {
    fn drop(&mut self) {
        // SAFETY: tg made the geometry, and nothing else frees it.
        unsafe { GeometryConstructors::tg_geom_free(self.0) }
    }
}
