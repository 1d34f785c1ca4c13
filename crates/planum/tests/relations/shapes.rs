//! Shapes of every type, valid or not.

use fastrand::Rng;
use planum::geometry::GeometryType::{self, *};
use planum::geometry::{Builder, Shape};
use planum::{Coord, Geometries};

pub type Parts<T> = Vec<Vec<Vec<[T; 2]>>>;

pub fn cases(usual: usize) -> usize {
    std::env::var("PLANUM_CASES").map_or(usual, |count| count.parse().unwrap())
}

pub fn column<T: Coord>(rows: &[(GeometryType, Parts<T>)]) -> Geometries<T> {
    let mut column = Builder::new();
    rows.iter().for_each(|(geometry_type, parts)| column.push(*geometry_type, parts).unwrap());
    column.finish().unwrap()
}

/// So many rows, whose lines and rings come from `chain`, given the number of vertices that a small one would have.
pub fn mixture<T: Coord>(
    rng: &mut Rng,
    rows: usize,
    mut chain: impl FnMut(&mut Rng, usize) -> Vec<[T; 2]>,
) -> Geometries<T> {
    let types = [
        Point,
        MultiPoint,
        LineString,
        LineString,
        LinearRing,
        MultiLineString,
        Polygon,
        Polygon,
        Polygon,
        MultiPolygon,
    ];
    let mut member = |rng: &mut Rng| {
        let own = types[rng.usize(..types.len())];
        let parts = if rng.u8(..30) == 0 {
            0
        } else if own == own.part_type() {
            1
        } else {
            rng.usize(1..4)
        };
        let mut part = |rng: &mut Rng| match own.part_type() {
            Point => vec![chain(rng, 1)[..1].to_vec()],
            Polygon => Vec::from_iter((0..1 + rng.usize(..5) / 4).map(|_| {
                let len = if rng.u8(..20) == 0 { rng.usize(1..3) } else { rng.usize(3..6) };
                let ring = chain(rng, len);
                [&ring[..], &ring[..rng.usize(..2)]].concat()
            })),
            _ => vec![{
                let len = rng.usize(1..5);
                chain(rng, len)
            }],
        };
        (own, Vec::from_iter((0..parts).map(|_| part(rng))))
    };
    let mut column = Builder::new();
    for _ in 0..rows {
        if rng.u8(..5) == 0 {
            column.push_empty(GeometryCollection).unwrap();
            for _ in 0..rng.usize(..4) {
                let (own, parts) = member(rng);
                column.push_member(own, parts).unwrap();
            }
        } else {
            let (own, parts) = member(rng);
            column.push(own, parts).unwrap();
        }
    }
    column.finish().unwrap()
}

pub fn on_grid(rng: &mut Rng, rows: usize, side: i64) -> Geometries<i64> {
    mixture(rng, rows, |rng, len| (0..len).map(|_| [rng.i64(0..side), rng.i64(0..side)]).collect())
}

/// Random walks of up to `steps` times the usual length, from anywhere in a square.
pub fn walks(rng: &mut Rng, rows: usize, side: i64, steps: usize) -> Geometries<i64> {
    mixture(rng, rows, |rng, len| {
        let mut at = [rng.i64(0..side), rng.i64(0..side)];
        let walk = (0..len * rng.usize(1..=steps)).map(|_| {
            at = at.map(|value| value + rng.i64(-3..=3));
            at
        });
        walk.collect()
    })
}

/// The same sets of points, `times` as large, with each edge in so many pieces.
pub fn subdivided(all: &Geometries<i64>, times: i64) -> Geometries<i64> {
    let part = |part: Shape<'_, i64>| {
        let is_closed = !matches!(part.geometry_type(), Some(Point | LineString));
        Vec::from_iter(part.chains().map(|chain| {
            let chain = [chain, &chain[..usize::from(is_closed)]].concat();
            let steps = chain.windows(2).flat_map(|ends| {
                (0..times)
                    .map(|k| [0, 1].map(|axis| ends[0][axis] * (times - k) + ends[1][axis] * k))
            });
            Vec::from_iter(steps.chain(chain.last().map(|last| last.map(|value| value * times))))
        }))
    };
    let mut column = Builder::new();
    for shape in all.iter() {
        if shape.geometry_type() == Some(GeometryCollection) {
            column.push_empty(GeometryCollection).unwrap();
            shape.members().for_each(|own| {
                column.push_member(own.geometry_type().unwrap(), own.parts().map(part)).unwrap()
            });
        } else {
            column.push(shape.geometry_type().unwrap(), shape.parts().map(part)).unwrap();
        }
    }
    column.finish().unwrap()
}
