//! The sweep of Bentley and Ottmann, made exact: O((n + k) log n) time and O(n) memory on any input.
//!
//! It stops only at the ends of segments, in their order by x and then y, which makes a vertical
//! segment just a steep one. Crossings are never ordered among themselves. Each is only assigned to
//! the first stop that is not before it, where neighbours swap until the status is in order again.

use std::iter::repeat;
use std::ops::ControlFlow;

use super::event_queue::EventQueue;
use crate::index::ordering::Sort;
use crate::index::status::{Handle, Status};
use crate::kernel::predicates::{cross_sign, turn};
use crate::segment::relation::classify;
use crate::segment::{Kind, Segment, crossing};
use crate::{Coord, Point, Turn};

/// Calls `found` once for each pair of the rightward `segments` that meets, in no order. With `ignore_joints`, it
/// may leave out those that only share an end, and then spends no time on them.
pub(super) fn visit<T: Coord>(
    segments: &[Segment<T>],
    ignore_joints: bool,
    found: impl FnMut(usize, usize, Kind) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut ends: Vec<(Point<T>, bool, usize)> = Vec::with_capacity(2 * segments.len());
    let numbered = segments.iter().enumerate();
    ends.extend(numbered.clone().filter(|(_, s)| s.start != s.end).map(|(i, s)| (s.end, false, i)));
    ends.extend(numbered.map(|(index, segment)| (segment.start, true, index)));
    // Stable, so that at each stop the ends come before the starts.
    ends.sort_stably_with(|a, b| a.0.order(b.0));
    let groups = ends.chunk_by(|a, b| a.0 == b.0);
    let stops: Vec<_> = groups.clone().map(|group| group[0].0).collect();
    let mut sweep = Sweep {
        segments,
        stops: &stops,
        stop: 0,
        status: Status::new(),
        places: vec![None; segments.len()],
        crossings: EventQueue::new(segments.len(), stops.len()),
        found,
    };
    let (mut through, mut starting) = (Vec::new(), Vec::new());
    for (stop, group) in groups.enumerate() {
        sweep.stop = stop;
        let (ending, rest) = group.split_at(group.partition_point(|end| !end.1));
        starting.clear();
        starting.extend(rest.iter().map(|end| end.2));

        sweep.swap_due()?;
        let above = sweep.find_through(ending.first().map(|end| end.2), &mut through);
        if ignore_joints {
            sweep.report_all_but_joints(&mut through, &mut starting)?;
        } else {
            sweep.report_contacts(&through, &starting)?;
        }
        ending.iter().for_each(|end| sweep.remove(end.2));
        // Segments that cross right here may have been kept apart by one that ended here.
        sweep.swap_due()?;
        sweep.insert(&mut starting, above);
    }
    ControlFlow::Continue(())
}

struct Sweep<'a, T, F> {
    segments: &'a [Segment<T>],
    stops: &'a [Point<T>],
    stop: usize,
    status: Status,
    places: Vec<Option<Handle>>,
    crossings: EventQueue,
    found: F,
}

