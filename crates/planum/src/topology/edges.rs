//! The input of an arrangement: weighted edges between numbered vertices.
//!
//! Each edge changes the winding number of an *owner*, such as a polygon, by its weight from right to left. So an
//! invalid polygon keeps its own count and its own rule among any others, and needs no repair first.

use super::mesh::NONE;
use super::table::{Table, hash};
use crate::kernel::coord::ordered;
use crate::{Coord, Point};

/// The slots of so many vertices are fetched together.
const AHEAD: usize = 32;

/// Which winding numbers of an owner are inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    EvenOdd,
    NonZero,
    Positive,
    /// As [`Rule::EvenOdd`], but its edges stay even where they cancel.
    Closed,
    /// None, but its edges stay even where they cancel.
    Line,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Owner {
    /// Which of two regions it is part of.
    pub operand: u8,
    pub rule: Rule,
}

/// A label is the number of the first term of a list, or [`NONE`]. Terms never change, so lists share them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub owner: u32,
    pub weight: i32,
    rest: u32,
}

/// Rings that are known to wind once round their inside share one owner for each operand, its *pool*. Their common
/// edges then cancel. This gives the label of such a ring, with a weight of 1 or else -1.
pub(crate) fn pooled(operand: u8, is_positive: bool) -> u32 {
    2 * u32::from(operand) + u32::from(!is_positive)
}

#[derive(Default)]
pub(crate) struct Edges<T> {
    /// Distinct.
    pub places: Vec<Point<T>>,
    /// For each vertex, whether more may happen there than that one edge ends and the next in the list starts.
    pub is_junction: Vec<bool>,
    pub ends: Vec<[u32; 2]>,
    pub labels: Vec<u32>,
    pub owners: Vec<Owner>,
    /// So many of the first edges are not merged with their equals.
    pub kept_apart: usize,
    terms: Vec<Term>,
    table: Table,
}

#[inline(always)]
pub(crate) fn hash_of<T: Coord>(Point { x, y }: Point<T>) -> u64 {
    // Adding zero makes the two zeros alike.
    let bits = |value: T| {
        if T::INTEGER { value.dyadic().0 as u64 } else { (value.approx() + 0.0).to_bits() }
    };
    hash([bits(x), bits(y)])
}

impl<T: Coord> Edges<T> {
    /// Starts again, expecting about so many vertices.
    pub fn clear(&mut self, expected: usize) {
        self.places.clear();
        self.is_junction.clear();
        self.ends.clear();
        self.labels.clear();
        self.owners.clear();
        self.terms.clear();
        self.kept_apart = 0;
        self.table.reset(expected, 0);
        self.reserve(expected);
        for operand in [0, 1] {
            let label = self.new_owner(Owner { operand, rule: Rule::Positive });
            self.terms.push(Term { weight: -1, ..self.terms[label as usize] });
        }
    }

    /// The label of an edge of a new owner.
    pub fn new_owner(&mut self, owner: Owner) -> u32 {
        self.terms.push(Term { owner: self.owners.len() as u32, weight: 1, rest: NONE });
        self.owners.push(owner);
        self.terms.len() as u32 - 1
    }

    #[inline(always)]
    pub fn terms(&self, label: u32) -> impl Iterator<Item = &Term> {
        std::iter::successors(self.terms.get(label as usize), |term| {
            self.terms.get(term.rest as usize)
        })
    }

    /// Expects about so many more vertices.
    pub fn reserve(&mut self, more: usize) {
        self.places.reserve(more);
        self.is_junction.reserve(more);
        self.ends.reserve(more);
        self.labels.reserve(more);
        self.make_room(more);
    }

    #[inline(always)]
    fn make_room(&mut self, more: usize) {
        if self.places.len() + more > self.table.capacity() {
            self.table.reset(self.places.len() + more, 0);
            for (&place, vertex) in self.places.iter().zip(0..) {
                self.table.find_or_add(hash_of(place), vertex, |_| false);
            }
        }
    }

    #[inline(always)]
    fn vertex(&mut self, place: Point<T>) -> u32 {
        let new = self.places.len() as u32;
        let vertex =
            self.table.find_or_add(hash_of(place), new, |old| self.places[old as usize] == place);
        if vertex == new {
            self.places.push(place);
            self.is_junction.push(false);
        } else {
            self.is_junction[vertex as usize] = true;
        }
        vertex
    }

