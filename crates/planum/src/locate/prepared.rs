//! The polygons of a column, prepared for the crossing test.
//!
//! A small polygon is scanned. A large one has a box tree of its rings, and each ring one of ever
//! shorter runs of its edges. A run wholly to the right of a point crosses its ray an odd number of
//! times just when its ends lie on either side, so only the boxes that hold the point are opened.
//! Where many do, as in a spiral, [`Slabs`] take over.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Location;
use super::crossing::{Ray, ray_at_edge};
use super::slabs::Slabs;
use crate::geometry::Shape;
use crate::index::box_tree::{BoxTree, Boxes, Entry, Recipe, runs};
use crate::{AsPoint, BoundingBox, Coord, Geometries, Point};

/// A polygon with no more vertices and rings than this gets no tree.
const SMALL: usize = 24;
const _: () = assert!(SMALL < 32, "`parity` takes a whole small ring");
const LEAF_EDGES: u32 = 8;
/// Slabs would not beat a search that looks at this many boxes and edges.
const CHEAP_SEARCH: usize = 128;
/// About what slabs cost to build for each vertex, in the same steps.
const SLAB_COST: usize = 64;

#[derive(Clone)]
pub(super) struct Polygon<T> {
    pub bounds: BoundingBox<T>,
    pub feature: u32,
    /// Its number among the parts of the column.
    part: u32,
    /// Its place among the [`Large`] ones; past their end if it is small.
    large: u32,
}

/// All of a polygon that matters in a cell: a few consecutive edges, and what a ray finds beyond them. The
/// default is none.
#[derive(Clone, Copy, Default)]
pub(super) struct Shortcut {
    first: u32,
    len: u8,
    is_inside_beyond: bool,
}

impl Shortcut {
    pub fn new(edges: Range<u32>, is_inside_beyond: bool) -> Self {
        let len = if edges.len() <= SMALL { edges.len() as u8 } else { 0 };
        Self { first: edges.start, len, is_inside_beyond }
    }
}

struct Large<T> {
    /// The root of the tree of its rings, whose items are the roots of their trees of edges.
    rings: u32,
    /// The steps of the costly searches. Slabs are built once these would have paid for them.
    steps_spent: AtomicUsize,
    slabs: OnceLock<Box<Slabs<T>>>,
}

impl<T> Large<T> {
    fn new(rings: u32) -> Self {
        Self { rings, steps_spent: AtomicUsize::new(0), slabs: OnceLock::new() }
    }
}

/// What is built on demand is left for the copy to build.
impl<T> Clone for Large<T> {
    fn clone(&self) -> Self {
        Self::new(self.rings)
    }
}

#[derive(Clone)]
pub(super) struct Prepared<T> {
    column: Geometries<T>,
    /// Those that have a vertex, in the order of their features.
    pub polygons: Vec<Polygon<T>>,
    large: Vec<Large<T>>,
    trees: BoxTree<BoundingBox<T>>,
}

