//! Shapes that are prepared to be seen through many small windows.
//!
//! In a window, a chain keeps the edges whose boxes meet it. The rest of a ring is pressed onto the window's frame,
//! which changes no winding number inside. The rest of a line is left out.

use std::ops::Range;

use super::chains::Chains;
use crate::geometry::{ChainKind, Shape};
use crate::index::box_tree::{BoxTree, Boxes, Entry, InOrder, runs};
use crate::kernel::coord::ordered;
use crate::{BoundingBox, Coord, Geometries, Point};

const RUN: u32 = 8;

pub(crate) struct Chain {
    /// Edge `k` runs from vertex `k` of the column to the next of these, or to the first.
    vertices: Range<u32>,
    root: u32,
    pub kind: ChainKind,
    pub part: u32,
    pub row: u32,
}

pub(crate) struct Mask<T> {
    column: Geometries<T>,
    pub chains: Vec<Chain>,
    /// A tree for each chain, whose every node has consecutive edges.
    edges: BoxTree<BoundingBox<T>>,
    /// The tree of the chains, and its root.
    all: Option<(BoxTree<BoundingBox<T>>, u32)>,
}

#[derive(Default)]
pub(crate) struct Window<T> {
    pub pieces: Chains<T>,
    /// The chain of each piece, ascending.
    pub chains: Vec<u32>,
}

#[inline(always)]
fn vertex<T: Copy>(vertices: &[[T; 2]], chain: &Range<u32>, at: u32) -> Point<T> {
    vertices[if at == chain.end { chain.start } else { at } as usize].into()
}

impl<T: Coord> Mask<T> {
    /// The polygons of some `shapes` of a column, which it numbers as rows.
    pub fn of_polygons<'a>(
        column: &Geometries<T>,
        shapes: impl Iterator<Item = Shape<'a, T>>,
    ) -> Self {
        Self::new(column, shapes, |kind, len| kind == ChainKind::Ring && len > 2)
    }

    /// The chains that `takes` accepts, by their kind and their number of vertices.
    pub fn new<'a>(
        column: &Geometries<T>,
        shapes: impl Iterator<Item = Shape<'a, T>>,
        takes: fn(ChainKind, usize) -> bool,
    ) -> Self {
        let (vertices, mut chains, mut edges, mut entries) =
            (column.vertices(), Vec::new(), BoxTree::new(), Vec::new());
        for (shape, row) in shapes.zip(0..) {
            for part in shape.parts() {
                let kind = part.chain_kind();
                for own in
                    part.chain_ranges().filter(|own| !own.is_empty() && takes(kind, own.len()))
                {
                    let end = own.end - u32::from(kind == ChainKind::Line && own.len() > 1);
                    entries.clear();
                    entries.extend(
                        runs(own.start..end, RUN)
                            .map(|items| Entry { centre: Point::default(), items }),
                    );
                    let bounds = |edge| {
                        BoundingBox::spanning(
                            vertex(vertices, &own, edge),
                            vertex(vertices, &own, edge + 1),
                        )
                    };
                    let root = edges.add(&mut entries, &mut InOrder(Boxes::<_, RUN>(bounds)));
                    chains.push(Chain { vertices: own, root, kind, part: part.first_part(), row });
                }
            }
        }
        let bounds = |chain: u32| edges.node(chains[chain as usize].root).bound;
        let mut entries: Vec<_> =
            (0..chains.len() as u32).map(|chain| Entry::of_box(chain, bounds(chain))).collect();
        let all = (!chains.is_empty()).then(|| {
            let mut tree = BoxTree::new();
            let root = tree.add(&mut entries, &mut Boxes::<_, 4>(bounds));
            (tree, root)
        });
        Self { column: column.clone(), chains, edges, all }
    }

    pub fn vertices(&self, chain: u32) -> &[[T; 2]] {
        let Range { start, end } = self.chains[chain as usize].vertices;
        &self.column.vertices()[start as usize..end as usize]
    }

    /// Lists the chains whose boxes meet a frame, ascending.
    pub fn chains_at(&self, frame: &BoundingBox<T>, found: &mut Vec<u32>) {
        found.clear();
        let Some((tree, root)) = &self.all else { return };
        let mut walk = tree.walk(*root);
        while let Some(leaf) = walk.next_leaf(|node| node.bound.intersects(frame)) {
            found.extend(tree.items(leaf).iter().filter(|&&chain| {
                self.edges.node(self.chains[chain as usize].root).bound.intersects(frame)
            }));
        }
        found.sort_unstable();
    }

    /// The first that `test` gives for an edge of a chain, of those near a frame.
    #[inline]
    pub fn find_edge<R>(
        &self,
        chain: u32,
        frame: &BoundingBox<T>,
        mut test: impl FnMut([Point<T>; 2]) -> Option<R>,
    ) -> Option<R> {
        let (chain, vertices) = (&self.chains[chain as usize], self.column.vertices());
        let (at, mut walk) =
            (|edge: u32| vertex(vertices, &chain.vertices, edge), self.edges.walk(chain.root));
        std::iter::from_fn(|| walk.next_leaf(|node| node.bound.intersects(frame))).find_map(
            |leaf| {
                (leaf.least..leaf.least + leaf.len).find_map(|edge| test([at(edge), at(edge + 1)]))
            },
        )
    }

    /// Shows some `chains` within a frame.
    pub fn look(&self, frame: &BoundingBox<T>, chains: &[u32], window: &mut Window<T>) {
        window.chains.clear();
        window.pieces.clear();
        let vertices = self.column.vertices();
        for &number in chains {
            let chain = &self.chains[number as usize];
            let at = |edge: u32| vertex(vertices, &chain.vertices, edge);
            let is_ring = chain.kind == ChainKind::Ring;
            let (mut pen, mut walk) = (
                Pen { frame, chains: &mut window.pieces, on_frame: 0, is_ring },
                self.edges.walk(chain.root),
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
            window.pieces.finish(2);
            window.chains.resize(window.pieces.len(), number);
        }
    }
}

struct Pen<'a, T> {
    frame: &'a BoundingBox<T>,
    chains: &'a mut Chains<T>,
    /// How many of the last points were pressed onto the frame.
    on_frame: usize,
    is_ring: bool,
}

impl<T: Coord> Pen<'_, T> {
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
        if !self.is_ring {
            return self.chains.finish(2);
        }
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
