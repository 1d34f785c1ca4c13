//! Paths through an arrangement, rounded so that they still do not cross.

use super::arrangement::Arrangement;
use super::chains::Chains;
use super::lattice::Lattice;
use super::rounding::{Chord, Rounder};
use super::vertex::orient;
use crate::index::ordering::Sort;
use crate::kernel::predicates::cross_sign;
use crate::kernel::working::Working;
use crate::segment::Segment;

#[derive(Default)]
pub(crate) struct Walks<T> {
    pub lattice: Lattice,
    /// One that is closed ends with its first point.
    pub chains: Chains<T>,
    /// The node or vertex of each point, until the walks are [bent](Self::pull_taut).
    pub nodes: Vec<u32>,
    /// How many of the last walks close on themselves with no end.
    pub loops: usize,
    /// The points that rounding may have moved.
    moved: Vec<usize>,
    /// For each half, whether it is yet to be walked.
    is_waiting: Vec<bool>,
    is_last: Vec<bool>,
    is_active: Vec<bool>,
}

impl<T: Working> Walks<T> {
    fn clear(&mut self, halves: usize) {
        self.chains.clear();
        self.nodes.clear();
        self.moved.clear();
        self.loops = 0;
        self.is_waiting.clear();
        self.is_waiting.resize(halves, false);
    }

    /// Walks round each face of a region, with that on the left. `is_inside` tells of the left of a half.
    #[inline]
    pub fn trace_boundary(&mut self, graph: &Arrangement<T>, is_inside: impl Fn(u32) -> bool) {
        self.clear(graph.around.len());
        for (half, _) in graph.originals() {
            let sides = [is_inside(half), is_inside(half + 1)];
            self.is_waiting[half as usize..][..2]
                .copy_from_slice(&[sides[0] & !sides[1], sides[1] & !sides[0]]);
        }
        let is_boundary = |half: &u32| is_inside(*half) != is_inside(half ^ 1);
        for first in 0..graph.around.len() as u32 {
            if self.is_waiting[first as usize] {
                self.walk(graph, first, true, |back| {
                    let mut others = graph.others(back).filter(is_boundary);
                    (others.next(), move || others.next().is_none())
                });
            }
        }
    }

    /// Walks once along each arc that `is_selected`, as far as no other selected arc branches off.
    pub fn trace_lines(&mut self, graph: &Arrangement<T>, is_selected: impl Fn(u32) -> bool) {
        self.clear(graph.around.len());
        for (half, _) in graph.originals().filter(|&(half, _)| is_selected(half)) {
            self.is_waiting[half as usize..][..2].fill(true);
        }
        let only_other = |half: u32| {
            let mut others = graph.others(half).filter(|&other| is_selected(other));
            others.next().filter(|_| others.next().is_none())
        };
        for are_closed in [false, true] {
            for first in 0..graph.around.len() as u32 {
                if self.is_waiting[first as usize] && (are_closed || only_other(first).is_none()) {
                    self.walk(graph, first, are_closed, |back| (only_other(back), || true));
                }
            }
        }
    }

    /// Given the half by which to go back, `onward` gives the next, and a test of whether no others are there.
    #[inline(always)]
    fn walk<F: FnOnce() -> bool>(
        &mut self,
        graph: &Arrangement<T>,
        first: u32,
        is_closed: bool,
        onward: impl Fn(u32) -> (Option<u32>, F),
    ) {
        let (start, mut half) = (self.nodes.len(), first);
        if !is_closed {
            self.push(graph, graph.origin(first));
        }
        loop {
            self.is_waiting[half as usize & !1..][..2].fill(false);
            for vertex in graph.inner_vertices(half) {
                self.nodes.push(vertex);
                self.chains.points.push(graph.edges.places[vertex as usize]);
            }
            let (node, (next, is_alone)) = (graph.origin(half ^ 1), onward(half ^ 1));
            let is_straight = |next: u32| {
                let (a, b) = (graph.direction(half ^ 1), graph.direction(next));
                graph.arc(half).edges[1 - half as usize % 2]
                    == graph.arc(next).edges[next as usize % 2]
                    || cross_sign(a.start, a.end, b.start, b.end).is_eq()
            };
            if !(graph.nodes.crossing(node).is_some()
                && next.is_some_and(is_straight)
                && is_alone())
            {
                self.push(graph, node);
            }
            match next {
                Some(next) if next == first => break self.push(graph, self.nodes[start]),
                Some(next) => half = next,
                None => break,
            }
        }
        self.chains.finish(0);
        self.loops += usize::from(is_closed);
    }

