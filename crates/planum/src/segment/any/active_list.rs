//! The simple sweep: test each new segment against all that the sweep line is on.

use std::ops::ControlFlow;

use super::{Event, Run, Search};
use crate::Observer;
use crate::segment::{AsSegment, Step};

pub(super) fn search<S: AsSegment, O: Observer<Step>>(run: &mut Run<S, O>) -> Search {
    let mut active = Vec::new();
    for Event { index, starts, .. } in run.events() {
        if starts {
            run.report(|| Step::Insert { index, position: active.len() });
            active.iter().try_for_each(|&other| run.test(index, other))?;
            active.push(index);
        } else {
            run.report(|| Step::Remove { index });
            active.retain(|&other| other != index);
        }
    }
    ControlFlow::Continue(())
}
