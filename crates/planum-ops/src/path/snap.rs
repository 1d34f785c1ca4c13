//! Paths that start or end on an edge.
//!
//! Such a place becomes a node through which no other path may pass, beside the arcs that it lies on.
//! So no query changes the answer to another.

use planum::geometry::{Builder, GeometryType};
use planum::proximity::{self, Element, Set};

use super::lines::shares;
use super::{Network, Ruler};
use crate::earth::Nearby;
use crate::{Result, Written};

/// A place on an arc, between its nodes.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    arc: usize,
    /// The vertex of the arc's course that is at the place, or the last before it.
    vertex: usize,
    pub place: Written,
}

/// Where a path starts or ends.
#[derive(Clone, Copy, Debug)]
pub enum End {
    Node(usize),
    Cut(Cut),
}

fn floats(course: &[Written]) -> Vec<[f64; 2]> {
    course.iter().map(|place| place.nearest()).collect()
}

/// The line of a set that is nearest to a point, the vertex at or before the nearest place, and that
/// place unless it is the vertex.
fn nearest(lines: &Set<f64>, point: [f64; 2]) -> Result<(usize, usize, Option<[f64; 2]>)> {
    let [_, site] = proximity::distance(Set::new().add_points(&[point])?, lines)?.sites;
    Ok(match site.element {
        Element::Vertex { index, .. } => (site.part, index, None),
        Element::Edge { index, .. } => (site.part, index, Some(site.point.into())),
        Element::Interior => (site.part, 0, None),
    })
}

impl Network {
    fn lines(&self, map: impl Fn([f64; 2]) -> [f64; 2]) -> Result<Set<f64>> {
        let mut lines = Set::new();
        for arc in 0..self.arcs.len() {
            lines.add_line(&floats(&self.course(arc)).into_iter().map(&map).collect::<Vec<_>>())?;
        }
        Ok(lines)
    }

    /// The place on an arc that is nearest to `point`, if there are arcs with places.
    pub(super) fn nearest_on_arc(&self, point: Written) -> Result<Option<End>> {
        if self.arcs.is_empty() || self.places.is_empty() {
            return Ok(None);
        }
        let [x, y] = point.nearest();
        let (arc, vertex, between) = if self.ruler == Ruler::Plane {
            nearest(self.arc_lines.get_or(|| self.lines(|place| place))?, [x, y])?
        } else {
            self.nearest_on_earth([x, y])?
        };
        let (course, (from, to, _)) = (self.course(arc), self.arcs[arc]);
        let place = between.map_or(course[vertex], Written::from);
        let is_at = |at: usize| course[at].nearest() == place.nearest();
        Ok(Some(if vertex == 0 && is_at(0) {
            End::Node(from)
        } else if vertex + 2 >= course.len() && is_at(course.len() - 1) {
            End::Node(to)
        } else {
            End::Cut(Cut { arc, vertex, place })
        }))
    }

    /// As [`nearest`], on a map that is true to scale at the point.
    fn nearest_on_earth(&self, [x, y]: [f64; 2]) -> Result<(usize, usize, Option<[f64; 2]>)> {
        let (scale, turned) =
            (y.to_radians().cos(), |degrees: f64| degrees - 360.0 * (degrees / 360.0).round());
        let mut best = (f64::INFINITY, 0, 0, [[0.0; 2]; 2]);
        let nearby = self.nearby_arcs.get_or(|| {
            let mut lines = Builder::new();
            for arc in 0..self.arcs.len() {
                lines.push(GeometryType::LineString, [[floats(&self.course(arc))]])?;
            }
            Nearby::new(&lines.finish()?, false)
        })?;
        for arc in nearby.almost_nearest([x, y.clamp(-90.0, 90.0)]) {
            for (vertex, pair) in floats(&self.course(arc)).windows(2).enumerate() {
                let east = turned(pair[0][0] - x);
                let ends = [
                    [east * scale, pair[0][1] - y],
                    [(east + turned(pair[1][0] - pair[0][0])) * scale, pair[1][1] - y],
                ];
                let distance = planum::distance_to_segment([0.0; 2], ends[0], ends[1])?;
                if distance < best.0 {
                    best = (distance, arc, vertex, ends);
                }
            }
        }
        let (_, arc, vertex, ends) = best;
        let (_, end, between) = nearest(Set::new().add_line(&ends)?, [0.0; 2])?;
        Ok((arc, vertex + end, between.map(|[east, north]| [x + east / scale, y + north])))
    }

