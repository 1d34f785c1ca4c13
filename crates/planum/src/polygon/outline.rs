//! The rings of a multipolygon: as they are given, and cleaned for the tests of validity.

use super::{Problem, ProblemKind, RingIndex};
use crate::{AsPoint, Coord, Point};

/// Every ring of every part, in order, borrowed from slices or from a column.
pub(crate) trait Rings<'a, P: 'a>: Iterator<Item = (RingIndex, &'a [P])> + Clone {}

impl<'a, P: 'a, I: Iterator<Item = (RingIndex, &'a [P])> + Clone> Rings<'a, P> for I {}

pub(super) fn rings_of<'a, P: 'a, R: AsRef<[P]> + 'a>(
    parts: &'a [impl AsRef<[R]>],
) -> impl Rings<'a, P> {
    parts.iter().enumerate().flat_map(|(part, rings)| {
        let rings = rings.as_ref().iter().enumerate();
        rings.map(move |(ring, points)| (RingIndex { part, ring }, points.as_ref()))
    })
}

/// A ring with three points or more.
pub(super) struct Ring {
    pub index: RingIndex,
    /// Its vertices are `first..=last`.
    pub first: u32,
    pub last: u32,
}

/// Rings with no repeated neighbours and no closing point. An edge has the number of the vertex
/// that it leaves.
#[derive(Default)]
pub(super) struct Outline<T> {
    pub points: Vec<Point<T>>,
    pub rings: Vec<Ring>,
    /// Empty if there is one ring.
    ring_of: Vec<u32>,
}

impl<T: Coord> Outline<T> {
    /// Takes rings of `count` finite points in all, under 2^31. It leaves out empty rings, and fails
    /// on one that is too short.
    pub fn refill<'a, P: AsPoint<Coord = T> + 'a>(
        &mut self,
        mut given: impl Rings<'a, P>,
        count: usize,
    ) -> Result<(), Problem> {
        let Self { points, rings, ring_of } = self;
        points.clear();
        rings.clear();
        ring_of.clear();
        points.reserve(count);
        given.try_for_each(|(index, ring)| {
            let Some(start) = ring.first().map(P::to_point) else { return Ok(()) };
            let too_few =
                |ring, at| Problem { kind: ProblemKind::TooFewPoints, at, ring, other: None };
            if index.is_hole() && rings.last().is_none_or(|last| last.index.part != index.part) {
                return Err(too_few(RingIndex { ring: 0, ..index }, None));
            }
            let first = points.len();
            super::edges(ring).filter(|(a, b)| a != b).for_each(|(a, _)| points.push(a));
            if points.len() - first < 3 {
                return Err(too_few(index, Some(start.to_f64())));
            }
            if !rings.is_empty() {
                ring_of.resize(first, 0);
                ring_of.resize(points.len(), rings.len() as u32);
            }
            rings.push(Ring { index, first: first as u32, last: points.len() as u32 - 1 });
            Ok(())
        })
    }

    #[inline(always)]
    pub fn points_of(&self, ring: &Ring) -> &[Point<T>] {
        &self.points[ring.first as usize..=ring.last as usize]
    }

    /// The position in `rings` of the ring of a vertex or an edge.
    #[inline(always)]
    pub fn ring_of(&self, vertex: u32) -> usize {
        self.ring_of.get(vertex as usize).map_or(0, |&ring| ring as usize)
    }

    #[inline(always)]
    pub fn point(&self, vertex: u32) -> Point<T> {
        self.points[vertex as usize]
    }

    /// The vertices before and after one.
    #[inline(always)]
    pub fn neighbours(&self, vertex: u32) -> (u32, u32) {
        let Ring { first, last, .. } = self.rings[self.ring_of(vertex)];
        (
            if vertex == first { last } else { vertex - 1 },
            if vertex == last { first } else { vertex + 1 },
        )
    }

    /// A problem between two rings, or of one ring if they are the same.
    pub fn problem(&self, kind: ProblemKind, at: Point<f64>, [ring, other]: [usize; 2]) -> Problem {
        let other = (ring != other).then(|| self.rings[other].index);
        Problem { kind, at: Some(at), ring: self.rings[ring].index, other }
    }
}
