//! The tuned triangulation: tiles that fit the cache are triangulated side by side, and then merged.
//!
//! The tiles depend on the points alone, so the number of threads changes nothing.

use std::ops::Range;

use super::{divide, insert};
use crate::index::hilbert;
use crate::index::kd_tree::Item;
use crate::index::ordering::Sort;
use crate::index::sort::Grouped;
use crate::topology::mesh::{GHOST, Mesh, NONE};
use crate::{BoundingBox, Coord, Point, parallel};

/// A tile has about this many points, and at least half as many.
const TILE: usize = 1 << 14;
/// How many points of a tile are in the sample that places the cuts.
const SAMPLES: usize = 16;

/// A Delaunay triangulation with its ghosts. Its vertices are numbered so that near ones have near numbers.
pub(crate) struct Tiled<T> {
    pub mesh: Mesh,
    /// One for each point of the input. A repeated point is a vertex only once.
    pub points: Vec<Point<T>>,
    /// The index of each in the input. That of a vertex is the lowest at its place.
    pub indices: Vec<u32>,
    /// Each point that is no vertex, and the vertex at its place.
    pub repeats: Vec<[u32; 2]>,
    /// An edge of the hull whose apex is the ghost, if there is an edge.
    hull: Option<u32>,
    /// The triangles that repeated points left out of use.
    unused: Vec<Range<u32>>,
}

/// A complete k-d tree, in which node `k` has the children `2k` and `2k + 1`. Its leaves are the tiles.
struct Cuts {
    depth: u32,
    /// What is less than this goes to the first child, along the y axis or else the x axis.
    nodes: Vec<(f64, bool)>,
}

impl Cuts {
    fn new<T: Coord>(points: &[[T; 2]]) -> Self {
        let depth = points.len().div_ceil(TILE).next_power_of_two().ilog2();
        let mut cuts = Self { depth, nodes: vec![(f64::INFINITY, false); 1 << depth] };
        if depth > 0 {
            let count = SAMPLES << depth;
            let pick = |k: usize| {
                (k * (points.len() / count)) + scatter(k as u32) as usize % (points.len() / count)
            };
            let mut sample: Vec<_> =
                (0..count).map(|k| Point::from(points[pick(k)]).to_f64()).collect();
            sample.sort_with(|a, b| a.order(*b));
            sample.dedup();
            cuts.place(1, &mut sample);
        }
        cuts
    }

    /// Leaves two or more distinct points on each side, as a merge needs, or else does not cut.
    fn place(&mut self, node: usize, sample: &mut [Point<f64>]) {
        let bounds = BoundingBox::around(sample.iter().copied());
        let Some(BoundingBox { min, max }) = bounds.filter(|_| node < self.nodes.len()) else {
            return;
        };
        let in_y = max.y / 2.0 - min.y / 2.0 > max.x / 2.0 - min.x / 2.0;
        let key = |point: &Point<f64>| if in_y { point.y } else { point.x };
        sample.sort_with(|a, b| key(a).total_cmp(&key(b)));
        let median = key(&sample[sample.len() / 2]);
        let [below, up_to] =
            [median, median.next_up()].map(|cut| (cut, sample.partition_point(|at| key(at) < cut)));
        let (cut, count) = if below.1 >= sample.len() - up_to.1 { below } else { up_to };
        if count < 2 || sample.len() - count < 2 {
            return;
        }
        self.nodes[node] = (cut, in_y);
        let (first, second) = sample.split_at_mut(count);
        self.place(2 * node, first);
        self.place(2 * node + 1, second);
    }

    /// The numbers of some points, by tile.
    fn group<T: Coord>(&self, points: &[[T; 2]], range: Range<usize>) -> Grouped<u32> {
        let mut tiles = Vec::with_capacity(range.len());
        // Several points descend together, so that no comparison waits for the last.
        for some in points[range.clone()].chunks(16) {
            let (mut nodes, mut places) = ([1_u32; 16], [[0.0; 2]; 16]);
            places
                .iter_mut()
                .zip(some)
                .for_each(|(place, &point)| *place = Point::from(point).to_f64().into());
            for _ in 0..self.depth {
                for (node, place) in nodes.iter_mut().zip(&places) {
                    let (cut, in_y) = self.nodes[*node as usize];
                    *node = 2 * *node + u32::from(place[usize::from(in_y)] >= cut);
                }
            }
            tiles.extend(&nodes[..some.len()]);
        }
        let tile = |node: &u32| *node as usize - self.nodes.len();
        Grouped::new(self.nodes.len(), tiles.iter().map(tile).zip(range.start as u32..))
    }

    /// Merges the tiles below a node, given the hull of each that has an edge.
    fn merge<T: Coord>(
        &self,
        node: usize,
        hulls: &[Option<u32>],
        all: &mut Tiled<T>,
    ) -> Option<u32> {
        let Some(&(_, in_y)) = self.nodes.get(node) else { return hulls[node - self.nodes.len()] };
        match [self.merge(2 * node, hulls, all), self.merge(2 * node + 1, hulls, all)] {
            [Some(first), Some(second)] => {
                Some(divide::merge(&all.points[..], &mut all.mesh, [first, second], in_y))
            }
            [first, second] => first.or(second),
        }
    }
}

/// A number that looks random, and is the same in every run.
pub(crate) fn scatter(number: u32) -> u32 {
    let mixed = (u64::from(number) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}

/// A tile's part of the whole.
struct Share<'a, T> {
    tile: usize,
    first_vertex: u32,
    first_edge: u32,
    points: &'a mut [Point<T>],
    indices: &'a mut [u32],
    corners: &'a mut [u32],
    twins: &'a mut [u32],
}

/// What a tile adds to the fields of [`Tiled`] that have these names.
struct Filled {
    hull: Option<u32>,
    repeats: Vec<[u32; 2]>,
    unused: Range<u32>,
}