impl<T: Coord> Prepared<T> {
    /// Each of the `features` is a shape of the `column`.
    pub fn new<'a>(column: &Geometries<T>, features: impl Iterator<Item = Shape<'a, T>>) -> Self {
        let (mut polygons, mut large, mut trees) = (Vec::new(), Vec::new(), BoxTree::new());
        let (mut edges, mut rings, mut boxes) = (Vec::new(), Vec::new(), Vec::new());
        for (shape, feature) in features.zip(0..) {
            for polygon in shape.polygons() {
                let (part, vertices) = (polygon.first_part(), polygon.vertices());
                if vertices.len() + polygon.chains().len() <= SMALL {
                    let bounds = around(vertices, vertices[0]);
                    polygons.push(Polygon { bounds, feature, part, large: u32::MAX });
                    continue;
                }
                for ring in polygon.chain_ranges().filter(|ring| !ring.is_empty()) {
                    let entries = runs(ring.clone(), LEAF_EDGES);
                    edges.clear();
                    edges.extend(entries.map(|items| Entry { centre: Point::default(), items }));
                    let root = trees.add(&mut edges, &mut Ring { all: column.vertices(), ring });
                    rings.push(Entry::of_box(root, trees.node(root).bound));
                    boxes.push((root, trees.node(root).bound));
                }
                let bounds = |root| boxes[boxes.partition_point(|ring| ring.0 < root)].1;
                let root = trees.add(&mut rings, &mut Boxes::<_, 4>(bounds));
                let bounds = trees.node(root).bound;
                polygons.push(Polygon { bounds, feature, part, large: large.len() as u32 });
                large.push(Large::new(root));
                rings.clear();
                boxes.clear();
            }
        }
        Self { column: column.clone(), polygons, large, trees }
    }

    #[inline]
    pub fn shape(&self, polygon: &Polygon<T>) -> Shape<'_, T> {
        self.column.whole().part(polygon.part)
    }

    pub fn shapes(&self) -> impl Iterator<Item = Shape<'_, T>> {
        self.polygons.iter().map(|polygon| self.shape(polygon))
    }

    /// Where a point of its cell lies, if there is a `shortcut`.
    #[inline(always)]
    pub fn locate_by(&self, shortcut: Shortcut, point: Point<T>) -> Option<Location> {
        let Shortcut { first, len, is_inside_beyond } = shortcut;
        let vertices = &self.column.vertices()[first as usize..][..=len.into()];
        let (&end, run) = vertices.split_last().filter(|_| len > 0)?;
        let location = |odd| Location::of_parity(odd != is_inside_beyond);
        Some(parity(point, run, end).map_or(Location::Boundary, location))
    }

    #[inline]
    pub fn locate(&self, polygon: u32, point: Point<T>) -> Location {
        let polygon = &self.polygons[polygon as usize];
        if !polygon.bounds.contains(point) {
            return Location::Outside;
        }
        let Some(large) = self.large.get(polygon.large as usize) else {
            let mut rings = self.shape(polygon).chains().filter(|ring| !ring.is_empty());
            let odd = rings.try_fold(false, |odd, ring| Some(odd ^ parity(point, ring, ring[0])?));
            return odd.map_or(Location::Boundary, Location::of_parity);
        };
        if let Some(slabs) = large.slabs.get() {
            return slabs.locate(point);
        }
        let mut steps = 0;
        let odd = self.search(large.rings, point, &mut steps);
        if steps > CHEAP_SEARCH {
            let shape = self.shape(polygon);
            if large.steps_spent.fetch_add(steps, Relaxed) / SLAB_COST > shape.vertices().len() {
                large.slabs.get_or_init(|| Box::new(Slabs::new(shape.chains())));
            }
        }
        odd.map_or(Location::Boundary, Location::of_parity)
    }

    /// The [`parity`] of all the rings below a node.
    #[inline]
    fn search(&self, root: u32, point: Point<T>, steps: &mut usize) -> Option<bool> {
        let (mut rings, mut odd, all) = (self.trees.walk(root), false, self.column.vertices());
        while let Some(leaf) = rings.next_leaf(|node| {
            *steps += 1;
            // A leaf's few rings are each tested anyway.
            node.is_leaf() || node.bound.contains(point)
        }) {
            for &ring in self.trees.items(leaf) {
                *steps += 1;
                if self.trees.node(ring).bound.contains(point) {
                    odd ^= self.search_ring(ring, all, point, steps)?;
                }
            }
        }
        Some(odd)
    }

    #[inline(always)]
    fn search_ring(
        &self,
        root: u32,
        all: &[[T; 2]],
        point: Point<T>,
        steps: &mut usize,
    ) -> Option<bool> {
        let (mut walk, mut odd, root) = (self.trees.walk(root), false, self.trees.node(root));
        let ring = Ring { all, ring: root.least..root.least + root.len };
        if root.is_leaf() {
            let (run, end) = ring.run(root.least, root.len);
            return parity(point, run, end);
        }
        while let Some(leaf) = walk.next_leaf(|node| {
            *steps += 1;
            let (BoundingBox { min, max }, holds) = (node.bound, node.bound.contains(point));
            if !holds && (point.x < min.x) & (min.y <= point.y) & (point.y < max.y) {
                // By the half-open rule, an end at the height of the ray is below it.
                let (run, end) = ring.run(node.least, node.len);
                odd ^= (run[0][1] > point.y) != (end[1] > point.y);
            }
            holds
        }) {
            *steps += leaf.len as usize;
            let (run, end) = ring.run(leaf.least, leaf.len);
            odd ^= parity(point, run, end)?;
        }
        Some(odd)
    }
}

