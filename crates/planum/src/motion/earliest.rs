//! The earliest collision among many segments, by branch and bound on a tree of swept boxes.

use super::contact::{Collision, Contact, contact};
use super::quadratic::Tests;
use super::shape::{AsMovingSegment, End, check_moving};
use super::swept::Times;
use super::ties::{Apart, Snapshot};
use super::time::Time;
use super::tree::{Bound, Grouping, Scene};
use crate::index::box_tree::BoxTree;
use crate::kernel::coord::ordered;
use crate::kernel::number::RunningBound;
use crate::{Error, Result};

/// The long run begins when a scene may have grown by this factor. By then, segments of different
/// velocities are far apart, and the rounding of velocities has not yet blurred any lanes.
const LONG_RUN: f64 = 1e6;

/// The first two segments to meet from time 0 on, or `None` if no two ever do. Among pairs that
/// meet at exactly that time, it is the least.
///
/// It takes O(n log n), and constant time for each pair that no moving box or lane keeps apart until the
/// earliest collision. That is O(n²) at worst: for the long spokes of a fan, for nested rings, or if most pairs just miss.
///
/// # Errors
/// [`Error::NonFinite`] with the segment's index, or [`Error::TooLarge`] from 2^31 segments.
///
/// ```
/// let rows = [[0, 0, 0, 1, 0, 0, 0, 0], [9, 0, 9, 1, -1, 0, -1, 0], [3, 0, 3, 1, 0, 0, 0, 0]];
/// let collision = planum::motion::earliest_collision(&rows)?.unwrap();
/// assert_eq!((collision.indices, collision.time), ([1, 2], 6.0));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn earliest_collision<M: AsMovingSegment>(segments: &[M]) -> Result<Option<Collision>> {
    earliest_collision_until(segments, f64::INFINITY)
}

/// [`earliest_collision`], if it comes no later than `until`. Later times are never searched.
///
/// # Errors
/// As [`earliest_collision`], or [`Error::InvalidArgument`] if `until` is negative or NaN.
///
/// ```
/// use planum::motion::earliest_collision_until;
///
/// let rows = [[0, 0, 0, 1, 0, 0, 0, 0], [9, 0, 9, 1, -1, 0, -1, 0]];
/// assert!(earliest_collision_until(&rows, 9.0)?.is_some());
/// assert!(earliest_collision_until(&rows, 8.9)?.is_none());
/// # Ok::<(), planum::Error>(())
/// ```
pub fn earliest_collision_until<M: AsMovingSegment>(
    segments: &[M],
    until: f64,
) -> Result<Option<Collision>> {
    check_moving(segments)?;
    earliest(&Scene { segments, bodies: &[] }, until)
}

/// The first contact between segments of different bodies, which it names.
pub(super) fn earliest<M: AsMovingSegment>(
    scene: &Scene<M>,
    until: f64,
) -> Result<Option<Collision>> {
    if until.is_nan() || until < 0.0 {
        return Err(Error::InvalidArgument { name: "until", expected: "0 or more" });
    } else if scene.segments.is_empty() {
        return Ok(None);
    }
    let best = Search::whole(scene, until)
        .best
        .filter(|best| until == f64::INFINITY || best.contact.time.order(&Time::of(until)).is_le());
    Ok(best.map(|best| best.contact.rounded(best.rank[0].map(|body| body as usize))))
}

/// Two bodies and then their two segments, the lesser first. The least wins a tie.
type Rank = [[u32; 2]; 2];

struct Best<T> {
    rank: Rank,
    contact: Contact<T>,
}

