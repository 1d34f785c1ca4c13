//! Shapes in the unit square that defeat simple indexes, each of about a given number of vertices.

use std::f64::consts::TAU;

pub type Xy = [f64; 2];
pub type Feature = Vec<Vec<Vec<Xy>>>;
type Scene = fn(usize) -> Vec<Feature>;

pub const HOSTILE: &[(&str, Scene)] = &[
    ("in_comb", |size| one(comb(size, 0.0))),
    ("in_slanted_comb", |size| one(comb(size, 0.5))),
    ("in_star", |size| one(round(size, |k| [0.01, 0.5][k % 2]))),
    ("in_spiral", spiral),
    ("in_cluster", |size| {
        let speck = round(size, |k| 1e-7 * (1.0 + 0.1 * (k as f64 * 0.01).sin()));
        vec![vec![vec![round(8, |_| 0.5), speck]]]
    }),
    ("in_outlier", |size| {
        let mut ring = round(size, |_| 0.4);
        ring[size / 8] = [1e6, 1e6];
        one(ring)
    }),
    ("in_parcels", parcels),
    ("in_nested", |size| {
        let count = size / 100;
        (1..=count).flat_map(|k| one(round(100, |_| 0.5 * k as f64 / count as f64))).collect()
    }),
    ("in_strips", |size| {
        let edges = comb(size / 2, 0.5);
        let strip = |w: &[Xy]| one(vec![w[0], w[2], w[3], w[1]]);
        edges.windows(4).step_by(2).flat_map(strip).collect()
    }),
];

fn one(ring: Vec<Xy>) -> Vec<Feature> {
    vec![vec![vec![ring]]]
}

fn polar(radius: f64, turns: f64) -> Xy {
    [0.5 + radius * (TAU * turns).cos(), 0.5 + radius * (TAU * turns).sin()]
}

fn round(size: usize, radius: impl Fn(usize) -> f64) -> Vec<Xy> {
    (0..size).map(|k| polar(radius(k), k as f64 / size as f64)).collect()
}

fn comb(size: usize, slant: f64) -> Vec<Xy> {
    let vertex = |k: usize| {
        let y = (k % 2) as f64;
        [k as f64 / size as f64 * (1.0 - slant) + y * slant, y]
    };
    (0..=size).map(vertex).collect()
}

/// A band with 100 vertices on each side of each turn.
fn spiral(size: usize) -> Vec<Feature> {
    let steps = size / 2;
    let at = |k: usize, out: usize| polar(0.5 * (k + out) as f64 / steps as f64, k as f64 / 100.0);
    one((0..steps).map(|k| at(k, 50)).chain((0..steps).rev().map(|k| at(k, 0))).collect())
}

/// Four-sided features that tile the square.
fn parcels(size: usize) -> Vec<Feature> {
    let side = (size / 4).isqrt();
    let corner = |i: usize, j: usize| {
        let shift = 0.3 * ((7 * i + 13 * j) as f64).sin();
        [(i as f64 + shift) / side as f64, (j as f64 - shift) / side as f64]
    };
    let parcel =
        |i, j| vec![corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)];
    (0..side * side).flat_map(|k| one(parcel(k % side, k / side))).collect()
}
