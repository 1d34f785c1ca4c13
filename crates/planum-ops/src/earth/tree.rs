//! A k-d tree of places in space, which has no seam and no pole.

use std::ops::Range;

use super::geodesic::{self, Place};

pub(super) const LEAF: usize = 8;
/// The levels that are split before the rest goes to threads.
const SERIAL_LEVELS: u32 = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub at: [f64; 3],
    pub row: usize,
}

/// The box round some items, and their least row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bounds {
    pub min: [f64; 3],
    pub max: [f64; 3],
    pub least: usize,
}

impl Bounds {
    pub fn of(items: &[Item]) -> Self {
        let empty = Self { min: [f64::MAX; 3], max: [f64::MIN; 3], least: usize::MAX };
        items.iter().fold(empty, |all, item| Self {
            min: [0, 1, 2].map(|axis| {
                if item.at[axis] < all.min[axis] { item.at[axis] } else { all.min[axis] }
            }),
            max: [0, 1, 2].map(|axis| {
                if item.at[axis] > all.max[axis] { item.at[axis] } else { all.max[axis] }
            }),
            least: all.least.min(item.row),
        })
    }

    pub fn longest_axis(&self) -> usize {
        let length = |axis: &usize| self.max[*axis] - self.min[*axis];
        (0..3).max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(0)
    }
}

/// A subtree. Its leaves are all `height` levels down, and its nodes are stored in preorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Node {
    pub number: usize,
    start: usize,
    end: usize,
    pub height: u32,
}

impl Node {
    pub fn items(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn children(self) -> [Self; 2] {
        let (middle, height) = (self.start + (self.end - self.start) / 2, self.height - 1);
        [
            Self { number: self.number + 1, end: middle, height, ..self },
            Self { number: self.number + (1 << self.height), start: middle, height, ..self },
        ]
    }
}

pub(super) struct Tree {
    pub items: Vec<Item>,
    pub bounds: Vec<Bounds>,
    pub root: Node,
}

type Job<'a> = (&'a mut [Item], &'a mut [Bounds]);

/// Fills the first node, and gives its children if it has any.
fn split((items, nodes): Job<'_>) -> Option<[Job<'_>; 2]> {
    let (own, below) = nodes.split_first_mut()?;
    *own = Bounds::of(items);
    let (axis, middle) = (own.longest_axis(), items.len() / 2);
    if below.is_empty() {
        return None;
    }
    items.select_nth_unstable_by(middle, |a, b| a.at[axis].total_cmp(&b.at[axis]));
    let (items, below) = (items.split_at_mut(middle), below.split_at_mut(below.len() / 2));
    Some([(items.0, below.0), (items.1, below.1)])
}

fn build(job: Job<'_>) {
    split(job).into_iter().flatten().for_each(build);
}

impl Tree {
    pub fn new(places: &[Place]) -> Self {
        let in_space = super::map(places, |&place| geodesic::in_space(place));
        let mut items: Vec<_> =
            in_space.into_iter().enumerate().map(|(row, at)| Item { at, row }).collect();
        let height = places.len().div_ceil(LEAF).next_power_of_two().ilog2();
        let mut bounds = vec![Bounds::default(); (2 << height) - 1];
        let mut jobs = vec![(&mut items[..], &mut bounds[..])];
        for _ in 0..SERIAL_LEVELS {
            jobs = jobs.into_iter().filter_map(split).flatten().collect();
        }
        planum::map_on_threads(jobs, build);
        Self { items, bounds, root: Node { number: 0, start: 0, end: places.len(), height } }
    }
}
