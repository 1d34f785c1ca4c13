//! The rows of a column in order of geodesic distance from a place, by a best-first search of the tree in space.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use planum::Geometries;
use planum::neighbours::{Index, Neighbours, Options};

use super::geodesic::{self, MEAN_RADIUS, Place, dot};
use super::tree::{Bounds, Node, Tree};
use super::{Local, unwrap};
use crate::Result;
use crate::nearest::Question;

/// Edges are cut into pieces of at most this many metres, which are straight in a local projection.
const PIECE: f64 = 20e3;
/// A computed chord is within this many metres of the true one.
const CHORD_ERROR: f64 = 2e-8;

pub(crate) struct Nearby {
    /// The ends of each point and piece, with its row. They are in the order of the rows.
    pieces: Vec<([Place; 2], u32)>,
    /// Of the starts of the pieces.
    tree: Tree,
    /// The longest piece below each node, unless all are points.
    longest: Vec<f64>,
    /// The polygons, in degrees.
    areas: Option<Index<f64>>,
}

impl std::fmt::Debug for Nearby {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Nearby").finish_non_exhaustive()
    }
}

/// What waits in the search. Of equal distances the first piece comes first, and before it the nodes that hold it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Waiting {
    Node(Node),
    Piece,
    Measured,
}

/// The bits of a distance or of a bound below it, and the first piece.
type Queue = BinaryHeap<Reverse<(u64, usize, Waiting)>>;

fn chord(at: [f64; 3], min: [f64; 3], max: [f64; 3]) -> f64 {
    let gap = [0, 1, 2].map(|axis| (min[axis] - at[axis]).max(at[axis] - max[axis]).max(0.0));
    dot(gap, gap).sqrt()
}

impl Nearby {
    pub fn new(shapes: &Geometries<f64>, has_spherical_edges: bool) -> Result<Self> {
        let (mut pieces, with_parallels) = (Vec::new(), unwrap::with_parallels(shapes.clone())?);
        for (shape, row) in with_parallels.iter().zip(0..) {
            pieces.extend(shape.points().map(|point| ([point; 2], row)));
            for edge in shape.edges() {
                let places: Vec<_> = geodesic::pieces(edge, PIECE).chain([edge[1]]).collect();
                pieces.extend(places.windows(2).map(|ends| ([ends[0], ends[1]], row)));
            }
        }
        let has_areas = shapes.iter().any(|shape| shape.polygons().next().is_some());
        let areas = has_areas.then(|| {
            Ok::<_, crate::Error>(Index::from_geometries(&unwrap::polygons(
                shapes,
                has_spherical_edges,
            )?)?)
        });
        Ok(Self { areas: areas.transpose()?, ..Self::of_pieces(pieces) })
    }

    /// The rows ascend.
    pub fn of_pieces(pieces: Vec<([Place; 2], u32)>) -> Self {
        let tree = Tree::new(&pieces.iter().map(|piece| piece.0[0]).collect::<Vec<_>>());
        let mut nearby = Self { pieces, tree, longest: Vec::new(), areas: None };
        if nearby.pieces.iter().any(|([from, to], _)| from != to) {
            nearby.longest = vec![0.0; nearby.tree.bounds.len()];
            nearby.measure(nearby.tree.root);
        }
        nearby
    }

    fn measure(&mut self, node: Node) -> f64 {
        // A piece is under a thousandth longer than its chord.
        let length = |item: &super::tree::Item| {
            let end = geodesic::in_space(self.pieces[item.row].0[1]);
            1.001 * chord(item.at, end, end)
        };
        self.longest[node.number] = match node.height {
            0 => self.tree.items[node.items()].iter().map(length).fold(0.0, f64::max),
            _ => node.children().map(|child| self.measure(child)).into_iter().fold(0.0, f64::max),
        };
        self.longest[node.number]
    }

    fn distance(&self, place: Place, piece: usize) -> f64 {
        let [from, to] = self.pieces[piece].0;
        if from == to {
            return geodesic::distance(place, from);
        }
        let [a, b] = [from, to].map(|end| Local::about(&[place]).flatten(end));
        let along = [b[0] - a[0], b[1] - a[1]];
        let fraction =
            -(a[0] * along[0] + a[1] * along[1]) / (along[0] * along[0] + along[1] * along[1]);
        let foot = if fraction >= 1.0 {
            to
        } else if fraction > 0.0 {
            let (length, [azimuth, _]) = geodesic::way(from, to);
            geodesic::travel(from, azimuth, fraction * length)
        } else {
            from
        };
        geodesic::distance(place, foot)
    }

    /// No piece below a node is nearer. A chord is shorter than its geodesic, by about `c³/24R²`. Where that is
    /// more than the size of the node, one geodesic and the triangle inequality give a closer bound.
    fn bound(&self, (place, at): (Place, [f64; 3]), node: Node) -> f64 {
        let Bounds { min, max, least } = self.tree.bounds[node.number];
        let (straight, size) = (chord(at, min, max), chord(min, max, max));
        let is_small = size < 2e6 && 6.0 * size * MEAN_RADIUS * MEAN_RADIUS < straight.powi(3);
        let curved = if is_small {
            geodesic::distance(place, self.pieces[least].0[0]) - 1.01 * size
        } else {
            0.0
        };
        let margin = if size > 0.0 { 2.0 * CHORD_ERROR } else { 0.0 };
        ((straight - CHORD_ERROR).max(curved - margin)
            - self.longest.get(node.number).unwrap_or(&0.0))
        .max(0.0)
    }

