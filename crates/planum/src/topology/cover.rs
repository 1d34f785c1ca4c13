//! Which operands cover the face on the left of each half of an arrangement.
//!
//! One tour goes round a spanning tree of each connected component, and carries the winding numbers of all owners
//! across the other arcs. It ends as it began, so it can leave off to tour a component that lies in the face at hand.

use super::arrangement::Arrangement;
use super::below::Below;
use super::edges::{Owner, Rule};
use super::mesh::NONE;
use crate::kernel::predicates::turn;
use crate::segment::crossing;
use crate::{Coord, Point, Turn};

/// In the forest of nodes, a root has this bit, and then the number of its component.
const ROOT: u32 = 1 << 31;

/// The flag of a half whose arc is in a spanning tree, and that of one from which a component hangs.
const IN_TREE: u8 = 1;
const HAS_CHILDREN: u8 = 2;

struct Component<T> {
    least: Point<T>,
    /// A half at that vertex; once it is known, one that has the outside on its left.
    half: u32,
    /// The edge that ends at that vertex, if it is no node.
    edge: u32,
    /// The next component in the same face.
    sibling: u32,
}

#[derive(Default)]
pub(crate) struct Covers<T> {
    /// For each half of the graph, a bit for each operand that covers its left. Until the tour comes by, it has
    /// the flags that guide that.
    pub left: Vec<u8>,
    parents: Vec<u32>,
    components: Vec<Component<T>>,
    /// For each half, the first component that hangs from it; and last, that of those in no face of another.
    children: Vec<u32>,
    windings: Vec<i32>,
    /// The halves at which tours were left off, each with the one at which it began.
    pending: Vec<[u32; 2]>,
    below: Below<T>,
}

#[inline(always)]
fn root(parents: &mut [u32], mut node: u32) -> usize {
    while let parent @ ..ROOT = parents[node as usize] {
        let beyond =
            Some(parents[parent as usize]).filter(|&beyond| beyond < ROOT).unwrap_or(parent);
        (parents[node as usize], node) = (beyond, beyond);
    }
    node as usize
}

impl<T: Coord> Covers<T> {
    pub fn find(&mut self, graph: &Arrangement<T>) {
        self.find_components(graph);
        self.nest(graph);
        self.tour(graph);
    }

    /// For arcs that are the boundary of one region, with that on their left.
    pub fn find_by_weights(&mut self, graph: &Arrangement<T>) {
        let weights = graph
            .arcs
            .iter()
            .map(|arc| graph.edges.terms(arc.label).map(|term| term.weight).sum::<i32>());
        self.left.clear();
        self.left.extend(weights.flat_map(|weight| [weight > 0, weight < 0].map(u8::from)));
    }

    fn find_components(&mut self, graph: &Arrangement<T>) {
        let Self { parents, left, components, .. } = self;
        parents.clear();
        parents.resize(graph.nodes.len(), NONE);
        left.clear();
        left.resize(graph.around.len(), 0);
        left.push(HAS_CHILDREN);
        for (half, arc) in graph.originals() {
            let (from, to) = (root(parents, arc.nodes[0]), root(parents, arc.nodes[1]));
            if from != to {
                parents[to] = from as u32;
                left[half as usize..][..2].fill(IN_TREE);
            }
        }
        components.clear();
        for (half, arc) in graph.originals() {
            let own = root(parents, arc.nodes[0]);
            if parents[own] == NONE {
                // The first arc of a component starts where an edge does.
                parents[own] = ROOT | components.len() as u32;
                components.push(Component {
                    least: graph.direction(half).start,
                    half,
                    edge: NONE,
                    sibling: NONE,
                });
            }
            let component = &mut components[(parents[own] - ROOT) as usize];
            let mut offer = |place: Point<T>, half: u32, edge: u32| {
                if place.precedes(component.least) {
                    *component = Component { least: place, half, edge, sibling: NONE };
                }
            };
            // No crossing is the least, since edges go on past it.
            for side in [0, 1] {
                graph
                    .edges
                    .places
                    .get(arc.nodes[side as usize] as usize)
                    .into_iter()
                    .for_each(|&place| offer(place, half + side, NONE));
            }
            (arc.edges[0]..arc.edges[1])
                .for_each(|edge| offer(graph.nodes.segments[edge as usize].end, half, edge));
        }
        for component in components {
            component.half = match graph.nodes.segments.get(component.edge as usize..) {
                Some([before, after, ..]) => {
                    component.half
                        + u32::from(turn(before.start, before.end, after.end) == Turn::Left)
                }
                _ => graph.first[graph.origin(component.half) as usize],
            };
        }
    }

