//! From the input's coordinates to the picture's. Nothing here feeds an algorithm.

use planum::{Coord, Point};

use crate::words::full;

/// A place in the picture, with y up.
pub type Xy = [f64; 2];

/// The longer side of the picture.
pub const SIDE: f64 = 1000.0;
/// A distance that is surely out of sight.
pub const FAR: f64 = 20.0 * SIDE;

#[derive(Clone, Copy, Debug)]
pub struct View {
    pub size: Xy,
    /// The input's point from which offsets are taken.
    origin: Xy,
    /// 1, or less where offsets would overflow.
    shrink: f64,
    /// The offset that is drawn in the middle, and the range of offsets that spans [`SIDE`].
    middle: Xy,
    extent: f64,
}

pub fn nearest<T: Coord>([x, y]: [T; 2]) -> Xy {
    let point = Point::new(x, y).to_f64();
    [point.x, point.y]
}

impl View {
    /// The view that holds finite `points` and `others`, and where it draws the points.
    pub fn around<T: Coord>(points: &[[T; 2]], others: &[Xy]) -> (Self, Vec<Xy>) {
        let first = points.first().copied().unwrap_or_default();
        let mut all = points.iter().map(|&point| nearest(point)).chain(others.iter().copied());
        let shrink = if all.any(|[x, y]| x.abs().max(y.abs()) > 1e300) { 0.125 } else { 1.0 };
        let mut view =
            Self { size: [0.0; 2], origin: nearest(first), shrink, middle: [0.0; 2], extent: 1.0 };
        // Subtracting first keeps large integers apart that are one `f64`.
        let offset = |&point: &[T; 2]| match Point::from(first).vector_to(point.into()) {
            Ok(offset) if shrink == 1.0 => nearest([offset.x, offset.y]),
            _ => view.offset(nearest(point)),
        };
        let offsets: Vec<Xy> = points.iter().map(offset).collect();
        let others = others.iter().map(|&other| view.offset(other));
        let (mut low, mut high) = ([0.0_f64; 2], [0.0_f64; 2]);
        for [x, y] in offsets.iter().copied().chain(others) {
            (low, high) = ([low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]);
        }
        let spans = [0, 1].map(|k| high[k] - low[k]);
        view.extent = Some(spans[0].max(spans[1])).filter(|&span| span > 0.0).unwrap_or(2.0);
        view.middle = [0, 1].map(|k| low[k] + spans[k] / 2.0);
        view.size = spans.map(|span| SIDE * (span / view.extent).max(0.3));
        (view, offsets.into_iter().map(|offset| view.scaled(offset)).collect())
    }

    fn offset(&self, point: Xy) -> Xy {
        [0, 1].map(|k| point[k] * self.shrink - self.origin[k] * self.shrink)
    }

    fn scaled(&self, offset: Xy) -> Xy {
        let away = [0, 1].map(|k| ((offset[k] - self.middle[k]) / self.extent).clamp(-1e30, 1e30));
        // What is far out of sight keeps its direction.
        let pull = (away[0].hypot(away[1]) / 1000.0).max(1.0);
        [0, 1].map(|k| self.size[k] / 2.0 + SIDE * away[k] / pull)
    }

    pub fn place(&self, point: impl Into<Xy>) -> Xy {
        self.scaled(self.offset(point.into()))
    }

    pub fn length(&self, length: f64) -> f64 {
        (length * self.shrink / self.extent * SIDE).min(FAR)
    }

    /// Round values along an axis, and where they are. There are none if they would be too long.
    pub fn ticks(&self, axis: usize) -> Vec<(String, f64)> {
        let centre = self.origin[axis] + self.middle[axis];
        if !(1e-9..1e12).contains(&self.extent) || centre.abs() > 1e7 * self.extent {
            return Vec::new();
        }
        let power = (self.extent / 14.0).log10().floor() as i32;
        let unit = 10_f64.powi(power);
        let digit = [1, 2, 5].into_iter().find(|&d| self.extent <= 14.0 * d as f64 * unit);
        let digit = digit.unwrap_or(10);
        let middle = (centre / unit).round() as i64 / digit;
        let ticks = (middle - 24..=middle + 24).filter_map(|count| {
            let value: f64 = format!("{}e{power}", count * digit).parse().ok()?;
            Some((full(value), self.place([value; 2])[axis]))
        });
        ticks.collect()
    }
}

pub fn between(a: Xy, b: Xy, share: f64) -> Xy {
    [0, 1].map(|k| a[k] + (b[k] - a[k]) * share)
}

/// The ends of the line through `at` that is parallel to the one from `a` to `b`.
pub fn parallel(at: Xy, a: Xy, b: Xy) -> [Xy; 2] {
    let length = (b[0] - a[0]).hypot(b[1] - a[1]).max(1e-9);
    [-FAR, FAR].map(|reach| [0, 1].map(|k| at[k] + (b[k] - a[k]) / length * reach))
}

/// The centre and the radius of the circle through three places, unless it is far out of sight.
pub fn circumcircle([a, b, c]: [Xy; 3]) -> Option<(Xy, f64)> {
    let [[x, y], [u, v]] = [b, c].map(|to| [to[0] - a[0], to[1] - a[1]]);
    let (first, second, doubled) = (x * x + y * y, u * u + v * v, 2.0 * (x * v - y * u));
    let [dx, dy] = [(v * first - y * second) / doubled, (x * second - u * first) / doubled];
    Some(([a[0] + dx, a[1] + dy], dx.hypot(dy))).filter(|circle| circle.1 < 0.9 * FAR)
}
