//! The search among lines and polygons: a box tree of the rows, and for each row one of its edges.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::sync::OnceLock;

use super::Options;
use super::shortlist::Shortlist;
use super::span::Span;
use crate::geometry::Shape;
use crate::index::box_tree::{BoxTree, Entry, Recipe};
use crate::kernel::coord::ordered;
use crate::kernel::metric::surely_below;
use crate::locate::{self, Location, in_ring};
use crate::proximity::{Capsule, EdgeTree, Edges};
use crate::segment::Segment;
use crate::segment::relation::classify;
use crate::topology::mesh::NONE;
use crate::{AsPoint, BoundingBox, Coord, Geometries, Metric, Point};

/// A shape with more vertices than this is prepared before points are located in it.
const SMALL: usize = 64;

pub(super) struct Forest<T> {
    pub column: Geometries<T>,
    edges: EdgeTree<T>,
    /// That of each row's edges, or [`NONE`].
    roots: Vec<u32>,
    rows: BoxTree<Capsule<T>>,
    root: Option<u32>,
    areas: Vec<OnceLock<Box<locate::Index<T>>>>,
}

struct Rows<F>(F);

impl<T: Coord, F: Fn(u32) -> Capsule<T>> Recipe for Rows<F> {
    type Bound = Capsule<T>;
    const LEAF_SIZE: u32 = 1;

    fn around(&mut self, rows: &[u32]) -> Capsule<T> {
        self.0(rows[0])
    }

    fn union(&mut self, [a, b]: [&Capsule<T>; 2], _: &[u32]) -> Capsule<T> {
        a.union(b)
    }
}

impl<T: Coord> Forest<T> {
    pub fn new(column: Geometries<T>) -> Self {
        let (edges, roots) = EdgeTree::of_each(column.vertices(), column.iter());
        let capsule = |row: u32| edges.nodes.node(roots[row as usize]).bound;
        let filled = (0..column.len() as u32).filter(|&row| roots[row as usize] != NONE);
        let (mut entries, mut rows): (Vec<_>, _) =
            (filled.map(|row| Entry::of_box(row, capsule(row).bounds)).collect(), BoxTree::new());
        let root = (!entries.is_empty()).then(|| rows.add(&mut entries, &mut Rows(capsule)));
        Self {
            areas: roots.iter().map(|_| OnceLock::new()).collect(),
            column,
            edges,
            roots,
            rows,
            root,
        }
    }
}

/// Whether a polygon of `shape`, which is of the `column`, holds the start of a chain of something else.
fn holds_any<'a, T: Coord>(
    shape: Shape<'_, T>,
    mut starts: impl Iterator<Item = Point<T>>,
    prepared: impl Fn() -> &'a locate::Index<T>,
) -> bool {
    if shape.polygons().next().is_none() {
        false
    } else if shape.vertices().len() > SMALL {
        starts.any(|start| prepared().locate(start).is_ok_and(|place| place.feature().is_some()))
    } else {
        starts.any(|start| {
            let is_in = |ring: &&[[T; 2]]| in_ring(start, ring) != Ok(Location::Outside);
            shape.polygons().any(|polygon| polygon.chains().filter(is_in).count() % 2 == 1)
        })
    }
}

fn starts<T: Coord>(shape: Shape<'_, T>, within: BoundingBox<T>) -> impl Iterator<Item = Point<T>> {
    shape
        .chains()
        .filter_map(<[_]>::first)
        .map(AsPoint::to_point)
        .filter(move |&start| within.contains(start))
}

/// What is asked about: a point, or a shape of a column.
#[derive(Clone, Copy)]
pub(super) enum Query<'a, T> {
    Point(Point<T>),
    Row(&'a Geometries<T>, usize),
}

type Candidate<T> = (Span<T>, u32);

pub(super) struct Search<'a, T> {
    forest: &'a Forest<T>,
    options: Options,
    /// The edges of the query. A point is one of no length.
    edges: Vec<[Point<T>; 2]>,
    area: OnceCell<locate::Index<T>>,
    best: Shortlist<Candidate<T>>,
}

fn order<T: Coord>(metric: Metric) -> impl Fn(&Candidate<T>, &Candidate<T>) -> Ordering {
    move |a, b| a.0.order(&b.0, metric).then(a.1.cmp(&b.1))
}

impl<'a, T: Coord> Search<'a, T> {
    pub fn new(forest: &'a Forest<T>, options: Options) -> Self {
        Self { forest, options, edges: Vec::new(), area: OnceCell::new(), best: Shortlist::new() }
    }

    /// The row `own` is left out.
    pub fn run(&mut self, query: Query<'_, T>, own: u32) {
        self.edges.clear();
        self.area.take();
        self.best.restart(self.options.k, None);
        match query {
            Query::Point(point) => self.edges.push([point; 2]),
            Query::Row(column, row) => {
                let shape = column.row(row);
                self.edges.extend(
                    shape
                        .edges()
                        .chain(shape.points().map(|at| [at; 2]))
                        .map(|edge| edge.map(Point::from)),
                );
            }
        }
        let Some(root) = self.forest.root.filter(|_| !self.edges.is_empty()) else { return };
        let around = Capsule::around(self.edges.as_flattened());
        self.descend(root, (query, &around, own));
        self.best.finish(order(self.options.metric));
        if let Some((last, _)) = self.best.worst.filter(|_| self.options.ties) {
            self.best.restart(usize::MAX, Some((last, NONE)));
            self.descend(root, (query, &around, own));
            self.best.finish(order(self.options.metric));
        }
    }

