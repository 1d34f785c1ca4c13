//! The stages that relate two shapes, from cheap to complete. A predicate stops at the first that decides it.

use super::cells::Cells;
use super::contact::{Contact, Contacts, has_corner};
use super::knowledge::{Knowledge, OUTSIDE, SHARED};
use super::matrix::{BOUNDARY, EXTERIOR, INTERIOR, entry, transposed};
use super::operand::Operand;
use super::{Matrix, Predicate};
use crate::geometry::GeometryType;
use crate::locate::Location;
use crate::{BoundingBox, Coord, Result};

/// Where both shapes have more vertices than this, one place at which they meet is looked at first.
const WORTH_PROBING: usize = 256;

/// Memory that lasts from pair to pair.
#[derive(Default)]
pub(crate) struct Relater<T> {
    contacts: Contacts<T>,
    cells: Cells<T>,
}

type Pair<'a, 'b, T> = [&'a Operand<'b, T>; 2];

/// Bits that have a shape as their rows, as they stand when it is on some `side`.
#[inline(always)]
fn turned(bits: u32, side: usize) -> u32 {
    if side == 0 { bits } else { transposed(bits) }
}

/// The interior and the boundary of a small shape, as a column for an exterior, if they are plain to see.
#[inline]
fn plain_column<T: Coord>(operand: &Operand<'_, T>) -> Option<u32> {
    let Some(bounds) = operand.bounds else { return Some(0) };
    let vertices = operand.shape.vertices();
    match operand.shape.geometry_type()? {
        GeometryType::Point | GeometryType::MultiPoint => Some(entry(INTERIOR, EXTERIOR, 0)),
        GeometryType::LineString => {
            let ends =
                u32::from(vertices.first() != vertices.last()) * entry(BOUNDARY, EXTERIOR, 0);
            Some(entry(INTERIOR, EXTERIOR, u32::from(bounds.min != bounds.max)) | ends)
        }
        _ if operand.is_prepared && operand.indexes.is_some() => None,
        _ => has_corner(operand.shape.lone_ring()?)
            .then_some(entry(INTERIOR, EXTERIOR, 2) | entry(BOUNDARY, EXTERIOR, 1)),
    }
}

impl<T: Coord> Relater<T> {
    pub fn matrix(&mut self, a: &Operand<'_, T>, b: &Operand<'_, T>) -> Result<Matrix> {
        self.learn([a, b], None).map(|known| Matrix(known.least))
    }

    #[inline]
    pub fn holds(
        &mut self,
        a: &Operand<'_, T>,
        predicate: Predicate,
        b: &Operand<'_, T>,
    ) -> Result<bool> {
        if let Some(verdict) = self.at_a_glance([a, b], predicate) {
            return Ok(verdict);
        }
        Ok(self.learn([a, b], Some(predicate))?.verdict(predicate) == Some(true))
    }

    /// What the boxes, one vertex, or the search for a contact decide.
    #[inline]
    fn at_a_glance(&mut self, [a, b]: Pair<'_, '_, T>, predicate: Predicate) -> Option<bool> {
        let (first, second) = a.bounds.zip(b.bounds)?;
        let sticks_out = |inner: &Operand<'_, T>, outer: &Operand<'_, T>| {
            inner.len() > 1
                && outer.is_polygonal()
                && outer.locate(inner.shape.vertices()[0].into()) == Location::Outside
        };
        let fails = match predicate {
            Predicate::Pattern(_) => false,
            _ if !first.intersects(&second) => return Some(predicate == Predicate::Disjoint),
            Predicate::Intersects | Predicate::Disjoint => {
                let meet = match [(a, b), (b, a)]
                    .into_iter()
                    .find(|(point, area)| point.len() == 1 && area.is_polygonal())
                {
                    Some((point, area)) => {
                        area.locate(point.shape.vertices()[0].into()) != Location::Outside
                    }
                    None => self.contacts.meet(a, b)?,
                };
                return Some(meet == (predicate == Predicate::Intersects));
            }
            Predicate::Contains | Predicate::Covers => !first.covers(&second) || sticks_out(b, a),
            Predicate::Within | Predicate::CoveredBy => !second.covers(&first) || sticks_out(a, b),
            Predicate::Equals => first != second,
            _ => false,
        };
        fails.then_some(false)
    }

