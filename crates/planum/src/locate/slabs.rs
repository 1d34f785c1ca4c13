//! A search tree of trapezoids, after Preparata (1981).
//!
//! A node stands for a part of a horizontal slab. Edges that span the slab and do not cross make its row, which
//! runs from left to right, so a binary search counts those left of a point. Each other edge belongs to one gap of
//! the row, and only the gap of the point is searched further, in its lower or its upper half. That takes
//! O(n log n) memory, and O(log² n) a point at worst.
//!
//! The other gaps need no search. A chain of edges enters and leaves a gap only at the bottom and the top, so a ray
//! through the whole gap crosses an even number of them at all heights, or an odd number at all. Where a ring crosses
//! a row that fails, and the height at which it does is listed. Edges that cross a row get a node of their own.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::Location;
use super::crossing::{Ray, ray_at_edge};
use crate::index::ordering::Sort;
use crate::index::sort::Buckets;
use crate::kernel::coord::{compare, ordered};
use crate::kernel::predicates::turn;
use crate::kernel::simd::prefetch;
use crate::{Coord, Point, Turn};

/// So many edges are scanned.
const FEW: usize = 6;
/// Past so many rows that cross, one below the other, the rest is scanned.
const MOST_CROSSING_ROWS: u32 = 8;
const NONE: u32 = u32::MAX;

/// The lower end, then the upper.
type Edge<T> = [Point<T>; 2];

enum Node<T> {
    /// A run of the `edges`.
    Scan(Range<u32>),
    /// The second half holds the height itself: the half-open rule.
    Halves { height: T, halves: [u32; 2] },
    /// A run of the `edges`; the start of its `gaps`, which are one more; which of them has the most edges; the node of the
    /// edges that cross it; and a run of the `flips`.
    Row { edges: Range<u32>, gaps: u32, heaviest: u32, crossing: u32, flips: Range<u32> },
}

#[derive(Clone, Copy)]
struct Gap {
    node: u32,
    /// Whether a ray from it crosses the row and the later gaps an odd number of times, at the bottom.
    is_odd_beyond: bool,
}

pub(super) struct Slabs<T> {
    /// The boundary that slabs miss: horizontal edges and upper ends, as sorted, disjoint
    /// `(y, x1, x2)`.
    horizontals: Vec<(T, T, T)>,
    /// A bit for each thin band that has any of them.
    bands: (Buckets, Vec<u64>),
    nodes: Vec<Node<T>>,
    root: u32,
    edges: Vec<Edge<T>>,
    gaps: Vec<Gap>,
    /// A height from which a gap has the other parity, and the number of that gap in its row.
    flips: Vec<(T, u32)>,
    /// From the lowest vertex to the highest.
    heights: [T; 2],
}

