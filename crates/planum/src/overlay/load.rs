//! From polygons to weighted edges, leaving out what cannot matter.

use super::Fill;
use super::cull::Culled;
use crate::Point;
use crate::geometry::Shape;
use crate::index::hilbert;
use crate::index::kd_tree::Item;
use crate::kernel::predicates::turn;
use crate::kernel::simd::prefetch;
use crate::kernel::working::Working;
use crate::topology::edges::{Edges, Owner, Rule, hash_of, pooled};

/// Fewer vertices are taken as they come.
const FEW: usize = 2048;
/// How many recent edges are remembered. Along a Hilbert curve, few wait longer for their opposites.
const REMEMBERED: usize = 1 << 12;

/// A ring with no closing vertex that is known to be simple.
#[derive(Clone, Copy)]
struct Star<'a, T> {
    ring: &'a [[T; 2]],
    is_counter_clockwise: bool,
}

/// A ring is simple if it goes once round some point, and never turns back as seen from there.
#[inline]
fn star<T: Working>(ring: &[[T; 2]]) -> Option<Star<'_, T>> {
    let ring = ring.strip_suffix(ring.get(..1)?).unwrap_or(ring);
    let sum = ring
        .iter()
        .fold([0.0; 2], |[x, y], vertex| [x + vertex[0].approx(), y + vertex[1].approx()]);
    let centre = Some(Point::from(sum.map(|sum| T::near(sum / ring.len() as f64))))
        .filter(|centre| centre.is_finite())?;
    let (mut last, mut turns, mut halves) = (Point::from(*ring.last()?), 0, 0);
    for &vertex in ring {
        let vertex = Point::from(vertex);
        turns += turn(centre, last, vertex) as isize;
        halves += usize::from((last.x < centre.x) != (vertex.x < centre.x));
        last = vertex;
    }
    (turns.unsigned_abs() == ring.len() && halves == 2)
        .then_some(Star { ring, is_counter_clockwise: turns > 0 })
}

impl<T: Working> Edges<T> {
    /// Starts on the polygons of one or two operands.
    pub fn load<'a, I: Iterator<Item = Shape<'a, T>> + Clone>(
        &mut self,
        operands: &[I],
        fill: Fill,
    ) {
        let mut sizes = operands.iter().cloned().flatten().map(|shape| shape.vertices().len());
        let few = sizes.try_fold(0, |sum, size| Some(sum + size).filter(|&sum| sum < FEW));
        self.clear(few.unwrap_or(0));
        for (shapes, operand) in operands.iter().zip(0..) {
            let polygons = shapes.clone().flat_map(Shape::polygons);
            if few.is_some() {
                polygons.for_each(|polygon| self.add_polygon(polygon, operand, fill));
            } else if fill == Fill::EvenOdd
                && let Some(Culled { kept, filler }) = Culled::new(polygons.clone())
            {
                filler.iter().for_each(|edge| self.add_chain(edge, false, pooled(operand, true)));
                self.add_many(kept.into_iter(), operand, fill);
            } else {
                self.add_many(polygons, operand, fill);
            }
        }
    }

    pub fn add_polygon(&mut self, polygon: Shape<'_, T>, operand: u8, fill: Fill) {
        let label = self.new_owner(Owner {
            operand,
            rule: if fill == Fill::EvenOdd { Rule::EvenOdd } else { Rule::NonZero },
        });
        polygon.chains().for_each(|ring| self.add_chain(ring, true, label));
    }

    /// They are added along a Hilbert curve, so that what is near in the plane is near in memory.
    fn add_many<'a>(&mut self, all: impl Iterator<Item = Shape<'a, T>>, operand: u8, fill: Fill) {
        let (mut stars, mut polygons, mut order) =
            (Vec::new(), Vec::new(), [Vec::new(), Vec::new()]);
        all.for_each(|polygon| {
            let (at, star) = (polygon.vertices()[0].into(), polygon.lone_ring().and_then(star));
            let own = &mut order[usize::from(star.is_some())];
            own.push(Item { at, index: own.len() as u32 });
            star.map_or_else(|| polygons.push(polygon), |star| stars.push(star));
        });
        order.iter_mut().for_each(|items| hilbert::sort(items));
        let stars: Vec<_> = order[1].iter().map(|item| stars[item.index as usize]).collect();
        let is_cancelled = cancel(&stars);
        let others = order[0].iter().map(|item| polygons[item.index as usize]);
        let edges = stars.iter().map(|star| star.ring.len()).sum::<usize>()
            - is_cancelled.iter().filter(|&&is| is).count();
        self.reserve(edges + others.clone().map(|polygon| polygon.vertices().len()).sum::<usize>());
        others.for_each(|polygon| self.add_polygon(polygon, operand, fill));

        let mut is_cancelled = &is_cancelled[..];
        for Star { ring, is_counter_clockwise } in stars {
            let (label, own) = (
                pooled(operand, is_counter_clockwise),
                is_cancelled.split_off(..ring.len()).unwrap_or_default(),
            );
            if !own.contains(&true) {
                self.add_chain(ring, true, label);
                continue;
            }
            for at in (0..ring.len()).filter(|&at| !own[at]) {
                self.add_chain(
                    &[ring[at.checked_sub(1).unwrap_or(ring.len() - 1)], ring[at]],
                    false,
                    label,
                );
            }
        }
    }
}

/// For the edge that ends at each vertex, whether it was paired off with an opposite one. That is nearly all of a
/// coverage. Pairs that are missed here are found later, at more cost. It is empty if the first rings share little.
fn cancel<T: Working>(stars: &[Star<'_, T>]) -> Vec<bool> {
    let mut recent = [([[T::default(); 2]; 2], 0)].repeat(REMEMBERED);
    let (mut is_cancelled, mut edge, mut pairs) =
        (vec![false; stars.iter().map(|star| star.ring.len()).sum::<usize>() + 1], 0, 0);
    let spare = is_cancelled.len() - 1;
    for (at, &Star { ring, is_counter_clockwise }) in stars.iter().enumerate() {
        if at == 256 && pairs < edge / 16 {
            return Vec::new();
        }
        prefetch(stars.get(at + 8).map_or(ring, |ahead| ahead.ring).as_ptr());
        let mut last = (ring[ring.len() - 1], hash_of(ring[ring.len() - 1].into()));
        for &vertex in ring {
            let own = (vertex, hash_of(vertex.into()));
            let (slot, [from, to]) = (
                &mut recent[(last.1 ^ own.1) as usize % REMEMBERED],
                if is_counter_clockwise { [last.0, own.0] } else { [own.0, last.0] },
            );
            let [a, b] = slot.0;
            let is_opposite =
                (a[0] == to[0]) & (a[1] == to[1]) & (b[0] == from[0]) & (b[1] == from[1]);
            is_cancelled[if is_opposite { slot.1 } else { spare }] = true;
            is_cancelled[edge] = is_opposite;
            // An edge of no length is the opposite of none.
            *slot = ([from, if is_opposite { from } else { to }], edge);
            (last, edge, pairs) = (own, edge + 1, pairs + usize::from(is_opposite));
        }
    }
    is_cancelled.pop();
    is_cancelled
}
