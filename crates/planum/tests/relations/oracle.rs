//! The matrix of two shapes on a small grid, from a sample point in each node, edge and face, in fractions.

use std::collections::BTreeSet;

use num::Zero;
use num::rational::Ratio;
use planum::geometry::{GeometryType, Shape};

type Number = Ratio<i128>;
type Place = [Number; 2];
type Edge = [Place; 2];

fn place(vertex: [i64; 2]) -> Place {
    vertex.map(|value| i128::from(value).into())
}

fn cross([a, b]: Edge, c: Place) -> Number {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn is_on(point: Place, edge @ [a, b]: Edge) -> bool {
    a.min(b) <= point && point <= a.max(b) && cross(edge, point).is_zero()
}

struct Set {
    polygons: Vec<Vec<Edge>>,
    /// With the lone points.
    lines: Vec<Edge>,
    ends: Vec<Place>,
}

impl Set {
    fn of(shape: Shape<'_, i64>) -> Self {
        let edges = |part: Shape<'_, i64>| Vec::from_iter(part.edges().map(|edge| edge.map(place)));
        let others =
            shape.parts().filter(|part| part.geometry_type() != Some(GeometryType::Polygon));
        let open =
            others.clone().filter(|part| part.geometry_type() == Some(GeometryType::LineString));
        Self {
            polygons: shape.polygons().map(edges).collect(),
            lines: others
                .flat_map(edges)
                .chain(shape.points().map(|point| [place(point); 2]))
                .collect(),
            ends: open
                .flat_map(|line| [line.vertices().first(), line.vertices().last()])
                .flatten()
                .map(|&end| place(end))
                .collect(),
        }
    }

    /// The point is on no edge.
    fn covers(&self, point: Place) -> bool {
        let is_crossed = |edge @ [a, b]: &&Edge| {
            (a[1] > point[1]) != (b[1] > point[1])
                && (cross(**edge, point) > Number::zero()) == (b[1] > a[1])
        };
        self.polygons.iter().any(|edges| edges.iter().filter(is_crossed).count() % 2 == 1)
    }

    /// The row or column of a point, given a point of each face round it.
    fn locate(&self, point: Place, faces: &[Place]) -> usize {
        let is_on_ring = self.polygons.iter().flatten().any(|&edge| is_on(point, edge));
        if faces.iter().all(|&face| self.covers(face)) {
            0
        } else if is_on_ring || self.ends.iter().filter(|&&end| end == point).count() % 2 == 1 {
            1
        } else if self.lines.iter().any(|&edge| is_on(point, edge)) {
            0
        } else {
            2
        }
    }
}

pub fn matrix(a: Shape<'_, i64>, b: Shape<'_, i64>) -> String {
    let (sets, tiny) = ([a, b].map(Set::of), Number::new(1, 1 << 24));
    let edges = Vec::from_iter(
        sets.iter().flat_map(|set| set.polygons.iter().flatten().chain(&set.lines)).copied(),
    );
    let mut nodes = BTreeSet::from_iter(edges.iter().flatten().copied());
    for (&[p, q], &other) in
        edges.iter().flat_map(|edge| edges.iter().map(move |other| (edge, other)))
    {
        let (before, after) = (cross(other, p), cross(other, q));
        if before * after < Number::zero() {
            let at = [0, 1].map(|axis| p[axis] + (q[axis] - p[axis]) * before / (before - after));
            nodes.extend(is_on(at, other).then_some(at));
        }
    }
    let mut matrix = *b"FFFFFFFF2";
    let mut add = |point: Place, faces: &[Place], dimension: u8| {
        let entry = &mut matrix[3 * sets[0].locate(point, faces) + sets[1].locate(point, faces)];
        *entry = if *entry == b'F' { dimension } else { dimension.max(*entry) };
    };
    let mut round = Vec::new();
    for &edge @ [p, q] in &edges {
        for ends in Vec::from_iter(nodes.iter().filter(|&&node| is_on(node, edge))).windows(2) {
            let middle = [0, 1].map(|axis| (ends[0][axis] + ends[1][axis]) / 2);
            let sides = [tiny, -tiny]
                .map(|by| [middle[0] + by * (p[1] - q[1]), middle[1] + by * (q[0] - p[0])]);
            add(middle, &sides, b'1');
            for side in sides {
                add(side, &[side], b'2');
                round.extend([(*ends[0], side), (*ends[1], side)]);
            }
        }
    }
    for &node in &nodes {
        let faces = Vec::from_iter(round.iter().filter(|own| own.0 == node).map(|own| own.1));
        add(node, if faces.is_empty() { std::slice::from_ref(&node) } else { &faces }, b'0');
    }
    String::from_utf8(matrix.into()).unwrap()
}
