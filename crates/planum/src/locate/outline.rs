//! One polygon, prepared for the crossing test.
//!
//! Boxes surround ever shorter stretches of each ring. A stretch wholly to the right of a point
//! crosses its ray an odd number of times just when its ends lie on either side, so only the boxes
//! that hold the point are opened. Where many do, as in a spiral, [`Slabs`] take over.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Location;
use super::band::Sliver;
use super::boxes::{Boxed, halve};
use super::crossing::{Ray, ray_at_edge};
use super::slabs::Slabs;
use crate::{AsPoint, BoundingBox, Coord, Point};

const LEAF_EDGES: usize = 8;
/// Slabs would not beat a search that looks at this many boxes and edges.
const CHEAP_SEARCH: usize = 128;
/// About what slabs cost to build for each vertex, in the same steps.
const SLAB_COST: usize = 128;

/// The vertices `first..=last`, or with `first == last` a group of whole rings. Stretches lie in
/// depth-first order, and `next` follows all those within this one.
#[derive(Clone)]
struct Stretch<T> {
    bounds: BoundingBox<T>,
    first: u32,
    last: u32,
    next: u32,
}

pub(super) struct Outline<T> {
    pub bounds: BoundingBox<T>,
    /// The rings, each closed.
    vertices: Vec<Point<T>>,
    stretches: Vec<Stretch<T>>,
    /// The steps of the costly searches. Slabs are built once these would have paid for them.
    steps_spent: AtomicUsize,
    slabs: OnceLock<Box<Slabs<T>>>,
    sliver: OnceLock<Option<Box<Sliver<T>>>>,
}

/// What is built on demand is left for the copy to build.
impl<T: Clone> Clone for Outline<T> {
    fn clone(&self) -> Self {
        Self {
            bounds: self.bounds.clone(),
            vertices: self.vertices.clone(),
            stretches: self.stretches.clone(),
            steps_spent: AtomicUsize::new(0),
            slabs: OnceLock::new(),
            sliver: OnceLock::new(),
        }
    }
}

impl<T: Coord> Outline<T> {
    /// `None` if there are no vertices.
    pub fn new<P: AsPoint<Coord = T>, R: AsRef<[P]>>(rings: &[R]) -> Option<Self> {
        let boxed = |(ring, number): (&R, u32)| {
            Some((BoundingBox::around(ring.as_ref().iter().map(P::to_point))?, number))
        };
        let filled: Vec<&R> = rings.iter().filter(|ring| !ring.as_ref().is_empty()).collect();
        let mut boxes: Vec<_> = filled.iter().copied().zip(0..).filter_map(boxed).collect();
        let size = filled.iter().map(|ring| ring.as_ref().len() + 1).sum();
        let mut outline = Self {
            bounds: boxes.iter().map(|ring| ring.0).reduce(|a, b| a.union(&b))?,
            vertices: Vec::with_capacity(size),
            stretches: Vec::with_capacity(2 * size / LEAF_EDGES + 1),
            steps_spent: AtomicUsize::new(0),
            slabs: OnceLock::new(),
            sliver: OnceLock::new(),
        };
        outline.add_rings(&filled, &mut boxes);
        Some(outline)
    }

    fn add_rings<P: AsPoint<Coord = T>, R: AsRef<[P]>>(
        &mut self,
        rings: &[R],
        boxes: &mut [Boxed<T>],
    ) -> BoundingBox<T> {
        if let [(_, only)] = *boxes {
            let (ring, first) = (rings[only as usize].as_ref(), self.vertices.len());
            self.vertices.extend(ring.iter().map(P::to_point));
            if ring.len() == 1 || self.vertices.last() != Some(&self.vertices[first]) {
                self.vertices.push(self.vertices[first]);
            }
            return self.add_stretch(first, self.vertices.len() - 1);
        }
        let (low, high) = halve(boxes);
        self.add(0, 0, |this| this.add_rings(rings, low).union(&this.add_rings(rings, high)))
    }

