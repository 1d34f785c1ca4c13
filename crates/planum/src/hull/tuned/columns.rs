//! Narrow vertical boxes, side by side, that nearly fill a hull.

use crate::index::sort::Buckets;
use crate::kernel::float::{ROUNDOFF, power_of_two, two_product, two_sum};
use crate::kernel::predicates::turn;
use crate::kernel::simd::OpenBox;
use crate::{Point, Turn};

#[derive(Debug)]
pub(super) struct Columns {
    /// Only a hint at the box to try: each box is inside the hull on its own.
    buckets: Buckets,
    boxes: Vec<OpenBox>,
    /// If set, heights are measured from this line.
    baseline: Option<Baseline>,
}

impl Columns {
    /// Fills the hull between two chains, each from the least corner to the greatest.
    pub fn axis_aligned(lower: &[Point<f64>], upper: &[Point<f64>], count: usize) -> Self {
        let (left, right) = (lower[0].x, lower[lower.len() - 1].x);
        let (mut below, mut above) = (lower, upper);
        let posts: Vec<[f64; 3]> = (0..=count)
            .map(|k| {
                let share = k as f64 / count as f64;
                let x = (left * (1.0 - share) + right * share).clamp(left, right);
                [x, just_within(&mut below, x, Turn::Left), just_within(&mut above, x, Turn::Right)]
            })
            .collect();
        // The hull is convex, so it holds what lies between two posts that it holds.
        let between = |pair: &[[f64; 3]]| {
            let ([left, low, high], [right, next_low, next_high]) = (pair[0], pair[1]);
            OpenBox {
                min: Point::new(left, low.max(next_low)),
                max: Point::new(right, high.min(next_high)),
            }
        };
        let boxes = posts.windows(2).map(between).collect();
        Self { buckets: Buckets::new(left, right, count), boxes, baseline: None }
    }

    /// Fills a thin, slanting hull, even one that is only a few ulps thick, by a shear that makes it
    /// horizontal.
    ///
    /// A shear keeps a hull convex. No corner, and no point that lands in a box, has its height
    /// off by more than `error`, so moving both chains inwards by thrice that covers the corner,
    /// the point and the rounding of the move.
    pub fn slanting(lower: &[Point<f64>], upper: &[Point<f64>], count: usize) -> Option<Self> {
        let (first, last) = (lower[0], lower[lower.len() - 1]);
        let slope = (last.y - first.y) / (last.x - first.x);
        let baseline = Baseline { slope, intercept: first.y - slope * first.x };
        let tallest =
            lower.iter().chain(upper).map(|&p| baseline.shear(p).y.abs()).fold(0.0, f64::max);
        let error = baseline.error(2.0 * tallest, first.x.abs().max(last.x.abs()));
        let moved = |chain: &[Point<f64>], by: f64| {
            let sheared = chain.iter().map(|&p| Point::new(p.x, baseline.shear(p).y + by));
            sheared.map(|p| p.is_finite().then_some(p)).collect::<Option<Vec<_>>>()
        };
        let columns =
            Self::axis_aligned(&moved(lower, 3.0 * error)?, &moved(upper, -3.0 * error)?, count);
        Some(Self { baseline: Some(baseline), ..columns })
    }

    #[inline(always)]
    pub fn contains(&self, point: Point<f64>) -> bool {
        let sheared = self.baseline.map_or(point, |baseline| baseline.shear(point));
        self.boxes[self.buckets.of(point.x)].contains(sheared)
    }
}

/// The line `y = slope * x + intercept`.
#[derive(Clone, Copy, Debug)]
struct Baseline {
    slope: f64,
    intercept: f64,
}

impl Baseline {
    /// The point with its height above the line for y. Overflow gives infinity or a NaN.
    #[inline(always)]
    fn shear(self, point: Point<f64>) -> Point<f64> {
        let (rise, rise_lost) = two_product(self.slope, point.x);
        let (rest, rest_lost) = two_sum(point.y, -rise);
        Point::new(point.x, (rest - self.intercept) + (rest_lost - rise_lost))
    }

    /// The most by which a computed height of at most `height` is off, where `|x| <= reach`.
    ///
    /// Only the last three sums round. The lost parts are below `u` times the rise and the rest,
    /// and the rest is about the intercept plus the height. That gives
    /// `3u height + 3u^2 (|rise| + |intercept|)`, and 2^-1072 for underflow.
    fn error(self, height: f64, reach: f64) -> f64 {
        let size = self.slope.abs() * reach + self.intercept.abs();
        4.0 * ROUNDOFF * (height + ROUNDOFF * size) + f64::MIN_POSITIVE
    }
}

/// A height at `x` that is on the chain or on its `inner` side, by an exact test; if none is found,
/// an infinite one that leaves no room. The chain is cut to start at the edge over `x`.
fn just_within(chain: &mut &[Point<f64>], x: f64, inner: Turn) -> f64 {
    while chain.len() > 2 && (chain[1].x < x || chain[0].x == chain[1].x) {
        *chain = &chain[1..];
    }
    let inwards = f64::from(inner as i8);
    let [a, b, ..] = **chain else { return inwards * f64::INFINITY };
    let on_edge = a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x));
    let post = Point::new(x, on_edge + inwards * (a.y.abs() + b.y.abs()) * power_of_two(-48));
    let holds = post.is_finite() && a.x <= x && x <= b.x && turn(a, b, post) != inner.reverse();
    if holds { post.y } else { inwards * f64::INFINITY }
}
