//! A segment tree over the heights of a polygon's vertices.
//!
//! Each node stands for a horizontal slab, and lists the edges that span it but not its parent's.
//! They are kept in rows that run from left to right, so a binary search counts those left of a
//! point. Edges that do not cross make one row: O(n log n) memory, and O(log² n) a point.

use super::Location;
use crate::kernel::coord::{compare, ordered};
use crate::kernel::predicates::turn;
use crate::{Coord, Point, Turn};

/// How many rows an edge tries to join before it starts its own.
const ROWS_TRIED: usize = 8;

/// The lower end, then the upper.
type Edge<T> = [Point<T>; 2];

pub(super) struct Slabs<T> {
    /// Slab `k` runs from height `k` up to the next, without it: the half-open rule.
    heights: Vec<T>,
    edges: Vec<Edge<T>>,
    /// The boundary that slabs miss: horizontal edges and upper ends, as sorted, disjoint
    /// `(y, x1, x2)`.
    horizontals: Vec<(T, T, T)>,
    /// Where each node's rows start. Node `k` has the children `2k` and `2k + 1`.
    node_starts: Vec<usize>,
    /// Where each row starts among `members`.
    row_starts: Vec<usize>,
    members: Vec<u32>,
}

impl<T: Coord> Slabs<T> {
    pub fn new<'a>(rings: impl Iterator<Item = &'a [[T; 2]]>) -> Self {
        let (mut heights, mut edges, mut horizontals) = (Vec::new(), Vec::new(), Vec::new());
        for (a, b) in rings.flat_map(crate::polygon::edges) {
            heights.push(a.y);
            if a.y == b.y {
                let (left, right) = ordered(a.x, b.x);
                horizontals.push((a.y, left, right));
            } else {
                let [low, high] = if a.y < b.y { [a, b] } else { [b, a] };
                edges.push([low, high]);
                horizontals.push((high.y, high.x, high.x));
            }
        }
        heights.sort_unstable_by(|&a, &b| compare(a, b));
        heights.dedup();
        horizontals.sort_unstable_by(|a, b| compare(a.0, b.0).then(compare(a.1, b.1)));
        horizontals.dedup_by(|next, kept| {
            let joins = next.0 == kept.0 && next.1 <= kept.2;
            if joins {
                kept.2 = ordered(kept.2, next.2).1;
            }
            joins
        });
        let (node_starts, row_starts, members) = (vec![0, 0], vec![0], Vec::new());
        let mut slabs = Self { heights, edges, horizontals, node_starts, row_starts, members };
        slabs.fill();
        slabs
    }

    fn first_leaf(&self) -> usize {
        self.heights.len().next_power_of_two()
    }

    fn fill(&mut self) {
        let leaves = self.first_leaf();
        let mut lists = vec![Vec::new(); 2 * leaves];
        for (edge, number) in self.edges.iter().zip(0u32..) {
            let [mut low, mut high] =
                edge.map(|end| leaves + self.heights.partition_point(|&y| y < end.y));
            while low < high {
                if low % 2 == 1 {
                    lists[low].push(number);
                }
                if high % 2 == 1 {
                    lists[high - 1].push(number);
                }
                (low, high) = (low.div_ceil(2), high / 2);
            }
        }
        self.members.reserve_exact(lists.iter().map(Vec::len).sum());
        for (node, list) in lists.into_iter().enumerate().skip(1) {
            if !list.is_empty() {
                let span = leaves >> node.ilog2();
                let bottom = node * span - leaves;
                self.add_rows(&list, self.heights[bottom], self.heights[bottom + span]);
            }
            self.node_starts.push(self.row_starts.len() - 1);
        }
    }

    /// Rounded positions only propose an order. An exact test admits each edge to its row.
    fn add_rows(&mut self, list: &[u32], bottom: T, top: T) {
        let origin = self.edges[list[0] as usize][0].x;
        let position = |&number: &u32| {
            let [low, high] = self.edges[number as usize];
            let slope = high.x.minus(low.x) / high.y.minus(low.y);
            let rise = bottom.minus(low.y) + top.minus(bottom) / 2.0;
            (low.x.minus(origin) + slope * rise, slope, number)
        };
        let mut sorted: Vec<_> = list.iter().map(position).collect();
        sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut rows: Vec<Vec<u32>> = Vec::new();
        for (.., number) in sorted {
            let edge = self.edges[number as usize];
            let open = rows.len().saturating_sub(ROWS_TRIED);
            let fits = |row: &&mut Vec<u32>| {
                row.last().is_some_and(|&last| stays_left(self.edges[last as usize], edge))
            };
            match rows[open..].iter_mut().find(fits) {
                Some(row) => row.push(number),
                None => rows.push(vec![number]),
            }
        }
        for row in rows {
            self.members.extend(row);
            self.row_starts.push(self.members.len());
        }
    }

    pub fn locate(&self, point: Point<T>) -> Location {
        let Some(slab) = self.heights.partition_point(|&y| y <= point.y).checked_sub(1) else {
            return Location::Outside;
        };
        if self.heights[slab] == point.y {
            let at =
                self.horizontals.partition_point(|&(y, _, right)| (y, right) < (point.y, point.x));
            if self.horizontals.get(at).is_some_and(|&(y, left, _)| y == point.y && left <= point.x)
            {
                return Location::Boundary;
            }
        }
        let side = |&number: &u32| {
            let [low, high] = self.edges[number as usize];
            turn(low, high, point)
        };
        let (mut node, mut odd) = (self.first_leaf() + slab, false);
        while node > 0 {
            for row in self.node_starts[node]..self.node_starts[node + 1] {
                let row = &self.members[self.row_starts[row]..self.row_starts[row + 1]];
                let passed = row.partition_point(|edge| side(edge) == Turn::Right);
                if row.get(passed).is_some_and(|edge| side(edge) == Turn::Collinear) {
                    return Location::Boundary;
                }
                odd ^= passed % 2 == 1;
            }
            node /= 2;
        }
        Location::of_parity(odd)
    }
}

/// Whether `a` is nowhere to the right of `b`, over the heights that they share.
fn stays_left<T: Coord>(a: Edge<T>, b: Edge<T>) -> bool {
    let at_end = |end: usize, of_a: bool| match of_a {
        true => turn(b[0], b[1], a[end]) != Turn::Right,
        false => turn(a[0], a[1], b[end]) != Turn::Left,
    };
    at_end(0, a[0].y >= b[0].y) && at_end(1, a[1].y <= b[1].y)
}

#[test]
fn slabs_agree_with_the_crossing_test() {
    let mut rng = fastrand::Rng::with_seed(1);
    for size in [3, 6, 40] {
        let mut draw = || [rng.i32(0..size), rng.i32(0..size)];
        for vertices in (1..12).cycle().take(300) {
            let rings = [(); 2].map(|()| (0..vertices).map(|_| draw()).collect::<Vec<_>>());
            let slabs = Slabs::new(rings.iter().map(Vec::as_slice));
            for point in (0..60).map(|_| Point::from(draw())) {
                assert_eq!(Ok(slabs.locate(point)), super::in_polygon(point, &rings), "{rings:?}");
            }
        }
    }
}
