//! A shape as offset curves. Where those would cross one another too often, its chains are cut into pieces.

use std::iter::once;
use std::ops::Range;

use super::cascade::{self, Piece};
use super::offset::{Leg, Path, Pen, Style, has_spokes};
use super::{Cap, Join};
use crate::each::parts::rings;
use crate::geometry::{GeometryType, Shape};
use crate::overlay::engine::Engine;
use crate::overlay::{Fill, Operation};
use crate::polygon::{Validator, Winding, ring_area, winding_of};
use crate::topology::chains::Chains;
use crate::topology::edges::pooled;
use crate::{AsPoint, BoundingBox, Error, Point, Result, parallel};

/// So many corners with spokes, within twice the distance, end a piece.
const CROWD: usize = 8;
/// A line may come back to itself at any time, so a piece of one has at most so many legs.
const LONGEST: usize = 256;
/// A shape with more parts makes a piece of each.
const FEW_PARTS: usize = 8;

#[derive(Default)]
pub(super) struct Maker {
    pub engine: Engine<f64>,
    /// To be added to the curves, or with a negative distance, taken from them.
    pub pieces: Vec<Piece>,
    curves: Chains<f64>,
    validator: Validator<f64>,
    path: Path,
    /// Ranges of legs, each with whether it ends at a crowd.
    stretches: Vec<(Range<usize>, bool)>,
}

fn check_finite(points: &[Point<f64>]) -> Result<()> {
    if points.iter().fold(true, |all, point| all & point.is_finite()) {
        Ok(())
    } else {
        Err(Error::Overflow)
    }
}

/// Whether a ring surely has no room for a disc, so that its curves would only cross others to no effect.
fn is_too_small<P: AsPoint<Coord = f64>>(ring: &[P], radius: f64) -> bool {
    let Some(BoundingBox { min, max }) = BoundingBox::around(ring.iter().map(P::to_point)) else {
        return true;
    };
    (max.x - min.x).min(max.y - min.y) < 2.0 * radius
        || ring_area(ring).is_ok_and(|area| area.is_normal() && area / radius < 3.0 * radius)
}

impl Maker {
    /// With `is_among_many`, it leaves only pieces.
    pub fn add(&mut self, shape: Shape<'_, f64>, style: &Style, is_among_many: bool) -> Result<()> {
        let is_apart = !style.is_negative && (is_among_many || shape.parts().len() > FEW_PARTS);
        let mut has_bare_edges = false;
        if shape.polygons().next().is_none() || self.is_valid(shape) {
            for polygon in shape.polygons() {
                let is_left_inside = |(number, ring)| {
                    (winding_of(ring) == Some(Winding::CounterClockwise)) == (number == 0)
                };
                self.add_polygon(polygon.chains(), is_left_inside, style)?;
                self.end_part(is_apart);
            }
        } else {
            self.engine.graph.edges.load(&[once(shape)], Fill::EvenOdd);
            self.engine.make_polygons(Operation::Union)?;
            let repaired = std::mem::take(&mut self.engine.rings);
            // A corner within the polygon would poke out of it, unless it is round.
            has_bare_edges = style.options.join == Join::Round || repaired.polygons().len() == 0;
            for polygon in repaired.polygons() {
                self.add_polygon(polygon, |_| true, style)?;
                self.end_part(is_apart);
            }
        }
        for part in shape.parts().filter(|_| !style.is_negative && style.distance > 0.0) {
            // The edges of an invalid polygon are part of it even where they have no area beside them.
            if part.geometry_type() == Some(GeometryType::Polygon)
                && (!has_bare_edges || self.is_valid(part))
            {
                continue;
            }
            for chain in part.chains() {
                let is_closed = part.geometry_type() != Some(GeometryType::LineString);
                let is_ring = self.path.set(chain.iter().copied(), is_closed, style.distance);
                self.cut(is_ring, true, style.distance);
                self.add_stretches(is_ring, false, style)?;
                self.end_part(is_apart);
            }
        }
        Ok(())
    }

    fn is_valid(&mut self, shape: Shape<'_, f64>) -> bool {
        self.validator.find_problem(rings(shape), shape.vertices().len()).is_none()
    }

    fn end_part(&mut self, is_apart: bool) {
        if is_apart {
            self.pieces.extend(Piece::new(self.curves.clone()));
            self.curves.clear();
        }
    }

