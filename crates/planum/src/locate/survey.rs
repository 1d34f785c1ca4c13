//! Which polygon covers each cell of a frame, and which come near it.

use std::ops::Range;

use super::frame::Frame;
use super::prepared::{Prepared, Shortcut};
use crate::index::ordering::Sort;
use crate::{AsPoint, Coord};

/// Stands for no polygon.
pub(super) const NONE: u32 = u32::MAX;

/// A polygon that comes near a cell.
#[derive(Clone, Copy, Default)]
pub(super) struct Touch {
    pub cell: u32,
    pub polygon: u32,
    pub shortcut: Shortcut,
}

/// What one polygon does in a cell.
struct Mark {
    /// The edges that come near it, by their first vertices, if they are consecutive.
    edges: Option<Range<u32>>,
    /// The parity of the crossings of the row's middle line that were put down to this cell.
    is_odd: bool,
}

/// Both runs, if they make one.
fn joined(a: Option<Range<u32>>, b: Option<Range<u32>>) -> Option<Range<u32>> {
    let (a, b) = a.zip(b)?;
    (a.start <= b.end && b.start <= a.end).then(|| a.start.min(b.start)..a.end.max(b.end))
}

/// Each cell's cover, and in order the earlier polygons that come near it.
pub(super) fn survey<T: Coord>(frame: &Frame<T>, prepared: &Prepared<T>) -> (Vec<u32>, Vec<Touch>) {
    let size = frame.columns * frame.rows;
    let (mut covers, mut touches) = (Covers::new(size), Vec::new());
    if size == 1 {
        return (covers.polygons, touches);
    }
    // For each cell, the number of its mark from 1.
    let (mut numbers, mut marks, mut marked) = (vec![0_u32; size], Vec::<Mark>::new(), Vec::new());
    for (record, polygon) in prepared.polygons.iter().zip(0u32..) {
        if let Some(cells) = frame.few_cells(record.bounds) {
            let open = cells.filter(|&cell| covers.polygons[cell] == NONE);
            touches.extend(open.map(|cell| Touch {
                cell: cell as u32,
                polygon,
                ..Touch::default()
            }));
            continue;
        }
        let shape = prepared.shape(record);
        for (ring, range) in shape.chains().zip(shape.chain_ranges()) {
            let Some(last) = ring.last() else { continue };
            let mut from = frame.position(last.to_point());
            for (vertex, end) in ring.iter().zip(range.clone()) {
                let to = frame.position(vertex.to_point());
                let edge = (end > range.start).then(|| end - 1..end);
                frame.trace(from, to, |cell, is_odd| match numbers[cell].checked_sub(1) {
                    Some(number) => {
                        let mark = &mut marks[number as usize];
                        mark.edges = joined(mark.edges.take(), edge.clone());
                        mark.is_odd ^= is_odd;
                    }
                    None => {
                        marks.push(Mark { edges: edge.clone(), is_odd });
                        marked.push(cell as u32);
                        numbers[cell] = marks.len() as u32;
                    }
                });
                from = to;
            }
        }
        marked.sort_with(Ord::cmp);
        // Rings are closed, so the parity is even again at the end of each row.
        let mut inside_from = None;
        for run in marked.chunk_by(|a, b| a + 1 == *b && !b.is_multiple_of(frame.columns as u32)) {
            let cells = run[0] as usize..run[0] as usize + run.len();
            let own = numbers[cells.clone()].iter().map(|&number| &marks[number as usize - 1]);
            if let Some(start) = inside_from {
                covers.claim(start..cells.start, polygon);
            }
            let ends_inside =
                own.clone().fold(inside_from.is_some(), |odd, mark| odd ^ mark.is_odd);
            inside_from = ends_inside.then_some(cells.end);
            // Within a row, an edge comes near adjacent cells only. So a ray from these cells crosses no other
            // edges before it is clear of them all, and these edges nowhere beyond.
            let edges = own.map(|mark| mark.edges.clone()).reduce(joined).flatten();
            let shortcut =
                edges.map_or_else(Shortcut::default, |edges| Shortcut::new(edges, ends_inside));
            numbers[cells.clone()].fill(0);
            let open = cells.filter(|&cell| covers.polygons[cell] == NONE);
            touches.extend(open.map(|cell| Touch { cell: cell as u32, polygon, shortcut }));
        }
        marks.clear();
        marked.clear();
    }
    (covers.polygons, touches)
}

/// Gives each cell to the first polygon that claims it, however many overlap.
struct Covers {
    polygons: Vec<u32>,
    /// For a claimed cell, a later one with none free between.
    skips: Vec<u32>,
}

impl Covers {
    fn new(size: usize) -> Self {
        Self { polygons: vec![NONE; size], skips: vec![0; size] }
    }

    fn claim(&mut self, cells: Range<usize>, polygon: u32) {
        let mut cell = cells.start;
        while cell < cells.end {
            let next = (self.skips[cell] as usize).max(cell + 1);
            self.polygons[cell] = self.polygons[cell].min(polygon);
            self.skips[cell] = next.max(cells.end) as u32;
            cell = next;
        }
    }
}