impl<T: Coord> Tiled<T> {
    /// On finite points whose half-edges can be numbered in 32 bits.
    pub fn new(input: &[[T; 2]]) -> Self {
        let (count, cuts) = (input.len(), Cuts::new(input));
        let groups =
            parallel::map(parallel::split(count, 2 * TILE), |range| cuts.group(input, range));
        let sizes =
            (0..cuts.nodes.len()).map(|tile| groups.iter().map(|all| all.group(tile).len()).sum());
        let sizes: Vec<usize> = sizes.collect();
        let edges = |size: usize| 6 * size.saturating_sub(1);
        // The merges add the rest.
        let [mut corners, mut twins] = [(); 2].map(|()| vec![0; 6 * count]);
        for list in [&mut corners, &mut twins] {
            list.truncate(sizes.iter().copied().map(edges).sum());
        }
        let mut all = Self {
            mesh: Mesh { corners, twins },
            points: vec![Point::default(); count],
            indices: vec![0; count],
            repeats: Vec::new(),
            hull: None,
            unused: Vec::new(),
        };

        let (mut points, mut indices) = (&mut all.points[..], &mut all.indices[..]);
        let (mut corners, mut twins) = (&mut all.mesh.corners[..], &mut all.mesh.twins[..]);
        let (mut shares, mut first_vertex, mut first_edge) = (Vec::new(), 0, 0);
        for (tile, &size) in sizes.iter().enumerate() {
            shares.push(Share {
                tile,
                first_vertex,
                first_edge,
                points: points.split_off_mut(..size).unwrap_or_default(),
                indices: indices.split_off_mut(..size).unwrap_or_default(),
                corners: corners.split_off_mut(..edges(size)).unwrap_or_default(),
                twins: twins.split_off_mut(..edges(size)).unwrap_or_default(),
            });
            (first_vertex, first_edge) =
                (first_vertex + size as u32, first_edge + edges(size) as u32);
        }
        let done = parallel::map(shares, |share| {
            let mut items = Vec::with_capacity(share.points.len());
            for indices in groups.iter().map(|all| all.group(share.tile)) {
                items.extend(
                    indices.iter().map(|&index| Item { at: input[index as usize].into(), index }),
                );
            }
            share.fill(items)
        });
        let hulls: Vec<_> = done.iter().map(|tile| tile.hull).collect();
        for tile in done {
            all.repeats.extend(tile.repeats);
            all.unused.push(tile.unused);
        }
        all.hull = cuts.merge(1, &hulls, &mut all);
        all
    }

    /// The triangles that are ghosts or not in use, ascending.
    pub fn ghosts(&self) -> Vec<u32> {
        let hull = self.hull.into_iter().flat_map(|first| self.mesh.hull(first));
        let mut ghosts: Vec<_> =
            hull.map(|edge| edge / 3).chain(self.unused.iter().cloned().flatten()).collect();
        ghosts.sort_unstable();
        ghosts
    }

    /// The vertex of each point of the input.
    pub fn vertices(&self) -> Vec<u32> {
        let mut vertices = vec![0; self.indices.len()];
        self.indices.iter().zip(0..).for_each(|(&index, vertex)| vertices[index as usize] = vertex);
        for &[repeat, vertex] in &self.repeats {
            vertices[self.indices[repeat as usize] as usize] = vertex;
        }
        vertices
    }
}

impl<T: Coord> Share<'_, T> {
    fn fill(self, mut items: Vec<Item<T>>) -> Filled {
        hilbert::sort(&mut items);
        for ((point, index), item) in self.points.iter_mut().zip(&mut *self.indices).zip(items) {
            (*point, *index) = (item.at, item.index);
        }
        let (mesh, mut repeats) =
            insert::triangulate(self.points).unwrap_or_else(|| by_halves(self.points));
        for pair in &mut repeats {
            let [repeat, vertex] = pair.map(|number| number as usize);
            if self.indices[repeat] < self.indices[vertex] {
                self.indices.swap(repeat, vertex);
                // One may have a zero of the other sign.
                self.points.swap(repeat, vertex);
            }
            *pair = pair.map(|number| number + self.first_vertex);
        }
        // The marks for ghosts and for no twin stay as they are.
        let copy = |from: &[u32], to: &mut [u32], offset: u32| {
            to.iter_mut().zip(from).for_each(|(to, from)| *to = from.saturating_add(offset));
            to[from.len()..].fill(NONE);
        };
        copy(&mesh.corners, self.corners, self.first_vertex);
        copy(&mesh.twins, self.twins, self.first_edge);
        let hull = mesh.corners.iter().position(|&vertex| vertex == GHOST);
        let [first, len] = [self.first_edge / 3, (self.corners.len() / 3) as u32];
        let unused = first + len - 2 * repeats.len() as u32..first + len;
        Filled { hull: hull.map(|edge| edge as u32 + self.first_edge), repeats, unused }
    }
}

/// As [`insert::triangulate`], for any points.
fn by_halves<T: Coord>(points: &[Point<T>]) -> (Mesh, Vec<[u32; 2]>) {
    let (mut sites, mut repeats): (Vec<u32>, _) = ((0..points.len() as u32).collect(), Vec::new());
    sites.sort_with(|&a, &b| points[a as usize].order(points[b as usize]));
    sites.dedup_by(|&mut site, &mut kept| {
        let is_repeat = points[site as usize] == points[kept as usize];
        repeats.extend(is_repeat.then_some([site, kept]));
        is_repeat
    });
    let mut mesh = Mesh::with_capacity(2 * sites.len());
    if sites.len() > 1 {
        divide::triangulate(points, &mut sites, &mut mesh);
    }
    (mesh, repeats)
}