    /// Enough of the matrix to decide a predicate, or all of it.
    fn learn(
        &mut self,
        pair @ [a, b]: Pair<'_, '_, T>,
        predicate: Option<Predicate>,
    ) -> Result<Knowledge> {
        let is_enough = |known: Knowledge| {
            predicate.map_or(known.is_settled(!0), |own| known.verdict(own).is_some())
        };
        let mut known = Knowledge::of_types(a.shape.geometry_type(), b.shape.geometry_type());
        if !a.bounds.zip(b.bounds).is_some_and(|(first, second)| first.intersects(&second)) {
            known.settle(SHARED);
        }
        locate_point(pair, &mut known);
        if is_enough(known) {
            return Ok(known);
        }
        if known.is_settled(SHARED) {
            for side in 0..2 {
                // Taking one point or none from a shape of more dimensions leaves those.
                if let Some(own) =
                    plain_column(pair[side]).filter(|_| !known.is_settled(OUTSIDE[side]))
                {
                    known.least |= turned(own, side);
                    known.settle(OUTSIDE[side]);
                }
            }
        } else if predicate.is_some() && a.len().min(b.len()) > WORTH_PROBING {
            known.least |= self.probe(pair)?;
        }
        if is_enough(known) {
            return Ok(known);
        }

        // Each is seen through a window on the other. What they share is in both boxes, and so is seen truly.
        let frames = [0, 1].map(|side| {
            let (own, other) = (
                pair[side],
                pair[1 - side]
                    .bounds
                    .or(pair[side].bounds.map(|own| BoundingBox::spanning(own.min, own.min)))?,
            );
            let repays = own.indexes.is_some() && (own.is_prepared || predicate.is_some());
            (repays && !other.covers(&own.bounds?)).then(|| other.widened())
        });
        let is_left_open = |known: Knowledge, side: usize| {
            !known.is_settled(OUTSIDE[side]) && frames[side].is_none()
        };
        if !known.is_settled(SHARED) || is_left_open(known, 0) || is_left_open(known, 1) {
            self.cells.arrange(&[(a, frames[0]), (b, frames[1])])?;
            let found = self.cells.matrix(|_| true);
            known.least |= found & SHARED;
            known.settle(SHARED);
            for side in (0..2).filter(|&side| frames[side].is_none()) {
                known.least |= found & OUTSIDE[side];
                known.settle(OUTSIDE[side]);
            }
            // A window only leaves out parts of lines and points, but it moves parts of rings.
            for side in (0..2).filter(|&side| has_no_rings(pair[side])) {
                known.least |= found & OUTSIDE[side];
            }
        }
        for (side, outside) in OUTSIDE.into_iter().enumerate() {
            if !is_enough(known) && !known.is_settled(outside) {
                self.add_profile(pair, side, &mut known)?;
            }
        }
        if !is_enough(known) {
            self.cells.arrange(&[(a, None), (b, None)])?;
            known.least = self.cells.matrix(|_| true);
            known.settle(!0);
        }
        Ok(known)
    }

    /// The cells round one place where their edges meet.
    fn probe(&mut self, [a, b]: Pair<'_, '_, T>) -> Result<u32> {
        let Contact::Within(bounds) = self.contacts.find(a, b) else { return Ok(0) };
        let frame = bounds.widened();
        self.cells.arrange(&[(a, Some(frame)), (b, Some(frame))])?;
        // Rounding never reverses an order, so such a node is truly within the frame.
        let (min, max) = (frame.min.to_f64(), frame.max.to_f64());
        Ok(self.cells.matrix(|at| min.x < at.x && at.x < max.x && min.y < at.y && at.y < max.y))
    }

    /// Adds what a large shape has beyond the box of the other.
    fn add_profile(
        &mut self,
        pair: Pair<'_, '_, T>,
        side: usize,
        known: &mut Knowledge,
    ) -> Result<()> {
        let Some((_, indexes)) = pair[side].indexes else { return Ok(()) };
        let profile = match indexes.profile.get() {
            Some(profile) => profile,
            None => {
                self.cells.arrange(&[(pair[side], None)])?;
                indexes.profile.get_or_init(|| Box::new(self.cells.profile()))
            }
        };
        known.least |= turned(profile.beyond(pair[1 - side].bounds), side);
        known.most &= turned(profile.all, side) | !OUTSIDE[side];
        if has_no_rings(pair[side]) {
            known.settle(OUTSIDE[side]);
        }
        Ok(())
    }
}

#[inline]
fn has_no_rings<T: Coord>(operand: &Operand<'_, T>) -> bool {
    !operand.is_polygonal()
        && operand.shape.geometry_type() != Some(GeometryType::GeometryCollection)
}

/// Settles all but what polygons have outside a lone point, unless that is on an edge.
#[inline]
fn locate_point<T: Coord>(pair: Pair<'_, '_, T>, known: &mut Knowledge) {
    for side in 0..2 {
        let (point, area) = (pair[side], pair[1 - side]);
        if let (Some(GeometryType::Point), &[at], true) =
            (point.shape.geometry_type(), point.shape.vertices(), area.is_polygonal())
        {
            let column = match area.locate(at.into()) {
                Location::Inside => INTERIOR,
                Location::Outside => EXTERIOR,
                Location::Boundary => return,
            };
            known.least |= turned(entry(INTERIOR, column, 0), side);
            known.settle(SHARED | OUTSIDE[side]);
        }
    }
}
