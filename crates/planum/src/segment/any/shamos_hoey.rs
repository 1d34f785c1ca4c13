//! The sweep of Shamos and Hoey: before two segments first meet, they are neighbours in the status.

use std::iter::successors;
use std::ops::ControlFlow;

use super::{Event, Run, Search};
use crate::index::status::{Handle, Status};
use crate::kernel::predicates::turn;
use crate::segment::{AsSegment, Segment, Step};
use crate::{Coord, Observer, Turn};

pub(super) fn search<S: AsSegment, O: Observer<Step>>(run: &mut Run<S, O>) -> Search {
    let (mut status, mut places) = (Status::new(), vec![None; run.segments.len()]);
    for Event { index, starts, .. } in run.events() {
        if starts {
            let new = run.at(index);
            let above = status.partition_point(|other| starts_above(new, run.at(other as usize)));
            let below = status.below(above);
            let place = Some(status.insert_below(above, index as u32));
            places[index] = place;
            run.report(|| Step::Insert {
                index,
                position: successors(below, |&at| status.below(at)).count(),
            });
            test_neighbours(run, &status, below, place)?;
            test_neighbours(run, &status, place, above)?;
        } else if let Some(place) = places[index] {
            let (below, above) = (status.below(place), status.above(place));
            status.remove(place);
            run.report(|| Step::Remove { index });
            test_neighbours(run, &status, below, above)?;
        }
    }
    ControlFlow::Continue(())
}

/// Whether `new` is above an active segment where it starts, or just after if it starts on it.
fn starts_above<T: Coord>(new: Segment<T>, active: Segment<T>) -> bool {
    match turn(active.start, active.end, new.start) {
        Turn::Collinear => turn(active.start, active.end, new.end) == Turn::Left,
        side => side == Turn::Left,
    }
}

fn test_neighbours<S: AsSegment, O: Observer<Step>>(
    run: &mut Run<S, O>,
    status: &Status,
    lower: Option<Handle>,
    upper: Option<Handle>,
) -> Search {
    let Some((lower, upper)) = lower.zip(upper) else { return ControlFlow::Continue(()) };
    run.test(status.value(lower) as usize, status.value(upper) as usize)
}
