//! The built-in inputs, each chosen to reach the cases that its algorithm must handle.

use planum::geometry::{Builder, GeometryType};
use planum::path::Algorithm::Dijkstra;

use crate::stories::Method;
use crate::{Algorithm, Error, Explanation, Input};

const FEW: [[i32; 2]; 5] = [[1, 2], [8, 1], [5, 3], [10, 5], [4, 7]];
const CLOUD: [[i32; 2]; 10] =
    [[0, 4], [2, 1], [3, 8], [4, 3], [5, 6], [7, 0], [8, 5], [9, 3], [10, 8], [12, 3]];
#[rustfmt::skip]
const MOSTLY_INSIDE: [[i32; 2]; 13] = [
    [5, 4], [0, 4], [2, 7], [7, 6], [6, 0], [9, 3], [11, 1], [13, 5], [3, 4], [7, 9], [10, 8], [6, 2], [3, 1],
];
const ROUND: [[i32; 2]; 10] =
    [[0, 3], [2, 1], [7, 0], [11, 2], [12, 6], [8, 8], [3, 7], [4, 4], [7, 5], [8, 3]];
/// The closest pair lies across the first cut.
#[rustfmt::skip]
const SCATTER: [[i32; 2]; 12] = [
    [0, 5], [2, 13], [4, 1], [6, 9], [8, 14], [11, 6], [13, 7], [14, 1], [15, 13], [19, 9], [21, 2], [23, 12],
];
/// Some fall inside the hull of those before them, and some outside.
const SITES: [[i32; 2]; 8] = [[0, 3], [9, 0], [7, 9], [5, 4], [13, 5], [2, 8], [9, 5], [4, 0]];
/// The last asks, and its nearest is across the first cut.
#[rustfmt::skip]
const TO_SEARCH: [[i32; 2]; 13] = [
    [0, 5], [2, 12], [4, 1], [5, 9], [7, 4], [8, 13], [13, 7], [15, 1], [16, 13], [19, 9], [21, 2], [24, 11], [11, 8],
];
/// Two points lie on the last ray.
const TO_CONNECT: [[i32; 2]; 9] =
    [[0, 2], [1, 5], [2, 8], [4, 0], [5, 3], [6, 7], [9, 1], [10, 8], [12, 4]];
const RING: [[i32; 2]; 6] = [[3, 1], [9, 2], [10, 6], [6, 5], [4, 8], [2, 4]];
/// The ray passes through a vertex.
#[rustfmt::skip]
const COMB: [[i32; 2]; 10] = [
    [0, 1], [6, 0], [12, 1], [13, 7], [10, 8], [9, 4], [8, 7], [6, 2], [4, 8], [1, 7],
];
/// The two that cross become neighbours only when a third ends.
#[rustfmt::skip]
const STICKS: [[i32; 4]; 7] = [
    [0, 7, 4, 9], [1, 1, 13, 6], [2, 4, 7, 5], [3, 7, 12, 3], [5, 0, 11, 2], [6, 8, 13, 9], [10, 7, 14, 7],
];
#[rustfmt::skip]
const WIRES: [[i32; 4]; 8] = [
    [0, 2, 4, 2], [1, 6, 11, 6], [4, 4, 13, 4], [8, 8, 13, 8],
    [2, 9, 2, 0], [6, 1, 6, 8], [9, 0, 9, 3], [12, 3, 12, 9],
];
const CROSS: [[i32; 4]; 2] = [[0, 1, 10, 6], [3, 7, 8, 0]];
const DOORS: [[i32; 8]; 2] = [[0, 2, 2, 8, 1, 0, 1, 0], [11, 4, 16, 1, -1, 0, -1, 1]];
/// The pocket draws greedy search in.
const MAP: [&str; 9] = [
    "..............",
    "..............",
    "......####....",
    ".........#....",
    ".........#....",
    ".........#....",
    "....######....",
    "..............",
    "..............",
];
const TOWNS: [[i32; 2]; 8] = [[0, 4], [3, 7], [3, 1], [6, 4], [8, 8], [9, 0], [11, 5], [14, 3]];
#[rustfmt::skip]
const ROADS: [(usize, usize, u8); 12] = [
    (0, 1, 4), (0, 2, 2), (1, 3, 1), (2, 3, 7), (1, 4, 8), (2, 5, 9),
    (3, 4, 3), (3, 6, 9), (3, 5, 7), (4, 6, 2), (5, 7, 6), (6, 7, 3),
];

