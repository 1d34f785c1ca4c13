//! Choosing the shortcuts.
//!
//! Each is tested against all the vertices of the input, even those that will go. So no choice depends on another,
//! and runs can go to threads. Two shortcuts cannot cross, since an end of one would then be swept by the other.

use super::Step;
use super::arcs::{Arcs, Run};
use super::chord::Chord;
use super::obstacles::{Obstacles, Vicinity};
use crate::trace::report;
use crate::{Coord, Observer, Point, parallel};

/// A split is lopsided if it takes less than this share off a run.
const LOPSIDED: u32 = 16;
const MOST_LOPSIDED: u8 = 32;
const LEAST_PER_THREAD: usize = 1 << 12;

struct Chooser<'a, T> {
    points: &'a [Point<T>],
    obstacles: Obstacles<'a, T>,
    tolerance: f64,
}

/// Marks the vertices that stay.
pub(super) fn choose<T: Coord>(
    arcs: &mut Arcs<T>,
    tolerance: f64,
    observer: &mut impl Observer<Step>,
) {
    let first_fixed = arcs.vertices.len();
    report(observer, || Step::Fixed {
        vertices: arcs.points[first_fixed..].iter().map(|own| own.to_f64()).collect(),
    });
    if arcs.runs.is_empty() {
        return;
    }
    let obstacles = Obstacles::new(&arcs.points, &arcs.runs, first_fixed as u32);
    let chooser = Chooser { points: &arcs.points, obstacles, tolerance };

    let workers = if observer.is_active() {
        1
    } else {
        parallel::workers_for(arcs.points.len(), LEAST_PER_THREAD)
    };
    let share = if workers == 1 { 0 } else { (arcs.points.len() / (8 * workers)) as u32 };
    let (mut splits, mut batches, mut load) = (Vec::new(), Vec::<Vec<Run>>::new(), share);
    chooser.work(&arcs.runs, &mut splits, observer, |run| {
        let is_short = run.last - run.first < share;
        if is_short {
            if load >= share {
                load = 0;
                batches.push(Vec::new());
            }
            load += run.last - run.first;
            batches.last_mut().into_iter().for_each(|batch| batch.push(run));
        }
        is_short
    });
    let more = parallel::map(batches, |runs| {
        let mut splits = Vec::new();
        chooser.work(&runs, &mut splits, &mut (), |_| false);
        splits
    });
    for &at in splits.iter().chain(more.iter().flatten()) {
        arcs.is_kept[arcs.vertices[at as usize] as usize] = true;
    }
}

impl<T: Coord> Chooser<'_, T> {
    /// Splits some runs and their parts, depth first, but for those that `takes` takes away.
    fn work(
        &self,
        runs: &[Run],
        splits: &mut Vec<u32>,
        observer: &mut impl Observer<Step>,
        mut takes: impl FnMut(Run) -> bool,
    ) {
        let (mut pending, mut vicinity) =
            (Vec::from_iter(runs.iter().rev().copied()), Vicinity::default());
        while let Some(run @ Run { first, last, .. }) = pending.pop() {
            let Some(at) =
                (!takes(run)).then(|| self.split(run, &mut vicinity, observer)).flatten()
            else {
                continue;
            };
            let is_lopsided = (at - first).min(last - at) < (last - first) / LOPSIDED;
            let part = Run { is_free: true, lopsided: run.lopsided + u8::from(is_lopsided), ..run };
            splits.push(at);
            pending.extend((last - at > 1).then_some(Run { first: at, ..part }));
            pending.extend((at - first > 1).then_some(Run { last: at, ..part }));
        }
    }

    /// Where a run must be split, if it must.
    #[inline]
    fn split(
        &self,
        run: Run,
        vicinity: &mut Vicinity<T>,
        observer: &mut impl Observer<Step>,
    ) -> Option<u32> {
        let points = &self.points[run.first as usize..=run.last as usize];
        let (chord, path) =
            (Chord::of(points), || points.iter().map(|point| point.to_f64()).collect());
        let scan = chord.scan_inner();
        let is_within = chord.is_within(&scan, self.tolerance);
        let by =
            (is_within && run.is_free).then(|| self.obstacles.swept(run, &chord, &scan, vicinity));
        if by == Some(None) {
            report(observer, || Step::Shortcut { path: path() });
            return None;
        }
        let quarter = points.len().div_ceil(4);
        let at = chord.farthest(&if run.lopsided < MOST_LOPSIDED {
            scan
        } else {
            chord.scan(quarter..points.len() - quarter)
        });
        report(observer, || match is_within {
            true => Step::Blocked { path: path(), at, by: by.flatten().map(Point::to_f64) },
            false => Step::TooFar { path: path(), at },
        });
        Some(run.first + at as u32)
    }
}
