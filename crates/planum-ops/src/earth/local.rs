//! The azimuthal equidistant projection about some data, in metres.

use super::geodesic::{self, MEAN_RADIUS, Place, compass, dot};
use crate::{Error, Listener, Result, text};

const TOLD_ERROR: f64 = 0.001;
const GREATEST_ERROR: f64 = 0.1;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Local {
    centre: Place,
}

impl Local {
    /// The one about the centre of the smallest circle round some places, as found on a sphere.
    pub fn about(places: &[Place]) -> Self {
        if let [] | [_] = places {
            return Self { centre: places.first().copied().unwrap_or_default() };
        }
        let of = |[x, y, z]: [f64; 3]| [y.atan2(x), z.atan2(x.hypot(y))].map(f64::to_degrees);
        let ups = super::map(places, |&place| compass(place)[2]);
        let middle = [0, 1, 2].map(|axis| {
            let (least, greatest) = ups.iter().fold((1.0, -1.0), |(least, greatest), up| {
                (up[axis].min(least), up[axis].max(greatest))
            });
            least + greatest
        });
        let [east, north, up] = compass(of(middle));
        let flat = super::map(&ups, |&own| {
            let offset = [dot(own, east), dot(own, north)];
            let sine = offset[0].hypot(offset[1]);
            offset.map(|part| if sine > 0.0 { part * sine.atan2(dot(own, up)) / sine } else { 0.0 })
        });
        let [x, y] = planum::enclose::circle(&flat).map_or([0.0; 2], |circle| circle.center.into());
        let angle = x.hypot(y);
        let scale = if angle > 0.0 { angle.sin() / angle } else { 1.0 };
        let [x, y] = of([0, 1, 2]
            .map(|axis| up[axis] * angle.cos() + (east[axis] * x + north[axis] * y) * scale));
        // Places on one meridian, or on the equator, stay on one line if the centre is exactly on it too.
        let all_have = |axis: usize, value: f64| places.iter().all(|place| place[axis] == value);
        Self {
            centre: [
                if all_have(0, places[0][0]) { places[0][0] } else { x },
                if all_have(1, 0.0) { 0.0 } else { y },
            ],
        }
    }

    pub fn flatten(self, place: Place) -> [f64; 2] {
        let (distance, [azimuth, _]) = geodesic::way(self.centre, geodesic::canonical(place));
        let (sin, cos) = azimuth.to_radians().sin_cos();
        [sin, cos].map(|part| if azimuth % 90.0 == 0.0 { part.round() } else { part } * distance)
    }

    pub fn lift(self, [x, y]: [f64; 2]) -> Place {
        if [x, y] == [0.0; 2] {
            self.centre
        } else {
            geodesic::travel(self.centre, x.atan2(y).to_degrees(), x.hypot(y))
        }
    }

    /// How far the farthest of some flattened points is from the centre.
    pub fn reach(flat: &[[f64; 2]]) -> f64 {
        flat.iter().map(|[x, y]| x * x + y * y).fold(0.0, f64::max).sqrt()
    }

    /// Tells of the scale error at a `reach`, or refuses `what` has it. Lengths towards the centre are true,
    /// and those across are too long by the ratio of the angle from the centre to its sine.
    pub fn check(reach: f64, what: &str, listener: &dyn Listener) -> Result<()> {
        let angle = reach / MEAN_RADIUS;
        let (error, reach) =
            (angle / angle.sin().abs() - 1.0, text::grouped((reach / 1000.0).round() as u64));
        if error > GREATEST_ERROR {
            return Err(Error::Input(format!(
                "{what} is too wide for a local projection: it reaches {reach} km from its centre, where the scale \
                 error would pass 10%; take a part of it, or choose a projection with --crs"
            )));
        } else if error > TOLD_ERROR {
            listener.note(format!(
                "worked in a local projection, whose largest scale error is {:.2}%, {reach} km from its centre",
                100.0 * error
            ));
        }
        Ok(())
    }
}