const ARCH: [[i32; 2]; 8] = [[1, 0], [4, 0], [5, 6], [8, 6], [9, 0], [12, 1], [11, 9], [2, 9]];
const BAR: [[i32; 2]; 4] = [[0, 3], [13, 2], [14, 5], [3, 5]];

/// The pond is in the way of one shortcut.
#[rustfmt::skip]
const RIVER: [[i32; 2]; 12] = [
    [0, 2], [3, 4], [6, 3], [9, 4], [12, 13], [15, 14], [19, 17], [24, 14], [27, 13], [29, 7], [32, 5], [34, 0],
];
const POND: [[i32; 2]; 4] = [[24, 12], [27, 10], [26, 12], [24, 12]];

/// The npm package has the algorithms in this type alone.
fn floats<const N: usize>(rows: &[[i32; N]]) -> Vec<[f64; N]> {
    rows.iter().map(|row| row.map(f64::from)).collect()
}

pub fn explain(algorithm: Algorithm) -> Result<Explanation, Error> {
    let (rings, arch, bar) = ([floats(&COMB)], [floats(&ARCH)], [floats(&BAR)]);
    let free: Vec<_> = MAP.concat().chars().map(|cell| cell == '.').collect();
    let both_ways = |&(a, b, weight): &_| [(a, b, f64::from(weight)), (b, a, f64::from(weight))];
    let arcs: Vec<_> = ROADS.iter().flat_map(both_ways).collect();
    let mut map = Builder::new();
    map.push(GeometryType::LineString, [[floats(&RIVER)]])?;
    map.push(GeometryType::Polygon, [[floats(&POND)]])?;
    let map = map.finish()?;
    let input = match algorithm.0.method {
        Method::TwoSegments => Input::Segments(&floats(&CROSS)),
        Method::PointInPolygon => Input::PolygonAndPoint { rings: &rings, point: [3.0, 4.0] },
        Method::Overlay => Input::TwoPolygons {
            polygons: [&arch, &bar],
            operation: planum::overlay::Operation::Intersection,
        },
        Method::Simplify => Input::Shapes { shapes: &map, tolerance: Some(3.5) },
        Method::Shoelace => Input::Points(&floats(&RING)),
        Method::SimplePolygon => Input::Points(&floats(&TO_CONNECT)),
        Method::BruteHull => Input::Points(&floats(&FEW)),
        Method::Jarvis | Method::Graham | Method::Andrew => Input::Points(&floats(&CLOUD)),
        Method::Elimination => Input::Points(&floats(&MOSTLY_INSIDE)),
        Method::Calipers => Input::Points(&floats(&ROUND)),
        Method::Closest(_) => Input::Points(&floats(&SCATTER)),
        Method::AnyIntersection(_) => Input::Segments(&floats(&STICKS)),
        Method::Orthogonal => Input::Segments(&floats(&WIRES)),
        Method::Delaunay(_) | Method::Voronoi => Input::Points(&floats(&SITES)),
        Method::KdTree => Input::Points(&floats(&TO_SEARCH)),
        Method::Motion => Input::MovingSegments(&floats(&DOORS)),
        Method::Search(Dijkstra) => {
            Input::Graph { nodes: TOWNS.len(), arcs: &arcs, places: &floats(&TOWNS), ends: [0, 7] }
        }
        Method::Search(_) => {
            Input::Grid { width: MAP[0].len(), free: &free, ends: [[1, 4], [12, 4]] }
        }
    };
    let names: Vec<_> = ('A'..='M').map(String::from).collect();
    algorithm.explain(input, &names)
}
