//! The search among lines and polygons: a box tree of the rows, and for each large row one of its edges.

use std::cmp::Ordering;

use super::Options;
use super::shortlist::Shortlist;
use super::span::Span;
use crate::index::box_tree::{BoxTree, Entry, Recipe};
use crate::kernel::coord::ordered;
use crate::kernel::metric::surely_below;
use crate::proximity::{Capsule, EdgeTree, Edges, Set, SmallGaps};
use crate::relate::{Operand, Operands, Predicate, Relater};
use crate::topology::mesh::NONE;
use crate::{Coord, Geometries, Metric, Point, Result};

/// A shape of up to this many vertices needs no tree.
const SMALL: usize = 32;
/// A tree costs about as much as so many scans of the edges.
const SCANS: usize = 4;

pub(super) struct Forest<T> {
    pub targets: Operands<T>,
    edges: EdgeTree<T>,
    /// That of each large row's edges; [`NONE`] for the others.
    roots: Vec<u32>,
    rows: BoxTree<Capsule<T>>,
    root: Option<u32>,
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
        let large =
            column.iter().map(|shape| Some(shape).filter(|own| own.vertices().len() > SMALL));
        let (edges, roots) = EdgeTree::of_each(column.vertices(), large);
        let (mut entries, mut capsules) =
            (Vec::with_capacity(column.len()), Vec::with_capacity(column.len()));
        for ((shape, &root), row) in column.iter().zip(&roots).zip(0..) {
            let capsule = match shape.vertices() {
                [] => Capsule::of_edge(Default::default()),
                _ if root != NONE => edges.nodes.node(root).bound,
                vertices => Capsule::around(vertices),
            };
            entries.extend((!shape.is_empty()).then(|| Entry::of_box(row, capsule.bounds)));
            capsules.push(capsule);
        }
        let mut rows = BoxTree::new();
        let root = (!entries.is_empty())
            .then(|| rows.add(&mut entries, &mut Rows(|row| capsules[row as usize])));
        Self { targets: Operands::new(column), edges, roots, rows, root }
    }
}

/// What is asked about, what surrounds it, and the row that it may not have.
type Query<'a, 'b, T> = (&'a Operand<'b, T>, &'a Capsule<T>, u32);
type Candidate<T> = (Span<T>, u32);

pub(super) struct Search<'a, T> {
    forest: &'a Forest<T>,
    options: Options,
    relater: Relater<T>,
    gaps: SmallGaps<T>,
    /// A large query with a tree of its own, once it has been measured against a few smaller rows.
    indexed: Option<Set<T>>,
    scans: usize,
    best: Shortlist<Candidate<T>>,
}

fn order<T: Coord>(metric: Metric) -> impl Fn(&Candidate<T>, &Candidate<T>) -> Ordering {
    move |a, b| a.0.order(&b.0, metric).then(a.1.cmp(&b.1))
}

impl<'a, T: Coord> Search<'a, T> {
    pub fn new(forest: &'a Forest<T>, options: Options) -> Self {
        Self {
            forest,
            options,
            relater: Relater::default(),
            gaps: SmallGaps::default(),
            indexed: None,
            scans: 0,
            best: Shortlist::new(),
        }
    }

    /// The row `own` is left out.
    pub fn run(&mut self, query: &Operand<'_, T>, own: u32) -> Result<()> {
        self.best.restart(self.options.k, None);
        (self.indexed, self.scans) = (None, 0);
        let Some(root) = self.forest.root.filter(|_| query.bounds.is_some()) else { return Ok(()) };
        let around = Capsule::around(query.shape.vertices());
        self.descend(root, (query, &around, own))?;
        self.best.finish(order(self.options.metric));
        if let Some((last, _)) = self.best.worst.filter(|_| self.options.ties) {
            self.best.restart(usize::MAX, Some((last, NONE)));
            self.descend(root, (query, &around, own))?;
            self.best.finish(order(self.options.metric));
        }
        Ok(())
    }

    pub fn results(&self) -> impl Iterator<Item = (u32, f64)> {
        self.best.found.iter().map(|(span, row)| (*row, span.distance))
    }

    /// Nothing farther than this is wanted.
    fn reach(&self) -> f64 {
        self.best
            .worst
            .as_ref()
            .map_or(self.options.max_distance, |worst| worst.0.distance.next_up())
    }