struct Search<'a, M: AsMovingSegment> {
    scene: &'a Scene<'a, M>,
    tree: BoxTree<Bound<M::Coord>>,
    root: u32,
    /// No collision outside these can be the answer.
    times: Times,
    /// Nodes that do not overlap before this time are left to a second tree.
    long_run: f64,
    /// The earliest time at which any such nodes overlap.
    deferred: Option<f64>,
    best: Option<Best<M::Coord>>,
    /// From the time of the best, or with `is_snapshot_late` from a later one.
    snapshot: Option<Snapshot>,
    is_snapshot_late: bool,
    /// How many pairs of segments were tested, and how many justify the next snapshot.
    tests: usize,
    patience: usize,
}

impl<'a, M: AsMovingSegment> Search<'a, M> {
    fn new(scene: &'a Scene<M>, grouping: Grouping, times: Times) -> Self {
        let (tree, root) = scene.tree(grouping);
        Self {
            scene,
            tree,
            root,
            times,
            long_run: f64::INFINITY,
            deferred: None,
            best: None,
            snapshot: None,
            is_snapshot_late: true,
            tests: 0,
            patience: scene.segments.len(),
        }
    }

    /// The search, finished. The scene is not empty.
    fn whole(scene: &'a Scene<M>, until: f64) -> Self {
        let mut early = Self::new(scene, Grouping::ByPlace, (0.0, until));
        let all = early.tree.node(early.root).bound.swept;
        let [size, speed] = [all.places, all.velocities]
            .map(|all| all.half_sides().into_iter().fold(0.0, f64::max));
        early.long_run = if speed > 0.0 { size / speed * LONG_RUN } else { f64::INFINITY };
        early.within(early.root);
        let Some(from) = early.deferred.filter(|&from| from <= early.times.1) else { return early };
        let mut late = Self::new(scene, Grouping::ByVelocity, (from, early.times.1));
        (late.best, late.tests) = (early.best, early.tests);
        late.within(late.root);
        late
    }

    /// The halves of a branch, the one with the lowest index first, since that one wins ties.
    fn halves(&self, node: u32) -> [u32; 2] {
        let [a, b] = self.tree.children(node);
        if self.tree.node(a).least < self.tree.node(b).least { [a, b] } else { [b, a] }
    }

    fn within(&mut self, node: u32) {
        let bound = &self.tree.node(node).bound;
        if !bound.is_one_body_with(bound) {
            let [first, second] = self.halves(node);
            self.within(first);
            self.within(second);
            self.between(first, second);
        }
    }

    fn between(&mut self, a: u32, b: u32) {
        let (first, second) = (self.tree.node(a), self.tree.node(b));
        let Some(times) = first.bound.overlap(&second.bound, self.times) else { return };
        let least: [u32; 2] = ordered(first.least, second.least).into();
        let rank = [least.map(|index| self.scene.body(index)), least];
        if first.bound.is_one_body_with(&second.bound) || self.cannot_win([a, b], rank) {
            return;
        } else if first.is_leaf() && second.is_leaf() {
            return self.test(rank, times);
        } else if times.0 > self.long_run {
            self.deferred = Some(self.deferred.map_or(times.0, |from| from.min(times.0)));
            return;
        }
        let (larger, smaller) = if first.len >= second.len { (a, b) } else { (b, a) };
        self.halves(larger).into_iter().for_each(|half| self.between(half, smaller));
    }

    /// Whether it is proved that the segments of two nodes, whose least pair has this `rank`, at most tie with
    /// the best, and then lose.
    #[inline]
    fn cannot_win(&self, nodes: [u32; 2], rank: Rank) -> bool {
        let Some(best) = &self.best else { return false };
        // Nothing is earlier than time 0.
        if self.times.1 == 0.0 && best.rank < rank && best.contact.time.sign().is_eq() {
            return true;
        }
        let Some(snapshot) = &self.snapshot else { return false };
        snapshot.apart(nodes).is_some_and(|apart| {
            apart == Apart::UpToAndAt || self.is_snapshot_late || best.rank < rank
        })
    }

