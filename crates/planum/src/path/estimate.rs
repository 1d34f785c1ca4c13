//! The straight-line estimate, scaled so that it is never too high.

use super::Surface;
use super::graph::Arcs;
use super::network::on_unit_sphere;
use crate::kernel::float::power_of_two;
use crate::{AsPoint, BoundingBox};

/// No arc weighs less than `scale` times the distance between its stored ends. So by the triangle
/// inequality no path does, whatever those places are, and however they were rounded.
#[derive(Clone, Debug)]
pub(super) struct StraightLines {
    /// Multiples of 2^-40 from -1 to 1, so that a distance neither overflows nor underflows.
    places: Vec<[f64; 3]>,
    scale: f64,
}

impl StraightLines {
    pub fn new<P: AsPoint>(arcs: &Arcs, places: &[P], surface: Surface) -> Self {
        let halves = places.iter().map(|place| place.to_point().to_f64().to_vector() * 0.5);
        let bounds = BoundingBox::around(halves.clone().map(|half| half.to_point()));
        let (origin, extent) =
            bounds.map_or_else(Default::default, |b| (b.min.to_vector(), b.max - b.min));
        let size = extent.x.max(extent.y).max(f64::MIN_POSITIVE);
        let embed = |half: crate::Vector<f64>| match surface {
            Surface::Plane => [(half - origin).x / size, (half - origin).y / size, 0.0],
            Surface::Earth => on_unit_sphere((half * 2.0).to_point()),
        };
        let snap = |value: f64| (value * power_of_two(40)).round() * power_of_two(-40);
        let places: Vec<_> = halves.map(|half| embed(half).map(snap)).collect();

        let mut scale = f64::MAX / 4.0;
        for (node, &from) in places.iter().enumerate() {
            // An arc of no length gives infinity or NaN, and so changes nothing.
            arcs.group(node).iter().for_each(|&(to, weight)| {
                scale = scale.min(weight / distance(from, places[to as usize]))
            });
        }
        // The margin covers the few roundings in a distance, in the scale and in their product.
        // A subnormal scale may have been rounded up by half a step, which the margin would not
        // undo.
        let scale = scale * (1.0 - power_of_two(-48)) - f64::from_bits(1);
        Self { places, scale: if scale > 0.0 { scale } else { 0.0 } }
    }

    #[inline]
    pub fn estimate_to(&self, goal: usize) -> impl Fn(usize) -> f64 {
        let goal = self.places[goal];
        move |node| self.scale * distance(self.places[node], goal)
    }
}

#[inline(always)]
fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    let [x, y, z] = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
    (x * x + y * y + z * z).sqrt()
}