    /// No more than the distance between the contents of two capsules.
    #[inline(always)]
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
    fn descend(&mut self, at: u32, asked @ (query, around, own): Query<'_, '_, T>) -> Result<()> {
        let (rows, metric) = (&self.forest.rows, self.options.metric);
        let node = rows.node(at);
        if self
            .best
            .worst
            .as_ref()
            .is_some_and(|(span, row)| span.distance == 0.0 && span.is_zero() && node.least > *row)
        {
            return Ok(());
        }
        if !node.is_leaf() {
            let (children, reach) = (rows.children(at), self.reach());
            let (first, second) = (rows.node(children[0]), rows.node(children[1]));
            let gaps =
                [self.gap(around, &first.bound, reach), self.gap(around, &second.bound, reach)];
            let nearer = usize::from(
                (gaps[1] < gaps[0]) | ((gaps[1] == gaps[0]) & (second.least < first.least)),
            );
            for side in [nearer, 1 - nearer] {
                if gaps[side] <= self.reach() {
                    self.descend(children[side], asked)?;
                }
            }
        } else if node.least != own
            && let Some(span) = self.span(query, node.least, &node.bound)?
        {
            let candidate = (span, node.least);
            let is_better =
                self.best.worst.is_none_or(|worst| order(metric)(&candidate, &worst).is_lt());
            if is_better && span.is_within(self.options.max_distance, metric) {
                self.best.add(candidate, order(metric));
            }
        }
        Ok(())
    }

    /// The distance to a row, unless that is surely out of reach.
    #[inline(never)]
    fn span(
        &mut self,
        query: &Operand<'_, T>,
        row: u32,
        around: &Capsule<T>,
    ) -> Result<Option<Span<T>>> {
        let target = self.forest.targets.with_bounds(row as usize, |_| Some(around.bounds));
        if self.relater.holds(query, Predicate::Intersects, &target)? {
            return Ok(Some(Span::zero()));
        }
        let (root, metric, mut least) =
            (self.forest.roots[row as usize], self.options.metric, None);
        if root == NONE && query.len() <= SMALL && metric == Metric::Euclidean {
            let shapes = [
                (query.shape, query.bounds.unwrap_or(around.bounds)),
                (target.shape, around.bounds),
            ];
            return Ok(self
                .gaps
                .least(shapes, self.reach())
                .map(|gap| Span::new(metric, gap.point, gap.target)));
        }
        if query.len() > SMALL.max(target.len()) {
            self.scans += 1;
            if self.scans == SCANS {
                self.indexed = Some(Set::of_shape(query.shape)?);
            }
            if let Some(own) = &self.indexed {
                target.shape.find_edge::<()>(|edge| {
                    self.approach(
                        &Capsule::of_edge(edge),
                        edge,
                        (own.tree(), own.edges()),
                        own.tree().root,
                        &mut least,
                    );
                    None
                });
                return Ok(least);
            }
        }
        let Forest { edges: tree, targets, .. } = self.forest;
        let edges = Edges { vertices: targets.column.vertices(), ends: &tree.ends };
        query.shape.find_edge::<()>(|edge| {
            let capsule = Capsule::of_edge(edge);
            if root != NONE {
                self.approach(&capsule, edge, (tree, edges), root, &mut least);
            } else if self.gap(&capsule, around, self.reach_within(&least))
                <= self.reach_within(&least)
            {
                target.shape.find_edge::<()>(|other| {
                    self.offer(&capsule, [edge, other], &mut least);
                    None
                });
            }
            None
        });
        Ok(least)
    }

    fn reach_within(&self, least: &Option<Span<T>>) -> f64 {
        least.as_ref().map_or(f64::INFINITY, |span| span.distance.next_up()).min(self.reach())
    }

    /// Lessens `least` by the distances from an edge of one shape to those of the other below a node.
    fn approach(
        &self,
        capsule: &Capsule<T>,
        edge: [Point<T>; 2],
        others @ (EdgeTree { nodes, .. }, edges): (&EdgeTree<T>, Edges<'_, T>),
        at: u32,
        least: &mut Option<Span<T>>,
    ) {
        if nodes.node(at).is_leaf() {
            return nodes
                .items(nodes.node(at))
                .iter()
                .for_each(|&other| self.offer(capsule, [edge, edges.get(other)], least));
        }
        let [first, second] = nodes.children(at).map(|child| {
            (self.gap(capsule, &nodes.node(child).bound, self.reach_within(least)), child)
        });
        for (gap, child) in <[_; 2]>::from(ordered(first, second)) {
            if gap <= self.reach_within(least) {
                self.approach(capsule, edge, others, child, least);
            }
        }
    }

    /// The same for one other edge, which it does not meet.
    fn offer(
        &self,
        capsule: &Capsule<T>,
        [edge, other]: [[Point<T>; 2]; 2],
        least: &mut Option<Span<T>>,
    ) {
        let (metric, reach) = (self.options.metric, self.reach_within(least));
        if self.gap(capsule, &Capsule::of_edge(other), reach) > reach {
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