    fn test(&mut self, rank: Rank, (from, to): Times) {
        let is_ruled_out = |point: End<M::Coord>, other: [End<M::Coord>; 2]| {
            other.iter().all(|end| end.velocity == point.velocity)
                || Tests::<RunningBound>::new(point, other).rules_out(from, to)
        };
        if let Some(contact) =
            contact(rank[1].map(|index| self.scene.get(index)), is_ruled_out, &mut ())
        {
            self.offer(Best { rank, contact });
        }
        self.tests += 1;
        if self.tests >= self.patience
            && self.is_snapshot_late
            && let Some(best) = &self.best
        {
            let (tree, slant) = ((&self.tree, self.root), self.scene.get(best.rank[1][0]).segment);
            self.snapshot = Some(Snapshot::new(self.scene, tree, &best.contact.time, slant));
            (self.is_snapshot_late, self.patience) = (false, 2 * self.tests);
        }
    }

    fn offer(&mut self, found: Best<M::Coord>) {
        let time = &found.contact.time;
        let (order, is_lesser) = match &self.best {
            Some(best) => (time.order(&best.contact.time), found.rank < best.rank),
            None => (std::cmp::Ordering::Less, true),
        };
        if order.is_lt() {
            let latest = if time.sign().is_eq() { 0.0 } else { time.round().next_up() };
            (self.times.1, self.is_snapshot_late) = (self.times.1.min(latest), true);
        }
        if order.is_lt() || order.is_eq() && is_lesser {
            self.best = Some(found);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const COUNT: usize = 1600;

    fn assert_few_tests(name: &str, row: impl FnMut(usize) -> [f64; 8], time: Option<f64>) {
        let rows: Vec<_> = (0..COUNT).map(row).collect();
        let scene = Scene { segments: &rows, bodies: &[] };
        let search = Search::whole(&scene, f64::INFINITY);
        assert_eq!(search.best.map(|best| best.contact.time.round()), time, "{name}");
        assert!(search.tests < 8 * COUNT, "{name}: {} tests", search.tests);
    }

    #[test]
    fn ties_are_not_tested_one_by_one() {
        let converging = |[x, y]: [f64; 2], size: f64| {
            let ends = [x, y, x + size, y + size];
            std::array::from_fn(|k| if k < 4 { ends[k] } else { -ends[k - 4] })
        };
        let mut rng = fastrand::Rng::with_seed(1);
        let in_grid = |k: usize| [(k % 40) as f64, (k / 40) as f64];
        assert_few_tests("grid", |k| converging(in_grid(k), 0.25), Some(1.0));
        let closing = |k: f64| [0.0, k, 4096.0, k + 4096.0, 0.0, -k, 0.0, -k];
        assert_few_tests("lanes", |k| closing(k as f64), Some(1.0));
        assert_few_tests("cloud", |_| converging([rng.f64() - 0.5, rng.f64()], 0.0), Some(1.0));
    }

    #[test]
    fn lanes_are_not_tested_against_one_another() {
        let mut rng = fastrand::Rng::with_seed(2);
        for (cos, sin) in [(1.0, 0.0), (1.0, 1.0), (0.8, -0.6), (0.3, 0.954)] {
            let stick = |lane: usize, along: f64, length: f64, speed: f64| {
                let [x, y] = [along * cos - lane as f64 * sin, along * sin + lane as f64 * cos];
                let [vx, vy] = [speed * cos, speed * sin];
                [x, y, x + length * cos, y + length * sin, vx, vy, vx, vy]
            };
            assert_few_tests("parked", |k| stick(k, rng.f64(), 1e4, 0.0), None);
            assert_few_tests("trains", |k| stick(k, rng.f64(), 1e4, rng.f64() - 0.5), None);
            assert_few_tests("cars", |k| stick(k, 1e3 * rng.f64(), 1.0, rng.f64() - 0.5), None);
            let two_ways = |k: usize| stick(k % 2, k as f64, 0.5, (k % 2) as f64 - 0.5);
            assert_few_tests("a road", two_ways, None);
        }
    }
}
