//! Bounds from above on the distances between two groups of places, from one geodesic between them.

use super::geodesic::{self, EQUATORIAL_RADIUS, POLAR_RADIUS, Place, dot};
use super::tree::{Bounds, Item};

/// A wider node has no [`Outline`].
const WIDEST_OUTLINE: f64 = 1e6;
/// The radius of curvature at a pole, where the Earth is flattest.
const FLATTEST: f64 = EQUATORIAL_RADIUS * EQUATORIAL_RADIUS / POLAR_RADIUS;

/// A rectangle round some items, along their longest way, in the tangent plane at one of them.
#[derive(Clone, Debug)]
pub(super) struct Outline {
    centre: Place,
    at: [f64; 3],
    east_and_north: [[f64; 3]; 2],
    corners: [[f64; 2]; 4],
    pub thickness: f64,
    /// How far the tangent plane may misplace an item, in a [`Strip`]. At a distance `r` on a surface of radius
    /// `R`, that plane shortens by `r³/6R²`, and the strip's coordinates differ from polar ones by under `r³/2R²`.
    slack: f64,
}

impl Outline {
    pub fn new(items: &[Item], bounds: &Bounds, places: &[Place]) -> Option<Self> {
        let diagonal = [0, 1, 2].map(|axis| bounds.max[axis] - bounds.min[axis]);
        let reach = Some(dot(diagonal, diagonal).sqrt()).filter(|&reach| reach < WIDEST_OUTLINE)?;
        let Item { at, row } = items[items.len() / 2];
        let [east, north, _] = geodesic::compass(places[row]);
        let slack = reach.powi(3) / POLAR_RADIUS.powi(2);
        let mut outline = Self {
            centre: places[row],
            at,
            east_and_north: [east, north],
            corners: [[0.0; 2]; 4],
            thickness: 0.0,
            slack,
        };
        let axis = bounds.longest_axis();
        let end = |value: f64| {
            items.iter().find(|item| item.at[axis] == value).map(|item| outline.offset(item))
        };
        let (from, to) = (end(bounds.min[axis])?, end(bounds.max[axis])?);
        let (sin, cos) = (to[1] - from[1]).atan2(to[0] - from[0]).sin_cos();
        let [mut min, mut max] = [[0.0_f64; 2]; 2];
        for [x, y] in items.iter().map(|item| outline.offset(item)) {
            let turned = [x * cos + y * sin, y * cos - x * sin];
            (min, max) =
                ([0, 1].map(|k| min[k].min(turned[k])), [0, 1].map(|k| max[k].max(turned[k])));
        }
        outline.corners = [min, [max[0], min[1]], max, [min[0], max[1]]]
            .map(|[x, y]| [x * cos - y * sin, x * sin + y * cos]);
        outline.thickness = max[1] - min[1];
        Some(outline)
    }

    fn offset(&self, item: &Item) -> [f64; 2] {
        let step = [item.at[0] - self.at[0], item.at[1] - self.at[1], item.at[2] - self.at[2]];
        [dot(step, self.east_and_north[0]), dot(step, self.east_and_north[1])]
    }
}

/// Two outlines in Fermi coordinates along the geodesic between their centres. By Rauch's comparison
/// theorem, no way on the Earth is longer than the same way on a surface that is less curved.
pub(super) struct Strip<'a> {
    outlines: [&'a Outline; 2],
    length: f64,
    /// The sine and the cosine of the geodesic's azimuth at each end.
    headings: [(f64, f64); 2],
}

impl<'a> Strip<'a> {
    pub fn new(outlines: [&'a Outline; 2]) -> Self {
        let (length, azimuths) = geodesic::way(outlines[0].centre, outlines[1].centre);
        Self { outlines, length, headings: azimuths.map(|azimuth| azimuth.to_radians().sin_cos()) }
    }

    /// The coordinates, along and across, of the place at an offset from one of its ends.
    fn laid(&self, end: usize, [east, north]: [f64; 2]) -> [f64; 2] {
        let (sin, cos) = self.headings[end];
        [east * sin + north * cos + self.length * end as f64, east * cos - north * sin]
    }

    pub fn place(&self, end: usize, item: &Item) -> [f64; 2] {
        self.laid(end, self.outlines[end].offset(item))
    }

    fn slack(&self) -> f64 {
        self.outlines[0].slack + self.outlines[1].slack
    }

    fn in_plane(&self, [a, b]: [[f64; 2]; 2]) -> f64 {
        ((b[0] - a[0]).powi(2) + (b[1] - a[1]).powi(2)).sqrt() + self.slack()
    }

    /// Whether two of its places may be far enough apart: in the plane, and then, which is far tighter, on a sphere.
    pub fn may_pass(&self, [a, b]: [[f64; 2]; 2], is_enough: impl Fn(f64) -> bool) -> bool {
        let on_sphere = || {
            let haversine = |length: f64| (length / (2.0 * FLATTEST)).sin().powi(2);
            let narrowing = (a[1] / FLATTEST).cos() * (b[1] / FLATTEST).cos();
            2.0 * FLATTEST
                * (haversine(b[1] - a[1]) + narrowing * haversine(b[0] - a[0])).sqrt().asin()
                + self.slack()
        };
        // Nearer the antipode, the sphere's way would stray too far from the strip for the theorem.
        is_enough(self.in_plane([a, b])) && (b[0] - a[0] > 2.5 * FLATTEST || is_enough(on_sphere()))
    }

    /// In the plane distance is convex, so it is greatest between two corners.
    pub fn farthest(&self) -> f64 {
        let [first, second] =
            [0, 1].map(|end| self.outlines[end].corners.map(|corner| self.laid(end, corner)));
        first
            .iter()
            .flat_map(|&a| second.iter().map(move |&b| self.in_plane([a, b])))
            .fold(0.0, f64::max)
    }
}
