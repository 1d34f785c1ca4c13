//! The points where rings meet: whether they only touch there, and whether that cuts an interior.

use super::outline::Outline;
use super::{Problem, ProblemKind};
use crate::index::ordering::Sort;
use crate::{Coord, Point};

#[derive(Clone, Copy, Default)]
pub(super) struct TouchCounts {
    /// The sum of `k - 1` over the points where `k` rings meet.
    pub count: usize,
    /// The same, taking each part on its own.
    pub within_parts: usize,
}

pub(super) struct Touches {
    pub counts: TouchCounts,
    /// The first touch that closes a loop of rings of one part.
    pub cut: Option<Problem>,
    /// A union-find forest of the rings that touch within a part.
    leaders: Vec<usize>,
}

impl Touches {
    pub fn new(rings: usize) -> Self {
        Self { counts: TouchCounts::default(), cut: None, leaders: (0..rings).collect() }
    }

    /// Takes the ring of each edge that leaves the point `at`, in order round it.
    pub fn add<T: Coord>(
        &mut self,
        outline: &Outline<T>,
        at: Point<f64>,
        around: Vec<usize>,
    ) -> Result<(), Problem> {
        let mut rings = around.clone();
        rings.sort_with(Ord::cmp);
        if let Some(same) = rings.windows(3).find(|three| three[0] == three[2]) {
            return Err(outline.problem(ProblemKind::SelfIntersection, at, [same[0]; 2]));
        }
        rings.dedup();

        // Rings that do not cross nest like brackets.
        let (mut open, mut seen) = (Vec::new(), vec![false; rings.len()]);
        for ring in around {
            if !std::mem::replace(&mut seen[rings.partition_point(|&other| other < ring)], true) {
                open.push(ring);
            } else if let Some(other) = open.pop().filter(|&other| other != ring) {
                let pair = [ring.max(other), ring.min(other)];
                return Err(outline.problem(ProblemKind::RingsCross, at, pair));
            }
        }

        for (&other, &ring) in rings.iter().zip(&rings[1..]) {
            self.counts.count += 1;
            if outline.rings[ring].index.part == outline.rings[other].index.part {
                self.counts.within_parts += 1;
                let (a, b) = (self.leader(ring), self.leader(other));
                self.leaders[a] = b;
                if a == b && self.cut.is_none() {
                    let kind = ProblemKind::DisconnectedInterior;
                    self.cut = Some(outline.problem(kind, at, [ring, other]));
                }
            }
        }
        Ok(())
    }

    fn leader(&mut self, mut ring: usize) -> usize {
        while self.leaders[ring] != ring {
            self.leaders[ring] = self.leaders[self.leaders[ring]];
            ring = self.leaders[ring];
        }
        ring
    }
}
