//! The search of a k-d tree. Rounded distances rule out what they surely can, and the rest is compared exactly.

use std::cmp::Ordering;

use super::Options;
use super::guess::Guess;
use super::shortlist::Shortlist;
use super::span::Span;
use crate::error::check_size;
use crate::index::kd_tree::{Item, KdTree, Node};
use crate::index::ordering::Sort;
use crate::kernel::coord::ordered;
use crate::kernel::metric::{surely_above, surely_below};
use crate::kernel::point::check_finite;
use crate::topology::mesh::NONE;
use crate::trace::report;
use crate::{AsPoint, BoundingBox, Coord, Error, Metric, Observer, Point, Result};

/// A step of the search of a k-d tree.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Step {
    /// A node is searched, and first the child on the side of the query.
    Enter {
        /// The points below it.
        points: Vec<usize>,
        /// Those of its child with the lesser coordinates; none if it is a leaf.
        first_child: Vec<usize>,
    },
    /// A node is left out, since its box is farther than the nearest point so far.
    Skip {
        /// The points below it.
        points: Vec<usize>,
    },
    /// A point of the leaf is the nearest so far.
    Best {
        /// Its index.
        point: usize,
    },
}

/// The first of the `points` that is nearest to `query`, by the search of [`Index`](super::Index) on a tree with
/// leaves of two points. It reports its steps.
///
/// # Errors
/// As [`Index::new`](super::Index::new) and [`Index::nearest`](super::Index::nearest).
///
/// ```
/// use planum::neighbours::{Step, nearest_observed};
///
/// let mut steps = Vec::new();
/// assert_eq!(nearest_observed(&[[0, 0], [1, 1], [8, 0], [9, 1]], [2, 1], &mut steps)?, Some(1));
/// assert_eq!(steps.last(), Some(&Step::Skip { points: vec![2, 3] }));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn nearest_observed<P: AsPoint>(
    points: &[P],
    query: P,
    observer: &mut impl Observer<Step>,
) -> Result<Option<usize>> {
    check_finite(points)?;
    check_size(points.len())?;
    let tree = KdTree::with_leaves_of(2, points.iter().map(P::to_point));
    let mut search = Search::new(&tree, Options::new());
    search.run(finite_query(query.to_point())?, NONE, observer);
    Ok(search.results().next().map(|(index, _)| index as usize))
}

pub(super) fn finite_query<T: Coord>(query: Point<T>) -> Result<Point<T>> {
    Some(query)
        .filter(|query| query.is_finite())
        .ok_or(Error::InvalidArgument { name: "the query", expected: "finite" })
}

#[derive(Clone, Copy)]
struct Candidate<T> {
    rank: f64,
    at: Point<T>,
    index: u32,
}

pub(super) struct Search<'a, T> {
    tree: &'a KdTree<T>,
    options: Options,
    query: Point<T>,
    /// The index that is left out.
    own: u32,
    best: Shortlist<Candidate<T>>,
    /// Ranks below the first are surely wanted, and those above the second surely not.
    band: [f64; 2],
    /// The nodes from the root to the last query's leaf.
    path: Vec<u32>,
    guess: Guess<T>,
}

#[inline(always)]
fn order<T: Coord>(
    metric: Metric,
    query: Point<T>,
) -> impl Fn(&Candidate<T>, &Candidate<T>) -> Ordering {
    #[inline(always)]
    move |a, b| {
        if a.rank > surely_above(b.rank) {
            Ordering::Greater
        } else if b.rank > surely_above(a.rank) {
            Ordering::Less
        } else {
            order_exactly(metric, query, a, b)
        }
    }
}

#[inline(never)]
fn order_exactly<T: Coord>(
    metric: Metric,
    query: Point<T>,
    a: &Candidate<T>,
    b: &Candidate<T>,
) -> Ordering {
    let by_distance =
        if a.at == b.at { Ordering::Equal } else { metric.order([query, a.at, query, b.at]) };
    by_distance.then(a.index.cmp(&b.index))
}

impl<'a, T: Coord> Search<'a, T> {
    pub fn new(tree: &'a KdTree<T>, options: Options) -> Self {
        Self {
            tree,
            options,
            query: Point::default(),
            own: NONE,
            best: Shortlist::new(),
            band: [0.0; 2],
            path: Vec::new(),
            guess: Guess::new(options),
        }
    }

    #[inline]
    pub fn run(&mut self, query: Point<T>, own: u32, observer: &mut impl Observer<Step>) {
        (self.query, self.own) = (query, own);
        if !self.try_guess(observer) {
            self.pass(self.options.k, None, observer);
        }
        if let Some(last) = self.best.worst {
            self.guess.learn(last.rank);
        }
        if let Some(last) = self.best.worst.filter(|_| self.options.ties) {
            self.pass(usize::MAX, Some(Candidate { index: NONE, ..last }), observer);
        }
    }

