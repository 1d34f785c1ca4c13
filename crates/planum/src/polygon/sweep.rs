//! One sweep over the vertices that finds where rings meet, and which lies in which.
//!
//! Vertices are met in the order of x, then y, so no edge is vertical to the sweep. As in Shamos
//! and Hoey's method only neighbours in the status are compared, but late: two edges are in order
//! when they become neighbours, and must still be so at the vertex that parts them. That takes two
//! orientation tests a vertex, and finds a crossing if there is one.

use std::iter::successors;

use super::outline::Outline;
use super::touch::Touches;
use super::{Problem, ProblemKind};
use crate::index::ordering::Sort;
use crate::index::sort::{Buckets, Grouped};
use crate::index::status::{Handle, Status};
use crate::kernel::predicates::{cross_sign, turn};
use crate::segment::relation::meeting;
use crate::segment::{Meeting, Segment};
use crate::{Coord, Point, Turn};

/// How rings lie that are simple and meet only by touching.
pub(super) struct Topology {
    /// One for each ring; `None` until the sweep reaches it.
    pub nesting: Vec<Option<Nesting>>,
    pub touches: Touches,
}

#[derive(Clone, Copy)]
pub(super) struct Nesting {
    /// The innermost ring around this one.
    pub parent: Option<usize>,
    counter_clockwise: bool,
}

/// An edge from its lesser end to its greater.
#[derive(Clone, Copy)]
struct Span<T> {
    left: Point<T>,
    right: Point<T>,
    edge: u32,
}

struct Sweep<'a, T> {
    outline: &'a Outline<T>,
    /// Its values are positions in `spans`, which are reused so that they stay in the cache.
    status: Status,
    spans: Vec<Span<T>>,
    free: Vec<u32>,
    /// The place of each edge that the sweep has reached.
    places: Vec<Option<Handle>>,
    topology: Topology,
}

/// Fails with an intersection that no valid polygon has.
pub(super) fn sweep<T: Coord>(outline: &Outline<T>) -> Result<Topology, Problem> {
    let rings = outline.rings.len();
    let mut sweep = Sweep {
        outline,
        status: Status::new(),
        spans: Vec::new(),
        free: Vec::new(),
        places: vec![None; outline.points.len()],
        topology: Topology { nesting: vec![None; rings], touches: Touches::new(rings) },
    };
    // Strips of x are sorted and swept one by one, while each is in the cache.
    const STRIP: usize = 1024;
    let keys = outline.points.iter().map(|point| point.x.approx());
    let buckets = Buckets::covering(keys.clone(), 1 + outline.points.len() / STRIP);
    let strips = Grouped::new(buckets.count(), keys.map(|x| buckets.of(x)).zip(0_u32..));
    let (mut events, mut sorter) = (Vec::new(), Grouped::default());
    for strip in 0..buckets.count() {
        events.clear();
        events.extend(strips.group(strip).iter().map(|&vertex| (outline.point(vertex), vertex)));
        let sorted = sorter.sort_from(&events, |event| event.0.x.approx(), |a, b| a.0.order(b.0));
        for here in sorted.chunk_by(|a, b| a.0 == b.0) {
            let (point, vertex) = here[0];
            if here.len() > 1 || sweep.lone_vertex(point, vertex).is_none() {
                sweep.junction(point, here.iter().map(|event| event.1))?;
            }
        }
    }
    Ok(sweep.topology)
}

