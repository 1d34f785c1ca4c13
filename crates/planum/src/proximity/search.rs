//! The nearest pair of edges, by descending two trees together.

use super::capsule::{Capsule, at_least, at_most};
use super::fronts::fronts;
use super::gap::Gap;
use super::set::{Set, Site};
use super::ties::Slab;
use super::tree::Edges;
use crate::index::box_tree::{BoxTree, Node};
use crate::segment::{Meeting, Segment, intersection};
use crate::{Coord, Error, Result, parallel};

/// With this many vertices in each set, the two indexes are built side by side.
const LEAST_FOR_THREADS: usize = 20_000;
/// A set with fewer vertices is indexed whole at once.
const LEAST_TO_TRIM: usize = 512;
/// After so many ties at one place, or each time that all ties have doubled from there, a slab rules out the rest.
const TIES_FOR_SLAB: usize = 32;

/// Where two sets come closest.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Nearest {
    /// Whether they have a point in common. This is exact, whereas a tiny distance may round to 0.
    pub meet: bool,
    /// The nearest `f64` to the distance.
    pub distance: f64,
    /// The place in the first set, and in the second. If they meet, the points are equal.
    pub sites: [Site; 2],
}

/// The distance and the nearest points between two sets. What lies in a polygon meets it.
///
/// Edges count in the order in which they were added, and a point is an edge of no length. Of
/// equally near pairs, the one with the first edge of `first` wins, then that of `second`.
/// Parallel edges are nearest at the first end that will do, those of `first` before those of
/// `second`; overlapping edges meet at their least common point. If no edges meet but a point, line
/// or ring lies in a polygon, the answer is the start of the first such, in `first` if possible.
///
/// The indexes take O(n log n) time and O(n) memory. The search is usually far quicker, and about
/// linear for concentric rings or parallel lines. It takes O(nm) if most pairs of edges are almost
/// equally near but do not tie, as when two fans face each other with tips that nearly coincide.
///
/// # Errors
/// [`Error::TooFewPoints`] if either set is empty.
///
/// ```
/// use planum::proximity::{Element, Set, distance};
///
/// let (mut towns, mut road) = (Set::new(), Set::new());
/// towns.add_points(&[[0, 9], [4, 3]])?;
/// road.add_line(&[[0, 0], [10, 0]])?;
/// let found = distance(&towns, &road)?;
/// assert_eq!((found.distance, found.sites[0].part), (3.0, 1));
/// assert_eq!(found.sites[1].element, Element::Edge { ring: 0, index: 0 });
/// # Ok::<(), planum::Error>(())
/// ```
pub fn distance<T: Coord>(first: &Set<T>, second: &Set<T>) -> Result<Nearest> {
    let sets = [first, second];
    if sets.iter().any(|set| set.size() == 0) {
        return Err(Error::TooFewPoints { needed: 1, found: 0 });
    }
    let is_first = sets.map(|set| set.is_first_question());
    let is_small = sets.map(|set| set.size() < LEAST_TO_TRIM);
    let trims = is_small != [true; 2] && (0..2).all(|side| is_first[side] || is_small[side]);
    let fronts = trims.then(|| fronts(sets.map(Set::whole))).flatten().unwrap_or_default();
    if (0..2).all(|side| fronts[side].is_none() && sets[side].unindexed() >= LEAST_FOR_THREADS) {
        parallel::map(sets.to_vec(), |set| _ = set.tree());
    }
    let indexes = [0, 1].map(|side| fronts[side].as_ref().unwrap_or_else(|| sets[side].tree()));
    let edges = [0, 1]
        .map(|side| Edges { vertices: sets[side].whole().vertices(), ends: &indexes[side].ends });
    let trees = indexes.map(|index| &index.nodes);
    // The first pair of edges stands until a better is found.
    let best = Best::Apart { gap: Gap::new(edges[0].get(0)[0], edges[1].get(0)), side: 0 };
    let mut search = Search {
        edges,
        trees,
        pair: [0, 0],
        best,
        reach: f64::INFINITY,
        last_tie: None,
        ties: 0,
        slab: None,
    };
    search.descend(indexes.map(|index| index.root))?;

    let meeting = |sites| Nearest { meet: true, distance: 0.0, sites };
    let site =
        |side: usize, exact, point| sets[side].site(edges[side], search.pair[side], exact, point);
    Ok(match search.best {
        Best::Meet(Meeting::Cross(at)) => meeting([0, 1].map(|side| site(side, None, at))),
        Best::Meet(Meeting::Touch(at) | Meeting::Overlap(at, _)) => {
            meeting([0, 1].map(|side| site(side, Some(at), at.to_f64())))
        }
        Best::Apart { gap, side } => {
            if let Some(sites) = first.start_within(second)? {
                return Ok(meeting(sites));
            }
            if let Some([own, other]) = second.start_within(first)? {
                return Ok(meeting([other, own]));
            }
            let end = (gap.target[0] == gap.target[1]).then_some(gap.target[0]);
            let mut sites =
                [site(side, Some(gap.point), gap.point.to_f64()), site(1 - side, end, gap.foot())];
            sites.swap(0, side);
            Nearest { meet: false, distance: gap.distance(), sites }
        }
    })
}

/// The same as [`distance`], which has the contract and an example. It finds one pair of nearest
/// points, and not the nearest neighbour of each part.
///
/// # Errors
/// As [`distance`].
pub fn nearest<T: Coord>(first: &Set<T>, second: &Set<T>) -> Result<Nearest> {
    distance(first, second)
}

