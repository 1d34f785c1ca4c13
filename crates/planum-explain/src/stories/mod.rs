//! One story an algorithm: its pseudocode, and the frames for the steps that it reports.
//!
//! A story runs the algorithm before it draws, so the library has checked the input by then.

mod calipers;
mod closest;
mod connect;
mod delaunay;
mod elimination;
mod kd_tree;
mod locate;
mod motion;
mod orthogonal;
mod overlay;
mod scan;
mod search;
mod shoelace;
mod simplify;
mod sweep;
mod terrain;
mod two_segments;
mod voronoi;
mod wrap;

use std::ops::RangeInclusive;

use planum::{Coord, Result};
use serde_json::json;

use crate::film::{Film, Role};
use crate::words::{counted, listed};
use crate::{Input, InputKind};

#[derive(Debug)]
pub struct Story {
    pub method: Method,
    /// Its name, then other names.
    pub names: &'static [&'static str],
    pub title: &'static str,
    pub family: &'static str,
    pub idea: &'static str,
    pub cost: &'static str,
    pub input: InputKind,
    pub sizes: RangeInclusive<usize>,
    pub code: &'static [&'static str],
    pub legend: &'static [(Role, &'static str)],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    TwoSegments,
    PointInPolygon,
    Shoelace,
    SimplePolygon,
    Overlay,
    Simplify,
    BruteHull,
    Jarvis,
    Graham,
    Andrew,
    Elimination,
    Calipers,
    Closest(planum::pairs::closest::Algorithm),
    AnyIntersection(planum::segment::Algorithm),
    Orthogonal,
    Motion,
    Delaunay(planum::delaunay::Algorithm),
    Voronoi,
    KdTree,
    Search(planum::path::Algorithm),
}

const BASICS: &str = "Segments and polygons";
const HULLS: &str = "Convex hulls";
const PAIRS: &str = "Farthest and closest pairs";
const MEETINGS: &str = "Intersections";
const MESHES: &str = "Triangulations and neighbours";
const PATHS: &str = "Shortest paths";

pub static ALL: [&Story; 25] = [
    &two_segments::STORY,
    &locate::STORY,
    &shoelace::STORY,
    &connect::STORY,
    &overlay::STORY,
    &simplify::STORY,
    &wrap::BRUTE,
    &wrap::JARVIS,
    &scan::GRAHAM,
    &scan::ANDREW,
    &elimination::STORY,
    &calipers::STORY,
    &closest::DIVIDE,
    &closest::SWEEP,
    &sweep::ACTIVE_LIST,
    &sweep::SHAMOS_HOEY,
    &orthogonal::STORY,
    &motion::STORY,
    &delaunay::FLIPS,
    &delaunay::INSERTION,
    &voronoi::STORY,
    &kd_tree::STORY,
    &search::DIJKSTRA,
    &search::ASTAR,
    &search::GREEDY,
];

/// Runs a method on input whose kind and size are checked.
pub fn tell<T: Coord>(method: Method, input: Input<'_, T>, names: &[String]) -> Result<Film> {
    use {Input::*, Method::*};
    match (method, input) {
        (TwoSegments, Segments(pair)) => two_segments::tell(pair, names),
        (PointInPolygon, PolygonAndPoint { rings, point }) => locate::tell(rings, point, names),
        (Shoelace, Points(ring)) => shoelace::tell(unclosed(ring), names),
        (SimplePolygon, Points(points)) => connect::tell(points, names),
        (Overlay, TwoPolygons { polygons, operation }) => overlay::tell(polygons, operation),
        (Overlay, Points(points)) => {
            let (a, b) = points.split_at(points.len() / 2);
            overlay::tell([&[a.to_vec()], &[b.to_vec()]], planum::overlay::Operation::Intersection)
        }
        (Simplify, Shapes { shapes, tolerance }) => simplify::tell(shapes, tolerance),
        (Simplify, Points(line)) => simplify::tell_of_line(line),
        (BruteHull, Points(points)) => wrap::brute(points, names),
        (Jarvis, Points(points)) => wrap::jarvis(points, names),
        (Graham | Andrew, Points(points)) => scan::tell(method == Graham, points, names),
        (Elimination, Points(points)) => elimination::tell(points, names),
        (Calipers, Points(points)) => calipers::tell(points, names),
        (Closest(how), Points(points)) => closest::tell(how, points, names),
        (AnyIntersection(how), Segments(segments)) => sweep::tell(how, segments, names),
        (Orthogonal, Segments(segments)) => orthogonal::tell(segments, names),
        (Motion, MovingSegments(pair)) => motion::tell(pair, names),
        (Delaunay(how), Points(points)) => delaunay::tell(how, points, names),
        (Voronoi, Points(points)) => voronoi::tell(points, names),
        (KdTree, Points(points)) => kd_tree::tell(points, names),
        (Search(how), Grid { width, free, ends }) => terrain::grid(how, width, free, ends),
        (Search(how), Graph { nodes, arcs, places, ends }) => {
            terrain::graph(how, nodes, arcs, places, ends, names)
        }
        _ => unreachable!("the kind of input is checked"),
    }
}

/// A ring without the repeat of its first vertex.
pub fn unclosed<T: PartialEq>(ring: &[T]) -> &[T] {
    match ring {
        [first, .., last] if first == last => &ring[..ring.len() - 1],
        _ => ring,
    }
}

fn close_hull(mut film: Film, line: usize, hull: &[usize]) -> Film {
    film.spot_ring(hull);
    let names = film.names_of(hull);
    let why = format!("The hull has {}: {}.", counted(hull.len(), "corner"), listed(&names));
    film.close(line, why, names, json!({ "indices": hull }))
}
