//! What the textbook algorithms share: their steps, and a view of the points that reports them.

use crate::index::ordering::Sort;
use crate::kernel::predicates::{lies_on, turn};
use crate::trace::report;
use crate::{AsPoint, Observer, Point, Turn};

/// A step of a textbook hull algorithm. Numbers are indices into the points.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Step {
    /// Quick elimination found the extreme points.
    Extremes {
        /// The distinct ones, counter-clockwise from the leftmost.
        corners: Vec<usize>,
    },
    /// Quick elimination dropped a point.
    Discard {
        /// The point, strictly inside the extremes.
        index: usize,
    },
    /// Graham's scan or Jarvis's march chose where to start.
    Start {
        /// The least point by x, then y.
        index: usize,
    },
    /// The distinct points were sorted: by x for Andrew, by angle about the start for Graham.
    Sorted {
        /// The points in that order.
        order: Vec<usize>,
    },
    /// Andrew's chain has its lower half, and turns back for the upper.
    UpperHalf,
    /// An orientation test was made.
    Test {
        /// The path that was tested.
        points: [usize; 3],
        /// How it turns.
        turn: Turn,
    },
    /// A point went on top of the stack.
    Push {
        /// The point.
        index: usize,
    },
    /// The top point left the stack.
    Pop {
        /// The point.
        index: usize,
    },
    /// Jarvis's march or brute force took up an edge that may be on the hull.
    Candidate {
        /// Its start.
        from: usize,
        /// Its end.
        to: usize,
    },
    /// The candidate is an edge of the hull.
    Edge {
        /// Its start.
        from: usize,
        /// Its end.
        to: usize,
    },
}

/// One run of a textbook algorithm, on points known to be finite.
pub(super) struct Run<'a, P, O> {
    pub points: &'a [P],
    pub keep_collinear: bool,
    pub observer: &'a mut O,
}

impl<P: AsPoint, O: Observer<Step>> Run<'_, P, O> {
    pub fn at(&self, index: usize) -> Point<P::Coord> {
        self.points[index].to_point()
    }

    pub fn report(&mut self, step: impl FnOnce() -> Step) {
        report(self.observer, step);
    }

    /// The orientation test, reported.
    pub fn turn(&mut self, a: usize, b: usize, c: usize) -> Turn {
        let turn = turn(self.at(a), self.at(b), self.at(c));
        self.report(|| Step::Test { points: [a, b, c], turn });
        turn
    }

    /// The first of the least points by x, then y: always a corner.
    pub fn least(&self, candidates: &[usize]) -> Option<usize> {
        candidates.iter().copied().min_by(|&a, &b| self.at(a).order(self.at(b)))
    }

    /// Sorts by x, then y, and keeps the lowest index among equal points.
    pub fn sort_distinct(&self, indices: &mut Vec<usize>) {
        indices.sort_with(|&a, &b| self.at(a).order(self.at(b)).then(a.cmp(&b)));
        indices.dedup_by_key(|index| self.at(*index));
    }

    /// Pushes `next`, after popping the points above the first `fixed` that it shows to be inside.
    pub fn push_convex(&mut self, stack: &mut Vec<usize>, fixed: usize, next: usize) {
        while let [.., below, top] = stack[fixed - 1..] {
            match self.turn(below, top, next) {
                Turn::Left => break,
                Turn::Collinear if self.keep_collinear => break,
                _ => self.pop(stack),
            }
        }
        stack.push(next);
        self.report(|| Step::Push { index: next });
    }

    pub fn pop(&mut self, stack: &mut Vec<usize>) {
        if let Some(index) = stack.pop() {
            self.report(|| Step::Pop { index });
        }
    }

    /// The corners, with the points along each edge between them if those are wanted.
    pub fn with_edge_points(&self, corners: Vec<usize>, candidates: &[usize]) -> Vec<usize> {
        if !self.keep_collinear || corners.len() < 2 {
            return corners;
        }
        let mut boundary = Vec::new();
        for (k, &from) in corners.iter().enumerate() {
            let (a, b) = (self.at(from), self.at(corners[(k + 1) % corners.len()]));
            let mut edge = candidates.to_vec();
            edge.retain(|&index| lies_on(self.at(index), a, b));
            self.sort_distinct(&mut edge);
            if corners.len() == 2 {
                return edge;
            }
            if b.precedes(a) {
                edge.reverse();
            }
            boundary.extend(&edge[..edge.len() - 1]);
        }
        boundary
    }
}