#[derive(Clone, Copy)]
enum Best<T> {
    Meet(Meeting<T>),
    /// The point of the gap belongs to the set `side`.
    Apart {
        gap: Gap<T>,
        side: usize,
    },
}

struct Search<'a, T> {
    edges: [Edges<'a, T>; 2],
    trees: [&'a BoxTree<Capsule<T>>; 2],
    /// The edges of the best so far.
    pair: [u32; 2],
    best: Best<T>,
    /// No less than the least distance.
    reach: f64,
    /// A gap that ties with the best, and how often in a row it did.
    last_tie: Option<(Gap<T>, usize)>,
    ties: usize,
    /// That of a gap which was no less than the best.
    slab: Option<Slab<T>>,
}

impl<T: Coord> Search<'_, T> {
    /// Whether edges that are `gap` or more apart, and no earlier than `least`, might win.
    fn may_win(&self, gap: f64, least: [u32; 2]) -> bool {
        gap <= self.reach && (matches!(self.best, Best::Apart { .. }) || least < self.pair)
    }

    /// Whether the edges of two nodes, no earlier than `least`, can at most tie with the best, and then lose.
    #[inline]
    fn lose_ties(&mut self, numbers: [u32; 2], least: [u32; 2]) -> bool {
        let Some(slab) = self.slab.as_mut().filter(|_| least > self.pair) else { return false };
        (0..2).all(|side| {
            slab.has_node_behind(side, (self.trees[side], self.edges[side]), numbers[side])
        })
    }

    /// The depth is at most that of both trees together, which are balanced.
    fn descend(&mut self, numbers: [u32; 2]) -> Result<()> {
        let nodes = [0, 1].map(|side| self.trees[side].node(numbers[side]));
        let side = match nodes.map(Node::is_leaf) {
            [true, true] => return self.scan(nodes),
            [false, true] => 0,
            [true, false] => 1,
            [false, false] => {
                let [first, second] = nodes.map(|node| node.bound.extent());
                // Long edges side by side make nodes that never get shorter, so of two alike the
                // one with more edges is split.
                let alike = first <= 2.0 * second && second <= 2.0 * first;
                usize::from(if alike { nodes[1].len > nodes[0].len } else { second > first })
            }
        };
        let mut pairs = self.trees[side].children(numbers[side]).map(|child| {
            let (mut pair, mut nodes) = (numbers, nodes);
            (pair[side], nodes[side]) = (child, self.trees[side].node(child));
            let gap = nodes[0].bound.gap(&nodes[1].bound, self.reach);
            ((gap, nodes.map(|node| node.least)), pair)
        });
        if pairs[1].0 < pairs[0].0 {
            pairs.swap(0, 1);
        }
        for ((gap, least), pair) in pairs {
            if self.may_win(gap, least) && !self.lose_ties(pair, least) {
                self.descend(pair)?;
            }
        }
        Ok(())
    }

    fn scan(&mut self, leaves: [&Node<Capsule<T>>; 2]) -> Result<()> {
        let [own, others] = [0, 1].map(|side| self.trees[side].items(leaves[side]));
        for &a in own {
            let capsule = Capsule::of_edge(self.edges[0].get(a));
            if !self.may_win(capsule.gap(&leaves[1].bound, self.reach), [a, leaves[1].least]) {
                continue;
            }
            let is_behind = |search: &Self, side: usize, edge| {
                search
                    .slab
                    .as_ref()
                    .is_some_and(|slab| slab.has_edge_behind(side, search.edges[side], edge))
            };
            for &b in others {
                if [a, b] > self.pair && is_behind(self, 0, a) && is_behind(self, 1, b) {
                    continue;
                }
                let gap = capsule.gap(&Capsule::of_edge(self.edges[1].get(b)), self.reach);
                if self.may_win(gap, [a, b]) {
                    self.offer([a, b], gap > 0.0)?;
                }
            }
        }
        Ok(())
    }

    fn offer(&mut self, edges: [u32; 2], disjoint: bool) -> Result<()> {
        let ends = [0, 1].map(|side| self.edges[side].get(edges[side]));
        let [a, b] = ends.map(|[start, end]| Segment { start, end });
        if let Some(meeting) = if disjoint { None } else { intersection(a, b)? } {
            (self.best, self.pair, self.reach) = (Best::Meet(meeting), edges, 0.0);
        }
        let mut tie = None;
        for (side, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let Best::Apart { gap: best, .. } = self.best else { break };
            let (point, target) = (ends[side][end], ends[1 - side]);
            if at_least([point; 2], target) > self.reach {
                continue;
            }
            self.reach = self.reach.min(at_most(point, target));
            let gap = Gap::new(point, target);
            let order = gap.compare(&best);
            if order.then(edges.cmp(&self.pair)).is_lt() {
                (self.best, self.pair) = (Best::Apart { gap, side }, edges);
            }
            tie = tie.or(order.is_eq().then_some((gap, side)));
        }
        if let Some((gap, side)) = tie {
            self.note_tie(gap, side);
        }
        Ok(())
    }

    /// Many edges may tie at one vertex or along one line, but one slab serves them all.
    fn note_tie(&mut self, gap: Gap<T>, side: usize) {
        let shares_vertex =
            |last: &Gap<T>| last.point == gap.point || last.target == [gap.point; 2];
        let count =
            self.last_tie.filter(|(last, _)| shares_vertex(last)).map_or(0, |last| last.1) + 1;
        self.ties += 1;
        if count == TIES_FOR_SLAB || self.ties >= TIES_FOR_SLAB && self.ties.is_power_of_two() {
            self.slab = Some(Slab::new(gap, side));
        }
        self.last_tie = Some((gap, count));
    }
}