    #[inline(always)]
    fn push(&mut self, graph: &Arrangement<T>, node: u32) {
        let place = match graph.nodes.crossed(node) {
            None => graph.edges.places[node as usize],
            Some((edges, rounded)) => {
                let is_slanted =
                    |Segment { start, end }: Segment<T>| (start.x != end.x) & (start.y != end.y);
                if is_slanted(edges[0]) | is_slanted(edges[1]) {
                    self.moved.push(self.nodes.len());
                }
                self.lattice.place(edges, rounded)
            }
        };
        self.nodes.push(node);
        self.chains.points.push(place);
    }

    /// Bends the edges that rounding took past a vertex. It says whether that, or the meeting of two vertices,
    /// changed how the walks join. They then still wind once round the region, but may run along one another.
    pub fn pull_taut(&mut self, graph: &mut Arrangement<T>) -> bool {
        if self.moved.is_empty() {
            return false;
        }
        let (suspects, mut is_changed) = self.suspects(graph);
        if suspects.is_empty() {
            return false;
        }
        let points = &self.chains.points;
        let rounder = Rounder::on(self.lattice, points.iter().copied());
        let vertex = |at: usize| graph.nodes.vertex(&graph.edges, self.nodes[at]);
        let (mut bent, mut suspects) = (Chains::default(), suspects.into_iter().peekable());
        for (at, &point) in points.iter().enumerate() {
            bent.points.push(point);
            if suspects.next_if_eq(&(at as u32)).is_some() && !self.is_last[at] {
                let ends = std::cell::LazyCell::new(|| [vertex(at), vertex(at + 1)]);
                let side = |pin: u32| orient(&ends[0], &ends[1], &vertex(pin as usize));
                rounder.pull_taut([point, points[at + 1]], side, &mut bent.points);
            } else if self.is_last[at] {
                bent.finish(0);
            }
        }
        is_changed |= bent.points.len() > points.len();
        self.chains = bent;
        is_changed
    }

    /// The edges that have another vertex very near, ascending; and whether two vertices may be at one place.
    fn suspects(&mut self, graph: &mut Arrangement<T>) -> (Vec<u32>, bool) {
        let Self { chains: Chains { points, ends }, nodes, is_last, is_active, lattice, .. } = self;
        for flags in [&mut *is_last, &mut *is_active] {
            flags.clear();
            flags.resize(points.len(), false);
        }
        ends.iter().for_each(|&end| is_last[end - 1] = true);
        self.moved.iter().for_each(|&at| is_active[at.saturating_sub(1)..=at].fill(true));
        // The last point of a walk has an edge of no length.
        let end = |edge: usize| edge + usize::from(!is_last[edge]);
        graph.nodes.boxes.fill(
            (0..points.len())
                .map(|at| Segment { start: points[at], end: points[end(at)] }.approx()),
        );
        let (mut suspects, mut has_equals) = (Vec::new(), false);
        let is_done = graph.nodes.boxes.pairs(ends, is_active, &mut |pairs| {
            let mut test = |edge: usize, pin: usize| {
                let (chord, place) =
                    (Segment { start: points[edge], end: points[end(edge)] }, points[pin]);
                if chord.bounds().contains(place)
                    & (nodes[pin] != nodes[edge])
                    & (nodes[pin] != nodes[end(edge)])
                    && Chord::new(*lattice, [chord.start, chord.end]).is_near_point(place)
                {
                    has_equals |= place == chord.start || place == chord.end;
                    suspects.push(edge as u32);
                }
            };
            for &[a, b] in pairs {
                test(a as usize, b as usize);
                test(b as usize, a as usize);
            }
        });
        if !is_done {
            return ((0..points.len() as u32).collect(), true);
        }
        suspects.sort_with(Ord::cmp);
        suspects.dedup();
        (suspects, has_equals)
    }
}