    /// The index and the distance of each neighbour.
    #[inline]
    pub fn results(&self) -> impl Iterator<Item = (u32, f64)> {
        let (Options { metric, max_distance, .. }, mut least) = (self.options, 0.0);
        self.best.found.iter().map(move |found| {
            // Rounding must not show a neighbour as nearer than the last, or as too far.
            least = ordered(ordered(least, metric.measure(self.query, found.at)).1, max_distance).0;
            (found.index, least)
        })
    }

    fn pass(&mut self, k: usize, worst: Option<Candidate<T>>, observer: &mut impl Observer<Step>) {
        let Options { metric, max_distance: most, .. } = self.options;
        self.best.restart(k, worst);
        self.narrow(
            worst.map_or(if metric == Metric::Euclidean { most * most } else { most }, |worst| {
                worst.rank
            }),
        );
        self.climb(observer);
        self.best.finish(order(metric, self.query));
    }

    /// Gathers all within a guessed distance, and says whether the neighbours are surely among those.
    #[inline]
    fn try_guess(&mut self, observer: &mut impl Observer<Step>) -> bool {
        let (Options { k, metric, .. }, query) = (self.options, self.query);
        let Some(limit) = self.guess.start() else { return false };
        self.best.restart(k, None);
        self.band = [f64::INFINITY, limit];
        self.climb(observer);
        let Some(gathered) = self.guess.finish(k) else { return false };
        let found = &mut self.best.found;
        let mut candidates =
            gathered.map(|(rank, &Item { at, index })| Candidate { rank, at, index });
        found.extend(candidates.by_ref().take(k + 1));
        if !found.windows(2).fold(true, |is_sure, pair| {
            is_sure & (pair[1].rank > surely_above(pair[0].rank) + limit / 1e7)
        }) {
            found.extend(candidates);
            found.sort_with(order(metric, query));
        }
        found.truncate(k);
        self.best.worst = Some(found[k - 1]);
        surely_above(found[k - 1].rank) <= limit
    }

    /// Searches the query's own leaf, and then outwards until no wanted point can be outside a node. It starts from
    /// the last query's path, so a query near that takes a few steps however large the tree is.
    #[inline(always)]
    fn climb(&mut self, observer: &mut impl Observer<Step>) {
        let (nodes, query) = (&self.tree.nodes[..], self.query);
        if nodes.is_empty() {
            return;
        } else if observer.is_active() {
            return self.descend(0, observer);
        }
        let mut path = std::mem::take(&mut self.path);
        while path.last().is_some_and(|&at| !nodes[at as usize].bounds.contains(query)) {
            path.pop();
        }
        let mut at = path.pop().unwrap_or(0);
        while let node @ Node { second: 1.., .. } = &nodes[at as usize] {
            path.push(at);
            at += if (if node.is_cut_in_y { query.y } else { query.x }) > node.cut {
                node.second
            } else {
                1
            };
        }
        let leaf = at;
        self.scan(&nodes[leaf as usize], observer);
        for &parent in path.iter().rev() {
            let BoundingBox { min, max } = nodes[at as usize].bounds;
            let [x, y] = [
                ordered(query.x.minus(min.x), max.x.minus(query.x)).0,
                ordered(query.y.minus(min.y), max.y.minus(query.y)).0,
            ];
            if self.rank_of(ordered(0.0, ordered(x, y).0).1) > self.band[1] {
                break;
            }
            let sibling = 2 * parent + 1 + nodes[parent as usize].second - at;
            if self.is_wanted(&self.nearest_in(&nodes[sibling as usize])) {
                self.descend(sibling as usize, observer);
            }
            at = parent;
        }
        path.push(leaf);
        self.path = path;
    }

    /// That of an offset along an axis.
    #[inline(always)]
    fn rank_of(&self, offset: f64) -> f64 {
        if self.options.metric == Metric::Euclidean { offset * offset } else { offset.abs() }
    }

    #[inline(always)]
    fn narrow(&mut self, rank: f64) {
        self.band = [surely_below(rank), surely_above(rank)];
    }

    /// The point of a node's box that is nearest to the query.
    #[inline(always)]
    fn nearest_in(&self, node: &Node<T>) -> Candidate<T> {
        let BoundingBox { min, max } = node.bounds;
        let clamp = |value: T, min: T, max: T| ordered(ordered(value, min).1, max).0;
        let at = Point::new(clamp(self.query.x, min.x, max.x), clamp(self.query.y, min.y, max.y));
        Candidate { rank: self.options.metric.rank(self.query, at), at, index: node.least }
    }

    #[inline(never)]
    fn is_wanted_exactly(&self, candidate: &Candidate<T>) -> bool {
        let Options { metric, max_distance, .. } = self.options;
        match &self.best.worst {
            Some(worst) => order_exactly(metric, self.query, candidate, worst).is_lt(),
            None if max_distance == f64::INFINITY => true,
            None => {
                Span::new(metric, self.query, [candidate.at; 2]).is_within(max_distance, metric)
            }
        }
    }

