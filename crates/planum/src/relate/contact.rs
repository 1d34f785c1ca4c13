//! Whether two shapes meet, with no arrangement: either two edges do, or one shape holds a whole chain of the other.

use super::operand::Operand;
use crate::kernel::predicates::turn;
use crate::locate::Location;
use crate::segment::Segment;
use crate::segment::relation::classify;
use crate::{BoundingBox, Coord, Point};

/// So many edges of the smaller shape share a search of the larger.
const RUN: usize = 8;
/// How many edges those searches may look at, for each vertex. Past that, the arrangement is quicker.
const BUDGET: usize = 32;

pub(super) enum Contact<T> {
    /// Two edges meet in this box.
    Within(BoundingBox<T>),
    None,
    Unknown,
}

#[derive(Default)]
pub(super) struct Contacts<T> {
    edges: Vec<(Segment<T>, BoundingBox<T>)>,
    near: Vec<u32>,
}

/// The common part of the boxes of an edge and the first of some others that it meets.
#[inline(always)]
fn meet<T: Coord>(
    [start, end]: [Point<T>; 2],
    around: &BoundingBox<T>,
    others: &[(Segment<T>, BoundingBox<T>)],
) -> Option<BoundingBox<T>> {
    let bounds = BoundingBox::spanning(start, end);
    if !bounds.intersects(around) {
        return None;
    }
    let is_met = |other: &&(Segment<T>, BoundingBox<T>)| {
        other.1.intersects(&bounds) && classify(Segment { start, end }, other.0).is_some()
    };
    others.iter().find(is_met).map(|other| other.1.common(&bounds))
}

impl<T: Coord> Contacts<T> {
    pub fn find(&mut self, a: &Operand<'_, T>, b: &Operand<'_, T>) -> Contact<T> {
        let (small, large) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let Some(within) = large.bounds else { return Contact::None };
        self.edges.clear();
        small.shape.find_edge::<()>(|[start, end]| {
            let bounds = BoundingBox::spanning(start, end);
            // It is written either way, since the answer is hard to foresee.
            self.edges.push((Segment { start, end }, bounds));
            self.edges.truncate(self.edges.len() - usize::from(!bounds.intersects(&within)));
            None
        });
        let around = |run: &[(Segment<T>, BoundingBox<T>)]| {
            run.iter().fold(run[0].1, |all, edge| all.union(&edge.1))
        };
        if self.edges.is_empty() {
            return Contact::None;
        }
        let Some(mask) = large.mask() else {
            let all = around(&self.edges);
            return large
                .shape
                .find_edge(|edge| meet(edge, &all, &self.edges))
                .map_or(Contact::None, Contact::Within);
        };
        let (budget, mut spent) = (BUDGET * (a.len() + b.len()), 0);
        for run in self.edges.chunks(RUN) {
            let frame = around(run);
            mask.chains_at(&frame, &mut self.near);
            spent += self.near.len();
            for &chain in &self.near {
                let found = mask.find_edge(chain, &frame, |edge| {
                    spent += 1;
                    meet(edge, &frame, run)
                });
                if let Some(bounds) = found {
                    return Contact::Within(bounds);
                }
            }
            if spent > budget {
                return Contact::Unknown;
            }
        }
        Contact::None
    }

    /// Whether they have a point in common, unless that takes too long to find in this way.
    pub fn meet(&mut self, a: &Operand<'_, T>, b: &Operand<'_, T>) -> Option<bool> {
        if self.holds_chain(a, b) || self.holds_chain(b, a) {
            return Some(true);
        }
        match self.find(a, b) {
            Contact::Within(_) => Some(true),
            Contact::None => Some(false),
            Contact::Unknown => None,
        }
    }

    /// Whether a polygon of `outer` has the start of a chain of `inner`. It may miss one whose edges meet its own.
    #[inline]
    fn holds_chain(&mut self, outer: &Operand<'_, T>, inner: &Operand<'_, T>) -> bool {
        let Some((bounds, own)) = outer.bounds.zip(inner.bounds) else { return false };
        let holds = |chain: &[[T; 2]]| {
            chain.first().is_some_and(|&start| outer.locate(start.into()) != Location::Outside)
        };
        if inner.shape.chains().len() == 1 {
            return bounds.covers(&own) && holds(inner.shape.vertices());
        }
        let Some(mask) = inner.mask() else { return inner.shape.chains().any(holds) };
        mask.chains_at(&bounds, &mut self.near);
        self.near.iter().any(|&chain| holds(mask.vertices(chain)))
    }
}

/// Whether the least vertex of a polygon with one ring is passed once, with a turn. It then has an inside, however
/// the ring may cross itself.
#[inline]
pub(super) fn has_corner<T: Coord>(ring: &[[T; 2]]) -> bool {
    let ring = ring.strip_suffix(&ring[..1]).unwrap_or(ring);
    let at = |index: usize| Point::from(ring[index % ring.len()]);
    (0..ring.len())
        .reduce(|least, next| if at(next).precedes(at(least)) { next } else { least })
        .is_some_and(|least| {
            !ring[least + 1..].contains(&ring[least])
                && turn(at(least + ring.len() - 1), at(least), at(least + 1))
                    != crate::Turn::Collinear
        })
}
