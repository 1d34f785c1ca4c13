//! An input as something that has places, whatever else it holds.

use super::Space;
use crate::Result;

/// From all the places of an input to as many others.
pub type Change<'a> = &'a dyn Fn(&[[f64; 2]]) -> Result<Vec<[f64; 2]>>;
/// The least corner and the greatest.
pub type Bounds = [[f64; 2]; 2];

/// An input that has places.
pub trait Placed {
    fn name(&self) -> &str;
    fn space(&mut self) -> &mut Space;
    /// Calls `visit` with each place.
    fn each_place(&self, visit: &mut dyn FnMut([f64; 2]));
    /// Calls `visit` with each edge.
    fn each_edge(&self, visit: &mut dyn FnMut([[f64; 2]; 2]));
    /// Makes its places floats, and changes them all.
    fn change(&mut self, change: Change) -> Result<()>;
}

pub(super) type Inputs<'a, 'b> = [&'a mut (dyn Placed + 'b)];

pub(super) fn bounds(input: &dyn Placed) -> Option<Bounds> {
    let [mut min, mut max] = [[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]];
    input.each_place(&mut |place| {
        (min, max) = ([0, 1].map(|k| min[k].min(place[k])), [0, 1].map(|k| max[k].max(place[k])))
    });
    (min[0] <= max[0]).then_some([min, max])
}

pub(super) fn overlap(a: Option<Bounds>, b: Option<Bounds>) -> bool {
    a.zip(b).is_none_or(|(a, b)| {
        (0..2).all(|axis| a[0][axis] <= b[1][axis] && b[0][axis] <= a[1][axis])
    })
}

pub(super) fn first_place(input: &dyn Placed, test: impl Fn([f64; 2]) -> bool) -> Option<[f64; 2]> {
    let mut first = None;
    input.each_place(&mut |place| {
        first = first.or_else(|| Some(place).filter(|&place| test(place)))
    });
    first
}