    #[inline(always)]
    fn is_wanted(&self, candidate: &Candidate<T>) -> bool {
        candidate.rank <= self.band[1]
            && (candidate.rank < self.band[0] || self.is_wanted_exactly(candidate))
    }

    fn indices(&self, at: usize) -> Vec<usize> {
        let mut indices: Vec<_> =
            self.tree.items(&self.tree.nodes[at]).iter().map(|item| item.index as usize).collect();
        indices.sort_unstable();
        indices
    }

    /// The tree is balanced.
    fn descend<O: Observer<Step>>(&mut self, mut at: usize, observer: &mut O) {
        loop {
            let node = &self.tree.nodes[at];
            let nearest = self.nearest_in(node);
            if !self.is_wanted(&nearest) {
                return report(observer, || Step::Skip { points: self.indices(at) });
            }
            let first_child = || if node.second > 0 { self.indices(at + 1) } else { Vec::new() };
            report(observer, || Step::Enter {
                points: self.indices(at),
                first_child: first_child(),
            });
            if node.second == 0 {
                return self.scan(node, observer);
            }
            let (first, second) = (at + 1, at + node.second as usize);
            let beyond = if node.is_cut_in_y { self.query.y } else { self.query.x }.minus(node.cut);
            // Among ties, the lowest index is found first, and rules out the rest.
            let is_tied = nearest.rank >= self.band[0]
                && self.best.worst.is_some()
                && self.ties(first, second);
            let starts_second =
                if is_tied { self.tree.nodes[second].least == node.least } else { beyond > 0.0 };
            let (near, far) = if starts_second { (second, first) } else { (first, second) };
            self.descend(near, observer);
            if self.rank_of(beyond) > self.band[1] && !is_tied && !observer.is_active() {
                return;
            }
            at = far;
        }
    }

    /// Whether two nodes are exactly as near as each other.
    #[inline(never)]
    fn ties(&self, first: usize, second: usize) -> bool {
        let [a, b] = [first, second].map(|at| self.nearest_in(&self.tree.nodes[at]).at);
        self.options.metric.order([self.query, a, self.query, b]).is_eq()
    }

    #[inline(always)]
    fn scan(&mut self, leaf: &Node<T>, observer: &mut impl Observer<Step>) {
        let (query, items) = (self.query, self.tree.items(leaf));
        match self.options.metric {
            Metric::Euclidean => {
                self.scan_by(items, leaf, |at| Metric::Euclidean.rank(query, at), observer)
            }
            metric => self.scan_by(items, leaf, |at| metric.rank(query, at), observer),
        }
    }

    #[inline(always)]
    fn scan_by(
        &mut self,
        items: &[Item<T>],
        leaf: &Node<T>,
        rank: impl Fn(Point<T>) -> f64,
        observer: &mut impl Observer<Step>,
    ) {
        let (own, limit) = (self.own, self.band[1]);
        let rank = |item: &Item<T>| if item.index == own { f64::INFINITY } else { rank(item.at) };
        if self.guess.is_gathering() {
            if !self.guess.gather(items, rank) {
                self.band[1] = f64::NEG_INFINITY;
            }
            return;
        } else if leaf.bounds.min == leaf.bounds.max {
            // Their indices ascend, so after one that is not wanted, none is.
            items.iter().all(|item| self.offer(item, rank(item), observer));
            return;
        } else if self.best.wants_one() {
            // The two least, with no branch. Mostly the first is surely the only one that matters.
            let (mut least, mut second, mut place) = (f64::INFINITY, f64::INFINITY, 0);
            for (at, rank) in items.iter().map(&rank).enumerate() {
                place = std::hint::select_unpredictable(rank < least, at, place);
                (least, second) =
                    (ordered(least, rank).0, ordered(second, ordered(least, rank).1).0);
            }
            if second > surely_above(ordered(least, limit).0) {
                self.offer(&items[place], least, observer);
                return;
            }
        }
        items.iter().for_each(|item| _ = self.offer(item, rank(item), observer));
    }

    /// Says whether it was wanted, or is the query itself.
    #[inline(always)]
    fn offer(
        &mut self,
        &Item { at, index }: &Item<T>,
        rank: f64,
        observer: &mut impl Observer<Step>,
    ) -> bool {
        let candidate = Candidate { rank, at, index };
        if index == self.own || !self.is_wanted(&candidate) {
            return index == self.own;
        }
        self.best.add(candidate, order(self.options.metric, self.query));
        report(observer, || Step::Best { point: index as usize });
        if let Some(worst) = self.best.worst {
            self.narrow(worst.rank);
        }
        true
    }
}
