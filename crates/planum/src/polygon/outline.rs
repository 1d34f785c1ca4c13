//! The rings of a multipolygon, checked and laid out flat for the sweep.

use super::{Problem, ProblemKind, RingIndex};
use crate::error::check_size;
use crate::kernel::point::check_rings;
use crate::{AsPoint, Coord, Point, Result};

/// Every ring of every part, in order.
pub(super) fn rings_of<'a, P: 'a, R: AsRef<[P]> + 'a>(
    parts: &'a [impl AsRef<[R]>],
) -> impl Iterator<Item = (RingIndex, &'a [P])> + Clone {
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
pub(super) struct Outline<T> {
    pub points: Vec<Point<T>>,
    pub rings: Vec<Ring>,
    ring_of: Vec<u32>,
}

impl<T: Coord> Outline<T> {
    /// Leaves out empty rings, and finds those that are too short.
    pub fn new<P: AsPoint<Coord = T>, R: AsRef<[P]>>(
        parts: &[impl AsRef<[R]>],
    ) -> Result<Result<Self, Problem>> {
        let count = check_rings(rings_of(parts).map(|(_, ring)| ring))?;
        check_size(count)?;
        let (mut points, mut ring_of) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut rings: Vec<Ring> = Vec::new();
        for (index, ring) in rings_of(parts).filter(|(_, ring)| !ring.is_empty()) {
            let too_few =
                |ring, at| Problem { kind: ProblemKind::TooFewPoints, at, ring, other: None };
            if index.is_hole() && rings.last().is_none_or(|last| last.index.part != index.part) {
                return Ok(Err(too_few(RingIndex { ring: 0, ..index }, None)));
            }
            let first = points.len();
            points.extend(super::edges(ring).filter(|(a, b)| a != b).map(|(a, _)| a));
            if points.len() - first < 3 {
                return Ok(Err(too_few(index, Some(ring[0].to_point().to_f64()))));
            }
            ring_of.resize(points.len(), rings.len() as u32);
            rings.push(Ring { index, first: first as u32, last: points.len() as u32 - 1 });
        }
        Ok(Ok(Self { points, rings, ring_of }))
    }

    /// The position in `rings` of the ring of a vertex or an edge.
    #[inline(always)]
    pub fn ring_of(&self, vertex: u32) -> usize {
        self.ring_of[vertex as usize] as usize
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