    /// Hangs each component from the nearest half below it.
    fn nest(&mut self, graph: &Arrangement<T>) {
        let Self { components, children, below, left, .. } = self;
        children.clear();
        children.resize(graph.around.len() + 1, NONE);
        if components.len() > 1 {
            below.start(components.iter().map(|component| component.least).zip(0..));
            let reaches = |node: u32| {
                let (crossing, segment) =
                    (graph.nodes.crossing(node), |edge: u32| graph.nodes.segments[edge as usize]);
                move |x: T| match crossing {
                    Some((_, rounded)) if rounded.x != x.approx() => rounded.x > x.approx(),
                    Some(([a, b], rounded)) => {
                        crossing::compare_x(segment(a), segment(b), rounded, x).is_ge()
                    }
                    None => graph.edges.places[node as usize].x >= x,
                }
            };
            for (half, arc) in graph.originals() {
                below.move_to(reaches(arc.nodes[0]));
                for &edge in &graph.nodes.segments[arc.edges[0] as usize..arc.edges[1] as usize] {
                    below.line_to(edge, |x| edge.end.x >= x, [half, half + 1]);
                }
                below.line_to(
                    graph.nodes.segments[arc.edges[1] as usize],
                    reaches(arc.nodes[1]),
                    [half, half + 1],
                );
            }
            below.finish(|component, half| components[component as usize].sibling = half);
        }
        for (component, at) in components.iter_mut().zip(0..) {
            let parent = graph.around.len().min(component.sibling as usize);
            left[parent] |= HAS_CHILDREN;
            component.sibling = std::mem::replace(&mut children[parent], at);
        }
    }

    fn tour(&mut self, graph: &Arrangement<T>) {
        let Self { left, components, children, windings, pending, .. } = self;
        windings.clear();
        windings.resize(graph.edges.owners.len(), 0);
        // How many owners of each operand hold the face at hand.
        let mut holders = [0_i32; 2];
        let (mut half, mut start) = (graph.around.len() as u32, NONE);
        loop {
            while left[half as usize] & HAS_CHILDREN != 0
                && let Some(child) = components.get(children[half as usize] as usize)
            {
                children[half as usize] = child.sibling;
                pending.push([half, start]);
                (half, start) = (child.half, child.half);
            }
            if start == NONE {
                return;
            }
            let cover = u8::from(holders[0] > 0) + 2 * u8::from(holders[1] > 0);
            if std::mem::replace(&mut left[half as usize], cover) & IN_TREE != 0 {
                half ^= 1;
            } else {
                for term in graph.edges.terms(graph.arc(half).label) {
                    let (winding, Owner { operand, rule }) = (
                        &mut windings[term.owner as usize],
                        graph.edges.owners[term.owner as usize],
                    );
                    let before = rule.holds(*winding);
                    *winding += if half.is_multiple_of(2) { -term.weight } else { term.weight };
                    holders[usize::from(operand % 2)] +=
                        i32::from(rule.holds(*winding)) - i32::from(before);
                }
            }
            half = graph.around[half as usize];
            if half == start {
                [half, start] = pending.pop().unwrap_or([NONE; 2]);
            }
        }
    }
}

impl Rule {
    #[inline(always)]
    fn holds(self, winding: i32) -> bool {
        match self {
            Self::EvenOdd | Self::Closed => winding % 2 != 0,
            Self::NonZero => winding != 0,
            Self::Positive => winding > 0,
            Self::Line => false,
        }
    }
}