    /// Gives `take` each row with its distance from a place, from the nearest, as long as that returns the greatest
    /// distance that it still wants. A polygon counts by its edges.
    fn search(&self, place: Place, mut reach: f64, mut take: impl FnMut(u32, f64) -> Option<f64>) {
        let (query, mut queue, mut seen) =
            ((place, geodesic::in_space(place)), Queue::with_capacity(64), HashSet::new());
        queue.extend((!self.pieces.is_empty()).then_some(Reverse((
            0,
            0,
            Waiting::Node(self.tree.root),
        ))));
        while let Some(Reverse((bits, piece, waiting))) =
            queue.pop().filter(|next| f64::from_bits(next.0.0) <= reach)
        {
            let row = || self.pieces[piece].1;
            match waiting {
                Waiting::Node(mut node) => {
                    // The nearer child goes on at once, which spares the queue half of its work.
                    while node.height > 0 {
                        let entry = |child: Node| {
                            (
                                self.bound(query, child).to_bits(),
                                self.tree.bounds[child.number].least,
                                child,
                            )
                        };
                        let [first, second] = node.children().map(entry);
                        let (far, near) = (first.max(second), first.min(second));
                        queue.push(Reverse((far.0, far.1, Waiting::Node(far.2))));
                        node = near.2;
                    }
                    let slack = CHORD_ERROR + self.longest.get(node.number).unwrap_or(&0.0);
                    for item in &self.tree.items[node.items()] {
                        let bound = (chord(query.1, item.at, item.at) - slack).max(0.0);
                        queue.push(Reverse((bound.to_bits(), item.row, Waiting::Piece)));
                    }
                }
                _ if !seen.is_empty() && seen.contains(&row()) => {}
                Waiting::Piece => queue.push(Reverse((
                    self.distance(place, piece).to_bits(),
                    piece,
                    Waiting::Measured,
                ))),
                Waiting::Measured => {
                    let is_alone =
                        |other: usize| self.pieces.get(other).is_none_or(|other| other.1 != row());
                    seen.extend(
                        (!is_alone(piece + 1) || !is_alone(piece.wrapping_sub(1))).then(row),
                    );
                    let Some(less) = take(row(), f64::from_bits(bits)) else { return };
                    reach = less;
                }
            }
        }
    }

    /// The rows that are within 2% of the least distance from a place, ascending.
    pub fn almost_nearest(&self, place: Place) -> Vec<usize> {
        let (mut rows, mut reach) = (Vec::new(), f64::INFINITY);
        self.search(place, reach, |row, distance| {
            rows.push(row as usize);
            reach = reach.min(1.02 * distance + 1e-6);
            Some(reach)
        });
        rows.sort_unstable();
        rows
    }

    /// Each of the `queries` is a point or empty. With `are_own` they are the rows themselves.
    pub fn neighbours(
        &self,
        queries: &Geometries<f64>,
        are_own: bool,
        question: Question,
    ) -> Result<Neighbours> {
        let rows: Vec<u32> =
            queries.iter().zip(0..).filter(|row| !row.0.is_empty()).map(|row| row.1).collect();
        let (places, k, most) =
            (queries.vertices(), question.count(), question.max_distance.unwrap_or(f64::INFINITY));
        let in_degrees = || {
            places.iter().map(|&[x, y]| [geodesic::canonical([x, 0.0])[0], y]).collect::<Vec<_>>()
        };
        let all_holders = Options::new().k(usize::MAX).max_distance(0.0);
        let holders = self
            .areas
            .as_ref()
            .map(|areas| areas.nearest_all(&in_degrees(), all_holders))
            .transpose()?
            .unwrap_or_default();
        // In the order of a tree, each query finds in the cache what the last one used.
        let sorted = (!are_own || self.pieces.len() != places.len()).then(|| Tree::new(places));
        let order = &sorted.as_ref().unwrap_or(&self.tree).items;
        let found = super::map(order, |item| {
            let (own, holders) = (rows[item.row], holders.indices(item.row));
            let mut found: Vec<(u32, f64)> = holders.iter().map(|&row| (row, 0.0)).collect();
            self.search(places[item.row], most, |row, distance| {
                found.extend(
                    (!(holders.contains(&row) || (are_own && row == own)))
                        .then_some((row, distance)),
                );
                match found.get(k - 1) {
                    Some(last) => (question.ties || !holders.is_empty()).then_some(last.1),
                    None => Some(most),
                }
            });
            found.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
            let last = found.get(k - 1).map_or(most, |last| last.1);
            found.truncate(if question.ties {
                found.partition_point(|one| one.1 <= last)
            } else {
                k
            });
            found
        });
        let mut by_row: Vec<&[(u32, f64)]> = vec![&[]; queries.len()];
        order.iter().zip(&found).for_each(|(item, found)| by_row[rows[item.row] as usize] = found);
        Ok(by_row.into_iter().map(|found| found.iter().copied()).collect())
    }
}