    /// The rings of a valid polygon. `is_left_inside` tells of each, given its number.
    fn add_polygon<'a, P: AsPoint<Coord = f64> + 'a>(
        &mut self,
        rings: impl Iterator<Item = &'a [P]>,
        is_left_inside: impl Fn((usize, &'a [P])) -> bool,
        style: &Style,
    ) -> Result<()> {
        for (number, ring) in rings.enumerate() {
            if (number == 0) != style.is_negative || !is_too_small(ring, style.distance) {
                self.add_ring(ring, is_left_inside((number, ring)), style)?;
            } else if number == 0 {
                break;
            }
        }
        Ok(())
    }

    fn add_ring<P: AsPoint<Coord = f64>>(
        &mut self,
        ring: &[P],
        is_left_inside: bool,
        style: &Style,
    ) -> Result<()> {
        let running = |is_forward: bool| {
            (0..ring.len()).map(move |at| {
                ring[if is_forward { at } else { ring.len() - 1 - at }].to_point().into()
            })
        };
        if style.distance > 0.0 {
            let is_ring =
                self.path.set(running(is_left_inside != style.is_negative), true, style.distance);
            self.cut(is_ring, false, style.distance);
            if is_ring && self.stretches.len() == 1 && !self.path.is_thinned {
                Pen::new(style, &self.path, &mut self.curves.points).ring();
                check_finite(self.curves.open())?;
                if style.is_negative {
                    self.curves.open().reverse();
                }
                self.curves.finish(3);
                return Ok(());
            }
            self.add_stretches(is_ring, true, style)?;
        }
        self.curves.points.extend(running(is_left_inside).map(Point::from));
        self.curves.finish(3);
        Ok(())
    }

    /// Divides the path into stretches. Each shares an edge with the next, so that rounding opens no crack between.
    fn cut(&mut self, is_ring: bool, is_line: bool, distance: f64) {
        let legs = &self.path.legs;
        let (mut start, mut recent, mut count) = (0, [Point::default(); CROWD], 0);
        self.stretches.clear();
        for at in 1..legs.len().saturating_sub(2) {
            let mut is_crowd = false;
            if has_spokes(&legs[at - 1], &legs[at], distance, is_line || !self.stretches.is_empty())
            {
                (recent[count % CROWD], count) = (legs[at].from, count + 1);
                // The corners of a zigzag take turns at its two sides.
                let is_near = |old: Point<f64>| {
                    (legs[at].from.x - old.x).abs().max((legs[at].from.y - old.y).abs())
                        < 2.0 * distance
                };
                is_crowd = count >= CROWD
                    && (is_near(recent[count % CROWD]) || is_near(recent[(count + 1) % CROWD]));
            }
            if is_crowd || (is_line && at - start >= LONGEST) {
                self.stretches.push((start..at + 2, is_crowd));
                (start, count) = (at, 0);
            }
        }
        self.stretches.push((start..legs.len() + if is_ring { 2 } else { 0 }, false));
    }

    /// Draws round each stretch. One that is a whole line joins the curves.
    fn add_stretches(&mut self, is_ring: bool, is_boundary: bool, style: &Style) -> Result<()> {
        if is_ring {
            self.path.legs.extend_from_within(..2);
        }
        let (path, end) = (&self.path, if is_boundary { Cap::Round } else { style.options.cap });
        let is_one_sided =
            is_boundary && is_ring && !(path.is_thinned && style.options.join == Join::Round);
        let draw = |range: &Range<usize>, curves: &mut Chains<f64>| {
            let caps = [range.start == 0, range.end == path.legs.len()]
                .map(|is_end| if is_end && !is_ring { end } else { Cap::Flat });
            let legs: &[Leg] = &path.legs[range.clone()];
            Pen::new(style, path, &mut curves.points).line(legs, caps, is_one_sided);
            check_finite(curves.open())?;
            curves.finish(3);
            Ok(())
        };
        if let ([(whole, _)], false) = (&self.stretches[..], is_boundary) {
            return draw(whole, &mut self.curves);
        }
        let made =
            parallel::map_with(&self.stretches, Engine::default, |engine, (range, is_crowd)| {
                let mut curves = Chains::default();
                draw(range, &mut curves)?;
                if *is_crowd { cascade::merge(engine, [&curves]) } else { Ok(Piece::new(curves)) }
            });
        made.into_iter().try_for_each(|piece| piece.map(|piece| self.pieces.extend(piece)))
    }

    /// Leaves the polygons of all that was added in the engine's row.
    pub fn unite(&mut self, style: &Style) -> Result<()> {
        let pieces = cascade::thin_out(std::mem::take(&mut self.pieces))?;
        let edges = &mut self.engine.graph.edges;
        edges.clear(
            pieces
                .iter()
                .map(|piece| &piece.curves)
                .chain([&self.curves])
                .map(|curves| curves.points.len())
                .sum(),
        );
        self.curves.iter().for_each(|curve| edges.add_chain(curve, true, pooled(0, true)));
        pieces
            .iter()
            .flat_map(|piece| piece.curves.iter())
            .for_each(|curve| edges.add_chain(curve, true, pooled(0, !style.is_negative)));
        self.curves.clear();
        self.engine.make_polygons(Operation::Union)
    }
}