/// Whether the line through the vertices of `run` and on to `end` crosses the ray from `point` an
/// odd number of times; `None` if the point is on it. The run has under 32 vertices.
#[inline(always)]
fn parity<T: Coord>(point: Point<T>, run: &[[T; 2]], end: [T; 2]) -> Option<bool> {
    // Which edges reach the height of the point is hard to foresee, so they are found with no
    // branch.
    let (mut above, mut below) = (u32::from(end[1] > point.y), u32::from(end[1] < point.y));
    let mut add = |&[_, y]: &[T; 2]| {
        (above, below) = (above << 1 | u32::from(y > point.y), below << 1 | u32::from(y < point.y));
    };
    // A full leaf is the usual run, and its loop is unrolled.
    match <&[_; LEAF_EDGES as usize]>::try_from(run) {
        Ok(leaf) => leaf.iter().rev().for_each(&mut add),
        Err(_) => run.iter().rev().for_each(&mut add),
    }
    let mut reaching = !(above & above >> 1) & !(below & below >> 1) & ((1 << run.len()) - 1);
    let mut odd = false;
    while reaching != 0 {
        let edge = reaching.trailing_zeros() as usize;
        let (from, to) = (run[edge].to_point(), run.get(edge + 1).unwrap_or(&end).to_point());
        match ray_at_edge(point, from, to) {
            Ray::StartsOn => return None,
            ray => odd ^= matches!(ray, Ray::Crosses),
        }
        reaching &= reaching - 1;
    }
    Some(odd)
}

fn around<T: Coord>(run: &[[T; 2]], end: [T; 2]) -> BoundingBox<T> {
    let at = |vertex: &[T; 2]| BoundingBox { min: vertex.to_point(), max: vertex.to_point() };
    run.iter().fold(at(&end), |all, vertex| all.union(&at(vertex)))
}

/// The edges of a ring, each with the number that its first vertex has among `all`.
struct Ring<'a, T> {
    all: &'a [[T; 2]],
    ring: Range<u32>,
}

impl<T: Coord> Ring<'_, T> {
    /// The vertices at which some consecutive edges start, and the one at which the last ends.
    #[inline(always)]
    fn run(&self, first: u32, len: u32) -> (&[[T; 2]], [T; 2]) {
        let end = if first + len == self.ring.end { self.ring.start } else { first + len };
        (&self.all[first as usize..][..len as usize], self.all[end as usize])
    }
}

impl<T: Coord> Recipe for Ring<'_, T> {
    type Bound = BoundingBox<T>;
    const LEAF_SIZE: u32 = LEAF_EDGES;

    fn around(&mut self, edges: &[u32]) -> Self::Bound {
        let (run, end) = self.run(edges[0], edges.len() as u32);
        around(run, end)
    }

    fn union(&mut self, [a, b]: [&Self::Bound; 2], _: &[u32]) -> Self::Bound {
        a.union(b)
    }

    /// Edges stay in order, so that those below any node are consecutive.
    fn split<'e>(&mut self, entries: &'e mut [Entry]) -> [&'e mut [Entry]; 2] {
        entries.split_at_mut(entries.len() / 2).into()
    }
}

#[test]
fn slabs_take_over_where_boxes_overlap() {
    let comb = (0..1000).map(|k| [k + k % 2 * 9000, k % 2 * 9000]);
    let mut column = crate::geometry::Builder::new();
    column.push(crate::geometry::GeometryType::Polygon, [[comb]]).unwrap();
    let column = column.finish().unwrap();
    let prepared = Prepared::new(&column, column.iter());
    (0..1000).for_each(|k| _ = prepared.locate(0, Point::new(5000 + k, 5000)));
    assert!(prepared.large[0].slabs.get().is_some());
}