impl<T: Coord, F: FnMut(usize, usize, Kind) -> ControlFlow<()>> Sweep<'_, T, F> {
    fn index(&self, place: Handle) -> usize {
        self.status.value(place) as usize
    }

    /// The side of a segment on which the current stop lies.
    #[inline]
    fn side(&self, index: usize) -> Turn {
        let (Segment { start, end }, here) = (self.segments[index], self.stops[self.stop]);
        if end == here { Turn::Collinear } else { turn(start, end, here) }
    }

    /// Whether `a` rises more steeply than `b`.
    fn is_steeper(&self, a: usize, b: usize) -> bool {
        let (a, b) = (self.segments[a], self.segments[b]);
        cross_sign(a.start, a.end, b.start, b.end).is_lt()
    }

    /// Notes when the segment at `place` will cross its present upper neighbour, if ever.
    fn schedule(&mut self, place: Option<Handle>) {
        let Some(lower) = place.map(|place| self.index(place)) else { return };
        self.crossings.cancel(lower);
        let Some(upper) = self.status.above(place).map(|place| self.index(place)) else { return };
        let (a, b) = (self.segments[lower], self.segments[upper]);
        if classify(a, b) == Some(Kind::Cross) && self.is_steeper(lower, upper) {
            let rounded = crossing::nearest(a, b);
            let is_before = |&stop: &Point<T>| crossing::compare_with(a, b, rounded, stop).is_gt();
            self.crossings
                .add(lower, self.stop + self.stops[self.stop..].partition_point(is_before));
        }
    }

    fn swap_due(&mut self) -> ControlFlow<()> {
        while let Some(lower) = self.crossings.due(self.stop) {
            let low = self.places[lower].expect("only active segments are due");
            let high = self.status.above(low).expect("a due segment has an upper neighbour");
            let upper = self.index(high);
            (self.found)(lower, upper, Kind::Cross)?;
            self.status.set_value(low, upper as u32);
            self.status.set_value(high, lower as u32);
            self.places.swap(lower, upper);
            self.crossings.cancel(upper);
            self.crossings.cancel(lower);
            self.schedule(self.status.below(low));
            self.schedule(Some(high));
        }
        ControlFlow::Continue(())
    }

    /// Lists the active segments that hold this stop, and returns the place above them all.
    fn find_through(&self, ending: Option<usize>, through: &mut Vec<usize>) -> Option<Handle> {
        let mut above = match ending {
            Some(index) => self.places[index],
            None => self.status.partition_point(|index| self.side(index as usize) == Turn::Left),
        };
        let holds = |place: &Handle| self.side(self.index(*place)) == Turn::Collinear;
        while let Some(place) = above.filter(holds) {
            above = self.status.above(place);
        }
        let downwards =
            std::iter::successors(self.status.below(above), |&place| self.status.below(place));
        through.clear();
        through.extend(downwards.take_while(holds).map(|place| self.index(place)));
        above
    }

    /// Reports the pairs whose first common point is this stop, and is an end of one of them.
    fn report_contacts(&mut self, through: &[usize], starting: &[usize]) -> ControlFlow<()> {
        let (segments, here) = (self.segments, self.stops[self.stop]);
        let kind =
            |a: usize, b: usize| classify(segments[a], segments[b]).expect("both hold the stop");
        for (k, &new) in starting.iter().enumerate() {
            for &other in through.iter().chain(&starting[..k]) {
                (self.found)(new, other, kind(new, other))?;
            }
        }
        let ends_here = |index: usize| segments[index].end == here;
        for &old in through.iter().filter(|&&index| ends_here(index)) {
            for &other in through.iter().filter(|&&other| other < old || !ends_here(other)) {
                // An overlap was reported where it began.
                if kind(old, other) == Kind::Touch {
                    (self.found)(old, other, Kind::Touch)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn report_all_but_joints(
        &mut self,
        through: &mut [usize],
        starting: &mut Vec<usize>,
    ) -> ControlFlow<()> {
        let (segments, here) = (self.segments, self.stops[self.stop]);
        let goes_on = |index: &usize| segments[*index].end != here;
        through.sort_stably_with(|a, b| goes_on(a).cmp(&goes_on(b)));
        let (ending, passing) =
            through.split_at(through.partition_point(|&index| segments[index].end == here));
        for &other in passing {
            for (&own, is_new) in
                starting.iter().zip(repeat(true)).chain(ending.iter().zip(repeat(false)))
            {
                // An overlap is reported where it begins.
                if let Some(kind) = classify(segments[own], segments[other])
                    .filter(|&kind| is_new || kind == Kind::Touch)
                {
                    (self.found)(own, other, kind)?;
                }
            }
        }
        let by_slope =
            |&a: &usize, &b: &usize| cross_sign(here, segments[a].end, here, segments[b].end);
        starting.retain(|&index| segments[index].end != here);
        starting.sort_stably_with(by_slope);
        for alike in starting.chunk_by(|a, b| by_slope(a, b).is_eq()) {
            for (k, &own) in alike.iter().enumerate() {
                alike[..k].iter().try_for_each(|&other| (self.found)(own, other, Kind::Overlap))?;
            }
        }
        ControlFlow::Continue(())
    }

    fn remove(&mut self, index: usize) {
        let place = self.places[index].take().expect("a segment ends after it starts");
        let below = self.status.below(place);
        self.crossings.cancel(index);
        self.status.remove(place);
        self.schedule(below);
    }

    /// Merges the `starting` segments by slope into those that hold the stop, under `above`.
    fn insert(&mut self, starting: &mut Vec<usize>, mut above: Option<Handle>) {
        let segments = self.segments;
        starting.retain(|&index| segments[index].start != segments[index].end);
        let here = self.stops[self.stop];
        starting
            .sort_stably_with(|&a, &b| cross_sign(here, segments[a].end, here, segments[b].end));
        for &new in starting.iter() {
            while let Some(below) = self.status.below(above).filter(|&below| {
                self.side(self.index(below)) == Turn::Collinear
                    && self.is_steeper(self.index(below), new)
            }) {
                above = Some(below);
            }
            let place = self.status.insert_below(above, new as u32);
            (self.places[new], above) = (Some(place), Some(place));
            self.schedule(self.status.below(place));
            self.schedule(Some(place));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::segment::relation::is_joint;

    fn assert_finds_all<T: Coord>(ends: impl Iterator<Item = [T; 4]>) {
        let segments: Vec<_> =
            ends.map(|[a, b, c, d]| Segment::new([a, b], [c, d]).rightwards()).collect();
        for ignore_joints in [false, true] {
            let mut got = Vec::new();
            let _ = visit(&segments, ignore_joints, |a, b, kind| {
                got.push((a.min(b), a.max(b), kind));
                ControlFlow::Continue(())
            });
            got.sort_by_key(|pair| (pair.0, pair.1));
            let all =
                (0..segments.len()).flat_map(|i| (i + 1..segments.len()).map(move |j| (i, j)));
            let want = all.filter_map(|(i, j)| Some((i, j, classify(segments[i], segments[j])?)));
            let is_wanted = |&(i, j, kind): &(usize, usize, Kind)| {
                !(ignore_joints && is_joint(segments[i], segments[j], kind))
            };
            assert_eq!(got, want.filter(is_wanted).collect::<Vec<_>>(), "{segments:?}");
        }
    }

    #[test]
    fn it_equals_testing_every_pair() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3_000 {
            let (side, len) = (rng.i64(2..9), rng.usize(2..25));
            let grid: Vec<_> = (0..len).map(|_| [0; 4].map(|_| rng.i64(0..side))).collect();
            assert_finds_all(grid.iter().copied());
            match rng.u8(..12) {
                0 => assert_finds_all(grid.iter().map(|s| s.map(|v| i64::MAX - v))),
                1 => assert_finds_all(grid.iter().map(|s| s.map(|v| v as f64 * 5e-324))),
                2 => assert_finds_all(grid.iter().map(|s| s.map(|v| (v - 4) as f64 * 4e307))),
                _ => assert_finds_all(grid.iter().map(|s| s.map(|v| v as f64 / 10.0))),
            }
        }
    }
}
