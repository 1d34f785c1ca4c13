//! The closest and the farthest pair by geodesic distance, by branch and bound on pairs of nodes.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::OnceLock;

use super::geodesic::{self, EQUATORIAL_RADIUS, POLAR_RADIUS, Place, dot};
use super::strip::{Outline, Strip};
use super::tree::{Bounds, Item, LEAF, Node, Tree};

/// Geodesics are known to 15 nm, and the bounds below to about as much. So distances this near, in metres,
/// are a tie, which goes to the least pair.
const TIE: f64 = 5e-8;
/// Pairs of nodes of this height are searched side by side, in batches whose size no number of threads changes.
const JOB_HEIGHT: u32 = 8;
const BATCH: usize = 16;

/// The rows, of at least two, and their distance.
pub(crate) fn find(places: &[Place], is_closest: bool) -> ([usize; 2], f64) {
    let tree = &Tree::new(places);
    let outlines = &vec![OnceLock::new(); if is_closest { 0 } else { tree.bounds.len() }];
    let half_meridian = geodesic::distance([0.0, -90.0], [0.0, 90.0]);
    let mut search = Search {
        places,
        tree,
        outlines,
        is_closest,
        half_meridian,
        pair: [0, 1],
        cost: f64::INFINITY,
        waiting: (tree.root.height > JOB_HEIGHT).then(Vec::new),
    };
    search.descend([tree.root; 2], f64::NEG_INFINITY);
    search.run_batch();
    (search.pair, geodesic::distance(places[search.pair[0]], places[search.pair[1]]))
}

/// It makes a cost least: the distance, or for the farthest pair its negative.
struct Search<'a> {
    places: &'a [Place],
    tree: &'a Tree,
    outlines: &'a [OnceLock<Option<Box<Outline>>>],
    is_closest: bool,
    half_meridian: f64,
    pair: [usize; 2],
    cost: f64,
    /// The jobs of the next batch with their bounds, unless this is a job itself.
    waiting: Option<Vec<([Node; 2], f64)>>,
}

fn ordered(a: usize, b: usize) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

impl<'a> Search<'a> {
    fn may_win(&self, cost: f64, least: [usize; 2]) -> bool {
        cost < self.cost - TIE || cost <= self.cost + TIE && least < self.pair
    }

    /// No pair from two boxes costs less.
    fn least_cost(&self, a: &Bounds, b: &Bounds) -> f64 {
        if self.is_closest {
            // A geodesic is no shorter than its chord.
            let gap = [0, 1, 2]
                .map(|axis| (a.min[axis] - b.max[axis]).max(b.min[axis] - a.max[axis]).max(0.0));
            return dot(gap, gap).sqrt();
        }
        // The way over the nearer pole is half a meridian, less the arc from one latitude to the mirror image
        // of the other; and that arc is longer than its height.
        let from_antipode = [0, 1, 2]
            .map(|axis| (a.min[axis] + b.min[axis]).max(-a.max[axis] - b.max[axis]).max(0.0));
        let over_pole = self.half_meridian - from_antipode[2];
        if -over_pole > self.cost + TIE {
            return -over_pole;
        }
        let over_pole = over_pole.min(self.half_meridian - self.shortfall(a, b, from_antipode));
        if -over_pole > self.cost + TIE {
            return -over_pole;
        }
        // The ellipsoid is a sphere of the equator's radius, flattened, which lengthens no arc. That arc
        // comes from its chord, or where that is ill-conditioned, from the chord to the antipode.
        let half_angle = |[x, y, z]: [f64; 3]| {
            let stretched = [x, y, z * (EQUATORIAL_RADIUS / POLAR_RADIUS)];
            Some(dot(stretched, stretched).sqrt() / (2.0 * EQUATORIAL_RADIUS))
                .filter(|&sine| sine < 0.9)
                .map(f64::asin)
        };
        let chord =
            [0, 1, 2].map(|axis| (a.max[axis] - b.min[axis]).max(b.max[axis] - a.min[axis]));
        let half = half_angle(chord).or_else(|| Some(FRAC_PI_2 - half_angle(from_antipode)?));
        -half.map_or(over_pole, |half| over_pole.min(2.0 * half * EQUATORIAL_RADIUS))
    }

    /// A pair from two boxes is shorter than half a meridian by at least this, or else it cannot win.
    ///
    /// Let it be short by `d`, with longitudes `ε` from opposite, at `r₁` and `r₂` from the axis. On Karney's
    /// auxiliary sphere, its geodesic lacks at most `τ = d/b` of half a turn, and its equation of longitude gives
    /// `ε ≤ k sin α₀`, where `k = fπ + (π/2) τ a²/r₁r₂`, provided that `τ a² < r₁r₂`. As `ε` goes to 0 the length
    /// grows at the rate `a sin α₀`, and so by at least `a ε²/2k`, to that of the way over the pole.
    fn shortfall(&self, a: &Bounds, b: &Bounds, [x, y, z]: [f64; 3]) -> f64 {
        let most = self.half_meridian + self.cost + TIE;
        if !(0.0..1e6).contains(&most) {
            return 0.0;
        }
        let (low, high) = (a.min[2].min(-b.max[2]), a.max[2].max(-b.min[2]));
        // These are (r/a)², at the greatest and the least.
        let [widest, narrowest] =
            [low.max(-high).max(0.0), high.max(-low)].map(|z| 1.0 - (z / POLAR_RADIUS).powi(2));
        let lack = most / POLAR_RADIUS;
        if narrowest <= lack.max(1e-6) {
            return 0.0;
        }
        // x² + y² is at most (r₁ - r₂)² + r₁r₂ε², and an arc of a meridian rises by at most r/a of its length.
        let flattening = 1.0 - POLAR_RADIUS / EQUATORIAL_RADIUS;
        let across = (x * x + y * y - most * most).max(0.0)
            / (PI * EQUATORIAL_RADIUS * (2.0 * flattening * widest + lack));
        // The heights are good to a few nanometres.
        (z - TIE / 4.0).max(0.0) / widest.sqrt() + across
    }

