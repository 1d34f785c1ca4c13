//! Moving segments in a box tree.

use super::lanes::{Direction, Slab, VOTES};
use super::shape::{AsMovingSegment, MovingSegment};
use super::swept::{SweptBox, Times};
use crate::index::box_tree::{BoxTree, Entry, Recipe, split_at_median, split_by};
use crate::kernel::coord::Scalar;
use crate::{BoundingBox, Coord, Point};

/// Fewer segments than this are not worth a look for lanes.
const LEAST_FOR_LANES: usize = 32;
const NONE: u32 = u32::MAX;

/// Segments, and the bodies that they belong to.
pub(super) struct Scene<'a, M> {
    pub segments: &'a [M],
    /// That of each segment, ascending. With none, each is a body of its own.
    pub bodies: &'a [u32],
}

impl<M: AsMovingSegment> Scene<'_, M> {
    #[inline]
    pub fn get(&self, index: u32) -> MovingSegment<M::Coord> {
        self.segments[index as usize].to_moving_segment()
    }

    #[inline]
    pub fn body(&self, index: u32) -> u32 {
        self.bodies.get(index as usize).copied().unwrap_or(index)
    }

    /// A tree with a segment in each leaf, and its root. There is at least one.
    pub fn tree(&self, grouping: Grouping) -> (BoxTree<Bound<M::Coord>>, u32) {
        let entry = |index| Entry::of_box(index, self.get(index).segment.bounds());
        let mut entries: Vec<_> = (0..self.segments.len() as u32).map(entry).collect();
        let (mut tree, lanes) = (BoxTree::new(), vec![NONE; entries.len()]);
        let mut recipe = Bounds { scene: self, grouping, lanes, directions: Vec::new() };
        let root = tree.add(&mut entries, &mut recipe);
        (tree, root)
    }
}

/// What keeps segments together in a tree.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grouping {
    ByPlace,
    /// In the long run, only segments with the same velocity are near one another.
    ByVelocity,
}

pub(super) struct Bound<T> {
    pub swept: SweptBox<T>,
    /// It counts only if all its segments are among the same `lanes`.
    slab: Slab,
    lanes: u32,
    /// The one that all its segments belong to, if they do.
    body: u32,
}

impl<T: Coord> Bound<T> {
    /// Whether all the segments in both belong to one body.
    #[inline]
    pub fn is_one_body_with(&self, other: &Self) -> bool {
        self.body != NONE && self.body == other.body
    }

    /// As [`SweptBox::overlap`].
    #[inline]
    pub fn overlap(&self, other: &Self, times: Times) -> Option<Times> {
        let times = self.swept.overlap(&other.swept, times)?;
        if self.lanes == NONE || self.lanes != other.lanes {
            return Some(times);
        }
        self.slab.overlap(&other.slab, self.swept.moves_with(&other.swept), times)
    }
}

struct Bounds<'a, M> {
    scene: &'a Scene<'a, M>,
    grouping: Grouping,
    /// For each segment, the number of its direction.
    lanes: Vec<u32>,
    directions: Vec<Direction>,
}

