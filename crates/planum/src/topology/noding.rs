//! Noding: where edges meet, and in what order along each.
//!
//! A node is a vertex, by its number, or a crossing, numbered after all of those. A crossing stays a pair of edges.
//! Its nearest `f64` settles nearly every comparison, and the edges settle the rest.

use std::cmp::Ordering;

use super::boxes::{self, Boxes};
use super::edges::Edges;
use super::vertex::Vertex;
use crate::error::check_size;
use crate::index::ordering::Sort;
use crate::index::sort::Grouped;
use crate::kernel::coord::compare;
use crate::kernel::determinant::{error_bound, filtered};
use crate::kernel::predicates::{lies_on, turn};
use crate::segment::relation::classify;
use crate::segment::{Kind, Segment, crossing, pairs};
use crate::{Coord, Point, Result, Turn};

const LEAST_CHAIN: usize = 6;

/// Pairs of edges.
#[derive(Default)]
struct Meetings {
    crossings: Vec<[u32; 2]>,
    /// An end of one may lie inside the other.
    contacts: Vec<[u32; 2]>,
}

#[derive(Default)]
pub(crate) struct Nodes<T> {
    /// One for each edge.
    pub segments: Vec<Segment<T>>,
    /// The number of the first crossing.
    first_crossing: u32,
    found: Meetings,
    rounded: Vec<Point<f64>>,
    /// For each crossing, itself or a lesser node at the same place.
    equals: Vec<u32>,
    /// The nodes inside each edge, in order. One may come several times in a row.
    marks: Grouped<u32>,
    touches: Vec<[u32; 2]>,
    pub(super) boxes: Boxes,
    chain_ends: Vec<usize>,
}

impl<T: Coord> Nodes<T> {
    /// With `may_meet` false, the edges are known to meet only at their ends.
    pub fn find(&mut self, edges: &mut Edges<T>, may_meet: bool) -> Result<()> {
        check_size(2 * edges.ends.len().max(edges.places.len()))?;
        let place = |vertex: u32| edges.places[vertex as usize];
        self.segments.clear();
        self.segments.extend(
            edges.ends.iter().map(|&[from, to]| Segment { start: place(from), end: place(to) }),
        );
        self.first_crossing = edges.places.len() as u32;
        self.found.crossings.clear();
        self.found.contacts.clear();
        if may_meet {
            self.search(edges);
        }
        // Each makes two more arcs at most, and an arc has two halves.
        check_size(
            (edges.ends.len() + 2 * (self.found.crossings.len() + self.found.contacts.len()))
                .saturating_mul(2),
        )?;
        self.find_touches(edges);
        crossing::nearest_all(&self.segments, &self.found.crossings, &mut self.rounded);
        self.equals.clear();
        self.equals.extend(self.first_crossing..self.len() as u32);
        self.sort_marks(&edges.places);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.first_crossing as usize + self.found.crossings.len()
    }

    fn search(&mut self, edges: &Edges<T>) {
        let (len, Self { segments, found, boxes, chain_ends, .. }) = (edges.ends.len(), self);
        chain_ends.clear();
        if len > boxes::FEW {
            chain_ends.extend(
                (1..=len).filter(|&at| at == len || edges.ends[at][0] != edges.ends[at - 1][1]),
            );
        }
        // Long chains are quickest in a tree, until that gives up. The strips keep their bound on any input.
        if chain_ends.len() * LEAST_CHAIN <= len {
            boxes.fill(segments.iter().map(|segment| segment.approx()));
            if boxes.pairs(chain_ends, &[], &mut |pairs| {
                pairs.iter().for_each(|&pair| found.test(edges, segments, pair))
            }) {
                return;
            }
            *found = Meetings::default();
        }
        for part in pairs::tally(segments, true, |found: &mut Meetings, i, j, kind| {
            found.add([i as u32, j as u32], kind)
        }) {
            found.crossings.extend(part.crossings);
            found.contacts.extend(part.contacts);
        }
    }

    fn find_touches(&mut self, edges: &mut Edges<T>) {
        self.touches.clear();
        for (edge, other) in self.found.contacts.iter().flat_map(|&[a, b]| [(a, b), (b, a)]) {
            let Segment { start, end } = self.segments[edge as usize];
            for vertex in edges.ends[other as usize] {
                let place = edges.places[vertex as usize];
                if lies_on(place, start, end) {
                    edges.is_junction[vertex as usize] = true;
                    self.touches.extend((place != start && place != end).then_some([edge, vertex]));
                }
            }
        }
    }

    fn sort_marks(&mut self, places: &[Point<T>]) {
        let mut marks = std::mem::take(&mut self.marks);
        let crossings = self.found.crossings.iter().zip(self.first_crossing..);
        let crossings = crossings.flat_map(|(pair, node)| pair.map(|edge| (edge as usize, node)));
        marks.refill(
            self.segments.len(),
            crossings.chain(self.touches.iter().map(|&[edge, vertex]| (edge as usize, vertex))),
        );
        for (edge, range) in
            marks.starts.windows(2).enumerate().filter(|(_, range)| range[1] - range[0] > 1)
        {
            let nodes = &mut marks.items[range[0]..range[1]];
            let mut has_ties = false;
            nodes.sort_with(|&a, &b| {
                let order = self.order_along(edge, places, a, b);
                has_ties |= order.is_eq();
                order
            });
            // A sort compares all that end up side by side.
            for pair in nodes.windows(2).filter(|_| has_ties) {
                let [a, b] = [pair[0], pair[1]].map(|node| self.least_equal(node));
                if a != b && self.order_along(edge, places, pair[0], pair[1]).is_eq() {
                    self.equals[(a.max(b) - self.first_crossing) as usize] = a.min(b);
                }
            }
        }
        marks.items.iter_mut().for_each(|node| *node = self.least_equal(*node));
        self.marks = marks;
    }