    fn outline(&self, node: Node) -> Option<&'a Outline> {
        let make = || {
            Outline::new(
                &self.tree.items[node.items()],
                &self.tree.bounds[node.number],
                self.places,
            )
            .map(Box::new)
        };
        self.outlines.get(node.number)?.get_or_init(make).as_deref()
    }

    /// Both nodes have the same height, and no pair from them costs less than `bound`.
    fn descend(&mut self, nodes: [Node; 2], bound: f64) {
        let least = |nodes: [Node; 2]| {
            ordered(
                self.tree.bounds[nodes[0].number].least,
                self.tree.bounds[nodes[1].number].least,
            )
        };
        if !self.may_win(bound, least(nodes)) {
            return;
        } else if let Some(jobs) = self.waiting.as_mut().filter(|_| nodes[0].height == JOB_HEIGHT) {
            jobs.push((nodes, bound));
            if jobs.len() == BATCH {
                self.run_batch();
            }
            return;
        }
        // Boxes are too loose for points along a curve, where many pairs are nearly the farthest. A
        // geodesic between the nodes repays its cost if they are thinner than the sphere's slack.
        let outlines = self.outline(nodes[0]).zip(self.outline(nodes[1]));
        let is_thin = |(a, b): &(&Outline, &Outline)| {
            nodes[0] != nodes[1] && a.thickness + b.thickness < -bound / 1500.0
        };
        let strip = outlines.filter(is_thin).map(|(a, b)| Strip::new([a, b]));
        if strip.as_ref().is_some_and(|strip| !self.may_win(-strip.farthest(), least(nodes))) {
            return;
        } else if nodes[0].height == 0 {
            return self.scan(nodes, strip.as_ref());
        }
        let ([a, b], [c, d]) = (nodes[0].children(), nodes[1].children());
        let mut pairs = [[a, c], [b, d], [a, d], [b, c]].map(|pair| {
            (
                self.least_cost(
                    &self.tree.bounds[pair[0].number],
                    &self.tree.bounds[pair[1].number],
                ),
                least(pair),
                pair,
            )
        });
        let pairs = &mut pairs[..4 - usize::from(nodes[0] == nodes[1])];
        // A node goes before its neighbour for the closest pair, as in divide and conquer.
        let is_across = |pair: &[Node; 2]| self.is_closest && pair[0] != pair[1];
        pairs.sort_by(|p, q| {
            p.0.total_cmp(&q.0).then((is_across(&p.2), p.1).cmp(&(is_across(&q.2), q.1)))
        });
        pairs.iter().for_each(|&(bound, _, pair)| self.descend(pair, bound));
    }

    fn run_batch(&mut self) {
        let jobs = self.waiting.as_mut().map(std::mem::take).unwrap_or_default();
        let found = planum::map_on_threads(jobs, |(nodes, bound)| {
            let mut job = Self { waiting: None, ..*self };
            job.descend(nodes, bound);
            (job.cost, job.pair)
        });
        found.into_iter().for_each(|(cost, pair)| self.offer(cost, pair));
    }

    fn offer(&mut self, cost: f64, pair: [usize; 2]) {
        if self.may_win(cost, pair) {
            (self.pair, self.cost) = (pair, cost.min(self.cost));
        }
    }

    fn scan(&mut self, nodes: [Node; 2], strip: Option<&Strip>) {
        let items = nodes.map(|node| &self.tree.items[node.items()]);
        let point = |item: &Item| Bounds { min: item.at, max: item.at, least: item.row };
        let mut laid = [[[0.0; 2]; LEAF]; 2];
        for (end, strip) in (0..2).filter_map(|end| Some((end, strip?))) {
            laid[end]
                .iter_mut()
                .zip(items[end])
                .for_each(|(place, item)| *place = strip.place(end, item));
        }
        for (first, a) in items[0].iter().enumerate() {
            for (second, b) in
                items[1].iter().enumerate().skip(if nodes[0] == nodes[1] { first + 1 } else { 0 })
            {
                let pair = ordered(a.row, b.row);
                if strip.is_none_or(|strip| {
                    strip.may_pass([laid[0][first], laid[1][second]], |bound| {
                        self.may_win(-bound, pair)
                    })
                }) && self.may_win(self.least_cost(&point(a), &point(b)), pair)
                {
                    let distance = geodesic::distance(self.places[pair[0]], self.places[pair[1]]);
                    self.offer(if self.is_closest { distance } else { -distance }, pair);
                }
            }
        }
    }
}
