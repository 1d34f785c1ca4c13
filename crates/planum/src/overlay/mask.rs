//! Polygons that are prepared to be seen through many small windows.
//!
//! In a window, a ring keeps the edges whose boxes meet it. The rest of the ring is pressed onto the window's frame,
//! which changes no winding number inside.

use std::ops::Range;

use crate::geometry::Shape;
use crate::index::box_tree::{BoxTree, Boxes, Entry, Recipe, runs};
use crate::kernel::coord::ordered;
use crate::kernel::working::Working;
use crate::topology::chains::Chains;
use crate::{BoundingBox, Geometries, Point};

const RUN: u32 = 8;

pub(super) struct Ring {
    /// Edge `k` runs from vertex `k` of the column to the next of these, or to the first.
    vertices: Range<u32>,
    root: u32,
    pub polygon: u32,
    pub row: u32,
}

pub(super) struct Mask<'a, T> {
    vertices: &'a [[T; 2]],
    pub rings: Vec<Ring>,
    /// A tree for each ring, whose every node has consecutive edges.
    edges: BoxTree<BoundingBox<T>>,
    /// The tree of the rings, and its root.
    all: Option<(BoxTree<BoundingBox<T>>, u32)>,
}

#[derive(Default)]
pub(super) struct Window<T> {
    /// Ascending.
    pub rings: Vec<u32>,
    /// One for each of those.
    pub chains: Chains<T>,
}

/// Halves a ring along its length.
struct InOrder<F>(Boxes<F, RUN>);

impl<T: Working, F: Fn(u32) -> BoundingBox<T>> Recipe for InOrder<F> {
    type Bound = BoundingBox<T>;
    const LEAF_SIZE: u32 = RUN;

    fn around(&mut self, items: &[u32]) -> Self::Bound {
        self.0.around(items)
    }

    fn union(&mut self, children: [&Self::Bound; 2], items: &[u32]) -> Self::Bound {
        self.0.union(children, items)
    }

    fn split<'e>(&mut self, entries: &'e mut [Entry]) -> [&'e mut [Entry]; 2] {
        entries.split_at_mut(entries.len() / 2).into()
    }
}

#[inline(always)]
fn vertex<T: Copy>(vertices: &[[T; 2]], ring: &Range<u32>, at: u32) -> Point<T> {
    vertices[if at == ring.end { ring.start } else { at } as usize].into()
}

impl<'a, T: Working> Mask<'a, T> {
    /// Of some `shapes` of a column, which it numbers as rows.
    pub fn new(column: &'a Geometries<T>, shapes: impl Iterator<Item = Shape<'a, T>>) -> Self {
        let (vertices, mut rings, mut edges, mut entries) =
            (column.vertices(), Vec::new(), BoxTree::new(), Vec::new());
        for (shape, row) in shapes.zip(0..) {
            for polygon in shape.polygons() {
                for ring in polygon.chain_ranges().filter(|ring| ring.len() > 2) {
                    entries.clear();
                    entries.extend(
                        runs(ring.clone(), RUN)
                            .map(|items| Entry { centre: Point::default(), items }),
                    );
                    let bounds = |edge| {
                        BoundingBox::spanning(
                            vertex(vertices, &ring, edge),
                            vertex(vertices, &ring, edge + 1),
                        )
                    };
                    let root = edges.add(&mut entries, &mut InOrder(Boxes(bounds)));
                    rings.push(Ring { vertices: ring, root, polygon: polygon.first_part(), row });
                }
            }
        }
        let bounds = |ring: u32| edges.node(rings[ring as usize].root).bound;
        let mut entries: Vec<_> =
            (0..rings.len() as u32).map(|ring| Entry::of_box(ring, bounds(ring))).collect();
        let all = (!rings.is_empty()).then(|| {
            let mut tree = BoxTree::new();
            let root = tree.add(&mut entries, &mut Boxes::<_, 4>(bounds));
            (tree, root)
        });
        Self { vertices, rings, edges, all }
    }

    /// The frame of a window onto some points: a step outside their box, where the type has room.
    pub fn frame(points: &[[T; 2]]) -> Option<BoundingBox<T>> {
        let BoundingBox { min, max } =
            BoundingBox::around(points.iter().map(|&point| point.into()))?;
        let step = |Point { x, y }: Point<T>, side: usize| {
            Point::new(x.with_neighbours()[side], y.with_neighbours()[side])
        };
        Some(BoundingBox { min: step(min, 0), max: step(max, 2) })
    }

    /// Lists the rings whose boxes meet a frame, ascending.
    pub fn rings_at(&self, frame: &BoundingBox<T>, found: &mut Vec<u32>) {
        found.clear();
        let Some((tree, root)) = &self.all else { return };
        let mut walk = tree.walk(*root);
        while let Some(leaf) = walk.next_leaf(|node| node.bound.intersects(frame)) {
            found.extend(tree.items(leaf).iter().filter(|&&ring| {
                self.edges.node(self.rings[ring as usize].root).bound.intersects(frame)
            }));
        }
        found.sort_unstable();
    }

    /// Shows some `rings` within a frame.
    pub fn look(&self, frame: &BoundingBox<T>, rings: &[u32], window: &mut Window<T>) {
        window.rings.clear();
        window.chains.clear();
        for &number in rings {
            let ring = &self.rings[number as usize];
            let at = |edge: u32| vertex(self.vertices, &ring.vertices, edge);
            let (mut pen, mut walk) = (
                Pen { frame, chains: &mut window.chains, on_frame: 0 },
                self.edges.walk(ring.root),
            );
            while let Some(leaf) = walk.next_leaf(|node| {
                let is_near = node.bound.intersects(frame);
                if !is_near {
                    pen.press([at(node.least), at(node.least + node.len)]);
                }
                is_near
            }) {
                for ends in (leaf.least..leaf.least + leaf.len).map(|edge| [at(edge), at(edge + 1)])
                {
                    if BoundingBox::spanning(ends[0], ends[1]).intersects(frame) {
                        pen.keep(ends)
                    } else {
                        pen.press(ends)
                    }
                }
            }
            window.chains.finish(3);
            window.rings.resize(window.chains.len(), number);
        }
    }
}

struct Pen<'a, T> {
    frame: &'a BoundingBox<T>,
    chains: &'a mut Chains<T>,
    /// How many of the last points were pressed onto the frame.
    on_frame: usize,
}

impl<T: Working> Pen<'_, T> {
    #[inline]
    fn keep(&mut self, [from, to]: [Point<T>; 2]) {
        if self.chains.open().last() != Some(&from) {
            self.chains.points.push(from);
        }
        self.chains.points.push(to);
        self.on_frame = 0;
    }

    /// Takes the ends of a chain that lies beyond one side of the frame.
    #[inline]
    fn press(&mut self, ends: [Point<T>; 2]) {
        let (BoundingBox { min, max }, points) = (*self.frame, &mut self.chains.points);
        let clamp = |value: T, min: T, max: T| ordered(ordered(value, min).1, max).0;
        for new in
            ends.map(|end| Point::new(clamp(end.x, min.x, max.x), clamp(end.y, min.y, max.y)))
        {
            if let [.., a, b] = points[points.len() - self.on_frame..]
                && ((a.x == b.x && b.x == new.x) || (a.y == b.y && b.y == new.y))
            {
                points.pop();
                self.on_frame -= 1;
            }
            if points[points.len() - self.on_frame..].last() != Some(&new) {
                points.push(new);
                self.on_frame += 1;
            }
        }
    }
}
