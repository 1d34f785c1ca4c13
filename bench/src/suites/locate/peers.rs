//! geo and tg. Each prepares polygons one by one, so an R-tree finds those to ask.

use std::path::PathBuf;

use anyhow::{Result, bail};
use geo::Contains;
use geo::indexed::IntervalTreeMultiPolygon;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use tg_sys::{GeometryConstructors, GeometryParsing, GeometryPredicates, tg_geom, tg_index};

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
    Ok(match algorithm {
        "geo" => {
            let shapes: Vec<_> = polygons.iter().map(to_geo).collect();
            timer.time(|| {
                let trees: Vec<_> = shapes.iter().map(IntervalTreeMultiPolygon::new).collect();
                locate(&polygons, &points, |at, xy| trees[at].contains(&geo::Coord::from(xy)))
            })
        }
        "natural" | "ystripes" => {
            let shapes: Vec<_> = polygons.iter().map(to_wkb).collect();
            timer.time(|| {
                let prepare = |wkb: &Vec<u8>| Tg::new(wkb, algorithm == "ystripes");
                let prepared: Vec<_> = shapes.iter().map(prepare).collect();
                locate(&polygons, &points, |at, xy| prepared[at].meets(xy))
            })
        }
        _ => bail!("no locate peer {algorithm}"),
    })
}

fn locate(polygons: &[Polygon], points: &[Xy], holds: impl Fn(usize, Xy) -> bool) -> Vec<f64> {
    if let [only] = polygons {
        return points.iter().map(|&xy| if holds(0, xy) { only.feature } else { -1.0 }).collect();
    }
    let boxed = |(at, polygon): (usize, &Polygon)| {
        GeomWithData::new(Rectangle::from_aabb(AABB::from_points(&polygon.rings[0])), at)
    };
    let tree = RTree::bulk_load(polygons.iter().enumerate().map(boxed).collect());
    // The features of these rows do not overlap, so the search may stop at the first.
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

fn to_wkb(polygon: &Polygon) -> Vec<u8> {
    const LITTLE_ENDIAN_POLYGON: [u8; 5] = [1, 3, 0, 0, 0];
    let mut wkb = LITTLE_ENDIAN_POLYGON.to_vec();
    wkb.extend((polygon.rings.len() as u32).to_le_bytes());
    for ring in &polygon.rings {
        wkb.extend((ring.len() as u32).to_le_bytes());
        wkb.extend(ring.as_flattened().iter().flat_map(|value| value.to_le_bytes()));
    }
    wkb
}

struct Tg(*mut tg_geom);

impl Tg {
    fn new(wkb: &[u8], stripes: bool) -> Self {
        let index = if stripes { tg_index::TG_YSTRIPES } else { tg_index::TG_NATURAL };
        // SAFETY: the pointer and length are those of a slice, which tg copies.
        let geometry = unsafe { GeometryParsing::tg_parse_wkb_ix(wkb.as_ptr(), wkb.len(), index) };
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