impl<T: Coord> Sweep<'_, T> {
    /// Passes a vertex that is clear of all edges but its own. Any other changes nothing.
    #[inline(always)]
    fn lone_vertex(&mut self, point: Point<T>, vertex: u32) -> Option<()> {
        let spans = self.spans_at(point, vertex);
        match spans.map(|span| self.places[span.edge as usize]) {
            [None, None] => {
                let bend = turn(point, spans[0].right, spans[1].right);
                let above = self.first_not_below(point);
                if bend == Turn::Collinear || !self.lies(point, Turn::Right, above) {
                    return None;
                }
                let lower = usize::from(bend == Turn::Right);
                self.insert(above, spans[lower]);
                self.insert(above, spans[1 - lower]);
            }
            [Some(first), Some(second)] => {
                let in_order = self.status.above(first) == Some(second);
                let (lower, upper) = if in_order { (first, second) } else { (second, first) };
                if self.status.above(lower) != Some(upper) || !self.is_clear(point, lower, upper) {
                    return None;
                }
                self.remove(lower);
                self.remove(upper);
            }
            [first, second] => {
                let (place, next) = (first.or(second)?, spans[usize::from(first.is_some())]);
                if !self.is_clear(point, place, place) {
                    return None;
                }
                self.spans[self.status.value(place) as usize] = next;
                self.places[next.edge as usize] = Some(place);
            }
        }
        Some(())
    }

    /// Passes a point with any number of vertices and edges on it.
    #[inline(never)]
    fn junction(
        &mut self,
        point: Point<T>,
        vertices: impl Iterator<Item = u32>,
    ) -> Result<(), Problem> {
        let (ending, mut leaving): (Vec<_>, Vec<_>) = vertices
            .flat_map(|vertex| self.spans_at(point, vertex))
            .partition(|span| span.right == point);
        let holds = |place: &Handle| {
            let span = self.span(*place);
            span.right == point || turn(span.left, span.right, point) == Turn::Collinear
        };
        let start = match ending.first() {
            Some(span) => self.places[span.edge as usize],
            None => self.first_not_below(point),
        };
        let above = successors(start, |&at| self.status.above(at)).find(|at| !holds(at));
        let downwards = successors(self.status.below(above), |&at| self.status.below(at));
        let arriving: Vec<_> = downwards.take_while(holds).collect();
        let below = self.status.below(arriving.last().copied().or(above));

        let starting = leaving.len();
        leaving.extend(arriving.iter().map(|&at| self.span(at)).filter(|span| span.right != point));
        if arriving.len() - (leaving.len() - starting) != ending.len()
            || !self.lies(point, Turn::Left, below)
            || !self.lies(point, Turn::Right, above)
        {
            return Err(self.crossing());
        }

        let by_angle = |a: &Span<T>, b: &Span<T>| cross_sign(point, b.right, point, a.right);
        leaving.sort_with(|a, b| by_angle(a, b).then(a.edge.cmp(&b.edge)));
        if let Some(pair) = leaving.windows(2).find(|pair| by_angle(&pair[0], &pair[1]).is_eq()) {
            return Err(self.clash(ProblemKind::RingsOverlap, point.to_f64(), pair[0], pair[1]));
        }
        let around = leaving.iter().copied().chain(arriving.iter().map(|&at| self.span(at)));
        let rings = around.map(|span| self.outline.ring_of(span.edge)).collect();
        self.topology.touches.add(self.outline, point.to_f64(), rings)?;

        arriving.into_iter().for_each(|place| self.remove(place));
        leaving.into_iter().for_each(|span| self.insert(above, span));
        Ok(())
    }

    /// The crossing that has put the status out of order.
    #[cold]
    fn crossing(&self) -> Problem {
        let spans = successors(self.status.above(None), |&at| self.status.above(at));
        let spans = spans.map(|at| self.span(at));
        let segment = |span: Span<T>| Segment { start: span.left, end: span.right };
        let mut neighbours = spans.clone().zip(spans.skip(1));
        let found = neighbours.find_map(|(a, b)| match meeting(segment(a), segment(b))? {
            Meeting::Cross(at) => Some(self.clash(ProblemKind::RingsCross, at, a, b)),
            _ => None,
        });
        found.expect("neighbours that were in order and no longer are have crossed")
    }

    fn clash(&self, kind: ProblemKind, at: Point<f64>, a: Span<T>, b: Span<T>) -> Problem {
        let [a, b] = [a, b].map(|span| self.outline.ring_of(span.edge));
        let kind = if a == b { ProblemKind::SelfIntersection } else { kind };
        self.outline.problem(kind, at, [a.max(b), a.min(b)])
    }

    /// The two edges of a vertex. The left end of one that ends here is not looked at again, so both
    /// ends of it are given as `point`.
    #[inline(always)]
    fn spans_at(&self, point: Point<T>, vertex: u32) -> [Span<T>; 2] {
        let (before, after) = self.outline.neighbours(vertex);
        let span = |other: Point<T>, edge| {
            let right = [point, other][usize::from(point.precedes(other))];
            Span { left: point, right, edge }
        };
        [span(self.outline.point(before), before), span(self.outline.point(after), vertex)]
    }

    #[inline(always)]
    fn span(&self, place: Handle) -> Span<T> {
        self.spans[self.status.value(place) as usize]
    }

    #[inline(always)]
    fn first_not_below(&self, point: Point<T>) -> Option<Handle> {
        self.status.partition_point(|slot| {
            let span = &self.spans[slot as usize];
            turn(span.left, span.right, point) == Turn::Left
        })
    }

    /// Whether `point` is on this side of the edge at `place`, if there is one.
    #[inline(always)]
    fn lies(&self, point: Point<T>, side: Turn, place: Option<Handle>) -> bool {
        place.map(|at| self.span(at)).is_none_or(|span| turn(span.left, span.right, point) == side)
    }

    /// Whether `point` is strictly between the edge below `lower` and the edge above `upper`.
    #[inline(always)]
    fn is_clear(&self, point: Point<T>, lower: Handle, upper: Handle) -> bool {
        self.lies(point, Turn::Left, self.status.below(lower))
            && self.lies(point, Turn::Right, self.status.above(upper))
    }

    #[inline]
    fn insert(&mut self, above: Option<Handle>, span: Span<T>) {
        let ring = self.outline.ring_of(span.edge);
        if self.topology.nesting[ring].is_none() {
            // A ring's first edge has the ring's inside above it.
            let parent = self.status.below(above).and_then(|at| self.ring_above(self.span(at)));
            let counter_clockwise = self.runs_rightwards(span);
            self.topology.nesting[ring] = Some(Nesting { parent, counter_clockwise });
        }
        let slot = self.free.pop().unwrap_or_else(|| {
            self.spans.push(span);
            self.spans.len() as u32 - 1
        });
        self.spans[slot as usize] = span;
        self.places[span.edge as usize] = Some(self.status.insert_below(above, slot));
    }

    #[inline]
    fn remove(&mut self, place: Handle) {
        self.free.push(self.status.value(place));
        self.status.remove(place);
    }

    fn runs_rightwards(&self, span: Span<T>) -> bool {
        self.outline.point(span.edge) == span.left
    }

    /// The innermost ring around the region just above an edge.
    fn ring_above(&self, span: Span<T>) -> Option<usize> {
        let ring = self.outline.ring_of(span.edge);
        let Nesting { parent, counter_clockwise } = self.topology.nesting[ring]?;
        if counter_clockwise == self.runs_rightwards(span) { Some(ring) } else { parent }
    }
}