    fn add_stretch(&mut self, first: usize, last: usize) -> BoundingBox<T> {
        self.add(first, last, |this| {
            let leaves = (last - first).div_ceil(LEAF_EDGES);
            if leaves > 1 {
                let middle = first + leaves / 2 * LEAF_EDGES;
                return this.add_stretch(first, middle).union(&this.add_stretch(middle, last));
            }
            BoundingBox::around(this.vertices[first..=last].iter().copied()).unwrap_or(this.bounds)
        })
    }

    /// Adds a stretch, and after it those that `within` adds and returns the box of.
    fn add(
        &mut self,
        first: usize,
        last: usize,
        within: impl FnOnce(&mut Self) -> BoundingBox<T>,
    ) -> BoundingBox<T> {
        let (at, first, last) = (self.stretches.len(), first as u32, last as u32);
        self.stretches.push(Stretch { bounds: self.bounds, first, last, next: 0 });
        let bounds = within(self);
        self.stretches[at] = Stretch { bounds, first, last, next: self.stretches.len() as u32 };
        bounds
    }

    /// Its slanted bounds, if those are much tighter than its box.
    pub fn sliver(&self) -> Option<&Sliver<T>> {
        self.sliver.get_or_init(|| Sliver::of(&self.vertices, self.bounds).map(Box::new)).as_deref()
    }

    pub fn vertices(&self) -> &[Point<T>] {
        &self.vertices
    }

    /// The rings, each closed.
    pub fn rings(&self) -> impl Iterator<Item = &[Point<T>]> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let ring = self.stretches[at..].iter().find(|stretch| stretch.first < stretch.last)?;
            at = ring.next as usize;
            Some(&self.vertices[ring.first as usize..=ring.last as usize])
        })
    }

    #[inline]
    pub fn locate(&self, point: Point<T>) -> Location {
        if !self.bounds.contains(point) {
            return Location::Outside;
        }
        if let Some(slabs) = self.slabs.get() {
            return slabs.locate(point);
        }
        let mut steps = 0;
        let location = self.search(point, &mut steps);
        if steps > CHEAP_SEARCH
            && self.steps_spent.fetch_add(steps, Relaxed) / SLAB_COST > self.vertices.len()
        {
            self.slabs.get_or_init(|| Box::new(Slabs::new(self.rings())));
        }
        location
    }

    #[inline]
    fn search(&self, point: Point<T>, steps: &mut usize) -> Location {
        let (mut at, mut odd) = (0, false);
        while let Some(stretch) = self.stretches.get(at) {
            let Stretch { bounds, first, last, next } = *stretch;
            let (first, last, next) = (first as usize, last as usize, next as usize);
            *steps += 1;
            if !bounds.contains(point) {
                if (point.x < bounds.min.x) & (bounds.min.y <= point.y) & (point.y < bounds.max.y) {
                    odd ^= (self.vertices[first].y > point.y) != (self.vertices[last].y > point.y);
                }
                at = next;
                continue;
            }
            at += 1;
            if at == next {
                *steps += last - first;
                for edge in self.vertices[first..=last].windows(2) {
                    match ray_at_edge(point, edge[0], edge[1]) {
                        Ray::Misses => {}
                        Ray::Crosses => odd = !odd,
                        Ray::StartsOn => return Location::Boundary,
                    }
                }
            }
        }
        Location::of_parity(odd)
    }
}

#[test]
fn slabs_take_over_where_boxes_overlap_and_give_the_same_answers() {
    let mut rng = fastrand::Rng::with_seed(1);
    for size in [3, 6, 40] {
        let mut draw = || Point::new(rng.i32(0..size), rng.i32(0..size));
        for vertices in (1..12).cycle().take(300) {
            let rings = [(); 2].map(|()| (0..vertices).map(|_| draw()).collect::<Vec<_>>());
            let slabs = Slabs::new(Outline::new(&rings).unwrap().rings());
            for point in (0..60).map(|_| draw()) {
                assert_eq!(Ok(slabs.locate(point)), super::in_polygon(point, &rings), "{rings:?}");
            }
        }
    }
    let comb: Vec<_> = (0..1000).map(|k| [k + k % 2 * 9000, k % 2 * 9000]).collect();
    let outline = Outline::new(&[comb]).unwrap();
    (0..1000).for_each(|k| _ = outline.locate(Point::new(5000 + k, 5000)));
    assert!(outline.slabs.get().is_some());
}