    #[inline(always)]
    fn least_equal(&mut self, mut node: u32) -> u32 {
        let first = self.first_crossing;
        while let Some(&next) =
            self.equals.get(node.wrapping_sub(first) as usize).filter(|&&next| next != node)
        {
            let beyond =
                self.equals.get(next.wrapping_sub(first) as usize).map_or(next, |&beyond| beyond);
            (self.equals[(node - first) as usize], node) = (beyond, beyond);
        }
        node
    }

    #[inline(always)]
    fn order_along(&self, edge: usize, places: &[Point<T>], a: u32, b: u32) -> Ordering {
        let own = self.segments[edge];
        let rounded = |node: u32| {
            self.crossing(node)
                .map_or_else(|| places[node as usize].to_f64(), |crossing| crossing.1)
        };
        let (p, q) = (rounded(a), rounded(b));
        // Rounding never reverses an order, so only a tie on both axes needs more.
        let (order, is_rising) = if p.x != q.x {
            (compare(p.x, q.x), own.start.x < own.end.x)
        } else {
            (compare(p.y, q.y), own.start.y < own.end.y)
        };
        if is_rising { order } else { order.reverse() }
            .then_with(|| self.order_exactly(edge, places, [a, b]))
    }

    #[inline(never)]
    fn order_exactly(&self, edge: usize, places: &[Point<T>], nodes: [u32; 2]) -> Ordering {
        let own = self.segments[edge];
        let across = |node| {
            self.crossing(node).map(|([a, b], _)| self.segments[a as usize ^ b as usize ^ edge])
        };
        let before_crossing =
            |vertex: u32, Segment { start, end }| match turn(start, end, places[vertex as usize]) {
                Turn::Collinear => Ordering::Equal,
                side if side == turn(start, end, own.start) => Ordering::Less,
                _ => Ordering::Greater,
            };
        match nodes.map(across) {
            [Some(first), Some(second)] => crossing::order_along(own, first, second),
            [None, Some(second)] => before_crossing(nodes[0], second),
            [Some(first), None] => before_crossing(nodes[1], first).reverse(),
            [None, None] => {
                let [a, b] = nodes.map(|node| places[node as usize]);
                if own.start.precedes(own.end) { a.order(b) } else { b.order(a) }
            }
        }
    }

    /// Those inside an edge, in order. One may come several times in a row.
    #[inline(always)]
    pub fn along(&self, edge: usize) -> &[u32] {
        self.marks.group(edge)
    }

    /// The edges of a node that is a crossing, and its nearest point.
    #[inline(always)]
    pub fn crossing(&self, node: u32) -> Option<([u32; 2], Point<f64>)> {
        let at = node.checked_sub(self.first_crossing)? as usize;
        Some((self.found.crossings[at], self.rounded[at]))
    }

    /// As [`Self::crossing`], with the edges as segments.
    #[inline(always)]
    pub fn crossed(&self, node: u32) -> Option<([Segment<T>; 2], Point<f64>)> {
        self.crossing(node).map(|([a, b], rounded)| {
            ([self.segments[a as usize], self.segments[b as usize]], rounded)
        })
    }

    pub fn vertex(&self, edges: &Edges<T>, node: u32) -> Vertex<T> {
        match self.crossed(node) {
            Some((pair, rounded)) => Vertex::crossing(pair, rounded),
            None => Vertex::Given(edges.places[node as usize]),
        }
    }
}

/// Whether two edges cross, if the kernel's filter shows that no end is on the line of the other.
#[inline(always)]
fn surely_crosses<T: Coord>(first: Segment<T>, second: Segment<T>) -> Option<bool> {
    let side = |[ax, ay, bx, by]: [f64; 4], x: f64, y: f64| {
        let (left, right) = ((bx - ax) * (y - ay), (by - ay) * (x - ax));
        (left > right, (left - right).abs() > error_bound(left, right))
    };
    let (a, b) = (first.approx(), second.approx());
    let [p, q, r, s] =
        [side(a, b[0], b[1]), side(a, b[2], b[3]), side(b, a[0], a[1]), side(b, a[2], a[3])];
    (p.1 & q.1 & r.1 & s.1 & first.fits_f64() & second.fits_f64())
        .then_some((p.0 != q.0) & (r.0 != s.0))
}

impl Meetings {
    #[inline(always)]
    fn add(&mut self, pair: [u32; 2], kind: Kind) {
        if kind == Kind::Cross { &mut self.crossings } else { &mut self.contacts }.push(pair);
    }

    #[inline(always)]
    fn test<T: Coord>(
        &mut self,
        edges: &Edges<T>,
        segments: &[Segment<T>],
        pair @ [i, j]: [u32; 2],
    ) {
        let (first, second) = (segments[i as usize], segments[j as usize]);
        if edges.ends[i as usize][1] == edges.ends[j as usize][0] {
            // Where one edge follows another, it can only double back.
            let (a, b, c) = (first.start, first.end, second.end);
            // The filter goes first, since its answer is the easier to foresee.
            let (left, right) = (a.x.minus(b.x) * c.y.minus(b.y), a.y.minus(b.y) * c.x.minus(b.x));
            if filtered(left, right).is_none()
                && a.precedes(b) != b.precedes(c)
                && turn(b, a, c) == Turn::Collinear
            {
                self.contacts.push(pair);
            }
        } else if let Some(is_crossing) = surely_crosses(first, second) {
            // It is written either way, since the answer is hard to foresee.
            self.crossings.push(pair);
            self.crossings.truncate(self.crossings.len() - usize::from(!is_crossing));
        } else if let Some(kind) = classify(first, second) {
            self.add(pair, kind);
        }
    }
}