impl<T: Coord> Slabs<T> {
    pub fn new<'a>(rings: impl Iterator<Item = &'a [[T; 2]]>) -> Self {
        let (mut edges, mut horizontals) = (Vec::new(), Vec::new());
        for (a, b) in rings.flat_map(crate::polygon::edges) {
            if a.y == b.y {
                let (left, right) = ordered(a.x, b.x);
                horizontals.push((a.y, left, right));
            } else {
                let [low, high] = if a.y < b.y { [a, b] } else { [b, a] };
                edges.push([low, high]);
                horizontals.push((high.y, high.x, high.x));
            }
        }
        horizontals.sort_with(|a, b| compare(a.0, b.0).then(compare(a.1, b.1)));
        horizontals.dedup_by(|next, kept| {
            let joins = next.0 == kept.0 && next.1 <= kept.2;
            if joins {
                kept.2 = ordered(kept.2, next.2).1;
            }
            joins
        });
        let ranges = edges.iter().map(|[low, high]| [low.y, high.y]);
        let heights = ranges
            .reduce(|a, b| [ordered(a[0], b[0]).0, ordered(a[1], b[1]).1])
            .unwrap_or_default();
        let count = (32 * horizontals.len()).clamp(1, 1 << 30);
        let buckets = Buckets::covering(horizontals.iter().map(|own| own.0.approx()), count);
        let mut bits = vec![0; count.div_ceil(64)];
        for band in horizontals.iter().map(|own| buckets.of(own.0.approx())) {
            bits[band / 64] |= 1 << (band % 64);
        }
        let mut slabs = Self {
            horizontals,
            bands: (buckets, bits),
            nodes: Vec::new(),
            root: NONE,
            edges: Vec::new(),
            gaps: Vec::new(),
            flips: Vec::new(),
            heights,
        };
        slabs.root = slabs.add(edges, heights, 0);
        slabs
    }

    fn push(&mut self, node: Node<T>) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    /// The node for edges that all reach into the `slab`, below so many `crossed` rows.
    fn add(&mut self, mut edges: Vec<Edge<T>>, slab: [T; 2], crossed: u32) -> u32 {
        let start = self.edges.len() as u32;
        if edges.is_empty() {
            return NONE;
        } else if edges.len() <= FEW || crossed > MOST_CROSSING_ROWS {
            self.edges.extend(&edges);
            return self.push(Node::Scan(start..self.edges.len() as u32));
        }
        let spanning = edges.extract_if(.., |[low, high]| low.y <= slab[0] && high.y >= slab[1]);
        let (row, mut crossing) = row_of(spanning, slab);
        if row.is_empty() {
            return self.add_halves(edges, slab, crossed);
        }
        let (mut placed, mut last_gap) = (Vec::with_capacity(edges.len()), 0);
        for edge in edges {
            // The next edge of a ring is mostly in the same gap.
            let fits = |gap: usize| {
                gap.checked_sub(1).is_none_or(|left| stays_left(row[left], edge))
                    && row.get(gap).is_none_or(|&right| stays_left(edge, right))
            };
            let found = Some(last_gap).filter(|&gap| fits(gap)).or_else(|| {
                Some(row.partition_point(|&own| stays_left(own, edge))).filter(|&gap| fits(gap))
            });
            match found {
                Some(gap) => placed.push((gap, edge)),
                None => crossing.push(edge),
            }
            last_gap = found.unwrap_or(last_gap);
        }
        placed.sort_stably_with(|a, b| a.0.cmp(&b.0));
        let (len, first_gap, first_flip) = (row.len(), self.gaps.len(), self.flips.len() as u32);
        self.edges.extend(row);
        self.gaps.resize(first_gap + len + 1, Gap { node: NONE, is_odd_beyond: false });
        let groups = || placed.chunk_by(|a, b| a.0 == b.0);
        let (mut is_odd, mut heights) = (vec![false; len + 1], Vec::new());
        for group in groups() {
            let (gap, edges) = (group[0].0, group.iter().map(|(_, edge)| edge));
            is_odd[gap] = edges.clone().filter(|edge| edge[0].y <= slab[0]).count() % 2 == 1;
            heights.clear();
            heights.extend(heights_within(edges, slab));
            heights.sort_with(|&a, &b| compare(a, b));
            let unpaired = heights.chunk_by(|a, b| a == b).filter(|same| same.len() % 2 == 1);
            self.flips.extend(unpaired.map(|same| (same[0], gap as u32)));
        }
        let (gaps, flips) = (&mut self.gaps[first_gap..], first_flip..self.flips.len() as u32);
        for gap in (0..len).rev() {
            gaps[gap].is_odd_beyond = !gaps[gap + 1].is_odd_beyond ^ is_odd[gap + 1];
        }
        for group in groups() {
            let own = group.iter().map(|&(_, edge)| edge).collect();
            self.gaps[first_gap + group[0].0].node = self.add(own, slab, crossed);
        }
        let crossing = self.add(crossing, slab, crossed + 1);
        let heaviest =
            groups().max_by_key(|group| group.len()).map_or(0, |group| group[0].0 as u32);
        self.push(Node::Row {
            edges: start..start + len as u32,
            gaps: first_gap as u32,
            heaviest,
            crossing,
            flips,
        })
    }

    /// Each edge has an end within the `slab`. Each half gets at most half of those ends, which bounds the depth.
    fn add_halves(&mut self, edges: Vec<Edge<T>>, slab: [T; 2], crossed: u32) -> u32 {
        let mut within: Vec<T> = heights_within(edges.iter(), slab).collect();
        let middle = within.len() / 2;
        within.select_with(middle, |&a, &b| compare(a, b));
        let height = within[middle];
        drop(within);
        let (lower, mut upper) =
            (edges.iter().copied().filter(|edge| edge[0].y < height).collect(), edges);
        upper.retain(|edge| edge[1].y > height);
        let halves = [
            self.add(lower, [slab[0], height], crossed),
            self.add(upper, [height, slab[1]], crossed),
        ];
        self.push(Node::Halves { height, halves })
    }

    pub fn locate(&self, point: Point<T>) -> Location {
        let band = self.bands.0.of(point.y.approx());
        if self.bands.1[band / 64] >> (band % 64) & 1 == 1 {
            let at =
                self.horizontals.partition_point(|&(y, _, right)| (y, right) < (point.y, point.x));
            if self.horizontals.get(at).is_some_and(|&(y, left, _)| y == point.y && left <= point.x)
            {
                return Location::Boundary;
            }
        }
        if point.y < self.heights[0] || point.y >= self.heights[1] {
            return Location::Outside;
        }
        self.parity(self.root, point).map_or(Location::Boundary, Location::of_parity)
    }

    /// Whether the ray from a point in a node's slab crosses its edges an odd number of times; `None` if the point
    /// is on one.
    fn parity(&self, mut node: u32, point: Point<T>) -> Option<bool> {
        let (mut odd, wide) = (false, |run: &Range<u32>| run.start as usize..run.end as usize);
        while let Some(found) = self.nodes.get(node as usize) {
            match found {
                Node::Halves { height, halves } => node = halves[usize::from(point.y >= *height)],
                Node::Scan(edges) => {
                    return self.edges[wide(edges)].iter().try_fold(odd, |odd, &[low, high]| {
                        match ray_at_edge(point, low, high) {
                            Ray::StartsOn => None,
                            ray => Some(odd ^ matches!(ray, Ray::Crosses)),
                        }
                    });
                }
                Node::Row { edges, gaps, heaviest, crossing, flips } => {
                    let (row, side) =
                        (&self.edges[wide(edges)], |&[low, high]: &Edge<T>| turn(low, high, point));
                    // Trying the heaviest gap first spares a long descent a binary search at every level.
                    let (is_passed, guess) =
                        (|edge: &Edge<T>| side(edge) == Turn::Right, *heaviest as usize);
                    let passed = if row.get(guess).is_some_and(is_passed) {
                        guess + 1 + count_passed(&row[guess + 1..], is_passed)
                    } else if guess > 0 && !is_passed(&row[guess - 1]) {
                        count_passed(&row[..guess - 1], is_passed)
                    } else {
                        guess
                    };
                    if row.get(passed).is_some_and(|edge| side(edge) == Turn::Collinear) {
                        return None;
                    }
                    for &(height, gap) in &self.flips[wide(flips)] {
                        odd ^= (height <= point.y) & (gap as usize > passed);
                    }
                    if *crossing != NONE {
                        odd ^= self.parity(*crossing, point)?;
                    }
                    let gap = self.gaps[*gaps as usize + passed];
                    (odd, node) = (odd ^ gap.is_odd_beyond, gap.node);
                }
            }
        }
        Some(odd)
    }
}

