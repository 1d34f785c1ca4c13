//! Inputs, and the rules that every region must keep, checked point by point and edge by edge.

use fastrand::Rng;
use planum::geometry::{Builder, GeometryType};
use planum::locate::{Location, in_polygon};
use planum::overlay::Operation;
use planum::polygon::{Winding, winding};
use planum::segment::{Meeting, intersection, intersects};
use planum::{Coord, Geometries, each};

pub type Polygon<T> = Vec<Vec<[T; 2]>>;

pub const OPERATIONS: [Operation; 4] =
    [Operation::Union, Operation::Intersection, Operation::Difference, Operation::Xor];

pub fn keeps(operation: Operation, a: bool, b: bool) -> bool {
    [a || b, a && b, a && !b, a != b][OPERATIONS.iter().position(|&own| own == operation).unwrap()]
}

pub fn cases(usual: usize) -> usize {
    std::env::var("PLANUM_CASES").map_or(usual, |count| count.parse().unwrap())
}

pub fn column<T: Coord>(polygons: &[Polygon<T>]) -> Geometries<T> {
    let mut column = Builder::new();
    polygons.iter().for_each(|rings| column.push(GeometryType::Polygon, [rings]).unwrap());
    column.finish().unwrap()
}

pub fn lines<T: Coord>(lines: &[Vec<[T; 2]>]) -> Geometries<T> {
    let mut column = Builder::new();
    lines.iter().for_each(|line| column.push(GeometryType::LineString, [[line]]).unwrap());
    column.finish().unwrap()
}

pub fn rectangle<T: Copy>([left, bottom, right, top]: [T; 4]) -> Polygon<T> {
    vec![vec![[left, bottom], [right, bottom], [right, top], [left, top]]]
}

/// A few polygons of any rings at all.
pub fn scribbles<T: Coord>(
    rng: &mut Rng,
    mut point: impl FnMut(&mut Rng) -> [T; 2],
) -> Geometries<T> {
    let mut ring = |rng: &mut Rng| (0..rng.usize(3..8)).map(|_| point(rng)).collect();
    let mut polygon = |rng: &mut Rng| (0..1 + rng.usize(..5) / 3).map(|_| ring(rng)).collect();
    column(&(0..rng.usize(1..3)).map(|_| polygon(rng)).collect::<Vec<_>>())
}

pub fn holds<T: Coord>(polygons: &Geometries<T>, point: [T; 2]) -> bool {
    let mut polygons = polygons.iter().flat_map(|shape| shape.polygons());
    polygons.any(|polygon| {
        in_polygon(point, &polygon.chains().collect::<Vec<_>>()).unwrap() == Location::Inside
    })
}

pub fn edges<T: Coord>(columns: &[&Geometries<T>]) -> Vec<[[T; 2]; 2]> {
    columns.iter().flat_map(|column| column.iter()).flat_map(|shape| shape.edges()).collect()
}

pub fn crossings<T: Coord>(edges: &[[[T; 2]; 2]]) -> Vec<[f64; 2]> {
    let pairs = edges
        .iter()
        .enumerate()
        .flat_map(|(at, a)| edges[..at].iter().map(move |b| intersection(a, b).unwrap()));
    pairs
        .filter_map(
            |meeting| if let Some(Meeting::Cross(at)) = meeting { Some(at.into()) } else { None },
        )
        .collect()
}

/// Whether an edge meets the closed box between two corners.
pub fn meets_box<T: Coord>(edge: &[[T; 2]; 2], [a, b]: [[T; 2]; 2]) -> bool {
    let corners = [a, [b[0], a[1]], b, [a[0], b[1]], a];
    (0..2).all(|k| a[k] <= edge[0][k] && edge[0][k] <= b[k])
        || corners.windows(2).any(|side| intersects(*edge, [side[0], side[1]]).unwrap())
}

#[track_caller]
pub fn assert_canonical<T: Coord>(result: &Geometries<T>, input: &impl std::fmt::Debug) {
    for (shape, is_valid) in result.iter().zip(each::is_valid(result)) {
        assert!(is_valid, "{input:?} gave {shape:?}");
        assert!(shape.polygons().map(|polygon| &polygon.vertices()[..2]).is_sorted());
        for polygon in shape.polygons() {
            assert!(polygon.chains().skip(1).map(|ring| &ring[..2]).is_sorted());
            for (number, ring) in polygon.chains().enumerate() {
                assert!(
                    ring.first() == ring.last() && ring.iter().all(|vertex| *vertex >= ring[0])
                );
                assert_eq!(
                    winding(ring).unwrap(),
                    Some(if number == 0 { Winding::CounterClockwise } else { Winding::Clockwise })
                );
            }
        }
    }
}