    /// Each arc along the line of a cut, with the vertex at or before the cut on that arc. A road has
    /// one for each way.
    fn arcs_through(&self, cut: Cut) -> Vec<(usize, usize)> {
        let ((from, to, _), course) = (self.arcs[cut.arc], floats(&self.course(cut.arc)));
        let is_vertex = course[cut.vertex] == cut.place.nearest();
        let forward =
            self.arcs_between(from, to).iter().filter(|&&arc| floats(&self.course(arc)) == course);
        let backward = self
            .arcs_between(to, from)
            .iter()
            .filter(|&&arc| floats(&self.course(arc)).iter().rev().eq(&course));
        let mirrored = course.len() - 1 - cut.vertex - usize::from(!is_vertex);
        forward.map(|&arc| (arc, cut.vertex)).chain(backward.map(|&arc| (arc, mirrored))).collect()
    }

    /// The nodes of each trip's ends, with new ones for the cuts.
    pub(super) fn attach(&mut self, trips: &[[End; 2]]) -> Result<Vec<[usize; 2]>> {
        let (mut all, mut pieces) = (Vec::new(), Vec::new());
        for trip in trips {
            // For each end, its node and where it is on each arc.
            let [(start, leaving), (mut goal, arriving)] = trip.map(|end| match end {
                End::Node(node) => (node, Vec::new()),
                End::Cut(cut) => {
                    self.cuts.push(cut.place);
                    self.ends_only.push(self.nodes);
                    self.nodes += 1;
                    (self.nodes - 1, self.arcs_through(cut))
                }
            });
            if matches!(trip, [End::Cut(a), End::Cut(b)] if (a.arc, a.place) == (b.arc, b.place)) {
                goal = start;
            }
            for &(arc, vertex) in &leaving {
                pieces.extend(self.piece(arc, Some((start, vertex)), None)?);
                for &(_, last) in arriving.iter().filter(|on| on.0 == arc) {
                    pieces.extend(self.piece(arc, Some((start, vertex)), Some((goal, last)))?);
                }
            }
            for &(arc, vertex) in &arriving {
                pieces.extend(self.piece(arc, None, Some((goal, vertex)))?);
            }
            all.push([start, goal]);
        }
        for (arc, course) in pieces {
            self.courses.pieces.insert(self.arcs.len(), course);
            self.arcs.push(arc);
            self.arc_order.take();
        }
        Ok(all)
    }

    /// The part of an arc between two cuts, each given as its node and its vertex, or else the arc's own
    /// ends. There is none if they are the wrong way round.
    fn piece(
        &self,
        arc: usize,
        from: Option<(usize, usize)>,
        to: Option<(usize, usize)>,
    ) -> Result<Option<Piece>> {
        let (course, (first, last, weight)) = (self.course(arc), self.arcs[arc]);
        let place = |cut: Option<(usize, usize)>, own: usize| {
            cut.and_then(|cut| self.place(cut.0)).unwrap_or(course[own])
        };
        let (start, end) = (place(from, 0), place(to, course.len() - 1));
        let (from, to) = (from.unwrap_or((first, 0)), to.unwrap_or((last, course.len() - 1)));
        let along = |vertex: usize, place| {
            Ok::<_, crate::Error>((vertex, self.ruler.length(&[course[vertex], place])?))
        };
        if along(from.1, start)? > along(to.1, end)? {
            return Ok(None);
        }
        let stretches = [
            [&course[..=from.1], &[start]].concat(),
            [&[start], &course[from.1 + 1..to.1 + 1], &[end]].concat(),
            [&[end], &course[to.1 + 1..]].concat(),
        ];
        let lengths = stretches
            .iter()
            .map(|stretch| self.ruler.length(stretch))
            .collect::<Result<Vec<_>>>()?;
        let [_, own, _] = stretches;
        Ok(Some(((from.0, to.0, shares(weight, &lengths)[1]), own)))
    }
}

/// An arc, and its course.
type Piece = ((usize, usize, f64), Vec<Written>);
