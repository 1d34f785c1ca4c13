//! The closest and the farthest pair by geodesic distance, by branch and bound on pairs of nodes.

use std::cell::OnceCell;

use super::geodesic::{self, EQUATORIAL_RADIUS, POLAR_RADIUS, Place, dot};
use super::tree::{Bounds, Item, Node, Tree};

/// Geodesics are known to 15 nm, and the bounds below to about as much. So distances this near, in metres,
/// are a tie, which goes to the least pair.
const TIE: f64 = 5e-8;
/// A wider node has no [`Outline`].
const WIDEST_OUTLINE: f64 = 1e6;

/// The rows, of at least two, and their distance.
pub(crate) fn find(places: &[Place], is_closest: bool) -> ([usize; 2], f64) {
    let tree = &Tree::new(places);
    let outlines = &vec![OnceCell::new(); if is_closest { 0 } else { tree.bounds.len() }];
    let half_meridian = geodesic::distance([0.0, -90.0], [0.0, 90.0]);
    let mut search = Search {
        places,
        tree,
        outlines,
        is_closest,
        half_meridian,
        pair: [0, 1],
        cost: f64::INFINITY,
    };
    search.descend([tree.root; 2], f64::NEG_INFINITY);
    (search.pair, geodesic::distance(places[search.pair[0]], places[search.pair[1]]))
}

/// It makes a cost least: the distance, or for the farthest pair its negative.
struct Search<'a> {
    places: &'a [Place],
    tree: &'a Tree,
    outlines: &'a [OnceCell<Option<Box<Outline>>>],
    is_closest: bool,
    half_meridian: f64,
    pair: [usize; 2],
    cost: f64,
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
        let half = half_angle(chord)
            .or_else(|| Some(std::f64::consts::FRAC_PI_2 - half_angle(from_antipode)?));
        -half.map_or(over_pole, |half| over_pole.min(2.0 * half * EQUATORIAL_RADIUS))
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

    fn scan(&mut self, nodes: [Node; 2], strip: Option<&Strip>) {
        let (items, point) = (&self.tree.items, |item: &Item| Bounds {
            min: item.at,
            max: item.at,
            least: item.row,
        });
        for first in nodes[0].items() {
            for second in nodes[1].items().filter(|&second| nodes[0] != nodes[1] || second > first)
            {
                let (a, b) = (&items[first], &items[second]);
                let pair = ordered(a.row, b.row);
                if self.may_win(self.least_cost(&point(a), &point(b)), pair)
                    && strip.is_none_or(|strip| self.may_win(-strip.between(a, b), pair))
                {
                    let distance = geodesic::distance(self.places[pair[0]], self.places[pair[1]]);
                    let cost = if self.is_closest { distance } else { -distance };
                    if self.may_win(cost, pair) {
                        (self.pair, self.cost) = (pair, cost.min(self.cost));
                    }
                }
            }
        }
    }
}

/// A rectangle round some items, along their longest way, in the tangent plane at one of them.
#[derive(Clone, Debug)]
struct Outline {
    centre: Place,
    at: [f64; 3],
    east_and_north: [[f64; 3]; 2],
    corners: [[f64; 2]; 4],
    thickness: f64,
    /// How far the tangent plane may misplace an item, in a [`Strip`]. At a distance `r` on a surface of radius
    /// `R`, that plane shortens by `r³/6R²`, and the strip's coordinates differ from polar ones by under `r³/2R²`.
    slack: f64,
}

impl Outline {
    fn new(items: &[Item], bounds: &Bounds, places: &[Place]) -> Option<Self> {
        let diagonal = [0, 1, 2].map(|axis| bounds.max[axis] - bounds.min[axis]);
        let reach = Some(dot(diagonal, diagonal).sqrt()).filter(|&reach| reach < WIDEST_OUTLINE)?;
        let Item { at, row } = items[items.len() / 2];
        let [east, north, _] = geodesic::compass(places[row]);
        let slack = reach.powi(3) / POLAR_RADIUS.powi(2);
        let mut outline = Self {
            centre: places[row],
            at,
            east_and_north: [east, north],
            corners: [[0.0; 2]; 4],
            thickness: 0.0,
            slack,
        };
        let axis = bounds.longest_axis();
        let end = |value: f64| {
            items.iter().find(|item| item.at[axis] == value).map(|item| outline.offset(item))
        };
        let (from, to) = (end(bounds.min[axis])?, end(bounds.max[axis])?);
        let (sin, cos) = (to[1] - from[1]).atan2(to[0] - from[0]).sin_cos();
        let [mut min, mut max] = [[0.0_f64; 2]; 2];
        for [x, y] in items.iter().map(|item| outline.offset(item)) {
            let turned = [x * cos + y * sin, y * cos - x * sin];
            (min, max) =
                ([0, 1].map(|k| min[k].min(turned[k])), [0, 1].map(|k| max[k].max(turned[k])));
        }
        outline.corners = [min, [max[0], min[1]], max, [min[0], max[1]]]
            .map(|[x, y]| [x * cos - y * sin, x * sin + y * cos]);
        outline.thickness = max[1] - min[1];
        Some(outline)
    }

    fn offset(&self, item: &Item) -> [f64; 2] {
        self.east_and_north.map(|axis| dot([0, 1, 2].map(|k| item.at[k] - self.at[k]), axis))
    }
}

/// Two outlines laid flat along the geodesic between their centres, in Fermi coordinates. The surface has
/// positive curvature, so no way on it is longer than the same way on this strip.
struct Strip<'a> {
    outlines: [&'a Outline; 2],
    length: f64,
    /// The sine and the cosine of the geodesic's azimuth at each end.
    headings: [(f64, f64); 2],
}

impl<'a> Strip<'a> {
    fn new(outlines: [&'a Outline; 2]) -> Self {
        let (length, azimuths) = geodesic::way(outlines[0].centre, outlines[1].centre);
        Self { outlines, length, headings: azimuths.map(|azimuth| azimuth.to_radians().sin_cos()) }
    }

    /// No less than the distance between the places at these offsets from its two ends.
    fn bound(&self, offsets: [[f64; 2]; 2]) -> f64 {
        let [a, b] = [0, 1].map(|end| {
            let ([east, north], (sin, cos)) = (offsets[end], self.headings[end]);
            [east * sin + north * cos, east * cos - north * sin]
        });
        ((self.length + b[0] - a[0]).powi(2) + (b[1] - a[1]).powi(2)).sqrt()
            + self.outlines[0].slack
            + self.outlines[1].slack
    }

    fn between(&self, a: &Item, b: &Item) -> f64 {
        self.bound([self.outlines[0].offset(a), self.outlines[1].offset(b)])
    }

    fn farthest(&self) -> f64 {
        let pairs =
            self.outlines[0].corners.iter().flat_map(|&a| self.outlines[1].corners.map(|b| [a, b]));
        pairs.map(|offsets| self.bound(offsets)).fold(0.0, f64::max)
    }
}