    pub fn results(&self) -> impl Iterator<Item = (u32, f64)> {
        self.best.found.iter().map(|(span, row)| (*row, span.distance))
    }

    /// Nothing farther than this is wanted.
    fn reach(&self) -> f64 {
        self.best.worst.map_or(self.options.max_distance, |worst| worst.0.distance.next_up())
    }

    /// No more than the distance between the contents of two capsules.
    fn gap(&self, a: &Capsule<T>, b: &Capsule<T>, enough: f64) -> f64 {
        let (metric, straight) = (self.options.metric, a.gap(b, enough));
        if metric == Metric::Euclidean {
            return straight;
        }
        let apart = |ahead: f64, behind: f64| ahead.max(behind).clamp(0.0, f64::MAX / 2.0);
        let (a, b) = (a.bounds, b.bounds);
        let x = apart(a.min.x.minus(b.max.x), b.min.x.minus(a.max.x));
        let y = apart(a.min.y.minus(b.max.y), b.min.y.minus(a.max.y));
        // A Manhattan distance is at least the straight one, and a Chebyshev distance at least that over √2.
        surely_below(if metric == Metric::Manhattan {
            (x + y).max(straight)
        } else {
            x.max(y).max(0.7 * straight)
        })
    }

    /// The trees are balanced.
    fn descend(&mut self, at: u32, asked @ (query, around, own): (Query<'_, T>, &Capsule<T>, u32)) {
        let (rows, metric) = (&self.forest.rows, self.options.metric);
        let node = rows.node(at);
        if self.best.worst.is_some_and(|(span, row)| span.is_zero() && node.least > row) {
            return;
        }
        if !node.is_leaf() {
            let gap = |child| {
                (
                    self.gap(around, &rows.node(child).bound, self.reach()),
                    rows.node(child).least,
                    child,
                )
            };
            let [first, second] = rows.children(at).map(gap);
            for (gap, _, child) in <[_; 2]>::from(ordered(first, second)) {
                if gap <= self.reach() {
                    self.descend(child, asked);
                }
            }
        } else if let Some(span) =
            (node.least != own).then(|| self.span(query, around, node.least)).flatten()
        {
            let candidate = (span, node.least);
            let is_better =
                self.best.worst.is_none_or(|worst| order(metric)(&candidate, &worst).is_lt());
            if is_better && span.is_within(self.options.max_distance, metric) {
                self.best.add(candidate, order(metric));
            }
        }
    }

    /// The distance to a row, unless that is surely out of reach.
    fn span(&self, query: Query<'_, T>, around: &Capsule<T>, row: u32) -> Option<Span<T>> {
        let Forest { column, edges, roots, areas, .. } = self.forest;
        let (shape, root) = (column.row(row as usize), roots[row as usize]);
        let bounds = edges.nodes.node(root).bound.bounds;
        let prepare =
            |column: &Geometries<T>, shape| locate::Index::of_shapes(column, [shape].into_iter());
        let prepared = || &**areas[row as usize].get_or_init(|| Box::new(prepare(column, shape)));
        let is_inside = bounds.intersects(&around.bounds)
            && match query {
                Query::Point(point) => holds_any(shape, [point].into_iter(), prepared),
                Query::Row(own, at) => {
                    let own_prepared = || self.area.get_or_init(|| prepare(own, own.row(at)));
                    holds_any(shape, starts(own.row(at), bounds), prepared)
                        || holds_any(own.row(at), starts(shape, around.bounds), own_prepared)
                }
            };
        let mut least = is_inside.then(Span::zero);
        self.edges
            .iter()
            .for_each(|&edge| self.approach(&Capsule::of_edge(edge), edge, root, &mut least));
        least
    }

    /// Lessens `least` by the distances from an edge of the query to those below a node.
    fn approach(
        &self,
        capsule: &Capsule<T>,
        edge: [Point<T>; 2],
        at: u32,
        least: &mut Option<Span<T>>,
    ) {
        let (EdgeTree { nodes, ends, .. }, metric) = (&self.forest.edges, self.options.metric);
        let reach = |least: &Option<Span<T>>| match least {
            Some(span) if span.is_zero() => -1.0,
            _ => least.map_or(f64::INFINITY, |span| span.distance.next_up()).min(self.reach()),
        };
        if !nodes.node(at).is_leaf() {
            let [first, second] = nodes
                .children(at)
                .map(|child| (self.gap(capsule, &nodes.node(child).bound, reach(least)), child));
            for (gap, child) in <[_; 2]>::from(ordered(first, second)) {
                if gap <= reach(least) {
                    self.approach(capsule, edge, child, least);
                }
            }
            return;
        }
        let edges = Edges { vertices: self.forest.column.vertices(), ends };
        for other in nodes.items(nodes.node(at)).iter().map(|&other| edges.get(other)) {
            let gap = self.gap(capsule, &Capsule::of_edge(other), reach(least));
            if gap > reach(least) {
                continue;
            } else if gap <= 0.0
                && classify(Segment::new(edge[0], edge[1]), Segment::new(other[0], other[1]))
                    .is_some()
            {
                *least = Some(Span::zero());
                return;
            }
            let pairs = [(edge[0], other), (edge[1], other), (other[0], edge), (other[1], edge)];
            for &(point, to) in &pairs[..if edge[0] == edge[1] { 1 } else { 4 }] {
                let span = Span::new(metric, point, to);
                if least.is_none_or(|least| span.order(&least, metric).is_lt()) {
                    *least = Some(span);
                }
            }
        }
    }
}