impl<M: AsMovingSegment> Bounds<'_, M> {
    fn of(&self, entry: &Entry) -> MovingSegment<M::Coord> {
        self.scene.get(entry.items.start)
    }

    /// The direction of their lanes. Once some are found to have one, all below them in the tree keep it.
    fn direction(&mut self, entries: &[Entry]) -> Option<Direction> {
        if self.lanes[entries[0].items.start as usize] == NONE && entries.len() >= LEAST_FOR_LANES {
            let found = self.guess_direction(entries)?;
            let number = self.directions.len() as u32;
            entries.iter().for_each(|entry| self.lanes[entry.items.start as usize] = number);
            self.directions.push(found);
        }
        self.directions.get(self.lanes[entries[0].items.start as usize] as usize).copied()
    }

    /// That of long segments side by side, or else that in which they move past one another.
    fn guess_direction(&self, entries: &[Entry]) -> Option<Direction> {
        // Steps of the golden ratio fall in with no pattern of the input.
        let sample = |k: usize| {
            self.of(&entries[((k as f64 * 0.618_034).fract() * entries.len() as f64) as usize])
        };
        let from_to = |a: Point<M::Coord>, b: Point<M::Coord>| [b.x.minus(a.x), b.y.minus(a.y)];
        let spans: [_; VOTES] =
            std::array::from_fn(|k| from_to(sample(k).segment.start, sample(k).segment.end));
        let length: f64 = spans.iter().map(|[x, y]| x.abs().max(y.abs()) / VOTES as f64).sum();
        let are_crowded = || length * (entries.len() as f64).sqrt() > 4.0 * half_extent(entries);
        Direction::common_to(spans).filter(|_| are_crowded()).or_else(|| {
            let velocity = |k| sample(k).velocities[0].to_point();
            Direction::common_to(std::array::from_fn(|k| from_to(velocity(k), velocity(k + VOTES))))
        })
    }

    /// Whether they are in more than one lane: farther apart than they are wide, and not by rounding alone.
    fn span_lanes(&self, entries: &[Entry], direction: Direction) -> bool {
        let (mut least, mut greatest, mut width) = (f64::INFINITY, f64::NEG_INFINITY, 0.0);
        for entry in entries {
            let segment = self.of(entry).segment;
            let [start, end, centre] = [segment.start.to_f64(), segment.end.to_f64(), entry.centre]
                .map(|point| direction.across(point));
            (least, greatest) = (least.min(centre), greatest.max(centre));
            width += (end - start).abs() / entries.len() as f64;
        }
        greatest - least > width + 1e-9 * half_extent(entries)
    }
}

fn half_extent(entries: &[Entry]) -> f64 {
    let centres = BoundingBox::around(entries.iter().map(|entry| entry.centre));
    centres.map_or(0.0, |all| all.half_sides().into_iter().fold(0.0, f64::max))
}

impl<M: AsMovingSegment> Recipe for Bounds<'_, M> {
    type Bound = Bound<M::Coord>;
    const LEAF_SIZE: u32 = 1;

    fn around(&mut self, only: &[u32]) -> Self::Bound {
        let (moving, lanes) = (self.scene.get(only[0]), self.lanes[only[0] as usize]);
        let slab = self.directions.get(lanes as usize).map(|&along| Slab::around(moving, along));
        let (swept, body) = (SweptBox::around(moving), self.scene.body(only[0]));
        Bound { swept, slab: slab.unwrap_or_default(), lanes, body }
    }

    fn union(&mut self, [a, b]: [&Self::Bound; 2], _: &[u32]) -> Self::Bound {
        let shared = |a: u32, b: u32| if a == b { a } else { NONE };
        Bound {
            swept: a.swept.union(&b.swept),
            slab: a.slab.union(&b.slab),
            lanes: shared(a.lanes, b.lanes),
            body: shared(a.body, b.body),
        }
    }

    fn split<'e>(&mut self, entries: &'e mut [Entry]) -> [&'e mut [Entry]; 2] {
        let direction = self.direction(entries);
        let velocity = |entry: &Entry| self.of(entry).velocities[0].to_point().to_f64();
        if self.grouping == Grouping::ByVelocity
            && let Some(all) = BoundingBox::around(entries.iter().map(velocity))
            && all.min != all.max
        {
            let axis = usize::from(all.min.x == all.max.x || !all.is_wide());
            return split_by(entries, |entry| <[f64; 2]>::from(velocity(entry))[axis]);
        }
        match direction.filter(|&direction| self.span_lanes(entries, direction)) {
            Some(direction) => split_by(entries, |entry| direction.across(entry.centre)),
            None => split_at_median(entries),
        }
    }
}