    /// Adds a ring or an open line. Repeated points make no edges.
    pub fn add_chain<P: Copy + Into<Point<T>>>(&mut self, points: &[P], is_ring: bool, label: u32) {
        let Some(start) = points.first().map(|&start| start.into()) else { return };
        self.make_room(points.len());
        let first = self.vertex(start);
        let is_large = self.table.is_large();
        let (mut before, mut from, mut last) = (NONE, first, start);
        for at in 1..points.len() + usize::from(is_ring) {
            if is_large && at % AHEAD == 1 {
                points[at.min(points.len())..]
                    .iter()
                    .take(AHEAD)
                    .for_each(|&point| self.table.prefetch(hash_of(point.into())));
            }
            let point = points.get(at).map_or(start, |&point| point.into());
            if point != last {
                let to = if point == start { first } else { self.vertex(point) };
                if to == before {
                    self.is_junction[from as usize] = true;
                }
                self.ends.push([from, to]);
                self.labels.push(label);
                (before, from, last) = (from, to, point);
            }
        }
        self.is_junction[first as usize] = true;
        self.is_junction[from as usize] = true;
    }

    /// Adds a vertex, at which any edge that passes through it is cut.
    pub fn add_point(&mut self, point: Point<T>) -> u32 {
        self.make_room(1);
        let vertex = self.vertex(point);
        self.is_junction[vertex as usize] = true;
        self.ends.push([vertex; 2]);
        self.labels.push(pooled(0, true));
        vertex
    }

    /// The label of two edges together, the second of which runs the same way or against the first.
    #[inline(always)]
    pub fn sum(&mut self, mut label: u32, mut other: u32, is_same_way: bool) -> u32 {
        while let Some(&Term { owner, weight, rest }) = self.terms.get(other as usize) {
            let mut new =
                Term { owner, weight: if is_same_way { weight } else { -weight }, rest: label };
            if let Some(first) = self.terms.get(label as usize).filter(|first| first.owner == owner)
            {
                (new.weight, new.rest) = (new.weight + first.weight, first.rest);
            }
            (label, other) = (new.rest, rest);
            if new.weight != 0
                || matches!(self.owners[owner as usize].rule, Rule::Closed | Rule::Line)
            {
                label = self.terms.len() as u32;
                self.terms.push(new);
            }
        }
        label
    }

    /// Makes one of all edges with the same ends, and drops those that cancel. No vertex may be added after this.
    pub fn merge_equal(&mut self) {
        let is_shared = |is_junction: &[bool], [from, to]: [u32; 2]| {
            is_junction[from as usize] & is_junction[to as usize]
        };
        let count = self.ends[self.kept_apart..]
            .iter()
            .filter(|&&ends| is_shared(&self.is_junction, ends))
            .count();
        if count < 2 {
            return;
        }
        self.table.reset(count, self.ends.len());
        // Along a shared border the sum is the same from edge to edge.
        let mut last = ((NONE, NONE, false), NONE);
        for edge in self.kept_apart..self.ends.len() {
            let [from, to] = self.ends[edge];
            if is_shared(&self.is_junction, [from, to]) {
                let key = ordered(from, to);
                let is_equal = |old: u32| {
                    let [from, to] = self.ends[old as usize];
                    ordered(from, to) == key
                };
                let first = self.table.find_or_add(
                    hash([key.0.into(), key.1.into()]),
                    edge as u32,
                    is_equal,
                ) as usize;
                if first != edge {
                    let both = (self.labels[first], self.labels[edge], self.ends[first][0] == from);
                    if both != last.0 {
                        last = (both, self.sum(both.0, both.1, both.2));
                    }
                    (self.labels[first], self.labels[edge]) = (last.1, NONE);
                }
            }
        }
        if last.0.1 != NONE {
            let mut labels = self.labels.iter();
            self.ends.retain(|_| labels.next() != Some(&NONE));
            self.labels.retain(|&label| label != NONE);
            self.clear_junctions();
        }
    }

    /// A vertex is no junction any more if it has just two edges, which follow one another with one label.
    fn clear_junctions(&mut self) {
        let mut degrees = vec![0_u8; self.places.len()];
        self.ends
            .as_flattened()
            .iter()
            .for_each(|&end| degrees[end as usize] = degrees[end as usize].saturating_add(1));
        for (ends, labels) in self.ends.windows(2).zip(self.labels.windows(2)).skip(self.kept_apart)
        {
            let vertex = ends[0][1] as usize;
            self.is_junction[vertex] &=
                !((ends[0][1] == ends[1][0]) & (labels[0] == labels[1]) & (degrees[vertex] == 2));
        }
    }
}