/// A binary search that asks for both of its next edges at once, since a long row is seldom in the cache.
#[inline(always)]
fn count_passed<E>(row: &[E], is_passed: impl Fn(&E) -> bool) -> usize {
    let (mut first, mut len) = (0, row.len());
    while len > 1 {
        let half = len / 2;
        len -= half;
        [first, first + half]
            .into_iter()
            .for_each(|next| prefetch(row.as_ptr().wrapping_add(next + len / 2)));
        first = select_unpredictable(is_passed(&row[first + half]), first + half, first);
    }
    first + usize::from(row.get(first).is_some_and(is_passed))
}

/// The heights of the ends that are strictly within a slab.
fn heights_within<'a, T: Coord>(
    edges: impl Iterator<Item = &'a Edge<T>>,
    [bottom, top]: [T; 2],
) -> impl Iterator<Item = T> {
    edges.flatten().map(|end| end.y).filter(move |&y| bottom < y && y < top)
}

/// Some of the edges that span a slab, from left to right, and the others. Rounded positions only propose an order.
/// An exact test admits each edge.
fn row_of<T: Coord>(
    spanning: impl Iterator<Item = Edge<T>>,
    [bottom, top]: [T; 2],
) -> (Vec<Edge<T>>, Vec<Edge<T>>) {
    let mut sorted: Vec<_> = spanning.map(|edge| (0.0, 0.0, edge)).collect();
    // Differences are quartered where they might overflow.
    let is_huge = |end: &Point<T>| end.x.approx().abs().max(end.y.approx().abs()) > 1e307;
    let are_huge = sorted.iter().any(|own| own.2.iter().any(is_huge));
    let minus =
        |a: T, b: T| if are_huge { a.approx() / 4.0 - b.approx() / 4.0 } else { a.minus(b) };
    let origin = sorted.first().map_or_else(T::default, |first| first.2[0].x);
    for (position, slope, [low, high]) in &mut sorted {
        *slope = minus(high.x, low.x) / minus(high.y, low.y);
        *position =
            minus(low.x, origin) + *slope * (minus(bottom, low.y) + minus(top, bottom) / 2.0);
    }
    sorted.sort_with(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let (mut row, mut others) = (Vec::with_capacity(sorted.len()), Vec::new());
    for (.., edge) in sorted {
        let fits = row.last().is_none_or(|&last| stays_left(last, edge));
        if fits { row.push(edge) } else { others.push(edge) }
    }
    (row, others)
}

/// Whether `a` is nowhere to the right of `b`, over the heights that they share.
fn stays_left<T: Coord>(a: Edge<T>, b: Edge<T>) -> bool {
    let at_end = |end: usize, of_a: bool| match of_a {
        true => turn(b[0], b[1], a[end]) != Turn::Right,
        false => turn(a[0], a[1], b[end]) != Turn::Left,
    };
    at_end(0, a[0].y >= b[0].y) && at_end(1, a[1].y <= b[1].y)
}

#[test]
fn slabs_agree_with_the_crossing_test() {
    let mut rng = fastrand::Rng::with_seed(1);
    for size in [3, 6, 40] {
        let mut draw = || [rng.i32(0..size), rng.i32(0..size)];
        for vertices in (1..40).cycle().take(300) {
            let rings = [(); 2].map(|()| (0..vertices).map(|_| draw()).collect::<Vec<_>>());
            let slabs = Slabs::new(rings.iter().map(Vec::as_slice));
            for point in (0..60).map(|_| Point::from(draw())) {
                assert_eq!(Ok(slabs.locate(point)), super::in_polygon(point, &rings), "{rings:?}");
            }
        }
    }
}

#[test]
fn a_star_with_a_few_crossings_is_right_and_is_not_scanned() {
    let mut rng = fastrand::Rng::with_seed(2);
    for crossings in [0, 1, 5] {
        let ray = |k: i32| {
            let (sin, cos) = (f64::from(k) * std::f64::consts::TAU / 2000.0).sin_cos();
            [cos, sin].map(|part| (part * [3e4, 1e5][k as usize % 2]) as i32)
        };
        let mut ring: Vec<_> = (0..2000).map(ray).collect();
        (0..crossings).for_each(|_| ring.swap(rng.usize(..2000), rng.usize(..2000)));
        let slabs = Slabs::new([&ring[..]].into_iter());
        let anywhere = (0..2000).map(|_| [0; 2].map(|_| rng.i32(-100_000..100_000)));
        for point in anywhere.chain(ring.iter().flat_map(|&[x, y]| [[x, y], [x - 9, y]])) {
            assert_eq!(Ok(slabs.locate(point.into())), super::in_ring(point, &ring));
        }
        assert!(slabs.nodes.iter().all(|node| !matches!(node, Node::Scan(run) if run.len() > 50)));
    }
}
